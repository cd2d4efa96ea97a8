"""Arguments that several commands share."""

from typing import Annotated, Literal

import typer

METHOD_HELP = "A catalogue name, in any letter case; a file; or - for standard input."
MethodArgument = Annotated[str, typer.Argument(metavar="METHOD", help=METHOD_HELP)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Tolerance = Annotated[
    str | None,
    typer.Option(
        metavar="T",
        help="How far the exact method may lie from the table [1e-9, if printed so far].",
    ),
]
ProblemClass = Annotated[
    Literal["general", "rkn"],
    typer.Option("--class", case_sensitive=False, help="rkn: problems with [B,[B,[B,A]]] = 0."),
]
Half = Annotated[
    Literal["outside-in", "inside-out"] | None,
    typer.Option(help="The table is half of a symmetric one, listed this way."),
]
First = Annotated[
    str | None, typer.Option(metavar="FLOW", help="The flow that acts first, such as B.")
]
Columns = Annotated[
    str | None,
    typer.Option(metavar="NAMES", help="The table's columns, such as skip,re,im or a,b."),
]
Variable = Annotated[
    str | None, typer.Option(metavar="NAMES", help="The list to read, or the lists of A,B.")
]
DecimalMark = Annotated[
    Literal["point", "comma"] | None, typer.Option(help="The table's decimal mark.")
]
Base = Annotated[
    str | None, typer.Option(metavar="METHOD", help="The symmetric method to compose [Strang].")
]
Seed = Annotated[int, typer.Option(metavar="K", min=0, help="Of the random starts.")]
