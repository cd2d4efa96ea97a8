"""One tokenizer for tables in every language, and the statements that its tokens form."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

from barrier.errors import BeyondLimit, InputError

MAX_NESTING = 50
MAX_STAGES = 100_000
MAX_SYMBOLS = 1_200_000
MAX_LINES = 2 * MAX_STAGES + 10_000
OPENING, CLOSING = frozenset("([{"), frozenset(")]}")
SEPARATORS = frozenset(",;|")


class Token(NamedTuple):
    """`kind` is "number", "name", "newline", or the symbol itself."""

    kind: str
    text: str
    line: int
    spaced: bool


_LETTERS = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad\x1a", "")
    | dict.fromkeys("\u2028\u2029\x85", "\n")
    | {"≈": "=", "√": r"\sqrt ", "∛": r"\cbrt ", "ℜ": "re", "ℑ": "im"}
)
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "01234567890123456789-+")
_BRACED = r"\{[^{}\n]{0,200}(?:\{[^{}\n]{0,200}\}[^{}\n]{0,200}){0,20}\}"
# Spellings that differ only in looks. None adds or removes a line.
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"[₀-₉]+", lambda m: "_" + m[0].translate(_DIGITS)),
        (r"[⁰¹²³⁴-⁹⁻⁺]+", lambda m: f"^({m[0].translate(_DIGITS)})"),
        (r"\\(?:math[a-z]{2}|text(?:rm|bf|it)?|num|operatorname)\{([^{}\n]{0,20000})\}", r" \1"),
        (r"\{([-,])\}", r"\1"),
        (r"\\[dt]?frac ?(\d)(\d)", r"\\frac{\1}{\2}"),
        (r"\\(?:bar|overline) ?\{(\\?\w{1,20})\}_", r"\\bar \1_"),
        (r"\^(?:\*|\\ast|\{\*\}|\{\\ast\})", "†"),
        (r"\\\[([A-Z][a-z]{1,12})\]", r"\1"),
        (r"(?im)^([ \t]{0,80})data (\w{1,40}) ?/([^/]*)/", r"\1\2 = [\3]"),
    )
]
_GAP = r"(?:[_'’\u2006\u2009\u200a\u202f]|\\[,;: ] ?|~|\\\n *|& *\n *&)"
_RUN = rf"[0-9]++(?:{_GAP}[0-9]++)*+"
_LAYOUT = (
    rf"\\(?:begin|end)\{{[\w*]+\}}(?:\[\w*\])?(?:{_BRACED})?|\\(?:label|tag|[hv]?phantom|[hv]space){_BRACED}"
    r"|\\(?:nonumber|notag|hline|(?:top|mid|bottom)rule|left|right|[bB]igg?[lr]?|centering|small"
    r"|displaystyle)\b|\\[,;:! ()\[\]]|\\(?=[{}])|[$~]|\.'|(?<!\])'|[\"“”‘’]"
)


@lru_cache(maxsize=8)
def _pattern(comma: bool, group: int) -> re.Pattern[str]:
    point = "[.,]" if comma else r"\."
    # Plain spaces group digits only in the way that this text is seen to group them.
    spaces = rf"(?:[0-9]{{{group}}}[ \xa0](?=[0-9]{{1,{group}}}(?![0-9/]|{point}[0-9])))*" * (
        group > 0
    )
    mantissa = rf"(?:{_RUN}(?:{point}{spaces}{_RUN}|\.(?![.*/^]))?|\.{spaces}{_RUN})"
    return re.compile(
        rf"(?P<number>{mantissa}(?:`{{1,2}}[0-9.]*)?(?:(?:[eEdDqQf]|\*\^)[+-]?[0-9]+)?"
        r"(?:_[A-Za-z]\w*|[fFlLqQ](?!\w))?(?:(?:im|[ijIJ])(?!\w))?)"
        r"|(?P<space>[^\S\n\t]+)|(?P<newline>\n|\\\\(?:\[[^\]\n]{0,20}\])?)"
        r"|(?P<comment>(?:/\*(?s:.*?)(?:\*/|\Z)|\(\*(?s:.*?)(?:\*\)|\Z)|#=(?!=)(?s:.*?)=#)"
        r"|(?:[#!]|(?<![0-9])%|(?<![0-9])//|//(?![0-9])).*)"
        r"|(?P<joint>(?:\\|&) *(?:!.*)?\n(?: *&)?|(?<![0-9])\.\.\. *(?:%.*)?\n)"
        rf"|(?P<layout>{_LAYOUT}|(?<=[0-9])(?:\.\.\.|…|\\[lc]?dots))"
        r"|(?P<symbol>\*\*|//|\.[*/^]|::|:=|<-|\(/|/\)|&? ?(?:=|\\approx\b) ?&?"
        r"|\\(?:cdot|times|q?quad)(?![a-z]))"
        r"|(?P<name>[ij](?=[0-9]*\.[0-9])|\\[A-Za-z]+(?:_[0-9]*)?|[^\W\d_]\w*(?:(?:\.|(?<=std)::)[^\W\d]\w*)*)"
        r"|(?P<other>.)"
    )


_SYMBOLS = {"**": "^", ".^": "^", "//": "/", "./": "/", ".*": "*", "\\cdot": "*", "\\times": "*"}
_SYMBOLS |= {"(/": "[", "/)": "]", "&": "|", "\t": "|", "\\quad": "|", "\\qquad": "|", "'": "†"}


def check_size(text: str) -> None:
    """Refuse at once, by counting alone, a text that the tokenizer would take seconds to refuse."""

    def exceeds(pattern: str, limit: int) -> bool:
        return len(text) > limit and re.subn(pattern, "", text, count=limit + 1)[1] > limit

    if text.count("\n") > MAX_LINES:
        raise BeyondLimit(
            f"it has more than {MAX_LINES:,} lines, for {MAX_STAGES:,} stages at most"
        )
    if exceeds(r"[\w.]++(?:\\,\d++)*+|\S", MAX_SYMBOLS):
        raise BeyondLimit(
            f"it has more than {MAX_SYMBOLS:,} symbols, for {MAX_STAGES:,} stages at most"
        )
    if exceeds(r"\n *+[-+(]?[0-9.]", MAX_STAGES + 1) or exceeds(r"=", 2 * MAX_STAGES + 5_000):
        raise too_many()


def respelled(text: str) -> str:
    text = text.replace("\x1a", "") if text.isascii() else text.translate(_LETTERS)
    for pattern, replacement in _RESPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _group(text: str) -> int:
    """The digits in a group, if plain spaces group the digits after a decimal mark."""
    found = re.search(r"[.,]([0-9]{3,10})[ \xa0]([0-9]{3,10})(?![0-9/]|[.,][0-9])", text)
    return len(found[1]) if found and len(found[2]) <= len(found[1]) else 0


@lru_cache(maxsize=4096)
def plain_name(text: str) -> str:
    """A name in lower case, with Greek letters spelled out and without its module."""
    text = unicodedata.normalize("NFKC", re.split(r"\.|::", text)[-1]).lower().lstrip("\\")
    return "".join(
        unicodedata.name(c).split()[-1].lower() if "α" <= c <= "ω" else c for c in text
    ).removeprefix("var" if text.startswith("varphi") else "")


def tokenize(text: str, comma: bool = False) -> Iterator[Token]:
    """The tokens of respelled text, without comments and layout. `comma` is a decimal mark."""
    line, spaced, started = 1, True, False
    for match in _pattern(comma, _group(text)).finditer(text):
        kind, found = match.lastgroup, match[0]
        if kind == "joint" and found[0] == "." and not started:
            yield Token("…", "...", line, True)  # alone on a line, it stands for entries left out
            yield Token("newline", "\n", line, True)
        elif kind in ("space", "comment", "joint", "layout"):
            spaced = True
        elif kind in ("number", "newline"):
            yield Token(kind, found, line, spaced)
            spaced = kind == "newline"
        elif kind == "name":
            yield Token(kind, plain_name(found), line, spaced)
            spaced = False
        else:
            equals = "=" in found or "approx" in found or found == "<-"
            yield Token("=" if equals else _SYMBOLS.get(found, found), found, line, spaced)
            spaced = found == "\t"
        line += found.count("\n")
        started = kind != "newline" and (started or kind != "space")


def too_many() -> InputError:
    return BeyondLimit(f"it has more than {MAX_STAGES:,} stages, the limit")


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Name this line in an error that names none."""
    try:
        yield
    except InputError as error:
        if str(error).startswith("line "):
            raise
        raise type(error)(f"line {line}: {error}") from None


def holds_coefficient(tokens: Sequence[Token]) -> bool:
    """Whether a line has a number that no title would: 0.25 or 1.351, but not 1990 or 3.1."""
    pattern = r"0[.,]\d|\d?[.,]\d{3}|.*[edq]-\d"
    return any(t.kind == "number" and re.match(pattern, t.text[:40]) for t in tokens)


def statements(text: str, comma: bool) -> Iterator[list[Token]]:
    """The tokens in statements. A line ends one, unless a list is open or an operator waits."""
    current: list[Token] = []
    depth = commas = numbers = 0
    assigns = False
    for token in tokenize(text, comma):
        kind = token.kind
        if kind == "newline" or (kind == ";" and assigns and depth <= 0):
            if current and depth > 0 and (assigns or current[0].kind in OPENING):
                current.append(token)
            elif current and not (assigns and kind == "newline" and current[-1].kind in "=+-*/"):
                yield current
                current, depth, commas, numbers, assigns = [], 0, 0, 0, False
            continue
        if token.text == "\t" and (assigns or depth > 0):
            continue
        depth += (kind in OPENING) - (kind in CLOSING)
        assigns = assigns or (kind == "=" and depth == 0)
        commas += kind == "," and depth <= 1
        numbers += kind == "number" and (not current or current[-1].kind in ("number", "newline"))
        if max(commas, numbers) > MAX_STAGES + 1:
            raise too_many()
        if depth > MAX_NESTING:
            raise BeyondLimit(
                f"line {token.line}: brackets are nested more than {MAX_NESTING} deep"
            )
        current.append(token)
    if current:
        yield current
