"""How far jumps can go inside a sector, in exact rationals. See proofs/barrier.md."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from barrier.errors import InputError
from barrier.methods.jumps import base_orders

RIGHT_ANGLE = fmpq(90)


@dataclass(frozen=True)
class Barrier:
    """The highest `order` in reach, and the degrees `spent` on it and `needed` for the next."""

    order: int
    spent: fmpq
    needed: fmpq


def least_angle(family: int, start: int, order: int) -> fmpq:
    """The least possible largest |arg|, in degrees, of jumps from order `start` to `order`."""
    return sum((RIGHT_ANGLE / (q + 1) for q in base_orders(family, start, order)), fmpq(0))


def barrier(family: int, start: int, sector: fmpq = RIGHT_ANGLE) -> Barrier:
    """The highest order that jumps from `start` guarantee with all weights' products in the sector.

    The sector is |arg| <= `sector` degrees. Double (Family I) and quadruple (Family II) jumps
    attain the order, and no jumps of any number of stages guarantee more. Weights that happen to
    satisfy further conditions may gain more than a jump's share; the bound says nothing of those.
    """
    base_orders(family, start, start)
    if not 0 < sector <= RIGHT_ANGLE:
        raise InputError("the sector must be above 0 and at most 90 degrees")
    order, spent = start, fmpq(0)
    while (needed := spent + RIGHT_ANGLE / (order + 1)) <= sector:
        order, spent = order + family, needed
    return Barrier(order, spent, needed)
