"""Pictures of methods."""

from __future__ import annotations

import io
import math
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

from barrier.errors import InputError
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
        label = rf"$|\arg| \leq {math.ceil(angle * 100) / 100:.2f}°$"
        axes.add_patch(Wedge((0, 0), reach, -angle, angle, color="0.92", label=label, zorder=0))
    size = 22 if len(points) < 200 else 5
    for i, (label, group) in enumerate(groups.items()):
        x, y = [z.real for z in group], [z.imag for z in group]
        axes.scatter(x, y, size, COLOURS[i % 7], marker=MARKERS[i % 8], label=label, zorder=2)
    axes.axhline(0, color="0.6", linewidth=0.6, zorder=1)
    axes.axvline(0, color="0.6", linewidth=0.6, zorder=1)
    axes.set(xlabel="real part", ylabel="imaginary part")
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(nbins=5)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure
