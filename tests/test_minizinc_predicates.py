"""Builtins whose meaning is a MiniZinc predicate."""

import io
import itertools
import random
import subprocess

import pytest
from support import argv, program, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.models.flatzinc.reader import model_of_items
from lcgcheck.models.flatzinc.scope import Scope
from lcgcheck.models.flatzinc.syntax import parse_items
from lcgcheck.models.minizinc.predicates import Expansion, Pattern, shipped_predicates
from lcgcheck.solver import solve
from lcgcheck.traces import InputError, load_instance

PREDICATES = """include "all_different.mzn";
% A comment with a ; and a predicate ghost(var int: x) = true;
predicate my_even(var int: x) = let { var int: half; constraint x = 2 * half; } in true;
predicate my_apart(array[int] of var int: xs, set of int: banned) =
    all_different(xs) /\\ forall(x in xs)(not (x in banned));
predicate my_same(var int: x, var int: y, var bool: b) = x = y /\\ b;
predicate my_never(var int: x) = x > 100;
predicate my_hopeless() = let { var 1..2: a; var 1..2: b; var 1..2: c } in all_different([a, b, c]);
predicate my_picky(int: n) = assert(n > 0, "n must be positive");
predicate my_less(var int: x, var int: y) = x < y;
predicate int_abs(var int: x, var int: y) = x = y;
"""
VARIABLES = """var 0..3: x :: output_var; var {0,1,3}: y :: output_var; var bool: b :: output_var;
"""


@pytest.fixture
def predicates(tmp_path):
    program("minizinc")
    (tmp_path / "mine.mzn").write_text(PREDICATES)
    return tmp_path / "mine.mzn"


def solutions_in(output):
    blocks = output.split("-" * 10)
    assert "=====" in blocks[-1]
    assert "UNKNOWN" not in blocks[-1]
    return {tuple(sorted(block.replace(" ", "").split())) for block in blocks[:-1]}


def solutions_of(path, *words):
    return solutions_in(
        subprocess.check_output(argv("fzn-lcgcheck", "-a", path, *words), text=True)
    )


@pytest.mark.parametrize(
    ("calls", "holds"),
    [
        ("my_even(x) my_even(y) my_even(2)", lambda x, y, b: x % 2 == y % 2 == 0),
        ("my_apart([x,y,2],{1})", lambda x, y, b: {x, y} == {0, 3}),
        ("my_apart([x,x],{})", lambda x, y, b: False),
        ("my_same(x,y,b) my_less(0,x)", lambda x, y, b: x == y > 0 and b),
        ("my_less(x,y) my_never(x)", lambda x, y, b: False),
        ("my_less(x,y) my_hopeless()", lambda x, y, b: False),
        ("my_less_reif(x,y,b)", lambda x, y, b: b == (x < y)),
        ("my_less_imp(y,x,b) my_less(x,3)", lambda x, y, b: x < 3 and b <= (y < x)),
        ("int_abs(x,y) my_picky(1)", lambda x, y, b: x == y),
    ],
)
def test_a_call_means_its_predicate(predicates, tmp_path, calls, holds):
    items = "".join(f"constraint {call};\n" for call in calls.split())
    (tmp_path / "m.fzn").write_text(f"{VARIABLES}{items}solve satisfy;")
    expected = {
        (f"b={str(b).lower()};", f"x={x};", f"y={y};")
        for x, y, b in itertools.product(range(4), (0, 1, 3), (False, True))
        if holds(x, y, b)
    }
    assert solutions_of(tmp_path / "m.fzn", "--builtins", predicates) == expected


def test_each_call_keeps_to_itself(predicates, tmp_path):
    items = "constraint my_less(x,y); constraint my_even(x); solve satisfy;"
    (tmp_path / "m.fzn").write_text(VARIABLES + items)
    lines = ["y<=1 -> x<=0 by:1", "x>=1 -> x>=2 by:2", "y<=1 -> x<=0 by:2", "y>=1 -> x>=1"]
    words = "-", "--model", tmp_path / "m.fzn", "--builtins", predicates
    shown = run("check-trace", *words, input="\n".join(lines) + "\n").stdout
    assert "2 failures, the first at line 3" in shown
    model = load_instance(tmp_path / "m.fzn", builtins=predicates)
    assert check_trace(io.BytesIO(traced(model)[1]), model=model).verdict == "valid"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("my_picky(0)", "line 3: my_picky: .*n must be positive"),
        ("my_even(x,y)", "line 3: my_even: .*no function or predicate"),
        ("my_even(1.5)", "line 3: .*no integer"),
        ("ghost(x)", "line 3: the builtin 'ghost' is not supported"),
    ],
)
def test_a_call_that_cannot_be_stated(predicates, call, cause):
    text = f"{VARIABLES}constraint my_even(y);\nconstraint {call};\nsolve satisfy;"
    with pytest.raises(InputError, match=cause):
        load_instance(io.BytesIO(text.encode()), builtins=predicates)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("predicate p(var int: x) = x > g;\n\nvar 1..3: g;", "line 3: .*only inside"),
        ("predicate p(var int: x);", "no predicate with a body"),
    ],
)
def test_a_file_that_defines_no_builtins(tmp_path, text, cause):
    (tmp_path / "p.mzn").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_instance("golomb:3", builtins=tmp_path / "p.mzn")


def test_files_beside_the_predicates_do_not_replace_the_library(predicates, tmp_path):
    (tmp_path / "fzn_nvalue.mzn").write_text(
        "predicate fzn_nvalue(var int: n, array[int] of var int: xs) = true;"
    )
    (tmp_path / "nvalue.mzn").write_text("not a model")
    (tmp_path / "helper.mzn").write_text("predicate large(var int: x) = x > 2;")
    predicates.write_text(
        'include "nvalue.mzn"; include "helper.mzn";'
        "predicate my_one(var int: x, var int: y) = nvalue(1, [x, y]) /\\ large(x);"
    )
    text = f"{VARIABLES}constraint my_one(x,y); solve minimize y;"
    assert solve(load_instance(io.BytesIO(text.encode()), builtins=predicates)).objective == 3


@pytest.mark.parametrize("is_argument", [True, False])
def test_a_boolean_that_minizinc_has_fixed_stays_fixed(is_argument):
    scope = Scope()
    for item in parse_items("var bool: fixed = true; var bool: free;"):
        scope.declare(item)
    fixed, free = scope.meaning("fixed"), scope.meaning("free")
    expansion = Expansion(scope, [fixed if is_argument else free], [("bool_eq", [fixed, free])])
    items = expansion.items(Pattern(None, "", ("bool",)), ["b"], "c1")
    first, last = parse_items("var bool: b; solve minimize b;")
    assert solve(model_of_items([first, *items, last], {})).objective == 1


GRAPHS = {  # each of Chuffed's builtins: its arguments, and the global that becomes it
    "chuffed_connected": ("from,to,ns,es", "connected(from,to,ns,es)"),
    "chuffed_dag": ("from,to,ns,es", "dag(from,to,ns,es)"),
    "chuffed_tree": ("3,4,from,to,ns,es", "let {var 1..3: r} in tree(3,4,from,to,r,ns,es)"),
    "chuffed_dtree": ("3,4,from,to,s,ns,es", "dtree(3,4,from,to,s,ns,es)"),
    "chuffed_dpath": ("3,4,from,to,s,t,ns,es", "dpath(3,4,from,to,s,t,ns,es)"),
    "chuffed_bounded_dpath": (
        "3,4,from,to,w,s,t,ns,es,k",
        "bounded_dpath(3,4,from,to,w,s,t,ns,es,k)",
    ),
    "chuffed_steiner": ("3,4,from,to,w,ns,es,k", "steiner(3,4,from,to,w,ns,es,k)"),
}


def test_every_shipped_predicate_is_compared():
    assert shipped_predicates().keys() == GRAPHS.keys()


@pytest.mark.parametrize("builtin", GRAPHS)
def test_a_graph_builtin_has_the_solutions_of_its_global(tmp_path, builtin):
    arguments, stated = GRAPHS[builtin]
    draw = random.Random(builtin)
    tails, heads = zip(*draw.sample([*itertools.permutations((1, 2, 3), 2)], 4), strict=True)
    domains = {"s": "1..3", "t": "1..3", "k": "0..9"}
    declarations = [
        f"array[1..4] of int: from = {[*tails]}; array[1..4] of int: to = {[*heads]};",
        f"array[1..4] of int: w = {draw.choices(range(4), k=4)};",
        *(f"var {domains[x]}: {x} :: output_var;" for x in arguments.split(",") if x in domains),
        *(f"var bool: {x} :: output_var;" for x in ("n1", "n2", "n3", "e1", "e2", "e3", "e4")),
        "array[1..3] of var bool: ns = [n1,n2,n3]; array[1..4] of var bool: es = [e1,e2,e3,e4];",
    ]
    text = "\n".join(declarations)
    (tmp_path / "m.fzn").write_text(f"{text}constraint {builtin}({arguments});solve satisfy;")
    plain = text.replace(" :: output_var", "")
    (tmp_path / "m.mzn").write_text(f'include "globals.mzn";{plain}constraint {stated};')
    words = [program("minizinc"), "-G", "std", "--solver", "gecode", "-a", tmp_path / "m.mzn"]
    expected = solutions_in(subprocess.check_output(words, text=True))
    assert len(expected) > 3
    assert solutions_of(tmp_path / "m.fzn") == expected
