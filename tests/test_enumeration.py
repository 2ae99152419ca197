"""The claim that a trace lists all solutions."""

import io
import json

import pytest
from support import check, decode, encode, failures, flatzinc, run, step, var

from lcgcheck.checker import check_trace
from lcgcheck.traces import InputError

EXHAUSTED = step("end", status="exhausted")
REFUTED = step("learn", id="n", nogood=[])
MODEL = """var 1..4: x :: output_var; var 1..4: y :: output_var; var 1..4: z;
constraint fzn_all_different_int([x, y, z]); constraint int_lt(x, y); solve satisfy;"""


def listing(*values, **fields):
    for x in values:
        yield step("solution", values={"x": x, "y": 0})
        yield step("block", id=f"s{x}", **fields)


@pytest.mark.parametrize(
    ("values", "fields", "found"),
    [
        ((1, 2), {"vars": ["x"]}, []),
        ((1,), {"vars": ["x"]}, ["nogood"]),
        ((1, 2), {}, ["nogood"]),
        ((1, 2, 3), {"vars": ["x"]}, ["solution"]),
    ],
)
def test_the_list_must_be_whole_and_hold_only_solutions(values, fields, found):
    model = var("x", 1, 2), var("y", 0, 1)
    verdict = check(*model, *listing(*values, **fields), REFUTED, end=EXHAUSTED)
    assert [kind for _, kind in failures(verdict)] == found


@pytest.mark.parametrize("status", ["infeasible", "optimal"])
def test_blocking_earns_no_other_claim(status):
    records = var("x", 1, 1), var("y", 0, 0), *listing(1), REFUTED
    assert failures(check(*records, end=step("end", status=status))) == [(7, "claim")]


@pytest.mark.parametrize(
    "records",
    [
        [step("block", id="s")],
        [step("objective", sense="min", var="x"), *listing(2)],
        [*listing(1), *listing(2, vars=["y"])],
    ],
)
def test_a_block_out_of_place_is_refused(records):
    with pytest.raises(InputError, match='a "block" needs'):
        check(var("x", 1, 2), var("y", 0, 1), *records)


@pytest.mark.parametrize("level", ["full", "proof"])
def test_the_solver_proves_its_list(tmp_path, level):
    (tmp_path / "m.fzn").write_text(MODEL)
    words = "m.fzn", "-a", "--trace", "t.jsonl", "--trace-level", level
    assert run("fzn-lcgcheck", *words, cwd=tmp_path).stdout.count("-" * 10) == 6
    answer = run("check-trace", "t.jsonl", "--model", "m.fzn", "--json", cwd=tmp_path).stdout
    verdict = json.loads(answer)
    assert [verdict["verdict"], verdict["claim"]["status"]] == ["valid", "exhausted"]
    assert verdict["listed"] == {"solutions": 6, "vars": ["x", "y"]}

    records = decode((tmp_path / "t.jsonl").read_bytes())
    at = max(k for k, record in enumerate(records) if record["t"] == "block")
    records[at] = step("learn", id=records[at]["id"], nogood=["x==9"])
    assert not check_trace(io.BytesIO(encode(*records)), model=flatzinc(MODEL))
