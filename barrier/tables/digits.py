"""A proved method's coefficients, rounded to a number of proved digits."""

from __future__ import annotations

from dataclasses import dataclass, replace

from flint import fmpq

from barrier.errors import InputError
from barrier.methods.method import Level, Method
from barrier.methods.numbers import (
    MAX_DIGITS,
    Number,
    decimals,
    fixed,
    magnitude,
    rounded,
)
from barrier.verify.certificate import Certificate
from barrier.verify.levels import Box

MAX_ZEROS = 30  # leading zeros that do not count as digits


@dataclass(frozen=True)
class Digits:
    """A method whose every part is within one unit in its last place of the exact method's."""

    method: Method
    count: int

    def text(self, x: fmpq) -> str:
        """A short exact value is written short; any other keeps its trailing zeros."""
        places, needed = _places(x, self.count), decimals(x) or 0
        return fixed(x, needed if needed <= min(places - 4, 12) else max(places, needed))


def _places(x: fmpq, digits: int) -> int:
    """Decimals that give `digits` significant digits, and never fewer than `digits`."""
    return digits if x == 0 else digits + min(MAX_ZEROS, max(0, -1 - magnitude(x)))


def _round(x: fmpq, radius: fmpq, digits: int) -> fmpq:
    return fmpq(0) if abs(x) <= radius else rounded(x, _places(x, digits))


def _level(box: Box, digits: int) -> Level:
    pairs = zip(box.centres, box.radii, strict=True)
    values = tuple(Number(_round(c.re, r, digits), _round(c.im, r, digits)) for c, r in pairs)
    level = box.level()
    kept = all(values[place] == box.centres[place] for place in level.pinned)
    return replace(level, coefficients=values, pinned=level.pinned if kept else ())


def proved_digits(certificate: Certificate, digits: int) -> Digits:
    """The certificate's exact method, refined and rounded to `digits` significant digits."""
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"the digits must be from 1 to {MAX_DIGITS:,}")
    tower = certificate.tower.refined(digits + MAX_ZEROS + 5)
    levels = tuple(_level(box, digits) for box in tower.boxes)
    return Digits(replace(certificate.method, levels=levels, catalogued=False), digits)
