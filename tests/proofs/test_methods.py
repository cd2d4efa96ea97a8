"""The checker rejects a method's certificate that has become false."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.proofs.checker import METHODS, accepted, pinned, plus, rejected, stored


def move_a_centre(c, draw):
    level = draw(st.sampled_from(c["levels"]))
    j = draw(st.integers(0, len(level["centres"]) - 1))
    part, digit = draw(st.integers(0, 1)), draw(st.integers(1, 37))
    for k in {j, len(level["centres"]) - 1 - j} if level["symmetric"] else {j}:
        level["centres"][k][part] = plus(level["centres"][k][part], f"1e-{digit}")
    c["statement"] = {}
    return "level"


def move_the_table(c, draw):
    z = draw(st.sampled_from(draw(st.sampled_from(c["table"]))["coefficients"]))
    part, digit = draw(st.integers(0, 1)), draw(st.integers(1, 18))
    z[part] = plus(z[part], f"1e-{digit}")
    c["statement"] = {"distance": c["statement"]["distance"]}
    return "distance"


def shrink_the_radii(c, draw):
    level, radius = c["levels"][-1], draw(st.sampled_from(["0", "1e-45", "1e-90", "-1e-39"]))
    if set(level["radii"]) == {"0"}:  # here the centre is the solution
        radius = "-1e-39"
    level["radii"] = [r if r == "0" and radius[0] != "-" else radius for r in level["radii"]]
    return "level"


def raise_the_order(c, draw):
    c["statement"] = {"order": c["statement"]["order"] + draw(st.integers(1, 4))}
    if draw(st.booleans()):
        c["levels"][-1]["order"] += 4
        return "conditions"
    return "order"


def lower_the_exact_order(c, draw):
    c["statement"] = {"order": draw(st.integers(0, c["statement"]["order"] - 1)), "exact": True}
    return ""


def deny_an_order_that_it_has(c, draw):
    order = draw(st.integers(1, c["statement"]["order"]))
    c["statement"] = {"impossible": {"order": order, "tolerance": "1e-9"}}
    kinds = [{"kind": "moment"}, {"kind": "quadrature"}, {"kind": "sum", "flow": "A"}]
    words = ["A" * (order - 1) + "B", f"Y{order}", f"Y{order + 1}", "Y2", "A" * order + "B"]
    kinds += [{"kind": "words", "terms": [["1", word]]} for word in words]
    c["obstructions"]["impossible"] = draw(st.sampled_from(kinds))
    return ""


def move_the_sector(c, draw):
    step = draw(st.sampled_from([1, -1])) * Fraction(1, 10 ** draw(st.integers(0, 11)))
    c["statement"]["max_arg"] = [plus(end, step) for end in c["statement"]["max_arg"]]
    return "max_arg"


def change_a_sign(c, draw):
    key, flow = draw(st.sampled_from([("not_positive", "A"), ("not_positive", "B"), ("real", "B")]))
    c["statement"][key] = flow
    return key


def miscount_the_stages(c, draw):
    c["statement"]["stages"] += draw(st.sampled_from([1, -1]))
    return "stages"


def drop_a_level(c, draw):
    i = draw(st.integers(0, len(c["levels"]) - 1))
    del c["levels"][i], c["table"][i]
    c["statement"] = {"order": c["statement"]["order"]}
    return ""


def drop_a_condition(c, draw):
    words = draw(st.sampled_from(c["levels"]))["conditions"]
    words.remove(draw(st.sampled_from(words)))
    return "conditions"


@pytest.mark.parametrize(
    "tamper",
    [
        move_a_centre,
        move_the_table,
        shrink_the_radii,
        raise_the_order,
        lower_the_exact_order,
        deny_an_order_that_it_has,
        move_the_sector,
        change_a_sign,
        miscount_the_stages,
        drop_a_level,
        drop_a_condition,
    ],
)
@settings(deadline=None)
@given(name=st.sampled_from(METHODS), data=st.data())
def test_a_falsified_method_is_rejected(tamper, name, data):
    certificate = stored(name)
    reason = tamper(certificate, data.draw)
    rejected(certificate, reason)


@pytest.mark.parametrize(
    "name, statement",
    [
        ("QJ16", {"positive": "A"}),
        ("QJ44", {"positive": "B"}),
        ("P6S7", {"positive": "C"}),
        ("P6S7", {"width": ["1.622", "2"]}),
        ("P6S7", {"width_degrees": ["0", "92"]}),
        ("P6S7", {"max_arg_degrees": ["0", "49"]}),
        ("P6S7", {"impossible": {"order": 7, "tolerance": "1"}}),
        ("Strang", {"impossible": {"order": 3, "tolerance": "-1"}}),
    ],
)
def test_a_false_statement_is_rejected(name, statement):
    rejected(stored(name) | {"statement": statement})


def test_symmetry_is_not_taken_on_trust():
    c = pinned("AB", [1, 1], order=1)
    c["levels"][0] |= {"symmetric": True, "order": 2}
    rejected(c, "palindrome")
    c = pinned("AB", [1, 1], ["1/2", "1/2"])
    c["levels"][1] |= {"symmetric": True, "order": 2}
    rejected(c, "symmetric")


def test_a_pinned_flow_must_sum_to_one_exactly():
    c = pinned("AB", [1, 1])
    c["levels"][0]["radii"] = ["0", "1e-9"]
    accepted(c)
    c["levels"][0]["centres"][0][0] = plus(1, "1e-300")
    rejected(c, "exactly")


def test_signs_speak_of_the_merged_method():
    rows = ["1/2", 1, "1/2"], [1, -0.5, 0.5]
    rejected(pinned("BAB", *rows, positive="B"), "may be zero")
    rows = ["1/2", 1, "1/2"], [0.75, -0.5, 0.75]
    accepted(pinned("BAB", *rows, positive="B", not_positive="A", width_degrees=["180", "180"]))
    rejected(pinned("BAB", *rows, not_positive="B"), "not_positive")


def test_arguments_wrap_round_the_negative_axis():
    rows = [1, 1], *[[(-1, 1), (2, -1)]] * 2  # the products are -2i, -1 + 3i and 3 - 4i
    top = math.atan2(3, -1)
    accepted(pinned("AB", *rows, max_arg=[str(top - 1e-12), str(top + 1e-12)]))
    rejected(pinned("AB", *rows, max_arg=["3", "5"]), "max_arg")


def test_a_thinned_tower_gives_no_upper_bound_past_the_negative_axis():
    rows = [1, 1], *[[(k, 1), (1 - k, -1)] for k in range(2, 17)]
    accepted(pinned("AB", *rows, not_positive="AB", max_arg_degrees=["90", "180"]))
    rejected(pinned("AB", *rows, max_arg_degrees=["0", "179.999999"]), "max_arg")


def test_hidden_structure_is_multiplied_out():
    c = pinned("BAB", ["1/2", 1, "1/2"], [0.25, 0.75], distance="1e-30")
    row = [[x, "0"] for x in ["0.125", "0.25", "0.5", "0.75", "0.375"]]
    c["table"] = [{"flows": "BABAB", "parts": 2, "coefficients": row}]
    accepted(c)
    row.reverse()
    rejected(c, "distance")


def test_the_mean_value_form_is_tight():
    c = pinned("AB", [1, 1])  # AB - A - B has the error (a - 1)(b - 1) + 1/2
    terms = [["1", "AB"], ["-1", "A"], [["-1", "0"], "B"]]
    c["obstructions"] = {"impossible": {"kind": "words", "terms": terms}}
    accepted(c | {"statement": {"impossible": {"order": 2, "tolerance": "0.4"}}})
    rejected(c | {"statement": {"impossible": {"order": 2, "tolerance": "0.71"}}}, "impossible")
