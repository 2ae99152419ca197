"""The searches, the branchings and their settings."""

import io

import pytest
from support import decode, machine, model_of, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.solver.options import CHOICES
from lcgcheck.traces import InputError, Model, load_instance
from lcgcheck.traces.records import Linear

SHOP = load_instance("jobshop:6x5:7")
TREES = pytest.mark.parametrize("search", ["backjumping", "chronological"])


def decisions(model, **options):
    return [r["lit"] for r in decode(traced(model, **options)[1]) if r["t"] == "decide"]


@pytest.mark.parametrize("search", CHOICES["search"])
@pytest.mark.parametrize("branching", CHOICES["branching"])
@pytest.mark.parametrize("level", ["full", "proof"])
def test_every_search_proves_the_optimum(search, branching, level):
    model = load_instance("jobshop:5x4:3")
    result, trace = traced(model, search=search, branching=branching, trace_level=level)
    assert (result.status, result.objective) == ("optimal", solve(model).objective)
    assert check_trace(io.BytesIO(trace), model=model).verdict == "valid"


@TREES
def test_a_tree_search_keeps_a_nogood_only_to_turn_one_decision_round(search):
    result, trace = traced(SHOP, rules=[], search=search, branching="longest-pair")
    records = decode(trace)
    uses = [r["by"][0] for r in records if r["t"] == "prop" and r["rule"] == "nogood"]
    assert 10 < len(uses) == len(set(uses)) <= result.stats.conflicts
    assert sum(len(r["ids"]) for r in records if r["t"] == "forget") > len(uses) / 2


def test_backjumping_skips_the_decisions_that_a_failure_does_not_rest_on():
    """Two roomy machines with long tasks come first, and then four tasks fail on three places."""
    roomy = [machine(f"m{k}", {f"a{k}": 50, f"b{k}": 50}) for k in range(2)]
    starts = [var(f"{x}{k}", 0, 50) for x in "ab" for k in range(2)]
    holed = [{"t": "var", "name": f"p{i}", "values": [0, 9, 18]} for i in range(4)]
    model = model_of(*starts, *holed, *roomy, machine("m", {f"p{i}": 1 for i in range(4)}))
    jumping, plain = (
        solve(model, Options(rules=[], search=search, branching="longest-pair")).stats.conflicts
        for search in ("backjumping", "chronological")
    )
    assert plain == 4 * jumping


@pytest.mark.parametrize("branching", ["first-on-tightest", "longest-pair"])
def test_backjumping_searches_a_part_of_the_chronological_tree(branching):
    jumping, plain = (
        decisions(SHOP, rules=[], search=search, branching=branching)
        for search in ("backjumping", "chronological")
    )
    rest = iter(plain)
    assert len(jumping) < len(plain)
    assert all(lit in rest for lit in jumping)


TWO_MACHINES = model_of(
    *[var(x, lb, ub) for x, lb, ub in [("a", 3, 20), ("b", 2, 20), ("c", 4, 20)]],
    *[var(x, lb, ub) for x, lb, ub in [("x", 0, 150), ("y", 0, 140), ("z", 9, 150)]],
    machine("least_slack", {"a": 1, "b": 2, "c": 3}),
    machine("fullest", {"x": 10, "y": 50, "z": 40}),
)


@pytest.mark.parametrize(
    ("branching", "first"),
    [
        ("activity", ["y<=0"]),
        ("smallest-start", ["x<=0", "b<=2"]),
        ("first-on-tightest", ["a-b>=0", "b-c<=-2"]),
        ("longest-pair", ["y-z<=-50"]),
    ],
)
def test_each_branching_starts_where_it_should(branching, first):
    assert decisions(TWO_MACHINES, rules=[], branching=branching)[: len(first)] == first


@pytest.mark.parametrize(
    "change",
    [
        {"minimise_depth": 1},
        {"weakening": False},
        {"decay": 0.5},
        {"forget": 1},
        {"forget_by": "activity"},
        {"restart_base": 0},
        {"restart_factor": 3},
    ],
    ids=str,
)
def test_each_setting_changes_the_search_and_keeps_it_valid(change):
    model, base = load_instance("jobshop:7x4:6"), {"rules": [], "restart_base": 8}
    base |= {"conflict_limit": 150, "trace_level": "proof"}
    _, trace = traced(model, **base | change)
    assert trace != traced(model, **base)[1]
    assert check_trace(io.BytesIO(trace)).verdict == "valid"


@pytest.mark.parametrize("lagged", [False, True])
def test_a_large_shop_is_planned_at_once_and_a_plan_that_fails_is_dropped(lagged):
    shop = load_instance("jobshop:101x2:1")
    no_wait = [
        Linear(f"l{c.id}", c.vars, (-1, 1), "<=", -c.rhs)
        for c in shop.constraints.values()
        if lagged and c.id.endswith("_0")
    ]
    model, found = Model([*shop, *no_wait]), []

    def stop(result):
        found.append(result)
        raise KeyboardInterrupt

    trace = io.BytesIO()
    with pytest.raises(KeyboardInterrupt):
        solve(model, Options(rules=[], conflict_limit=2000), trace=trace, on_solution=stop)
    verdict = check_trace(io.BytesIO(trace.getvalue()), model=model)
    assert (verdict.failures, verdict.solutions.checked) == ([], 1)
    assert (b'"backtrack"' in trace.getvalue()) == lagged


@pytest.mark.parametrize(
    "rule", ["overload", "detectable-precedences", "edge-finding", "not-first-not-last"]
)
@pytest.mark.parametrize("branching", ["activity", "smallest-start"])
def test_one_rule_alone_on_bounds_proves_the_same_optimum(rule, branching):
    model = load_instance("jobshop:3x3:2")
    result, trace = traced(model, edges=False, rules=[rule], branching=branching)
    assert (result.status, result.objective) == ("optimal", solve(model).objective)
    verdict = check_trace(io.BytesIO(trace), model=model)
    assert verdict
    assert not {"edge", "disjunctive"} & verdict.rules.keys()


@pytest.mark.parametrize(
    "options", [{"rules": []}, {"rules": ["transitivity"]}, {"branching": "longest-pair"}]
)
def test_what_needs_edges_is_refused_without_them(options):
    with pytest.raises(InputError, match="no-edges"):
        Options(edges=False, **options)
