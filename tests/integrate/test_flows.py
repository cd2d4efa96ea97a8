import numpy as np
import pytest

import barrier
from barrier import flows
from barrier.integrate import problems
from barrier.integrate.convergence import curve
from barrier.integrate.problems import Problem


@pytest.mark.parametrize("shape", [(8,), (8, 5), (4, 6, 3)])
@pytest.mark.parametrize("dt", [0.01, 0.01 + 0.005j])
def test_diffusion_damps_each_mode_at_its_own_rate(shape, dt):
    grid = np.meshgrid(*(np.arange(n) / n for n in shape), indexing="ij")
    mode = np.stack([np.cos(2 * np.pi * sum(grid))] * 2)
    given = mode.copy()
    differences = sum(4 * n**2 * np.sin(np.pi / n) ** 2 for n in shape)
    for spectral, rate in ((False, differences), (True, 4 * np.pi**2 * len(shape))):
        found = flows.diffusion(shape, 2, length=3, spectral=spectral)(dt, given)
        assert found == pytest.approx(np.exp(-2 * dt * rate / 9) * mode)
        assert np.iscomplexobj(found) == isinstance(dt, complex)
    assert (given == mode).all()


def test_advection_is_real():
    x = np.arange(16) / 16
    shift = flows.fourier(-2j * np.pi * np.fft.fftfreq(16, 1 / 16))
    assert shift(0.1, np.sin(2 * np.pi * x)) == pytest.approx(np.sin(2 * np.pi * (x - 0.1)))
    assert shift.real


@pytest.mark.parametrize("size", [3, 100])
def test_fishers_flow_small_and_fused(size):
    u = np.random.default_rng(0).uniform(0.1, 1, (size, 2 * size))[:, ::2].T
    assert flows.fisher(2)(0.3 + 0.1j, u) == pytest.approx(
        1 / (1 + (1 / u - 1) * np.exp(-0.6 - 0.2j))
    )


def test_ginzburg_landau_keeps_the_order_only_as_a_pair():
    method, paired = barrier.method("P6S7"), problems.ginzburg_landau()
    assert curve(method, "ginzburg-landau", steps=[32, 64]).order == pytest.approx(6, abs=0.2)

    def alone(flow):
        return lambda dt, u: flow(dt, flows.pair(u))[0]

    naive = Problem([alone(flow) for flow in paired.flows], paired.u0[0], paired.exact, paired.end)
    assert curve(method, "ginzburg-landau", steps=[32, 64], problem=naive).order < 2.5


def test_a_purely_dispersive_cubic_term():
    _, cubic = flows.ginzburg_landau(1, 1, 2j)
    assert flows.unpair(cubic(0.1, flows.pair([3]))) == pytest.approx([3 * np.exp(-1.8j)])


@pytest.mark.parametrize(
    "make",
    [
        lambda: flows.diffusion(0),
        lambda: flows.diffusion((2, 2, 2, 2)),
        lambda: flows.diffusion(4, length=-1),
        lambda: flows.diffusion(4, np.nan),
        lambda: flows.fourier(1.0),
        lambda: flows.potential([1, 2])(0.1, np.ones(3)),
        lambda: flows.within((10, -10), abs),
        lambda: flows.ginzburg_landau(4, 1, 1)[1](0.1, np.ones(4)),
    ],
)
def test_bad_arguments(make):
    with pytest.raises(barrier.InputError):
        make()
