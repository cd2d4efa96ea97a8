"""Integrating over a span, with fixed or adaptive steps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from barrier.errors import IntegrationError
from barrier.integrate.stepper import State, Stepper

RUNGS = 4  # adaptive step sizes to a factor of 2, so that cached exponentials come up again
MAX_STEPS = 10_000_000


@dataclass(frozen=True, eq=False)
class Solution:
    """`u` is the state at the end of the span, and `states[i]` that at the time `t[i]`.

    `steps` were accepted and `rejected` were not. `calls` counts the calls of each flow.
    """

    u: State = field(repr=False)
    t: NDArray[np.float64] = field(repr=False)
    states: State = field(repr=False)
    steps: int
    rejected: int
    calls: tuple[int, ...]


def _solution(
    stepper: Stepper, u: State, times: Sequence[float], states: list[State], steps: tuple[int, int]
) -> Solution:
    stacked = np.stack(states) if states else np.empty((0, *u.shape), u.dtype)
    return Solution(u.copy(), np.array(times), stacked, *steps, tuple(stepper.calls))


def fixed(
    stepper: Stepper, span: tuple[float, float], u: State, steps: int, times: Sequence[float]
) -> Solution:
    """Equal steps. A time between two is reached by a side step, which the others do not feel."""
    start, h = span[0], (span[1] - span[0]) / steps
    done, states = 0, []
    for time in times:
        place = (time - start) / h
        whole = math.floor(place + 1e-12 * steps)
        u = stepper.advance(u, start + done * h, h, whole - done)
        done, state = whole, u.copy()
        if place - whole > 1e-12 * steps:
            u, now = u.copy(), start + done * h
            state = stepper.advance(state, now, time - now).copy()
        states.append(state)
    u = stepper.advance(u, start + done * h, h, steps - done)
    return _solution(stepper, u, times, states, (steps, 0))


def adaptive(
    stepper: Stepper,
    span: tuple[float, float],
    u: State,
    order: int,
    tolerances: tuple[float, float],
    times: Sequence[float],
) -> Solution:
    """Steps chosen by step doubling, each allowed its share of the tolerances (rtol, atol)."""
    t, length = span[0], span[1] - span[0]
    rung, accepted, rejected = 2 * RUNGS, 0, 0
    states: list[State] = []
    for stop in (*times, span[1]):
        while t != stop:
            h = length * 2.0 ** (-rung / RUNGS)
            clipped = abs(stop - t) <= 1.001 * abs(h)
            h = stop - t if clipped else h
            trouble = "the solution may blow up, or the tolerance may be out of reach"
            try:
                new, error = _attempt(stepper, u, t, h, abs(h / length), order, tolerances)
            except IntegrationError as failure:
                new, error, trouble = u, math.inf, str(failure)
            # The error, over the step's share of the tolerance, goes as h^order.
            factor = min(max(0.8 * max(error, 1e-300) ** (-1 / order), 0.2), 4)
            proposal = math.ceil(-RUNGS * math.log2(abs(h / length) * factor) - 1e-9)
            if error <= 1:
                u, t, accepted = new, stop if clipped else t + h, accepted + 1
                rung = max(0, min(rung, proposal) if clipped else proposal)
            else:
                rung, rejected = max(proposal, rung + 1), rejected + 1
            if abs(length) * 2.0 ** (-rung / RUNGS) < 8 * math.ulp(max(abs(t), abs(length))):
                raise IntegrationError(f"the step size vanishes at t = {t:.9g}: {trouble}")
            if accepted > MAX_STEPS:
                raise IntegrationError(f"{MAX_STEPS:,} steps reach only t = {t:.9g}")
        if len(states) < len(times):
            states.append(u.copy())
    return _solution(stepper, u, times, states, (accepted, rejected))


def _attempt(
    stepper: Stepper,
    u: State,
    t: float,
    h: float,
    share: float,
    order: int,
    tolerances: tuple[float, float],
) -> tuple[State, float]:
    """Two half steps, and their estimated error as a multiple of what is allowed."""
    whole = stepper.advance(u.copy(), t, h).copy()
    halves = stepper.advance(u.copy(), t, h / 2, 2).copy()
    size = np.maximum(abs(u), abs(halves))
    # Stiffness lowers the order, so count on no more than 4.
    error = abs(halves - whole) / (2 ** min(order, 4) - 1)
    epsilon = np.finfo(np.result_type(size, np.float32)).eps
    rounding = epsilon * (4 + len(stepper.scheme.flows) / 4) * size.max(initial=0)
    allowed = share * (tolerances[1] + tolerances[0] * size) + rounding + 1e-300
    return halves, float(np.max(error / allowed, initial=0))
