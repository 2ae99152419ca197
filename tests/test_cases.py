"""Small traces with known answers."""

import json

import pytest
from support import CASES, ROOT

from lcgcheck.checker import check_trace
from lcgcheck.fuzz.oracles.evaluation import is_true, satisfies
from lcgcheck.traces import InputError

EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("direct", [False, True], ids=["cached", "direct"])
@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gets_its_answer(name, direct):
    expected = EXPECTED[name]
    options = {"assume_root": "--assume-root" in expected.get("flags", ()), "direct": direct}
    if expected["verdict"] == "error":
        with pytest.raises(InputError) as raised:
            check_trace(CASES / name, **options)
        assert (raised.value.file, raised.value.line) == (str(CASES / name), expected["line"])
        return
    verdict = check_trace(CASES / name, **options)
    assert verdict.verdict == expected["verdict"]
    assert [[f.line, f.kind] for f in verdict.failures] == expected.get("failures", [])
    for failure in verdict.failures:
        if failure.kind == "explanation":
            step, witness = failure.explanation, failure.witness
            assert all(c.type == "smt" or satisfies(c, witness) for c in step.by)
            assert all(is_true(literal, witness) for literal in step.reason)
            assert step.lit is None or not is_true(step.lit, witness)


def test_every_case_has_an_answer():
    assert {path.name for path in CASES.glob("*.jsonl")} == set(EXPECTED)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "traces" / "examples").glob("*.jsonl")), ids=lambda path: path.name
)
def test_each_example_is_what_its_name_says(path):
    assert check_trace(path).verdict == {".good": "valid", ".bad": "invalid"}[path.suffixes[0]]
