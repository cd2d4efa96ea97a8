"""`barrier certify`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from barrier.cli import terminal
from barrier.cli.options import (
    METHOD_HELP,
    Columns,
    DecimalMark,
    First,
    Half,
    Json,
    ProblemClass,
    Tolerance,
    Variable,
)
from barrier.errors import InputError

if TYPE_CHECKING:
    from barrier.verify.certificate import Certificate


def command(
    method: Annotated[str | None, typer.Argument(metavar="[METHOD]", help=METHOD_HELP)] = None,
    order: Annotated[int | None, typer.Option(metavar="P", help="Claim this order.")] = None,
    positive: Annotated[
        bool, typer.Option("--positive", help="Claim Re > 0 for every coefficient.")
    ] = False,
    tolerance: Tolerance = None,
    problem_class: ProblemClass = "general",
    half: Half = None,
    first: First = None,
    columns: Columns = None,
    variable: Variable = None,
    decimal: DecimalMark = None,
    output: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the certificates here.")
    ] = None,
    as_json: Json = False,
) -> int:
    """Prove a method's order and sector or, with no METHOD, every claim in the ledger."""
    if method is None:
        given = (order, tolerance, half, first, columns, variable, decimal)
        if positive or problem_class != "general" or any(x is not None for x in given):
            raise InputError("every option but --output and --json needs a METHOD")
        return _ledger(output, as_json)
    from barrier import api
    from barrier.report import summary

    table = api.method(
        method, half=half, first=first, columns=columns, variable=variable, decimal=decimal
    )
    with terminal.progress() as report:
        report("proving", 0, 1)
        certificate = api.certify(
            table, order=order, positive=positive, tolerance=tolerance, problem_class=problem_class
        )
    if output:
        _write(certificate, method, output)
    if as_json:
        terminal.emit(summary.document(certificate))
    else:
        terminal.fields(summary.lines(certificate))
    return terminal.STATUS[certificate.verdict]


def _write(certificate: Certificate, source: str, folder: Path) -> None:
    from barrier.claims import certificates
    from barrier.tables.files import file_stem

    name = file_stem(certificate.method.name or Path(source).stem)
    if (folder / f"{name}.json").resolve() == Path(source).resolve():
        name += "-certificate"
    certificates.write({name: certificates.method_document(certificate)}, folder)


def _ledger(output: Path | None, as_json: bool) -> int:
    from barrier.claims import certificates, ledger

    with terminal.progress() as report:
        entries = ledger.decide(report)
        if output:
            certificates.write(certificates.ledger_documents(entries), output)
    verdict = ledger.overall(entries)
    if as_json:
        claims = [
            {key: getattr(claim, key) for key in ("id", "statement", "place", "basis")}
            | {key: getattr(finding, key) for key in ("verdict", "figure", "reason")}
            | {"erratum": bool(claim.correction), "correction": claim.correction or None}
            for claim, finding in entries
        ]
        terminal.emit({"verdict": verdict, "claims": claims})
        return terminal.STATUS[verdict]
    terminal.table(
        ("claim", "in the paper", "verdict", "rests on", "deciding figure"),
        (
            (
                "Erratum: " * bool(claim.correction) + claim.statement,
                claim.place or "(ours)",
                finding.verdict,
                claim.basis,
                finding.reason if finding.verdict == "undecided" else finding.figure,
            )
            for claim, finding in entries
        ),
        whole=("verdict", "rests on"),
    )
    counts = Counter(
        "errata refuted" if claim.correction and finding.verdict == "refuted" else finding.verdict
        for claim, finding in entries
    )
    counts["undecided"] += 0
    terminal.say()
    terminal.say(", ".join(f"{count} {name}" for name, count in counts.items()) + ".")
    return terminal.STATUS[verdict]
