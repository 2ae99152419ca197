"""What MiniZinc models need: annotations, cycles of sums, and either form of FlatZinc."""

import io
import json

import pytest
from support import flatzinc, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.solver.engine.restarts import luby
from lcgcheck.traces import Model, load_instance

OPEN = "var {1,4,5,9}: x; var 2..4: y; var 0..20: z;"


def decisions(annotation, **options):
    model = flatzinc(
        f"{OPEN} constraint int_lin_ne([1,1,1],[y,z,z],-5); solve :: {annotation} satisfy;"
    )
    result, trace = traced(model, **{"annotations": "follow"} | options)
    assert check_trace(io.BytesIO(trace), model=model)
    steps = map(json.loads, trace.splitlines())
    return result, [step["lit"] for step in steps if step["t"] == "decide"]


@pytest.mark.parametrize(
    ("variable", "value", "first"),
    [
        ("input_order", "indomain_min", "x<=1"),
        ("input_order", "indomain_max", "x>=9"),
        ("input_order", "indomain_median", "x==4"),
        ("input_order", "indomain_middle", "x==5"),
        ("input_order", "indomain_split", "x<=5"),
        ("input_order", "indomain_reverse_split", "x>=6"),
        ("input_order", "outdomain_min", "x>=2"),
        ("input_order", "outdomain_median", "x!=4"),
        ("first_fail", "indomain", "y<=2"),
        ("anti_first_fail", "indomain_min", "z<=0"),
        ("smallest", "indomain_max", "z>=20"),
        ("largest", "outdomain_max", "z<=19"),
        ("max_regret", "indomain_min", "x<=1"),
        ("occurrence", "indomain_min", "y<=2"),
        ("most_constrained", "indomain_min", "y<=2"),
        ("dom_w_deg", "indomain_min", "y<=2"),
    ],
)
def test_the_first_decision_is_the_one_asked_for(variable, value, first):
    assert decisions(f"int_search([x,y,z],{variable},{value},complete)")[1][0] == first


def test_phases_come_in_turn_after_the_warm_start():
    phases = "int_search([z],input_order,indomain_max,complete),"
    phases += "int_search([y,x],input_order,indomain_min,complete)"
    result, made = decisions(f"seq_search([{phases}]) :: warm_start([x],[5])")
    assert (made, result.values) == (["x>=5", "x<=5", "z>=20", "y<=2"], {"x": 5, "y": 2, "z": 20})
    assert "z>=20" not in decisions(f"seq_search([{phases}])", annotations="ignore")[1]


def test_a_random_value_depends_on_the_seed():
    search = "int_search([x],input_order,indomain_random,complete)"
    assert {decisions(search, seed=seed)[0].values["x"] for seed in range(30)} == {1, 4, 5, 9}


def test_an_annotation_that_is_not_understood_is_named(tmp_path):
    search = "int_search([x],impact,indomain_min,complete) :: relax_and_reconstruct([x],5)"
    (tmp_path / "m.fzn").write_text(f"{OPEN} solve :: {search} satisfy;")
    assert "ignored: impact, relax_and_reconstruct" in run("solve", tmp_path / "m.fzn").stderr


def test_restarts_follow_the_annotation():
    names = [f"x{k}" for k in range(7)]
    text = "".join(f"var 1..6: {x};" for x in names)
    text += "".join(f"constraint int_ne({x},{y});" for x in names for y in names if x < y)

    def restarts(annotation):
        result, trace = traced(
            flatzinc(f"{text} solve :: {annotation} satisfy;"), annotations="follow"
        )
        assert result.status == "infeasible"
        return trace.count(b'"level":0')

    assert restarts("restart_constant(2)") > restarts("restart_luby(2)") > restarts("restart_none")
    assert restarts("restart_geometric(1.01,2)") > restarts("restart_linear(2)")
    assert [luby(run) for run in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


@pytest.mark.parametrize(
    ("items", "optimum"),
    [
        (["int_lin_le([1,1,-1],[x,d,y],0)", "int_lin_le([1,1,-1],[y,d,x],0)"], None),
        (["int_lin_eq([2,-2,2,1],[x,y,z,d],0)", "int_le(d,1)", "int_le(z,0)"], None),
        (["int_lin_le([2,-1,-1],[x,y,z],-1)", "int_le(y,x)", "int_le(z,x)"], None),
        (["int_lin_le([1000001,-1000000],[x,y],700)", "int_le(y,x)"], 700),
        (["fzn_disjunctive([x,y],[d,d])", "int_le(x,y)", "int_lin_le([1,-1],[y,x],0)"], None),
        (["array_var_int_element(d,[y,z,0],x)", "int_lt(x,y)", "int_le(d,1)"], None),
        (["int_max(y,d,x)", "int_lin_le([1,-1,1],[y,x,d],0)", "int_le(5,x)"], None),
        (["int_lin_le([1,1,-1],[x,d,y],3)", "int_le(y,x)", "int_lin_eq([1,1],[z,d],4)"], 10**9),
    ],
)
def test_a_cycle_of_sums_does_not_creep(items, optimum):
    text = "".join(f"var 0..{10**9}: {x};" for x in "xyz") + "var 1..3: d;"
    model = flatzinc(text + "".join(f"constraint {item};" for item in items) + "solve maximize x;")
    result, trace = traced(model, time_limit=20)
    assert (result.status, result.objective) == ("optimal" if optimum else "infeasible", optimum)
    assert result.stats.propagations < 20_000
    assert check_trace(io.BytesIO(trace), model=model)


def test_a_trace_may_state_either_form_of_flatzinc():
    text = (
        "var 1..3: i; var 0..9: x; var 0..9: y; constraint array_int_element(i,[7,2,5],x);"
        "constraint int_max(x,4,y); solve minimize y;"
    )
    compact = traced(flatzinc(text))[1]
    spelled_out = traced(Model(flatzinc(text)))[1]
    assert (b"offset_element" in compact, b"offset_element" in spelled_out) == (True, False)
    for trace in (compact, spelled_out):
        assert check_trace(io.BytesIO(trace), model=flatzinc(text))
        assert not check_trace(io.BytesIO(trace), model=flatzinc(text.replace("7,2", "7,3")))


def test_a_changed_flatzinc_model_is_solved_as_it_stands():
    model = flatzinc("var 0..9: x; var 0..9: y; constraint int_max(x,4,y); solve minimize y;")
    model.constraints.clear()
    assert solve(model).objective == 0


def test_no_claim_rests_on_the_range_of_a_product():
    model = flatzinc(
        "var int: x; var int: z; constraint int_times(x,x,z); constraint int_le(2000000,x);"
        "solve satisfy;"
    )
    assert solve(model, Options(time_limit=20)).status == "unknown"


MULTI_MODE = """jobs (incl. supersource/sink ): 4
RESOURCES
- renewable : 1 R
- nonrenewable : 1 N
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 2 1 4
3 2 1 4
4 1 0
REQUESTS/DURATIONS:
jobnr. mode duration R 1 N 1
1 1 0 0 0
2 1 2 2 5
  2 6 1 1
3 1 3 2 4
  2 7 1 1
4 1 0 0 0
RESOURCEAVAILABILITIES:
R 1 N 1
3 {}
"""


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("2 3\n1 2 1 3 2 5\n1 2 2 2 3 4\n", 3),
        ("2 2 1,5\n2 1 1 3 2 1 4 2 5\n1 1 2 2\n", 7),
        ("title\n2 2 2\n1\n2 0 3 1 4\n1\n2 0 1 1 2\n", 3),
        (MULTI_MODE.format(9), 5),
        (MULTI_MODE.format(5), 6),
        (MULTI_MODE.format(2), 7),
        (MULTI_MODE.format(1), None),
    ],
)
def test_flexible_shops_and_multi_mode_projects(text, optimum):
    model = load_instance(io.BytesIO(text.encode()))
    result, trace = traced(model)
    assert result.objective == optimum
    assert check_trace(io.BytesIO(trace), model=model)
