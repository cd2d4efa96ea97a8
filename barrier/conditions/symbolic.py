"""The order conditions as polynomials."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from barrier.conditions.engine import Conditions


def polynomials(conditions: Conditions, flows: str, names: Sequence[str]) -> list[fmpq_mpoly]:
    """The conditions in the variables `names`, one for each stage. A repeated name is shared."""
    distinct = tuple(dict.fromkeys(names))
    ring = fmpq_mpoly_ctx.get(distinct, "deglex")
    variable = dict(zip(distinct, ring.gens(), strict=True))
    return conditions.residual(flows, [variable[name] for name in names], ring.constant)
