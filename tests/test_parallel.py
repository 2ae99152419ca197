"""Several jobs give the answer of one."""

import multiprocessing
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES, HEADER, encode, lemma, run, step, traced, var

from lcgcheck.checker import Interrupted, check_trace, parallel
from lcgcheck.checker.trace_job import TraceJob
from lcgcheck.traces import InputError, load_instance
from lcgcheck.traces.records import Learn

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
TRACES = [
    traced(load_instance(name), restart_base=2, trace_level=level, factorise="branch")[1]
    for name in ("jobshop:4x4:2", "langford:5", "project:9:3")
    for level in ("full", "proof")
]


@pytest.fixture(autouse=True, scope="module")
def short_segments():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parallel, "SEGMENT_LINES", 1)
        yield


def answer(path, jobs):
    try:
        return check_trace(path, jobs=jobs, diagnose=False).to_json()
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("index", range(len(TRACES)))
def test_a_valid_trace_is_confirmed_without_a_second_pass(index, tmp_path, monkeypatch):
    (tmp_path / "t").write_bytes(TRACES[index])
    alone = answer(tmp_path / "t", 1)
    monkeypatch.delattr(TraceJob, "_batches")  # which only a pass of one process needs
    assert answer(tmp_path / "t", 3) == alone


@settings(max_examples=settings().max_examples // 2)
@given(st.data())
def test_an_edited_trace(tmp_path_factory, data):
    lines = data.draw(st.sampled_from(TRACES)).splitlines(keepends=True)
    at, other = (data.draw(st.integers(len(lines) // 4, len(lines) - 1)) for _ in range(2))
    old, new = data.draw(st.sampled_from([(b">=", b"<="), (b"<=", b">="), (b"=", b"=1")]))
    lines[at] = data.draw(st.sampled_from([b"", lines[other], lines[at].replace(old, new, 1)]))
    path = tmp_path_factory.mktemp("edited") / "t"
    path.write_bytes(b"".join(lines))
    assert answer(path, 2) == answer(path, 1)


def test_every_case():
    for path in CASES.glob("*.jsonl"):
        if path.stat().st_size < 2000:
            assert answer(path, 2) == answer(path, 1), path.name


def test_a_line_cannot_pass_for_a_lemma_and_be_a_decision(tmp_path):
    twice = b'{"t":"lemma","reason":[],"by":[],"t":"decide","lit":"x>=1"}\n'
    (tmp_path / "t").write_bytes(
        encode(HEADER, var("x")) + twice + encode(step("end", status="unknown"))
    )
    assert "stands twice" in answer(tmp_path / "t", 2)


def test_the_command_and_the_given_model(tmp_path):
    (tmp_path / "t").write_bytes(TRACES[0])
    for model, code in (("jobshop:4x4:2", 0), ("jobshop:4x4:3", 1)):
        one, two = (
            run("check-trace", tmp_path / "t", "--model", model, "--jobs", n) for n in (1, 2)
        )
        assert (two.returncode, two.stdout) == (code, one.stdout)
    piped = encode(HEADER, var("x"), lemma("x>=0", "x>=1"), step("end", status="unknown"))
    assert run("check-trace", "-", "--jobs", 2, input=piped.decode()).returncode == 0


def test_ctrl_c_reports_nothing_that_only_a_share_saw(tmp_path, monkeypatch):
    def doubting(_path, _first, _replay, findings, *_):
        findings.judged("nogood", Learn("n", ()), [], False, "its lemmas lay in another share")
        raise KeyboardInterrupt

    monkeypatch.setattr(parallel, "confirm_in_parallel", doubting)
    (tmp_path / "t").write_bytes(TRACES[0])
    with pytest.raises(Interrupted) as stop:
        check_trace(tmp_path / "t", jobs=2)
    assert stop.value.verdict.verdict == "incomplete"


def test_one_process_checks_where_no_other_can_start(tmp_path, monkeypatch):
    def refuse():
        raise OSError(24, "Too many open files")

    (tmp_path / "t").write_bytes(TRACES[0])
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(answer, [tmp_path / "t", 2])["verdict"] == "valid"
    monkeypatch.setattr(os, "fork", refuse)
    assert answer(tmp_path / "t", 2)["verdict"] == answer(tmp_path / "t", 0)["verdict"] == "valid"
