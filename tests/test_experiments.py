"""`compare-explanations`."""

import csv
import json

import pytest
from support import ROOT, interrupt, run, start

from lcgcheck.solver import Options, solve
from lcgcheck.solver.experiments.comparison import compare
from lcgcheck.solver.experiments.presets import PRESETS
from lcgcheck.solver.experiments.running import Experiment, Key
from lcgcheck.solver.experiments.trial import Moment, Outcome
from lcgcheck.solver.flags import options_of
from lcgcheck.traces import load_instance

SHOP = "jobshop:6x6:3"


def compared(folder, *arguments):
    ran = run("compare-explanations", "--json", *arguments, cwd=folder)
    return ran.returncode, json.loads(ran.stdout)


def outcome(*pairs):
    moments = tuple(Moment(value, conflicts, 1, 1.0, 1.0, 1, 1.0) for value, conflicts in pairs)
    return Outcome("feasible", moments, Moment(None, 1000, 1, 1.0, 1.0, 1, 1.0))


def test_runs_are_compared_at_the_best_objective_that_all_reached():
    experiment = Experiment(
        models={"i": load_instance(SHOP)},
        problem=None,
        pick=None,
        configurations={"a": Options(), "b": Options()},
        seeds=range(7),
        plugins=(),
        check=False,
    )
    outcomes = {
        Key("i", seed, "a"): outcome((90, 1), (70, 40 + seed), (60, 900)) for seed in range(7)
    }
    outcomes |= {Key("i", seed, "b"): outcome((95, 0), (80, 10)) for seed in range(6)}
    outcomes[Key("i", 6, "b")] = outcome()
    comparison = compare(experiment, outcomes, at_end=False)
    a, b = (row.figures["conflicts"] for row in comparison.rows)
    assert (comparison.pairs, comparison.left_out, a.mean, b.mean) == (6, 1, 42.5, 10)
    assert (b.ratio, b.p) == (pytest.approx(10 / 42.47, rel=1e-3), pytest.approx(2 / 2**6))
    assert compare(experiment, outcomes, at_end=True).rows[1].figures["conflicts"].ratio == 1


def test_an_experiment_is_written_checked_and_resumed(tmp_path):
    words = (
        SHOP,
        "--config",
        "=x$^$=",
        "--config",
        "+plain=--rules none",
        "--at",
        "end",
        "--seeds",
        1,
    )
    assert compared(tmp_path, *words)[0] == 2
    words = (SHOP, "--config", "@x$^$=", *words[3:])
    code, answer = compared(tmp_path, *words, "--check")
    assert (code, answer["runs"], answer["valid"], answer["resumed"]) == (0, 2, 2, 0)
    plain = solve(load_instance(SHOP), Options(rules=[])).stats
    assert answer["configurations"][1]["figures"]["arcs"]["mean"] == plain.arcs
    with (tmp_path / "comparison/runs.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [(row["configuration"], row["verdict"]) for row in rows] == [
        ("'+plain", "valid"),
        ("'@x$^$", "valid"),
    ]
    for name in ("scatter", "cactus"):
        for kind, head in (("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")):
            assert (tmp_path / f"comparison/{name}.{kind}").read_bytes().startswith(head)
    assert "\n{@x\\$\\textasciicircum{}\\$} & " in (tmp_path / "comparison/summary.tex").read_text()
    min((tmp_path / "comparison/runs").iterdir()).write_text('{"status":')
    assert compared(tmp_path, *words[:-1], 2)[1]["resumed"] == 1
    for path, key in zip(
        (tmp_path / "comparison/runs").iterdir(), ("status", "more"), strict=False
    ):
        path.write_text(f'{{"{key}":"unknown",{path.read_text()[1:]}')
    assert compared(tmp_path, *words[:-1], 2)[1]["resumed"] == 2
    assert compared(tmp_path, *words, "--common", "--no-weakening")[1]["resumed"] == 0


def test_an_unsound_or_crashing_plugin_fails_its_runs_only(tmp_path):
    source = (ROOT / "docs/examples/my_strategy.py").read_text()
    (tmp_path / "p.py").write_text(source + "    1 / 0\n")
    explain = "detectable-precedences=last-cluster,lifted-window,own-bounds"
    code, answer = compared(
        tmp_path, SHOP, "--explain", explain, "--plugin", "p.py", "--seeds", 1, "--check"
    )
    messages = {failure["configuration"]: failure["message"] for failure in answer["failures"]}
    assert (code, answer["valid"], answer["pairs"]) == (1, 1, 1)
    assert messages["lifted-window"].startswith("check-trace says invalid: line ")
    assert [row["proved"] for row in answer["configurations"]] == [1, 0]
    assert "p.py, line 11: ZeroDivisionError" in messages["own-bounds"]


def test_answers_that_contradict_each_other_are_a_failure(tmp_path):
    code, answer = compared(
        tmp_path, SHOP, "--config", "a=", "--config", "b=--upper-bound 9", "--seeds", 1
    )
    assert (code, [failure["configuration"] for failure in answer["failures"]]) == (1, ["b"])


def test_ctrl_c_keeps_the_runs_that_are_done(tmp_path):
    configs = "--config", "quick=--conflict-limit 1", "--config", "endless=--time-limit 100"
    words = "jobshop:20x15:1", *configs, "--jobs", 1, "--out", tmp_path, "--json"
    with start("compare-explanations", *words) as process:
        assert interrupt(process, lambda: any(tmp_path.glob("runs/*")))["runs"] == 1


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_well_formed(name):
    preset = PRESETS[name]
    options = [options_of(preset.common, flags) for flags in preset.configurations.values()]
    assert len(set(map(repr, options))) == len(options) > 1
    assert load_instance(preset.instances[-1]).variables
    assert f"--preset {name}" in (ROOT / "docs/experiments.md").read_text()
