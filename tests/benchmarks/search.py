"""The search for order 8 with 15 stages: `python tests/benchmarks/search.py`.

Converged starts a second on one core, beside scipy.optimize.root on the lambdified conditions
from the same starts; then how the batches scale with cores and with starts.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time
import tracemalloc
from functools import partial

import numpy as np
import sympy
from scipy.optimize import root

from barrier.conditions.symbolic import polynomials
from barrier.search.multistart import Tally, batches, run_batch
from barrier.search.problem import Problem
from barrier.search.workers import threads

PROBLEM = Problem(8, 15)


def explore(starts, jobs):
    tally, start = Tally(), time.perf_counter()
    with threads(jobs) as pool:
        for batch in pool.map(partial(run_batch, PROBLEM, 0), batches(starts)):
            tally.add(batch)
    return tally, time.perf_counter() - start


def lambdified():
    """The conditions and their Jacobian, as functions of the real and imaginary parts."""
    x = sympy.symbols(f"x0:{PROBLEM.unknowns}")
    conditions = [
        sympy.Poly({powers: sympy.Rational(str(c)) for powers, c in p.terms()}, *x)
        for p in polynomials(PROBLEM.conditions, "", [f"x{i}" for i in PROBLEM.owners])
    ]
    values = sympy.lambdify(x, [p.as_expr() for p in conditions], cse=True)
    slopes = sympy.lambdify(x, [[p.diff(y).as_expr() for y in x] for p in conditions], cse=True)

    def residual(v):
        return np.array(values(*v.view(complex).tolist())).view(float)

    def jacobian(v):
        matrix = np.array(slopes(*v.view(complex).tolist()))
        return np.kron(matrix.real, np.eye(2)) + np.kron(matrix.imag, [[0, -1], [1, 0]])

    return residual, jacobian


def scipy_rate(residual, seconds=15, **options):
    converged, start = 0, time.perf_counter()
    for point in PROBLEM.starts(np.random.default_rng([0, 0]), 4000):
        converged += np.abs(root(residual, point.view(float), **options).fun).max() < 1e-12
        if time.perf_counter() - start > seconds:
            break
    return converged / (time.perf_counter() - start)


def peak_bytes(starts):
    tracemalloc.start()
    tally, _ = explore(starts, 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak, len(tally.roots)


if __name__ == "__main__":
    explore(100, 1)
    tally, one = explore(200_000, 1)
    rate = sum(found.hits for found in tally.roots.values()) / one
    print(f"barrier: {rate:,.0f} converged starts a second")
    residual, jacobian = lambdified()
    for name, options in (
        ("as it comes (hybr)", {}),
        ("hybr with the Jacobian", {"jac": jacobian}),
    ):
        rival = scipy_rate(residual, **options)
        print(f"scipy.optimize.root, {name}: {rival:.2f} a second, ratio {rate / rival:,.0f}")
    two, tenfold = explore(200_000, 2)[1], explore(2_000_000, 2)[1]
    print(f"two cores: {one / two:.2f} times one")
    print(f"ten times the starts: {tenfold / two:.1f} times as long")
    for starts in (100_000, 1_000_000):
        peak, count = peak_bytes(starts)
        print(f"{starts:,} starts: peak {peak / 1e6:.1f} MB for {count:,} roots")
