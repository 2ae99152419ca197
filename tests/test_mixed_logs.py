"""Logs as people print them: among other output, in other signs, and cut off."""

import io
import re
import shutil
import subprocess
from itertools import pairwise
from random import Random

import pytest
from support import ROOT, failures, flatzinc, program

from lcgcheck.checker import check_explanation, check_trace
from lcgcheck.traces import InputError

EXAMPLES = ROOT / "docs" / "examples"
SUM = flatzinc((EXAMPLES / "sum.fzn").read_text())
TRUE = ["x>=2 y>=3 -> z>=5", "b x>=4 -> y>=4", "x>=5 y>=5 -> false", "nogood: x>=5 y>=5"]
FALSE = ["x>=2 y>=3 -> z>=6", "x>=4 -> y>=4", "-> z>=9", "b -> x>=1", "nogood: x>=4", "-> false"]
OTHER = "z = 9;\nx = 4;\nb = true;\n----------\n%%%mzn-stat: nodes=3\n% a remark\n==========\n"


def checked(log, **options):
    return check_trace(io.BytesIO(log.encode()), model=SUM, diagnose=False, **options)


def verdict_of(log, **options):
    try:
        return checked(log, **options).verdict
    except InputError:
        return "error"


def mixed(lines, random):
    """The solver's other output reaches the pipe in pieces, which end anywhere."""
    other = OTHER * 3
    cuts = [0, *sorted(random.choices(range(len(other)), k=len(lines))), len(other)]
    pieces = [other[start:end] for start, end in pairwise(cuts)]
    return "".join(piece + line for piece, line in zip(pieces, [*lines, ""], strict=True))


@pytest.mark.parametrize("prefix", ["", "%lcg "])
@pytest.mark.parametrize("seed", range(4))
def test_no_false_line_is_lost_among_other_output(seed, prefix):
    random = Random(seed)
    options = {"prefix": prefix} if prefix else {"skip_other_output": True}
    for _ in range(60):
        lines = [*random.choices(TRUE, k=2), random.choice(FALSE)]
        random.shuffle(lines)
        is_counted = random.random() < 0.5
        lines = ["lcg-log: 1 counted", *lines, "count: 3"] if is_counted else lines
        log = mixed([f"{prefix}{line}\n" for line in lines], random)
        if is_counted and random.random() < 0.7:
            log = log[: random.randrange(len(log))]
        assert verdict_of(log, **options) != "valid", log


@pytest.mark.parametrize("seed", range(4))
def test_a_prefix_keeps_true_lines_valid_wherever_they_land(seed):
    log = mixed([f"%lcg {line}\n" for line in TRUE], Random(seed))
    assert verdict_of(log, prefix="%lcg") == "valid"


def test_whole_lines_of_other_output_are_only_counted():
    verdict = checked(f"{OTHER}{TRUE[0]}\nLower bound: 3\n", skip_other_output=True)
    assert (verdict.verdict, verdict.log.suspects) == ("valid", [])
    assert checked(f"{TRUE[0]}\n=====3,false,b\n", skip_other_output=True).log.suspects == [2]


@pytest.mark.parametrize(
    ("log", "verdict"),
    [
        ("lcg-log: 1 counted\n{0}\n% a remark\nend: unknown\ncount: 2\n", "valid"),
        ("{0}\ncount: 1\nlcg-log: 1\n{0}\n", "valid"),
        ("lcg-log: 1 counted\n{0}\n", "incomplete"),
        ("lcg-log: 1 counted\n{0}\nlcg-log: 1\n{0}\n", "incomplete"),
        ("{0}\ncount: 2\n", "incomplete"),
        ("{0}\ncount: 1\n{0}\n", "error"),
        ("{0}\n% {0}\n", "incomplete"),
        ("{0} % was {0}\n", "valid"),
        ("{0}\nlcg-log: 1", "incomplete"),
    ],
)
def test_a_log_that_is_not_whole_is_known(log, verdict):
    assert verdict_of(log.format(TRUE[0])) == verdict


def test_a_new_header_starts_anew():
    first = "define: e <-> x>=8\nbound: x>=8\nx>=2 -> z>=6\nend: unknown\n"
    verdict = checked(f"{first}lcg-log: 1\ndefine: e <-> x>=2\nx>=2 -> z>=6\ne -> z>=2\n")
    assert (failures(verdict), verdict.log.bound) == ([(7, "explanation")], "x>=8")


def test_no_bound_excuses_infeasible_after_a_solution():
    assert failures(checked("solution: x=3\nbound: x>=10\nend: infeasible\n")) == [(3, "claim")]


@pytest.mark.parametrize(
    "line",
    [
        "\x1b[32mx>=2 y>=3 -> z>={}\x1b[0m",
        "⟦x ≥ 2⟧ ∧ ⟦y ≥ 3⟧ ⇒ ⟦z ≥ {}⟧",
        "[x>=2, y>=3] => [z>={}]",
        "[[x >= 2], [y >= 3], [z < {}]] ⇒ ⊥",
        "{{x>=2, y>=3, x>=\N{MINUS SIGN}1}} → z>={}",
        "(x>=2 & y>=3) -> z>={}",
    ],
)
def test_a_line_in_other_signs(line):
    for value, verdict in ((5, "valid"), (6, "invalid")):
        assert verdict_of(line.format(value) + "\n") == verdict
        stamped = f"[2026-01-01T10:00:00Z DEBUG solver] %lcg {line.format(value)}\n"
        assert verdict_of(stamped, prefix="%lcg") == verdict
        assert check_explanation("x+y<=z", line.format(value)).verdict == verdict


def test_a_forgotten_prefix_is_named():
    assert "'%lcg', give that as --prefix" in checked(f"%lcg {TRUE[0]}\n").unfinished
    with pytest.raises(InputError, match="'LCG:' before it, give that as --prefix"):
        checked(f"12:00:01 LCG: {TRUE[0]}\n")


def test_the_header_keeps_its_lines_whole_and_counts_them(tmp_path):
    source = """#include "lcg_log.h"
    int main(int count, char **words) {
        printf("z = 9;");
        lcg_int("x", ">=", 2); fflush(stdout); printf("b "); lcg_implies(); lcg_numbered(7, 0);
        lcg_end(NULL);
        lcg_print("%% a remark\\n~@7 -> z>=%s\\n", words[1]);
        if (count > 2) abort();
    }"""
    (tmp_path / "main.c").write_text(source)
    words = [program("cc"), "-std=c99", "-Wall", "-Werror", "-I", EXAMPLES, "main.c"]
    subprocess.run(words, cwd=tmp_path, check=True)
    for arguments, verdict in ((["2"], "valid"), (["3"], "invalid"), (["2", "!"], "incomplete")):
        options = {"cwd": tmp_path, "env": {"LCG_LOG": "-"}, "capture_output": True, "text": True}
        printed = subprocess.run(["./a.out", *arguments], **options).stdout
        assert verdict_of(printed, skip_other_output=True) == verdict


@pytest.mark.skipif(shutil.which("cargo") is None, reason="no cargo")
def test_the_rust_lines_write_a_log(tmp_path):
    (shown,) = re.findall(r"```rust\n(.*?)```", (ROOT / "docs/logs.md").read_text(), re.S)
    main = """fn main() {
        print!("z = 9;");
        lcg_log(&["x>=5", "y>=5"], None);
        lcg_log(&["x>=2", "y>=3"], Some(&"z>=6"));
    }"""
    (tmp_path / "main.rs").write_text(shown + main)
    subprocess.run(
        ["rustc", "--edition", "2021", "-D", "warnings", "main.rs"], cwd=tmp_path, check=True
    )
    printed = subprocess.check_output(["./main"], cwd=tmp_path, text=True)
    assert failures(checked(printed, prefix="%lcg")) == [(2, "explanation")]
