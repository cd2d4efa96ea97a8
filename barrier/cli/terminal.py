"""Printing: tables, JSON, messages and progress. Users' text never acts as markup or control."""

from __future__ import annotations

import json
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

STATUS = {"proved": 0, "refuted": 1, "undecided": 3}
STYLES = {"proved": "green", "refuted": "red", "undecided": "yellow", "not observed": "yellow"}
Report = Callable[[str, int, int], None]


def printable(text: str) -> str:
    """The text on one line, with control characters spelled out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(text: str = "") -> None:
    print(printable(text))


def complain(text: str) -> None:
    print(f"barrier: {printable(text)}", file=sys.stderr)


def emit(document: Any) -> None:
    print(json.dumps(document, indent=1))


def fields(rows: Iterable[tuple[str, str]]) -> None:
    """Labelled lines. Those without a value are left out."""
    shown = [(label, value) for label, value in rows if value]
    width = max(len(label) for label, _ in shown)
    for label, value in shown:
        say(f"{label:<{width}}  {value}")


def table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], whole: Sequence[str] = ()
) -> None:
    """A table as wide as the terminal. The columns in `whole` are never broken."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        grid.add_column(Text(heading), overflow="fold", no_wrap=heading in whole)
    for row in rows:
        grid.add_row(*(Text(printable(cell), STYLES.get(cell, "")) for cell in row))
    console = Console(width=shutil.get_terminal_size((160, 24)).columns)
    with console.capture() as captured:
        console.print(grid)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


@contextmanager
def resumable(saved: bool) -> Iterator[None]:
    """On Ctrl-C, say whether the work so far is kept."""
    try:
        yield
    except KeyboardInterrupt:
        kept = "the same command resumes" if saved else "with --output it could have resumed"
        complain(f"interrupted; {kept}")
        raise


@contextmanager
def progress() -> Iterator[Report]:
    """A bar on standard error, if that is a terminal. Call the result with (label, done, total)."""
    if not sys.stderr.isatty():
        yield lambda label, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda label, done, total: bar.update(
            task, description=printable(label).replace("[", "("), completed=done, total=total
        )
