"""Carrying out a request for a design, and saying how it went."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

from flint import fmpq

from barrier import catalog
from barrier.errors import InputError
from barrier.methods.method import Level, Method
from barrier.methods.numbers import exact_text, precision
from barrier.search.design import plans
from barrier.search.design.error_terms import LeadingError
from barrier.search.design.levels import Goal
from barrier.search.design.systems import System
from barrier.tables.table_json import document, dumps
from barrier.verify.certificate import Certificate, certify
from barrier.verify.levels import DIGITS
from barrier.verify.statements import degrees
from barrier.verify.verdict import Verdict

MAX_ERROR_WORDS = 2**11


@dataclass(frozen=True)
class Request:
    """An even `order` over `base` or, with no base, with real a; within `sector` degrees."""

    order: int
    base: tuple[Level, ...]
    stages: int | None
    sector: fmpq
    a_only: bool
    minimize: str
    seed: int
    starts: int | None

    def __post_init__(self) -> None:
        if not 0 < self.sector <= 90:
            raise InputError("--sector must be above 0 and at most 90 degrees")
        if self.order <= self.base_order:
            raise InputError(f"--order must be above the base's, {self.base_order}")
        if (len(self.systems) > 1 or not self.base or self._wordy) and self.minimize != "angle":
            raise InputError(
                f"--minimize {self.minimize} is for one level of composition, up to order 10"
            )

    @property
    def base_order(self) -> int:
        return self.base[-1].order or 2 if self.base else 2

    @property
    def _wordy(self) -> bool:
        return bool(len(set(self.base[0].flows)) ** (self.order + 1) > MAX_ERROR_WORDS)

    @cached_property
    def systems(self) -> list[System]:
        systems = plans.plan(self.base_order, self.order, self.stages, not self.base)
        if self.minimize == "angle" or self.stages:
            return systems
        return [replace(system, stages=system.fewest_stages + 6) for system in systems]

    @property
    def flow(self) -> str:
        return "A" if self.a_only else "all"

    @cached_property
    def spent(self) -> float:
        """The base's own angle, in radians."""
        if not self.base:
            return 0
        sectors = catalog.stored_sectors(Method(self.base))
        return max(float(s.max_arg) for f, s in sectors.items() if self.flow in (f, "all"))

    @property
    def parameters(self) -> dict[str, object]:
        base = dumps(document(Method(self.base))) if self.base else ""
        plain = ("order", "stages", "a_only", "minimize", "seed", "starts")
        return {key.replace("_", "-"): getattr(self, key) for key in plain} | {
            "sector": exact_text(self.sector),
            "base": hashlib.sha256(base.encode()).hexdigest()[:16],
        }


@dataclass(frozen=True)
class Outcome:
    """The levels' sizes and angles in doubles; and the proof, if the request is met."""

    levels: list[dict[str, Any]]
    certificate: Certificate | None
    reason: str = ""


def design(request: Request, progress: plans.Progress, report: plans.Report) -> Outcome:
    """Design a method, then prove its order and that it lies strictly within the sector."""
    room, goal = math.radians(float(request.sector)) - request.spent, Goal()
    if request.minimize != "angle":
        real = request.minimize == "real-error"
        goal = Goal(LeadingError(request.base, request.base_order, request.order, real), room)
    designer = plans.Designer(goal, request.seed, request.starts, progress, report)
    systems = request.systems if request.stages else designer.grown(request.systems, room)
    angles = [designer.angle(system) for system in systems]
    totals = list(accumulate(angles, initial=request.spent))[1:]
    rows = [
        {"from": system.base_order, "order": system.order, "stages": system.stages}
        | {"degrees": math.degrees(own), "total": math.degrees(total)}
        for system, own, total in zip(systems, angles, totals, strict=True)
        if math.isfinite(total)
    ]
    if math.inf > sum(angles) >= room:
        return Outcome(rows, None, _shortfall(request, systems, rows))
    method = Method((*request.base, *designer.tables(systems)))
    report("proving", 0, 1)
    certificate = certify(method)
    with precision(DIGITS):
        inside = degrees(certificate.tower.sectors()[request.flow].max_arg) < request.sector
    if certificate.verdict != Verdict.PROVED or not inside:
        return Outcome(rows, None, certificate.reason or _shortfall(request, systems, rows))
    return Outcome(rows, certificate)


def _shortfall(request: Request, systems: Sequence[System], rows: Sequence[dict[str, Any]]) -> str:
    sector = exact_text(request.sector)
    reason = f"order {request.order} came within {rows[-1]['total']:.3f}°, not {sector}°"
    if fitting := [row for row in rows[:-1] if row["total"] < float(request.sector)]:
        reason += f"; order {fitting[-1]['order']} fits, at {fitting[-1]['total']:.3f}°"
    least = math.degrees(request.spent + sum(map(plans.least_angle, systems)))
    if least >= float(request.sector):
        return f"{reason}; these levels need about {least:.3f}° with any number of stages"
    return reason + "; try more --stages" * bool(request.stages)
