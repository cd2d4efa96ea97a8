"""The levels that a design has finished, on disk. See docs/formats.md."""

from __future__ import annotations

import json
from collections import UserDict
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from barrier.errors import InputError
from barrier.search.checkpoint import check_header
from barrier.search.problem import Points
from barrier.tables.files import read_text, write_whole

FORMAT, VERSION = "barrier-design", 1


class Finished(UserDict[str, Points | None]):
    """A mapping that is written to `path` at each change, and read from it if it is there."""

    def __init__(self, path: Path, parameters: Mapping[str, object]) -> None:
        super().__init__()
        self.path = path
        self.header = {"format": FORMAT, "version": VERSION, "parameters": parameters}
        if not path.exists():
            self._write()
            return
        try:
            text = read_text(path)
            check_header(text, FORMAT, VERSION, parameters)
            self.data = _levels(text)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def __setitem__(self, key: str, x: Points | None) -> None:
        self.data[key] = x
        self._write()

    def _write(self) -> None:
        levels = {
            key: None if x is None else [[z.real, z.imag] for z in x.tolist()]
            for key, x in self.items()
        }
        write_whole(self.path, json.dumps(self.header | {"levels": levels}) + "\n")


def _levels(text: str) -> dict[str, Points | None]:
    try:
        levels = {
            key: None if pairs is None else np.array([complex(re, im) for re, im in pairs])
            for key, pairs in json.loads(text)["levels"].items()
        }
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise InputError("it is damaged") from None
    if not all(x is None or (np.isfinite(x).all() and x.all()) for x in levels.values()):
        raise InputError("it is damaged")
    return levels
