"""Factors: the same search with fewer arcs, and a checker that expands each once."""

import io
from math import log2

import pytest
from hypothesis import given, settings
from support import check, decode, explained, failures, lemma, linear, step, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.solver import Options
from lcgcheck.solver.engine.lits import at_least
from lcgcheck.solver.engine.log import Log
from lcgcheck.solver.engine.propagation import Propagation
from lcgcheck.solver.engine.pulse import Pulse
from lcgcheck.solver.loading import load_problem
from lcgcheck.traces import ModelBuilder, load_instance

MODES = ("off", "call", "branch")


def tree(trace):
    return [record for record in decode(trace) if record["t"] in ("decide", "learn", "solution")]


@settings(max_examples=settings().max_examples // 2)
@given(
    strategies.hall_sets() | strategies.projects() | strategies.resources(), strategies.options()
)
def test_factors_change_no_decision_and_no_nogood(model, options):
    off, call, branch = (traced(model, **vars(options) | {"factorise": m})[1] for m in MODES)
    assert tree(off) == tree(call) == tree(branch)
    assert b'"factor"' not in off


@pytest.mark.parametrize("minimise", ["none", "local", "recursive"])
@pytest.mark.parametrize(
    ("name", "strategy"),
    [("golomb:7", "naive"), *(("project:30:3", s) for s in ("naive", "big-step", "pointwise"))],
)
def test_nor_do_they_in_a_long_search(name, strategy, minimise):
    options = {"explain": {"time-table": strategy}, "minimise": minimise, "conflict_limit": 150}
    runs = [traced(load_instance(name), factorise=mode, **options) for mode in MODES]
    assert runs[0][0].stats.conflicts > 50
    assert tree(runs[0][1]) == tree(runs[1][1]) == tree(runs[2][1])
    assert not any("@" in lit for r in tree(runs[2][1]) for lit in r.get("nogood", ()))


@pytest.mark.parametrize("level", ["full", "proof"])
@pytest.mark.parametrize("strategy", ["big-step", "pointwise"])
def test_factors_that_extend_others_are_valid(level, strategy):
    options = {"factorise": "branch", "explain": {"time-table": strategy}, "trace_level": level}
    _, trace = traced(load_instance("project:30:1"), conflict_limit=300, **options)
    assert b'"of":["@' in trace
    assert check_trace(io.BytesIO(trace)).verdict == "valid"


def test_arcs_are_the_literals_and_factors_that_reasons_name():
    for mode in MODES:
        result, trace = traced(load_instance("resource:60:1"), factorise=mode, conflict_limit=0)
        records = decode(trace)
        named = sum(len(r["reason"]) for r in records if r.get("rule") == "time-table")
        assert result.stats.arcs == named + sum(len(r.get("of", ())) for r in records) > 0


# The worst cases of the paper's appendices B and C. Its Booleans are decided here as there.


def arcs(builder, factorise, strategy):
    problem = load_problem(
        builder.build(), Options(factorise=factorise, explain={"time-table": strategy})
    )
    propagation = Propagation(problem, "n", Log(), Pulse(lambda: False, 1024))
    assert propagation.start()
    assert propagation.run()
    for name in [name for name in problem.views if name.startswith("b")]:
        problem.trail.decide(at_least(problem.views[name], 1))
        assert propagation.run()
    return problem.causes.arcs()


def g_call(k, ell):
    model, inner = ModelBuilder(), range(1, k + ell + 1)
    outer = [0, *range(k + ell + 1, 2 * k + ell)]
    hall = [model.one_of(f"a{i}", outer) for i in range(k)]
    model.all_different(hall + [model.one_of(f"w{i}", [*outer, *inner]) for i in range(k)])
    return model


def g_branch(k, ell):
    model = ModelBuilder()
    names = [model.integer(f"a{i}", 0, k + ell) for i in range(1, k + 2)]
    model.all_different(names)
    for i in range(k):
        model.boolean(f"b{i}")
        for z in names:
            for value in ([i] if z != f"a{i}" else []) if i else range(k, k + ell):
                model.clause([f"b{i}<=0", f"{z}!={value}"])
    return model


def resource(capacity, *groups):
    """Each group is how many tasks, their earliest and latest start, duration and demand."""
    model, tasks = ModelBuilder(), [task for count, *task in groups for _ in range(count)]
    starts = [model.integer(f"s{i}", est, lst) for i, (est, lst, _, _) in enumerate(tasks)]
    model.cumulative(starts, [task[2] for task in tasks], [task[3] for task in tasks], capacity)
    return model


def big_step_call(k, _):
    short = [(1, time, time, 1, 1) for time in range(0, k, 2)]
    return resource(k + 1, (k, 0, 0, k, 1), *short, (k, 0, 9 * k, 1, 2))


def big_step_branch(k, d):
    model = resource(k + 1, (1, 0, d - 1, d, 1), (k, d - 1, d - 1, d, 1), (k, 0, 2 * d - 1, d, 1))
    for i in range(1, d):
        model.clause([f"{model.boolean(f'b{i}')}<=0", f"s0>={i}"])
    return model


def pointwise(k, d):
    return resource(k, (k, 0, 0, d, 1), (k, 0, d, 1, 1))


@pytest.mark.parametrize(
    ("family", "strategy", "orders"),
    [
        (g_call, "naive", {"off": 4, "call": 2}),  # r³d and rd, where d grows with r
        (g_branch, "naive", {"call": 3}),  # r²d
        (big_step_call, "big-step", {"off": 3, "call": 2}),  # n³ and n²
        (big_step_branch, "big-step", {"off": 3, "branch": 2}),  # n²Δ and nΔ
        (pointwise, "pointwise", {"off": 3, "call": 2, "branch": 2}),  # n²Δ and nΔ
    ],
)
def test_the_orders_of_growth_that_the_paper_proves(family, strategy, orders):
    measured = {
        mode: log2(arcs(family(24, 24), mode, strategy) / arcs(family(12, 12), mode, strategy))
        for mode in orders
    }
    assert measured == pytest.approx(orders, abs=0.2)


@pytest.mark.parametrize(("mode", "count"), [("off", 6**3 * (6 + 9 + 2)), ("call", 6 * 17 + 6**2)])
def test_the_count_of_the_papers_theorem_2(mode, count):
    assert arcs(g_call(6, 9), mode, "naive") == count


def test_only_a_lasting_factor_grows_by_one_task_at_a_time():
    def staircase(k, _):
        model = resource(k, (k, 0, 1, 1, 1), *[(1, 0, 9, 1, k - i) for i in range(k)])
        for i in range(k):
            model.clause([f"{model.boolean(f'b{i}')}<=0", f"s{i}<=0"])
        return model

    assert arcs(staircase(20, 0), "call", "pointwise") == 20 * 21 + 2 * 20
    assert arcs(staircase(20, 0), "branch", "pointwise") == 20 * 2 + 19 + 2 * 20


# The checker. A factor of more than eight literals stays whole in its reasons.

NAMES = [f"x{i}" for i in range(10)]
MODEL = [*map(var, [*NAMES, "y"]), linear("sum", dict.fromkeys(NAMES, 1) | {"y": -10}, "<=", 0)]


def factor(name, least, names=NAMES):
    return step("factor", id=name, of=[f"{x}>={least}" for x in names])


def test_a_factor_stands_for_its_latest_definition():
    steps = [factor("f", 2), lemma("y>=2", "@f", "sum"), lemma("y>=3", "@f", "sum")]
    steps += [factor("g", 3), lemma("y>=3", "@g", "sum"), step("forget", ids=["@f"])]
    steps += [step("factor", id="f", of=[*factor("", 2)["of"][:9], "x9>=-8"])]
    verdict = check(*MODEL, *steps, lemma("y>=2", "@f", "sum"))
    assert failures(verdict) == [(16, "explanation"), (21, "explanation")]
    assert verdict.failures[1].explanation.reason[-1] == "x9>=-8"


def test_a_large_factor_is_true_no_longer_than_its_literals():
    decided = [step("decide", lit=f"{x}>=2") for x in NAMES]
    use = explained("prop", "y>=2", "@f", "sum")
    again = [step("backtrack", level=9), step("decide", lit="x9>=1"), use]
    verdict = check(*MODEL, factor("f", 2), *decided, use, use, *again)
    assert failures(verdict) == [(29, "reason")]
    assert "x9>=2" in verdict.failures[0].message


@pytest.mark.parametrize(("count", "found"), [(10, []), (9, [(16, "nogood")])])
def test_a_nogood_needs_every_literal_of_a_large_factor(count, found):
    learn = step("learn", id="n", nogood=[*factor("", 2)["of"][:count], "y<=1"])
    assert failures(check(*MODEL, factor("f", 2), lemma("y>=2", "@f", "sum"), learn)) == found


def test_a_long_chain_of_factors_that_cite_each_other_twice():
    chain = [
        step("factor", id=f"f{i + 1}", of=[f"@f{i}", f"@f{i}", f"y<={i + 20}"]) for i in range(3000)
    ]
    uses = [explained("prop", "y>=0", "@f3000", "sum")] * 100
    assert check(*MODEL, factor("f0", 0), *chain, *uses).verdict == "valid"
