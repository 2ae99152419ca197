"""An option that is given twice is combined or refused."""

import json

import pytest
from support import run

from lcgcheck.solver.flags import options_of

TWO = "jobshop:2x2:1 --config a= --config"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve --seed 1 --seed=2", "--seed is given twice, as '1' and as '2'"),
        ("solve --weakening --no-weakening", "not both"),
        ("solve --explain overload=naive --explain overload=window", "--explain overload is given"),
        ("solve --rules overload --rules none", "none cannot stand beside"),
        ("check-trace t --model a --model b", "--model is given twice"),
        ("check-rule x --tasks 2 --tasks 3", "--tasks is given twice"),
        ("fuzz-solver --fault a --fault b", "--fault is given twice"),
        ("fzn-lcgcheck m -n1 -n 2", "-n is given twice"),
        ("fzn-lcgcheck m -r 1 --seed 0", "by -r and --seed"),
        (f"compare-explanations {TWO} b=--seed~1~--seed~2", "--seed is given twice"),
        (f"compare-explanations {TWO} b= --common=--seed~1 --common=--seed~2", "given twice"),
        (f"compare-explanations {TWO} b=--time-limit~1 --time-limit 2", "--time-limit is given"),
    ],
)
def test_two_values_are_refused(tmp_path, words, cause):
    ran = run(*(word.replace("~", " ") for word in words.split()), cwd=tmp_path)
    assert (ran.returncode, cause in ran.stderr) == (2, True), ran.stderr


def test_the_same_value_twice_is_harmless():
    ran = run("solve", "--json", "--json", "--time-limit", "60", "--time-limit", "60.0")
    assert json.loads(ran.stdout)["status"] == "optimal"


def test_lists_are_combined():
    flags = "--rules overload --rules edge-finding,overload"
    assert options_of(flags).rules == ["overload", "edge-finding"]


def test_a_later_layer_overrides_an_earlier_one():
    options = options_of(
        "--seed 1 --decay 0.5 --rules overload "
        "--explain overload=naive --explain edge-finding=naive",
        "--seed 2 --rules none --explain overload=window",
    )
    assert (options.seed, options.decay, options.rules) == (2, 0.5, [])
    assert options.explain == {"overload": "window", "edge-finding": "naive"}


@pytest.mark.parametrize("limits", [("600000", "0"), ("1", "600")])
def test_the_shorter_of_two_time_limits_holds(limits):
    text = "var 0..1000000000: x :: output_var; solve satisfy;"
    ran = run("fzn-lcgcheck", "-", "-a", "-t", limits[0], "--time-limit", limits[1], input=text)
    assert (ran.returncode, "=" * 10 in ran.stdout) == (0, False)
