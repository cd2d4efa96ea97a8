from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import barrier
from barrier.methods.jumps import jumps, stacked
from barrier.methods.method import Method, flatten, products
from barrier.methods.numbers import precision
from barrier.verify.sectors import Sector, tower_sectors
from tests.strategies import composition, nonzero

rightward = nonzero.filter(lambda z: z.re > 2 * abs(z.im))


@given(st.data(), st.sampled_from(["AB", "BAB", "ABAB", "ABCBA"]), st.integers(1, 2))
def test_sectors_agree_with_the_flattened_form(data, flows, height):
    levels = [[data.draw(rightward) for _ in flows]]
    levels += [data.draw(st.lists(rightward, min_size=1, max_size=3)) for _ in range(height)]
    letters, values = flatten(flows, levels)
    with precision(30):
        sectors = tower_sectors(flows, [[z.ball() for z in level] for level in levels])
        for flow, sector in sectors.items():
            flat = Sector.of([z.ball() for f, z in zip(letters, values) if f == flow])
            assert abs(sector.max_arg - flat.max_arg) < 1e-25
            assert abs(sector.width - flat.width) < 1e-25
            assert sector.positive == flat.positive


@given(st.data())
def test_order_agrees_with_the_flattened_form(data):
    chosen = [data.draw(st.sampled_from(jumps(2, q, 3))) for q in (2, 4)]
    tower = stacked(barrier.method("Strang"), chosen)
    flat = composition(*products([level.coefficients for level in tower.levels[1:]]))
    first, second = barrier.certify(tower), barrier.certify(flat)
    assert first.order == second.order == 6
    assert float(first.max_arg[1]) == pytest.approx(float(second.max_arg[1]), abs=1e-12)
    assume(first.positive["A"] != "undecided")
    assert first.positive == second.positive


def conjugated(level):
    return replace(level, coefficients=tuple(x.conjugate() for x in level.coefficients))


def reversed_(level):
    return replace(level, coefficients=level.coefficients[::-1], flows=level.flows[::-1], pinned=())


def swapped(level):
    return replace(level, flows=level.flows.translate(str.maketrans("AB", "BA")))


@given(
    st.sampled_from(["Lie", "Strang", "DJ3", "TJ6A", "R4S4", "P6S7"]),
    st.lists(st.sampled_from([conjugated, reversed_, swapped]), min_size=1, max_size=3),
)
def test_conjugation_reversal_and_swapping_change_nothing(name, changes):
    levels = barrier.method(name).levels
    for change in changes:
        levels = tuple(map(change, levels))
    before, after = barrier.certify(name), barrier.certify(Method(levels))
    assert (after.order, after.verdict) == (before.order, "proved")
    assert float(after.max_arg[1]) == pytest.approx(float(before.max_arg[1]), abs=1e-15)
    flows = "BA" if changes.count(swapped) % 2 else "AB"
    assert [after.positive[flow] for flow in flows] == list(before.positive.values())
