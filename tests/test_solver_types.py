"""The solver on each type of constraint, against brute force and the checker."""

import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from support import traced

from lcgcheck.checker import check_trace
from lcgcheck.fuzz.oracles.brute_force import TooLargeError, best_solution
from lcgcheck.fuzz.oracles.evaluation import is_solution
from lcgcheck.fuzz.strategies.focused import around_one, searched
from lcgcheck.solver import solve
from lcgcheck.solver.loading import POSTS
from lcgcheck.traces import Model
from lcgcheck.traces.constraints import TYPES
from lcgcheck.traces.constraints.reified import Reified

FEWER = settings(max_examples=max(settings().max_examples // 6, 2))
WITH_RULES = ["all_different", "disjunctive", "optional_disjunctive", "setup_disjunctive"]
RESOURCES = ["cumulative", "optional_cumulative"]


def require_right(model, **options):
    result, trace = traced(model, **options)
    verdict = check_trace(io.BytesIO(trace), model=model, diagnose=False)
    assert verdict, verdict.failures[:1]
    assert result.values is None or is_solution(model, result.values)
    with suppress(TooLargeError):
        best = best_solution(model, result.values)
        assert (best is None) == (result.status == "infeasible")
        assert best is None or best.get("gain") == result.objective


@pytest.mark.parametrize("kind", TYPES)
@FEWER
@given(data=st.data())
def test_each_type_is_solved_with_a_valid_trace(kind, data):
    model = data.draw(searched(around_one(kind), ["linear"]))
    require_right(model, trace_level=data.draw(st.sampled_from(["full", "proof"])))


@pytest.mark.parametrize("kind", [*POSTS, *WITH_RULES, *RESOURCES])
@FEWER
@given(data=st.data())
def test_a_decomposition_agrees_with_the_propagator(kind, data):
    model = data.draw(searched(around_one(kind), ["linear"]))
    wrapped = Model(
        Reified(d.id, True, replace(d, id="")) if getattr(d, "type", "") == kind else d
        for d in model
    )
    ours, theirs = solve(model), solve(wrapped)
    assert (ours.status, ours.objective) == (theirs.status, theirs.objective)


@pytest.mark.parametrize("strategy", ["naive", "lifted", "factorised", "lazy-factorised"])
@FEWER
@given(st.sampled_from(RESOURCES).flatmap(lambda kind: searched(around_one(kind), ["linear"])))
def test_edge_finding_on_resources_is_sound(strategy, model):
    require_right(model, explain={"time-table-edge-finding": strategy})
