"""Recheck certificates (docs/certificates.md) in integers and fractions, without `barrier`.

Usage: python proofs/check.py [FILE or FOLDER ...]     (default: proofs/certificates)
"""

import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import groupby, pairwise
from math import comb, factorial, isqrt, lcm, prod
from os.path import isdir
from pathlib import Path
from typing import Any, NamedTuple

# Limits that turn an absurd file into a failure. WORK counts multiplications in one computation.
ORDER, UNKNOWNS, SHORT, WORK, BYTES = 300, 150, 5000, 3_000_000, 2**25
FLOWS = "ABCDEFGHIJKLMNOPQRSTUVWX"
Y = 256  # a word is a string, in which chr(Y + k) is the letter Yk
HALF = 2**80  # angles are integers, and this one is pi
Json = dict[str, Any]
Disc = tuple[Fraction, Fraction, Fraction]  # re, im, radius


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise ValueError(complaint)


class Ball(NamedTuple):
    """The disc about (re + i im) 2^exp of radius rad 2^exp. `size` is at least |re + i im|."""

    re: int
    im: int
    rad: int
    exp: int
    size: int


Stage = tuple[str, Ball]  # a flow, or "" in a composition, and its coefficient


def make(re: int, im: int = 0, rad: int = 0, exp: int = 0) -> Ball:
    x, y = abs(re), abs(im)
    return Ball(re, im, rad, exp, x + (y + 1 >> 1) if x > y else y + (x + 1 >> 1))


ZERO, ONE = make(0), make(1)


def ball(x: Fraction, y: Fraction = Fraction(0), r: Fraction = Fraction(0)) -> Ball:
    """A ball that holds the disc, with 512 bits."""
    top = max(abs(x), abs(y), r)
    bits = max(0, 512 + top.denominator.bit_length() - top.numerator.bit_length())
    a, b, c = ((q.numerator << bits) // q.denominator for q in (x, y, r))
    return make(a, b, c + 3, -bits)  # three floors lose less than 1 + sqrt(2)


def disc(z: Ball) -> Disc:
    unit = Fraction(2) ** z.exp
    return z.re * unit, z.im * unit, z.rad * unit


def dot(terms: Iterable[tuple[int, Ball, Ball]]) -> Ball:
    """Enclose the sum of k a b. Only bits far below the radius are lost, so exact stays exact."""
    rows = [
        (k * (a * c - b * d), k * (a * d + b * c), abs(k) * (m * s + r * (n + s)), e + f)
        for k, (a, b, r, e, m), (c, d, s, f, n) in terms
    ]
    exp = max([e + r.bit_length() - 40 for _, _, r, e in rows if r], default=None)
    exp = min((row[3] for row in rows), default=0) if exp is None else exp
    re = im = rad = 0
    for x, y, r, e in rows:
        if (s := e - exp) >= 0:
            re, im, rad = re + (x << s), im + (y << s), rad + (r << s)
        else:
            re, im, rad = re + (x >> -s), im + (y >> -s), rad + (r >> -s) + 3
    return make(re, im, rad, exp)


def times(a: Ball, b: Ball) -> Ball:
    return dot([(1, a, b)])


def total(zs: Iterable[Ball]) -> Ball:
    return dot((1, z, ONE) for z in zs)


@lru_cache(2**16)
def power(z: Ball, k: int) -> Ball:
    return (ONE, z)[k] if k < 2 else times(power(z, k // 2), power(z, k - k // 2))


def nonzero(z: Ball) -> bool:
    return z.re**2 + z.im**2 > z.rad**2


def within(x: Fraction, y: Fraction, r: Fraction, bound: Fraction) -> bool:
    """Whether no point of the disc has a modulus above `bound`."""
    return r <= bound and x * x + y * y <= (bound - r) ** 2


def weight(word: str) -> int:
    return sum(max(1, ord(c) - Y) for c in word)


def target(word: str) -> int:
    """len(word)! times the word's coefficient in the exact flow."""
    return int(weight(word) == len(word))


def spell(word: str) -> str:
    return word if word.isascii() else " ".join(f"Y{ord(c) - Y}" for c in word)


def steps(order: int, symmetric: bool) -> str:
    """The free letters of a composition over a base of this order."""
    require(order, "a base of order 0 supports no order")
    return "".join(chr(Y + k) for k in (1, *range(order + 1, ORDER + 1)) if k % 2 or not symmetric)


def lyndon(letters: str, order: int, symmetric: bool) -> list[str]:
    """The words that decide the order, by order-conditions.md.

    A prefix of a Lyndon word repeats a Lyndon word, of length `period`. The next letter either
    continues the repetition, or is greater and makes the whole a Lyndon word (Duval).
    """
    require(order <= ORDER, f"the order is above {ORDER}")
    prefixes = [(c, 1, weight(c)) for c in letters if weight(c) <= order]
    for word, period, used in prefixes:
        require(len(prefixes) < 100_000, "there are too many order conditions")
        for c in letters[letters.index(word[-period]) :]:
            if used + weight(c) > order:
                break
            longer = period if c == word[-period] else len(word) + 1
            prefixes.append((word + c, longer, used + weight(c)))
    words = sorted((k, w) for w, p, k in prefixes if p == len(w) and (k % 2 or not symmetric))
    return [w for _, w in words]


def cuts(words: Iterable[str], flow: str) -> dict[str, list[tuple[int, str, int]]]:
    """Each way for a stage to end each word: a binomial, what precedes, and the power it takes."""
    plan: dict[str, list[tuple[int, str, int]]] = {}
    for w in words:
        starts = range(len(w.rstrip(flow)) if flow else 0, len(w) + 1)
        plan[w] = [(comb(len(w), i), w[:i], weight(w[i:])) for i in starts]
    return plan


def sweep(stages: Sequence[Stage], words: Sequence[str]) -> list[dict[str, Ball]]:
    """Enclose len(w)! times the coefficient of each prefix w, after 0, 1, 2, ... stages."""
    prefixes = {w[:i] for w in ("", *words) for i in range(len(w) + 1)}
    bits = max([z.size.bit_length() for _, z in stages if not z.rad], default=0)
    cost = (1 + bits * max(map(weight, prefixes)) // 1000) ** 2  # exact numbers grow
    require(cost * len(stages) * sum(map(len, prefixes)) <= WORK, "it is too large to check")
    plans = {flow: cuts(prefixes, flow) for flow in {flow for flow, _ in stages}}
    needed = {k for plan in plans.values() for ways in plan.values() for _, _, k in ways}
    rows = [{w: ZERO if w else ONE for w in prefixes}]
    for flow, z in stages:
        old, zs = rows[-1], {k: power(z, k) for k in needed}
        rows.append({w: dot([(c, old[u], zs[k]) for c, u, k in p]) for w, p in plans[flow].items()})
    return rows


def errors(stages: Sequence[Stage], words: Sequence[str], scale: int = 1) -> list[Ball]:
    """Enclose len(w)! times each word's error, for a step of length `scale`."""
    row = sweep(stages, words)[-1]
    return [total([row[w], make(-target(w) * scale ** len(w))]) for w in words]


def slopes(stages: Sequence[Stage], words: list[str], at: Iterable[int]) -> dict[int, list[Ball]]:
    """Enclose the derivatives of `errors` in the stages `at`: before x stage' x after."""
    before, after = sweep(stages, words), sweep(stages[::-1], [w[::-1] for w in words])[::-1]
    plans = {flow: cuts(before[0], flow) for flow in {flow for flow, _ in stages}}
    columns = {}
    for j in at:
        (flow, z), left, right = stages[j], before[j], after[j + 1]
        head = {
            w: dot((c * k, left[u], power(z, k - 1)) for c, u, k in ways if k)
            for w, ways in plans[flow].items()
        }
        columns[j] = [
            dot((comb(len(w), i), head[w[:i]], right[w[i:][::-1]]) for i in range(len(w) + 1))
            for w in words
        ]
    return columns


def inverse(matrix: list[list[Ball]]) -> list[list[Ball]]:
    """An approximate inverse, by Gauss-Jordan. Nothing rests on its accuracy."""
    n = len(matrix)
    rows = [[make(z.re << 200, z.im << 200, 1, z.exp - 200) for z in row] for row in matrix]
    rows = [row + [make(int(i == j)) for j in range(n)] for i, row in enumerate(rows)]
    for j in range(n):
        rows[j:] = sorted(rows[j:], key=lambda r: r[0].rad.bit_length() - r[0].size.bit_length())
        require(nonzero(rows[j][0]), "the Jacobian is singular")
        x, y, _, exp, size = rows[j][0]
        norm, bits = x * x + y * y, 2 * size.bit_length()
        scale = make((x << bits) // norm, (-y << bits) // norm, 1, -exp - bits)
        pivot = [times(scale, z) for z in rows[j][1:]]
        for i, (lead, *rest) in enumerate(rows):
            pairs = zip(rest, pivot, strict=True)
            rows[i] = pivot if i == j else [dot([(1, z, ONE), (-1, lead, p)]) for z, p in pairs]
    return [[z._replace(rad=0) for z in row] for row in rows]


class Level(NamedTuple):
    flows: str
    discs: tuple[Disc, ...]
    order: int = 0

    def stages(self, scale: int = 1) -> list[Stage]:
        """The coefficients as balls, with their radii scaled."""
        zs = [ball(x, y, scale * r) for x, y, r in self.discs]
        return list(zip(self.flows or [""] * len(zs), zs, strict=True))

    def only(self, flow: str) -> list[Disc]:
        return [d for j, d in enumerate(self.discs) if self.flows[j : j + 1] in (flow, "")]

    def real(self, flow: str) -> bool:
        """Whether the flow's coefficients are real: by `solve`, or because they are pinned so."""
        return not any(d[1] for d in self.discs) or not any(y or r for _, y, r in self.only(flow))

    def strang(self) -> bool:
        doubled = [2 * q for d in self.discs for q in d]
        return self.flows in ("ABA", "BAB") and doubled == [1, 0, 0, 2, 0, 0, 1, 0, 0]


def exactly(flows: Iterable[str], discs: Sequence[Disc], words: list[str]) -> None:
    """Prove that the centres satisfy the conditions, in integers: words are homogeneous."""
    scale = 1
    for x, y, _ in discs:
        scale = lcm(scale, x.denominator, y.denominator)
        require(scale.bit_length() < 10_000, "the denominators are too large")
    zs = [make(int(x * scale), int(y * scale)) for x, y, _ in discs]
    for w, z in zip(words, errors(list(zip(flows, zs, strict=False)), words, scale), strict=True):
        require(not (z.re or z.im or z.rad), f"the condition {spell(w)} does not hold exactly")


def solve(level: Level, words: list[str], symmetric: bool) -> None:
    """Prove that the box holds exactly one solution, and that it lies in the discs of the radii.

    This is krawczyk.md with discs. D is the product of the discs |d_i| <= r_i, and J holds F' on
    c + 2D, which holds the box. If -CF(c) + (I - CJ)D lies inside D, then x - CF(x) maps c + D to
    itself and contracts on c + 2D in the norm max |d_i|/r_i. So F has a zero in c + D and no other
    in c + 2D. If every centre is real, the zero's conjugate is such a zero too, so it is real.
    """
    flows, discs, last = level.flows, level.discs, len(level.discs) - 1
    require(not symmetric or (flows, discs) == (flows[::-1], discs[::-1]), "not a palindrome")
    free = [j for j, d in enumerate(discs) if d[2]]
    if not free:
        return exactly(flows or [""] * len(discs), discs, words)
    pinned = [w for w in words if len(w) == 1 and not any(d[2] for d in level.only(w))]
    for flow in pinned:
        exactly(flow * len(discs), level.only(flow), [flow])
    words = [w for w in words if w not in pinned]
    unknowns = [{j, last - j} if symmetric else {j} for j in free if not symmetric or 2 * j <= last]
    require(len(unknowns) == len(words), f"{len(unknowns)} unknowns for {len(words)} conditions")
    require(len(words) <= UNKNOWNS, "there are too many unknowns")
    values, slope = errors(level.stages(0), words), slopes(level.stages(2), words, free)
    columns = [[total(slope[j][i] for j in u) for i in range(len(words))] for u in unknowns]
    radii = [discs[min(u)][2] for u in unknowns]
    box = [ball(Fraction(0), Fraction(0), r) for r in radii]
    for i, c in enumerate(inverse([list(row) for row in zip(*columns, strict=True)])):
        step, *cj = (dot((-1, *p) for p in zip(c, v, strict=True)) for v in (values, *columns))
        cj[i] = total([ONE, cj[i]])
        x, y, r = disc(dot([(1, step, ONE), *((1, *p) for p in zip(cj, box, strict=True))]))
        require(r < radii[i] and within(x, y, r, radii[i]), "Krawczyk's test proves no solution")


def merged(calls: Iterable[Stage]) -> list[Stage]:
    return [(f, total(z for _, z in run)) for f, run in groupby(calls, lambda call: call[0])]


def flatten(levels: Sequence[Level]) -> list[Stage]:
    """Enclose the levels multiplied out, and merged if the first is a base."""
    calls = [("", ONE)]
    for level in levels:
        require(len(calls) * len(level.discs) <= 2 * SHORT, "the tower is too long to flatten")
        calls = [(f + g, times(x, z)) for f, x in level.stages() for g, z in calls]
        calls = merged(calls) if levels[0].flows else calls
    return calls


def radians(x: int, y: int) -> int:
    """2^88 arg(x + iy) to within 2, for x, y >= 0.

    Adding |z| to z halves its argument. After 48 halvings the tangent t is below 2^-47, and
    differs from the angle by t^3/3 at most. The square roots' floors cost 2^-110 in all.
    """
    x, y = x << 160, y << 160
    for _ in range(48):
        x += isqrt(x * x + y * y)
    return (y << 48 + 88) // x


PI = 2 * radians(0, 1)  # 2^88 pi, to within 4


def angles(zs: Iterable[Ball], real: bool) -> tuple[set[int], int]:
    """Prove the numbers nonzero; give an argument of each, and one bound on the errors of these."""
    found, error = set(), 0
    for z in set(zs):
        require(nonzero(z), "a coefficient may be zero, so signs and angles are not proved")
        a = 0 if real else radians(abs(z.re), abs(z.im)) * HALF // PI
        found.add((HALF - a if z.re < 0 else a) * (-1 if z.im < 0 and not real else 1))
        if not real:  # arcsin t <= t pi/2
            error = max(error, 3 + HALF * z.rad // (2 * isqrt(z.re**2 + z.im**2)))
    return found, error


@lru_cache(64)
def sector(levels: tuple[Level, ...], flow: str) -> tuple[tuple[int, int], tuple[int, int]]:
    """Enclose the largest |arg| and the width of one flow in the merged method, by towers.md.

    `found` has an argument, unwrapped and within `error`, of each coefficient between the first
    and the last. A long set is thinned to a few, with its extremes; then it is no longer `whole`,
    and bounds the others only if it stays clear of the negative axis.
    """
    (f, first), *inner, (g, last) = merged(levels[0].stages())
    real, whole = levels[0].real(flow), True
    found, error = angles([z for h, z in inner if h == flow], real)
    for level in levels[1:]:
        xs, real = [x for _, x in level.stages()], real and level.real(flow)
        turns, slack = angles(xs, level.real(flow))
        if len(found) * len(turns) > SHORT:
            found, whole = {*sorted(found)[:: len(found) // 64 + 1], max(found)}, False
        joints = (merged([(g, times(x, last)), (f, times(y, first))]) for x, y in pairwise(xs))
        new, fresh = angles([z for joint in joints for h, z in joint if h == flow], real)
        found, error = {a + t for a in found for t in turns} | new, max(error + slack, fresh)
        first, last = times(xs[0], first), times(xs[-1], last)
    new, fresh = angles([z for h, z in ((f, first), (g, last)) if h == flow], real)
    found, error = found | new, max(error, fresh)
    whole = whole or max(map(abs, found)) + error < HALF
    args = [HALF - (HALF - a) % (2 * HALF) for a in found]
    top, width = max(map(abs, args)), max(args) - min(args)
    largest = max(0, top - error), min(HALF, top + error) if whole else HALF
    if whole and (not error or top + error < HALF):
        return largest, (max(0, width - 2 * error), width + 2 * error)
    return largest, (0, 2 * HALF)


def moment(levels: Sequence[Level], k: int) -> bool:
    """Whether each factor of the moment of weight k is proved nonzero."""
    height, terms = ZERO, []
    for flow, z in levels[0].stages():
        old, height = height, dot([(1, height, ONE), ({"A": -1, "B": 1}.get(flow, 0), z, ONE)])
        terms += [(1, power(old, k), ONE), (-1, power(height, k), ONE)] * (flow == "A")
    sums = (total(power(x, k) for _, x in level.stages()) for level in levels[1:])
    return k >= 2 and nonzero(dot(terms)) and all(map(nonzero, sums))


def quadrature(levels: Sequence[Level], p: int) -> bool:
    """Whether A^p B is proved to have an error. e[k] is (k + 1)! times the error of A^k B."""
    require(levels[-1].order == p > 0, "quadrature needs a tower proved to have the order below")
    require(sum(len(level.discs) for level in levels) * p * p <= WORK, "it is too large to check")
    e = errors(levels[0].stages(), ["A" * k + "B" for k in range(p + 1)])
    for below, level in pairwise(levels):
        start, terms = ZERO, list[list[tuple[int, Ball, Ball]]]([] for _ in e)
        for _, x in level.stages():
            for k in range(below.order, p + 1):
                z = times(power(x, k + 1), e[k])
                for n in range(k, p + 1):
                    terms[n].append((comb(n + 1, k + 1), power(start, n - k), z))
            start = total([start, x])
        e = [dot(row) for row in terms]
    return nonzero(e[p])


def combination(levels: Sequence[Level], k: int, terms: list[tuple[Ball, str]]) -> bool:
    """Whether the sum of factor x error is proved nonzero, directly or in the mean value form."""
    require(0 < len(terms) <= 1000, "an obstruction needs 1 to 1000 words")
    words, letters = [w for _, w in terms], set(levels[0].flows)
    if all(re.fullmatch(r"Y[1-9][0-9]{0,2}( Y[1-9][0-9]{0,2})*", w) for w in words):
        require(levels[0].strang(), "words in Y1, Y3, ... need Strang's splitting, fixed")
        words = ["".join(chr(Y + int(c[1:])) for c in w.split()) for w in words]
        levels, letters = levels[1:], set(steps(2, True))
    require(all(set(w) <= letters and 0 < weight(w) <= k for w in words), "a word is out of place")
    shares = [ball(Fraction(1, factorial(len(w)))) for w in words]  # `errors` are scaled
    factors = [times(z, share) for (z, _), share in zip(terms, shares, strict=True)]

    def combine(zs: list[Ball]) -> Ball:
        return dot((1, *pair) for pair in zip(factors, zs, strict=True))

    stages = flatten(levels)
    if nonzero(combine(errors(stages, words))):
        return True
    middle = combine(errors([(f, z._replace(rad=1)) for f, z in stages], words))
    slope = slopes(stages, words, range(len(stages)))
    moves = [(1, combine(slope[j]), make(0, 0, z.rad, z.exp)) for j, (_, z) in enumerate(stages)]
    return nonzero(dot([(1, middle, ONE), *moves]))


def obstructed(levels: Sequence[Level], k: int, how: Json) -> bool:
    """Whether it is proved that no tower in these discs has order k, by towers.md."""
    require(1 <= k <= ORDER, f"the order is not from 1 to {ORDER}")
    kind = how.get("kind")
    if kind == "sum":
        flow, product = read(how, {"kind": str, "flow": str})["flow"], ONE
        require(flow in set(levels[0].flows), "the sum names no flow")
        for level in levels:
            product = times(product, total(ball(*d) for d in level.only(flow)))
        return nonzero(total([product, make(-1)]))
    if kind == "words":
        terms = read(how, {"kind": str, "terms": [list]})["terms"]
        terms = [[[t[0], "0"], *t[1:]] if t and type(t[0]) is str else t for t in terms]
        return combination(levels, k, [(ball(*z), w) for z, w in read(terms, [(PAIR, str)])])
    require(how in ({"kind": "moment"}, {"kind": "quadrature"}), "unknown or missing obstruction")
    return moment(levels, k) if kind == "moment" else quadrature(levels, k - 1)


NUMBER = re.compile(r"[+-]?\d{1,400}(/[1-9]\d{0,399}|(\.\d{1,400})?([eE][+-]?\d{1,3})?)", re.ASCII)
PAIR = (Fraction, Fraction)
BOX = {"centres": [PAIR], "radii": [Fraction]}
COUNTS = dict.fromkeys(["solutions", "real", "positive"], int)
SYSTEM = dict.fromkeys(["base_order", "order", "stages"], int)
SIGNS = dict.fromkeys(["positive", "not_positive", "real"], str)
ANGLES = dict.fromkeys(["max_arg", "max_arg_degrees", "width", "width_degrees"], PAIR)
KEYS = {"order": int, "exact": bool, "stages": int, "distance": Fraction, **SIGNS, **ANGLES}
STATEMENT = {f"{k}?": v for k, v in KEYS.items()}
STATEMENT |= {"impossible?": {"order": int, "tolerance": Fraction}}
CENSUS = {"name": str, "statement": SYSTEM | COUNTS, "conditions": [str], "boxes": [BOX]}
FORMATS: Json = {
    "barrier-certificate": {
        "name": str,
        "statement": STATEMENT,
        "obstructions": {"exact?": dict, "impossible?": dict},
        "uncovered": [str],
        "table": [{"flows": str, "parts": int, "coefficients": [PAIR]}],
        "levels": [{"flows": str, "order": int, "symmetric": bool, "conditions": [str], **BOX}],
    },
    "barrier-census": CENSUS,
    "barrier-ledger": {
        "claims": [{"id": str, "statement": str, "basis": str, "facts": [dict], "correction?": str}]
    },
}
FACTS: Json = {
    "method": {"certificate": str, "statement": STATEMENT},
    "census": {"certificate": str, "statement": {f"{k}?": int for k in SYSTEM | COUNTS}},
    "products": {"base": str, "level": str, "positive": int},
    "barrier": {"family": int, "from": int, "order": int},
    "count": {"operators": int, "base_order": int, "order": int, "conditions": int},
}


def read(x: Any, form: Any, at: str = "an entry") -> Any:
    """Check a JSON value against its form, and parse its numbers. A key with ? is optional."""
    if isinstance(form, dict):
        known = {key.rstrip("?"): value for key, value in form.items()}
        odd = (read(x, dict, at).keys() - known) | {k for k in form if k[-1] != "?" and k not in x}
        require(not odd, f"{at} has unknown or missing keys: {sorted(odd)}")
        return {key: read(value, known[key], key) for key, value in x.items()}
    if isinstance(form, list):
        return [read(item, form[0], at) for item in read(x, list, at)]
    if isinstance(form, tuple):
        require(len(read(x, list, at)) == 2, f"{at} must be a pair")
        return read(x[0], form[0], at), read(x[1], form[1], at)
    if form is Fraction:
        require(NUMBER.fullmatch(read(x, str, at)), f"{at} must be an exact number of sane size")
        return Fraction(x)
    require(type(x) is form, f"{at} must be of type {form.__name__}")
    require(form is not int or x >= 0, f"{at} is negative")
    return x


def level_of(flows: str, centres: Any, radii: Any, base: bool, order: int = 0) -> Level:
    require(0 < len(centres) == len(radii) <= 2 * SHORT, "a wrong number of coefficients or radii")
    require(min(radii) >= 0, "a radius or tolerance is negative")
    require(len(flows) == len(centres) * base, "the base, and only it, has a flow a coefficient")
    require(not base or set(flows) == set(FLOWS[: max(2, len(set(flows)))]), "flows are A, B, ...")
    return Level(flows, tuple((*c, r) for c, r in zip(centres, radii, strict=True)), order)


def table_of(data: Json, radius: Fraction) -> list[Level]:
    table = [(t["flows"], t["coefficients"]) for t in data["table"]]
    return [level_of(f, c, [radius] * len(c), i == 0) for i, (f, c) in enumerate(table)]


def conditions(listed: list[str], letters: str, order: int, symmetric: bool) -> list[str]:
    words = lyndon(letters, order, symmetric)
    require(listed == list(map(spell, words)), f"the conditions are not those of order {order}")
    return words


def method(data: Json) -> tuple[Level, ...]:
    """Prove that each level holds one solution, which gives the tower that level's order."""
    parts, levels, mirrored = [t["parts"] for t in data["table"]], list[Level](), True
    require(parts and all(parts) and sum(parts) == len(data["levels"]) <= ORDER, "wrong parts")
    table_of(data, Fraction(0))
    for i, entry in enumerate(data["levels"]):
        try:
            order, symmetric = entry["order"], entry["symmetric"]
            level = level_of(entry["flows"], entry["centres"], entry["radii"], i == 0, order)
            require(mirrored or not symmetric, "symmetric, over a level that is not")
            letters = steps(levels[-1].order, mirrored) if i and order else ""
            letters += "".join(sorted(set(level.flows)))
            solve(level, conditions(entry["conditions"], letters, order, symmetric), symmetric)
        except ValueError as error:
            raise ValueError(f"level {i}: {error}") from None
        levels, mirrored = [*levels, level], symmetric
    return tuple(levels)


def near(data: Json, bound: Fraction) -> bool:
    """Whether each coefficient of the table is proved to be within `bound` of the method's."""
    rest = data["proved"]
    for entry in data["table"]:
        group, rest = rest[: entry["parts"]], rest[entry["parts"] :]
        flows, discs, _ = group[0]
        if len(group) > 1:
            calls = flatten(group)
            flows, discs = "".join(f for f, _ in calls), [disc(z) for _, z in calls]
        table = entry["coefficients"]
        require((flows, len(discs)) == (entry["flows"], len(table)), "the table's shape differs")
        pairs = zip(discs, table, strict=True)
        if not all(within(x - a, y - b, r, bound) for (x, y, r), (a, b) in pairs):
            return False
    return True


def holds(data: Json, statement: Json, key: str) -> bool:
    """Whether one key of a statement is proved of the certificate's method."""
    levels, value, how = data["proved"], statement[key], data["obstructions"].get(key, {})
    flows = set(levels[0].flows)
    if key == "order":
        return bool(value <= levels[-1].order)
    if key == "exact":
        return value and obstructed(levels, statement.get("order", 0) + 1, how)
    if key == "impossible":
        table, fixed = table_of(data, value["tolerance"]), table_of(data, Fraction(0))[0]
        table[0] = fixed if len(table) > 1 and fixed.strang() else table[0]
        return obstructed(table, value["order"], how)
    if key == "distance":
        return near(data, value)
    if key == "stages":
        calls = [g for f, g in pairwise(levels[0].flows[-1] + levels[0].flows) if f != g]
        count = max(map(calls.count, flows)) * prod(len(level.discs) for level in levels[1:])
        return value == count and all(nonzero(z) for level in levels for _, z in level.stages())
    require(key in ANGLES or set(value) <= flows, f"{key} names a flow that the method lacks")
    if key == "real":
        return all(level.real(flow) for level in levels for flow in set(value))
    largest = {f: sector(levels, f)[0] for f in flows}  # of all flows: a zero would merge others
    if key in SIGNS:
        bounds = [largest[flow] for flow in value]
        return all(2 * b < HALF if key == "positive" else 2 * a > HALF for a, b in bounds)
    a, b = sector(levels, "A")[1] if "width" in key else map(max, *largest.values())
    small, large = (180 << 88, 180 << 88) if "degrees" in key else (PI - 4, PI + 4)
    return bool(value[0] * (HALF << 88) <= a * small and b * large <= value[1] * (HALF << 88))


def census(data: Json) -> list[Level]:
    """Prove one solution in each box and in each conjugate of one, and that all are distinct."""
    base, order, stages = (data["statement"][key] for key in SYSTEM)
    words, found = conditions(data["conditions"], steps(base, True), order, True), []
    for i, box in enumerate(data["boxes"]):
        try:
            half = level_of("", box["centres"], box["radii"], False).discs
            require(len(half) == (stages + 1) // 2, "it is not half of the stages")
            level = Level("", half + half[: stages // 2][::-1])
            solve(level, words, True)
        except ValueError as error:
            raise ValueError(f"box {i}: {error}") from None
        conjugate = Level("", tuple((x, -y, r) for x, y, r in level.discs))
        found += [level] if level.real("") else [level, conjugate]
    reaching: list[Level] = []  # in this order, a box can only meet those whose first disc reaches
    for level in sorted(found, key=lambda s: s.discs[0][0] - s.discs[0][2]):
        edge = level.discs[0][0] - level.discs[0][2]
        reaching = [s for s in reaching if s.discs[0][0] + s.discs[0][2] >= edge]
        require(len(reaching) < 200, "too many boxes start alike")
        for other in reaching:
            pairs = zip(level.discs, other.discs, strict=True)
            apart = any(max(abs(x - a), abs(y - b)) > r + s for (x, y, r), (a, b, s) in pairs)
            require(apart, "two boxes overlap, conjugates included")
        reaching.append(level)
    return found


def positive(data: Json) -> list[Level]:
    return [level for level in data["proved"] if all(x > r for x, _, r in level.discs)]


def prove(data: Json, statement: Json) -> None:
    """Prove every key of a statement about a method or a census."""
    if "levels" in data:
        failed = [key for key in statement if not holds(data, statement, key)]
    else:
        reals = [level for level in data["proved"] if level.real("")]
        have = dict(zip(COUNTS, map(len, (data["proved"], reals, positive(data))), strict=True))
        own = data["statement"]
        failed = [k for k, n in statement.items() if (n > have[k] if k in have else n != own[k])]
    require(not failed, f"not proved: {', '.join(failed)}")


def unique(pairs: list[tuple[str, Any]]) -> Json:
    require(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


@cache
def load(path: Path) -> Json | str:
    """A file's content, proved unless it is a ledger; or else what is wrong with it."""
    try:
        require(path.is_file() and path.stat().st_size <= BYTES, "no such file, or too large")
        raw = read(json.loads(path.read_bytes(), object_pairs_hook=unique), dict, "the file")
        form = FORMATS.get(read(raw.get("format"), str, "format"), {})
        require(form and raw.get("version") == 1, "unknown format or version")
        data: Json = read(raw, {"format": str, "version": int, **form}, "the file")
        if "claims" not in data:
            data["proved"] = method(data) if "levels" in data else census(data)
            prove(data, data["statement"])
    except (ValueError, OSError, RecursionError) as error:
        return str(error)
    return data


def named(folder: Path, name: str, kind: str) -> Json:
    require(re.fullmatch(r"\w[\w .+-]{0,200}", name), f"{name!r} is not a certificate's name")
    data = load(folder / f"{name}.json")
    if isinstance(data, str) or data["format"] != f"barrier-{kind}":
        raise ValueError(f"{name}: {data if isinstance(data, str) else f'not a {kind}'}")
    return data


def fact(folder: Path, raw: Json) -> None:
    """Prove one fact of the ledger."""
    kind = read(raw.get("fact"), str, "fact")
    require(kind in FACTS, f"unknown fact {kind!r}")
    f = read(raw, {"fact": str, **FACTS[kind]}, "the fact")
    if kind in ("method", "census"):
        require(any(f["statement"].values()), "the fact states nothing")
        wanted = "certificate" if kind == "method" else kind
        prove(named(folder, f["certificate"], wanted), f["statement"])
    elif kind == "products":  # arguments add; by Lemma 1 only solutions with Re > 0 can count
        base, level = (named(folder, f[key], "census") for key in ("base", "level"))
        require(base["statement"]["order"] >= level["statement"]["base_order"], "a wrong base")
        weights = ([[z for _, z in s.stages()] for s in positive(d)] for d in (base, level))
        arcs = ([angles(zs, False) for zs in solutions] for solutions in weights)
        lower, upper = ([(min(a) - e, max(a) + e) for a, e in arc] for arc in arcs)
        count = sum(2 * max(-a - c, b + d) < HALF for a, b in lower for c, d in upper)
        require(count >= f["positive"], f"only {count} pairs are proved to have Re > 0")
    elif kind == "barrier":  # the theorem of barrier.md, with theta = pi/2
        gain, order, used = f["family"], f["from"], Fraction(0)
        require(gain in (1, 2) and 0 < order <= ORDER and order % gain == 0, "no such jumps")
        while (used := used + Fraction(1, order + 1)) <= 1:
            order += gain
        require(order == f["order"], f"the barrier is at order {order}")
    else:
        n = f["operators"]
        require(n == 0 or (2 <= n <= len(FLOWS) and not f["base_order"]), "no such splitting")
        words = lyndon(FLOWS[:n] or steps(f["base_order"], True), f["order"], True)
        count = sum(weight(w) > 1 for w in words)
        require(count == f["conditions"], f"there are {count} conditions")


def ledger(folder: Path, claims: list[Json]) -> tuple[list[str], list[str]]:
    """Prove each claim's facts. Return the failures, and notes on the claims without facts."""
    ids = Counter(claim["id"] for claim in claims)
    failures, proved, notes = [], set(), []
    for claim in claims:
        try:
            require(ids[claim["id"]] == 1, "its id is repeated")
            if "correction" in claim:
                require(claim["correction"] in ids and not claim["facts"], "a malformed erratum")
            for raw in claim["facts"]:
                fact(folder, raw)
                proved.add(claim["id"])
        except ValueError as error:
            proved.discard(claim["id"])
            failures.append(f"claim {claim['id']}: {error}")
    for claim in claims:
        if claim.get("correction") in proved:
            notes.append(f"covered through its correction {claim['correction']}: {claim['id']}")
        elif not claim["facts"]:
            notes.append(f"not covered: {claim['id']} ({claim['basis']}): {claim['statement']}")
    return failures, notes


def say(line: str) -> None:
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line[:400])
    print(text.encode(code := sys.stdout.encoding or "ascii", "backslashreplace").decode(code))


def main(arguments: list[str]) -> int:
    load.cache_clear()
    status = 0
    for given in map(Path, arguments or [str(Path(__file__).parent / "certificates")]):
        for path in (sorted(given.glob("*.json")) if isdir(given) else []) or [given]:
            data = "the folder has no .json files" if isdir(path) else load(path.absolute())
            if isinstance(data, str):
                failures, notes = [data], list[str]()
            elif "claims" in data:
                failures, notes = ledger(path.absolute().parent, data["claims"])
            else:
                failures, notes = [], [f"not covered: {text}" for text in data.get("uncovered", [])]
            for line in [f"FAIL {path}: {text}" for text in failures] or [f"ok   {path}"]:
                say(line)
            for note in notes:
                say(f"     {note}")
            status |= bool(failures)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
