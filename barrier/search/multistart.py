"""Seeded multistart Newton, in batches that depend on the seed and their number alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from barrier.search.problem import Points, Problem

BATCH = 4_000
GRID = 7  # roots that agree to this many decimals are taken as one until the proofs decide


class Root(NamedTuple):
    """A root's unknowns as bytes, the first batch that reached it, and how many starts did."""

    data: bytes
    first: int
    hits: int

    @property
    def point(self) -> Points:
        return np.frombuffer(self.data, np.complex128)


class Batch(NamedTuple):
    number: int
    roots: dict[bytes, Root]


@dataclass
class Tally:
    """The roots of the finished batches up to conjugation, by their rounded values."""

    done: set[int] = field(default_factory=set)
    roots: dict[bytes, Root] = field(default_factory=dict)

    def add(self, batch: Batch) -> None:
        """Count a batch. The outcome does not depend on the order in which batches come."""
        self.done.add(batch.number)
        for cell, root in batch.roots.items():
            if old := self.roots.get(cell):
                earlier = old if old.first < root.first else root
                root = Root(earlier.data, earlier.first, old.hits + root.hits)
            self.roots[cell] = root


def batches(starts: int) -> Iterator[tuple[int, int]]:
    """Each batch's number and size."""
    return ((done // BATCH, min(BATCH, starts - done)) for done in range(0, starts, BATCH))


def run_batch(problem: Problem, seed: int, batch: tuple[int, int]) -> Batch:
    """One batch's distinct roots, each as the member of its conjugate pair that starts upward."""
    from barrier.search.kernel import roots

    number, size = batch
    found = roots(problem, problem.starts(np.random.default_rng([seed, number]), size))
    complex_part = np.abs(found.imag) > 10.0**-GRID
    sign = np.sign(found.imag[np.arange(len(found)), complex_part.argmax(axis=1)])
    found = found.real + 1j * found.imag * (sign * complex_part.any(axis=1))[:, None]
    whole = np.rint(found.view(np.float64) * 10.0**GRID).astype("<i4")
    cells = whole.view(f"V{8 * problem.unknowns}").ravel()
    _, where, hits = np.unique(cells, return_index=True, return_counts=True)
    pairs = zip(cells[where].tolist(), found[where], hits.tolist(), strict=True)
    return Batch(number, {cell: Root(x.tobytes(), number, count) for cell, x, count in pairs})
