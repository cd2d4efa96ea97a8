"""Seeing a tower's order without stepping through it, by power series of matrices.

For random matrices A, B, ... a method is a power series in h. Only its difference from
exp(h (A + B + ...)) is carried, since in a tall tower that is thousands of digits smaller than
the series. A term counts as cancelled when it is negligible beside the partial sums that made it.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb

from barrier.methods.method import Level, Method
from barrier.methods.numbers import precision

SIZE = 3
DIGITS = 60  # that the coefficients must have
CANCELLED = 40  # digits
Matrix = list[list[acb_poly]]
SAMPLES = 16  # partial sums whose size is taken


@dataclass(frozen=True)
class Agreement:
    """The series agrees through h^order. The next term is 10^`exponent` in size, if one is seen.

    Each term that counted as cancelled lost at least `margin` digits.
    """

    order: int
    exponent: float | None
    margin: float


def agreement(
    method: Method, top: int, report: Callable[[int], None] = lambda height: None
) -> Agreement:
    """Compare the method with the exact flow through h^top. No claimed order is consulted."""
    generator = random.Random(1)
    with precision(DIGITS + top // 3):
        # In the eigenvectors of A + B + ..., the exact flow is diagonal.
        rates = [acb(generator.uniform(-1, 1), generator.uniform(-1, 1)) for _ in range(SIZE)]
        exact = [_exponential(rate, top + 1) for rate in rates]
        matrices = _operators(method.operators, rates, generator)
        error, scale = _splitting(method.base, matrices, exact, top + 1)
        start, margin = 0, float(DIGITS)
        for height, level in enumerate(method.levels):
            report(height)
            if height:
                weights = [x.ball().mid() for x in level.coefficients]
                if not abs(sum(weights, acb(0)) - 1) < arb(10) ** -CANCELLED:
                    return Agreement(0, _log(abs(sum(weights, acb(0)) - 1)), margin)
                error, scale = _composition(weights, error, start, rates, top + 1 - start)
            sizes = _sizes(error, len(scale))
            lost = [
                _log(s) - _log(e) if s > 0 else DIGITS for e, s in zip(sizes, scale, strict=True)
            ]
            gain = next((n for n, digits in enumerate(lost) if digits < CANCELLED), len(lost))
            start, margin = start + gain, min([margin, *lost[:gain]])
            if start > top:
                return Agreement(top, None, margin)
            error = [[entry.right_shift(gain) for entry in row] for row in error]
        return Agreement(start - 1, _log(sizes[gain]), margin)


def _log(x: arb) -> float:
    return float(x.mid().log_base(10)) if x.mid() > 0 else -1e9


def _operators(letters: str, rates: Sequence[acb], generator: random.Random) -> dict[str, Matrix]:
    span = range(SIZE)
    rest = [[acb_poly([rates[i] * (i == j)]) for j in span] for i in span]
    matrices = {}
    for letter in letters[1:]:
        matrices[letter] = [[acb_poly([generator.uniform(-1, 1)]) for _ in span] for _ in span]
        rest = [[rest[i][j] - matrices[letter][i][j] for j in span] for i in span]
    return matrices | {letters[0]: rest}


def _exponential(rate: acb, length: int) -> acb_poly:
    terms = [acb(1)]
    for n in range(1, length):
        terms.append(terms[-1] * rate / n)
    return acb_poly(terms)


def _product(a: Matrix, b: Matrix, length: int) -> Matrix:
    span = range(SIZE)
    return [
        [sum((a[i][k] * b[k][j] for k in span), acb_poly()).truncate(length) for j in span]
        for i in span
    ]


def _scaled(series: Matrix, x: acb, start: int) -> Matrix:
    """Replace h by xh in h^start times the series."""
    inner, factor = acb_poly([0, x]), x**start
    return [[entry(inner) * factor for entry in row] for row in series]


def _sizes(series: Matrix, length: int) -> list[arb]:
    return [max(abs(e[n].mid()).mid() for row in series for e in row) for n in range(length)]


def _splitting(
    base: Level, matrices: dict[str, Matrix], exact: Sequence[acb_poly], length: int
) -> tuple[Matrix, list[arb]]:
    """The splitting less the exact flow, and the size of the exact flow's terms."""
    span = range(SIZE)
    total = identity = [[acb_poly([int(i == j)]) for j in span] for i in span]
    flows = {}
    for letter, matrix in matrices.items():
        flow = identity
        for n in reversed(range(1, length)):
            step = _product(matrix, flow, length)
            flow = [
                [identity[i][j] + step[i][j].left_shift(1) * (1 / acb(n)) for j in span]
                for i in span
            ]
        flows[letter] = flow
    for letter, x in zip(base.flows, base.coefficients, strict=True):
        total = _product(total, _scaled(flows[letter], x.ball().mid(), 0), length)
    error = [[total[i][j] - exact[i] * int(i == j) for j in span] for i in span]
    return error, _sizes([list(exact)], length)


def _composition(
    weights: Sequence[acb], error: Matrix, start: int, rates: Sequence[acb], length: int
) -> tuple[Matrix, list[arb]]:
    """The error, over h^start, of composing a method with this error; and its partial sums' size.

    If the steps so far are X(t) + D, one more gives X(t + x) + D (X(x) + E(x)) + X(t) E(x).
    """
    span = range(SIZE)
    total = [[acb_poly() for _ in span] for _ in span]
    time, scale = acb(0), [arb(0)] * length
    for place, x in enumerate(weights):
        step = _scaled(error, x, start)
        before, own = ([_exponential(r * t, length) for r in rates] for t in (time, x))
        new = [[total[i][j] * own[j] + before[i] * step[i][j] for j in span] for i in span]
        if start < length:
            second = _product(total, step, length - start)
            new = [[new[i][j] + second[i][j].left_shift(start) for j in span] for i in span]
        total, time = [[entry.truncate(length) for entry in row] for row in new], time + x
        if place % (1 + len(weights) // SAMPLES) == 0:
            scale = list(map(max, scale, _sizes(total, length)))
    return total, scale
