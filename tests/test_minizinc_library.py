"""Each file of our MiniZinc library, against Gecode on MiniZinc's standard decomposition.

A trace is about the FlatZinc that the library made, so no trace can show a fault in the library.
"""

import re
import subprocess
from collections import defaultdict

import pytest
from support import ROOT, flatzinc, program

from lcgcheck.console.stopping import Stopping
from lcgcheck.solver import Options
from lcgcheck.solver.enumeration import Enumeration
from lcgcheck.solver.solving import solve_until

FOLDER = ROOT / "solver" / "minizinc"
OURS = ("--solver", FOLDER / "lcgcheck.msc")
STANDARD = ("--solver", "gecode", "-G", "std")

# The variables that a case may use. Each has an integer that shows its value, with -9 for absent.
# Here are that integer's domain, and the variable's declaration, in which `#` is the integer.
VARIABLES = {
    "x": ("-1..2", "var int: x = #"),
    "y": ("0..3", "var int: y = #"),
    "z": ("{-2, 0, 1, 3}", "var int: z = #"),
    "p": ("0..2", "var int: p = #"),
    "q": ("0..2", "var int: q = #"),
    "a": ("0..1", "var bool: a = (# = 1)"),
    "b": ("0..1", "var bool: b = (# = 1)"),
    "c": ("0..1", "var bool: c = (# = 1)"),
    "e": ("1..3", "var E: e = to_enum(E, #)"),
    "f": ("1..3", "var E: f = to_enum(E, #)"),
    "s": ("{-9, 0, 1, 2}", "var opt 0..2: s; constraint # = (s default -9)"),
    "t": ("{-9, 1, 2}", "var opt 1..2: t; constraint # = (t default -9)"),
}

# For each file, constraints that have solutions. In a pair, the second states the meaning of the
# first, on which the standard library fails in some release of MiniZinc.
CASES = {
    "fzn_all_different_int": [
        "all_different([x, y, z])",
        "all_different([x])",
        "all_different([x | i in 1..0])",
        "all_different(array1d(-1..1, [x, 1, y]))",
        "all_different([e, f, B])",
        "all_different([s, t, <>, 1])",
        "not all_different([x, y, x])",
        "a <-> all_different([x, y, 0])",
    ],
    "fzn_bin_packing_load": [
        "bin_packing_load([p, y], [x, z], [1, 2])",
        "bin_packing_load(array1d(-1..1, [p, q, y]), [x, z, 0], [1, 0, 2])",
        "bin_packing_load(array1d(E, [p, q, 1]), [e, f], [1, 2])",
        "bin_packing_load([x], [y], [2])",
        "bin_packing_load([p, p], array1d(0..2, [x, x, y]), array1d(0..2, [1, 1, 2]))",
        "a <-> bin_packing_load([p, 1], [x, y], [1, 2])",
    ],
    "fzn_circuit": [
        "circuit([x, y, z])",
        "circuit(array1d(0..3, [x, y, z, p]))",
        "circuit(array1d(-1..0, [x, y - 1]))",
        "circuit(array1d(E, [e, f, A]))",
        ("circuit([x | i in 1..0])", "x = x"),
    ],
    "fzn_cumulative": [
        "cumulative([x, y, 1], [2, 1, 2], [1, 2, 1], 2)",
        "cumulative([x, 0], [p, 2], [q, 1], z)",
        "cumulative([x, y], [0, 2], [3, p], 1)",
        "cumulative([x, y], [1, 2], [0, 0], z)",
        "cumulative([x], [p], [q], z)",
        "cumulative([x, x, 1], [p, p, 1], [p, 1, 1], 2)",
        "cumulative(array1d(E, [x, y, 0]), array1d(E, [1, 2, 2]), array1d(E, [1, 1, p]), 2)",
        "cumulative([x | i in 1..0], [], [], z)",
        "a <-> cumulative([x, 1], [2, p], [1, q], 2)",
    ],
    "fzn_cumulative_opt": [
        "cumulative([s, t, 1], [2, 1, 2], [1, 2, 1], 2)",
        "cumulative([<>, p], [1, 2], [1, 1], 3)",
        "cumulative([<>, s], [p, 1], [3, 1], z)",
        "cumulative([s], [p], [q], z)",
        "cumulative([s, s, 1], [p, 1, 0], [1, 1, 3], 1)",
        "absent(s) /\\ cumulative([s, t], [1, 2], [2, 1], x)",
        "cumulative([s, t], [1, 2], [2, 1], x) /\\ absent(s)",
        "cumulative(array1d(0..1, [s, t]), array1d(0..1, [2, p]), array1d(0..1, [1, 1]), 1)",
    ],
    "fzn_diffn": [
        "diffn([x, 0], [y, 1], [2, 1], [1, 2])",
        "diffn([x, 0], [1, 0], [p, 2], [q, 2])",
        "diffn([x, 0], [1, y], [z, 2], [-1, 2])",
        "diffn([x], [0], [z], [0])",
        "diffn([x, x], [y, x], [p, 1], [1, p])",
        "diffn([x | i in 1..0], [], [], [])",
        "not diffn([x, 0], [y, 1], [2, 0], [1, 2])",
    ],
    "fzn_diffn_nonstrict": [
        "diffn_nonstrict([x, 0], [1, 0], [p, 2], [q, 2])",
        "diffn_nonstrict([x, 0], [1, y], [z, 2], [-1, 2])",
        "diffn_nonstrict([x], [0], [z], [0])",
        "diffn_nonstrict([x, x], [y, x], [p, 1], [1, p])",
        "diffn_nonstrict([x | i in 1..0], [], [], [])",
        "a <-> diffn_nonstrict([x, 0], [1, 0], [p, 2], [1, 2])",
    ],
    "fzn_disjunctive": [
        "disjunctive([x, y, 1], [2, 0, p])",
        "disjunctive([x, 0], [z, 2])",
        "disjunctive([x], [z])",
        "disjunctive([x, x], [p, q])",
        "disjunctive(array1d(E, [x, y, 0]), array1d(E, [p, 1, 2]))",
        "a <-> disjunctive([x, 0], [z, 2])",
    ],
    "fzn_disjunctive_opt": [
        "disjunctive([s, t, 1], [2, 0, p])",
        "disjunctive([<>, s, 1], [p, 2, 1])",
        "disjunctive([s, <>], [z, x])",
        "disjunctive([s], [z])",
        "disjunctive([s, s], [p, 1])",
        "absent(s) /\\ disjunctive([s, t, 1], [1, p, 1])",
        "disjunctive(array1d(-1..0, [s, t]), array1d(-1..0, [p, 2]))",
    ],
    "fzn_disjunctive_strict": [
        "disjunctive_strict([x, y, 1], [2, 0, p])",
        "disjunctive_strict([x, 0], [z, 2])",
        "disjunctive_strict([x], [z])",
        "disjunctive_strict([x, x], [p, q])",
        "disjunctive_strict([x | i in 1..0], [])",
        "disjunctive(array1d(-1..0, [x, y]), array1d(-1..0, [2, p + 1]))",
        "not disjunctive_strict([x, 0], [z, 2])",
    ],
    "fzn_disjunctive_strict_opt": [
        "disjunctive_strict([s, t, 1], [2, 0, p])",
        "disjunctive([<>, s, 1], [1, 2, 1])",
        "disjunctive_strict([s, <>], [z, x])",
        "disjunctive_strict([s], [z])",
        "disjunctive_strict([s, s], [p, 1])",
        "absent(s) /\\ disjunctive_strict([s, t, 1], [1, p, 2])",
    ],
    "fzn_global_cardinality": [
        "global_cardinality([x, y, 1], [1, 2], [p, z])",
        "global_cardinality([p, q], [0, 1, 2], [x, y, 1])",
        "global_cardinality([x, x, y], array1d(0..1, [7, -1]), array1d(0..1, [p, y]))",
        "global_cardinality([e, f], [C, A], [p, 1])",
        "global_cardinality([x], [], [])",
        # The standard library bounds the sum of the counts, which is wrong if a value repeats.
        ("global_cardinality([x, y], [1, 1], [p, q])", "p = count([x, y], 1) /\\ q = p"),
        "global_cardinality([x | i in 1..0], [1], [z])",
        "a <-> global_cardinality([x, y], [1, 2], [p, 1])",
    ],
    "fzn_global_cardinality_closed": [
        "global_cardinality_closed([x, y, 1], [1, 2], [p, z])",
        "global_cardinality_closed([x, x, y], array1d(0..1, [2, -1]), array1d(0..1, [p, q]))",
        "global_cardinality_closed([e, f], [C, A], [p, q])",
        "global_cardinality_closed([x | i in 1..0], [1], [z])",
        "not global_cardinality_closed([x, y], [1, 2], [p, 1])",
    ],
    "fzn_global_cardinality_low_up": [
        "global_cardinality([x, y, z], [0, 1], [1, 0], [2, 1])",
        "global_cardinality([x, x, y], [2, 7], [-1, 0], [1, 9])",
        "global_cardinality([x, y], [1, 1], [0, 1], [1, 2])",
        "global_cardinality([e, f], [C], [1], [1])",
        "global_cardinality([x], [], [], [])",
        "a <-> global_cardinality([x, y], [1], [1], [1])",
    ],
    "fzn_global_cardinality_low_up_closed": [
        "global_cardinality_closed([x, y, z], [0, 1], [1, 0], [2, 1])",
        "global_cardinality_closed([x, x, y], [2, 0, 7], [-1, 0, 0], [1, 9, 1])",
        "global_cardinality_closed([e, f], [C, A], [1, 0], [2, 1])",
        "not global_cardinality_closed([x, y], [1, 2], [1, 0], [2, 1])",
    ],
    "fzn_inverse": [
        "inverse([x, y], [z + 1, p])",
        "inverse(array1d(-1..0, [y, p]), array1d(1..2, [x, q - 1]))",
        "inverse(array1d(0..2, [x, y, p]), array1d(0..2, [x, y, p]))",
        "inverse(array1d(E, [x, y, 0]), array1d(0..2, [e, f, A]))",
        "inverse([x], [y])",
        "inverse([x | i in 1..0], [y | i in 1..0])",
        "a <-> inverse([x, y], [2, p])",
    ],
    "fzn_regular": [
        "regular([x, y, p], 2, 2, [| 1, 2 | 0, 1 |], 1, {1})",
        "regular(array1d(-1..0, [y, z]), 2, 3, [| 2, 0, 1 | 1, 2, 2 |], 2, 1..2)",
        "regular([x, y, x], 3, 2, [| 2, 3 | 3, 1 | 0, 3 |], 1, {1, 3})",
        "regular([x, y], 2, 0..1, array2d(1..2, 0..1, [1, 2, 0, 1]), 1, {1})",
        "regular([x], 1, 1, [| 1 |], 1, {1})",
        ("regular([x | i in 1..0], 1, 1, [| 1 |], 1, {1})", "x = x"),
    ],
    "fzn_regular_reif": [
        ("a <-> regular([x, y], 2, 2, [| 1, 2 | 0, 1 |], 1, {1})", "a <-> x = y /\\ x in 1..2"),
        ("not regular(array1d(-1..0, [z, 1]), 2, 1, [| 2 | 1 |], 2, {2})", "z != 1"),
        ("a -> regular([y, y], 2, 2, [| 1, 2 | 2, 0 |], 1, 1..2)", "a -> y = 1"),
        ("a <-> regular([x | i in 1..0], 2, 1, [| 2 | 1 |], 1, {2})", "not a /\\ x = x"),
    ],
    "fzn_table_bool": [
        "table([a, b, c], [| true, false, true | false, false, true | true, true, false |])",
        "table([a, true, a], [| true, true, false | false, true, false |])",
        "table(array1d(0..1, [a, b]), array2d(2..3, 0..1, [true, false, true, true]))",
        "table([a], [| false |])",
    ],
    "fzn_table_int": [
        "table([x, y, z], [| -1, 0, 3 | 2, 2, 2 | 0, 3, -2 | 0, 3, -2 | 7, 0, 0 |])",
        "table([x, 1, x], [| 0, 1, 0 | 1, 1, 2 | 2, 0, 2 |])",
        "table(array1d(0..1, [x, y]), array2d(2..3, 0..1, [1, 2, 0, 3]))",
        "table(array1d(E, [x, y, 0]), array2d(1..2, E, [1, 2, 0, 2, 3, 0]))",
        "table([x], [| 2 | -1 |])",
        ("table([x | i in 1..0], array2d(1..2, 1..0, []))", "x = x"),
        "not table([x, y], [| 1, 2 | 0, 3 |])",
        "a -> table([x, y], [| 1, 2 | 0, 3 |])",
    ],
    "lcgcheck_starts": [
        "let { opt int: never = <> } in cumulative([never, s], [2, 2], [2, 1], x)",
        "disjunctive([i | i in 0..2 where i != x], [2, 1, p])",
        "disjunctive([s, if a then 1 else <> endif], [2, 1])",
    ],
    "redefinitions-2.0": [
        "z = max([x, y, 0])",
        "z = min(array1d(-1..1, [x, y, x]))",
        "e = max([f, B, A])",
        "a <-> min([x, y, 1]) = p",
        "c <-> clause([a, x > 0], [b, y > 1])",
        "c <-> clause([a], [a, b])",
    ],
    "redefinitions": [
        "z mod x = p - 1",
        "(x - 4) mod z = y - 2",
        "x mod x = z",
        "a <-> z mod x = 0",
        ("pow(z, p) = y + x", "[1, z, z * z][p + 1] = y + x"),
        ("pow(z, x) = y", "y = if x < 0 then 1 div z else [1, z, z * z][x + 1] endif"),
        "xorall([a, b, c, x > 0])",
        "xorall([a, a, b, true])",
        "iffall(array1d(0..2, [a, b, c]))",
        "c <-> xorall([a, b, x > 0])",
        "let { var set of -1..1: u } in card(u) = p /\\ x in u /\\ sum(i in u)(i) = z",
        "let { var set of 0..2: u } in u subset {x, y} /\\ card(u union {1}) = p",
    ],
}

# MiniZinc may see for itself that one of these has no solution, so each is compiled alone.
UNSATISFIABLE = [
    "all_different([x, y, x])",
    "bin_packing_load([x | i in 1..0], [y], [0])",
    "circuit([x])",
    "inverse([x, y], [p])",
    "inverse([x], [y | i in 1..0])",
    "regular([x, y], 1, 2, [| 1, 1 |], 1, {})",
    "table([x], array2d(1..0, 1..1, []))",
    "cumulative([<>, s], [1, 1], [1, 1], x - 3)",
]


def stated(constraint, shown):
    """One line of MiniZinc, with variables of its own, whose values are in the array `shown`.

    The last item of that array is a free bit, since MiniZinc may drop an array that is all fixed.
    """
    words = set(re.findall(r"\w+", constraint))
    used = [VARIABLES[name] for name in VARIABLES if name in words]
    items = [
        f"array[1..{len(used) + 1}] of var -9..9: {shown} :: add_to_output",
        f"constraint {shown}[{len(used) + 1}] in 0..1",
    ]
    local = []
    for place, (domain, declaration) in enumerate(used, 1):
        items.append(f"constraint {shown}[{place}] in {domain}")
        local.append(declaration.replace("#", f"{shown}[{place}]"))
    items.append(f"constraint let {{ {'; '.join(local)} }} in ({constraint});")
    return "; ".join(items)


def compiled(constraints, solver):
    """MiniZinc is slow to start, so it compiles many cases as one model."""
    lines = [stated(constraint, f"shown{k}") for k, constraint in enumerate(constraints)]
    text = "\n".join([*lines, 'include "globals.mzn"; enum E = {A, B, C};'])
    flags = ["--compile", "--input-from-stdin", "--output-fzn-to-stdout", "--no-output-ozn"]
    words = [program("minizinc"), *solver, *flags]
    return subprocess.run(words, input=text, capture_output=True, text=True, timeout=120)


def parts(text, count):
    """The FlatZinc of each case: all the items that are not linked to another case's variables."""
    items = [line for line in text.splitlines() if not line.startswith(("predicate", "%"))]
    variables = set(re.findall(r"(?m)^(?:array .* of )?var [^:]*: (\w+)", text))
    names = [variables.intersection(re.findall(r"\w+", item)) for item in items]
    holders = defaultdict(list)
    for index, held in enumerate(names):
        for name in held:
            holders[name].append(index)
    owners = {}
    for case in range(count):
        pending = [f"shown{case}"]
        while pending:
            for index in holders.pop(pending.pop(), ()):
                owners[index] = case
                pending += names[index]
    return [
        "\n".join(item for index, item in enumerate(items) if owners.get(index, case) == case)
        for case in range(count)
    ]


def gecodes_solutions(text):
    words = [program("fzn-gecode"), "-a", "-"]
    output = subprocess.check_output(words, input=text, text=True, timeout=120)
    assert output.endswith(("==========\n", "=====UNSATISFIABLE=====\n"))
    return {tuple(map(int, row.split(","))) for row in re.findall(r"\[(.*)\]", output)}


def our_solutions(text):
    model = flatzinc(text)
    shown = [x for output in model.outputs for x in output.operands]
    every = Enumeration([x for x in dict.fromkeys(shown) if isinstance(x, str)])
    found = set()

    def keep(result):
        found.add(tuple(result.values[x] if isinstance(x, str) else x for x in shown))

    result = solve_until(Stopping(None), model, Options(), on_solution=keep, every=every)
    assert every.complete or result.status == "infeasible"
    return found


def flat(constraints, solver):
    ran = compiled(constraints, solver)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout, ran.stderr


@pytest.mark.parametrize("path", sorted((FOLDER / "lib").iterdir()), ids=lambda path: path.stem)
def test_a_file_gives_the_standard_solutions(path):
    pairs = [(case, case) if isinstance(case, str) else case for case in CASES[path.stem]]
    constraints, meanings = zip(*pairs, strict=True)
    ours, warnings = flat(constraints, OURS)
    standard, _ = flat(meanings, STANDARD)
    assert warnings == ""
    for builtin in re.findall(r"predicate (\w+)\([^)]*\);", path.read_text()):
        assert f"constraint {builtin}(" in ours
    cases = zip(constraints, parts(ours, len(pairs)), parts(standard, len(pairs)), strict=True)
    for constraint, our_part, standard_part in cases:
        assert our_solutions(our_part) == gecodes_solutions(standard_part) != set(), constraint


@pytest.mark.parametrize("constraint", UNSATISFIABLE)
def test_a_constraint_has_no_solution(constraint):
    text, _ = flat([constraint], OURS)
    assert our_solutions(text) == set()
