"""Proving a splitting's higher order for a class of problems. See proofs/classes.md."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq

from barrier.conditions.classes import (
    MAX_GENERALISED_ORDER,
    MAX_RKN_ORDER,
    TWO,
    ClassOrder,
    class_conditions,
    rkn_rows,
)
from barrier.errors import Undecided
from barrier.methods.method import Level
from barrier.methods.numbers import precision
from barrier.verify.levels import Box, digits_for, is_palindrome, plausible, prove_level
from barrier.verify.obstructions import Obstruction, neighbourhood, row_obstruction
from barrier.verify.towers import mirrored

MAX_COEFFICIENTS = 300


def _rkn_orders(level: Level, order: int, tolerance: fmpq) -> Iterator[ClassOrder]:
    step = 1 + is_palindrome(level)
    for rkn in range(order + step, MAX_RKN_ORDER + 1, step):
        if not _plausible(level, order, ClassOrder(rkn), tolerance):
            return
        yield ClassOrder(rkn)


def _generalised_orders(level: Level, order: int, tolerance: fmpq) -> Iterator[ClassOrder]:
    """Ever higher orders: first r1 rises as far as it can, then r2, and so on."""
    step, done = 1 + is_palindrome(level), tuple[int, ...]()
    while True:
        best = order
        for r in range(order + step, min((MAX_GENERALISED_ORDER, *done)) + 1, step):
            extra = ClassOrder(generalised=(*done, r, order))
            if not _plausible(level, order, extra, tolerance):
                break
            best = r
            yield extra
        if best == order:
            return
        done = (*done, best)


def _plausible(level: Level, order: int, extra: ClassOrder, tolerance: fmpq) -> bool:
    symmetric = is_palindrome(level)
    return plausible(class_conditions(order, extra, symmetric), level, symmetric, tolerance)


def prove_class(level: Level, order: int, rkn: bool, tolerance: fmpq) -> Box | None:
    """Prove that a splitting within `tolerance` has `order` and a higher one for the class.

    The class is that of RKN problems, or else of a small B. None means that none was proved.
    """
    if not order or set(level.flows) != {"A", "B"} or len(level.flows) > MAX_COEFFICIENTS:
        return None
    level, tolerance = mirrored(level, tolerance)
    with suppress(Undecided):
        for extra in reversed(
            [*(_rkn_orders if rkn else _generalised_orders)(level, order, tolerance)]
        ):
            with suppress(Undecided):
                return prove_level(level, TWO, order, tolerance, extra=extra)
    return None


def exclude_rkn(level: Level, tolerance: fmpq, weight: int) -> Obstruction | None:
    """Prove that no splitting within `tolerance` has order `weight` for RKN problems, or give None."""
    with suppress(Undecided), precision(digits_for(tolerance)):
        box = neighbourhood(level.coefficients, tolerance)
        return row_obstruction(TWO, rkn_rows(weight), level.flows, box, weight)
    return None
