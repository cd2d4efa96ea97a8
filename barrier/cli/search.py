"""`barrier search`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

from barrier.cli import terminal
from barrier.cli.options import Json


def command(
    order: Annotated[int, typer.Option(metavar="P")],
    stages: Annotated[int, typer.Option(metavar="S")],
    base: Annotated[str, typer.Option(metavar="METHOD", help="The method to compose.")] = "Strang",
    real_a: Annotated[bool, typer.Option("--real-a", help="Every a equal to 1/S.")] = False,
    starts: Annotated[int, typer.Option(metavar="N", min=1)] = 20_000,
    seed: Annotated[int, typer.Option(metavar="K", min=0)] = 0,
    rank_by: Literal["angle"] = "angle",
    best: Annotated[int, typer.Option(metavar="N", min=1, help="Prove only the N best.")] = 1,
    output: Annotated[Path | None, typer.Option(metavar="DIR")] = None,
    as_json: Json = False,
) -> None:
    """Find isolated solutions of the order conditions, and prove them."""
    import numpy as np

    from barrier import api
    from barrier.methods.method import Method
    from barrier.search.multistart import Tally, batch_sizes, prove_root, run_batch
    from barrier.search.problem import Problem
    from barrier.tables.files import make_folder, write_whole
    from barrier.tables.table_json import document, dumps

    below = api.certify(base)
    problem = Problem(order, stages, below.order, real_a)
    tally = Tally()
    for index, size in enumerate(batch_sizes(starts)):
        tally.add(index, size, *run_batch(problem, seed, index, size))
    ranked = sorted(tally.roots.values(), key=lambda root: np.abs(np.angle(root)).max())
    boxes = filter(None, (prove_root(problem, list(root)) for root in ranked[:best]))
    levels = () if real_a else below.method.levels
    tables = [document(Method((*levels, box.level()))) for box in boxes]
    if output and tables:
        make_folder(output)
        write_whole(output / "best.json", dumps(tables[0]) + "\n")
    terminal.emit({"solutions": tables})
