"""Proving that one level satisfies its order conditions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import acb, acb_mat, arb, fmpq

from barrier.conditions.classes import ClassOrder, class_conditions
from barrier.conditions.engine import Conditions, word_conditions
from barrier.conditions.words import Alphabet, Word, order_words
from barrier.errors import Undecided
from barrier.methods.method import Level
from barrier.methods.numbers import ZERO, Number, magnitude, precision, ten, upper
from barrier.verify.krawczyk import krawczyk
from barrier.verify.newton import TooFar, nearest, newton, pivots
from barrier.verify.sectors import Sector
from barrier.verify.verdict import Verdict

DIGITS = 40
EXTRA_DIGITS = (0, 40, 120)  # tried in turn until the test is decided
MAX_UNKNOWNS = 400  # of a longer level, only this many evenly spread coefficients may move
MAX_WORK = 10_000_000  # stages times transitions in one pass of the engine
MAX_EXACT_BITS = 200_000


@dataclass(frozen=True)
class Box:
    """A proved level: exactly one list of coefficients in the box satisfies `order`'s conditions.

    A radius of zero pins a coefficient. If `symmetric`, the list and all levels below it are
    palindromes. If every centre is real, so is the list. With `extra`, it is the one list that also
    satisfies the conditions of that order for a class of problems.
    """

    flows: str
    order: int
    symmetric: bool
    centres: tuple[Number, ...]
    radii: tuple[fmpq, ...]
    extra: ClassOrder | None = None

    @property
    def exact(self) -> bool:
        return all(radius == 0 for radius in self.radii)

    @property
    def real(self) -> bool:
        return all(c.im == 0 for c in self.centres)

    def balls(self) -> list[acb]:
        real = self.real
        return [c.ball(r, real=real) for c, r in zip(self.centres, self.radii, strict=True)]

    @property
    def positive(self) -> Verdict:
        """The verdict on Re > 0 for every coefficient of this level."""
        with precision(DIGITS):
            return Sector.of(self.balls()).positive

    def conjugate(self) -> Box:
        """The conjugate solution: the conditions have real coefficients."""
        return replace(self, centres=tuple(c.conjugate() for c in self.centres))

    def level(self) -> Level:
        """The centres as a table that leads a proof back to this box."""
        pinned = () if self.exact else tuple(i for i, r in enumerate(self.radii) if r == 0)
        return Level(self.centres, self.flows, self.order or None, pinned)


@dataclass(frozen=True)
class LevelSystem:
    """Conditions in some of a level's coefficients. An unknown stands at one place or two."""

    conditions: Conditions
    flows: str
    values: tuple[Number, ...]
    unknowns: tuple[tuple[int, ...], ...]

    @property
    def real(self) -> bool:
        moving = {place for places in self.unknowns for place in places}
        return all(x.im == 0 for place, x in enumerate(self.values) if place not in moving)

    def start(self) -> list[acb]:
        return [self.values[places[0]].ball().mid() for places in self.unknowns]

    def _stages(self, x: Sequence[acb]) -> list[acb]:
        at = {place: z for places, z in zip(self.unknowns, x, strict=True) for place in places}
        return [at[i] if i in at else value.ball() for i, value in enumerate(self.values)]

    def residual(self, x: Sequence[acb]) -> acb_mat:
        return acb_mat([[z] for z in self.conditions.residual(self.flows, self._stages(x), acb)])

    def jacobian(self, x: Sequence[acb]) -> acb_mat:
        moving = [place for places in self.unknowns for place in places]
        column = self.conditions.jacobian(self.flows, self._stages(x), acb, moving)
        rows = range(len(self.conditions))
        return acb_mat([[sum(column[p][i] for p in at) for at in self.unknowns] for i in rows])

    def moved(self, x: Sequence[Number]) -> LevelSystem:
        at = {place: z for places, z in zip(self.unknowns, x, strict=True) for place in places}
        return replace(self, values=tuple(at.get(i, z) for i, z in enumerate(self.values)))


def alphabet_of(level: Level | Box, below: Box | None) -> Alphabet:
    if below is None:
        return Alphabet(operators=len(set(level.flows)))
    return Alphabet(base_order=below.order, symmetric=below.symmetric)


def is_palindrome(level: Level) -> bool:
    return level.flows == level.flows[::-1] and level.coefficients == level.coefficients[::-1]


def check_work(conditions: Conditions, stages: int) -> None:
    if stages * max(map(len, conditions.forward.transitions.values())) > MAX_WORK:
        raise Undecided(f"{len(conditions)} conditions on {stages:,} stages exceed the work limit")


def plausible(conditions: Conditions, level: Level, mirrored: bool, tolerance: fmpq) -> bool:
    """Whether a proof is worth trying. This only saves time."""
    n = len(level.coefficients)
    check_work(conditions, n)
    # With more conditions than unknowns, only the table itself can be proved a solution.
    crowded = len(conditions) > ((n + 1) // 2 if mirrored else n)
    with precision(DIGITS):
        box = [x.ball(ZERO if crowded else tolerance) for x in level.coefficients]
        return all(z.contains(0) for z in conditions.residual(level.flows, box, acb))


def prove_level(
    level: Level,
    alphabet: Alphabet,
    order: int,
    tolerance: fmpq,
    digits: int = DIGITS,
    extra: ClassOrder | None = None,
) -> Box:
    """Prove that coefficients within `tolerance` of the level's have `order`, or raise Undecided.

    For a composition this holds over every base that `alphabet` describes.
    """
    symmetric = alphabet.symmetric and is_palindrome(level)
    settled = _settled_sums(level)
    words = tuple(w for w in order_words(alphabet, order, symmetric) if w not in settled)
    conditions = word_conditions(alphabet, words)
    if extra:
        rows = class_conditions(order, extra, symmetric).rows
        conditions = Conditions(alphabet, [row for row in rows if row[0][1] not in settled])
    centres, radii = prove_zero(conditions, level, symmetric, tolerance, digits)
    # The error of a symmetric method starts at an odd power.
    return Box(level.flows, order + order % 2 * symmetric, symmetric, centres, radii, extra)


def _settled_sums(level: Level) -> set[Word]:
    """The one-letter words of flows that are wholly pinned and sum to exactly 1."""
    pinned = set(level.pinned)
    settled: set[Word] = set()
    for letter, flow in enumerate(sorted(set(level.flows))):
        places = {i for i, f in enumerate(level.flows) if f == flow}
        total = sum((level.coefficients[i] for i in places & pinned), Number(ZERO))
        if places <= pinned and total == Number.of(1):
            settled.add((letter,))
    return settled


def prove_zero(
    conditions: Conditions, level: Level, mirrored: bool, tolerance: fmpq, digits: int = DIGITS
) -> tuple[tuple[Number, ...], tuple[fmpq, ...]]:
    """Centres and radii of a box within `tolerance` of the level that holds one zero.

    With `mirrored`, the level must be a palindrome, and the zero is the only such one.
    """
    given, n = level.coefficients, len(level.coefficients)
    check_work(conditions, n)
    if _holds_exactly(conditions, level):
        return given, (ZERO,) * n
    groups = [tuple({i, n - 1 - i}) for i in range((n + 1) // 2)] if mirrored else None
    pinned = set(level.pinned)
    unknowns = [g for g in groups or [(i,) for i in range(n)] if pinned.isdisjoint(g)]
    if len(unknowns) < len(conditions):
        free = " that the table has not pinned" * bool(pinned)
        raise Undecided(f"{len(conditions)} conditions but only {len(unknowns)} unknowns{free}")
    if len(unknowns) > max(MAX_UNKNOWNS, len(conditions)):
        count = max(MAX_UNKNOWNS, len(conditions))
        unknowns = [unknowns[i * len(unknowns) // count] for i in range(count)]
    system = LevelSystem(conditions, level.flows, given, tuple(unknowns))
    try:
        return _enclose(_square(system), given, tolerance, digits)
    except Undecided:
        if len(unknowns) == len(conditions):
            raise
    # Pinning the surplus as given failed: let every unknown move a little first.
    with precision(DIGITS):
        x = nearest(system, system.start(), arb(10) ** -24, _reach(tolerance))
    system = system.moved([Number.near(z, 24) for z in x])
    return _enclose(_square(system), given, tolerance, digits)


def _holds_exactly(conditions: Conditions, level: Level) -> bool:
    """Whether the conditions vanish in rational arithmetic. Balls only save trying in vain."""
    bits = max(part.height_bits() for x in level.coefficients for part in (x.re, x.im))
    denominators = {part.q for x in level.coefficients for part in (x.re, x.im)}
    if max(bits, sum(q.bit_length() for q in denominators)) > MAX_EXACT_BITS:
        return False
    with precision(DIGITS + min(bits, 1000) // 3):
        balls = [x.ball() for x in level.coefficients]
        for some in (Conditions(conditions.alphabet, conditions.rows[-1:]), conditions):
            if not all(z.contains(0) for z in some.residual(level.flows, balls, acb)):
                return False
    return not any(conditions.residual(level.flows, level.coefficients, Number))


def _square(system: LevelSystem) -> LevelSystem:
    """Pin the surplus unknowns, preferring short ones: those are the author's free parameters."""
    if len(system.unknowns) == len(system.conditions):
        return system
    values = [system.values[places[0]] for places in system.unknowns]
    short = [max(x.re.q, x.im.q) <= 10**6 for x in values]
    with precision(DIGITS):
        chosen = pivots(system.jacobian(system.start()), [1e-4 if s else 1.0 for s in short])
    return replace(system, unknowns=tuple(system.unknowns[i] for i in chosen))


def digits_for(tolerance: fmpq, least: int = DIGITS) -> int:
    """Working digits that leave a box far smaller than the tolerance."""
    return max(least, min(10 - magnitude(tolerance), 500)) if tolerance else least


def _reach(tolerance: fmpq) -> arb:
    return arb(100 * tolerance).mid()


def _enclose(
    system: LevelSystem, given: Sequence[Number], tolerance: fmpq, digits: int
) -> tuple[tuple[Number, ...], tuple[fmpq, ...]]:
    """Run Newton's method and Krawczyk's test, at rising precision."""
    for extra in EXTRA_DIGITS:
        places = digits_for(tolerance, digits) + extra
        with precision(places + extra):
            try:
                centre, radii = _box(system, places, tolerance)
            except Undecided as failure:
                if extra == EXTRA_DIGITS[-1] or isinstance(failure, TooFar):
                    raise
                continue
        radius = {p: r for at, r in zip(system.unknowns, radii, strict=True) for p in at}
        result = system.moved(centre).values, tuple(radius.get(i, ZERO) for i in range(len(given)))
        if all(within(c, r, x, tolerance) for c, r, x in zip(*result, given, strict=True)):
            return result
        break
    raise Undecided("the solution found lies beyond the tolerance")


def _box(system: LevelSystem, places: int, tolerance: fmpq) -> tuple[list[Number], list[fmpq]]:
    """Centres with `places` decimals, and radii, that pass Krawczyk's test."""
    values = [system.values[at[0]] for at in system.unknowns]
    if all(x.re.q > ten(places - 8) for x in values):
        # A table with so many digits is probably right in them, and needs no Newton step.
        with suppress(Undecided):
            centre = [Number.near(z, places) for z in system.start()]
            krawczyk(system, centre, radii := [ten(1 - places)] * len(centre))
            return centre, radii
    x, step = newton(system, system.start(), arb(10) ** -places, _reach(tolerance))
    centre = [Number.near(z, places) for z in x]
    radii = [ten(magnitude(max(upper(abs(dz)), ten(-places))) + 1) for dz in step]
    krawczyk(system, centre, radii)
    return centre, radii


def within(centre: Number, radius: fmpq, x: Number, tolerance: fmpq) -> bool:
    """Whether the whole square about `centre` lies within `tolerance` of x."""
    gap = centre - x
    return Number(abs(gap.re) + radius, abs(gap.im) + radius).norm() <= tolerance * tolerance


def refine(box: Box, below: Box | None, digits: int) -> Box:
    """A box about the same coefficients, with radii of 10^-digits at most."""
    if max(box.radii) <= ten(-digits):
        return box
    finer = prove_level(
        box.level(), alphabet_of(box, below), box.order, 2 * max(box.radii), digits + 1, box.extra
    )
    for c, r, outer, limit in zip(finer.centres, finer.radii, box.centres, box.radii, strict=True):
        if max(abs(c.re - outer.re), abs(c.im - outer.im)) + r > limit:
            raise Undecided("the refined box does not lie in the first")
    return finer
