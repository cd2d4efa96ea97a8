"""Pictures of methods."""

from __future__ import annotations

import io
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Wedge
from matplotlib.ticker import NullFormatter

from barrier.errors import InputError
from barrier.integrate.convergence import Curve
from barrier.methods.method import flatten
from barrier.tables.files import write_whole
from barrier.verify.certificate import Certificate

MAX_POINTS = 20_000
# The Okabe-Ito colours, which readers with colour blindness tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^vP*X"
# Without dates and random ids, the same figure is the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def canvas(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def picture_format(path: Path) -> str:
    kind = path.suffix[1:].lower()
    if kind not in METADATA:
        raise InputError(f"cannot draw {path}: the name must end in .png, .svg or .pdf")
    return kind


def save(figure: Figure, path: Path) -> None:
    kind, data = picture_format(path), io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "barrier", "pdf.fonttype": 42}):
        figure.savefig(data, format=kind, dpi=150, metadata=METADATA[kind])
    write_whole(path, data.getvalue())


def label(name: str) -> str:
    """A user's text as a plain label: short, printable, and never read as mathematics."""
    text = "".join(c if c.isprintable() else " " for c in name)[:40]
    return text.replace("$", r"\$").lstrip("_") or "table"


def convergence(
    panels: Mapping[str, Sequence[Curve]], against: Literal["cost", "steps"] = "cost"
) -> Figure:
    """Error against cost or steps, with a panel for each title. Rounding noise is left out."""
    columns = min(len(panels), 2)
    figure = canvas(max(3.3 * columns, 4.6), 0.5 + 2.9 * math.ceil(len(panels) / 2))
    names = list(dict.fromkeys(curve.name for curves in panels.values() for curve in curves))
    lines = {}
    for place, (title, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(math.ceil(len(panels) / 2), columns, place)
        for curve in curves:
            i, runs = (
                names.index(curve.name),
                [r for r in curve.runs if curve.floor < r.error < 1e3],
            )
            (lines[label(curve.name)],) = axes.plot(
                [getattr(run, against) for run in runs],
                [run.error for run in runs],
                color=COLOURS[i % 7],
                marker=MARKERS[i % 8],
                markersize=3.5,
                linewidth=1,
            )
        if not any(len(np.asarray(line.get_xdata())) for line in axes.lines):
            axes.set(xlim=(1, 10), ylim=(0.1, 1))
        axes.set(xscale="log", yscale="log", ylabel="error")
        axes.set_xlabel("cost, in real stages" if against == "cost" else "steps")
        axes.set_title(title, fontsize="medium")
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(color="0.9")
    across = len(lines) if len(lines) <= 2 + 2 * columns else 2 + columns
    figure.legend(
        lines.values(),
        lines,
        loc="outside upper center",
        ncols=across,
        frameon=False,
        columnspacing=1.2,
    )
    return figure


def coefficients(certificate: Certificate) -> Figure:
    """The coefficients in the complex plane with their sector; of a long tower, each level's."""
    tower = certificate.tower
    levels = [[complex(c) for c in box.centres] for box in tower.boxes]
    figure = canvas(4.6, 3.6)
    axes = figure.subplots()
    if math.prod(map(len, levels)) <= MAX_POINTS or len(levels) == 1:
        flows, values = flatten(tower.flows, levels)
        groups = {
            f"${flow.lower()}_j$": [z for f, z in zip(flows, values, strict=True) if f == flow]
            for flow in sorted(set(flows))
        }
    else:
        groups = {"base": levels[0], "levels' weights": [z for x in levels[1:] for z in x]}
    points = [z for group in groups.values() for z in group]
    reach = 1.15 * max(map(abs, points)) or 1
    angle = math.degrees(max(abs(math.atan2(z.imag, z.real)) for z in points))
    if 0 < angle < 90:
        text = rf"$|\arg| \leq {math.ceil(angle * 100) / 100:.2f}°$"
        axes.add_patch(Wedge((0, 0), reach, -angle, angle, color="0.92", label=text, zorder=0))
    size = 22 if len(points) < 200 else 5
    for i, (name, group) in enumerate(groups.items()):
        x, y = [z.real for z in group], [z.imag for z in group]
        axes.scatter(x, y, size, COLOURS[i % 7], marker=MARKERS[i % 8], label=name, zorder=2)
    axes.axhline(0, color="0.6", linewidth=0.6, zorder=1)
    axes.axvline(0, color="0.6", linewidth=0.6, zorder=1)
    axes.set(xlabel="real part", ylabel="imaginary part")
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(nbins=5)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure
