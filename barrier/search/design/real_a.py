"""The order conditions of a splitting with equal real a, free of cancellation.

Let f(t) be the sum of the b applied by the time t of flow A, less t. In the frame that exp(f B)
moves, the method solves w' = (A + B + sum of (-f)^k ad_B^k A / k!) w. These operators generate
freely, so the method has order p when the iterated integrals of powers of f vanish for their Lyndon
words up to weight p. Such an integral is as small as f is, where a word in A and B is not.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from flint import fmpq
from numpy.polynomial import legendre

from barrier.conditions.words import Alphabet, Word, order_words
from barrier.methods.method import Level
from barrier.methods.numbers import Number
from barrier.search.design.kernels import Reals
from barrier.search.design.systems import System
from barrier.search.problem import Points

APPROACH = 120  # Newton steps


@dataclass(frozen=True)
class RealA(System):
    """Palindromic splittings, B outermost, with `stages` a equal to 1/stages. A point lists b."""

    @property
    def length(self) -> int:
        return self.stages + 1

    @property
    def alphabet(self) -> Alphabet:
        return Alphabet(operators=2)

    @cached_property
    def _exponents(self) -> list[Word]:
        """The powers of f in each integral. The operator with f^k has weight k + 1."""
        words = order_words(Alphabet(base_order=1, symmetric=False), self.order, False)
        return [tuple(k - 1 for k in word) for word in words[1:] if sum(word) % 2]

    @cached_property
    def conditions(self) -> int:
        return len(self._exponents) + 1

    @property
    def fewest_stages(self) -> int:
        return 2 * self.conditions - 2

    def level(self, half: Sequence[Number], pinned: Sequence[bool]) -> Level:
        b, a = super().level(half, pinned), Number(fmpq(1, self.stages))
        places = sorted([*range(1, 2 * self.stages, 2), *(2 * i for i in b.pinned)])
        values = tuple(z for weight in b.coefficients for z in (a, weight))[1:]
        return Level(values, "BA" * self.stages + "B", self.order, tuple(places))

    @cached_property
    def _quadrature(self) -> tuple[Reals, Reals, Reals]:
        """On one stage: Gauss nodes, their weights, and the matrix that integrates up to each."""
        n = self.order - 1
        nodes, weights = legendre.leggauss(n)
        integrals = legendre.legval(nodes, legendre.legint(np.eye(n), lbnd=-1))
        matrix = np.linalg.solve(legendre.legvander(nodes, n - 1).T, integrals)
        half = 1 / (2 * self.stages)
        return (nodes + 1) * half, weights * half, matrix * half

    def _integrals(self, powers: Points) -> Callable[[Word], tuple[Points, complex]]:
        """From a word to its iterated integral, up to each node and up to the end."""
        _, weights, matrix = self._quadrature

        @cache
        def integral(word: Word) -> tuple[Points, complex]:
            if not word:
                return powers[0], 1
            integrand = integral(word[:-1])[0] * powers[word[-1]]
            parts = integrand @ weights
            totals = np.cumsum(parts)
            return (totals - parts)[:, None] + integrand @ matrix, totals[-1]

        return integral

    def _beyond_consistency(self, x: Points) -> tuple[Points, Points]:
        nodes, weights, _ = self._quadrature
        f = (np.cumsum(self.whole(x))[:-1] - np.arange(self.stages) / self.stages)[:, None] - nodes
        powers = np.cumprod([np.ones_like(f), *[f] * (self.order - 2)], axis=0)
        earlier, later = self._integrals(powers), self._integrals(powers[:, ::-1, ::-1])
        by_f = np.zeros((len(self._exponents), self.length), complex)
        for row, word in zip(by_f, self._exponents, strict=True):
            for i, k in enumerate(word):
                if k:
                    rest = later(word[:i:-1])[0][::-1, ::-1]
                    row[:-1] += k * (earlier(word[:i])[0] * powers[k - 1] * rest) @ weights
        by_b = np.cumsum(by_f[:, ::-1], axis=1)
        slopes = (by_b + by_b[:, ::-1])[:, : len(x)] * self.counts / 2
        return np.array([earlier(word)[1] for word in self._exponents]), slopes

    def start(self, generator: np.random.Generator) -> Points:
        """A random f that winds about zero, which nearly cancels every integral, brought closer.

        Steps of least norm in f keep it smooth, where those in b do not converge.
        """
        t = (np.arange(len(self.counts) - 1) + 0.5) / self.stages
        turns = generator.uniform(0.05, 0.2) * self.stages
        f = np.exp(2j * np.pi * (turns * t + generator.uniform())) * np.sin(2 * np.pi * t) ** 0.5
        f = (
            generator.uniform(0.4, 1.2) * f + 0.1 * generator.standard_normal(len(t))
        ) / self.stages
        for _ in range(APPROACH):
            x = np.diff(f + t, prepend=0, append=0)
            x[-1] = (1 - 2 * x[:-1].sum()) / self.counts[-1]
            values, slopes = self._beyond_consistency(x)
            slopes = -np.diff(slopes / self.counts) * 2
            scale = np.linalg.norm(slopes, axis=1)
            step = np.linalg.lstsq(slopes / scale[:, None], values / scale)[0]
            size = np.linalg.norm(step) / np.linalg.norm(f)
            if not size > 1e-4:
                break
            f = f - step * min(1, 0.1 / size)
        return np.asarray(x)

    def repeated(self, smaller: System, x: Points) -> Points:
        half = np.array(smaller.whole(x)) / 2
        half[-1] *= 2 / self.counts[-1]
        return np.asarray(half)
