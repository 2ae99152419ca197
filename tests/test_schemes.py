"""`check-rule`."""

import json
import operator

import pytest
from support import ROOT, run

from lcgcheck.checker import check_trace, scheme
from lcgcheck.checker.schemes.errata import ERRATA
from lcgcheck.checker.schemes.papers import SOUND
from lcgcheck.checker.schemes.proving import prove
from lcgcheck.solver.registry import UNSOUND, every_rule

EXAMPLE = (ROOT / "docs/examples/my_scheme.py").read_text()


def ruled(folder, target, *arguments):
    if "\n" in target:
        (folder / "mine.py").write_text(target)
        target = "mine.py"
    ran = run("check-rule", target, "--json", *arguments, cwd=folder)
    return ran.returncode, json.loads(ran.stdout), ran.stderr


def test_every_strategy_of_the_solver_has_a_scheme():
    choices = {(rule, name) for rule, entry in every_rule().items() for name in entry.strategies}
    assert set(SOUND) <= {"=".join(choice) for choice in choices - UNSOUND}
    assert len(SOUND) == 18
    assert {"=".join(choice) for choice in UNSOUND} <= set(ERRATA)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_scheme_is_proved_and_applies(name):
    for definition in SOUND[name]:
        proof = prove(definition, 5, 60)
        assert (proof.verdict, proof.applies) == ("proved", True)


@pytest.mark.parametrize("name", ERRATA)
def test_an_erratum_is_refuted_by_a_trace_that_the_checker_refuses(name, tmp_path):
    code, answer, _ = ruled(tmp_path, name)
    example = answer["schemes"][0]["counterexample"]
    assert (code, answer["verdict"]) == (1, "refuted")
    assert len(example["tasks"]) == (3 if "weakened" in name else 2)
    assert [f.kind for f in check_trace(tmp_path / example["files"][0]).failures] == ["explanation"]
    assert (tmp_path / example["files"][1]).read_text().startswith("<?xml")


def test_the_proof_is_for_so_many_tasks_only(tmp_path):
    name = "edge-finding=weakened-past-window"
    ran = run("check-rule", name, "--tasks", 2, cwd=tmp_path)
    assert (ran.returncode, "on up to 2 tasks" in ran.stdout) == (0, True)
    assert ruled(tmp_path, name, "--tasks", 1)[0] == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("- i.p + 1", "- i.p", "explanation"),
        ("- i.p + 1", "- i.p + 2", "reason"),
        (">= omega.est + omega.p", "> omega.est + omega.p", "explanation"),
        ("@scheme", "@scheme(least_duration=0)", "explanation"),
        ("@scheme", '@scheme(constraint="cumulative")', "explanation"),
        ("@scheme", '@scheme(constraint="all_different")', "explanation"),
        ("for j in omega)\n    s.conclude", "for j in omega[:3])\n    s.conclude", "explanation"),
        ("s.reason(i.start >=", "s.given(i.start >=", "explanation"),
    ],
)
def test_one_slip_in_a_users_scheme_is_found(tmp_path, old, new, kind):
    assert old in EXAMPLE
    code, answer, _ = ruled(tmp_path, EXAMPLE.replace(old, new))
    assert (code, answer["schemes"][0]["counterexample"]["failure"]["kind"]) == (1, kind)


def test_the_example_is_proved_and_premises_that_never_hold_are_a_warning(tmp_path):
    code, answer, errors = ruled(tmp_path, EXAMPLE)
    assert (code, answer["schemes"][0]["vacuous"], errors) == (0, False, "")
    code, answer, errors = ruled(tmp_path, EXAMPLE + "    s.given(i.p < 0)\n")
    assert (code, answer["schemes"][0]["vacuous"], "proves nothing" in errors) == (0, True, True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("s.given(max(i.est, i.lst) > 0)", "s.max"),
        ("s.given(0 <= i.est <= 3)", "neither true nor false"),
        ("s.reason(i.est >= 0)", "a literal compares"),
        ("s.reason(2 * i.start >= 0)", "a literal compares"),
        ("s.reason(i.start >= s.max(omega[0].end, 0))", "can only be added"),
        ("s.given(i.p / 2 > 1)", "unsupported operand"),
        ("s.task('i')", "a name of its own"),
    ],
)
def test_a_mistake_is_an_error_on_its_line(tmp_path, line, cause):
    code, answer, _ = ruled(tmp_path, f"{EXAMPLE}    {line}\n")
    assert (code, answer["line"], cause in answer["message"]) == (2, 11, True)


def test_symbolic_arithmetic_is_pythons():
    def arithmetic(s, wrong):
        i, n = s.task("i"), s.integer("n")
        s.given(n == -7)
        facts = (n // 2 == -4) & (n % 3 == 2) & (1 - 2 * n == 15) & (s.max(n, -9, -8) != wrong)
        s.given(~facts | (s.choose(n < 0, 1, 0) != 1))
        s.conclude(i.start >= 0)

    assert prove(scheme(lambda s: arithmetic(s, -8)), 1, 60).verdict == "proved"
    assert prove(scheme(lambda s: arithmetic(s, -7)), 1, 60).verdict == "refuted"


@pytest.mark.parametrize("target", ["nothing", "edge-finding", "x = 1\n", "def (\n", "absent.py"])
def test_a_bad_target_is_refused(tmp_path, target):
    assert ruled(tmp_path, target)[0] == 2


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (lambda i, j: j.lct <= i.est, lambda i, j: j.end <= i.start),
        (lambda i, j: j.end <= i.start, lambda i, j: i.start >= j.ect),
    ],
)
def test_a_literal_is_true_only_by_its_own_term(given, reason):
    def mixed(s):
        i, j = s.task("i"), s.task("j")
        s.given(given(i, j))
        s.reason(reason(i, j), j.start >= j.est)
        s.conclude(i.start >= j.ect)

    assert prove(scheme(mixed), 2, 60).verdict == "refuted"


def test_a_state_that_cannot_be_is_vacuous():
    def never(s):
        i = s.task("i")
        s.given(i.start < i.est)
        s.reason(i.start >= i.lst + 100)
        s.conclude(i.start >= i.lst + 100)

    assert not prove(scheme(never), 1, 60).applies


@pytest.mark.parametrize("left", [False, True])
@pytest.mark.parametrize("right", [False, True])
@pytest.mark.parametrize("compare", [operator.eq, operator.ne])
@pytest.mark.parametrize("plain", [False, True])
def test_conditions_are_compared_by_their_truth(left, right, compare, plain):
    @scheme
    def false_where_it_applies(s):
        i = s.task("i")
        conditions = {True: i.p >= 1, False: i.p < 1}, {True: i.p > 0, False: i.p <= 0}
        s.given(compare(left if plain else conditions[0][left], conditions[1][right]))
        s.conclude(i.start >= 0)

    verdict = prove(false_where_it_applies, 1, 60).verdict
    assert verdict == ("refuted" if compare(left, right) else "proved")


def test_a_scheme_that_loses_its_name_is_still_examined(tmp_path):
    source = """from lcgcheck.checker import scheme
for slack in (1, 0):
    @scheme
    def rule(s, slack=slack):
        i = s.task("i")
        s.reason(i.start >= i.est)
        s.conclude(i.start >= i.est + slack)
"""
    code, answer, _ = ruled(tmp_path, source)
    verdicts = {each["name"]: each["verdict"] for each in answer["schemes"]}
    assert (code, verdicts) == (1, {"rule": "proved", "rule-1": "refuted"})
