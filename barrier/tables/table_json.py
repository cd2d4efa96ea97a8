"""Table JSON, the format that every command reads. See docs/formats.md."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flint import fmpq

from barrier.errors import InputError
from barrier.methods.method import FLOWS, STRANG, Level, Method
from barrier.methods.numbers import Number, exact_text, rational

FORMAT, VERSION = "barrier-table", 1


def loads(text: str) -> Method:
    try:
        document = json.loads(text, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    levels = _levels(document)
    return Method(levels, *(str(document.get(key, "")) for key in ("name", "source", "found_by")))


def _levels(table: Any) -> tuple[Level, ...]:
    order = int(table["order"]) if "order" in table else None
    if "levels" in table:
        levels = (*_levels(table["base"]), *(_levels(level)[1] for level in table["levels"]))
        return (*levels[:-1], replace(levels[-1], order=order or levels[-1].order))
    pinned = tuple(int(place) - 1 for place in table.get("pinned", ()))
    if "gamma" in table:
        weights = tuple(Number(*map(rational, pair)) for pair in table["gamma"])
        return STRANG, Level(weights, "", order, pinned)
    flows = "".join(stage[0] for stage in table["stages"] if stage[0] in FLOWS)
    values = tuple(Number(*map(rational, stage[1:])) for stage in table["stages"])
    return (Level(values, flows, order, pinned),)


def document(method: Method, text: Callable[[fmpq], str] = exact_text) -> dict[str, Any]:
    """The method as table JSON, each real and imaginary part written by `text`."""
    notes = {"name": method.name, "source": method.source, "found_by": method.found_by}
    head = {"format": FORMAT, "version": VERSION, **{k: v for k, v in notes.items() if v}}
    base, *levels = (level_document(level, text) for level in method.written_levels)
    if not levels:
        return head | base
    return (
        head | ({"order": method.order} if method.order else {}) | {"base": base, "levels": levels}
    )


def level_document(level: Level, text: Callable[[fmpq], str] = exact_text) -> dict[str, Any]:
    entries = [
        [*level.flows[i : i + 1], text(x.re), text(x.im)] for i, x in enumerate(level.coefficients)
    ]
    return {
        **({"order": level.order} if level.order else {}),
        **({"pinned": [place + 1 for place in level.pinned]} if level.pinned else {}),
        "stages" if level.flows else "gamma": entries,
    }


def dumps(value: Any, indent: str = "") -> str:
    """JSON with each innermost list on one line, so that a table reads as one."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(key)}: {dumps(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and any(isinstance(x, list | tuple | dict) for x in value):
        return "[\n" + ",\n".join(inner + dumps(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value)
