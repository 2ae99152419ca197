"""The constraints that only other solvers need."""

import io
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from support import (
    HEADER,
    as_record,
    check,
    con,
    encode,
    failures,
    lemma,
    machine,
    model_of,
    step,
    var,
)

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.evaluation import is_true, satisfies
from lcgcheck.traces import InputError
from lcgcheck.traces.records import Var

OVER = [Var(name, -1, 2) for name in "abcd"]
POINTS = [dict(zip("abcd", values, strict=True)) for values in product(range(-1, 3), repeat=4)]
BOX = " ".join(f"{name}>=-1 {name}<=2" for name in "abcd")


@st.composite
def with_variable_sizes(draw):
    old = draw(strategies.disjunctives(OVER) | strategies.cumulatives(OVER))

    def varied(size):
        if isinstance(size, tuple):
            return tuple(map(varied, size))
        return draw(st.sampled_from([size, size, *"abcd"]))

    sizes = [name for name in ("durations", "demands", "capacity") if hasattr(old, name)]
    return replace(old, **{name: varied(getattr(old, name)) for name in sizes})


CONSTRAINTS = st.one_of(
    with_variable_sizes(),
    with_variable_sizes(),
    *(getattr(strategies, kind)(OVER) for kind in ("elements", "tables", "products", "maximums")),
)


@given(
    CONSTRAINTS, st.lists(st.lists(strategies.literals(OVER), max_size=4), min_size=4, max_size=4)
)
def test_a_conflict_is_valid_exactly_if_no_values_escape_it(constraint, reasons):
    lemmas = [lemma(None, " ".join([BOX, *reason]), "c") for reason in reasons]
    verdict = check(*(var(name) for name in "abcd"), as_record(constraint), *lemmas)
    solutions = [values for values in POINTS if satisfies(constraint, values)]
    assert not verdict.undecided
    assert failures(verdict) == [
        (line, "explanation")
        for line, reason in enumerate(reasons, 7)
        if any(all(is_true(lit, values) for lit in reason) for values in solutions)
    ]


@given(CONSTRAINTS, st.lists(st.sampled_from(POINTS), min_size=8, max_size=8))
def test_a_solution_is_valid_exactly_if_it_is_one(constraint, points):
    solutions = [step("solution", values=values) for values in points]
    verdict = check(*(var(name, -1, 2) for name in "abcd"), as_record(constraint), *solutions)
    wrong = [line for line, values in enumerate(points, 7) if not satisfies(constraint, values)]
    assert failures(verdict) == [(line, "solution") for line in wrong]


@pytest.mark.parametrize(("latest", "verdict"), [(77, "valid"), (78, "invalid")])
def test_forty_tasks_of_variable_size_are_counted(latest, verdict):
    starts, sizes = [f"s{i}" for i in range(40)], [f"p{i}" for i in range(40)]
    reason = " ".join(f"s{i}>=0 s{i}<={latest} p{i}>=2" for i in range(40))
    shared = con("r", "cumulative", starts=starts, durations=sizes, demands=sizes, capacity="k")
    for constraint in (machine("r", dict(zip(starts, sizes, strict=True))), shared):
        names = [*starts, *sizes, "k"]
        steps = lemma(None, f"{reason} k<=2", "r")
        assert check(*map(var, names), constraint, steps, query_timeout=20).verdict == verdict


@pytest.mark.parametrize(("start", "verdict"), [(6, "valid"), (7, "invalid")])
@pytest.mark.parametrize("size", ["durations", "demands"])
def test_an_optional_task_that_the_step_does_not_name(size, start, verdict):
    sizes = {"durations": [2] * 5, "demands": [1] * 5}
    sizes[size][-1] = "on"
    model = [*map(var, "abcde"), step("var", name="on", bool=True)]
    model.append(con("r", "cumulative", starts=[*"abcde"], capacity=1, **sizes))
    pushed = lemma(f"d>={start}", "a>=0 a<=4 b>=0 b<=4 c>=0 c<=4 d>=0", "r")
    assert check(*model, pushed).verdict == verdict


def test_an_audit_can_drop_a_boolean():
    model = [*map(var, "abcde"), step("var", name="on", bool=True)]
    model.append(machine("m", dict.fromkeys("abcde", 2)))
    pushed = lemma("d>=6", "on>=1 a>=0 a<=4 b>=0 b<=4 c>=0 c<=4 d>=0", "m")
    (audit,) = check(*model, pushed, audit=True).to_json()["audit"].values()
    assert audit["dropped"] == 1


def smt(formula, *steps, names=("x", "y"), **options):
    constraint = con("c", "smt", vars=list(names), formula=formula)
    return check(*(var(name, -9, 9) for name in names), constraint, *steps, **options)


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("(= (div x (- 2)) y)", lambda x, y: 0 <= x + 2 * y < 2),
        ("(= (div x 2 2) y)", lambda x, y: x // 4 == y),
        ("(= (mod x -3) y)", lambda x, y: x % 3 == y),
        ("(< -2 x y 2)", lambda x, y: -2 < x < y < 2),
        ("(distinct x y 0)", lambda x, y: len({x, y, 0}) == 3),
        ("(= (- x y 1) (- x))", lambda x, y: x - y - 1 == -x),
        ("(=> (> x 0) (> y 0) (= x y))", lambda x, y: x <= 0 or y <= 0 or x == y),
        ("(xor (> x 0) (> y 0) (= x y))", lambda x, y: (x > 0) ^ (y > 0) ^ (x == y)),
        (
            "(= (> x 0) (or false (>= y 1)) (not (= x 2)))",
            lambda x, y: (x > 0) == (y > 0) == (x != 2),
        ),
        (
            "(= y (ite (<= x 0) (abs x) (* x x (+ 1 -2))))",
            lambda x, y: y == (-x if x <= 0 else -x * x),
        ),
        ("(let ((x y) (y x)) (let ((x0 (< x y))) x0)) ; swapped", lambda x, y: y < x),
        ("(and true ((_ divisible 3) |x|))", lambda x, y: x % 3 == 0),
        ("(exists ((x1 Int)) (= x (+ y x1 x1)))", lambda x, y: (x - y) % 2 == 0),
        ("(forall ((y Int)) (=> (> y x) (> y 1)))", lambda x, y: x >= 1),
        ("(and (distinct y 0) (= (mod x y) 0))", lambda x, y: y != 0 and x % y == 0),
    ],
)
def test_a_formula_means_what_smt_lib_says(formula, meaning):
    for x in range(-3, 4, 2):
        points = [{"x": x + y % 2, "y": y} for y in range(-2, 3)]
        steps = [step("solution", values=point) for point in points]
        steps += [lemma(None, "x=={x} y=={y}".format(**point), "c") for point in points]
        holds = [meaning(**point) for point in points]
        wrong = [not truth for truth in holds] + holds
        verdict = smt(formula, *steps)
        assert not verdict.undecided
        assert [line for line, _ in failures(verdict)] == [n for n, w in enumerate(wrong, 5) if w]


@pytest.mark.parametrize(
    "formula",
    [
        "true) (assert false",
        "(assert false)",
        "true (check-sat)",
        '(echo "x")',
        "",
        "(> x",
        "(> z 0)",
        "(> x0 0)",
        "(! (> x 0) :named z)",
        "(+ x 1)",
        "(and x true)",
        "(> x 0.5)",
        "(> x #x10)",
        "(= x |y) (assert false|)",
        "(ite x 1 2)",
        "(let ((a 1) (a 2)) true)",
        "(and (let ((a true)) a) a)",
        "(exists ((a Real)) true)",
        "(not true false)",
        "()",
        "(not " * 201 + "true" + ")" * 201,
        "(let ((x (* x x))) " * 40 + "(> x 0)" + ")" * 40,
        "(> x " + "9" * 1001 + ")",
    ],
)
def test_anything_but_one_term_over_its_variables_is_an_error(formula):
    with pytest.raises(InputError) as raised:
        smt(formula)
    assert raised.value.line == 4


def test_the_deepest_formula_is_checked():
    formula = "(and " * 199 + "(> x y)" + ")" * 199
    steps = step("solution", values={"x": 1, "y": 0}), lemma("x>=2", "y>=0", "c")
    assert failures(smt(formula, *steps)) == [(6, "explanation")]


def test_what_depends_on_a_division_by_zero_is_undecided():
    formula = "(let ((d y)) (= (div x d) 3))"
    for doubtful in (lemma("y!=0", "", "c"), step("solution", values={"x": 1, "y": 0})):
        assert smt(formula, doubtful).verdict == "incomplete"
    (failure,) = smt(formula, lemma("x>=6", "y>=0", "c")).failures
    assert failure.witness["y"] == 1


def test_a_nonlinear_step_that_z3_cannot_decide_is_incomplete():
    cubes = "(= (+ (* x x x) (* y y y)) (* z z z))"
    conflict = lemma(None, "x>=1 y>=1", "c")
    assert smt(cubes, conflict, names="xyz", query_timeout=0.5).verdict == "incomplete"


def test_the_given_model_may_have_other_ids_and_spacing():
    def model(name, formula, array):
        constraints = [
            con(f"{name}1", "smt", vars=["x"], formula=formula),
            con(f"{name}2", "element", index="x", array=array, result=1),
        ]
        return var("x"), *constraints

    trace = encode(HEADER, *model("a", "(> x 0)", [0, 1]), step("end", status="unknown"))
    for formula, array, verdict in (
        ("(>  x\n0)", [0, 1], "valid"),
        ("(> x 1)", [0, 1], "invalid"),
        ("(> x 0)", [1, 0], "invalid"),
    ):
        given_model = model_of(*model("b", formula, array))
        assert check_trace(io.BytesIO(trace), model=given_model).verdict == verdict
