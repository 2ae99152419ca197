"""`fuzz-solver` as a process, on our solver, on plug-ins and on commands."""

import fcntl
import json
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import ROOT, argv, interrupt, run, start, wait_until

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import Settings, replay
from lcgcheck.traces import load_instance

EXAMPLES = ROOT / "docs" / "examples"
FINDING = ROOT / "tests" / "findings" / "lifted-window"
PLUGIN = (EXAMPLES / "my_strategy.py").read_text()


def fuzzed(folder, *arguments):
    process = run("fuzz-solver", "--seed", 1, "--json", *arguments, cwd=folder)
    return process.returncode, json.loads(process.stdout)


def python(script):
    return f"{shlex.quote(sys.executable)} -I {shlex.quote(str(script))} {{model}} {{trace}}"


def test_a_seeded_slice_is_clean_and_fires_every_strategy(tmp_path):
    code, summary = fuzzed(
        tmp_path, "--examples", 700, "--jobs", 2, "--database", "db", "--markdown", "s.md"
    )
    assert (code, summary["findings"], summary["examples"]) == (0, [], 700)
    assert summary["brute_forced"] > 600
    assert not [label for label in summary["never_fired"] if "=" in label]
    assert any((tmp_path / "db").rglob("*"))
    assert "| overload=window |" in (tmp_path / "s.md").read_text()
    assert {path.name for path in tmp_path.iterdir()} == {"db", "s.md"}


def test_a_seed_repeats_a_run(tmp_path):
    first, second = (fuzzed(tmp_path, "--examples", 70)[1] | {"seconds": 0} for _ in range(2))
    assert first == second


@pytest.mark.parametrize(("flags", "code"), [([], 0), (["--require-all-rules"], 1)])
def test_a_rule_that_never_fired_is_a_warning_or_a_failure(tmp_path, flags, code):
    process = run("fuzz-solver", "--examples", 1, "--junit", "j.xml", *flags, cwd=tmp_path)
    assert process.returncode == code
    assert "warning: never fired" in process.stdout
    assert process.stderr.startswith("fuzz-solver: seed ")
    assert (ElementTree.parse(tmp_path / "j.xml").find(".//failure") is not None) == bool(code)


def test_a_finding_is_shrunk_saved_and_replayed_first(tmp_path):
    code, summary = fuzzed(tmp_path, "--fault", "lifted-window", "--examples", 5000, "--out", "a b")
    (finding,) = summary["findings"]
    folder = tmp_path / finding["folder"]
    assert (code, list((tmp_path / "a b").iterdir())) == (1, [folder])
    model = load_instance(folder / "instance.jsonl")
    assert len(model.variables) <= 3
    verdict = check_trace(folder / "trace.jsonl", model=model)
    assert (
        verdict.failures[0].line
        == json.loads((folder / "verdict.json").read_text())["failures"][0]["line"]
    )
    assert run(*shlex.split(finding["replay"]), cwd=tmp_path).returncode == 1

    (tmp_path / "fuzz-solver").write_text(
        f'#!/bin/sh\nexec {shlex.join(argv("fuzz-solver"))} "$@"\n'
    )
    (tmp_path / "fuzz-solver").chmod(0o755)
    path = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    script = subprocess.run(
        [folder / "replay.sh"], env=os.environ | path, capture_output=True, text=True
    )
    assert (script.returncode, finding["cause"] in script.stdout) == (1, True)

    code, again = fuzzed(tmp_path, "--fault", "lifted-window", "--out", "a b")
    assert (code, again["examples"], again["findings"]) == (1, 1, [finding | {"replayed": True}])
    code, mended = fuzzed(tmp_path, "--examples", 0, "--out", "a b")
    assert (code, mended["passed"], folder.exists()) == (0, [finding["folder"]], True)


def test_a_broken_saved_finding_is_a_warning_and_is_kept(tmp_path):
    (tmp_path / "findings" / "old").mkdir(parents=True)
    (tmp_path / "findings" / "old" / "finding.json").write_text("\n{")
    code, summary = fuzzed(tmp_path, "--examples", 0)
    assert (code, summary["skipped"][0].split(":")[0]) == (0, "findings/old/finding.json, line 2")
    assert fuzzed(tmp_path, "--replay", "findings/old")[0] == 2


def test_a_finding_for_another_solver_is_not_held_against_this_one(tmp_path):
    shutil.copytree(FINDING, tmp_path / "findings" / "old")
    code, summary = fuzzed(tmp_path, "--examples", 0, "--constraints", "linear")
    assert (code, summary["skipped"]) == (
        0,
        ["findings/old: it has disjunctive, which is not among --constraints"],
    )


def test_a_commands_second_trace_is_checked_too(tmp_path):
    shutil.copytree(FINDING, tmp_path / "old")
    index = json.loads((FINDING / "finding.json").read_text())
    index["twin"]["shift"] = -100
    (tmp_path / "old" / "finding.json").write_text(json.dumps(index))
    false_below_zero = (
        """if variables[0]["lb"] < -50: trace.append({"t": "lemma", "reason": [], "by": []})\n"""
    )
    source = (EXAMPLES / "tiny_solver.py").read_text()
    (tmp_path / "s.py").write_text(
        source.replace("search({})\n", false_below_zero + "search({})\n")
    )
    summary = replay(tmp_path / "old", Settings(command=python(tmp_path / "s.py")))
    assert summary.findings[0].cause == "bad explanation"


def test_the_example_plugin_is_sound(tmp_path):
    code, summary = fuzzed(tmp_path, "--plugin", EXAMPLES / "my_strategy.py", "--examples", 200)
    counts = {
        label: n for label, n in summary["explanations"].items() if label.startswith("detectable")
    }
    assert (code, list(counts)) == (0, ["detectable-precedences=own-bounds"])
    assert all(counts.values())


def test_two_faults_of_a_plugin_are_two_findings(tmp_path):
    second = '\n@strategy("overload", "own")\ndef f(p): raise ValueError("<b>|\\x1b", print(1))\n'
    (tmp_path / "p.py").write_text(PLUGIN.replace("i.est)", "i.est - 1)") + second)
    code, summary = fuzzed(
        tmp_path,
        "--plugin",
        "p.py",
        "--examples",
        400,
        "--jobs",
        2,
        "--junit",
        "j.xml",
        "--markdown",
        "s.md",
    )
    assert (code, {finding["cause"] for finding in summary["findings"]}) == (
        1,
        {"bad explanation: detectable-precedences=own-bounds", "crash: ValueError in p.py, f"},
    )
    assert len(ElementTree.parse(tmp_path / "j.xml").findall(".//failure")) == 2
    assert r"\<b\>\|\\x1b" in (tmp_path / "s.md").read_text()


def in_place_of_last_cluster(folder, body):
    """A plug-in that the saved finding, which uses the default strategy, will run into."""
    (folder / "p.py").write_text(
        "import os, time\nfrom lcgcheck.solver import strategy\n"
        "from lcgcheck.solver.registry import RULES\n"
        "del RULES['detectable-precedences'].strategies['last-cluster']\n"
        f"@strategy('detectable-precedences', 'last-cluster')\ndef f(p):\n    {body}\n"
    )
    return [str(folder / "p.py")]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("os.abort()", "crash: signal 6"),
        ("os._exit(0)", "crash: exit code 0"),
        ("bytearray(2**32)", "crash: MemoryError"),
        ("time.sleep(600)", "hang"),
        ("sum(range(10**15))", "hang"),
    ],
)
def test_whatever_a_strategy_does_is_only_a_finding(tmp_path, body, cause):
    settings = Settings(plugins=in_place_of_last_cluster(tmp_path, body), case_timeout=0.3)
    assert replay(FINDING, settings).findings[0].cause.startswith(cause)


def test_the_example_solver_is_clean_as_a_command(tmp_path):
    command = python(EXAMPLES / "tiny_solver.py")
    code, summary = fuzzed(
        tmp_path,
        "--command",
        command,
        "--constraints",
        "disjunctive",
        "--max-value",
        1000,
        "--examples",
        25,
        "--case-timeout",
        60,
    )
    assert (code, summary["findings"]) == (0, [])
    assert summary["explanations"]["overlap"] > 0


def test_a_commands_zero_duration_fault_is_found(tmp_path):
    source = (EXAMPLES / "tiny_solver.py").read_text()
    (tmp_path / "s.py").write_text(source.replace('(p != 0 or machine.get("strict"))', "True"))
    _, summary = fuzzed(
        tmp_path,
        "--command",
        python("s.py"),
        "--constraints",
        "disjunctive",
        "--max-value",
        1000,
        "--examples",
        2000,
        "--first",
        "--case-timeout",
        60,
    )
    (finding,) = summary["findings"]
    assert finding["cause"] == "bad explanation: overlap"
    assert (
        0
        in next(
            iter(
                load_instance(tmp_path / finding["folder"] / "instance.jsonl").constraints.values()
            )
        ).durations
    )


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("", "no trace"),
        ("sys.exit(3)", "crash: exit code 3"),
        ("bytearray(2**32)", "crash: exit code 1"),
        ("while True: pass", "hang"),
        ("open(sys.argv[2], 'w').write('junk\\n')", "malformed trace"),
        ("shutil.copy(*sys.argv[1:])", "unfinished trace"),
        (
            "shutil.copy(*sys.argv[1:])\n"
            """open(sys.argv[2], 'a').write('{"t":"end","status":"infeasible"}')""",
            "bad claim",
        ),
    ],
)
def test_whatever_a_command_does_is_only_a_finding(tmp_path, source, cause):
    (tmp_path / "s.py").write_text(f"import shutil, sys\n{source}\n")
    settings = Settings(command=python(tmp_path / "s.py"), case_timeout=1)
    assert replay(FINDING, settings).findings[0].cause == cause


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--fault", "x"], "is no planted fault"),
        (["--command", "cat {model}"], "must hold {model} and {trace}"),
        (["--command", "no-such-program {model} {trace}"], "is missing or not executable"),
        (["--constraints", "tabel"], "is no type of constraint"),
        (["--plugin", "p.py"], "p.py, line 2: NameError"),
        (
            ["--plugin", EXAMPLES / "my_strategy.py", "--constraints", "linear"],
            "without disjunctive",
        ),
        (["--scheduler", ""], "address is empty"),
        (["--database", "p.py/db"], "p.py: is no folder"),
        (["--out", "p.py"], "p.py: is no folder"),
        (["--time", "-1"], "not a number of seconds"),
    ],
)
def test_bad_usage(tmp_path, arguments, cause):
    (tmp_path / "p.py").write_text("\nundefined\n")
    code, answer = fuzzed(tmp_path, *arguments)
    assert (code, answer["status"]) == (2, "error")
    assert cause in answer["message"]


def test_ctrl_c_keeps_what_was_found(tmp_path):
    (tmp_path / "p.py").write_text(PLUGIN.replace("i.est)", "i.est - 1)"))
    with start(
        "fuzz-solver",
        "--plugin",
        tmp_path / "p.py",
        "--time",
        600,
        "--seed",
        1,
        "--out",
        tmp_path / "out",
        "--json",
    ) as process:
        summary = interrupt(process, lambda: any(tmp_path.glob("out/bad*/finding.json")))
    assert (Path(summary["findings"][0]["folder"]) / "trace.jsonl").exists()


def test_a_cancelled_run_says_so_and_leaves_no_process(tmp_path):
    lock = tmp_path / "lock"
    hold = (
        f"f = open({str(lock)!r}, 'w'); fcntl.flock(f, fcntl.LOCK_EX); print(1, file=f, flush=True)"
    )
    (tmp_path / "s.py").write_text(f"import fcntl, time\n{hold}\ntime.sleep(600)\n")
    flags = ("--case-timeout", 600, "--out", tmp_path / "out", "--json")
    with start("fuzz-solver", "--command", python(tmp_path / "s.py"), *flags) as process:
        wait_until(lambda: lock.exists() and lock.read_text())
        process.terminate()
        assert json.loads(process.communicate(timeout=120)[0])["status"] == "interrupted"

    def is_free():
        with lock.open() as file, suppress(BlockingIOError):
            return fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB) is None

    wait_until(is_free)


def test_a_saved_finding_that_fails_in_a_new_way_is_saved_anew(tmp_path):
    shutil.copytree(FINDING, tmp_path / "findings" / "old")
    (tmp_path / "s.py").write_text("raise SystemExit('no luck')")
    _, summary = fuzzed(tmp_path, "--command", python("s.py"), "--examples", 0)
    assert (tmp_path / summary["findings"][0]["folder"] / "details.txt").read_text() == "no luck"
    _, ours = fuzzed(tmp_path, "--examples", 0)
    assert "it was found with the command" in ours["other_solver"][0]


def test_the_workflow_meets_githubs_schema():
    workflow = ROOT / ".github" / "workflows" / "nightly.yml"
    checked = subprocess.run(
        [
            sys.executable,
            "-m",
            "check_jsonschema",
            "--builtin-schema",
            "vendor.github-workflows",
            workflow,
        ],
        capture_output=True,
        text=True,
    )
    assert checked.returncode == 0, checked.stdout
    assert "run: make nightly" in workflow.read_text()
