"""Ready flows for reaction-diffusion equations on periodic grids."""

from __future__ import annotations

import cmath
import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from barrier.errors import InputError
from barrier.integrate.scheme import Sector
from barrier.integrate.stepper import FlowFunction, State

CACHE_ENTRIES, CACHE_BYTES = 128, 2**29  # of exponentials, for each flow
FUSED_SIZE = 4_096  # below this, loading the compiled kernel costs more than it saves


@dataclass(frozen=True)
class Flow:
    """`flow(dt, u)` is the state after the time dt. `in_place` is the same, but may overwrite u.

    `sector` bounds arg dt, in degrees. A flow that is not `real` makes real states complex.
    """

    in_place: FlowFunction
    sector: Sector | None = None
    real: bool = True

    def __call__(self, dt: complex, u: ArrayLike) -> State:
        state = np.asarray(u)
        return np.asarray(self.in_place(dt, state.astype(np.result_type(state, 1.0))))


def sector_of(declared: Any) -> Sector | None:
    """A declared sector as (low, high): one number stands for the largest |arg dt|."""
    if declared is None:
        return None
    try:
        low, high = (-float(declared), declared) if isinstance(declared, Real) else declared
        if -360 <= float(low) <= float(high) <= 360:
            return float(low), float(high)
    except (TypeError, ValueError):
        pass
    raise InputError(f"a sector is an angle or a pair (low, high) in degrees, not {declared!r}")


def within(sector: float | Sector, flow: FlowFunction) -> Flow:
    """Declare the flow defined only for |arg dt| <= sector degrees, or between (low, high)."""
    return replace(flow if isinstance(flow, Flow) else Flow(flow), sector=sector_of(sector))


def _numbers(values: ArrayLike, name: str) -> State:
    array = np.array(values)
    if array.dtype.kind not in "biufc" or not np.isfinite(array).all():
        raise InputError(f"{name} must be finite numbers")
    return array.astype(complex) if array.imag.any() else array.real.astype(float)


def _exponentials(rates: State) -> Callable[[complex], State]:
    """exp(dt * rates) for the most recent dt. Equal rates share one evaluation."""
    distinct, places = np.unique(rates, return_inverse=True)
    entries = min(CACHE_ENTRIES, max(1, CACHE_BYTES // (16 * max(rates.size, 1))))

    @lru_cache(entries, typed=True)
    def exponential(dt: complex) -> State:
        values = np.exp(dt * distinct)
        values[abs(values) < 1e-200] = 0  # subnormal products are very slow
        return np.asarray(values[places].reshape(rates.shape))

    return exponential


def _times(u: State, factor: State) -> State:
    if np.can_cast(factor.dtype, u.dtype) and u.flags.writeable:
        return np.asarray(np.multiply(u, factor, out=u))
    return np.asarray(u * factor)


def _padded(u: State, scratch: threading.local) -> State:
    """A reused complex copy with longer rows: a stride of a power of two thrashes the cache."""
    if getattr(scratch, "shape", None) != u.shape:
        *outer, rows, columns = u.shape
        scratch.shape = u.shape
        scratch.state = np.empty((*outer, rows | 1, columns + 4), complex)[..., :rows, :columns]
    scratch.state[...] = u
    return np.asarray(scratch.state)


def fourier(
    symbol: ArrayLike, *, dimensions: int | None = None, sector: float | Sector | None = None
) -> Flow:
    """The flow of u' = Lu, where L multiplies the discrete Fourier transform by `symbol`.

    The transform runs over the state's last `dimensions` axes, by default as many as the symbol
    has. `scipy.fft.set_workers` gives it threads.
    """
    rates = _numbers(symbol, "the symbol")
    count = rates.ndim if dimensions is None else dimensions
    if not 1 <= count <= min(3, rates.ndim):
        raise InputError("a Fourier flow has 1 to 3 dimensions, and its symbol at least as many")
    axes = tuple(range(-count, 0))
    mirrored = np.roll(np.flip(rates, axes), 1, axes)
    # An odd symbol such as ik has no partner at the highest frequency of an even grid.
    paired = (..., *np.ix_(*(2 * np.arange(n) != n for n in rates.shape[-count:])))
    real = np.allclose(mirrored[paired], rates.conj()[paired], rtol=1e-12, atol=0)
    return Flow(_transformed(rates.shape, [(axes, rates)], real), sector_of(sector), real)


def _transformed(
    grid: tuple[int, ...], factors: Sequence[tuple[tuple[int, ...], State]], real: bool
) -> FlowFunction:
    """The product of flows that are each diagonal after a transform along their own axes."""
    passes = [(axes, _exponentials(rates)) for axes, rates in factors]
    scratch = threading.local()

    def flow(dt: complex, u: State) -> State:
        if u.shape[-len(grid) :] != grid:
            raise InputError(f"the state's shape {u.shape} does not end in the grid {grid}")
        stays_real = real and not isinstance(dt, complex) and not np.iscomplexobj(u)
        v = u = np.require(u, complex, "W")
        for axes, exponential in passes:
            if v is u and axes != (-1,):
                v = _padded(u, scratch)
            for axis in axes:
                _transform(scipy.fft.fft, v, axis)
            v *= exponential(dt)
            for axis in axes:
                _transform(scipy.fft.ifft, v, axis)
        if v is not u:
            u[...] = v
        return u.real.copy() if stays_real else u

    return flow


def _transform(function: Callable[..., State], u: State, axis: int) -> None:
    result = function(u, axis=axis, overwrite_x=True)
    if not np.may_share_memory(result, u):
        u[...] = result


def laplacian(
    shape: int | Sequence[int], length: float | Sequence[float] = 1.0, *, spectral: bool = False
) -> State:
    """The symbol of the periodic Laplacian: by second differences, or else spectral."""
    return np.asarray(sum(_second_derivatives(shape, length, spectral)))


def _second_derivatives(
    shape: int | Sequence[int], length: float | Sequence[float], spectral: bool
) -> tuple[State, ...]:
    """The Laplacian's symbol along each axis, shaped to broadcast."""
    sizes, lengths = np.atleast_1d(shape), np.atleast_1d(_numbers(length, "the length"))
    if sizes.dtype.kind not in "iu" or sizes.ndim != 1 or len(sizes) > 3 or (sizes < 1).any():
        raise InputError(f"a grid is 1 to 3 positive whole numbers, not {shape!r}")
    if len(lengths) not in (1, len(sizes)) or np.iscomplexobj(lengths) or (lengths <= 0).any():
        raise InputError("the length is one positive number, or one for each dimension")
    symbols = []
    for n, side in zip(sizes, np.broadcast_to(lengths, sizes.shape), strict=True):
        phase = np.pi * scipy.fft.fftfreq(n)
        symbols.append(-((2 * n / side * (phase if spectral else np.sin(phase))) ** 2))
    return np.ix_(*symbols)


def diffusion(
    shape: int | Sequence[int],
    constant: complex = 1.0,
    *,
    length: float | Sequence[float] = 1.0,
    spectral: bool = False,
) -> Flow:
    """The flow of u' = constant * Laplacian(u). It is defined where Re(constant * dt) >= 0."""
    angle = math.degrees(cmath.phase(complex(_numbers(constant, "the diffusion constant"))))
    symbols = _second_derivatives(shape, length, spectral)
    # The axes' flows commute, so no exponential on the whole grid is needed.
    factors = [((-n,), constant * symbols[-n]) for n in range(1, len(symbols) + 1)]
    real, sector = not complex(constant).imag, (-90 - angle, 90 - angle) if constant else None
    return Flow(_transformed(tuple(s.size for s in symbols), factors, real), sector, real)


def potential(values: ArrayLike) -> Flow:
    """The flow of u' = values * u, point by point."""
    rates = _numbers(values, "the potential")
    exponential = _exponentials(rates)

    def flow(dt: complex, u: State) -> State:
        tail = u.shape[u.ndim - rates.ndim :]
        if rates.ndim > u.ndim or any(m not in (1, n) for m, n in zip(rates.shape, tail)):  # noqa: B905
            raise InputError(f"a potential of shape {rates.shape} does not fit {u.shape}")
        return _times(u, exponential(dt))

    return Flow(flow, real=not np.iscomplexobj(rates))


def fisher(rate: float = 1.0) -> Flow:
    """The exact flow of u' = rate * u (1 - u)."""
    real = not np.iscomplexobj(_numbers(rate, "the rate"))

    def flow(dt: complex, u: State) -> State:
        growth = np.expm1(rate * dt)
        if u.size < FUSED_SIZE or not (np.iscomplexobj(u) or np.iscomplexobj(growth)):
            product = growth * u
            return np.asarray(u + product * (1 - u) / (1 + product))
        from barrier.integrate.kernels import logistic

        u = np.require(u, np.complex128, ("C", "W"))
        logistic(u.reshape(-1).view(np.float64), complex(growth))
        return u

    return Flow(flow, real=real)


def pair(u: ArrayLike) -> State:
    """The state (u, conjugate of u) that the Ginzburg-Landau flows act on."""
    field = np.asarray(u, complex)
    return np.stack([field, field.conj()])


def unpair(state: ArrayLike) -> State:
    """The u of a pair. Like projecting a real problem, the mean cancels part of the error."""
    u, conjugate = np.asarray(state)
    return np.asarray((u + conjugate.conj()) / 2)


def ginzburg_landau(
    shape: int | Sequence[int],
    constant: complex,
    cubic: complex,
    *,
    gain: complex = 0.0,
    length: float | Sequence[float] = 1.0,
    spectral: bool = False,
) -> tuple[Flow, Flow]:
    """The linear and cubic flows of u' = constant * Laplacian(u) + gain * u - cubic * |u|^2 u.

    They act on `pair(u)`: with v in place of u's conjugate, u^2 v is holomorphic.
    """
    constant, cubic, gain = map(complex, _numbers([constant, cubic, gain], "the constants"))
    symbol = constant * laplacian(shape, length, spectral=spectral) + gain
    if constant.real < 0:
        raise InputError("the diffusion constant has a negative real part")
    room = 90 - abs(math.degrees(cmath.phase(constant)))
    linear = fourier(pair(symbol), dimensions=symbol.ndim, sector=room if constant.real else None)

    def flow(dt: complex, state: State) -> State:
        if state.shape[-symbol.ndim - 1 :] != (2, *symbol.shape):
            raise InputError("the Ginzburg-Landau flows act on flows.pair(u)")
        u, v = np.moveaxis(state, -symbol.ndim - 1, 0)
        # The product uv obeys m' = -2 Re(cubic) m^2; this is its integral over the time dt.
        integral = u * v * dt
        if cubic.real:
            integral = _log1p(2 * cubic.real * integral) / (2 * cubic.real)
        factors = np.exp(-cubic * integral), np.exp(-cubic.conjugate() * integral)
        return np.stack([u * factors[0], v * factors[1]], -symbol.ndim - 1)

    return replace(linear, real=False), Flow(flow, real=False)


def _log1p(z: State) -> State:
    """log(1 + z). NumPy's loses the digits of a small complex z."""
    x, y = z.real, z.imag
    return np.asarray(np.log1p(x * (2 + x) + y * y) / 2 + 1j * np.arctan2(y, 1 + x))
