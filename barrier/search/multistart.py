"""Seeded multistart Newton, in batches that depend on the seed and their number alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from barrier.errors import Undecided
from barrier.methods.numbers import Number, ten
from barrier.search.problem import Points, Problem
from barrier.verify.levels import Box, prove_level

BATCH = 4_000
GRID = 7  # roots that agree to this many decimals are taken as one until the proofs decide


@dataclass
class Tally:
    """Roots up to conjugation, with how many starts reached each and the first batch that did."""

    starts: int = 0
    roots: dict[bytes, Points] = field(default_factory=dict)
    hits: dict[bytes, int] = field(default_factory=dict)
    first: dict[bytes, int] = field(default_factory=dict)

    def add(self, index: int, starts: int, roots: Points, hits: Sequence[int]) -> None:
        """Count a batch. The outcome does not depend on the order in which batches come."""
        self.starts += starts
        for cell, root, count in zip(_cells(roots), roots, hits, strict=True):
            key = cell.tobytes()
            self.hits[key] = self.hits.get(key, 0) + int(count)
            if index < self.first.get(key, index + 1):
                self.roots[key], self.first[key] = root.copy(), index


def _cells(roots: Points) -> Points:
    return np.round(roots, GRID) + (0.0 + 0.0j)  # adding zero drops the sign of -0.0


def run_batch(problem: Problem, seed: int, index: int, starts: int) -> tuple[Points, list[int]]:
    """One batch's distinct roots, each as the member of its conjugate pair that starts upward."""
    from barrier.search.kernel import roots

    found = roots(problem, problem.starts(np.random.default_rng([seed, index]), starts))
    complex_part = np.abs(found.imag) > 10.0**-GRID
    sign = np.sign(found.imag[np.arange(len(found)), complex_part.argmax(axis=1)])
    found = found.real + 1j * found.imag * (sign * complex_part.any(axis=1))[:, None]
    _, where, hits = np.unique(_cells(found), axis=0, return_index=True, return_counts=True)
    return found[where], hits.tolist()


def batch_sizes(starts: int) -> list[int]:
    return [min(BATCH, starts - done) for done in range(0, starts, BATCH)]


def prove_root(problem: Problem, root: Sequence[complex]) -> Box | None:
    """A box about the solution that `root` approximates, or None if none is proved."""
    level = problem.level([Number.near(complex(z), 17) for z in root])
    try:
        return prove_level(level, problem.alphabet, problem.order, ten(-6))
    except Undecided:
        return None
