"""Pumpkin's proofs."""

import gzip
import io
import json

import pytest
from support import failures, flatzinc, run

from lcgcheck.checker import check_trace
from lcgcheck.traces import InputError, load_instance

MODEL = """var {0,1,4,5}: x;
var 0..9: y;
var 2..2: gap;
var bool: b;
constraint int_le_reif(y,3,b);
constraint int_lin_le([1,1,-1],[x,gap,y],0);
constraint int_ne(x,0);
solve minimize y;
"""
PROOF = """a 1 [x >= 1]
a 2 [y <= 2]
a 3 [x == 0]
a 4 [x >= 0]
i 4 3 0 l:not_equal c:3
i 5 0 4 l:initial_domain
n 6 -1 0 5 4
i 7 0 1 c:6 l:nogood

i 8 1 0 -2 c:2 l:linear_bounds
n 9 2
c -2
"""


def check(proof, model=MODEL, **options):
    return check_trace(io.BytesIO(proof.encode()), model=flatzinc(model), **options)


def test_a_proof_of_a_bound():
    verdict = check(PROOF)
    assert (verdict.verdict, verdict.claim.status, verdict.claim.bound) == ("valid", "unknown", 3)
    packed = io.BytesIO(gzip.compress(PROOF.replace("\n", "\r\n").rstrip().encode("utf-16")))
    assert check_trace(packed, model=flatzinc(MODEL)).verdict == "valid"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("y <= 2", "y <= 3", (10, "explanation")),
        ("0 -2 c:2", "0 -2 c:1", (10, "explanation")),
        ("0 -2 c:2", "0 -2", (10, "explanation")),
        ("0 4 l:initial", "0 1 l:initial", (6, "explanation")),
        ("l:initial_domain", "l:other", (6, "explanation")),
        ("i 8 1 0 -2 c:2 l:linear_bounds", "", (11, "nogood")),
        ("c -2", "c UNSAT", (12, "claim")),
        ("c -2", "a 2 [y <= 3]\nc -2", (13, "claim")),
    ],
)
def test_one_fault_is_found_on_its_own_line(old, new, expected):
    assert failures(check(PROOF.replace(old, new))) == [expected]


def test_only_a_fixed_variable_may_go_unsaid():
    assert failures(check(PROOF, MODEL.replace("2..2", "2..3"))) == [(10, "explanation")]


@pytest.mark.parametrize(
    ("items", "verdict"),
    [
        ("var 2..2: x; constraint set_in(x,0..1);", "valid"),
        ("var 2..2: x; constraint fzn_cumulative([],[],[],-1);", "invalid"),
    ],
)
def test_a_conflict_that_names_no_atom(items, verdict):
    proof = "i 2 0 c:1 l:odd\xa0c:x\nn 3 0\nc UNSAT\n"
    assert check(proof, f"{items} solve satisfy;").verdict == verdict


def test_a_variable_with_no_bounds_is_given_none():
    model = f"var int: x; constraint int_le({10**13},x); solve satisfy;"
    start, end = f"a 1 [x <= {10**12}]\ni 2 1 0 c:1\n", "n 4 0\nc UNSAT\n"
    assert failures(check(start + end, model)) == [(3, "nogood")]
    assert failures(check(f"{start}i 3 0 1 l:initial_domain\n{end}", model)) == [(3, "explanation")]


@pytest.mark.parametrize("assume_root", [False, True])
def test_no_product_is_too_large_for_a_variable_with_no_bounds(assume_root):
    model = f"""var int: x; var int: y;
        constraint int_le({10**600},x); constraint int_times(x,x,y); solve satisfy;"""
    proof = f"a 1 [x >= {10**600}]\ni 3 0 1 c:1\ni 4 1 0 c:2\nn 5 0\nc UNSAT\n"
    assert failures(check(proof, model, assume_root=assume_root)) == [(3, "explanation")]


def test_a_declared_hole_and_both_halves_of_a_reification():
    atoms = "a 1 [x != 2]\na 2 [x != 4]\na 3 [b == 1]\na 4 [y <= 3]\n"
    steps = "i 4 0 1 l:initial_domain\ni 5 3 0 4 c:1\ni 6 4 0 3 c:1\ni 7 0 2 l:initial_domain\n"
    assert failures(check(atoms + steps)) == [(8, "explanation")]


def test_a_bound_on_a_maximum_is_an_upper_one():
    model = MODEL.replace("minimize", "maximize")
    assert check("a 1 [y <= 9]\nc 1\n", model).claim.bound == 9
    assert failures(check("a 1 [y <= 8]\nc 1\n", model)) == [(2, "claim")]


def test_a_proof_that_is_cut_off_anywhere_is_incomplete():
    assert {check(PROOF[:size]).verdict for size in range(len(PROOF) - 1)} == {"incomplete"}


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("c -2", "c 2", 12, "must be a bound y>=N"),
        ("c -2", "c 1", 12, "must be a bound y>=N"),
        ("c -2", "c -2\nn 10 0", 13, "nothing may follow"),
        ("[y <= 2]", "[w <= 2]", 2, "no variable 'w'"),
        ("[y <= 2]", "[y < 2]", 2, "an atom is written"),
        ("i 8 1", "i 8 17", 10, "atom 17 is not defined"),
        ("c:6", "c:9", 8, "no earlier nogood"),
        ("c:6", "c:0", 8, "no earlier nogood"),
        ("c:6", "c:6 c:2", 8, "at most one"),
        ("0 -2 c:2", "0 -2 1 c:2", 10, "an inference is written"),
        ("n 9 2", "n 6 2", 11, "defined again"),
        ("n 9 2", "d 6", 11, "starts with a, i, n or c"),
    ],
)
def test_a_broken_line_is_an_error(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        check(PROOF.replace(old, new))
    assert raised.value.line == line


@pytest.mark.parametrize("nogoods", [1, 5000])
def test_a_proof_without_inferences_is_called_that(nogoods):
    steps = "".join(f"n {step} 1 0\n" for step in range(4, 4 + nogoods))
    assert "--proof-type full" in check(f"a 1 [y <= 2]\n{steps}c -1\n").failures[0].message


def test_the_command(tmp_path):
    (tmp_path / "m.fzn").write_text(MODEL)
    (tmp_path / "p.drcp").write_text(PROOF.replace("y <= 2", "y <= 3"))
    ran = run("check-trace", "p.drcp", "--model", "m.fzn", "--json", cwd=tmp_path)
    assert ran.returncode == 1
    assert json.loads(ran.stdout)["failures"][0]["witness"] == {"x": 1, "gap": 2, "y": 3}
    ran = run("check-trace", "p.drcp", cwd=tmp_path)
    assert (ran.returncode, "--model" in ran.stderr) == (2, True)


NOT_VALID = {
    "corner/satisfiable": ("incomplete", []),
    "corner/zero_duration_over_capacity": ("invalid", [(1, "explanation")]),
    "upstream/invalid/rcpsp02": ("invalid", [(47, "nogood")]),
}
BOUNDS = {"ft06_pairs_min": 55, "golomb5_min": 11, "rcpsp03": 54, "sudoku_p1": -15}


def test_the_public_proofs(proofs):
    paths = list(proofs.rglob("*.drcp"))
    assert len(paths) > len(NOT_VALID)
    for path in paths:
        verdict = check_trace(path, model=load_instance(path.with_suffix(".fzn")))
        name = path.relative_to(proofs).with_suffix("").as_posix()
        assert (verdict.verdict, failures(verdict)) == NOT_VALID.get(name, ("valid", [])), name
        assert path.stem not in BOUNDS or verdict.claim.bound == BOUNDS[path.stem]
