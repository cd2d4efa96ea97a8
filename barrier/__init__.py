"""Proofs about splitting and composition methods.

>>> import barrier
>>> barrier.certify(barrier.method("P8S15")).order
8
"""

from importlib import import_module
from typing import TYPE_CHECKING

from barrier.errors import InputError, IntegrationError

if TYPE_CHECKING:
    from barrier import flows
    from barrier.api import Certificate, Method, certify, method
    from barrier.solving import Solution, solve

__all__ = [
    "Certificate",
    "InputError",
    "IntegrationError",
    "Method",
    "Solution",
    "certify",
    "flows",
    "method",
    "solve",
]


def __getattr__(name: str) -> object:
    # Importing on first use keeps `barrier --help` quick.
    if name == "flows":
        return import_module("barrier.flows")
    if name in __all__:
        home = "solving" if name in ("Solution", "solve") else "api"
        return getattr(import_module(f"barrier.{home}"), name)
    raise AttributeError(f"module 'barrier' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
