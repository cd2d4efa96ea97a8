"""The list of all claims, and what their verdicts add up to."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from barrier.claims import compositions, conditions, experiments, jumps, order6, records, searches
from barrier.claims.claim import Claim, Finding
from barrier.verify.verdict import Verdict, conjunction

Entry = tuple[Claim, Finding]
CLAIMS = (
    *jumps.CLAIMS,
    *conditions.CLAIMS,
    *order6.CLAIMS,
    *compositions.CLAIMS,
    *searches.CLAIMS,
    *records.CLAIMS,
    *experiments.CLAIMS,
)


def decide(report: Callable[[str, int, int], None] = lambda *_: None) -> list[Entry]:
    """Decide every claim, telling `report` which is next, how many are done and of how many."""
    entries = []
    for done, claim in enumerate(CLAIMS):
        report(claim.id, done, len(CLAIMS))
        entries.append((claim, claim.finding()))
    return entries


def overall(entries: Sequence[Entry]) -> Verdict:
    """The verdict on the ledger. Experiments do not count, nor do errata that are refuted."""
    return conjunction(
        Verdict(finding.verdict)
        for claim, finding in entries
        if claim.basis != "numerical"
        and not (claim.correction and finding.verdict == Verdict.REFUTED)
    )
