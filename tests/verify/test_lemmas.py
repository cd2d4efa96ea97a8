"""The statements of proofs/lemmas.md and proofs/barrier.md, on random cases."""

import pytest
from flint import acb, arb, fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

from barrier.methods.jumps import Jump, jumps
from barrier.methods.numbers import precision
from barrier.verify.barriers import barrier, least_angle
from barrier.verify.sectors import Sector
from tests.strategies import consistent_weights, nonzero


@given(consistent_weights(6), nonzero.filter(lambda z: z.re < 0))
def test_a_negative_real_part_survives_composition(weights, z):
    assert any((x * z).re < 0 for x in weights)


@given(st.lists(nonzero.filter(lambda z: z.re > 0), min_size=1, max_size=5), st.integers(1, 9))
def test_cancelling_powers_takes_room(others, r):
    with precision(30):
        balls = [z.ball() for z in others]
        total = sum(z**r for z in balls)
        assume(not total.contains(0))
        root = total.mid().root(r)
        for turn in range(1, 2 * r, 2):
            last = root * acb(fmpq(turn, r)).exp_pi_i()
            assert not Sector.of([*balls, last]).width < arb.pi() / r - 1e-20


@given(st.integers(1, 60))
def test_the_sector_bound_is_attained(q):
    with precision(30):
        x, y = Jump(1, q, 1, 1, -1).balls()
        assert abs(x + y - 1) < 1e-30
        assert abs(x ** (q + 1) + y ** (q + 1)) < 1e-30 * abs(x) ** (q + 1)
        assert abs(Sector.of([x, y]).width - arb.pi() / (q + 1)) < 1e-30


@given(st.data(), st.integers(1, 2), st.integers(1, 3))
def test_no_jumps_beat_the_barrier(data, family, height):
    orders = range(2, 2 + family * height, family)
    chosen = [data.draw(st.sampled_from(jumps(family, q, 5)[:6])) for q in orders]
    with precision(30):
        products = [acb(1)]
        for jump in chosen:
            products = [z * x for z in products for x in jump.balls()]
        least = arb(least_angle(family, 2, chosen[-1].order)) * arb.pi() / 180
        assert any(not abs(z.arg()) < least for z in products)


@pytest.mark.parametrize(
    ("family", "start", "order"),
    [(1, 1, 3), (1, 2, 6), (2, 2, 14), (2, 4, 28), (2, 6, 44), (2, 8, 58), (2, 10, 74)],
)
def test_barriers(family, start, order):
    assert barrier(family, start).order == order


def test_a_sector_that_is_just_enough():
    assert barrier(2, 2, fmpq(48)).order == 6
    assert barrier(2, 2, 48 - fmpq(1, 10**30)).order == 4
