"""Statements such as `gamma_1 = gamma_7 = 0.1` and `double a[] = {...}`, and their lists."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from barrier.errors import InputError
from barrier.tables import values
from barrier.tables.expressions import Parser, Scope, index_at, split_name
from barrier.tables.tokens import CLOSING, OPENING, SEPARATORS, Token
from barrier.tables.values import FUNCTIONS, Items, Value

_FORTRAN_TYPES = ("real", "complex", "integer", "double")
_PYTHON_TYPES = ("float", "complex", "int", "list", "tuple", "final", "ndarray", "sequence")


@dataclass(frozen=True)
class Target:
    """A name, perhaps with an index. `sized` means that an index may be the list's length."""

    name: str
    index: int | None
    sized: bool


@dataclass(frozen=True)
class Assignment:
    """Targets that are all equal to each of the `sides`."""

    line: int
    targets: tuple[Target, ...]
    sides: tuple[Sequence[Token], ...]

    @property
    def defines_entries(self) -> bool:
        """Whether this is plainly part of a table, so that passing over it would lose some."""
        indices = [(t.sized or None, t.index, split_name(t.name)[1]) for t in self.targets]
        opens = any(token.kind in ("[", "{") for token in self.sides[-1][:3])
        return opens or any(index is not None for own in indices for index in own)

    def run(self, scope: Scope) -> None:
        unused = {split_name(target.name)[0] for target in self.targets} - scope.used
        first, *others = (_evaluate(side, scope) for side in self.sides)
        for other in others:
            gap = values.ball(values.scalar(values.combine("-", first, other)))
            if not abs(gap) < 1e-3:
                raise InputError("the two sides of an equation differ")
        for target in self.targets:
            _define(scope, target, first, self.line)
        # An entry that refers to its own list does not make the list a mere ingredient.
        scope.used -= unused


def _evaluate(tokens: Sequence[Token], scope: Scope) -> Value:
    parser = Parser(tokens, scope)
    try:
        cells = [cell for cell in parser.cells(loose=False) if cell is not None]
    except InputError as error:
        raise type(error)(f"line {parser.line}: {error}") from None
    return cells[0] if len(cells) == 1 else values.listed(cells)


def _define(scope: Scope, target: Target, value: Value, line: int) -> None:
    name, index = split_name(target.name)
    index = index if target.index is None else target.index
    is_list = isinstance(value, Items) and len(value.values) > 1 + (value.bracket == "(")
    if isinstance(value, Items) and is_list and index is not None:
        if target.sized and target.index not in (None, len(value.values)):
            raise InputError(f"{name} is declared with {index} entries but has {len(value.values)}")
        name, index = (
            target.name.rstrip("_") + ("" if target.sized else str(target.index or "")),
            None,
        )
    elif target.sized and index is None and not is_list:
        value = Items((values.scalar(value),))
    if index is not None:
        value = values.scalar(value)
    scope.define(name, index, value, line)


def target_at(tokens: Sequence[Token]) -> tuple[int, Target] | None:
    """The target that these tokens end with, and the place where it starts."""
    for place in range(len(tokens) - 1, max(len(tokens) - 7, -1), -1):
        if tokens[place].kind != "name":
            continue
        name, rest = tokens[place].text, "".join(token.text for token in tokens[place + 1 :])
        index, after = index_at(tokens, place + 1)
        if after == len(tokens):
            return place, Target(name, index, rest[:1] in ("(", "["))
        if len(tokens) - place <= 6 and rest[0] in "([" and rest[-1] in ")]":
            inner = rest[1:-1]
            if inner in ("", "*", ":") or inner.isalpha() or inner.startswith(("0:", "1:")):
                return place, Target(name, None, True)
    return None


def _declared(tokens: Sequence[Token]) -> Sequence[Token]:
    """The first target of a statement, without the type that follows it in Python or Julia."""
    kinds = [token.kind for token in tokens[:3]]
    if "::" in kinds and tokens[0].text not in _FORTRAN_TYPES:
        return tokens[: kinds.index("::")]
    # After a caption such as "Weights:" comes the target itself.
    annotated = kinds[1:2] == [":"] and any(token.text in _PYTHON_TYPES for token in tokens[2:])
    return tokens[:1] if annotated else tokens


def _trimmed(tokens: Sequence[Token]) -> Sequence[Token]:
    start, stop = 0, len(tokens)
    while start < stop and tokens[start].kind in SEPARATORS:
        start += 1
    while start < stop and tokens[stop - 1].kind in (*SEPARATORS, "."):
        stop -= 1
    return tokens[start:stop]


def equals_signs(tokens: Sequence[Token]) -> list[int]:
    depth, places = 0, []
    for place, token in enumerate(tokens):
        depth += (token.kind in OPENING) - (token.kind in CLOSING)
        if token.kind == "=" and depth == 0:
            places.append(place)
    return places


def assignments(tokens: Sequence[Token], signs: Sequence[int]) -> Iterator[Assignment]:
    """The assignments of one statement: `a = b = 1, c = 2` has two."""
    first, *middle, last = (
        _trimmed(tokens[start + 1 : stop]) for start, stop in pairwise([-1, *signs, len(tokens)])
    )
    line, found = tokens[0].line, target_at(_declared(first))
    if not found or not last or (found[0] and first[found[0] - 1].kind in ",+-*/"):
        raise InputError("expected a name, = and a value")
    if any(t.kind == "number" and not t.text.isdigit() for t in first):
        raise InputError("a number stands before the name")
    targets, sides = [found[1]], list[Sequence[Token]]()
    for part in middle:
        start, target = target_at(part) or (0, None)
        before = part[start - 1] if part else None
        if target and not start:
            targets.append(target)
        elif target and before and _ends_value(before, part[start]):
            yield Assignment(line, tuple(targets), (*sides, _trimmed(part[:start])))
            line, targets, sides = part[start].line, [target], []
        elif part:
            sides.append(part)
    yield Assignment(line, tuple(targets), (*sides, last))


def _ends_value(before: Token, name: Token) -> bool:
    operand = before.kind in ("number", "name", *CLOSING) and before.text not in FUNCTIONS
    return before.kind in SEPARATORS or (operand and name.spaced)


def lists(scope: Scope) -> dict[str, list[Value]]:
    """Each name that holds a list, or entries by index, with its entries in order."""
    found = {}
    for name, own in scope.names.items():
        whole, indices = own.get(None), sorted(i for i in own if i is not None)
        if isinstance(whole, Items) and indices:
            raise InputError(f"{name} is given both as a list and entry by entry")
        if isinstance(whole, Items) and not (whole.bracket == "(" and name in scope.used):
            found[name] = list(whole.values)
        elif indices:
            gap = next((a + 1 for a, b in pairwise(indices) if b != a + 1), None)
            gap = 1 if indices[0] > 1 else gap
            if gap is not None and (name not in scope.used or name in ("a", "b")):
                raise InputError(f"line {scope.lines[name]}: entry {gap} of {name} is missing")
            found[name] = [own[i] for i in indices]
    return found
