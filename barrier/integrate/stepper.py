"""Applying a scheme's flows, in doubles or in any other numbers."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from barrier.errors import InputError, IntegrationError
from barrier.integrate.scheme import Scheme
from barrier.methods.method import FLOWS

State = NDArray[Any]
FlowFunction = Callable[[Any, Any], Any]


class Stepper:
    """Takes steps and counts each flow's calls. The flows may overwrite the state it is given."""

    def __init__(self, flows: Sequence[FlowFunction], scheme: Scheme, project: bool) -> None:
        self.flows = [getattr(flow, "in_place", flow) for flow in flows]
        self.scheme = scheme
        self.project = project
        self.calls = [0] * len(flows)
        self._stays_real = scheme.real

    def advance(self, u: State, t: Any, h: Any, steps: int = 1) -> State:
        """Take equal steps from time t. Where no projection lies between two, their ends merge."""
        flows = self.scheme.flows
        times = [fraction * h for fraction in self.scheme.fractions]
        last, merged = len(flows) - 1, False
        for step in range(steps):
            for stage in range(merged, last):
                u = self._call(stage, times[stage], u, t + step * h)
            seamless = self._stays_real or not self.project
            merged = seamless and flows[0] == flows[last] and step + 1 < steps
            u = self._call(last, times[last] + times[0] * merged, u, t + step * h)
            if self.project and np.iscomplexobj(u):
                u = u.real.copy()
        return u

    def _call(self, stage: int, dt: Any, u: State, t: Any) -> State:
        flow = self.scheme.flows[stage]
        self.calls[flow] += 1
        result = self.flows[flow](dt, u)
        new = np.asarray(result)
        if result is None or new.shape != u.shape:
            found = "None" if result is None else f"the shape {new.shape}"
            raise InputError(f"flow {FLOWS[flow]} returned {found} for a state of shape {u.shape}")
        if not _finite(new):
            raise IntegrationError(
                f"the state is not finite after stage {stage + 1} of {len(self.scheme.flows)} "
                f"(flow {FLOWS[flow]}, dt = {complex(dt):.3g}) "
                f"in the step from t = {complex(t).real:.9g}"
            )
        self._stays_real = self._stays_real and new.dtype.kind != "c"
        return new


def _finite(u: State) -> bool:
    if u.dtype == object:
        return all(cmath.isfinite(complex(z)) for z in u.flat)
    # One pass without a temporary settles it, unless the sum overflows.
    return cmath.isfinite(u.sum()) or bool(np.isfinite(u).all())
