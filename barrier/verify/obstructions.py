"""Proving that an order is impossible on a whole box. See proofs/towers.md."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Literal

from flint import acb, acb_poly, arb, fmpq

from barrier.conditions.engine import Combination, Conditions, word_conditions
from barrier.conditions.words import MAX_WORDS, Alphabet, Word, order_words
from barrier.errors import Undecided
from barrier.methods.method import MAX_FLATTENED, flatten, products
from barrier.methods.numbers import Number, lower, scientific
from barrier.verify.levels import Box, check_work
from barrier.verify.newton import separating_factors

MAX_COMBINED_WORK = 100_000


@dataclass(frozen=True)
class Obstruction:
    """A quantity that vanishes for every method of order `weight`, and is at least `size` here.

    A `sum` is the total of one flow's coefficients, less 1. A `moment` is that of proofs/towers.md,
    and `quadrature` the error of the word A^p B.
    `words` is a combination of words' errors, in the flows' letters or, over Strang, in Y1, Y3, ...
    """

    kind: Literal["sum", "moment", "quadrature", "words"]
    weight: int
    size: fmpq
    flow: str = ""
    alphabet: Alphabet | None = None
    combination: tuple[tuple[Number, Word], ...] = ()

    def failure(self) -> str:
        return f"{self.describe()} is off by at least {scientific(self.size, 2, 'down')}"

    def describe(self) -> str:
        if self.kind == "sum":
            return f"the sum of the {self.flow} coefficients"
        if self.kind == "quadrature":
            return f"the word A^{self.weight - 1} B"
        if self.alphabet is None:
            return f"the moment of weight {self.weight}"
        words = [self.alphabet.spell(word) for _, word in self.combination]
        if len(words) == 1:
            return f"the word {words[0]}"
        return f"a combination of {len(words)} words up to weight {self.weight}"


def _size(z: acb) -> fmpq | None:
    """A positive lower bound of |z|, if there is one."""
    bound = z.abs_lower()
    return lower(bound) if z.is_finite() and bound > 0 else None


def flow_sum(flows: str, levels: Sequence[Sequence[acb]], flow: str) -> acb:
    total = sum((x for f, x in zip(flows, levels[0], strict=True) if f == flow), acb(0))
    return math.prod((sum(weights, acb(0)) for weights in levels[1:]), start=total)


def moment(flows: str, levels: Sequence[Sequence[acb]], weight: int) -> acb:
    """The base's moment times each level's power sum. It is zero if the order is >= weight >= 2."""
    height, total = acb(0), acb(0)
    for flow, x in zip(flows, levels[0], strict=True):
        if flow == "A":
            total += height**weight - (height - x) ** weight
            height -= x
        elif flow == "B":
            height += x
    sums = (sum((x**weight for x in weights), acb(0)) for weights in levels[1:])
    return math.prod(sums, start=total)


def quadrature_obstruction(boxes: Sequence[Box]) -> Obstruction | None:
    """Prove that a proved tower of order p >= 1 errs in the word A^p B, or give None.

    The errors of the words A^k B form a series that each level maps linearly. Its terms below a
    level's proved order are exactly zero, and are dropped so that nothing large cancels.
    """
    p = boxes[-1].order
    alphabet = Alphabet(len(set(boxes[0].flows)))
    words = tuple((0,) * k + (1,) for k in range(p + 1))
    errors = word_conditions(alphabet, words).residual(boxes[0].flows, boxes[0].balls(), acb)
    for below, box in pairwise(boxes):
        tail, total, time = errors[below.order :], acb_poly(), acb(0)
        for x in box.balls():
            scaled = acb_poly([e * x**k for k, e in enumerate(tail, below.order + 1)])
            total += scaled * acb_poly([time**k / math.factorial(k) for k in range(len(tail))])
            time += x
        errors = [acb(0)] * below.order + [total[k] for k in range(len(tail))]
    size = _size(errors[p])
    return Obstruction("quadrature", p + 1, size) if size else None


def mean_value(conditions: Conditions, flows: str, x: Sequence[acb]) -> list[acb]:
    """Enclose the conditions on a box by the mean value form, which cancels to first order."""
    centre = [z.mid() for z in x]
    values = conditions.residual(flows, centre, acb)
    for place, column in conditions.jacobian(flows, x, acb).items():
        offset = x[place] - centre[place]
        values = [value + slope * offset for value, slope in zip(values, column, strict=True)]
    return values


def word_view(
    flows: str, levels: Sequence[Sequence[acb]]
) -> tuple[Alphabet, str, list[acb]] | None:
    """The tower as one level whose Lyndon words are necessary conditions, if it is short."""
    if len(levels) > 2 and math.prod(map(len, levels)) > MAX_FLATTENED:
        return None
    half = acb(fmpq(1, 2))
    if len(levels) > 1 and flows in ("ABA", "BAB") and list(levels[0]) == [half, acb(1), half]:
        return Alphabet(base_order=2), "", products(levels[1:])
    if len(levels) > 1 and math.prod(map(len, levels)) > MAX_FLATTENED:
        return None
    return Alphabet(len(set(flows))), *flatten(flows, levels)


def obstruction(flows: str, levels: Sequence[Sequence[acb]], weight: int) -> Obstruction | None:
    """Prove that no tower with coefficients in these balls has order `weight`, or give None."""
    if weight == 1:
        for flow in sorted(set(flows)):
            if size := _size(flow_sum(flows, levels, flow) - 1):
                return Obstruction("sum", 1, size, flow)
        return None
    size = _size(moment(flows, levels, weight))
    view = word_view(flows, levels)
    if size is None:
        return view and (_word_obstruction(*view, weight) or _combined(*view, weight))
    if view and not view[0].operators:
        # Over Strang the moment is a multiple of a word that readers know.
        return _word_obstruction(*view, weight, only=True) or Obstruction("moment", weight, size)
    return Obstruction("moment", weight, size)


def _word_obstruction(
    alphabet: Alphabet, flows: str, x: Sequence[acb], weight: int, only: bool = False
) -> Obstruction | None:
    words = ((weight,),) if only else tuple(islice(alphabet.lyndon(weight), MAX_WORDS // 10))
    if not words or words[-1][-1] not in alphabet.letters(weight):
        return None
    return row_obstruction(alphabet, [((fmpq(1), word),) for word in words], flows, x, weight)


def row_obstruction(
    alphabet: Alphabet, rows: Sequence[Combination], flows: str, x: Sequence[acb], weight: int
) -> Obstruction | None:
    """Prove that one of these conditions fails on the whole box, or give None."""
    for some in (rows[:1], rows)[len(rows) * len(x) < 5_000 :]:
        conditions = Conditions(alphabet, some)
        try:
            check_work(conditions, 5 * len(x))
        except Undecided:
            return None
        values = conditions.residual(flows, x, acb)
        if any(map(_size, values)):
            break
    else:
        # The mean value form costs more, so give it only the most promising rows.
        promise = [float(abs(z.mid()) / (z.rad() + arb(2) ** -9999)) for z in values]
        best = sorted(range(len(rows)), key=promise.__getitem__)[-4:]
        conditions = Conditions(alphabet, [rows[i] for i in best])
        values = mean_value(conditions, flows, x)
    sizes = [(_size(z) or fmpq(0), row) for z, row in zip(values, conditions.rows, strict=True)]
    size, row = max(sizes, key=lambda pair: pair[0])
    terms = tuple((Number(factor), word) for factor, word in row)
    return Obstruction("words", weight, size, "", alphabet, terms) if size else None


def _combined(alphabet: Alphabet, flows: str, x: Sequence[acb], weight: int) -> Obstruction | None:
    """An obstruction where each condition can be met in the box, but not all at once."""
    try:
        conditions = word_conditions(alphabet, order_words(alphabet, weight, False))
    except Undecided:
        return None
    if len(x) * max(map(len, conditions.forward.transitions.values())) > MAX_COMBINED_WORK:
        return None
    centre = [z.mid() for z in x]
    values, columns = conditions.residual(flows, centre, acb), conditions.jacobian(flows, x, acb)
    factors = separating_factors(values, list(columns.values()))
    balls = [factor.ball() for factor in factors]

    def combination(entries: Sequence[acb]) -> acb:
        return sum((a * b for a, b in zip(balls, entries, strict=True)), acb(0))

    reach = sum((abs(combination(columns[i])) * abs(x[i] - centre[i]) for i in columns), arb(0))
    gap = abs(combination(values)) - reach
    terms = tuple(pair for pair in zip(factors, conditions.words, strict=True) if pair[0])
    return Obstruction("words", weight, lower(gap), "", alphabet, terms) if gap > 0 else None


def neighbourhood(coefficients: Sequence[Number], radius: fmpq) -> list[acb]:
    return [x.ball(radius) for x in coefficients]
