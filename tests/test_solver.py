"""The solver's answers, traces and limits."""

import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import con, decode, linear, machine, model_of, step, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.brute_force import best_solution
from lcgcheck.fuzz.oracles.evaluation import is_solution
from lcgcheck.fuzz.transforms import capped
from lcgcheck.solver import Options, solve
from lcgcheck.solver.engine.lits import at_most
from lcgcheck.solver.engine.trail import FACT, Trail
from lcgcheck.traces import InputError, load_instance

LEVELS = pytest.mark.parametrize("level", ["full", "proof"])
BIG = 10**12


def verdict_of(trace, model=None):
    return check_trace(io.BytesIO(trace), model=model).verdict


@given(strategies.models(strategies.SOLVER_CONSTRAINTS) | strategies.machines(6), st.data())
def test_the_answer_is_that_of_brute_force_and_the_trace_is_valid(model, data):
    options = vars(data.draw(strategies.options(model))) | {
        "conflict_limit": None,
        "time_limit": None,
    }
    result, trace = traced(model, **options)
    model = capped(model, options["upper_bound"])
    assert verdict_of(trace, model) == "valid"
    best = best_solution(model)
    assert result.status == (
        "infeasible" if best is None else "optimal" if model.objective else "feasible"
    )
    if best is not None:
        assert is_solution(model, result.values)
        assert result.objective == result.bound == (model.objective and best[model.objective.var])


@LEVELS
@pytest.mark.parametrize("minimise", ["none", "local", "recursive"])
def test_a_search_with_restarts_and_forgetting_is_valid(level, minimise):
    model = model_of(
        *[var(f"p{i}", 0, 5) for i in range(7)], machine("m", {f"p{i}": 1 for i in range(7)})
    )
    result, trace = traced(model, rules=[], minimise=minimise, trace_level=level)
    assert (result.status, verdict_of(trace, model)) == ("infeasible", "valid")
    assert b'"forget"' in trace


@LEVELS
def test_a_trace_does_not_change_the_search(level):
    model = load_instance("jobshop:6x5:2")
    plain, (result, trace) = solve(model, Options(seed=4)), traced(model, seed=4, trace_level=level)
    assert plain.stats.conflicts > 5
    assert vars(plain.stats) | {"seconds": 0} == vars(result.stats) | {"seconds": 0}
    assert (plain.values, trace) == (result.values, traced(model, seed=4, trace_level=level)[1])


def test_a_full_trace_has_every_propagation_and_a_proof_only_the_roots():
    model = load_instance("jobshop:6x5:2")
    result, full = traced(model)
    kinds = [record["t"] for record in decode(full)]
    assert kinds.count("decide") == result.stats.decisions
    assert kinds.count("prop") >= result.stats.propagations - kinds.count("solution")
    proof = {record["t"] for record in decode(traced(model, trace_level="proof")[1])}
    assert not proof & {"decide", "backtrack", "explain", "conflict"}


@LEVELS
@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0}, "unknown"),
        ({"conflict_limit": 0}, "feasible"),
        ({"conflict_limit": 20}, "feasible"),
    ],
)
def test_a_stopped_search_claims_what_it_has_earned(level, limit, status):
    model = load_instance("jobshop:10x10:1")
    result, trace = traced(model, trace_level=level, **limit)
    assert (result.status, verdict_of(trace, model)) == (status, "valid")
    assert decode(trace)[-1]["bound"] == result.bound


def test_the_bound_of_a_stopped_search_covers_the_busiest_machine():
    model = load_instance("jobshop:12x6:1")
    load = max(sum(c.durations) for c in model.constraints.values() if c.type == "disjunctive")
    assert solve(model, Options(conflict_limit=30)).bound >= load


@pytest.mark.parametrize(
    ("records", "answer"),
    [
        ([var("x", -BIG, BIG), step("objective", sense="max", var="x")], BIG),
        (
            [
                var("x", -BIG, BIG),
                var("y", -BIG, BIG),
                machine("m", {"x": BIG // 2, "y": BIG // 2}),
                linear("c", {"y": 1, "x": -1}, "<=", 0),
                step("objective", sense="min", var="x"),
            ],
            -BIG // 2,
        ),
        (
            [
                var("x", -BIG, BIG),
                var("y", -BIG, BIG),
                linear("c", {"x": 499_999, "y": 500_000}, "<=", -(10**17)),
                linear("d", {"y": -1}, "<=", 0),
                step("objective", sense="max", var="x"),
            ],
            -(10**17) // 499_999,
        ),
        (
            [
                var("x", 0, 5),
                linear("c", {"x": 1}, "<=", 10**40),
                con("d", "clause", lits=[f"x>={10**40}", "x<=3"]),
                step("objective", sense="max", var="x"),
            ],
            3,
        ),
        (
            [
                var("x", 0, BIG),
                var("y", 0, BIG),
                linear("c", {"x": 1, "y": -1}, "<=", -1),
                linear("d", {"y": 1, "x": -1}, "<=", 0),
            ],
            None,
        ),
    ],
)
def test_numbers_at_the_end_of_the_range(records, answer):
    result, trace = traced(model_of(*records))
    assert (result.objective, verdict_of(trace)) == (answer, "valid")
    assert result.status == ("infeasible" if answer is None else "optimal")


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (var("y", 0, BIG + 1), "past the solver's range"),
        (machine("m", {"x": BIG + 1}), "durations sum to more"),
        (con("c", "linear", vars=["x", "z"], coefs=[10**7, 1], op="<=", rhs=0), "sum can pass"),
        (con("c", "smt", vars=["z"], formula="(exists ((k Int)) (= z (* 2 k)))"), "quantifier"),
    ],
)
def test_what_the_solver_cannot_take_is_refused_before_the_trace_is_opened(tmp_path, record, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        solve(model_of(var("x", 0, BIG), var("z"), record), trace=tmp_path / "trace")
    assert not (tmp_path / "trace").exists()


def test_a_nogood_never_takes_a_constraints_id():
    names = {f"p{i}": 1 for i in range(4)}
    model = model_of(*[var(p, 0, 2) for p in names], machine("n1", names), machine("n_1", names))
    result, trace = traced(model, rules=[])
    assert (result.stats.conflicts > 1, verdict_of(trace)) == (True, "valid")


@pytest.mark.parametrize(
    "options",
    [
        {"rules": ["x"]},
        {"rules": "overload"},
        {"explain": {"overload": "x"}},
        {"minimise": "x"},
        {"time_limit": float("nan")},
        {"upper_bound": 1.5},
        {"search": "x"},
        {"explain": [("overload", "naive")]},
        {"branching": None},
        {"decay": 0},
        {"forget": 1.5},
        {"subset_limit": 17},
        {"restart_factor": "2"},
    ],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError):
        Options(**options)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"options": {"seed": 1}}, "Options"), ({"trace": io.StringIO()}, "binary")],
)
def test_an_argument_of_the_wrong_type_is_named(arguments, cause):
    with pytest.raises(TypeError, match=cause):
        solve(load_instance("jobshop:2x2:1"), **arguments)


def test_a_long_trail_knows_each_bound_at_each_position():
    rng, trail = random.Random(1), Trail()
    views = [trail.add_variable(0, 10**6) for _ in range(2)]
    entries = []  # the view of each, and its bound before and after
    for turn in range(30):
        if turn % 10 == 0:
            trail.backtrack(0)
            trail.settle()
        trail.backtrack(rng.randint(0, trail.level()))
        del entries[trail.size :]
        for count in range(600):
            view = rng.choice(views)
            entries.append((view, trail.ub(view), trail.ub(view) - rng.randint(1, 3)))
            if count == 300:
                trail.decide(at_most(view, entries[-1][2]))
            else:
                trail.set(at_most(view, entries[-1][2]), FACT, 0)
        for position, (view, old, new) in enumerate(entries):
            assert trail.bound_before(view, position) == old
            assert trail.bound_before(view, position + 1) == new
            assert {trail.position_of(at_most(view, k)) for k in range(new, old)} == {position}


def creeping(width):
    """Each of x and y must follow the other, whatever `on` is. Products hide the cycle."""
    return model_of(
        *(var(name, 0, width) for name in "xyXY"),
        var("one", 1, 2),
        *(con(f"p{x}", "times", x=x, y="one", result=x.upper()) for x in "xy"),
        var("gap", 1, 2),
        var("on", 0, 1),
        *(
            linear(f"c{a}{k}", {a.upper(): 1, "gap": 1, b: -1}, "<=", 0, **{"if": guard})
            for a, b in ("xy", "yx")
            for k, guard in enumerate(("on>=1", "on<=0"))
        ),
    )


@LEVELS
def test_a_conflict_at_the_end_of_a_long_creep_is_analysed(level):
    result, trace = traced(creeping(2000), trace_level=level)
    assert (result.status, verdict_of(trace)) == ("infeasible", "valid")
    assert result.stats.propagations > 2000


def test_a_long_propagation_is_written_while_it_lasts():
    trace, sizes = io.BytesIO(), []

    class EnoughError(Exception):
        pass

    def progress(result):
        sizes.append(trace.tell())
        if result.stats.propagations > 50_000:
            raise EnoughError

    with pytest.raises(EnoughError):
        solve(creeping(10**9), trace=trace, progress=progress)
    assert sizes[-1] > 10**6
