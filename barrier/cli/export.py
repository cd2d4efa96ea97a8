"""`barrier export`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

from barrier.cli import terminal
from barrier.cli.options import MethodArgument, Tolerance


def command(
    method: MethodArgument,
    form: Annotated[Literal["json"], typer.Option("--format", case_sensitive=False)] = "json",
    digits: Annotated[int, typer.Option(metavar="N", help="Significant digits.")] = 40,
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="Write to a file.")] = None,
    tolerance: Tolerance = None,
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
) -> int:
    """Write the exact method's coefficients with N proved digits."""
    from barrier import api
    from barrier.tables.digits import proved_digits
    from barrier.tables.files import write_whole
    from barrier.tables.table_json import document, dumps

    certificate = api.certify(method, tolerance=tolerance)
    if not certificate.order:
        certificate = api.certify(certificate.method, order=1, tolerance=tolerance)
    if certificate.verdict != "proved":
        terminal.complain(f"nothing exported: {certificate.reason}")
        return terminal.STATUS[certificate.verdict]
    table = proved_digits(certificate, digits)
    text = dumps(document(table.method, table.text)) + "\n"
    if output:
        write_whole(output, text)
    else:
        print(text, end="")
    return 0
