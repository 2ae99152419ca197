"""Each builtin has the solutions that Gecode finds for it."""

import json
import re
import subprocess
from itertools import product

import pytest
from drawn_builtins import DRAWN, cases
from support import flatzinc, program

from lcgcheck.checker.constraints import violation
from lcgcheck.models.flatzinc.builtins import BUILTINS, COMPOUNDS, OVERLOADS, find_builtin
from lcgcheck.traces import InputError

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
STATES = "2,2,[2,1,0,1],1,{2}"
AUTOMATON = "2,2,[|2,1|0,1|],1,{2}"
BOXES = "[x,0,1],[y,1,0],[2,1,z],[1,2,1]"
# Builtins of one meaning: their arguments, their names, and that meaning unless Gecode reads them.
ALIKE = [
    ("1,[x,y,z]", "gecode_circuit", None),
    ("1,[x]", "gecode_circuit", None),
    (
        "[x,y,z],0",
        "chuffed_circuit ortools_circuit lcgcheck_circuit",
        "circuit(array1d(0..2,[x,y,z]))",
    ),
    ("[x,y,z]", "fzn_circuit", "circuit([x,y,z])"),
    ("[x,y,z],0", "chuffed_subcircuit ortools_subcircuit", "subcircuit([x+1,y+1,z+1])"),
    ("[x,y,z]", "fzn_subcircuit", "subcircuit([x,y,z])"),
    ("[0,1,2,3,0,-1,1,1,0],[y,z,0],x", "gecode_circuit_cost", None),
    ("[0,1,2,3,0,-1,1,1,0],[1,z,0],[1,y,1],x", "gecode_circuit_cost_array", None),
    ("[x,y],1,[z,0],0", "inverse_offsets", "inverse(array1d(0..1,[x,y]),[z,0])"),
    ("[x,y],[z,0],0,1", "ortools_inverse", "inverse(array1d(0..1,[x,y]),[z,0])"),
    ("[x,y],[z,1]", "fzn_inverse", "inverse([x,y],[z,1])"),
    (f"[x,y,z],{STATES}", "gecode_regular", None),
    (
        f"[x,y,z],{STATES}",
        "fzn_regular chuffed_regular huub_regular ortools_regular",
        f"regular([x,y,z],{AUTOMATON})",
    ),
    (
        f"[y,z],{STATES},[1,2,0,-1],x",
        "fzn_cost_regular",
        f"cost_regular([y,z],{AUTOMATON},[|1,2|0,-1|],x)",
    ),
    (
        "[y,z],2,2,[2,1,0,1],[1,2,0,-1],1,{2},x",
        "chuffed_cost_regular",
        f"cost_regular([y,z],{AUTOMATON},[|1,2|0,-1|],x)",
    ),
    ("[x,y,z],2,0", "gecode_precede", None),
    ("2,0,[x,y,z]", "fzn_value_precede_int chuffed_value_precede", "value_precede(2,0,[x,y,z])"),
    (
        "[2,0,1],[x,y,z]",
        "fzn_value_precede_chain_int huub_value_precede_chain_int",
        "value_precede_chain([2,0,1],[x,y,z])",
    ),
    (
        "[x,y,z]",
        "fzn_seq_precede_chain_int chuffed_seq_precede huub_seq_precede_chain_int",
        "seq_precede_chain([x,y,z])",
    ),
    *(
        case
        for closed, flag in (("", "false"), ("_closed", "true"))
        for counted in [f"global_cardinality{closed}([x,y,1],[1,2],[z,1])"]
        for bounded in [f"global_cardinality_low_up{closed}([x,y,z],[1,2],[0,1],[1,2])"]
        for case in [
            (
                "[x,y,1],[1,2],[z,1]",
                f"fzn_global_cardinality{closed} gecode_global_cardinality{closed} "
                f"lcgcheck_global_cardinality{closed}",
                counted,
            ),
            (f"[x,y,1],[1,2],[z,1],{flag}", "ortools_global_cardinality", counted),
            (
                "[x,y,z],[1,2],[0,1],[1,2]",
                f"fzn_global_cardinality_low_up{closed} global_cardinality_low_up{closed}",
                bounded,
            ),
            (f"[x,y,z],[1,2],[0,1],[1,2],{flag}", "ortools_global_cardinality_low_up", bounded),
        ]
    ),
    *(
        case
        for op in ("eq", "neq", "leq", "geq", "lt", "gt")
        for case in [
            ("[x,1,x],y,z", f"fzn_count_{op}", f"count_{op}([x,1,x],y,z)"),
            ("[x,y,z],1,2", f"fzn_count_{op}_par", f"count_{op}([x,y,z],1,2)"),
        ]
    ),
    ("[x,y,1],1,z", "count ortools_count_eq ortools_count_eq_cst", "count([x,y,1],1,z)"),
    *(
        ("2,[x,y,z],1", f"{op}_int fzn_{op}_int", f"{op}(2,[x,y,z],1)")
        for op in ("at_least", "at_most")
    ),
    ("2,[x,y,z],1", "fzn_exactly_int", "exactly(2,[x,y,z],1)"),
    ("z,[x,y],{-1,1,2}", "among fzn_among", "among(z,[x,y],{-1,1,2})"),
    ("[x,y],z", "member_int fzn_member_int gecode_member_int", "member([x,y],z)"),
    ("[a,b],c", "member_bool fzn_member_bool gecode_member_bool", "member([a,b],c)"),
    ("[x,y,z,0],{1,2},3,1,1", "gecode_among_seq_int", None),
    ("[a,b,c],false,2,1,2", "gecode_among_seq_bool", None),
    ("z,[x,y,1]", "nvalue fzn_nvalue ortools_nvalue", "nvalue(z,[x,y,1])"),
    ("[x,y,z]", "fzn_alldifferent_except_0", "alldifferent_except_0([x,y,z])"),
    ("[x,y,z],{1,2}", "fzn_alldifferent_except", "alldifferent_except([x,y,z],{1,2})"),
    ("[x,y,z]", "huub_all_different_int", "all_different([x,y,z])"),
    ("[x,y,z]", "all_equal_int fzn_all_equal_int", "all_equal([x,y,z])"),
    ("[x,1,y],[z,1,2]", "sort fzn_sort", "sort([x,1,y],[z,1,2])"),
    ("[x,1],[y,z,1],[1,2,1],0", "gecode_bin_packing_load", None),
    (
        "[x,1],[y,z,1],[1,2,1],0",
        "lcgcheck_bin_packing_load",
        "bin_packing_load([x,1],[y+1,z+1,2],[1,2,1])",
    ),
    ("[x,1],[y,z,1],[1,2,1]", "fzn_bin_packing_load", "bin_packing_load([x,1],[y,z,1],[1,2,1])"),
    (
        "[x,1],[y,z],0..1,[1,2]",
        "ortools_bin_packing_load",
        "bin_packing_load([x,1],[y+1,z+1],[1,2])",
    ),
    ("3,[x,y,z],[1,2,2]", "fzn_bin_packing ortools_bin_packing", "bin_packing(3,[x,y,z],[1,2,2])"),
    (
        "[2,3],[x,y,z],0..1,[1,2,1]",
        "ortools_bin_packing_capa",
        "bin_packing_capa([2,3],[x+1,y+1,z+1],[1,2,1])",
    ),
    (BOXES, "fzn_diffn huub_diffn_int", f"fzn_diffn({BOXES})"),
    (BOXES, "fzn_diffn_nonstrict huub_diffn_nonstrict_int", f"fzn_diffn_nonstrict({BOXES})"),
    ("[x,0,z],[2,1,0],[y,1,2],[1,2,1]", "gecode_nooverlap", None),
    ("[x,y,0,1,1,0],[2,1,1,2,z,1],2", "huub_diffn_k_int", f"fzn_diffn({BOXES})"),
    ("[x,y],[2,z],1", "huub_diffn_k_nonstrict_int", "fzn_diffn_nonstrict([x,y],[0,0],[2,z],[1,1])"),
    ("[x,y],[2,z],1", "huub_diffn_nonstrict_k_int", "fzn_diffn_nonstrict([x,y],[0,0],[2,z],[1,1])"),
    *(
        case
        for op, short in (("less", "lt"), ("lesseq", "lq"))
        for case in [
            (
                "[x,y],[z,1]",
                f"fzn_lex_{op}_int lex_{op}_int ortools_lex_{op}_int array_int_{short}",
                f"lex_{op}([x,y],[z,1])",
            ),
            (
                "[a,b],[c,true]",
                f"fzn_lex_{op}_bool ortools_lex_{op}_bool array_bool_{short}",
                f"lex_{op}([a,b],[c,true])",
            ),
        ]
    ),
    *(
        case
        for way in ("increasing", "decreasing")
        for kind, items in (("int", "[x,y,z]"), ("bool", "[a,b]"))
        for case in [
            (items, f"{way}_{kind} fzn_{way}_{kind}", f"{way}({items})"),
            (items, f"fzn_strictly_{way}_{kind}", f"strictly_{way}({items})"),
        ]
    ),
    *(
        case
        for way, sign in (("max", 1), ("min", -1))
        for kind, items in (("int", "[x,y,1]"), ("bool", "[a,b,c]"))
        for case in [
            (f"{items},z", f"fzn_{way}imum_arg_{kind}", f"z = arg_{way}({items})"),
            (f"{items},0,z", f"gecode_{way}imum_arg_{kind}_offset", None),
            (f"{items},z,0,{sign}", f"ortools_arg_max_{kind}", f"z + 1 = arg_{way}({items})"),
        ]
    ),
    ("[a,b,c],0,z", "chuffed_maximum_arg_bool", "z + 1 = arg_max([a,b,c])"),
    *(
        ("x,[y,z]", f"chuffed_array_int_{m}imum huub_array_int_{m}imum", f"x = {m}(y,z)")
        for m in ("max", "min")
    ),
    ("[a],[b,c]", "huub_bool_clause", "a \\/ not b \\/ not c"),
    ("a,b,c", "bool_left_imp bool_right_imp", None),
    ("y,2,x", "gecode_int_pow", None),
    *(("[a,b,c],y", f"bool_sum_{name}", f"a + b + c {op} y") for name, op in COMPARISONS.items()),
    *(
        case
        for kind, (p, q, r) in (("int", "zz1"), ("bool", "abc"))
        for other in ["2" if kind == "int" else "true"]
        for flat in [f"[{p},{other},{q}][x + 1] = {r}"]
        for cells in [f"[{p},{other},{other},{q},{r},{r}]"]
        for square in [f"array2d(0..1,1..3,{cells})[x,y] = {r}"]
        for case in [
            (
                f"x,[{p},{other}],{r}",
                f"array_var_{kind}_element_nonshifted",
                f"x in 1..2 /\\ [{p},{other}][x] = {r}",
            ),
            (f"x,0,[{p},{other},{q}],{r}", f"gecode_{kind}_element", f"x in 0..2 /\\ {flat}"),
            (
                f"x,0..2,[{p},{other},{q}],{r}",
                f"ortools_array_var_{kind}_element",
                f"x in 0..2 /\\ {flat}",
            ),
            (
                f"x,y,{cells},0..1,1..3,{r}",
                f"gecode_{kind}_element2d",
                f"x in 0..1 /\\ y in 1..3 /\\ {square}",
            ),
            (
                f"x,y,0..1,1..3,{cells},{r}",
                f"ortools_array_var_{kind}_element2d",
                f"x in 0..1 /\\ y in 1..3 /\\ {square}",
            ),
        ]
    ),
    (
        "[1,2,2,3,1,3],[2,0,-2],1,[x,y,z]",
        "ortools_network_flow",
        "network_flow([|1,2|2,3|1,3|],[2,0,-2],[x,y,z])",
    ),
    (
        "[0,1,0,1],[2,-2],0,[y,z],[2,1],x",
        "ortools_network_flow_cost",
        "network_flow_cost([|1,2|1,2|],[2,-2],[2,1],[y,z],x)",
    ),
    (
        f"[x,y],[{TABLE}]",
        "chuffed_table_int gecode_table_int huub_table_int ortools_table_int",
        f"table([x,y], array2d(1..3, 1..2, [{TABLE}]))",
    ),
    (
        "[a,b],[true,false]",
        "gecode_table_bool ortools_table_bool",
        "table([a,b], [| true, false |])",
    ),
    ("[x,y,0],[2,0,3]", "gecode_schedule_unary", None),
    (
        "[x,y,0],[2,0,3]",
        "chuffed_disjunctive_strict huub_disjunctive_strict",
        "disjunctive_strict([x,y,0],[2,0,3])",
    ),
    ("[x,y,0],[2,1,3],[a,b,true]", "gecode_schedule_unary_optional", None),
    (
        "[a,true],[x,y],[2,0]",
        "ortools_disjunctive_strict_opt lcgcheck_disjunctive_strict_opt",
        "a -> disjunctive_strict([x,y],[2,0])",
    ),
    ("[a,true,true],[x,y,z],[2,0,1]", "lcgcheck_disjunctive_opt", "a -> disjunctive([x,z],[2,1])"),
    (
        "[x,y,z],[2,3,1],[1,2,1],2",
        "cumulatives gecode_cumulatives chuffed_cumulative chuffed_cumulative_vars huub_cumulative "
        "pumpkin_cumulative_vars",
        "cumulative([x,y,z],[2,3,1],[1,2,1],2)",
    ),
    ("[x,y,0],[2,3,1],[1,2,1],[a,b,true],2", "gecode_schedule_cumulative_optional", None),
    (
        "[a,b,true],[x,y,0],[2,3,1],[1,2,1],2",
        "ortools_cumulative_opt lcgcheck_cumulative_opt",
        "cumulative([x,y,0],[2,3,1],[a,2*b,1],2)",
    ),
]
CALLS |= {f"{name}({args})": same for args, names, same in ALIKE for name in names.split()}
_known = {}  # Gecode's solutions, by what it was asked


def domains_of(names):
    """A Boolean has None."""
    return {x: DOMAINS[x] if x in "xyz" else None for x in names}


def declarations(domains):
    kinds = {x: "{}..{}".format(*ends) if ends else "bool" for x, ends in domains.items()}
    return "".join(f"var {kind}: {x} :: output_var;\n" for x, kind in kinds.items())


def model_text(constraint, domains):
    return f"{declarations(domains)}constraint {constraint};\nsolve satisfy;\n"


def all_points(domains):
    bounds = [ends or (0, 1) for ends in domains.values()]
    return set(product(*(range(lo, hi + 1) for lo, hi in bounds)))


def ours(call, domains):
    model = flatzinc(model_text(call, domains))
    values = [
        [v for lo, hi in model.variables[x].ranges() for v in range(lo, hi + 1)] for x in domains
    ]
    points = [dict(zip(domains, point, strict=True)) for point in product(*values)]
    spelled_out, compact = (
        {
            tuple(point.values())
            for point in points
            if not any(violation(c, point) for c in form.constraints.values())
        }
        for form in (model, model.compact())
    )
    assert spelled_out == compact
    return compact


def gecodes(call, same, domains, folder):
    stated = model_text(same or call, domains)
    if stated not in _known:
        _known[stated] = ask_gecode(bool(same), stated, domains, folder)
    return _known[stated]


def ask_gecode(is_minizinc, stated, names, folder):
    path = folder / ("model.mzn" if is_minizinc else "model.fzn")
    path.write_text('include "globals.mzn";\n' * is_minizinc + stated)
    words = ["minizinc", "--solver", "gecode", "-G", "std"] if is_minizinc else ["fzn-gecode"]
    output = subprocess.check_output([program(words[0]), *words[1:], "-a", path], text=True)
    *blocks, last = output.split("-" * 10)
    assert last.strip() in ("=" * 10, "=====UNSATISFIABLE=====")
    found = [dict(re.findall(r"(\w+) = (\S+);", block)) for block in blocks]
    return {tuple(int(json.loads(values[x])) for x in names) for values in found}


def name_and_arity(call):
    name, arguments = call[:-1].split("(")
    return name, re.sub(r"[\[{].*?[\]}]", "", arguments).count(",") + 1


def assert_solutions(call, domains, solutions):
    """Of the call, and of its `_reif` and `_imp` forms if it has them."""
    assert ours(call, domains) == solutions, call
    name, arity = name_and_arity(call)
    if name in COMPOUNDS or arity > len(BUILTINS[name].signature):
        return
    arguments = call[len(name) + 1 : -1]
    points = all_points(domains)
    true = {(*point, 1) for point in solutions}
    for form, false in (("reif", points - solutions), ("imp", points)):
        reified = ours(f"{name}_{form}({arguments},r)", domains | {"r": None})
        assert reified == true | {(*point, 0) for point in false}, call


@pytest.mark.parametrize("call", CALLS)
def test_a_builtin_and_its_reified_forms(call, tmp_path):
    domains = domains_of(sorted(set(re.findall(r"\b[xyzabc]\b", call))) or ["a"])
    solutions = gecodes(call, CALLS[call], domains, tmp_path)
    assert solutions or "{}" in call or "[]" in call
    assert_solutions(call, domains, solutions)


@pytest.mark.parametrize("name", DRAWN)
def test_a_drawn_builtin_is_the_global_that_becomes_it(name, tmp_path):
    telling = 0
    for call, same, domains in cases(name):
        solutions = gecodes(call, same, domains, tmp_path)
        assert_solutions(call, domains, solutions)
        telling += 0 < len(solutions) < len(all_points(domains))
    assert telling >= 3


def test_every_builtin_is_compared():
    drawn = [call for name in DRAWN for call, _, _ in cases(name)]
    compared = set(map(name_and_arity, [*CALLS, *drawn]))
    overloads = {(name, len(builtin.signature)) for name, builtin in OVERLOADS.items()}
    assert overloads <= compared
    assert {name for name, _ in compared - overloads} | {"set_in_reif"} == set(BUILTINS)
    assert find_builtin("gecode_circuit_cost_reif", 4) is None


def test_a_global_may_be_reified_by_a_constant():
    def solutions(form, flag):
        return ours(f"chuffed_circuit_{form}([x,y],1,{flag})", domains_of("xy"))

    assert solutions("reif", "true") == solutions("imp", "true") == {(2, 1)}
    assert solutions("imp", "false") - solutions("reif", "false") == {(2, 1)}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("choco_fzn_lex2([x,y,z,x,y,z],true)", "its 6 values make no square"),
        ("choco_fzn_network_flow([0,1],[1,-1],[x])", "it has no node 0"),
        ("choco_stable_keysort([x,y],[1,2],[y,z],2)", "its rows of 1 have no 2 keys"),
        ("choco_array_int_element2d_nonshifted(x,1,y,1,[1,2,3],2,2,z)", "no 2 rows of 2"),
        ("ortools_array_int_element(x,0..2,[1,2],y)", "its index set is no range of 2"),
        ("fzn_if_then_else_int([true],[1,2],x)", "equally long"),
        ("fzn_circuit(1,[x,y],1)", "takes 1 argument, not 3"),
    ],
)
def test_a_call_that_has_no_sure_meaning_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        flatzinc(model_text(call, domains_of("xyz")))
