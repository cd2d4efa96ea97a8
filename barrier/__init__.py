"""Proofs about splitting and composition methods.

>>> import barrier
>>> barrier.certify(barrier.method("P8S15")).order
8
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from barrier.api import Certificate, InputError, Method, certify, method

__all__ = ["Certificate", "InputError", "Method", "certify", "method"]


def __getattr__(name: str) -> object:
    # Importing on first use keeps `barrier --help` quick.
    if name in __all__:
        return getattr(import_module("barrier.api"), name)
    raise AttributeError(f"module 'barrier' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
