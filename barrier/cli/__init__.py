"""The command line. Each command imports what it needs when it runs."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Sequence

import typer

from barrier.cli import (
    certify,
    conditions,
    converge,
    design,
    export,
    jumps,
    listing,
    report,
    search,
    show,
)
from barrier.cli.terminal import complain
from barrier.errors import InputError, Undecided

app = typer.Typer(
    help="Proofs about splitting and composition methods.",
    epilog="Exit status: 0 every claim holds, 1 one is refuted, 2 bad input, 3 one is undecided.",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("certify")(certify.command)
app.command("list")(listing.command)
app.command("show")(show.command)
app.command("export")(export.command)
app.command("jumps")(jumps.command)
app.command("conditions")(conditions.command)
app.command("converge")(converge.command)
app.command("search")(search.command)
app.command("design")(design.command)
app.command("report")(report.command)


def run(arguments: Sequence[str]) -> int:
    """Run one command and give its exit status."""
    try:
        command = typer.main.get_command(app)
        status = command.main(list(arguments) or ["--help"], "barrier", standalone_mode=False)
    except typer.TyperException as error:
        complain(" ".join(error.format_message().split()))
        return 2
    except InputError as error:
        complain(str(error))
        return 2
    except BrokenPipeError:
        raise
    except OSError as error:
        complain(": ".join(map(str, filter(None, (error.filename, error.strerror or error)))))
        return 2
    except Undecided as error:
        complain(f"undecided: {error}")
        return 3
    except (KeyboardInterrupt, typer.Abort):
        return 130
    return int(status or 0)


def main() -> None:
    # Libraries log tracebacks, as dask does of a lost connection, for what we say in one line.
    logging.disable()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has gone; keep the interpreter's last flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    sys.exit(status)
