"""One grammar for expressions and lists. It evaluates as it reads, and never runs the input."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import acb

from barrier.errors import BeyondLimit, InputError
from barrier.methods.numbers import Number
from barrier.tables import values
from barrier.tables.tokens import CLOSING, MAX_NESTING, OPENING, SEPARATORS, Token
from barrier.tables.values import FUNCTIONS, Items, Value, combine

MAX_WORK = 300_000_000  # bits in all the values that one table makes
UNITS = frozenset({"i", "j", "im", "imath", "imaginaryi", "complex_i"})
TYPES = frozenset({"dp", "wp", "qp", "real64", "real128", "bigfloat", "float64", "t", "complex"})
_END = Token("end", "the end of the line", 0, True)
Rows = list[list[Value | None]]


class Undefined(InputError):
    """A name has no value, or none yet."""


class Redefined(InputError):
    """A name has two values, and no reading can choose between them."""


@dataclass
class Scope:
    """The names defined so far, each with its values by index; and what reading has met."""

    names: dict[str, dict[int | None, Value]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)  # where each name is first defined
    used: set[str] = field(default_factory=set)
    digits: int = 0  # the most significant digits in any decimal
    work: int = 0
    irrational: bool = False

    def charge(self, value: Value) -> Value:
        self.work += values.bits(value)
        if self.work > MAX_WORK:
            raise BeyondLimit("its numbers are too many and too long, beyond the limit")
        return value

    def coefficient(self, value: Value) -> Number:
        number = values.scalar(value)
        self.irrational = self.irrational or isinstance(number, acb)
        return values.settled(number)

    def define(self, name: str, index: int | None, value: Value, line: int) -> None:
        own = self.names.setdefault(name, {})
        if index in own and own[index] != value:
            raise Redefined(f"{name}{'' if index is None else index} is given two different values")
        own[index] = value
        self.lines.setdefault(name, line)

    def lookup(self, name: str, index: int | None, from_one: bool) -> Value:
        own = self.names.get(name, {})
        whole = own.get(None)
        if index is None and own and whole is None:
            found: Value = Items(tuple(own[i] for i in sorted(i for i in own if i is not None)))
        elif index in own:
            found = own[index]
        elif isinstance(whole, Items) and index is not None and not from_one:
            raise InputError(f"{name}[{index}] may count from 0 or from 1: write {name}({index})")
        elif isinstance(whole, Items) and index is not None and 0 < index <= len(whole.values):
            found = whole.values[index - 1]
        else:
            raise Undefined(f"{name}{'' if index is None else index} is not defined")
        self.used.add(name)
        is_list = isinstance(found, Items) and index is None and found.bracket != "("
        return Items(found.values, "name") if isinstance(found, Items) and is_list else found


def split_name(name: str) -> tuple[str, int | None]:
    """A name's stem and its index, as in gamma_1, g1 or a1_re."""
    match = re.fullmatch(r"(\D.*?)_?(\d{1,7})(_?(?:re|im))?", name[:200])
    return (match[1] + (match[3] or ""), int(match[2])) if match else (name.rstrip("_"), None)


def index_at(tokens: Sequence[Token], place: int) -> tuple[int | None, int]:
    """The index in brackets at this place, if there is one, and the place after it."""
    kinds = "".join(token.kind[0] for token in tokens[place : place + 5])
    match = re.match(r"\(n\)|\{n\}|\[\[n\]\]|\[n\]", kinds)
    text = tokens[place + match.end() // 2].text if match else ""
    if match and text.isascii() and text.isdigit() and len(text) < 8:
        return int(text), place + match.end()
    return None, place


class Parser:
    def __init__(self, tokens: Sequence[Token], scope: Scope) -> None:
        self.tokens, self.scope = [*tokens, _END, _END, _END], scope
        self.place = self.depth = 0
        self.loose = False  # whether spaces part cells, as in a MATLAB list

    @property
    def line(self) -> int:
        return self.tokens[min(self.place, len(self.tokens) - 4)].line

    def _next(self) -> Token:
        self.place += 1
        return self.tokens[self.place - 1]

    def _peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.place + ahead]

    def cells(self, loose: bool = True) -> list[Value | None]:
        """All the tokens as one row. An empty cell is None."""
        rows = self._rows("end", loose and not any(t.kind in SEPARATORS for t in self.tokens))
        return rows[0] if rows else []

    def _rows(self, closing: str, loose: bool) -> Rows:
        outer, self.loose = self.loose, loose
        rows: Rows = [[]]
        filled = False
        while (kind := self._peek().kind) != closing:
            if kind == "newline" or (kind == ";" and closing != "end"):
                if loose or kind == ";":
                    rows.append([])
            elif kind in SEPARATORS:
                rows[-1] += [None] * (not filled)
                filled = False
            elif closing == "end" or not self._skip_option():
                rows[-1].append(self._sum())
                filled, token = True, self._peek()
                if not (token.spaced or token.kind in (*SEPARATORS, closing, "newline")):
                    raise self._unexpected()
                continue
            self.place += 1
        self.loose = outer
        return [row for row in rows if row]

    def _skip_option(self) -> bool:
        """Pass over an argument that only names a type, as in dtype=complex or real(dp) ::."""
        ahead = self.tokens[self.place : self.place + 8]
        kinds = [token.kind for token in ahead]
        if kinds[0] != "name" or ahead[0].text in self.scope.names:
            return False
        if "::" in kinds or kinds[1] == "=":
            self.place += kinds.index("::") if "::" in kinds else 2
            return self._peek().kind != "end"
        return ahead[0].text in TYPES and (kinds[1] == "," or kinds[1] in CLOSING)

    def _unexpected(self) -> InputError:
        token = self._peek()
        if token.kind == "end":
            return InputError("an expression or a list is not finished")
        if token.kind == "number" and self.tokens[self.place - 1].kind == "number":
            joined = self.tokens[self.place - 1].text + token.text
            return InputError(f"{joined[:40]!r} is not a number")
        return InputError(f"cannot read {token.text[:40]!r} here")

    def _sum(self) -> Value:
        total = self._product()
        while True:
            # A line inside a list goes on if the next begins with a spaced operator.
            ahead = int(self._peek().kind == "newline" and (not self.loose or self._peek(2).spaced))
            sign = self._peek(ahead)
            if sign.kind not in ("+", "-") or self._starts_cell(ahead):
                return total
            self.place += ahead + 1
            total = self.scope.charge(combine(sign.kind, total, self._product()))

    def _starts_cell(self, ahead: int) -> bool:
        """Whether a sign begins the next cell, as in "0.1 -0.2" but not in "0.1 -0.2i"."""
        sign, first, second, third = self.tokens[self.place + ahead : self.place + ahead + 4]
        if not sign.spaced or first.spaced:
            return False
        marked = first.text in UNITS or (first.kind == "number" and first.text[-1] in "ijmIJ")
        if marked or (third if second.kind == "*" else second).text in UNITS:
            return False
        literals = self.tokens[self.place - 1].kind == first.kind == "number"
        alone = second.kind in ("end", "newline", "number", *CLOSING) or second.kind in SEPARATORS
        return self.loose or (literals and (alone or (second.spaced and not third.spaced)))

    def _product(self) -> Value:
        start = self.place
        total = self._signed()
        while True:
            token, before = self._peek(), self.tokens[self.place - 1]
            unit = before.text in UNITS and self.place - start <= 2
            if token.kind in ("*", "/"):
                self.place += 1
            elif token.kind == "number":
                if not (unit and self.tokens[start].kind != "number"):
                    return total
            elif token.kind not in ("name", "(") or (
                token.spaced and self.loose and token.text not in UNITS
            ):
                return total
            symbol = "/" if token.kind == "/" else "*"
            total = self.scope.charge(combine(symbol, total, self._signed()))

    def _signed(self) -> Value:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise BeyondLimit(f"an expression is nested more than {MAX_NESTING} deep, the limit")
        while self._peek().kind == "newline":
            self.place += 1
        if self._peek().kind in ("+", "-"):
            negative, value = self._next().kind == "-", self._signed()
            if negative:
                value = -value if isinstance(value, Number) else combine("*", Number.of(-1), value)
        else:
            value = self._primary()
            if self._peek().kind == "†":
                self.place, value = self.place + 1, values.conjugate(value)
            if self._peek().kind == "^":
                self.place += 1
                value = self.scope.charge(combine("^", value, self._signed()))
        self.depth -= 1
        return value

    def _primary(self) -> Value:
        kind = self._peek().kind
        if kind == "number":
            number, digits = values.literal(self._next().text)
            self.scope.digits = max(self.scope.digits, digits)
            return self.scope.charge(number)
        if kind in OPENING:
            return self._bracket()
        if kind == "name":
            return self.scope.charge(self._name())
        raise self._unexpected()

    def _bracket(self) -> Value:
        opening = self._next().kind
        rows = self._rows(")]}"["([{".index(opening)], opening == "[" and not self._has_commas())
        self.place += 1
        if any(cell is None for row in rows for cell in row):
            raise InputError("a list has an empty place")
        lists = [values.listed([x for x in row if x is not None], opening) for row in rows]
        if len(lists) > 1:
            single = all(len(row) == 1 for row in rows)
            return values.listed([x for row in lists for x in row.values] if single else lists)
        if not lists:
            raise InputError("a list is empty")
        only = rows[0][0]
        return only if opening == "(" and len(rows[0]) == 1 and only is not None else lists[0]

    def _has_commas(self) -> bool:
        depth = 0
        for place in range(self.place, len(self.tokens)):
            kind = self.tokens[place].kind
            depth += (kind in OPENING) - (kind in CLOSING)
            if depth < 0 or (kind == "," and depth == 0):
                break
        return depth == 0

    def _name(self) -> Value:
        name, names = self._next().text, self.scope.names
        stem, index = (name, None) if name in names else split_name(name)
        if stem not in names:
            if name in UNITS:
                return values.I
            if name in ("pi", "m_pi", "e"):
                return acb(1).exp() if name == "e" else acb.pi()
            if name in FUNCTIONS:
                return self._call(name)
        from_one = True
        indexed = not self._peek().spaced and not isinstance(
            names.get(stem, {}).get(None), Number | acb
        )
        if index is None and indexed:
            index, after = index_at(self.tokens, self.place)
            from_one = self._peek().kind != "[" or self._peek(1).kind == "["
            self.place = after
        if stem not in names and self._peek().kind in OPENING and not self._peek().spaced:
            raise Undefined(f"{name} is not a known function")
        return self.scope.lookup(stem, index, from_one)

    def _call(self, name: str) -> Value:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise BeyondLimit(f"an expression is nested more than {MAX_NESTING} deep, the limit")
        if self._peek().kind == "{" and self._peek(1).text in TYPES:
            self.place += 3
        bracket, arguments = self._peek().kind, [self._argument()]
        if name.endswith("frac") or (name == "sqrt" and bracket + self._peek().kind == "[{"):
            arguments.append(self._argument())
        self.depth -= 1
        flat = [value for group in arguments for value in group]
        function = FUNCTIONS[name]
        if name == "sqrt" and len(arguments) == 2:
            function, flat = FUNCTIONS["nthroot"], flat[::-1]
        try:
            return function(*flat)
        except TypeError:
            raise InputError(f"{name} does not take {len(flat)} arguments") from None

    def _argument(self) -> list[Value]:
        """The values in the brackets that come next, or the one value that does."""
        if self._peek().kind not in OPENING:
            return [self._signed() if self._peek().kind == "-" else self._primary()]
        rows = self._rows(")]}"["([{".index(self._next().kind)], False)
        self.place += 1
        return [value for row in rows for value in row if value is not None]
