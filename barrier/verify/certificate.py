"""Deciding the claims about one method."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache, partial, reduce
from itertools import accumulate

from flint import acb, arb, fmpq

from barrier.errors import InputError
from barrier.methods.method import MAX_FLATTENED, STRANG, Level, Method, tidy
from barrier.methods.numbers import ZERO, fixed, lower, precision, scientific, ten, upper
from barrier.verify.classes import exclude_rkn, prove_class
from barrier.verify.levels import DIGITS, Box, digits_for
from barrier.verify.obstructions import Obstruction, neighbourhood, obstruction
from barrier.verify.sectors import Sector, tower_sectors
from barrier.verify.towers import Tower, best_tower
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
    # Whether `order` and `exclusion` are for RKN problems. Those of `tower` are always general.
    rkn: bool = False
    # The table's exact method of a higher order for RKN problems, or else for a small B.
    special: Box | None = field(default=None, repr=False)
    # The places, from 1, of an entry that seems mistyped; and in words, what mends the table.
    suspects: tuple[int, ...] = ()
    hints: tuple[str, ...] = ()

    @property
    def generalised_order(self) -> tuple[int, ...]:
        """(r1, r2, ...): the terms with j factors B are right through h^rj at least."""
        extra = self.special.extra if self.special else None
        return extra.generalised if extra and extra.generalised else (self.tower.order,)

    @property
    def exact_method(self) -> Tower:
        """The method whose digits are exported: that with the most conditions proved."""
        return Tower((self.special,), (1,)) if self.special else self.tower

    @property
    def positive(self) -> dict[str, Verdict]:
        """For each flow, the verdict on Re > 0 for all its coefficients."""
        return dict(self.signs)


def interval(x: arb, places: int = 20) -> tuple[Decimal, Decimal]:
    """The ends of a ball, rounded outward."""
    return Decimal(fixed(lower(x), places, "down")), Decimal(fixed(upper(x), places, "up"))


def default_tolerance(method: Method) -> fmpq:
    """1e-9, or for a table printed with fewer digits than that, five units in its last place."""
    return min(5 * method.rounding, fmpq(1, 100)) if method.rounding > TOLERANCE else TOLERANCE


def certify(
    method: Method,
    order: int | None = None,
    positive: bool = False,
    tolerance: fmpq | None = None,
    rkn: bool = False,
) -> Certificate:
    """Prove the method's order and sector, and decide the claims.

    The claim of an order (`order`, or else the table's own) is proved if an exact method within
    `tolerance` has at least that order, and refuted if no table of the same shape within it does
    (for a catalogued method, also if that method does not). With `rkn`, these are orders for
    problems with [B, [B, [B, A]]] = 0.
    `positive` claims Re > 0 for every coefficient, of the table and of the exact method alike.
    """
    claimed = method.order if order is None else order
    tolerance = default_tolerance(method) if tolerance is None else tolerance
    if any(
        p is not None and not 1 <= p <= MAX_ORDER
        for p in (order, *(x.order for x in method.levels))
    ):
        raise InputError(f"a claimed order must be from 1 to {MAX_ORDER}, the limit")
    if not 0 <= tolerance <= 1:
        raise InputError("the tolerance must be from 0 to 1")
    if tolerance < method.uncertainty:
        raise InputError(
            f"closed forms need a tolerance of {scientific(method.uncertainty, 1)} or more"
        )
    lower_claims = _lower_rkn_findings(method, tolerance) if rkn else []
    method = _as_splitting(method) if rkn else method
    levels = [tidy(level) for level in method.levels]
    inner, outer = tolerance - method.uncertainty, tolerance + method.uncertainty
    impossible = cache(partial(exclude, levels, outer))
    tower = best_tower(levels, inner, impossible)
    plain = len(levels) == 1 and (rkn or tower.order <= 2 or len(tower.boxes) == 1)
    special = prove_class(levels[0], tower.order, rkn, inner) if plain else None
    proved = special.extra.rkn if rkn and special and special.extra else tower.order
    search = partial(exclude_rkn, levels[0], outer) if rkn else impossible
    exclusion = _first(search, proved, claimed)
    sharp = tower.next_order_obstruction()
    findings = [_order_finding(claimed or 0, proved, exclusion, tower.stopped)]
    named = method.catalogued and as_claimed(method, tower) and not rkn
    if findings[0][0] == Verdict.UNDECIDED and sharp and named:
        findings = [(Verdict.REFUTED, f"order {claimed} is impossible: {sharp.failure()}")]
    for height, (level, reached) in enumerate(zip(levels[:-1], _orders(tower), strict=False), 1):
        if level.order and level.order > reached:
            found = _first(partial(exclude, levels[:height], outer), reached, level.order)
            verdict, reason = _order_finding(level.order, reached, found, "no proof at that level")
            findings.append((verdict, f"below the top level, {reason}"))
    findings += lower_claims
    # The box with the class's order has the general order too, so it is the method meant.
    towers = [tower, *([Tower((special,), (1,))] if special else [])]
    with precision(DIGITS):
        given = tower_sectors(levels[0].flows, surroundings(levels, method.uncertainty))
        views = [given, *(own.sectors() for own in towers)]
        signs = tuple((flow, _agreed(view[flow] for view in views)) for flow in method.operators)
        max_arg = interval(reduce(arb.union, (own.sectors()["all"].max_arg for own in towers)))
    if positive:
        findings += [(verdict, _SIGN_REASONS[verdict].format(flow)) for flow, verdict in signs]
    verdict = conjunction(verdict for verdict, _ in findings)
    distance = max(own.distance(levels) for own in towers) + method.uncertainty
    return Certificate(
        method=method,
        verdict=verdict,
        reason="; ".join(reason for v, reason in findings if v == verdict and reason),
        order=proved,
        distance=Decimal(scientific(distance, 3, "up")),
        tolerance=Decimal(scientific(tolerance, 12, "down")).normalize(),
        max_arg=max_arg,
        signs=signs,
        tower=tower,
        sharp=sharp,
        exclusion=exclusion,
        rkn=rkn,
        special=special,
    )


def _lower_rkn_findings(method: Method, tolerance: fmpq) -> list[tuple[Verdict, str]]:
    """Decide the claims below the top level, which flattening would lose."""
    height = max((h for h, level in enumerate(method.levels[:-1], 1) if level.order), default=0)
    if not height:
        return []
    below = certify(replace(method, levels=method.levels[:height]), None, False, tolerance, True)
    return [(below.verdict, below.reason and f"below the top level, {below.reason}")]


def _as_splitting(method: Method) -> Method:
    if method.operators != "AB" or 2 * method.stages > MAX_FLATTENED:
        raise InputError(f"the RKN class is for two flows and up to {MAX_FLATTENED // 2:,} stages")
    if len(method.levels) == 1:
        return method
    if method.uncertainty:
        size = math.prod(
            1 + 2 * max(abs(x.re) + abs(x.im) for x in level.coefficients)
            for level in method.levels
        )
        method = replace(method, uncertainty=2 * len(method.levels) * size * method.uncertainty)
    return replace(method, levels=(method.flattened(),), catalogued=False)


def _first(
    impossible: Callable[[int], Obstruction | None], proved: int, claim: int | None
) -> Obstruction | None:
    """An obstruction to the order after `proved`, or failing that to one up to the claim."""
    weights = range(proved + 1, max(proved + 1, min(claim or 0, proved + 8)) + 1)
    return next(filter(None, map(impossible, weights)), None)


def _orders(tower: Tower) -> list[int]:
    """The order proved up to each level of the table."""
    return [tower.boxes[end - 1].order for end in accumulate(tower.parts)]


def as_claimed(method: Method, tower: Tower) -> bool:
    """Whether each level has its stated order, so that the tower is the method that was meant."""
    pairs = zip(method.levels, _orders(tower), strict=True)
    return all(order >= (level.order or 1) for level, order in pairs)


def _agreed(sectors: Iterable[Sector]) -> Verdict:
    """A sign that changes between the table and the exact method beside it is not decided."""
    verdicts = {sector.positive for sector in sectors}
    return verdicts.pop() if len(verdicts) == 1 else Verdict.UNDECIDED


_SIGN_REASONS = {
    Verdict.PROVED: "",
    Verdict.REFUTED: "a coefficient of {} has Re <= 0",
    Verdict.UNDECIDED: "a real part of {}'s coefficients cannot be told from zero",
}


def _order_finding(
    claim: int, proved: int, found: Obstruction | None, stopped: str
) -> tuple[Verdict, str]:
    if claim <= proved:
        return Verdict.PROVED, ""
    if found and found.weight <= claim:
        return (
            Verdict.REFUTED,
            f"order {claim} is impossible within the tolerance: {found.failure()}",
        )
    return Verdict.UNDECIDED, f"order {claim} is neither proved nor excluded: {stopped}"


def surroundings(levels: Sequence[Level], tolerance: fmpq) -> list[list[acb]]:
    """Balls about every coefficient that the table gives. Strang's own are not among them."""
    base = levels[0]
    strang = base.coefficients == STRANG.coefficients and base.flows in ("ABA", "BAB")
    strang = strang and len(levels) > 1
    return [
        neighbourhood(level.coefficients, ZERO if strang and level is base else tolerance)
        for level in levels
    ]


def exclude(levels: Sequence[Level], tolerance: fmpq, order: int) -> Obstruction | None:
    """Prove that no table within `tolerance` of the levels has this order, or give None."""
    with precision(digits_for(tolerance)):
        return obstruction(levels[0].flows, surroundings(levels, tolerance), order)
