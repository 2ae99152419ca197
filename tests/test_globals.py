"""All-different and cumulative: what they prune, how they explain it, and the puzzles."""

import io

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import con, decode, linear, model_of, step, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.direct_rules import supported_values
from lcgcheck.fuzz.oracles.fixpoints import compare_fixpoints
from lcgcheck.solver import Options, solve
from lcgcheck.solver.alone import values_fixpoint
from lcgcheck.traces import InputError, Model, ModelBuilder, load_instance
from lcgcheck.traces.records import Var

NO_SEARCH = {"factorise": "off", "conflict_limit": 0}


def values(name, *allowed):
    return {"t": "var", "name": name, "values": list(allowed)}


def checked(model, **options):
    result, trace = traced(model, **options)
    assert check_trace(io.BytesIO(trace), model=model).verdict == "valid"
    return result, decode(trace)


def reasons(model, rule, **options):
    steps = [r for r in checked(model, **NO_SEARCH | options)[1] if r.get("rule") == rule]
    return {record.get("lit"): set(record["reason"]) for record in reversed(steps)}


@given(strategies.hall_sets(linear=False))
def test_all_different_prunes_exactly_the_unsupported_values(model):
    assert compare_fixpoints(model, Options()) == len(model.constraints)


@given(
    strategies.hall_sets(linear=False), st.sampled_from([1, 29, 59, 61, 200]), st.integers(-130, 9)
)
def test_all_different_does_so_wherever_the_values_lie(model, gap, first):
    domains = {x: [first + gap * v for v in d.values] for x, d in model.variables.items()}
    constraint = model.constraints["c0"]
    repeated = [Var(x, values=(*allowed, allowed[0])) for x, allowed in domains.items()]
    kept = values_fixpoint(Model([*repeated, constraint]), Options())
    assert kept == supported_values(domains, constraint)


def test_all_different_follows_values_that_wander_far():
    """Each failure moves the matching on, so it has to drop the words that it has left."""
    names, far = ["a", "b", "c"], [100 * k for k in range(150)]
    chain = [linear(x + y, {x: 1, y: -1}, "<=", 0) for x, y in ("ab", "bc")]
    model = model_of(
        *(values(x, *far) for x in names),
        con("d", "all_different", vars=names),
        linear("close", {"c": 1, "a": -1}, "<=", 199),
        *chain,
    )
    assert checked(model)[0].status == "infeasible"


@given(strategies.resources(linear=False), strategies.options())
def test_time_tabling_reaches_the_fixpoint_of_its_definition(model, options):
    assume(all(var.ranges() for var in model.variables.values()))
    assert compare_fixpoints(model, options) == 1


def test_the_biclique_papers_figure_2():
    hall = {"a>=2", "a<=4", "a!=3", "b>=2", "b<=4", "b!=3"}
    pair, distinct = (
        [values("a", 2, 4), values("b", 2, 4)],
        con("c", "all_different", vars=[*"abcd"]),
    )
    failing = model_of(*pair, values("c", 2, 4), values("d", 1, 3, 4), distinct)
    assert reasons(failing, "all-different") == {None: hall | {"c>=2", "c<=4", "c!=3"}}
    pruning = reasons(
        model_of(*pair, var("c", 1, 4), values("d", 1, 3, 4), distinct), "all-different"
    )
    assert [pruning[lit] for lit in ("c!=2", "c!=4", "d!=4")] == [hall] * 3


def test_a_fixed_variable_explains_with_one_literal():
    model = model_of(var("x", 3, 3), var("y", 0, 9), con("c", "all_different", vars=["x", "y"]))
    assert reasons(model, "all-different")["y!=3"] == {"x==3"}


WALL = model_of(
    var("w", 1, 2),
    var("i", 1, 20),
    con("r", "cumulative", starts=["w", "i"], durations=[7, 3], demands=[2, 1], capacity=2),
)


@pytest.mark.parametrize(
    ("strategy", "steps"),
    [
        ("naive", {"i>=8": "i>=1 w>=1 w<=2"}),
        ("big-step", {"i>=8": "i>=0 w>=1 w<=2"}),
        (
            "pointwise",
            {"i>=4": "i>=1 w>=-3 w<=3", "i>=7": "i>=4 w>=0 w<=6", "i>=8": "i>=5 w>=1 w<=7"},
        ),
    ],
)
def test_the_time_table_formulas(strategy, steps):
    found = reasons(WALL, "time-table", explain={"time-table": strategy})
    assert {lit: found[lit] for lit in steps} == {k: set(v.split()) for k, v in steps.items()}


@pytest.mark.parametrize(
    ("starts", "durations", "demands", "capacity", "optimum"),
    [
        (["x", 0], [0, 5], [9, 1], 1, 0),
        (["x", 0], [2, 5], [0, 1], 1, 0),
        (["x", 0], [2, 5], [1, 1], 1, 5),
        (["x", 0], [1, 10**12], [1, 1], 1, 10**12),
        (["x"], [1], [2], 1, None),
        (["x", "x"], [1, 1], [1, 1], 1, None),
        (["x"], [0], [-1], 1, None),
        ([], [], [], -1, None),
        (["x"], [0], [5], 0, 0),
    ],
)
def test_the_odd_cases_of_cumulative(starts, durations, demands, capacity, optimum):
    sizes = {"durations": durations, "demands": demands, "capacity": capacity}
    records = [
        var("x", 0, 10**12 if optimum else 6),
        con("r", "cumulative", starts=starts, **sizes),
    ]
    result, _ = checked(model_of(*records, step("objective", sense="min", var="x")))
    assert (result.status, result.objective) == (
        "infeasible" if optimum is None else "optimal",
        optimum,
    )


def test_value_literals_are_made_only_where_they_are_needed():
    names = [f"x{i}" for i in range(5)]
    records = [*(var(x, -(10**12), 10**12) for x in names), con("c", "all_different", vars=names)]
    result, trace = checked(model_of(*records, linear("l", dict.fromkeys(names, 1), "!=", 0)))
    assert len(set(result.values.values())) == 5
    assert len({r["lit"] for r in trace if "!=" in r.get("lit", "")}) < 50


@pytest.mark.parametrize(("count", "status"), [(2, "feasible"), (3, "infeasible")])
def test_a_hall_set_with_too_many_holes_to_name_is_left_to_the_search(count, status):
    names = [f"x{i}" for i in range(count)]
    model = model_of(*(values(x, 0, 10**9) for x in names), con("c", "all_different", vars=names))
    assert checked(model)[0].status == status


@pytest.mark.parametrize("level", ["full", "proof"])
@pytest.mark.parametrize(
    ("name", "status", "objective"),
    [
        ("golomb:1", "optimal", 0),
        ("golomb:6", "optimal", 17),
        ("langford:6", "infeasible", None),
        ("langford:7", "feasible", None),
        ("latin:6", "feasible", None),
    ],
)
def test_the_puzzles(level, name, status, objective):
    result, _ = checked(load_instance(name), trace_level=level)
    assert (result.status, result.objective) == (status, objective)


def test_the_puzzles_are_what_they_are_called():
    row = solve(load_instance("langford:4")).values
    assert "".join(name[1] for name in sorted(row, key=row.get)) in ("41312432", "23421314")
    square = solve(load_instance("latin:4")).values
    lines = [{square[f"x{i}_{j}"] for j in range(4)} for i in range(4)]
    assert (
        lines == [{square[f"x{i}_{j}"] for i in range(4)} for j in range(4)] == [{1, 2, 3, 4}] * 4
    )


@pytest.mark.parametrize("name", ["project:12:1", "resource:45:1"])
def test_a_generated_project_has_a_valid_trace(name):
    assert checked(load_instance(name), conflict_limit=20)[0].objective > 0


@pytest.mark.parametrize("name", ["golomb:0", "latin:91", "langford:x", "project:0:1", "project:9"])
def test_a_bad_generator_is_refused(name):
    with pytest.raises(InputError, match=name):
        load_instance(name)


def test_a_built_model_is_that_of_its_records():
    builder = ModelBuilder()
    x, y, b = builder.integer("x", 0, 5), builder.one_of("y", range(0, 5, 2)), builder.boolean("b")
    assert builder.clause([f"{b}>=1"], id="linear2") == "linear2"
    assert builder.linear({x: 1, y: -1}, ">=", 2, only_if="b>=1") == "linear3"
    builder.maximise(y)
    records = [var("x", 0, 5), values("y", 0, 2, 4), {"t": "var", "name": "b", "bool": True}]
    records += [con("linear2", "clause", lits=["b>=1"]), step("objective", sense="max", var="y")]
    records += [linear("linear3", {"x": -1, "y": 1}, "<=", -2, **{"if": "b>=1"})]
    assert isinstance(builder.build(), Model)
    assert list(builder.build()) == list(model_of(*records))
    assert solve(builder.build()).objective == 2


@pytest.mark.parametrize(
    "mistake",
    [
        lambda b: b.integer("y", 0, 1.5),
        lambda b: b.integer("a b", 0, 1),
        lambda b: b.integer("x", 0, 1),
        lambda b: b.all_different("xy"),
        lambda b: b.all_different(["x", object()]),
        lambda b: b.linear({"x": 1}, "<", 1),
        lambda b: b.linear({"x": 1}, ">=", "x"),
        lambda b: b.linear({"x": "x"}, ">=", 1),
        lambda b: b.linear([("x", 1)], "<=", 1),
        lambda b: b.clause(["z>=1"]),
        lambda b: b.disjunctive(["x"], [1, 2]),
    ],
)
def test_the_builder_refuses_what_a_file_could_not_say(mistake):
    builder = ModelBuilder()
    builder.integer("x", 0, 1)
    with pytest.raises(InputError):
        mistake(builder) and builder.build()
