"""A certificate as lines for people and as JSON."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from barrier.claims.claim import shown
from barrier.methods.method import Method
from barrier.verify.certificate import Certificate, interval
from barrier.verify.statements import degrees


def stage_count(method: Method) -> str:
    return f"{method.stages:,}" if method.stages < 10**9 else f"{Decimal(method.stages):.2e}"


def shape(method: Method) -> str:
    """What kind of table this is, its stages and its first flow."""
    stages = f"{stage_count(method)} stage{'s' * (method.stages != 1)}"
    if method.is_composition:
        return f"a composition of Strang steps, {stages}, B first"
    first = f"{method.base.flows[0]} first"
    if len(method.levels) == 1:
        return f"a splitting of {', '.join(method.operators)}, {stages}, {first}"
    return f"a tower of {len(method.levels) - 1} levels over a splitting, {stages}, {first}"


def short(x: Decimal) -> str:
    return f"{x:e}" if x else "0"


def lines(certificate: Certificate) -> list[tuple[str, str]]:
    c = certificate
    if c.exclusion and c.exclusion.weight == c.order + 1:
        beyond = f"order {c.order + 1} is impossible within the tolerance: {c.exclusion.failure()}"
    elif c.sharp:
        beyond = f"this exact method has no order {c.order + 1}: {c.sharp.failure()}"
    else:
        beyond = f"order {c.order + 1} is neither proved nor excluded: {c.tower.stopped}"
    return [
        ("method", ": ".join(filter(None, (c.method.name, shape(c.method))))),
        ("order", f"{c.order}, proved" if c.order else "0: not proved consistent"),
        ("next order", beyond),
        ("distance", _distance(c) if c.order else f"none (tolerance {short(c.tolerance)})"),
        ("Re > 0", ", ".join(f"{flow} {verdict}" for flow, verdict in c.signs)),
        ("max |arg|", ", ".join(f"{flow} {_angle(c, flow)}" for flow in c.method.operators)),
        ("verdict", f"{c.verdict}: {c.reason}" if c.reason else c.verdict),
    ]


def _distance(c: Certificate) -> str:
    size = f"at most {short(c.distance)}" if c.distance else "0, the table is exact"
    return f"{size} (tolerance {short(c.tolerance)})"


def _angle(certificate: Certificate, flow: str) -> str:
    angle = degrees(certificate.tower.sectors()[flow].max_arg)
    low, high = interval(angle, 5)
    return f"{shown(angle)}°" if high - low <= Decimal("0.00002") else f"{low}° to {high}°"


def document(certificate: Certificate) -> dict[str, Any]:
    c, sectors = certificate, certificate.tower.sectors()
    return {
        "name": c.method.name,
        "read_as": shape(c.method),
        "stages": c.method.stages,
        "verdict": c.verdict,
        "reason": c.reason,
        "order": c.order,
        "order_is_exact": c.sharp is not None,
        "impossible_order": c.exclusion.weight if c.exclusion else None,
        "distance": short(c.distance),
        "tolerance": short(c.tolerance),
        "positive": c.positive,
        "max_arg": [f"{x:f}" for x in c.max_arg],
        "max_arg_by_flow": {
            flow: [f"{x:f}" for x in interval(sectors[flow].max_arg)] for flow in c.method.operators
        },
        "width": [f"{x:f}" for x in interval(sectors["A"].width)],
        "suspects": list(c.suspects),
    }
