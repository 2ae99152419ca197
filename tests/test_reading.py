"""Traces and instances, as people save them and as they break."""

import gzip
import io
import json

import jsonschema
import pytest
from support import CASES, END, HEADER, ROOT, check, con, decode, encode, linear, step, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.traces import InputError, TraceReader, TraceWriter, limits, load_instance
from lcgcheck.traces.schema import json_schema
from lcgcheck.traces.streams import zstd

PROOF = (CASES / "whole-proof.good.jsonl").read_text()
SHOP = "2 3\n0 4 1 3 2 2\n1 1 0 5 2 0\n"
WAYS_TO_SAVE = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines and indents": lambda text: text.replace("\n", " \n\t\n\t").encode(),
    "comments": lambda text: ("# für 2 jobs\n" + text.replace("\n", "\n// 1 2\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zstd of utf-16": lambda text: zstd.compress(text.encode("utf-16")),
}


def shop(content):
    return list(load_instance(io.BytesIO(content)))


def read(content):
    reader = TraceReader(io.BytesIO(content))
    return [*reader.model, *(step for _, step in reader)]


@pytest.mark.parametrize("save", WAYS_TO_SAVE.values(), ids=WAYS_TO_SAVE)
def test_a_file_reads_the_same_however_it_is_saved(save):
    assert read(save(PROOF)) == read(PROOF.encode())
    assert shop(save(PROOF)) == shop(PROOF.encode())
    assert shop(save(SHOP)) == shop(SHOP.encode())


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (var("x"), "defined twice"),
        (var("a b"), "not a name"),
        (var("y") | {"step": 2}, "unknown field `step`"),
        (var("y") | {"values": [1]}, "exactly one of"),
        (var("y", 0, 1.0), "got `float`"),
        (var("y", 0, True), "got `bool`"),
        (linear("c", {"x": 1}, ">=", 0), "negate the coefs"),
        (con("c", "clause", lits=["x-x<=0"]), "two different variables"),
        (con("c", "alldifferent", vars=[]), "there are linear, clause, all_different"),
        (step("decide", lit="x>1"), "not a literal"),
        (step("decide", lit="x>=--1"), "not a literal"),
        (step("decide", lit="x>=\u0661"), "not a literal"),
        (step("decide", lit="x>=" + "1" * 1001), "more than 1000 digits"),
        (step("decide", lit="@f"), "may stand only in"),
        (
            step("decide", lit="x>=1", note=json.loads("[" * 101 + "]" * 101)),
            "nested more than 100",
        ),
        (step("solution", values={"x": 1, "y": 1}), "unknown variable"),
        (step("backtrack", level=-1), "Expected `int` >= 0"),
        (HEADER, "must come first"),
        ([1], "not a JSON object"),
    ],
)
def test_a_broken_record_is_refused_by_line(record, cause):
    with pytest.raises(InputError, match=cause) as raised:
        check(var("x"), record)
    assert raised.value.line == 3


@pytest.mark.parametrize(
    ("line", "refused"),
    [
        (b'{"t":"var","name":"y","lb":0,"ub":1,"ub":2}', True),
        (b'{"t":"var","name":"y","name":"z","bool":true}', True),
        (b'{"t":"solution","values":{"x":1,"x":2}}', True),
        (b'{"t":"decide","lit":"x>=1","lit":"x>=2"}', True),
        (b'{"t":"backtrack","level":1,"level":0}', True),
        (b'{"t":"lemma","lit":"x>=9","reason":[],"by":[],"reason":["x>=9"]}', True),
        (b'{"t":"lemma","lit":"x>=9","reason":["x>=9"],"by":[],"lit":null}', True),
        (b'{"t":"prop","lit":"x>=9","reason":["x>=0"],"by":[],"\\u006cit":"x>=0"}', True),
        (
            b'{"t":"lemma","lit":"x>=9","reason":["x>=9"],"by":[],"rule":"a:b","n":"\xe9","n":2}',
            False,
        ),
        (b'{"t":"solution","values":{"x":1},"stats":{"a":1,"a":2}}', False),
        (b'{"t":"var","name":"y","lb":0,"ub":1,"x-note":1,"x-note":2}', False),
    ],
)
def test_a_repeated_key_is_an_error_where_it_is_read(line, refused):
    trace = io.BytesIO(encode(HEADER, var("x")) + line + b"\n" + encode(END))
    if refused:
        with pytest.raises(InputError, match=r"line 3: the key .* stands twice"):
            check_trace(trace)
    else:
        assert check_trace(trace).verdict == "valid"


def test_nothing_may_follow_the_end_and_no_model_a_step():
    with pytest.raises(InputError, match="line 3: nothing may follow"):
        check(END)
    with pytest.raises(InputError, match="line 4: the model must come before"):
        check(var("x"), step("decide", lit="x>=1"), var("y"))


def test_too_many_variables_are_refused_at_the_first_one_too_many(monkeypatch):
    monkeypatch.setattr("lcgcheck.traces.reader.MAX_VARIABLES", 2)
    with pytest.raises(InputError, match=r"line 4: the model has more than .* variables"):
        TraceReader(io.BytesIO(encode(HEADER, *map(var, "xyz")) + b"not read"))


def test_an_endless_line_is_refused_at_the_limit():
    class Endless(io.RawIOBase):
        served = 0

        def read(self, size):
            self.served += size
            return b"x" * size

    endless = Endless()
    with pytest.raises(InputError, match="line 1: the line is longer than 32 MiB"):
        TraceReader(endless)
    assert endless.served < 1.1 * limits.MAX_LINE_BYTES


@pytest.mark.parametrize("pack", [gzip.compress, zstd.compress])
def test_cut_compressed_data_is_incomplete(pack):
    assert check_trace(io.BytesIO(pack(PROOF.encode())[:-5])).verdict == "incomplete"


@pytest.mark.parametrize(
    ("name", "magic"), [("t.jsonl", b'{"'), ("t.gz", b"\x1f\x8b"), ("t.zst", b"(\xb5")]
)
def test_what_is_written_is_read_back(tmp_path, name, magic):
    reader = TraceReader(CASES / "pointwise-nested-factor.good.jsonl")
    steps = [step for _, step in reader]
    with TraceWriter(tmp_path / name, reader.model) as writer:
        for record in steps:
            writer.write(record)
    content = (tmp_path / name).read_bytes()
    assert (content[:2], read(content)) == (magic, [*reader.model, *steps])


def test_the_schema_file_is_current():
    assert json.loads((ROOT / "traces" / "trace.schema.json").read_text()) == json_schema()


def test_the_schema_takes_what_the_solver_writes_and_refuses_broken_lines():
    validator = jsonschema.Draft202012Validator(json_schema())
    validator.check_schema(json_schema())
    records = decode(traced(load_instance("jobshop:3x2:1"))[1]) + decode(PROOF)
    assert all(map(validator.is_valid, [*records, var("x") | {"x-note": 1}]))
    broken = [
        var("x") | {"note": 1},
        step("var", name="x"),
        step("decide", lit="x>1"),
        step("jump"),
    ]
    assert not any(map(validator.is_valid, broken))
