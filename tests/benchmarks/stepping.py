"""Fisher's equation beside other solvers: `python tests/benchmarks/stepping.py [THREADS]`.

Needs the extra `benchmark`. For each error, every contender takes the fewest steps, or the loosest
tolerance, that reaches it. Set-up counts; the best of three runs is kept. The exponential
integrators use real transforms, and every transform is SciPy's, with the same threads.
"""

import sys
import time
import tracemalloc
from functools import partial

import numpy as np
import scipy.fft
from numba import njit
from rkstiff.etd4 import ETD4
from rkstiff.etd5 import ETD5
from scipy.integrate import solve_ivp

import barrier
from barrier import flows
from barrier.integrate import problems


def splitting(method, problem, constant, steps):
    parts = flows.diffusion(problem.u0.shape, constant), flows.fisher()
    return barrier.solve(parts, (0, problem.end), problem.u0, method, steps=steps).u


def exponential(kind, problem, constant, steps):
    shape = problem.u0.shape
    symbol = constant * flows.laplacian(shape)[..., : shape[-1] // 2 + 1]

    # Either term of u - u^2 may go with the linear part; taking u there is the more accurate.
    def nonlinear(v):
        u = scipy.fft.irfftn(v.reshape(symbol.shape), shape)
        u *= -u
        return scipy.fft.rfftn(u).ravel()

    def reaction(v):
        return v + nonlinear(v)

    solver = kind[0](symbol.ravel() + kind[1], nonlinear if kind[1] else reaction)
    v = scipy.fft.rfftn(problem.u0).ravel()
    for _ in range(steps):
        v = solver.step(v, problem.end / steps)
    return scipy.fft.irfftn(v.reshape(symbol.shape), shape)


@njit
def slope(u, rate):
    out, (m, n) = np.empty_like(u), u.shape
    for i in range(m):
        above, own, below = u[i - 1], u[i], u[(i + 1) % m]
        for j in range(n):
            around = above[j] + below[j] + own[j - 1] + own[j + 1 - n] - 4 * own[j]
            out[i, j] = rate * around + own[j] * (1 - own[j])
    return out.ravel()


def general(method, problem, constant, effort):
    u0 = np.atleast_2d(problem.u0)
    rate, rtol = constant * u0.shape[1] ** 2, max(effort**-4.0, 3e-14)
    options = {"t_eval": [problem.end], "rtol": rtol, "atol": rtol / 10}
    if method == "LSODA":
        jacobian = constant * problems.second_differences()
        options["jac"] = lambda t, u: jacobian + np.diag(1 - 2 * u)
    run = solve_ivp(
        lambda t, u: slope(u.reshape(u0.shape), rate),
        (0, problem.end),
        u0.ravel(),
        method,
        **options,
    )
    return run.y[:, -1].reshape(problem.u0.shape)


def tuned(solver, problem, error):
    """The least effort that reaches the relative error, and the seconds that it takes."""

    def enough(effort):
        with np.errstate(all="ignore"):
            return np.linalg.norm(solver(effort) - problem.exact) <= error * scale

    scale, high = np.linalg.norm(problem.exact), 2
    while not enough(high):
        high *= 2
        if high > 20_000:
            return None, np.inf
    low = high // 2
    while high - low > max(1, high // 30):
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        solver(high)
        seconds.append(time.perf_counter() - start)
    return high, min(seconds)


def compare(title, problem, constant, others):
    ours = {name: [partial(splitting, name)] for name in ("B8S15", "P8S15", "P6S7")}
    theirs = {k.__name__: [partial(exponential, (k, r)) for r in (0, 1)] for k in (ETD4, ETD5)}
    theirs |= {name: [partial(general, name)] for name in others}
    for error in (1e-6, 1e-10):
        found = {
            name: min(
                (tuned(partial(s, problem, constant), problem, error) for s in variants),
                key=lambda result: result[1],
            )
            for name, variants in (ours | theirs).items()
        }
        print(f"\n{title}, relative error {error:g}\n{'solver':8}{'effort':>8}{'time / B8S15':>14}")
        for name, (effort, seconds) in found.items():
            print(f"{name:8}{effort or '-':>8}{seconds / found['B8S15'][1]:14.2f}", flush=True)


def memory(problem):
    print("\npeak memory, in complex states")
    for steps in (4, 40):
        tracemalloc.start()
        splitting("B8S15", problem, 1e-3, steps)
        print(f"{steps:4} steps {tracemalloc.get_traced_memory()[1] / (16 * problem.u0.size):6.1f}")
        tracemalloc.stop()


if __name__ == "__main__":
    with scipy.fft.set_workers(int(sys.argv[1]) if sys.argv[1:] else 1):
        compare("2-D Fisher", problems.fisher_2d(), 1e-3, ["DOP853"])
        compare("1-D Fisher", problems.fisher(), 1, ["DOP853", "LSODA"])
        memory(problems.fisher_2d())
