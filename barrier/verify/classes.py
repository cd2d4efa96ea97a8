"""Proving a splitting's higher order for a class of problems. See proofs/classes.md."""

from __future__ import annotations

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

MAX_COEFFICIENTS = 100


def _attempt(level: Level, order: int, extra: ClassOrder, tolerance: fmpq) -> Box | None:
    symmetric = is_palindrome(level)
    with suppress(Undecided):
        if plausible(class_conditions(order, extra, symmetric), level, symmetric, tolerance):
            return prove_level(level, TWO, order, tolerance, extra=extra)
    return None


def prove_class(level: Level, order: int, rkn: bool, tolerance: fmpq) -> Box | None:
    """Prove that a splitting within `tolerance` has `order` and a higher one for the class.

    The class is that of RKN problems, or else of a small B. None means that none was proved.
    """
    if not order or set(level.flows) != {"A", "B"} or len(level.flows) > MAX_COEFFICIENTS:
        return None
    level, tolerance = mirrored(level, tolerance)
    step, best = 1 + is_palindrome(level), None
    done: tuple[int, ...] = ()
    # First r1 rises as far as it can, then r2, and so on.
    while not (rkn and done):
        reached, limit = order, min((MAX_RKN_ORDER if rkn else MAX_GENERALISED_ORDER, *done))
        for r in range(order + step, limit + 1, step):
            extra = ClassOrder(rkn=r) if rkn else ClassOrder(generalised=(*done, r, order))
            if not (box := _attempt(level, order, extra, tolerance)):
                break
            best, reached = box, r
        if reached == order:
            break
        done = (*done, reached)
    return best


def exclude_rkn(level: Level, tolerance: fmpq, weight: int) -> Obstruction | None:
    """Prove that no splitting within `tolerance` has the RKN order `weight`, or give None."""
    with suppress(Undecided), precision(digits_for(tolerance)):
        box = neighbourhood(level.coefficients, tolerance)
        return row_obstruction(TWO, rkn_rows(weight), level.flows, box, weight)
    return None
