"""The public functions: they resolve names and files, then call the layers above."""

from __future__ import annotations

import os
from decimal import Decimal
from fractions import Fraction

from barrier import catalog
from barrier.errors import InputError
from barrier.methods.method import Method
from barrier.methods.numbers import rational
from barrier.tables.diagnosis import diagnosed
from barrier.tables.files import read_text
from barrier.tables.reading import read
from barrier.tables.typed import Options
from barrier.verify import certificate
from barrier.verify.certificate import Certificate

__all__ = ["Certificate", "Method", "certify", "method"]

MethodLike = Method | str | os.PathLike[str]


def method(
    source: MethodLike,
    *,
    half: str | None = None,
    first: str | None = None,
    columns: str | None = None,
    variable: str | None = None,
    decimal: str | None = None,
) -> Method:
    """The catalogue method of this name, in any letter case, or the table in this file.

    "-" is standard input. The keywords settle an ambiguous table, as the commands' options do.
    """
    options = Options(half, first, columns, variable, decimal)
    if not isinstance(source, Method | str | os.PathLike):
        raise InputError(f"a method is a name, a path or a Method, not {type(source).__name__}")
    if isinstance(source, Method) or (isinstance(source, str) and _is_name(source)):
        found = source if isinstance(source, Method) else catalog.load(source)
        if options != Options():
            raise InputError("the options for reading a table need a file")
        return found
    try:
        return read(read_text(source), options)
    except InputError as error:
        raise InputError(f"{'standard input' if source == '-' else source}: {error}") from None


def _is_name(text: str) -> bool:
    looks_like_file = text == "-" or os.sep in text or "." in text or os.path.exists(text)
    return text.lower() in catalog.names() or "\0" in text or not looks_like_file


_resolve = method


def certify(
    method: MethodLike,
    *,
    order: int | None = None,
    positive: bool = False,
    tolerance: str | float | Decimal | Fraction | None = None,
    problem_class: str = "general",
) -> Certificate:
    """Prove the order and the sector of an exact method within `tolerance` of this one.

    `order` (by default the table's own claim) and `positive` (Re > 0 for every coefficient) state
    the claims that the certificate's verdict is on. With `problem_class` "rkn", orders are those
    for problems with [B, [B, [B, A]]] = 0.
    """
    if problem_class not in ("general", "rkn"):
        raise InputError(f'the problem class is "general" or "rkn", not {problem_class!r}')
    if order is not None and (not isinstance(order, int) or isinstance(order, bool)):
        raise InputError(f"the order must be a whole number, not {order!r}")
    table, rkn = _resolve(method), problem_class == "rkn"
    limit = None if tolerance is None else rational(str(tolerance))
    found = certificate.certify(table, order, positive, limit, rkn)
    # Suspects are places in the table as given, and hints speak of general orders.
    return (
        found
        if found.method is not table
        else diagnosed(found, None if rkn else order or table.order)
    )
