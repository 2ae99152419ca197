"""A `var int` is searched within a range, and no claim may rest on that."""

import io
from random import Random

import pytest
import z3
from support import flatzinc, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve

FAR = 3 * 10**12
XYZ = "var int: x :: output_var; var int: y; var int: z; var bool: b; var bool: c; var 1..3: i;"
PIGEONS = "array [1..3] of var 1..2: p; constraint fzn_all_different_int(p);"


def model(constraints, goal="satisfy", more=""):
    items = "".join(f"constraint {c};" for c in constraints.split())
    return f"{XYZ}{more}{items} solve {goal};"


@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        (model(f"int_le({FAR},x)"), "unknown", None),
        (model(f"int_lt(x,{-FAR})", "maximize x"), "unknown", None),
        (
            model("int_le(2000000,x) int_lin_eq([1000000,-1],[x,y],0)").replace(
                "var int: x", "var 0..3000000: x"
            ),
            "unknown",
            None,
        ),
        (model(f"int_le({7 * 10**11},x) int_lin_le([1,-1],[x,y],{-7 * 10**11})"), "unknown", None),
        (model(f"int_le_reif({FAR},x,b)", "maximize b"), "feasible", 0),
        (model("", "minimize x"), "feasible", -(10**12)),
        (model("int_le(0,y) int_lin_eq([2,-1],[x,y],0)", "maximize x"), "feasible", 5 * 10**11),
        (model("int_le(5,x) int_le(x,3)"), "infeasible", None),
        (model("int_lt(x,y) int_lt(y,z) int_lt(z,x)"), "infeasible", None),
        (model("int_lin_eq([2],[x],1)"), "infeasible", None),
        (model("int_lin_eq([2,3,1],[x,y,z],1)", more=PIGEONS), "infeasible", None),
        (model("int_le(4,x)", "minimize x"), "optimal", 4),
        (
            model("int_le(0,x) int_le(1,y) int_lin_eq([2,3,-1],[x,y,z],0)", "minimize z"),
            "optimal",
            3,
        ),
        (model("int_lin_le([2,3,1],[x,y,z],1)", "maximize i"), "optimal", 3),
        (model("int_abs(x,y) int_lin_eq([3,-1],[y,z],-2)", "minimize z"), "optimal", 2),
        (
            model("array_int_element(i,[4,9,2],x) int_lin_eq([3,-1],[x,z],0)", "maximize z"),
            "optimal",
            27,
        ),
        (
            model(
                "int_le(0,x) int_le(0,y) fzn_disjunctive([x,y],[2,3]) int_max(x,y,z)", "minimize z"
            ),
            "optimal",
            2,
        ),
    ],
)
def test_the_status_is_definite_only_where_the_range_cannot_matter(text, status, objective):
    result, trace = traced(flatzinc(text))
    bound = objective if status == "optimal" else None
    assert (result.status, result.objective, result.bound) == (status, objective, bound)
    verdict = check_trace(io.BytesIO(trace), model=flatzinc(text))
    assert (verdict.verdict, verdict.claim.status) == ("valid", status)


@pytest.mark.parametrize(("least", "status"), [("int_le(0,x)", "infeasible"), ("", "unknown")])
def test_an_upper_bound_is_a_constraint_like_any_other(least, status):
    assert solve(flatzinc(model(least, "minimize x")), Options(upper_bound=-FAR)).status == status


def test_a_result_on_the_way_has_no_bound():
    seen = []
    solve(flatzinc(model("", "minimize x")), on_solution=seen.append)
    assert {result.bound for result in seen} == {None}


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (model(f"int_le({FAR},x)"), "=====UNKNOWN====="),
        (model("int_lt(x,y) int_lt(y,x)"), "=====UNSATISFIABLE====="),
        (model("", "maximize x"), "-" * 10),
        (model("int_le(x,7)", "maximize x"), "=" * 10),
        (model(f"int_le({10**12 - 1},x)"), "-" * 10),
        (model(f"int_eq_reif(x,1,b) int_eq_reif(x,{FAR},c) bool_or(b,c)"), "-" * 10),
        (model("int_eq_reif(x,1,b) int_eq_reif(x,5,c) bool_or(b,c)"), "=" * 10),
    ],
)
def test_minizinc_is_told_no_more(text, last):
    assert run("fzn-lcgcheck", "-a", "-", input=text).stdout.splitlines()[-1] == last


def test_the_summary_says_no_more():
    shown = run("solve", "-", input=model(f"int_le({FAR},x)")).stdout
    assert shown.startswith("unknown: no solution was found, but one is not ruled out")


@pytest.mark.parametrize("seed", range(300))
def test_z3_finds_nothing_that_a_claim_denies(seed):
    random, oracle, items = Random(seed), z3.Solver(), []
    term = {name: z3.Int(name) for name in "xyzibc"}
    oracle.add(*(z3.And(term[x] >= lo, term[x] <= hi) for x, lo, hi in [("i", 1, 3), ("b", 0, 1)]))
    for _ in range(random.randint(1, 5)):
        names = random.sample("xyzi", random.choice([1, 1, 1, 2, 2, 3]))
        coefs = [random.choice([1, -1, 1, -1, 2, -3]) for _ in names]
        rhs = random.randint(-4, 4) + random.choice([0, 0, 0, 1, -1]) * random.choice(
            [FAR, 6 * 10**11]
        )
        total = sum(coef * term[x] for coef, x in zip(coefs, names, strict=True))
        op, holds = random.choice(
            [("le", total <= rhs)] * 3 + [("eq", total == rhs), ("ne", total != rhs)]
        )
        reified = random.random() < 0.3
        oracle.add(holds == (term["b"] == 1) if reified else holds)
        arguments = f"{coefs},[{','.join(names)}],{rhs}".replace(" ", "")
        items.append(
            f"int_lin_{op}_reif({arguments},b)" if reified else f"int_lin_{op}({arguments})"
        )
    goal = random.choice("xib")
    result = solve(flatzinc(model(" ".join(items), f"minimize {goal}")), Options(time_limit=0.2))
    if result.bound is not None:
        oracle.add(term[goal] < result.bound)
    if result.bound is not None or result.status == "infeasible":
        assert oracle.check() == z3.unsat
