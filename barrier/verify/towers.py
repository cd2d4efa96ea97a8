"""Proving a tower's order, level by level. See proofs/towers.md."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from flint import acb, fmpq

from barrier.conditions.engine import word_conditions
from barrier.conditions.norms import ErrorConstants, error_constants
from barrier.conditions.words import Alphabet, order_words
from barrier.errors import Undecided
from barrier.methods.method import Level, Method, flatten, tidy
from barrier.methods.numbers import ZERO, Number, precision, upper
from barrier.verify.levels import (
    DIGITS,
    Box,
    alphabet_of,
    check_work,
    is_palindrome,
    prove_level,
    refine,
)
from barrier.verify.obstructions import (
    Obstruction,
    neighbourhood,
    obstruction,
    quadrature_obstruction,
)
from barrier.verify.sectors import Sector, tower_sectors

MAX_NORM_WORK = 3_000_000


@dataclass(frozen=True)
class Tower:
    """A proved method: one box for each level. `stopped` says why no higher order was proved."""

    boxes: tuple[Box, ...]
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


def prove_tower(method: Method, tolerance: fmpq) -> Tower:
    """Prove as high an order as possible with each level moved by at most `tolerance`.

    A level that is not proved consistent keeps its coefficients and has order 0, as do all above.
    """
    boxes: list[Box] = []
    reason = ""
    for level in map(tidy, method.levels):
        below = boxes[-1] if boxes else None
        box = Box(level.flows, 0, False, level.coefficients, (ZERO,) * len(level.coefficients))
        if below is None or below.order:
            found, reason = _highest(level, alphabet_of(level, below), tolerance)
            box = found or box
        boxes.append(box)
    return Tower(tuple(boxes), reason)


def _highest(level: Level, alphabet: Alphabet, tolerance: fmpq) -> tuple[Box | None, str]:
    """The box of the highest order proved, and why the order above it was not."""
    level, tolerance = _mirrored(level, tolerance) if alphabet.symmetric else (level, tolerance)
    step = 2 if alphabet.symmetric and is_palindrome(level) else 1
    least = max(alphabet.base_order, step)
    top = least - step
    if (
        level.order
        and level.order > least
        and not _hopeless(level, alphabet, level.order, tolerance)
    ):
        top = level.order + level.order % step
    while not (reason := _hopeless(level, alphabet, top + step, tolerance)):
        top += step
    for order in range(top, least - 1, -step):
        try:
            return prove_level(level, alphabet, order, tolerance), reason
        except Undecided as failure:
            reason = str(failure)
    return None, reason


def _hopeless(level: Level, alphabet: Alphabet, order: int, tolerance: fmpq) -> str:
    """Why a proof of `order` is not worth trying, or "". This only saves time."""
    symmetric, n = alphabet.symmetric and is_palindrome(level), len(level.coefficients)
    try:
        conditions = word_conditions(alphabet, order_words(alphabet, order, symmetric))
        check_work(conditions, n)
    except Undecided as failure:
        return str(failure)
    unknowns = (n + 1) // 2 if symmetric else n
    crowded = len(conditions) > unknowns
    with precision(DIGITS):
        box = neighbourhood(level.coefficients, ZERO if crowded else tolerance)
        if all(z.contains(0) for z in conditions.residual(level.flows, box, acb)):
            return ""
    if crowded:
        return f"order {order} has {len(conditions)} conditions but only {unknowns} unknowns"
    return f"a level's conditions for order {order} fail"


def _mirrored(level: Level, tolerance: fmpq) -> tuple[Level, fmpq]:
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
