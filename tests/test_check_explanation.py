"""One explanation, with its constraints typed as in MiniZinc."""

import json
from itertools import product

import pytest
from support import run

from lcgcheck.checker import check_explanation
from lcgcheck.fuzz.oracles.evaluation import satisfies
from lcgcheck.models.stated.reader import read_stated
from lcgcheck.traces import InputError

LIFTED = "disjunctive([a,b],[2,2])", "a>=-3 a<=2 b>=-1 -> b>=2"


@pytest.mark.parametrize(
    ("constraints", "reason", "true", "false"),
    [
        (["2*x+y<=z"], "x>=1 z<=5", "y<=3", "y<=2"),
        (["disjunctive([a,b],[2,2])"], "a=0 b>=-1", "b>=2", "b>=3"),
        (["constraint cumulative([a,b],[2,d],[1,2],2);"], "a=0 b>=0 d>=1", "b>=2", "b>=3"),
        (["alldifferent([x,y,z])", "x<y"], "x>=1 y<=2", "z!=1", "z!=3"),
        (["all_different([x,y,z])"], "x in 1..2, 1<=y<=2 z>=1", "z>=3", "z>=4"),
        (["x[1] < x[2]; x[2] < x[3,1]"], "x[1]>=0", "x[3,1]>=2", "x[3,1]>=3"),
        (["b <-> table([x,y],[|1,2|3,4|])"], "b x=1", "y=2", "y=4"),
        (["b -> circuit([x,y,z])"], "x=1", "~b", "b"),
        (["w = [1,5,9][i]"], "i>=2", "w>=5", "w>=6"),
        (["element(i,[a,b],r)"], "a>=3 b>=4", "r>=3", "r>=4"),
        (["x in {1,5} \\/ x in 8..9"], "x>=2", "x>=5", "x>=6"),
        (["global_cardinality([x,y],[1],[0],[1])"], "x=1", "y!=1", "y!=0"),
    ],
)
def test_a_true_step_is_valid_and_its_neighbour_is_not(constraints, reason, true, false):
    assert check_explanation(constraints, f"{reason} -> {true}").verdict == "valid"
    (failure,) = check_explanation(constraints, f"{reason} -> {false}").failures
    assert (failure.line, failure.kind, bool(failure.witness)) == (1, "explanation", True)


def quotient(x, y):
    return int(x / y)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("x - y - z < -x * 2 + 1", lambda x, y, z: x - y - z < -x * 2 + 1),
        ("x div y = z", lambda x, y, z: y != 0 and quotient(x, y) == z),
        ("not (x mod y = z)", lambda x, y, z: y == 0 or x - y * quotient(x, y) != z),
        ("x * y div 2 >= z", lambda x, y, z: quotient(x * y, 2) >= z),
        ("abs(x - y) > max(z, 1)", lambda x, y, z: abs(x - y) > max(z, 1)),
        ("min([x, y, z]) != sum([x, y])", lambda x, y, z: min(x, y, z) != x + y),
        ("x>0 \\/ y>0 /\\ z>0", lambda x, y, z: x > 0 or (y > 0 and z > 0)),
        ("x>0 -> y>0 -> z>0", lambda x, y, z: (x > 0 and y <= 0) or z > 0),
        ("x>0 <- y>0 <-> z>0", lambda x, y, z: (x > 0 or y <= 0) == (z > 0)),
        ("x<-1 \\/ y<z", lambda x, y, z: x < -1 or y < z),
        ("x>0 xor y=z", lambda x, y, z: (x > 0) != (y == z)),
        ("(x>0) + bool2int(y<=z) = 1", lambda x, y, z: (x > 0) + (y <= z) == 1),
        ("[y, z][x] != 1", lambda x, y, z: x in (1, 2) and (y, z)[x - 1] != 1),
        ("exists([x=1, forall([y=1, z=1])])", lambda x, y, z: x == 1 or y == z == 1),
    ],
)
def test_an_expression_means_what_it_does_in_minizinc(text, meaning):
    constraints = read_stated([text]).constraints.values()
    for values in product(range(-3, 4), repeat=3):
        named = dict(zip("xyz", values, strict=True))
        assert all(satisfies(c, named) for c in constraints) == meaning(*values), named


@pytest.mark.parametrize(
    ("constraint", "line", "cause"),
    [
        ("x <= ", "x>=1 -> false", "ends too early"),
        ("x <= y <= z", "x>=1 -> false", "cannot be read from '<= z'"),
        ("2x <= y", "x>=1 -> false", r"as 2\*x"),
        ("x<=y", "not x in 1..2 -> false", "is no Boolean"),
        ("not x = 3", "-> false", r"write not \(x = 3\)"),
        ("x<-y", "y>=2 -> x<=-100", "x < -y"),
        ("y = x % 3", "x>=5 -> y>=5", "mod"),
        ("table([x,y],[|1,2,3|4,5,6|])", "x=3 -> y=4", "2 rows of 3 does not fit"),
        ("table([x,y],[|1|2,3,4|])", "x=1 -> y=2", "equally long"),
        ("regular([x,y],2,3,[|1,2|0,1|2,2|],1,{2})", "-> x!=3", "3 rows of 2 does not fit"),
        ("x + y", "x>=1 -> false", "condition is missing"),
        ("cumulativ([x])", "x>=1 -> false", "'cumulativ' is no constraint"),
        ("disjunctive([x])", "x>=1 -> false", "takes 2 arguments, not 1"),
        ("disjunctive([x,y],[1])", "x>=1 -> false", "unequal length"),
        ("all_different([x+1,y])", "x>=1 -> false", "must be a variable or an integer"),
        ("x>0 \\/ all_different([x,y])", "x>=1 -> false", "must stand alone"),
        ("not (x>0 /\\ all_different([x,y]))", "x>=1 -> false", "must stand alone"),
        ("x<=y", "z>=1 -> y>=1", "no constraint has 'z'"),
        ("x<=y", "x>=1", "one line with an arrow"),
        ("x<=y", "end: unknown", "one line with an arrow"),
        ("x<=y", "# x>=1 -> y>=2", "no explanation"),
        ("x<=y", "x>=1 -> y>=1\nx>=1 -> y>=2", "one line with an arrow"),
        ("x<=y", "? x>=1 -> y>=2", "no name"),
    ],
)
def test_bad_input_is_named(constraint, line, cause):
    with pytest.raises(InputError, match=cause):
        check_explanation(constraint, line)


def test_by_narrows_what_is_cited():
    assert check_explanation(["x<=y", "y<=z"], "x>=1 -> z>=1")
    assert not check_explanation(["x<=y", "y<=z"], "x>=1 -> z>=1 by:1")


def test_a_notebook_gets_the_picture():
    assert "<svg" in check_explanation(*LIFTED)._repr_html_()
    assert "valid" in check_explanation("x<y", "x>=1 -> y>=2")._repr_html_()


def test_the_command_answers_as_check_trace_does(tmp_path):
    refuted = run("check-explanation", *LIFTED, "--json", "--picture", tmp_path / "p.svg")
    assert (refuted.returncode, json.loads(refuted.stdout)["failures"][0]["lit"]) == (1, "b>=2")
    assert (tmp_path / "p.svg").read_text().count("<svg") == 1
    assert run("check-explanation", "-x+h<=3", "-> h-x<=3").returncode == 0
    assert run("check-explanation", "x>=1 -> x>=0").returncode == 2
