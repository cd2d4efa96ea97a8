"""`barrier show`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from barrier.cli import terminal
from barrier.cli.options import (
    Columns,
    DecimalMark,
    First,
    Half,
    Json,
    MethodArgument,
    ProblemClass,
    Tolerance,
    Variable,
)


def command(
    method: MethodArgument,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the coefficients, as .png, .svg or .pdf."),
    ] = None,
    tolerance: Tolerance = None,
    problem_class: ProblemClass = "general",
    half: Half = None,
    first: First = None,
    columns: Columns = None,
    variable: Variable = None,
    decimal: DecimalMark = None,
    as_json: Json = False,
) -> int:
    """Show a method's coefficients, sector and error constants."""
    from barrier import api
    from barrier.report import summary
    from barrier.tables.digits import proved_digits
    from barrier.tables.table_json import document

    table = api.method(
        method, half=half, first=first, columns=columns, variable=variable, decimal=decimal
    )
    certificate = api.certify(table, tolerance=tolerance, problem_class=problem_class)
    digits = proved_digits(certificate, 20)
    constants = summary.error_constants(certificate, 7) or None
    if plot:
        from barrier.report import figures

        figures.save(figures.coefficients(certificate), plot)
    if as_json:
        extra = {"error_constants": constants, "table": document(digits.method, digits.text)}
        terminal.emit(summary.document(certificate) | extra)
        return terminal.STATUS[certificate.verdict]
    errors = "not computed: too many words at this order" if certificate.order else ""
    if constants:
        errors = "sum of |v| {complex}, sum of |Re v| {real}, LEM {lem}".format(**constants)
    notes = [("source", digits.method.source), ("found by", digits.method.found_by)]
    terminal.fields([*summary.lines(certificate), ("error", errors), *notes])
    for level in digits.method.written_levels:
        terminal.say()
        terminal.say(f"{'splitting' if level.flows else 'composition'} of order {level.order or 0}")
        for i, x in enumerate(level.coefficients):
            sign = "-" if x.im < 0 else "+"
            imaginary = f" {sign} {digits.text(abs(x.im))}i" if x.im != 0 else ""
            real = f"{' ' * (x.re >= 0)}{digits.text(x.re)}"
            terminal.say(f"{i + 1:>4} {level.flows[i : i + 1]} {real}{imaginary}")
    return terminal.STATUS[certificate.verdict]
