"""Users' strategies in `solve`."""

import pytest
from support import ROOT, run

from lcgcheck.checker import check_trace

PLUGIN = (ROOT / "docs" / "examples" / "my_strategy.py").read_text()
CHOICE = ("--explain", "detectable-precedences=own-bounds")


def solved(folder, source, *arguments, encoding="utf-8"):
    (folder / "p.py").write_text(source, encoding=encoding)
    return run("solve", "jobshop:6x5:2", "--plugin", "p.py", *arguments, cwd=folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_plugin_explains_and_what_it_prints_stays_out_of_the_trace(tmp_path, encoding):
    process = solved(
        tmp_path, PLUGIN + "    print('hello')\n", *CHOICE, "--trace", "-", encoding=encoding
    )
    (tmp_path / "trace").write_text(process.stdout)
    verdict = check_trace(tmp_path / "trace")
    assert verdict.verdict == "valid"
    assert 0 < verdict.rules["detectable-precedences"].checked <= process.stderr.count("hello")


def test_a_bound_may_be_lifted_to_any_distance(tmp_path):
    solved(tmp_path, PLUGIN + "    pruning.starts_by(i, 10**18)\n", *CHOICE, "--trace", "trace")
    assert check_trace(tmp_path / "trace").verdict == "valid"


def test_an_untrue_reason_stops_the_search_and_the_trace_shows_it(tmp_path):
    process = solved(tmp_path, PLUGIN.replace("i.est)", "i.lct)"), *CHOICE, "--trace", "trace")
    assert (process.returncode, "was not true" in process.stderr) == (2, True)
    assert check_trace(tmp_path / "trace").failures[0].kind == "reason"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("\ndef f(:\n", "p.py, line 2: SyntaxError"),
        ("x = 1\n", "p.py: the plug-in registers no strategy"),
        (
            PLUGIN.replace("own-bounds", "naive"),
            "p.py, line 4: detectable-precedences has a built-in",
        ),
        (PLUGIN.replace("detectable-", ""), "p.py, line 4: 'precedences' is no rule for"),
        (PLUGIN.replace("i.est", "i.start"), "p.py, line 8: AttributeError"),
    ],
)
def test_a_broken_plugin_is_named_with_its_line(tmp_path, source, message):
    process = solved(tmp_path, source, *CHOICE)
    assert (process.returncode, "Traceback" in process.stderr) == (2, False)
    assert message in process.stderr


def test_a_plugin_that_is_not_chosen_is_a_warning(tmp_path):
    assert (
        "unused without --explain detectable-precedences=own-bounds"
        in solved(tmp_path, PLUGIN).stderr
    )
