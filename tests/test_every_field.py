"""Each part of a file is used, is on its reader's list of harmless ones, or is refused."""

import io
import json
import re
import shutil
from random import Random

import pytest
from support import ROOT, run

from lcgcheck.fuzz.findings import store
from lcgcheck.solver import solve
from lcgcheck.traces import InputError, load_instance

# A harmless number is written <7>. A harmless word may be added at the end of a line that has @.
PAIRS = "0 4 1 3 2 2\n1 1 0 5 2 6\n"
SHOP = (
    "n_jobs = 2; n_machines = 3;\njob_task_duration = array2d(1..n_jobs, 1..3, [4,3,2, 1,5,6]);\n"
)
PROJECT = """n_res = 2; rc = [3, 4]; n_tasks = 3; d = array1d(1..3, [2, 5, 6]);
rr = [| 1, 2, 2 | 0, 1, 3 |];
suc = [2..3, {3}, {}];
"""
PSPLIB = """*****
file with basedata : a.bas@
initial value random generator: <28>@
projects : 1
jobs (incl. supersource/sink ): 4
horizon : 11
RESOURCES
 - renewable : 2 R
 - nonrenewable : 0 N
 - doubly constrained : 0 D
*****
PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time@
 1 2 0 <9> <3> <6>
*****
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors@
 1 1 2 2 3
 2 1 1 4
 3 1 1 4
 4 1 0
*****
REQUESTS/DURATIONS:
jobnr. mode duration R 1 R 2
-----
 1 1 0 0 0
 2 1 5 2 1
 3 1 6 2 0
 4 1 0 0 0
*****
RESOURCEAVAILABILITIES:
 R 1 R 2
 3 4
*****
"""
FLATZINC = """predicate p(array [int] of var <1>..<3>: x);
array [1..2] of int: k = [2,3];
var 0..9: x :: output_var :: remark(<7>);
var {1,4}: y;
array [1..2] of var int: a :: output_array([1..2]) = [x,y];
constraint int_lin_le(k,a,20) :: priority(<2>);
solve :: restart_luby(<50>) maximize x;
"""
FILES = {
    "standard": "2 3\n" + PAIRS,
    "open shop": "2 3\n4 3 2\n5 1 6\n",
    "osp": "<9> *<12>\n2 3\n4 3 2\n5 1 6\n",
    "time lags": f"2 3\n{PAIRS}RES= 0 0 0\nTL=0 1 2 3 <0> <9>\n0 0 0 4 <0> <9>\n",
    "Taillard": "2 3 <11> <12> <9> <9>\nTimes\n4 3 2\n1 5 6\nMachines\n1 2 3\n2 1 3\n",
    "OR-Library": f"Some shops, of <1990>.@\ninstance a@\nA shop (Table <1>)@\n2 3\n{PAIRS}",
    "Patterson": "4 2\n3 4\n0 0 0 2 2 3\n5 2 1 1 4\n6 2 0 1 4\n0 0 0 0\n",
    "PSPLIB": PSPLIB,
    "dzn job shop": SHOP + "job_task_machine = [| 0,1,2 | 1,0,2 |];\n",
    "dzn open shop": SHOP,
    "dzn pairs": "n = 2; m = 2;\njob = [| 0,4, 1,3 | 1,1, 0,5 |];\n",
    "dzn project": PROJECT,
    "FlatZinc": FLATZINC,
}
ADDED_LINES = [
    "7",
    "7 8",
    "release = [20, 0];",
    "deadline: 9",
    "due dates 5 9",
    "SETUP TIMES:\n1 2",
]


def plain(text):
    return re.sub("[<>@]", "", text)


def load(text, **options):
    return load_instance(io.BytesIO(plain(text).encode()), **options)


def meaning(text):
    try:
        model = load(text)
    except InputError:
        return None
    return list(model), getattr(model, "outputs", None), model.assumption


@pytest.mark.parametrize("name", FILES)
def test_a_changed_number_shows_unless_it_is_harmless(name):
    text, random = FILES[name], Random(name)
    before = meaning(text)
    assert before is not None
    for number in re.finditer(r"(?<!\w)[0-9]+(?!\w)", text):
        old, head = int(number[0]), text[: number.start()]
        for new in {old + 1, abs(old - 1), *random.sample(range(40), 3)} - {old}:
            after = meaning(f"{head}{new}{text[number.end() :]}")
            if head.endswith("<"):
                assert after in (before, None)
            elif not (head.endswith("horizon : ") and new > old) and not (
                head.endswith("@\n 1 ") and new == 4
            ):
                assert after != before, f"{head}{new}"


@pytest.mark.parametrize("name", FILES)
def test_an_added_field_shows_unless_it_is_harmless(name):
    lines, random = FILES[name].splitlines(), Random(name)
    before = meaning(FILES[name])
    for at in range(len(lines) + 1):
        for added in ADDED_LINES:
            text = "\n".join([*lines[:at], added, *lines[at:]])
            assert meaning(text) != before, text
        if at < len(lines) and not lines[at].endswith("@"):
            text = "\n".join(
                [*lines[:at], f"{lines[at]} {random.randint(1, 30)}", *lines[at + 1 :]]
            )
            assert meaning(text) != before, text


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (SHOP + "ready = [20, 0];", 3, "no place for 'ready'.* --ignore ready .*MiniZinc data"),
        (SHOP + "job_task_machines = [0,1,2,1,0,2];", 3, "'job_task_machines'"),
        (PROJECT + 'goal = "tardiness"; name = 3;', 4, "'goal', 'name'"),
        (SHOP.replace("1..n_jobs, 1..3", "1..3, 1..2"), 2, "3 by 2, but the sizes make it 2 by 3"),
        (SHOP.replace("1..n_jobs, 1..3", "tasks, jobs"), 2, "3 by 2"),
        (SHOP.replace("1..3", "M") + "M = 1..4;", 2, "2 by 4"),
        (SHOP.replace("1..3", "1..k"), 2, "'k' is not a whole number, nor given"),
        (SHOP.replace("= 2", "= n_jobs"), 1, "circular"),
        (PROJECT.replace("1..3", "0..2"), 1, "count the tasks from 1"),
        ("2 2 1.5\n2 1 1 3 2 1 4 2 5\n1 1 2\n", 3, "before all of job 2.*flexible job shop"),
        ("2 2 1.5\n1 2 1 3 1 4\n1 1 2 2\n", 2, "names a machine twice"),
        ("2 2 1.5\n1 1 3 3\n1 1 2 2\n", 2, "no machine '3'"),
        ("1 2 1.5\n1 1 1 3\n1 1 2 2\n", 3, "more jobs than the 1"),
        ("jobs, machines :\n2 2 8 9 9\nprocessing times :\n1 2\n3 4\n", 2, "like a flow shop"),
        ("1 1 0 0\n0 1 1 1 [0]\n1 1 1 2 [4]\n", 1, "RCPSP/max"),
        (PSPLIB.replace("0 N", "2 N"), 8, "2 resources are announced, but 0"),
        (PSPLIB.replace("projects : 1", "projects : 2"), 4, "2 projects.*PSPLIB"),
        (PSPLIB.replace("duration R 1 R 2", "duration R 1 N 1"), 24, "renewable resources R 1"),
        (PSPLIB + "DEADLINES:\n2 5\n", 35, "no place for 'DEADLINES:'"),
        (FILES["time lags"].replace("RES= 0 0", "RES= 0 2"), 4, "'RES= 0 2 0'.*with time lags"),
        ("release 20 0\n2 3\n" + PAIRS, 1, "'release 20 0' looks like data"),
        ("job 1 starts after 20\n2 3\n" + PAIRS, 1, "looks like data"),
        ("2 3\n0 4 1 3 2 2\n", 2, "read as a job shop in the standard layout"),
        (FILES["Taillard"].replace("1 5 6", "1 5"), 4, "Taillard's layout"),
        (FLATZINC.replace("of int: k", "of 0..2: k"), 2, r"'k\[2\]' is outside its declared"),
        ("set of 1..3: s = {2,5};\n" + FLATZINC, 1, "'s' is outside its declared"),
        ("bool: b = 1..2;\n" + FLATZINC, 1, "'b' must be true or false.*FlatZinc"),
        (FLATZINC.replace("([1..2])", "([1..2,1..2])"), 5, "output_array of 'a'"),
        (FLATZINC.replace("output_var", "output_array([1..1])"), 3, "'x' cannot be printed"),
        (FLATZINC.replace("restart_luby(<50>)", "goal_hierarchy([])"), 7, "'goal_hierarchy'"),
    ],
)
def test_a_refusal_names_the_part_and_the_layout(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        load(text)
    assert raised.value.line == line


@pytest.mark.parametrize(
    ("sets", "more"),
    [
        ("1..n_jobs, 1..n_machines", ""),
        ("0..n_jobs-1, 0..(n_machines - 1)", ""),
        ("JOB, M", "JOB = {a, b}; M = 1..n_machines;"),
        ("jobs, tasks", 'name = "x = [1]; % y";'),
    ],
)
def test_the_index_sets_of_ordinary_data(sets, more):
    assert meaning(SHOP.replace("1..n_jobs, 1..3", sets) + more) == meaning(SHOP)


@pytest.mark.parametrize(
    "title", ["Instance 7", "optimum: 55", "2 jobs, 3 machines", "Saved March 3, 2024", "# due 4 5"]
)
def test_a_title_is_no_data(title):
    assert meaning(f"{title}\n{FILES['standard']}") == meaning(FILES["standard"])


def test_a_doubt_about_the_problem_is_said():
    assert "'flow shop'" in load("A flow shop\n" + FILES["open shop"]).assumption
    assert "flexible job shop" in load("2 2\n1 1 2 5\n1 1 2 3\n").assumption
    assert load("2 3\n1 2 1 3 2 5\n1 2 2 2 3 4\n", problem="jobshop").assumption is None


@pytest.mark.parametrize(
    ("old", "new", "optimum"), [(" 1 2 0 ", " 1 2 30 ", 41), ("horizon : 11", "horizon : 10", None)]
)
def test_a_projects_release_date_and_horizon(old, new, optimum):
    assert solve(load(PSPLIB.replace(old, new))).objective == optimum


def test_every_command_can_ignore_a_parameter(tmp_path):
    (tmp_path / "p.dzn").write_text(PROJECT + "due = [i | i in 1..3] ++ []; cost = 1.5;")
    assert list(load_instance(tmp_path / "p.dzn", ignore=["due", "cost"])) == list(load(PROJECT))
    assert run("solve", "p.dzn", "--ignore", "due", cwd=tmp_path).returncode == 2
    flags = "--ignore", "due", "--ignore", "cost"
    assert "without due, cost" in run("solve", "p.dzn", *flags, "--trace", "t", cwd=tmp_path).stdout
    assert run("check-trace", "t", "--model", "p.dzn", *flags, cwd=tmp_path).returncode == 0
    configs = "--config", "a=", "--config", "b=--seed 1", "--seeds", 1
    assert run("compare-explanations", "p.dzn", *flags, *configs, cwd=tmp_path).returncode == 0


def test_each_key_of_a_saved_finding_counts(tmp_path):
    folder = shutil.copytree(ROOT / "tests/findings/fourth-task-dropped", tmp_path / "finding")
    text, random = json.dumps(json.loads((folder / "finding.json").read_text())), Random(1)

    def read(edited):
        (folder / "finding.json").write_text(edited)
        saved = store.load(folder)
        return saved.case.options, saved.case.twin, saved.cause

    before = read(text)
    for brace in re.finditer(r'\{(?=("[^"]*"))', text):
        with pytest.raises(InputError, match=f"'{brace[1][1:-1]}' stands twice"):
            read(f"{text[: brace.end()]}{brace[1]}: 1, {text[brace.end() :]}")
        with pytest.raises(InputError, match=r"unknown field `extra`|Expected `str`"):
            read(f'{text[: brace.end()]}"extra": 1, {text[brace.end() :]}')
    for key in ("shift", "permutation"):
        assert read(text.replace(f'"{key}": 0', f'"{key}": {random.randint(1, 99)}')) != before


def test_harmless_words_do_not_excuse_a_comparison():
    with pytest.raises(InputError, match="looks like data"):
        load_instance(io.BytesIO(f"makespan < 9\n2 3\n{PAIRS}".encode()))
