"""Short ways to write a trace, to check it, and to run a command."""

import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import msgspec
import pytest

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
HEADER = {"t": "header", "format": "lcg-trace", "version": 1}
END = {"t": "end", "status": "unknown"}


def var(name, lb=0, ub=20):
    return {"t": "var", "name": name, "lb": lb, "ub": ub}


def con(name, kind, **fields):
    return {"t": "con", "id": name, "type": kind, **fields}


def linear(name, terms, op, rhs, **fields):
    return con(name, "linear", vars=[*terms], coefs=[*terms.values()], op=op, rhs=rhs, **fields)


def machine(name, tasks, **fields):
    return con(name, "disjunctive", starts=[*tasks], durations=[*tasks.values()], **fields)


def explained(kind, lit, reason, *by):
    record = {"t": kind, "reason": reason.split(), "by": list(by)}
    return record if lit is None else record | {"lit": lit}


def lemma(lit, reason, *by):
    return explained("lemma", lit, reason, *by)


def step(kind, **fields):
    return {"t": kind, **fields}


def too_hard():
    """A true step that no solver decides: no two positive cubes add up to a cube."""
    cubes = con("c", "smt", vars=[*"xyz"], formula="(= (+ (* x x x) (* y y y)) (* z z z))")
    return [*map(var, "xyz"), cubes, lemma(None, "x>=1 y>=1", "c")]


def encode(*records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def decode(trace):
    return [json.loads(line) for line in trace.splitlines()]


def as_record(declaration):
    fields = msgspec.json.decode(msgspec.json.encode(declaration))
    return {"t": "con", **fields}


def model_of(*records):
    return load_instance(io.BytesIO(encode(*records)))


def check(*records, end=END, **options):
    return check_trace(io.BytesIO(encode(HEADER, *records, end)), **options)


def failures(verdict):
    return [(failure.line, failure.kind) for failure in verdict.failures]


def traced(model, **options):
    trace = io.BytesIO()
    return solve(model, Options(**options), trace=trace), trace.getvalue()


def argv(command, *arguments):
    start = f"from lcgcheck.console import launch; launch.{command.replace('-', '_')}()"
    return [sys.executable, "-c", start, *map(str, arguments)]


def run(command, *arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.run(argv(command, *arguments), timeout=300, **options)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def interrupt(process, is_under_way):
    wait_until(is_under_way)
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=120)
    assert process.returncode == 130
    assert b"Traceback" not in errors
    return json.loads(output)


@contextmanager
def start(*words):
    def default_interrupt():  # a shell has background jobs ignore it
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipe = subprocess.PIPE
    options = {"stdin": pipe, "stdout": pipe, "stderr": pipe, "preexec_fn": default_interrupt}
    with subprocess.Popen(argv(*words), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def program(name):
    if shutil.which(name) is None:
        (pytest.fail if os.environ.get("LCGCHECK_REQUIRE_TOOLS") else pytest.skip)(f"no {name}")
    return name


def flatzinc(text):
    return load_instance(io.BytesIO(text.encode()))


def minizinc_version():
    said = subprocess.check_output([program("minizinc"), "--version"], text=True)
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", said).groups()))
