"""Arguments that several commands share."""

from typing import Annotated

import typer

METHOD_HELP = "A catalogue name, in any letter case, or a file."
MethodArgument = Annotated[str, typer.Argument(metavar="METHOD", help=METHOD_HELP)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Tolerance = Annotated[
    str | None,
    typer.Option(metavar="T", help="How far the exact method may lie from the table [1e-9]."),
]
