"""Deciding the claims about one method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from flint import acb, arb, fmpq

from barrier.errors import InputError
from barrier.methods.method import STRANG, Level, Method, tidy
from barrier.methods.numbers import ZERO, fixed, lower, precision, scientific, ten, upper
from barrier.verify.levels import DIGITS, digits_for
from barrier.verify.obstructions import Obstruction, neighbourhood, obstruction
from barrier.verify.sectors import Sector, tower_sectors
from barrier.verify.towers import Tower, prove_tower
from barrier.verify.verdict import Verdict, conjunction

TOLERANCE = ten(-9)
MAX_ORDER = 500


@dataclass(frozen=True)
class Certificate:
    """What is proved about a table: an exact method of `order` lies within `distance` of it.

    `verdict` is on the claims, with a `reason` unless it is "proved". `positive` and `max_arg`
    (radians) speak of the exact method, with neighbouring calls of one flow merged.
    """

    method: Method = field(repr=False)
    verdict: Verdict
    reason: str
    order: int
    distance: Decimal
    tolerance: Decimal
    max_arg: tuple[Decimal, Decimal]
    signs: tuple[tuple[str, Verdict], ...]
    tower: Tower = field(repr=False)
    # Why the exact method does not have the next order.
    sharp: Obstruction | None = field(repr=False)
    # Why no table within the tolerance has the order `exclusion.weight`.
    exclusion: Obstruction | None = field(repr=False)
    suspects: tuple[int, ...] = ()

    @property
    def positive(self) -> dict[str, Verdict]:
        """For each flow, the verdict on Re > 0 for all its coefficients."""
        return dict(self.signs)


def interval(x: arb, places: int = 20) -> tuple[Decimal, Decimal]:
    """The ends of a ball, rounded outward."""
    return Decimal(fixed(lower(x), places, "down")), Decimal(fixed(upper(x), places, "up"))


def certify(
    method: Method, order: int | None = None, positive: bool = False, tolerance: fmpq = TOLERANCE
) -> Certificate:
    """Prove the method's order and sector, and decide the claims.

    The claim of an order (`order`, or else the table's own) is proved if an exact method within
    `tolerance` has at least that order, and refuted if no table of the same shape within it does
    (for a catalogued method, also if that method does not).
    `positive` claims Re > 0 for every coefficient, of the table and of the exact method alike.
    """
    claimed = method.order if order is None else order
    if claimed is not None and not 1 <= claimed <= MAX_ORDER:
        raise InputError(f"a claimed order must be from 1 to {MAX_ORDER}")
    if not 0 <= tolerance <= 1:
        raise InputError("the tolerance must be from 0 to 1")
    tower = prove_tower(method, tolerance)
    exclusion = exclude(method.levels, tolerance, tower.order, claimed or 0)
    sharp = tower.next_order_obstruction()
    findings = [_order_finding(claimed or 0, tower, exclusion)]
    named = method.catalogued and as_claimed(method, tower)
    if findings[0][0] == Verdict.UNDECIDED and sharp and named:
        findings = [(Verdict.REFUTED, f"order {claimed} is impossible: {sharp.failure()}")]
    for height, level in enumerate(method.levels[:-1], 1):
        lower_tower = replace(tower, boxes=tower.boxes[:height], stopped="no proof at that level")
        if level.order and level.order > lower_tower.order:
            found = exclude(method.levels[:height], tolerance, lower_tower.order, level.order)
            verdict, reason = _order_finding(level.order, lower_tower, found)
            findings.append((verdict, f"below the top level, {reason}"))
    sectors = tower.sectors()
    with precision(DIGITS):
        given = _given_sectors(method)
        signs = tuple((flow, _agreed(sectors[flow], given[flow])) for flow in method.operators)
        max_arg = interval(sectors["all"].max_arg)
        distance = _distance(method, tower)
    if positive:
        findings += [(verdict, _SIGN_REASONS[verdict].format(flow)) for flow, verdict in signs]
    verdict = conjunction(verdict for verdict, _ in findings)
    return Certificate(
        method=method,
        verdict=verdict,
        reason="; ".join(reason for v, reason in findings if v == verdict and reason),
        order=tower.order,
        distance=Decimal(scientific(distance, 3, "up")),
        tolerance=Decimal(scientific(tolerance, 12, "up")).normalize(),
        max_arg=max_arg,
        signs=signs,
        tower=tower,
        sharp=sharp,
        exclusion=exclusion,
    )


def as_claimed(method: Method, tower: Tower) -> bool:
    """Whether each level has its stated order, so that the tower is the method that was meant."""
    pairs = zip(method.levels, tower.boxes, strict=True)
    return all(box.order >= (level.order or 1) for level, box in pairs)


def _given_sectors(method: Method) -> dict[str, Sector]:
    levels = [tidy(level) for level in method.levels]
    return tower_sectors(levels[0].flows, [neighbourhood(x.coefficients, ZERO) for x in levels])


def _agreed(exact: Sector, given: Sector) -> Verdict:
    """A sign that changes between the table and the exact method beside it is not decided."""
    return exact.positive if exact.positive == given.positive else Verdict.UNDECIDED


_SIGN_REASONS = {
    Verdict.PROVED: "",
    Verdict.REFUTED: "a coefficient of {} has Re <= 0",
    Verdict.UNDECIDED: "a real part of {}'s coefficients cannot be told from zero",
}


def _order_finding(claim: int, tower: Tower, found: Obstruction | None) -> tuple[Verdict, str]:
    if claim <= tower.order:
        return Verdict.PROVED, ""
    if found and found.weight <= claim:
        return (
            Verdict.REFUTED,
            f"order {claim} is impossible within the tolerance: {found.failure()}",
        )
    return Verdict.UNDECIDED, f"order {claim} is neither proved nor excluded: {tower.stopped}"


def surroundings(levels: Sequence[Level], tolerance: fmpq) -> list[list[acb]]:
    """Balls about every coefficient that the table gives. Strang's own are not among them."""
    base = levels[0]
    strang = base.coefficients == STRANG.coefficients and base.flows in ("ABA", "BAB")
    strang = strang and len(levels) > 1
    return [
        neighbourhood(level.coefficients, ZERO if strang and level is base else tolerance)
        for level in levels
    ]


def exclude(
    levels: Sequence[Level], tolerance: fmpq, proved: int, claim: int
) -> Obstruction | None:
    """Prove that no table within `tolerance` has the order after `proved`, or else `claim`."""
    with precision(digits_for(tolerance)):
        balls = surroundings(levels, tolerance)
        for weight in range(proved + 1, max(proved + 1, min(claim, proved + 8)) + 1):
            if found := obstruction(levels[0].flows, balls, weight):
                return found
    return None


def _distance(method: Method, tower: Tower) -> fmpq:
    """An upper bound on how far any coefficient moves from the table to the exact method."""
    return max(
        upper(abs((centre - x).ball(radius)))
        for level, box in zip(method.levels, tower.boxes, strict=True)
        for x, centre, radius in zip(tidy(level).coefficients, box.centres, box.radii, strict=True)
    )
