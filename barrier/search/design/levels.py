"""The best level of a given size that random starts and doubling find, and its pinned table."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from barrier.errors import Undecided
from barrier.methods.method import Level
from barrier.methods.numbers import Number, ten
from barrier.search.design.descent import Objective, angle, descend, settle
from barrier.search.design.systems import System
from barrier.search.problem import Points
from barrier.verify.levels import prove_level

HEATS = ((3, 60), (12, 300), (0, 2_000))  # one in so many goes on, for so many steps; 0 is the best
WORK = 20_000  # starts times stages times conditions
PINNING_LOSS = 2e-4  # of the angle or the error


@dataclass(frozen=True)
class Goal:
    """The least `objective` within `sector` radians or, with no objective, the least angle."""

    objective: Objective | None = None
    sector: float = 0

    def score(self, system: System, x: Points) -> tuple[bool, float]:
        """Whether the point is judged by its angle, and the logarithm of what it is judged by."""
        if self.objective and angle(x) < self.sector:
            return False, self.objective(system, x)[0]
        return True, float(np.log(angle(x)))

    def improve(self, system: System, x: Points, steps: int) -> Points:
        if self.score(system, x)[0]:
            x = descend(system, x, steps)
        if not self.score(system, x)[0]:
            x = descend(system, x, steps, self.objective, 0.999 * self.sector)
        return x


def usual_starts(system: System) -> int:
    # With nothing free to optimise, starts are cheap, and all that there is to try.
    square = len(system.counts) == system.conditions
    return max(4, min(500, WORK * (4 if square else 1) // (system.stages * system.conditions)))


def best_level(
    system: System,
    goal: Goal,
    guess: Points | None,
    starts: int,
    seed: int,
    tick: Callable[[int, int], None],
) -> Points | None:
    """The best solution from random starts and from a `guess`. Only the better ones go on."""
    generator = np.random.default_rng([seed, system.base_order, system.order, system.stages])
    total = starts * (len(HEATS) + 1)

    def points() -> Iterator[Points]:
        for _ in range(0 if guess is None else max(2, starts // 8)):
            # Equal halves would stay equal, at a saddle.
            shake = generator.standard_normal((len(system.counts), 2)) @ [1, 1j]
            yield guess * np.exp(0.1 * shake / system.power)
        for done in range(starts):
            tick(done, total)
            yield system.start(generator)

    with np.errstate(all="ignore"):
        field = [x for x in (settle(system, point) for point in points()) if x is not None]
        for heat, (share, steps) in enumerate(HEATS, 1):
            field.sort(key=lambda x: goal.score(system, x))
            field = field[: max(2, starts // share) if share else 1]
            for place, x in enumerate(field):
                tick(heat * starts + place * starts // len(field), total)
                field[place] = goal.improve(system, x, steps)
    return field[0] if field else None


def pinned_level(system: System, goal: Goal, x: Points) -> Level:
    """A proved level near x, its free parameters cut to the fewest decimals that cost little."""
    columns = np.linalg.qr((system(x)[1] * x).T)[0].T
    moving = sorted(qr(columns, mode="r", pivoting=True)[1][: system.conditions].tolist())
    pinned = [i not in moving for i in range(len(x))]
    outside, score = goal.score(system, x)
    for places in range(3, 15):
        short = np.where(pinned, np.round(x, places), x)
        with np.errstate(all="ignore"):
            near = settle(system, short, moving) if short.all() else None
        if near is not None and goal.score(system, near) < (outside, score + PINNING_LOSS):
            half = [Number.near(z, places if p else 18) for z, p in zip(near, pinned, strict=True)]
            level = system.level(half, pinned)
            return prove_level(level, system.alphabet, system.order, ten(-6)).level()
    raise Undecided(f"the level of order {system.order} is too ill-conditioned to pin")
