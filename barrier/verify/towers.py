"""Proving a tower's order, level by level. See proofs/towers.md."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import accumulate, pairwise, repeat

from flint import acb, arb, fmpq

from barrier.conditions.engine import word_conditions
from barrier.conditions.norms import ErrorConstants, error_constants
from barrier.conditions.words import Alphabet, order_words
from barrier.errors import Undecided
from barrier.methods.method import Level, Method, T, flatten, products
from barrier.methods.numbers import ZERO, Number, precision, upper
from barrier.verify.levels import (
    DIGITS,
    Box,
    alphabet_of,
    digits_for,
    is_palindrome,
    plausible,
    prove_level,
    refine,
)
from barrier.verify.obstructions import (
    Obstruction,
    obstruction,
    quadrature_obstruction,
)
from barrier.verify.sectors import Sector, tower_sectors
from barrier.verify.structure import guesses

MAX_CONDITIONS = 250  # of one level
FEW_CONDITIONS = 12
LONG = 100  # coefficients
MAX_NORM_WORK = 3_000_000


@dataclass(frozen=True)
class Tower:
    """A proved method: one box for each level. `stopped` says why no higher order was proved.

    Each level of the table is the product of as many boxes as its entry in `parts`.
    """

    boxes: tuple[Box, ...]
    parts: tuple[int, ...]
    stopped: str = ""

    @property
    def order(self) -> int:
        return self.boxes[-1].order

    @property
    def flows(self) -> str:
        return self.boxes[0].flows

    @property
    def stages(self) -> int:
        return Method(tuple(box.level() for box in self.boxes)).stages

    def balls(self) -> list[list[acb]]:
        return [box.balls() for box in self.boxes]

    def folded(self) -> list[list[acb]]:
        """Enclose the coefficients in the table's shape."""
        return self._fold(self.balls())

    def _fold(self, levels: Sequence[Sequence[T]]) -> list[list[T]]:
        groups = [levels[a:b] for a, b in pairwise([0, *accumulate(self.parts)])]
        return [flatten(self.flows, groups[0])[1], *map(products, groups[1:])]

    def distance(self, levels: Sequence[Level]) -> fmpq:
        """An upper bound on how far any coefficient of the table is from the exact method's."""
        if max(self.parts) == 1 or all(box.exact for box in self.boxes):
            exact = self._fold([box.centres for box in self.boxes])
            radii = [max(box.radii) for box in self.boxes] if max(self.parts) == 1 else repeat(ZERO)
            with precision(DIGITS):
                gaps = [
                    (y - x).ball(radius)
                    for level, own, radius in zip(levels, exact, radii, strict=False)
                    for x, y in zip(level.coefficients, own, strict=True)
                ]
                return upper(reduce(arb.max, map(abs, gaps)))
        with precision(digits_for(max(max(box.radii) for box in self.boxes))):
            pairs = zip(levels, self.folded(), strict=True)
            gaps = [z - x.ball() for a, b in pairs for x, z in zip(a.coefficients, b, strict=True)]
            return upper(reduce(arb.max, map(abs, gaps)))

    def sectors(self) -> dict[str, Sector]:
        """The sector of each flow's coefficients, and under "all" that of them all."""
        return dict(self._sectors)

    @cached_property
    def _sectors(self) -> dict[str, Sector]:
        with precision(DIGITS):
            sectors = tower_sectors(self.flows, self.balls())
            return {**sectors, "all": reduce(Sector.__or__, sectors.values())}

    def next_order_obstruction(self) -> Obstruction | None:
        """Prove that this method's order is no higher than `order`, or give None."""
        with precision(DIGITS):
            found = obstruction(self.flows, self.balls(), self.order + 1)
            return found or (quadrature_obstruction(self.boxes) if self.order else None)

    def error_constants(self) -> ErrorConstants | None:
        """Enclose the error constants, unless there are too many words and stages for that."""
        words = len(set(self.flows)) ** (self.order + 1)
        stages = math.prod(len(box.centres) for box in self.boxes)
        if not self.order or words * (stages + 20) > MAX_NORM_WORK:
            return None
        with precision(DIGITS):
            return error_constants(*flatten(self.flows, self.balls()), self.order)

    def refined(self, digits: int) -> Tower:
        """The same method, with radii of 10^-digits at most."""
        pairs = zip(self.boxes, (None, *self.boxes), strict=False)
        return replace(self, boxes=tuple(refine(box, below, digits) for box, below in pairs))


def prove_tower(levels: Sequence[Level], tolerance: fmpq) -> Tower:
    """Prove as high an order as possible with each level moved by at most `tolerance`.

    A level that is not proved consistent keeps its coefficients and has order 0, as do all above.
    """
    boxes: list[Box] = []
    reason = ""
    for level in levels:
        below = boxes[-1] if boxes else None
        box = Box(level.flows, 0, False, level.coefficients, (ZERO,) * len(level.coefficients))
        if below is None or below.order:
            found, reason = _highest(level, alphabet_of(level, below), tolerance)
            box = found or box
        boxes.append(box)
    return Tower(tuple(boxes), (1,) * len(boxes), reason)


def best_tower(
    levels: Sequence[Level], tolerance: fmpq, impossible: Callable[[int], object]
) -> Tower:
    """The tower of highest order proved within `tolerance` of the levels, hidden structure and all.

    The search stops at an order whose successor is `impossible`.
    """
    best: Tower | None = None
    for guess in guesses(levels, tolerance):
        parts = tuple(map(len, guess))
        # A factor is larger than the products that it makes, and so is its error.
        for room in (30, 1) if max(parts) > 1 else (1,):
            found = prove_tower([level for own in guess for level in own], room * tolerance)
            tower = replace(found, parts=parts)
            if max(parts) == 1 or (tower.order and tower.distance(levels) <= tolerance):
                best = tower if best is None or tower.order > best.order else best
                break
        # A long table is not searched again for a higher order than its structure has.
        if best and (impossible(best.order + 1) or max(len(x.coefficients) for x in levels) > LONG):
            break
    assert best, "the last guess is the table itself"
    return best


def _highest(level: Level, alphabet: Alphabet, tolerance: fmpq) -> tuple[Box | None, str]:
    """The box of the highest order proved, and why the order above it was not."""
    level, tolerance = mirrored(level, tolerance) if alphabet.symmetric else (level, tolerance)
    step = 2 if alphabet.symmetric and is_palindrome(level) else 1
    least = max(alphabet.base_order, step)
    best, order = None, least
    claim = level.order or 0
    if claim > least and not _hopeless(level, alphabet, claim, tolerance, thorough=False):
        # A claim is usually right, and its proof saves climbing through the orders below it.
        with suppress(Undecided):
            best = prove_level(level, alphabet, claim, tolerance)
            order = best.order + step
    while not (reason := _hopeless(level, alphabet, order, tolerance)):
        # Low orders are only tried on the way back. A failure at a high one ends the costly climb.
        if len(order_words(alphabet, order, step == 2)) > FEW_CONDITIONS:
            try:
                best = prove_level(level, alphabet, order, tolerance)
            except Undecided as error:
                reason = str(error)
                break
        order += step
    for lower in range(order - step, best.order if best else least - 1, -step):
        try:
            return prove_level(level, alphabet, lower, tolerance), reason
        except Undecided as error:
            reason = str(error)
    return best, reason


def _hopeless(
    level: Level, alphabet: Alphabet, order: int, tolerance: fmpq, thorough: bool = True
) -> str:
    """Why a proof of `order` is not worth trying, or ""."""
    symmetric, n = alphabet.symmetric and is_palindrome(level), len(level.coefficients)
    unknowns = (n + 1) // 2 if symmetric else n
    try:
        words = order_words(alphabet, order, symmetric)
        if len(words) > MAX_CONDITIONS:
            return f"order {order} has more than {MAX_CONDITIONS} conditions, the limit"
        # One word usually settles it, at a fraction of the cost.
        trials = (word_conditions(alphabet, some) for some in (words[-1:], words)[: 1 + thorough])
        if all(plausible(conditions, level, symmetric, tolerance) for conditions in trials):
            return ""
    except Undecided as failure:
        return str(failure)
    if len(words) > unknowns:
        return f"order {order} has {len(words)} conditions but only {unknowns} unknowns"
    return f"a level's conditions for order {order} fail"


def mirrored(level: Level, tolerance: fmpq) -> tuple[Level, fmpq]:
    """The palindrome that a level is but for its last digits, and the tolerance then left."""
    if level.flows != level.flows[::-1] or is_palindrome(level):
        return level, tolerance
    half, given = Number.of("1/2"), level.coefficients
    means = tuple((x + y) * half for x, y in zip(given, given[::-1], strict=True))
    with precision(DIGITS):
        shift = max(upper(abs((x - y).ball())) for x, y in zip(given, means, strict=True))
    if shift >= tolerance or any(means[place] != given[place] for place in level.pinned):
        return level, tolerance
    return replace(level, coefficients=means), tolerance - shift
