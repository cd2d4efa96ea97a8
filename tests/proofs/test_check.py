"""The independent checker accepts the certificates, and rejects false and malformed ones."""

import ast
import cmath
import contextlib
import importlib.util
import io
import itertools
import json
import math
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

SCRIPT = Path(__file__).parents[2] / "proofs" / "check.py"
FOLDER = SCRIPT.parent / "certificates"
SPEC = importlib.util.spec_from_file_location("check", SCRIPT)
check = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(check)

METHODS = ["DJ3", "P6S7", "P8S15", "P16S315", "QJ14", "R4S4", "R6S16", "TJ4", "TJ8A"]


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


ORDER_6 = stored("order-6")


def run(content, **beside):
    """Check one file, with others in its folder. Return the exit status and the output."""
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as out:
        for name, data in {"it": content, **beside}.items():
            raw = data if isinstance(data, bytes) else json.dumps(data).encode()
            Path(folder, f"{name}.json").write_bytes(raw)
        return check.main([f"{folder}/it.json"]), out.getvalue()


def accepted(content, **beside):
    status, output = run(content, **beside)
    assert status == 0, output
    return output


def rejected(content, reason="", **beside):
    status, output = run(content, **beside)
    assert status == 1, output
    assert output.startswith("FAIL ")
    message = output.partition("it.json: ")[2]
    assert message.strip() and reason in message
    assert output.replace("\n", "").isprintable()


def plus(number, step):
    return str(Fraction(number) + Fraction(step))


def ledger(*facts, more=()):
    claim = {"id": "c", "statement": "s", "basis": "ball", "facts": list(facts)}
    return {"format": "barrier-ledger", "version": 1, "claims": [claim, *more]}


def pinned(flows, *rows, order=1, **statement):
    """A certificate of a tower of exact coefficients, each a real number or a pair."""
    levels, table = [], []
    for i, row in enumerate(rows):
        zs = [list(map(str, z)) if isinstance(z, tuple) else [str(z), "0"] for z in row]
        words = (["Y1"] if i else sorted(set(flows))) * order
        level = {"flows": "" if i else flows, "order": order, "symmetric": False}
        levels.append(level | {"conditions": words, "centres": zs, "radii": ["0"] * len(zs)})
        table.append({"flows": level["flows"], "parts": 1, "coefficients": zs})
    return stored("Lie") | {"statement": statement, "levels": levels, "table": table}


def test_the_command_accepts_every_certificate_from_any_folder(tmp_path):
    command = [sys.executable, "-I", "-S", SCRIPT]  # no installed package is within reach
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    lines = done.stdout.splitlines()
    assert sum(line.startswith("ok ") for line in lines) == len(list(FOLDER.glob("*.json")))
    for claim in stored("ledger")["claims"]:
        assert claim["facts"] or f": {claim['id']}" in done.stdout


def test_it_imports_the_standard_library_only_and_has_no_float():
    nodes = list(ast.walk(ast.parse(SCRIPT.read_text())))
    names = [a.name for n in nodes if isinstance(n, ast.Import) for a in n.names]
    names += [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
    assert names and {name.split(".")[0] for name in names} <= sys.stdlib_module_names
    assert not [n for n in nodes if isinstance(n, ast.Constant) and type(n.value) is float]


rationals = st.builds(
    lambda q, k: q * Fraction(10) ** k, st.fractions(-9, 9), st.integers(-200, 200)
)


@given(st.lists(st.tuples(st.integers(-9, 9), *[rationals] * 6), min_size=1, max_size=4))
def test_ball_arithmetic_holds_points_on_the_boundary(rows):
    terms, re, im = [], 0, 0
    for k, a, b, r, c, d, s in rows:
        terms.append((k, check.ball(a, b, abs(r)), check.ball(c, d, abs(s))))
        a, b, c, d = a + r * 3 / 5, b + r * 4 / 5, c + s * 5 / 13, d + s * 12 / 13
        re, im = re + k * (a * c - b * d), im + k * (a * d + b * c)
    x, y, radius = check.disc(check.dot(terms))
    assert (x - re) ** 2 + (y - im) ** 2 <= radius**2


def test_angles_are_within_their_stated_error():
    pi = Fraction("3.14159265358979323846264338327950288") * 2**88
    assert abs(check.PI - pi) < 4
    assert abs(check.radians(1, 1) - pi / 4) < 2
    assert abs(4 * check.radians(5, 1) - check.radians(239, 1) - pi / 4) < 10  # Machin


@pytest.mark.parametrize("slack, proved", [("0", True), ("1/100", True), ("1/2", False)])
@pytest.mark.parametrize("offset", [Fraction(1, 2), Fraction(101, 100)])
def test_krawczyk_needs_the_zero_inside_and_a_narrow_jacobian(offset, slack, proved):
    matrix = [[0, 2], [3, 1]]  # F(c + d) = matrix (d - (0, offset)); the rows must be swapped
    rows = [[check.ball(x, 0, Fraction(slack)) for x in row] for row in matrix]
    rows = [[*row, check.ball(-offset * b)] for row, (_, b) in zip(rows, matrix)]
    fails = pytest.raises(ValueError, match="Krawczyk")
    with contextlib.nullcontext() if proved and offset < 1 else fails:
        check.krawczyk(rows, [Fraction(1)] * 2)


def test_a_singular_jacobian_is_rejected():
    rows = [[check.ball(x) for x in row] for row in [[1, 2, 0], [2, 4, 0]]]
    with pytest.raises(ValueError, match="singular"):
        check.krawczyk(rows, [Fraction(1)] * 2)


gaussians = st.tuples(st.integers(-4, 4), st.integers(-4, 4) | st.just(0)).filter(any)


@settings(deadline=None)
@given(
    flows=st.sampled_from(["AB", "ABA", "BAB", "AABA", "ABCAB"]),
    base=st.lists(gaussians, min_size=5, max_size=5),
    rows=st.lists(st.lists(gaussians, min_size=1, max_size=3), max_size=3),
)
def test_the_sector_is_that_of_the_method_multiplied_out(flows, base, rows):
    calls = [(f, complex(*z)) for f, z in zip(flows, base)]
    for row in rows:
        calls = [(f, complex(*x) * z) for x in row for f, z in calls]
    runs = itertools.groupby(calls, lambda call: call[0])
    args = [cmath.phase(sum(z for _, z in run)) for f, run in runs if f == "A"]
    levels = [check.level_of(flows, base[: len(flows)], [0] * len(flows), True)]
    levels += [check.level_of("", row, [0] * len(row), False) for row in rows]
    try:
        bounds = {flow: check.sector(tuple(levels), flow) for flow in flows}
    except ValueError as error:
        assert "may be zero" in str(error)
        return
    largest, width = ([end * math.pi / check.HALF for end in pair] for pair in bounds["A"])
    assert largest == pytest.approx([max(map(abs, args))] * 2, abs=1e-12)
    assert width[0] - 1e-12 <= max(args) - min(args) <= width[1] + 1e-12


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


@settings(deadline=None)
@given(st.data())
def test_a_falsified_census_is_rejected(data):
    c = stored("order-6")
    box = data.draw(st.sampled_from(c["boxes"]))
    how = data.draw(st.sampled_from(["solutions", "real", "positive", "copy", "drop", "move"]))
    if how == "copy":  # the box or its conjugate, with other digits
        sign = data.draw(st.sampled_from([1, -1]))
        centres = [[plus(x, "1e-41"), str(sign * Fraction(y))] for x, y in box["centres"]]
        c["boxes"].append(box | {"centres": centres})
    elif how == "drop":
        c["boxes"].remove(box)
    elif how == "move":
        box["centres"][-1][0] = plus(box["centres"][-1][0], "1e-37")
    else:
        c["statement"][how] += 1
    rejected(c, {"copy": "overlap", "drop": "solutions", "move": "Krawczyk"}.get(how, how))


def test_a_real_solution_does_not_count_twice_as_a_complex_one():
    c = stored("order-6")
    box = next(b for b in c["boxes"] if all(Fraction(y) == 0 for _, y in b["centres"]))
    box["centres"][0][1] = "1e-41"
    c["statement"] |= {"solutions": 40, "real": 2}
    rejected(c, "overlap")


def test_an_absurd_census_is_rejected():
    rejected(ORDER_6 | {"boxes": ORDER_6["boxes"][:1] * (check.BOXES + 1)}, "too many boxes")


def census_of(name, i):
    """The census of one level of a certificate, and its conjugate."""
    below, level = stored(name)["levels"][i - 1 : i + 1]
    n = len(level["radii"])
    statement = {"base_order": below["order"], "order": level["order"], "stages": n}
    return stored("order-6") | {
        "statement": statement | {"solutions": 2, "real": 0, "positive": 2},
        "conditions": level["conditions"],
        "boxes": [{key: level[key][: (n + 1) // 2] for key in ("centres", "radii")}],
    }


@pytest.mark.parametrize("base", ["P8S15", "B8S15", "N8S15"])
def test_products_are_counted_as_by_multiplying_out(base):
    files = {"low": census_of(base, 1), "high": census_of("P16S315", 2)}
    xs, ys = ([complex(*map(float, z)) for z in c["boxes"][0]["centres"]] for c in files.values())
    both = ys, [y.conjugate() for y in ys]
    count = sum(2 * all((x * y).real > 0 for x in xs for y in zs) for zs in both)
    fact = {"fact": "products", "base": "low", "level": "high", "positive": count}
    accepted(ledger(fact), **files)
    rejected(ledger(fact | {"positive": count + 1}), "pairs", **files)
    rejected(ledger(fact | {"base": "low", "positive": 0}), "base", **files | {"low": ORDER_6})


TRUE_AND_FALSE = [
    ({"fact": "barrier", "family": 2, "from": 2, "order": 14}, {"order": 16}),
    ({"fact": "barrier", "family": 2, "from": 6, "order": 44}, {"order": 42}),
    ({"fact": "barrier", "family": 1, "from": 1, "order": 3}, {"family": 0}),
    (
        {"fact": "count", "operators": 2, "base_order": 0, "order": 8, "conditions": 26},
        {"order": 6},
    ),
    (
        {"fact": "count", "operators": 0, "base_order": 2, "order": 8, "conditions": 7},
        {"order": 300},
    ),
    (
        {"fact": "census", "certificate": "c", "statement": {"real": 3}},
        {"statement": {"real": 4}},
    ),
    *[
        ({"fact": "method", "certificate": "m", "statement": {"order": 4}}, change)
        for change in [
            {"statement": {"order": 5}},
            {"statement": {"real": "A"}},
            {"statement": {"stable": True}},
            {"statement": {}},
            {"fact": "hearsay"},
            *({"certificate": name} for name in ["c", "it", "absent", "./m", "/m", "m\0"]),
        ]
    ],
]


@pytest.mark.parametrize("fact, change", TRUE_AND_FALSE)
def test_a_falsified_fact_is_rejected(fact, change):
    files = {"c": ORDER_6, "m": stored("TJ4")}
    accepted(ledger(fact), **files)
    rejected(ledger(fact, fact | change), "claim c: ", **files)


def test_an_erratum_is_covered_only_by_a_proved_correction():
    erratum = {"id": "e", "statement": "s", "basis": "ball", "facts": [], "correction": "c"}
    fact, change = TRUE_AND_FALSE[0]
    assert "through its correction c: e" in accepted(ledger(fact, more=[erratum]))
    assert "not covered: e" in accepted(ledger(more=[erratum]))
    assert "not covered: e" in run(ledger(fact, fact | change, more=[erratum]))[1]
    rejected(ledger(more=[erratum | {"correction": "absent"}]), "erratum")
    rejected(ledger(more=[erratum | {"id": "c"}]), "repeated")


def test_uncovered_entries_are_listed_without_control_characters():
    output = accepted(stored("Lie") | {"uncovered": ["a\x1b[2J\nok\u202e\ud800"]})
    assert output.splitlines()[1:] == [r"     not covered: a\x1b[2J\nok\u202e\ud800"]


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


@settings(deadline=None, max_examples=200)
@given(st.sampled_from(["TJ4", "R4S4", "order-6"]), st.data())
def test_a_value_of_the_wrong_type_is_rejected_anywhere(name, data):
    c = stored(name)
    spots = list(places(c))
    node, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    node[key] = data.draw(values.filter(lambda value: type(value) is not type(node[key])))
    rejected(c)


@given(st.binary() | values)
def test_an_arbitrary_file_is_rejected(content):
    rejected(content)


@pytest.mark.parametrize(
    "old, new",
    [
        ('"version": 1', '"version": 2'),
        ('"version": 1', '"version": true'),
        ('"version": 1', '"version": 1, "version": 1'),
        ('"version": 1', '"version": ' + "[" * 100_000),
        ('"version": 1', '"version": ' + "9" * 100_000),
        ("barrier-certificate", "barrier-\\u001b"),
        ('"exact": true', '"exact": false'),
        ('"exact": true', '"\\u001b[2J": true'),
        ('"statement"', '"claim"'),
        (', "tolerance": "1e-9"', ""),
        ('"order": 4', '"order": 1000000000000'),
        ('"order": 2', '"order": 300'),
        ('"order": 5', '"order": 1000000000000'),
        ('"parts": 1', '"parts": 0'),
        ('"BAB"', '"AAA"'),
        *[('"1e-39"', f'"{x}"') for x in ["1e-999999999", "1e999", "1/0", "nan", "1_0", "٣", ""]],
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_a_malformed_file_is_rejected(old, new):
    text = json.dumps(stored("TJ4"))
    assert old in text
    rejected(text.replace(old, new).encode())


def test_an_empty_folder_and_a_missing_file_fail(tmp_path, capsys):
    assert check.main([str(tmp_path), str(FOLDER / "Lie.json")]) == 1
    assert "no .json files" in capsys.readouterr().out
    assert check.main([str(tmp_path / "absent.json")]) == 1
    assert "absent.json: no such file" in capsys.readouterr().out
