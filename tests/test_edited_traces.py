"""The checker against a naive one, on valid traces after a few edits."""

import io
import re
from contextlib import suppress

import naive
import pytest
from hypothesis import assume, event, given, settings
from hypothesis import strategies as st
from support import CASES, decode, encode, traced

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.brute_force import TooLargeError
from lcgcheck.traces import InputError

MODEL_KINDS = ("header", "var", "con", "objective")
KINDS = ("prop", "lemma", "explain", "conflict", "learn", "decide", "backtrack", "solution") * 2 + (
    "end",
)
EXPLAINED = ("prop", "lemma", "explain")


@st.composite
def valid_traces(draw):
    model = draw(
        strategies.packings(4)
        | strategies.puzzles(max_variables=4)
        | strategies.models(strategies.SOLVER_CONSTRAINTS)
    )
    options = vars(draw(strategies.options()))
    trace = re.sub(rb"\bs(\d)\b", rb"x\1", traced(model, **options)[1])
    assume(b'"reason"' in trace and trace.count(b"\n") < 150)
    return decode(trace)


def edited_literal(draw, text):
    term, op, value = re.fullmatch(r"(.*)([<>=!]=)(.*)", text).groups()
    ops = ["<=", ">="] if "-" in term else ["<=", ">=", "==", "!="]
    if draw(st.integers(0, 3)) == 0:
        return f"{term}{draw(st.sampled_from(ops))}{value}"
    return f"{term}{op}{int(value) + draw(st.sampled_from([1, -1]))}"


def edited_field(draw, record, records):
    key = draw(st.sampled_from([key for key in record if key not in ("t", "rule", "id")]))
    value = record[key]
    if key == "status":
        return record | {key: draw(st.sampled_from(["optimal", "infeasible", "feasible"]))}
    if key == "values":
        name = draw(st.sampled_from(sorted(value)))
        return record | {key: value | {name: value[name] + draw(st.sampled_from([1, -1]))}}
    if key == "lit":
        return record | {key: edited_literal(draw, value)}
    if isinstance(value, int):
        return record | {key: value + draw(st.sampled_from([1, -1]))}
    pool = [r["id"] for r in records if "id" in r] if key in ("by", "ids") else []
    pool = pool or [r["lit"] for r in records if "lit" in r and key in ("reason", "nogood")]
    place = draw(st.integers(0, len(value)))
    new = [draw(st.sampled_from(pool))] if pool and place == len(value) else []
    if place < len(value) and key in ("reason", "nogood") and draw(st.booleans()):
        new = [edited_literal(draw, value[place])]
    return record | {key: value[:place] + new + value[place + 1 :]}


def edit(draw, records):
    first = sum(record["t"] in MODEL_KINDS for record in records)
    present = {record["t"] for record in records}
    kind = draw(st.sampled_from([kind for kind in KINDS if kind in present]))
    index = draw(st.sampled_from([i for i, record in enumerate(records) if record["t"] == kind]))
    record, before, after = records[index], records[:index], records[index + 1 :]
    how = draw(st.sampled_from(["field", "field", "drop", "move", "repeat", "kind", "forget"]))
    if how == "field" or kind == "end":
        return [*before, edited_field(draw, record, records), *after]
    if how == "kind" and kind in EXPLAINED and "lit" in record:
        lazily = [{"t": "assign", "lit": record["lit"]}, record | {"t": "explain"}]
        other = [[record | {"t": other}] for other in EXPLAINED]
        return before + draw(st.sampled_from([lazily, lazily[:1], *other])) + after
    if how == "forget" and kind == "learn":
        record = {"t": "forget", "ids": [record["id"]]}
    rest = records if how in ("repeat", "forget") else before + after
    place = draw(st.integers(max(first, index - 3), min(len(rest) - 1, index + 6)))
    return rest if how == "drop" else [*rest[:place], record, *rest[place:]]


def compare(records):
    try:
        verdict = check_trace(io.BytesIO(encode(*records)), first=True)
        first = verdict.failures[0] if verdict.failures else None
        ours = verdict.verdict, first and first.line, first and first.kind
        witnesses = {first.line: first.witness} if first else {}
    except InputError as error:
        ours, witnesses = ("error", error.line, None), {}
    assert ours == naive.judge(records, witnesses)
    return ours


@settings(max_examples=settings().max_examples // 2)
@given(valid_traces(), st.data())
def test_the_checker_and_the_naive_one_find_the_same_first_fault(records, data):
    for _ in range(5):  # an edit that leaves the trace valid is built upon
        edited = edit(data.draw, records)
        with suppress(TooLargeError):
            verdict, _, kind = compare(edited)
            event(kind or verdict)
            records = edited if verdict == "valid" else records


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("whole-proof.good", None),
        ("lifted-window.bad", "explanation"),
        ("lazy-reason-from-later.bad", "reason"),
        ("decision-as-premise.bad", "nogood"),
        ("overlapping-solution.bad", "solution"),
        ("bound-claimed.bad", "claim"),
    ],
)
def test_the_naive_checker_sees_each_kind_of_fault_unaided(name, kind):
    text = (CASES / f"{name}.jsonl").read_text()
    names = [record["name"] for record in decode(text) if record["t"] == "var"]
    for number, old in enumerate(names):
        text = re.sub(rf'(?<=["-]){old}(?=[-"<>=!])(?!":")', f"x{number}", text)
    assert naive.judge(decode(text), {})[2] == kind
