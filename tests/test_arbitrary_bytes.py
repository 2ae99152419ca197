"""No parser answers any bytes with anything but a result or a clear error."""

import gzip
import io
import json

from hypothesis import given
from hypothesis import strategies as st
from support import CASES, ROOT

from lcgcheck.checker import check_trace
from lcgcheck.fuzz.findings import store
from lcgcheck.solver import Options, solve
from lcgcheck.traces import InputError, load_instance

FINDING = ROOT / "tests" / "findings" / "lifted-window"
TRACES = [path.read_bytes() for path in sorted(CASES.glob("*.jsonl")) if path.stat().st_size < 2000]
SHOP = b"# title\n2 3\n0 4 1 3 2 2\n1 1 0 5 2 0\n"
JUNK = st.binary(max_size=6) | st.sampled_from(
    [
        b"-",
        b"null",
        b"[]",
        b"{}",
        b'""',
        b"1e9",
        b"9" * 30,
        b"9" * 5000,
        b"\\ud800",
        b"\n",
        b"@",
        b"[" * 2000,
    ]
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)


@st.composite
def damaged(draw, samples):
    content = draw(st.sampled_from(samples))
    if draw(st.integers(0, 5)) == 0:
        content = draw(
            st.sampled_from([gzip.compress(content, mtime=0), content.decode().encode("utf-16")])
        )
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(JUNK) + content[start + draw(st.integers(0, 8)) :]
    return content


@st.composite
def mistyped(draw):
    lines = draw(st.sampled_from([t for t in TRACES if t.endswith(b"}\n")])).splitlines()
    index = draw(st.integers(0, len(lines) - 1))
    record = json.loads(lines[index])
    lines[index] = json.dumps(record | {draw(st.sampled_from(sorted(record))): draw(JSON)}).encode()
    return b"\n".join(lines)


def outcome(work):
    try:
        return work()
    except InputError as error:
        refusal = error
    assert refusal.file
    assert str(refusal).isprintable()
    return "error"


@given(st.binary())
def test_arbitrary_bytes_are_no_trace(content):
    assert outcome(lambda: check_trace(io.BytesIO(content)).verdict) in ("error", "incomplete")


@given(damaged(TRACES) | mistyped())
def test_a_damaged_trace(content):
    verdict = outcome(lambda: check_trace(io.BytesIO(content), query_timeout=5).verdict)
    assert verdict in ("error", "incomplete", "invalid", "valid")


@given(st.binary() | damaged([SHOP]) | damaged(TRACES) | mistyped())
def test_a_damaged_instance(content):
    status = outcome(
        lambda: solve(load_instance(io.BytesIO(content)), Options(time_limit=1)).status
    )
    assert status in ("error", "optimal", "infeasible", "feasible", "unknown")


@given(st.data())
def test_a_damaged_finding(tmp_path_factory, data):
    folder = tmp_path_factory.mktemp("finding")
    index = st.binary() | damaged([(FINDING / "finding.json").read_bytes()])
    (folder / "finding.json").write_bytes(data.draw(index))
    (folder / "instance.jsonl").write_bytes((FINDING / "instance.jsonl").read_bytes())
    assert outcome(lambda: len(store.load(folder).case.model.variables)) in ("error", 2)
