"""The public functions: they resolve names and files, then call the layers above."""

from __future__ import annotations

import os
from decimal import Decimal
from fractions import Fraction

from barrier import catalog
from barrier.errors import InputError
from barrier.methods.method import Method
from barrier.methods.numbers import rational
from barrier.tables.files import read_text
from barrier.tables.table_json import loads
from barrier.verify import certificate
from barrier.verify.certificate import Certificate

__all__ = ["Certificate", "Method", "certify", "method"]

MethodLike = Method | str | os.PathLike[str]


def method(source: MethodLike) -> Method:
    """The catalogue method of this name, in any letter case, or the table in this file."""
    if isinstance(source, Method):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a method is a name, a path or a Method, not {type(source).__name__}")
    if isinstance(source, str) and _is_name(source):
        return catalog.load(source)
    try:
        return loads(read_text(source))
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
) -> Certificate:
    """Prove the order and the sector of an exact method within `tolerance` of this one.

    `order` (by default the table's own claim) and `positive` (Re > 0 for every coefficient) state
    the claims that the certificate's verdict is on.
    """
    limit = certificate.TOLERANCE if tolerance is None else rational(str(tolerance))
    return certificate.certify(_resolve(method), order, positive, limit)
