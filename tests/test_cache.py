"""Theorems and remembered lines give the answers that z3 gives afresh."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_record, check, con, failures, lemma, linear, machine, step, var

from lcgcheck.fuzz import strategies
from lcgcheck.traces.literals import parse_literal

SHIFTS = st.sampled_from([0, 1, -1, 2, 5, 10**20])


def moved(text, shift):
    literal = parse_literal(text)
    return str(literal._replace(value=literal.value + (0 if literal.y else shift)))


def agree(records, **options):
    cached, direct = check(*records, **options), check(*records, direct=True, **options)
    assert not cached.undecided
    assert (cached.verdict, failures(cached)) == (direct.verdict, failures(direct))


@given(strategies.models(), st.booleans(), st.data())
def test_random_explanations_and_their_shifts(model, assume_root, data):
    literals = strategies.literals(list(model.variables.values()))
    ids = st.sampled_from(sorted(model.constraints)) if model.constraints else st.nothing()
    records = list(map(as_record, model))
    for _ in range(4):
        lit, *reason = data.draw(st.lists(literals, min_size=1, max_size=6))
        by = data.draw(st.lists(ids, max_size=2 if model.constraints else 0))
        for shift in (0, data.draw(SHIFTS), data.draw(SHIFTS)):
            records.append(lemma(moved(lit, shift), " ".join(moved(r, shift) for r in reason), *by))
    agree(records, assume_root=assume_root)


@given(st.data())
def test_explanations_on_a_pair_at_the_edge_of_validity(data):
    def number(low, high):
        return data.draw(st.integers(low, high))

    def one(*choices):
        return data.draw(st.sampled_from(choices))

    p, q, gap = number(0, 3), number(0, 3), number(-3, 3)
    records = [
        var("x"),
        one(var("y"), {"t": "var", "name": "y", "bool": True}),
        var("z"),
        machine("m", {"x": p, "y": q, "z": 1}, strict=one(False, True)),
        linear(
            "d", one({"x": 1, "y": -1}, {"x": -1, "y": 1}, {"x": 1, "y": 1}), one("<=", "!="), gap
        ),
        linear("g", {"x": 1, "y": -1}, "<=", gap, **{"if": "z>=1"}),
    ]
    for _ in range(12):
        a, b = one(("x", "y"), ("y", "x"), ("x", "z"), ("x", "x"))
        base = one(0, 7, 2**60)
        edge = f"{one('x-y', 'y-x', 'x-z')}{one('<=', '>=')}{number(-4, 4)}"
        reason = f"{a}>={base + number(-4, 4)} {b}<={base} {one('', edge, edge)}"
        records.append(lemma(None, reason, *one((), ("m",), ("m",), ("d",), ("g",))))
    agree(records)


def test_a_nogood_is_known_by_its_literals_and_not_by_its_id():
    use = lemma("y>=3", "x>=6", "n")
    verdict = check(
        var("x"),
        var("y"),
        con("c", "clause", lits=["x<=4", "y>=3"]),
        lemma("y>=3", "x>=5", "c"),
        step("learn", id="n", nogood=["x>=5", "y<=2"]),
        use,
        step("forget", ids=["n"]),
        step("learn", id="n", nogood=["x>=21"]),
        use,
    )
    assert failures(verdict) == [(10, "explanation")]


@pytest.mark.parametrize(
    ("first", "second", "valid"),
    [
        ("x-y>=1", "x-y>=-4", True),
        ("x-y>=1", "x-y>=-3", False),
        ("y-x<=1", "y-x<=4", True),
        ("y-x<=1", "y-x<=3", False),
    ],
)
def test_a_literal_that_differs_only_in_its_number_is_read_anew(first, second, valid):
    records = [var("x"), var("y"), lemma(first, first), lemma(second, "x>=0 y<=4")]
    assert (check(*records).verdict == "valid") == valid


def repeated(*records):
    """The failures among these, after so many steps that they come in a later batch."""
    model = [var("x"), var("y"), con("c", "clause", lits=["x<=4", "y>=3"])]
    filler = [lemma("x>=0", "x>=1")] * 1500
    verdict = check(*model, *filler, *records)
    assert failures(verdict) == failures(check(*model, *filler, *records, direct=True))
    return [(line - 1505, kind) for line, kind in failures(verdict)]


def test_a_line_that_stood_before_still_needs_a_true_reason():
    decide, back = step("decide", lit="x>=5"), step("backtrack", level=0)
    prop = step("prop", lit="y>=3", reason=["x>=5"], by=["c"])
    explain = prop | {"t": "explain"}
    assert repeated(decide, prop, explain, back, explain) == [(4, "reason")]
    assert repeated(decide, prop, back, prop) == [(3, "reason")]


def test_a_false_line_fails_each_time():
    assert repeated(*[lemma("y>=4", "x>=5", "c")] * 2) == [(0, "explanation"), (1, "explanation")]


def test_a_line_that_stood_before_is_read_anew_if_it_cites_a_factor_or_a_nogood():
    use, forget = lemma("y>=3", "@f", "c"), step("forget", ids=["@f"])
    strong, weak = (step("factor", id="f", of=[lit]) for lit in ("x>=5", "x>=4"))
    assert repeated(strong, use, forget, weak, use) == [(4, "explanation")]
    use, forget = lemma("y>=3", "x>=5", "n"), step("forget", ids=["n"])
    strong, weak = (step("learn", id="n", nogood=[x, "y<=2"]) for x in ("x>=5", "x>=21"))
    proved = lemma("y>=3", "x>=5", "c")
    assert repeated(proved, strong, use, forget, weak, use) == [(5, "explanation")]
