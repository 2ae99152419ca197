"""Each builtin has the solutions that Gecode finds for it."""

import json
import re
import subprocess
from itertools import product

import pytest
from support import flatzinc, program

from lcgcheck.checker.constraints import violation
from lcgcheck.models.flatzinc.builtins import BUILTINS, find_builtin
from lcgcheck.traces.constraints import flatzinc_spellings

DOMAINS = {"x": (-4, 4), "y": (-2, 3), "z": (-3, 2), "a": (0, 1), "b": (0, 1), "c": (0, 1)}
COMPARISONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}
TABLE = "1,2, 0,0, -1,3"
# A call, and the same in MiniZinc where Gecode's FlatZinc reader lacks it.
CALLS = {
    **{f"int_{op}({args})": None for op in COMPARISONS for args in ("x,y", "1,y")},
    **{f"bool_{op}(a,b)": None for op in COMPARISONS},
    **{f"int_lin_{op}([2,-1,3,1],[x,y,1,x],2)": None for op in COMPARISONS},
    **{f"bool_lin_{op}([2,-1,3],[a,b,c],y)": None for op in COMPARISONS},
    **dict.fromkeys(
        f"int_{op}(x,y,z)" for op in ("plus", "minus", "times", "div", "mod", "max", "min")
    ),
    **dict.fromkeys(["int_div(x,-2,z)", "int_div(3,y,z)", "int_mod(x,-3,z)", "int_times(y,y,x)"]),
    **dict.fromkeys(["int_times(x,y,4)", "int_times(x,2,x)", "int_max(x,1,y)", "int_abs(x,y)"]),
    **dict.fromkeys(
        ["int_negate(x,y)", "array_int_maximum(x,[y,z,0])", "array_int_minimum(x,[y,z])"]
    ),
    **dict.fromkeys(["array_int_element(x,[2,-1,2],y)", "array_var_int_element(x,[z,1,x],y)"]),
    **dict.fromkeys(["array_bool_element(x,[true,false],a)", "array_var_bool_element(x,[b,c],a)"]),
    **dict.fromkeys(["set_in(x,{-3,0,1,3})", "set_in(x,1..2)", "set_in(x,{})", "bool2int(a,y)"]),
    **dict.fromkeys(["bool_not(a,b)", "bool_clause([a,false],[b,c])", "bool_clause([],[])"]),
    **dict.fromkeys(f"bool_{op}(a,b,c)" for op in ("and", "or", "xor")),
    **dict.fromkeys(f"array_bool_{op}([a,b,true],c)" for op in ("and", "xor")),
    **dict.fromkeys(["array_bool_or([a,b],c)", "array_bool_xor([a,b,c])"]),
    "int_pow(y,z,x)": "exists(u in -2..3, k in -3..2 where k >= 0 \\/ u != 0)(y = u /\\ z = k /\\ "
    "x = if k >= 0 then pow(u, k) else 1 div pow(u, -k) endif)",
    "int_pow_fixed(y,2,x)": "x = y * y",
    **dict.fromkeys(["bool_xor(a,b)", "pumpkin_bool_xor(a,b)"], "a xor b"),
    **{
        f"{name}([x,y,z,1])": "all_different([x,y,z,1])"
        for name in ("fzn_all_different_int", "all_different_int", "pumpkin_all_different")
    },
    **{
        f"{name}([x,y],[{TABLE}])": f"table([x,y], array2d(1..3, 1..2, [{TABLE}]))"
        for name in ("fzn_table_int", "table_int", "pumpkin_table_int")
    },
    "fzn_table_bool([a,b],[true,false])": "table([a,b], [| true, false |])",
    "fzn_disjunctive([x,y,0],[2,z,3])": "disjunctive([x,y,0],[2,z,3])",
    **{
        f"{name}([x,y,0],[2,z,3])": "disjunctive_strict([x,y,0],[2,z,3])"
        for name in ("fzn_disjunctive_strict", "pumpkin_disjunctive_strict")
    },
    **{
        f"{name}([x,0,1],[2,z,1],[1,2,1],y)": "let { var 0..2: p = z } in "
        "cumulative([x,0,1],[2,p,1],[1,2,1],y)"
        for name in ("fzn_cumulative", "pumpkin_cumulative", "pumpkin_cumulative_var")
    },
}


def declarations(names):
    kinds = {x: "{}..{}".format(*DOMAINS[x]) if x in "xyz" else "bool" for x in names}
    return "".join(f"var {kind}: {x} :: output_var;\n" for x, kind in kinds.items())


def ours(call, names):
    model = flatzinc(f"{declarations(names)}constraint {call};\nsolve satisfy;")
    domains = [
        [v for lo, hi in model.variables[x].ranges() for v in range(lo, hi + 1)] for x in names
    ]
    return {
        point
        for point in product(*domains)
        if not any(
            violation(c, dict(zip(names, point, strict=True))) for c in model.constraints.values()
        )
    }


def gecodes(call, names, folder):
    stated = f"{declarations(names)}constraint {CALLS[call] or call};\nsolve satisfy;\n"
    path = folder / ("model.mzn" if CALLS[call] else "model.fzn")
    path.write_text('include "globals.mzn";\n' * bool(CALLS[call]) + stated)
    words = ["minizinc", "--solver", "gecode", "-G", "std"] if CALLS[call] else ["fzn-gecode"]
    output = subprocess.check_output([program(words[0]), *words[1:], "-a", path], text=True)
    *blocks, last = output.split("-" * 10)
    assert last.strip() in ("=" * 10, "=====UNSATISFIABLE=====")
    found = [dict(re.findall(r"(\w+) = (\S+);", block)) for block in blocks]
    return {tuple(int(json.loads(values[x])) for x in names) for values in found}


@pytest.mark.parametrize("call", CALLS)
def test_a_builtin_and_its_reified_forms(call, tmp_path):
    names = sorted(set(re.findall(r"\b[xyzabc]\b", call))) or ["a"]
    solutions = gecodes(call, names, tmp_path)
    assert ours(call, names) == solutions
    name, arguments = call[:-1].split("(")
    arity = re.sub(r"[\[{].*?[\]}]", "", arguments).count(",") + 1
    if BUILTINS[name].formula is None or arity > len(BUILTINS[name].signature):
        return
    points = set(product(*(range(DOMAINS[x][0], DOMAINS[x][1] + 1) for x in names)))
    true = {(*point, 1) for point in solutions}
    for form, false in (("reif", points - solutions), ("imp", points)):
        reified = ours(f"{name}_{form}({arguments},r)", [*names, "r"])
        assert reified == true | {(*point, 0) for point in false}


def test_every_builtin_is_compared():
    """Those that are one record have that constraint's own examination."""
    compared = {call.partition("(")[0] for call in CALLS} | {"set_in_reif", *flatzinc_spellings()}
    assert compared == set(BUILTINS)
    assert find_builtin("fzn_cumulative_reif", 5) is None
