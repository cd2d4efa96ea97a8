"""Reading a table as people type it: rows of numbers, assignments, or lists in source code."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby

from barrier.errors import InputError
from barrier.methods.method import FLOWS, STRANG, Level
from barrier.methods.numbers import Number
from barrier.tables import columns, values
from barrier.tables.assignments import Assignment, assignments, equals_signs, lists, target_at
from barrier.tables.columns import Lists
from barrier.tables.expressions import Parser, Scope, Undefined, split_name
from barrier.tables.tokens import MAX_STAGES, SEPARATORS, Token, statements, too_many
from barrier.tables.values import Items, Value

MAX_PASSES = 20  # over definitions that use later ones
MAX_SKIPPED = 5_000


@dataclass(frozen=True)
class Options:
    """The settings that settle an ambiguous table. See docs/tables.md."""

    half: str | None = None
    first: str | None = None
    columns: str | None = None
    variable: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Row:
    line: int
    label: str
    cells: list[Value | None]
    runs_on: bool  # it ends with a comma


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if str(error).startswith("line ") or str(error).startswith("it"):
            raise
        raise type(error)(f"line {line}: {error}") from None


def _holds_coefficient(tokens: Sequence[Token]) -> bool:
    """Whether a line has a number that no title would: 0.25 or 1.351, but not 1990 or 3.1."""
    pattern = r"0[.,]\d|\d?[.,]\d{3}|.*[edq]-\d"
    return any(t.kind == "number" and re.match(pattern, t.text[:40]) for t in tokens)


@dataclass
class Reader:
    """One reading of a text, with one decimal mark."""

    options: Options
    scope: Scope = field(default_factory=Scope)
    rows: list[Row] = field(default_factory=list)
    skipped: list[tuple[Sequence[Token], InputError]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    order: int | None = None

    def read(self, text: str, comma: bool) -> tuple[Level, ...]:
        pending: list[Assignment] = []
        others: list[list[Token]] = []
        for count, tokens in enumerate(statements(text, comma)):
            if count > 2 * MAX_STAGES + 100 or (
                len(others) > MAX_STAGES + 100 and tokens[0].kind != "name"
            ):
                raise too_many()
            if signs := equals_signs(tokens):
                with self._or_skipped(tokens):
                    pending += assignments(tokens, signs)
            elif any(token.kind in ("number", "name", ".", "…") for token in tokens):
                others.append(tokens)
        if sum(tokens[0].kind in ("number", "-", "(") for tokens in others) > MAX_STAGES + 1:
            raise too_many()
        self._run(pending)
        for tokens in others:
            with self._or_skipped(tokens):
                self._row(tokens)
        levels = self._from_rows() if self.rows else self._from_names()
        if lines := sorted({tokens[0].line for tokens, _ in self.skipped}):
            shown = ", ".join(map(str, lines[:8])) + ", ..." * (len(lines) > 8)
            self.notes.append(f"passed over line{'s' * (len(lines) > 1)} {shown}")
        return levels

    @contextmanager
    def _or_skipped(self, tokens: Sequence[Token]) -> Iterator[None]:
        """Pass over a title or a line of code, but never over a coefficient."""
        try:
            with at_line(tokens[0].line):
                yield
        except InputError as error:
            if (
                _holds_coefficient(tokens)
                or "limit" in str(error)
                or len(self.skipped) > MAX_SKIPPED
            ):
                raise
            self.skipped.append((tokens, error))

    def _run(self, pending: list[Assignment]) -> None:
        for remaining in reversed(range(MAX_PASSES)):
            waiting = []
            for assignment in pending:
                try:
                    with at_line(assignment.line):
                        assignment.run(self.scope)
                except InputError as error:
                    waiting.append((assignment, error))
            stuck = len(waiting) == len(pending) or not remaining
            pending = []
            for assignment, failure in waiting:
                if isinstance(failure, Undefined) and not stuck:
                    pending.append(assignment)
                elif _defines_entries(assignment):
                    raise failure
                else:
                    with self._or_skipped([t for side in assignment.sides for t in side]):
                        raise failure

    def _row(self, tokens: Sequence[Token]) -> None:
        start = next(i for i, token in enumerate(tokens) if token.kind not in SEPARATORS)
        label, body = self._label(tokens, start)
        parser = Parser(body[:-1] if body and body[-1].kind == "." else body, self.scope)
        with at_line(tokens[0].line):
            cells = parser.cells()
        filled = [cell for cell in cells if cell is not None]
        if not filled or (
            not any(token.kind == "number" for token in tokens) and not self.scope.names
        ):
            raise InputError("expected a number")
        if split_name(label)[1] is not None and (
            target := target_at([Token("name", label, 0, True)])
        ):
            name, index = split_name(target[1].name)
            own = self.scope.names.setdefault(name, {})
            if index in own:
                raise InputError(f"{label} appears twice")
            own[index] = values.scalar(Items(tuple(filled)))
        elif (
            len(filled) == 1
            and isinstance(filled[0], Items)
            and len(filled[0].values) > 2
            and not label
        ):
            self.rows += [Row(tokens[0].line, "", _cells(x), False) for x in filled[0].values]
        else:
            self.rows.append(Row(tokens[0].line, label, cells, tokens[-1].kind == ","))

    def _label(self, tokens: Sequence[Token], start: int) -> tuple[str, Sequence[Token]]:
        """A row's leading name, such as A or gamma_1, and the rest of the row."""
        name = tokens[start].text
        stop = start + 1 + 3 * (name.endswith("_") and len(tokens) > start + 4)
        stem, index = split_name(name + (tokens[start + 2].text if stop > start + 1 else ""))
        known = name in values.FUNCTIONS or None in self.scope.names.get(name, {})
        if tokens[start].kind != "name" or known or stop >= len(tokens):
            return "", tokens
        rest = tokens[stop + (tokens[stop].kind in (*SEPARATORS, ":")) :]
        whole = all(token.kind != "number" or token.text.isdigit() for token in rest)
        if len(stem) > 1 and whole and index is None and not any(t.kind == "/" for t in rest):
            raise InputError("expected a number")  # a title such as "Table 2"
        return stem + ("" if index is None else str(index)), rest

    def _numbers(self, row: Row) -> list[Number | None]:
        with at_line(row.line):
            return [None if cell is None else self.scope.coefficient(cell) for cell in row.cells]

    def _from_rows(self) -> tuple[Level, ...]:
        first, last = self.rows[0].line, self.rows[-1].line
        above = [tokens for tokens, _ in self.skipped if tokens[0].line < first]
        header = columns.headings(above[-1]) if above else []
        for tokens, error in self.skipped:
            # A lone word, or a line of digits that does not parse, may be a mistyped entry.
            words = sum(len(token.text) > 1 for token in tokens if token.kind == "name")
            repeated = columns.headings(tokens) == header
            if (first < tokens[0].line < last and not repeated) or (
                tokens[0].kind == "number" and not words
            ):
                raise error
        if unused := [name for name in lists(self.scope) if name not in self.scope.used]:
            raise InputError(f"line {first}: a row of numbers stands beside the list {unused[0]}")
        self._scalars()
        if any(row.label for row in self.rows):
            return self._from_labels()
        grid = [self._numbers(row) for row in self.rows]
        compact = [[x for x in row if x is not None] for row in grid]
        wrapped = all(row.runs_on for row in self.rows[:-1]) and not self.rows[-1].runs_on
        if wrapped and len(header) != len(compact[0]) and not self.options.columns:
            return columns.levels_of(
                {"gamma": [x for row in compact for x in row]}, self.options.first
            )
        if len(set(map(len, compact))) == 1:
            grid = [list(row) for row in compact]
        width = max(map(len, grid))
        for row, cells, own in zip(self.rows, grid, compact, strict=True):
            lacking = max(map(len, compact)) - len(own)
            blank = any(token_kind for token_kind in [len(cells) == width, row is self.rows[-1]])
            if lacking and not (header and (blank or row.runs_on)):
                raise InputError(
                    f"line {row.line}: it has {len(own)} numbers, but other rows have {len(own) + lacking}"
                )
        table = [[row[i] if i < len(row) else None for row in grid] for i in range(width)]
        table = [column for column in table if any(x is not None for x in column)]
        forced = self.options.columns
        with at_line(first):
            named, note = columns.named_columns(
                table, [n.strip() for n in forced.split(",")] if forced else header, bool(forced)
            )
        if note and above and all(name in named for name in header[-1:]):
            self.skipped = [pair for pair in self.skipped if pair[0] is not above[-1]]
        self.notes += [note] * bool(note)
        return columns.levels_of(named, self.options.first)

    def _from_labels(self) -> tuple[Level, ...]:
        """Rows such as "A 0.5 0" are stages. If no label comes twice, each row is a list."""
        cells = [[x for x in self._numbers(row) if x is not None] for row in self.rows]
        labels = [row.label for row in self.rows]
        for row in self.rows:
            if not row.label:
                raise InputError(f"line {row.line}: this row lacks the label that others have")
        if len(set(labels)) == len(labels):
            return columns.levels_of(dict(zip(labels, cells, strict=True)), self.options.first)
        numbers = []
        for row, own in zip(self.rows, cells, strict=True):
            with at_line(row.line):
                if not re.fullmatch(r"[a-z]|gamma|level_?[a-z]*", row.label):
                    raise InputError(f"{row.label[:40]!r} is not a flow such as A or B")
                numbers.append((row.label, self.scope.coefficient(Items(tuple(own)))))
        levels = []
        for kind, group in groupby(numbers, lambda pair: pair[0] if len(pair[0]) > 1 else ""):
            names, weights = zip(*group, strict=True)
            levels.append(Level(weights, "" if kind else "".join(names).upper()))
        return tuple(levels) if levels[0].flows else (STRANG, *levels)

    def _scalars(self) -> None:
        """Take `order = 6` as a claim, and name the other values that nothing uses."""
        unused = []
        for name, own in self.scope.names.items():
            value = own.get(None)
            if name == "order" and isinstance(value, Number) and value.re.q == 1:
                self.order = int(value.re.p)
            elif value is not None and not isinstance(value, Items) and name not in self.scope.used:
                unused.append(name[:40])
        self.notes += [f"did not use {', '.join(unused[:8])}"] * bool(unused)

    def _from_names(self) -> tuple[Level, ...]:
        found = lists(self.scope)
        if not found:
            numeric = (e for tokens, e in self.skipped if any(t.kind == "number" for t in tokens))
            raise next(numeric, InputError("it holds no list of coefficients"))
        self._scalars()
        rename = {name: name for name in found}
        if self.options.variable:
            wanted = [columns.role(name)[0] for name in self.options.variable.split(",")]
            new = dict(zip(wanted, FLOWS.lower() if wanted[1:] else ["gamma"], strict=False))
            roles = {name: columns.role(name) for name in found}
            rename = {
                name: f"{new[stem]} {part}" for name, (stem, part) in roles.items() if stem in new
            }
            if missing := set(wanted) - {stem for stem, _ in roles.values()}:
                raise InputError(
                    f"it has no list {min(missing)}, only {', '.join(list(found)[:10])}"
                )
        else:
            flows = columns.flow_names([columns.role(name)[0] for name in found])
            kept = [n for n in found if n not in self.scope.used or columns.role(n)[0] in flows]
            rename = {name: name for name in kept or found}
        self.notes.append(f"the list{'s' * (len(rename) > 1)} {', '.join(list(rename)[:8])}")
        chosen: Lists = {}
        for name, new_name in rename.items():
            if len(found[name]) > MAX_STAGES + 1:
                raise too_many()
            chosen[new_name] = [self.scope.coefficient(value) for value in found[name]]
        return columns.levels_of(chosen, self.options.first)


def _cells(value: Value) -> list[Value | None]:
    return list(value.values) if isinstance(value, Items) else [value]


def _defines_entries(assignment: Assignment) -> bool:
    """Whether an assignment is plainly part of a table, so that passing over it would lose some."""
    indexed = any(
        t.sized or t.index is not None or split_name(t.name)[1] is not None
        for t in assignment.targets
    )
    tokens = assignment.sides[-1]
    return indexed or any(t.kind in ("[", "{") for t in tokens[:3])
