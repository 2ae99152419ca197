"""Fuzzing a solver that reads FlatZinc."""

import io
import json
import shlex
import subprocess
import sys
from collections import Counter
from contextlib import closing
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from support import ROOT, program, run

from lcgcheck.fuzz import Settings, fuzz, replay, shrink
from lcgcheck.fuzz.campaign.sandbox import Sandbox
from lcgcheck.fuzz.case import FlatCase, WentWrongError
from lcgcheck.fuzz.findings.causes import covering
from lcgcheck.fuzz.flatzinc.calls import STANDARD_TYPES, builtins_of
from lcgcheck.fuzz.flatzinc.drawing import Drawing, Plan
from lcgcheck.fuzz.flatzinc.ingredients import ingredients, without
from lcgcheck.fuzz.flatzinc.library import Library, configuration_of
from lcgcheck.fuzz.flatzinc.printed import RefusedError, complaint, read_printed
from lcgcheck.fuzz.flatzinc.reading import read_flat
from lcgcheck.fuzz.flatzinc.writing import as_json, as_text
from lcgcheck.fuzz.settings import subject_of
from lcgcheck.traces import InputError, load_instance
from lcgcheck.traces.constraints import TYPES

TINY = shlex.join([sys.executable, "-IS", str(ROOT / "tests/faulty_solver.py")])
FAULTS = {
    "floored-division": ("quotient", "int_div"),
    "unsigned-remainder": ("remainder", "int_mod"),
    "two-negative-factors": ("times", "int_times"),
    "index-wraps": ("element", "array_var_int_element"),
    "maximum-only-bounds": ("maximum", "int_max"),
    "zero-has-no-size": ("absolute", "int_abs"),
    "fourth-term-lost": ("linear", "int_lin_ne"),
    "one-way-reification": ("linear", "int_le_reif"),
    "parity-of-one": ("smt", "array_bool_xor"),
    "crash-on-a-tie": ("minimum", "int_min"),
}
DIVIDING = "var -5..5: x :: output_var;\nvar -3..3: q :: output_var;\nconstraint int_div(x,2,q);\n"


def tiny(*faults, more="-a"):
    return f"{TINY} {' '.join(f'--fault {name}' for name in faults)} {more} {{fzn}}"


def hunt(folder, command, **more):
    return fuzz(Settings(fzn_command=command, out=folder, **{"seed": 1, "examples": 2000} | more))


def test_a_sound_solver_is_clean_with_every_standard_builtin(tmp_path):
    summary = hunt(tmp_path, tiny(more="-a --log {log}"), examples=200)
    assert summary, summary.findings
    assert len(summary.builtins) > 35
    assert summary.explanations[""] > 500
    assert summary.brute_forced > 180


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught_and_shown_without_us(tmp_path, fault):
    """The benchmark does not say where to look."""
    kind, builtin = FAULTS[fault]
    (finding,) = hunt(tmp_path, tiny(fault), constraints=[kind], first=True).findings
    folder = Path(finding.folder)
    text, report = ((folder / name).read_text() for name in ("model.fzn", "report.md"))
    assert f"constraint {builtin}(" in text
    assert (text.count("constraint"), finding.variables) <= (2, 4)
    assert builtin in finding.cause or "faulty_solver.py:" in finding.cause
    shown = subprocess.run(finding.command, shell=True, cwd=folder, capture_output=True, text=True)
    assert all(part.strip() in report for part in (text, finding.command, finding.expected))
    assert (shown.stdout.splitlines() or ["Traceback"])[0] in report


def test_a_known_fault_does_not_hide_the_next(tmp_path):
    command, kinds = tiny("maximum-only-bounds", "zero-has-no-size"), ["maximum", "absolute"]
    (first,) = hunt(tmp_path, command, constraints=["maximum"], examples=30).findings
    assert first.cause == "wrong solution with int_max"
    assert replay(first.folder, Settings(fzn_command=tiny())).status == "clean"
    summary = hunt(tmp_path, command, constraints=kinds, examples=60, known=[first.folder])
    assert [finding.cause for finding in summary.findings] == ["lost solution with int_abs"]
    assert summary.known[first.cause] > 1
    known = [first.cause, "anything with int_abs"]
    assert hunt(tmp_path, command, constraints=kinds, examples=10, known=known)


def test_a_flag_that_a_fault_needs_is_part_of_its_cause(tmp_path):
    vary = ["--fault {none,maximum-only-bounds}", "--idle"]
    (finding,) = hunt(tmp_path, tiny(), constraints=["maximum"], vary=vary, first=True).findings
    assert finding.cause == "wrong solution with int_max, --fault maximum-only-bounds"
    assert subprocess.run([Path(finding.folder, "replay.sh")], capture_output=True).returncode == 1
    with pytest.raises(InputError, match="not among --vary"):
        replay(finding.folder, Settings(fzn_command=tiny()))
    with pytest.raises(InputError, match="it is FlatZinc, and this solver is given a model"):
        replay(finding.folder)


def test_a_false_explanation_is_caught_where_every_answer_is_right(tmp_path):
    command = tiny("reason-too-short", more="-a --log {log}")
    (finding,) = hunt(tmp_path, command, constraints=["times"], first=True).findings
    assert finding.cause.startswith("bad explanation with int_times")
    checked = run("check-trace", "run.log", "--model", "model.fzn", cwd=finding.folder)
    assert checked.returncode == 1
    assert hunt(tmp_path / "b", command, constraints=["times"], examples=30, answers_only=True)


def test_a_hang_is_shrunk(tmp_path):
    (tmp_path / "m.fzn").write_text(f"{DIVIDING}constraint int_plus(x,q,q);\nsolve satisfy;")
    settings = Settings(fzn_command=tiny("hang"), out=tmp_path / "out", case_timeout=0.15, time=3)
    (finding,) = shrink(tmp_path / "m.fzn", settings).findings
    assert finding.cause.startswith("hang with")
    assert "int_plus" in finding.cause


def test_a_large_model_is_shrunk(tmp_path):
    chain = [f"var {k}..{k + 1}: y{k} :: output_var;" for k in range(300)]
    chain += [f"constraint int_lin_eq([1,-1],[y{k},y{k + 1}],-1);" for k in range(299)]
    (tmp_path / "m.fzn").write_text(DIVIDING + "\n".join(chain) + "solve minimize q;")
    words = "fuzz-solver", "--json", "--shrink", "m.fzn", "--fzn-command"
    (finding,) = json.loads(run(*words, tiny("floored-division"), cwd=tmp_path).stdout)["findings"]
    assert finding["cause"].endswith("solution with int_div, a negative value")
    assert finding["variables"] == 1
    assert len(list((tmp_path / "findings").iterdir())) == 1
    sound = run(*words, tiny(), cwd=tmp_path)
    assert (sound.returncode, "not seen to fail" in sound.stdout) == (2, True)


def test_a_model_of_ones_own_seeds_the_cases(tmp_path):
    program("minizinc")
    (tmp_path / "m.mzn").write_text(
        "int: n; array[1..n] of var -40..40: x;"
        "constraint forall(i in 2..n)(x[i] = x[i-1] div 2 + i); solve maximize sum(x);"
    )
    (tmp_path / "d.dzn").write_text("n = 12;")
    own = {"model": tmp_path / "m.mzn", "data": [str(tmp_path / "d.dzn")]}
    (finding,) = hunt(tmp_path / "a", tiny("floored-division"), first=True, **own).findings
    assert "int_div" in finding.cause


def test_gecode_for_a_few_seconds(tmp_path):
    """Versions 6.2 to 6.4 have a fault of their own, so only the others are ours to fear."""
    program("minizinc")
    (tmp_path / "known").write_text(
        "# see docs/solver-faults.md\r\nlost solution with bool_clause_imp\r\n"
    )
    known = [str(tmp_path / "known")]
    summary = fuzz(Settings(solver="gecode", seed=1, examples=150, out=tmp_path, known=known))
    assert summary, summary.findings
    assert summary.brute_forced > 120
    assert "int_lin_le_imp" in summary.builtins


def test_our_own_solver_gets_globals_whole_and_reified_forms(tmp_path):
    program("minizinc")
    library = configuration_of(str(ROOT / "solver/minizinc/lcgcheck.msc")).library
    seen, aside = set(), Counter()
    for kind in ("circuit", "optional_disjunctive", "all_different"):
        cases = Drawing(Plan(library, (), (), None), [kind], 1000, Random(1), aside).cases()
        seen |= {c.builtin for case in islice(cases, 200) for c in case.flat.constraints}
    assert {"lcgcheck_circuit", "fzn_all_different_int"} <= seen
    assert any(name.startswith("lcgcheck_disjunctive") for name in seen)
    assert any(name.endswith(("_reif", "_imp")) for name in seen)


@pytest.mark.parametrize("kind", TYPES)
def test_every_type_gives_cases_that_read_back(kind):
    program("minizinc")
    cases = Drawing(Plan(Library(), (), (), None), [kind], 1000, Random(2), Counter()).cases()
    flats = list(islice((case.flat for case in islice(cases, 300) if case.flat.constraints), 12))
    assert flats
    for flat in flats:
        assert as_text(read_flat(as_text(flat), "m")) == as_text(flat)
        for text in (as_text(flat), as_json(flat)):
            assert list(load_instance(io.BytesIO(text.encode()))) == list(flat.model())


@pytest.mark.parametrize("peer", ["pumpkin", "huub"])
def test_a_peers_library_leaves_it_only_builtins_that_we_know(tmp_path, peer):
    program("minizinc")
    fields = {"mznlib": str(ROOT / "peers" / peer), "executable": "x", "inputType": "JSON"}
    (tmp_path / "p.msc").write_text(json.dumps(fields)[:-1] + ",}")
    configuration = configuration_of(str(tmp_path / "p.msc"))
    assert configuration.words == ("x", "-a", "{json}")
    flat = configuration.library.flatten_text(
        "array[1..3] of var 0..9: x; constraint all_different(x) /\\ x[1] mod 3 = 1 /\\"
        "cumulative(x,[2,3,4],[1,1,2],3) /\\ table(x,[|1,2,5|4,0,7|7,8,0|]); solve satisfy;"
    )
    types = {c.type for c in flat.model().compact().constraints.values()}
    assert {"all_different", "cumulative", "table"} <= types
    assert "int_mod" not in builtins_of("remainder", configuration.library)


def test_without_a_library_only_standard_builtins_are_sent():
    names = {name for kind in STANDARD_TYPES for name in builtins_of(kind, Library())}
    assert not any(name.endswith("_imp") or name == "array_int_maximum" for name in names)


def test_arrays_aliases_and_values_are_resolved():
    flat = read_flat(
        "array [1..2] of int: k = [1,2]; var 0..3: x; var 1..9: y :: output_var = x;"
        "var bool: b = true; array [1..2] of var 0..1: a :: output_array([1..2]);"
        'constraint int_lin_le_reif(k,[y,a[2]],3,b) :: domain :: mzn_path("p");'
        "solve :: int_search(a,smallest,indomain_max,complete) maximize 3;",
        "m",
    )
    assert as_text(flat).splitlines() == [
        "var 1..3: x :: output_var;",
        "var bool: b;",
        "var 0..1: a__1_ :: output_var;",
        "var 0..1: a__2_ :: output_var;",
        "var 3..3: objective_ :: output_var;",
        "constraint int_lin_le_reif([1,2],[x,a__2_],3,b) :: domain;",
        "constraint bool_clause([b],[]);",
        "solve :: int_search([a__1_,a__2_],smallest,indomain_max,complete) maximize objective_;",
    ]


def test_each_ingredient_can_be_taken_out():
    text = (
        "var -2..3: x; var 1..1: y; var {0,1,4}: z; constraint int_times(x,x,z) :: domain;"
        "constraint int_lin_le([0,1],[y,z],3); constraint array_int_maximum(z,[x]);"
        "solve :: int_search([x,z],smallest,indomain_max,complete) minimize z;"
    )
    case = FlatCase(read_flat(text, "m"), ("-f",))
    assert len(ingredients(case)) == 14
    for part in ingredients(case):
        assert set(ingredients(without(case, part))) <= set(ingredients(case)) - {part}


@pytest.mark.parametrize(
    ("cause", "covered"),
    [
        ("hang with a, b, c", True),
        ("hang with a", False),
        ("no answer", True),
        ("no answer with a", False),
        ("lost solution with a, b", False),
        ("lost solution with a, z", True),
        ("hang: in a rule with a, b", True),
    ],
)
def test_a_cause_covers_those_with_more_ingredients(cause, covered):
    assert bool(covering(cause, ["hang with b, a", "anything with z", "no answer"])) == covered


@pytest.mark.parametrize(
    ("output", "meaning"),
    [
        ("x = 1; b=true;\r\n% x = 2;\nnoise\n----------\r\n", ([{"x": 1, "b": 1}], False)),
        ("b = false;\nx = -1;\n----------\n==========\n", ([{"x": -1, "b": 0}], True)),
        ("=====UNSATISFIABLE=====", ([], True)),
        ("=====UNKNOWN=====", ([], False)),
        ("x =\n 1\n;b = true;\n----------", ([{"x": 1, "b": 1}], False)),
        ("=====UNSATorUNBOUNDED=====", ([], True)),
        ("=====UNBOUNDED=====", "malformed output"),
        ("==========\nx = 1; b = true;\n----------", "malformed output"),
        ("", "no answer"),
        ("x = 1;\n----------", "malformed output"),
        ("x = 1..2; b = true;\n----------", "malformed output"),
        ("x = 1; b = true;\n----------\n=====UNSATISFIABLE=====", "malformed output"),
    ],
)
def test_what_a_solver_prints(output, meaning):
    try:
        printed = read_printed(output, ["x", "b"])
    except WentWrongError as error:
        assert error.cause == meaning  # noqa: PT017
    else:
        assert (printed.solutions, printed.complete) == meaning


@pytest.mark.parametrize(
    ("code", "said", "cause"),
    [
        (
            101,
            "thread 'main' panicked at /a/src/b.rs:12:5:\nboom\nnote: run with",
            "panic at b.rs:12",
        ),
        (-6, "x: /a/int.cpp:7: f(): Assertion `n' failed.", "assertion at int.cpp:7"),
        (139, "WARN unsupported annotation\nSegmentation fault", "signal 11 (Segmentation fault)"),
        (1, "Error: x12 has no value in line 3", "error: Error: _ has no value in line _"),
        (101, "panicked at a.rs:1:1:\nnot yet implemented: Occurrence", None),
        (-11, "I main.cc:40] skipping unsupported annotation", "signal 11 (Segmentation fault)"),
        (1, "I main.cc:40] hello\nError: overflow\nExiting", "error: Error: overflow"),
        (1, "% int_le is not supported\n=====ERROR=====\nBye", None),
        (1, 'File "a.py", line 3\nNotImplementedError: int_le', None),
        (1, "Error: Registry: Constraint int_pow not found", None),
    ],
)
def test_a_crash_is_named_and_a_refusal_is_none(code, said, cause):
    if cause is None:
        with pytest.raises(RefusedError):
            complaint(code, said)
    else:
        assert complaint(code, said).cause.removeprefix("crash: ") == cause


def test_a_solver_that_refuses_everything_or_lists_nothing_is_not_called_clean_in_silence(tmp_path):
    refusing = hunt(tmp_path, "sh -c 'echo unsupported >&2; exit 1' {fzn}", examples=5)
    assert (bool(refusing), refusing.gave_up) == (False, 5)
    assert "as -a asks it to" in str(hunt(tmp_path, tiny(more=""), examples=20).set_aside)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--fzn-command", "cat"], "must hold {fzn}"),
        (["--fzn-command", "no-such-program {fzn}"], "missing or not executable"),
        (["--fzn-command", "cat {fzn} {log} {proof}"], "not both"),
        (["--fzn-command", "cat {fzn}", "--pumpkin"], "go with none of"),
        (["--fzn-command", "cat {fzn}", "--vary", "'"], "cannot be split"),
        (["--fzn-command", "cat {fzn}", "--shrink", "bad.fzn"], "bad.fzn, line 2"),
        (["--fzn-command", "cat {fzn}", "--known", "known.txt"], "no cause, no file"),
        (["--solver", "bad.msc"], "bad.msc, line 2"),
        (["--shrink", "bad.fzn"], "need --solver or --fzn-command"),
    ],
)
def test_bad_usage(tmp_path, arguments, cause):
    for name in ("bad.fzn", "bad.msc"):
        (tmp_path / name).write_text("\nvar 1..2 x;")
    process = run("fuzz-solver", "--json", *arguments, cwd=tmp_path)
    assert process.returncode == 2
    assert cause in json.loads(process.stdout)["message"]


def judged(model, script, marks="{fzn}", **more):
    """The cause that one run of a shell script earns, or None."""
    command = f"sh -c {shlex.quote(script)} sh {marks}"
    subject = subject_of(Settings(fzn_command=command, **more))
    case = FlatCase(read_flat(model, "m", subject.builtins))
    with closing(Sandbox(subject)) as sandbox:
        coverage, failing = sandbox.examine(case, 0.3)
    return failing.cause if failing else next(iter(coverage.set_aside), None)


ONE = "var 1..3: x :: output_var; constraint int_ne(x,2);"


@pytest.mark.parametrize(
    ("model", "printed", "marks", "cause"),
    [
        (f"{ONE} solve satisfy;", "x = 2;\\n----------\\n'; sleep '5", "", "wrong solution"),
        (f"{ONE} solve satisfy;", "x = 1;\\n----------\\n" * 2, "", "repeated solution"),
        (
            f"{ONE} solve minimize x;",
            "x = 1;\\n----------\\n==========",
            "{proof}",
            "unfinished proof",
        ),
        (
            "var int: x :: output_var; solve maximize x;",
            "x = 2147483646;\\n----------\\n==========",
            "",
            None,
        ),
        (
            "var int: x :: output_var; solve maximize x;",
            "x = 9;\\n----------\\n==========",
            "",
            "lost solution",
        ),
    ],
)
def test_one_run(model, printed, marks, cause):
    assert judged(model, f"printf '{printed}'", f"{{fzn}} {marks}") == cause


def test_a_builtin_of_ones_own_is_judged_by_its_function(tmp_path):
    (tmp_path / "b.py").write_text(
        "def odd(x):\n    yield {'type': 'table', 'vars': [x], 'rows': [[1], [3]]}\n"
    )
    model = "var 1..3: x :: output_var; constraint odd(x); solve satisfy;"
    script, own = "printf 'x = 1;\\n----------\\n=========='", [str(tmp_path / "b.py")]
    assert judged(model, script, builtins=own) == "lost solution"


def test_a_known_hang_makes_no_slow_solver_hang(tmp_path):
    slow = f"sh -c 'sleep 0.15; exec \"$@\"' sh {tiny('maximum-only-bounds')}"
    known = ["hang with int_max"]
    summary = hunt(tmp_path, slow, constraints=["maximum"], known=known, first=True, examples=30)
    assert summary.findings[0].cause.startswith("wrong solution with int_max")


def test_what_is_refused_is_drawn_no_more_and_an_untested_type_is_named(tmp_path):
    script = 'grep -q int_max "$1" && echo int_max is unsupported >&2 && exit 1; '
    command = f"sh -c {shlex.quote(script + tiny().replace('{fzn}', '$1'))} sh {{fzn}}"
    summary = hunt(tmp_path, command, constraints=["maximum", "absolute"], examples=30)
    assert (summary.refused, summary.never_fired, summary.gave_up) == (["int_max"], ["maximum"], 2)
