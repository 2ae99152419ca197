"""Every layout of instance files, and the generators."""

import io

import pytest
from support import encode, run, var

from lcgcheck.models.problems import model_of
from lcgcheck.models.problems.projects import Activity, Project
from lcgcheck.models.problems.shops import Lag, Operation, Shop
from lcgcheck.solver import solve
from lcgcheck.traces import InputError, load_instance

JOBS = [
    [Operation(*o) for o in job] for job in [[(0, 4), (1, 3), (2, 2)], [(1, 1), (0, 5), (2, 0)]]
]
SHOP = "2 3\n0 4 1 3 2 2\n1 1 0 5 2 0\n"
TAILLARD = "jobs, machines\n2 3 11 12 9 9\nTimes\n4 3 2\n1 5 0\nMachines\n1 2 3\n2 1 3\n"
OTHER = TAILLARD.replace("4 3 2", "7 7 7")
LIBRARY = "Some 2 shops.\n 225-251.\n+++\n instance a\n+++\n 1x1 (no. 1)\n1 1\n0 7\n"
LIBRARY += f"+++\n instance b\n 2x3\n{SHOP}+++ EOF +++\n"
DZN = """% n = [1];
n_jobs = 2; /* two */ n_machines = 3;
job_task_machine = array2d(jobs, 1..3, [0, 1, 2,
  1, 0, 2,]);
name = "a;b";
job_task_duration = [| 4, 3, 2 | 1, 5, 0 |];
"""
MATRIX = "2 3\n4 3 2\n5 1 0\n"
LAGS = SHOP + "RES= 0 0 0\nTL=0 1 2 3 9 9\n0 0 0 4 9 9\n"
PATTERSON = "4 2\n3 4\n0 0 0 2 2 3\n5 2 1 1 4\n6 2 0\n  1 4\n0 0 0 0\n"
PSPLIB = """*****
jobs (incl. supersource/sink ):  4
  - renewable                 :  2   R
  - nonrenewable              :  0   N
*****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
*****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
-----
  1      1     0       0    0
  2      1     5       2    1
  3      1     6       2    0
  4      1     0       0    0
*****
RESOURCEAVAILABILITIES:
  R 1  R 2
    3    4
*****
"""
PROJECT_DZN = """n_res = 2; rc = [3, 4]; n_tasks = 4; d = [0, 5, 6, 0];
rr = [| 0, 2, 2, 0 | 0, 1, 0, 0 |];
suc = [2..3, {4}, { 4 }, {  }];
"""


def shop(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return list(load_instance(io.BytesIO(content), **options))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (SHOP, {}),
        (SHOP, {"problem": "jobshop", "pick": 1}),
        (TAILLARD, {}),
        (TAILLARD.partition("\n")[2], {}),
        (TAILLARD + "12\n", {"problem": "jobshop"}),
        (OTHER + TAILLARD + OTHER, {"pick": "2"}),
        ("2 3\n4 3 2\n1 5 0\n1 2 3\n2 1 3\n", {}),
        (LIBRARY, {"pick": "B"}),
        (LIBRARY, {"pick": 2}),
        ("instance b\n" + SHOP, {}),
        (DZN, {}),
        ("n=2;m=3;job =\n [| 0,4, 1,3, 2,2\n | 1,1, 0,5, 2,0|]", {}),
    ],
)
def test_the_layouts_of_a_job_shop(text, options):
    assert shop(text, **options) == list(model_of(Shop("jobshop", JOBS)))


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (MATRIX, None),
        ("# bounds\n9 *9\n" + MATRIX, None),
        ("9 12\n" + MATRIX, "openshop"),
        (SHOP, "openshop"),
        (TAILLARD + "9\n", "openshop"),
        (TAILLARD.replace("Times", "processing times :").replace("Machines", "machines :"), None),
        ("n_jobs = 2; n_machines = 3; job_task_duration = [4, 3, 2, 5, 1, 0];", None),
    ],
)
def test_the_layouts_of_an_open_shop(text, problem):
    assert shop(text, problem=problem) == list(model_of(Shop("openshop", JOBS)))


@pytest.mark.parametrize("text", [PATTERSON, PSPLIB, PROJECT_DZN])
def test_the_layouts_of_a_project(text):
    rows = [(0, [0, 0], [2, 3]), (5, [2, 1], [4]), (6, [2, 0], [4]), (0, [0, 0], [])]
    model = model_of(Project([Activity(*row) for row in rows], [3, 4]))
    assert shop(text) == shop(text, problem="rcpsp") == list(model)
    assert solve(model).objective == 11


def test_a_project_with_no_dummies_or_no_resources():
    assert solve(load_instance(io.BytesIO(b"2 1\n1\n3 1 0\n4 1 0\n"))).objective == 7
    assert solve(load_instance(io.BytesIO(b"2 0\n3 1 2\n4 0\n"))).objective == 7


def test_time_lags():
    lags = [[Lag(0, 1), Lag(2, 3)], [Lag(0, 0), Lag(0, 4)]]
    assert shop(LAGS) == shop(LAGS.replace("RES= 0 0 0\nTL=", "TL =\n"))
    assert shop(LAGS) == list(model_of(Shop("timelags", JOBS, lags)))


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("2 2\n0 5 1 1\n0 1 1 5\n", 7),
        ("2 2\n0 2 1 2\n0 2 1 2\n", 6),
        ("2 2\n2 2\n2 2\n", 4),
        ("2 3\n0 1 1 5 2 1\n0 1 2 1 1 1\n", 7),
        ("2 3\n0 1 1 5 2 1\n0 1 2 1 1 1\nTL=0 0 0 0 0 0\n0 0 0 0 0 0\n", 7),
        ("2 3\n0 1 1 3 2 3\n0 3 1 1 2 1\nTL=0 0 0 0 0 0\n0 0 0 0 0 0\n", 8),
        ("1 2\n0 1 1 1\nTL=30 40 9 9\n", 32),
    ],
)
def test_each_problem_means_what_it_should(text, optimum):
    assert solve(load_instance(io.BytesIO(text.encode()))).objective == optimum


@pytest.mark.parametrize(
    "text",
    [
        "My 2x3 shop, année 2020\n" + SHOP,
        SHOP.replace(" ", "\t"),
        SHOP.replace(" ", ";"),
        "2 3\n1 4 2 3 3 2\n2 1 1 5 3 0\n",
        "2 3 # sizes\n0 4 1 3\n  2 2\n1 1 0 5 2 0",
    ],
)
def test_other_spellings_of_a_job_shop(text):
    assert shop(text.encode("cp1252")) == shop(SHOP.encode())


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "is empty"),
        ("a title alone", 1, "neither a shop nor"),
        ('[\n {\n  "t": "var",\n  "lb": 0', 1, "one object on each line"),
        ("2 3 7\n", 1, "expected two numbers"),
        ("0 3\n", 1, "at least one job"),
        ("1000 1000\n", 1, "more than 100,000 operations"),
        ("2 3\n0 4 1 3 2 2\n", 2, "ends after 1 of its 2 jobs"),
        (SHOP + "0 1 1 1 2 1\n", 4, "more jobs"),
        (SHOP.replace("5", "5.5"), 3, "not a whole number"),
        (SHOP.replace("5", "-5"), 3, "negative"),
        (SHOP.replace("1 1", "7 1"), 3, "no machine '7'"),
        (SHOP.replace("1 1", "3 1"), 3, "number them from 0 to 2, or from 1 to 3"),
        ("2 3\n0 4 1 3 2 2\n1 1 0 5 2\n", 3, "needs 6 numbers"),
        ("3 3\n1 2 3\n1 2\n1 2 3\n", 3, "needs 3 numbers, its durations"),
        (TAILLARD.replace("1 5 0", "1 5"), 5, "needs 3 numbers"),
        (TAILLARD.replace("1 5 0", "1 5 o"), 5, "not a whole number"),
        (TAILLARD.replace("2 1 3", "2 1 4"), 8, "no machine '4'"),
        (TAILLARD + "3 2 1\n", 9, "more jobs"),
        (LAGS.replace("0 0 0 4 9 9\n", ""), 5, "ends after 1 of its 2 jobs"),
        (SHOP + "RES= 0 0 0\n", 4, "expected TL="),
        (DZN.replace("n_machines = 3;", "n_machines = 3"), 3, "not MiniZinc data from 'job_task"),
        (DZN[:-5], 6, "ends in the middle"),
        (DZN.replace("1, 0, 2,", "1, 0,"), 3, "needs 2 times 3 numbers, but has 5"),
        (DZN.replace("5, 0", "5.5, 0"), 6, "not a whole number"),
        (DZN + "n_jobs = 2;", 7, "given twice"),
        (PATTERSON.replace("1 1 4", "1 1 5"), 4, "one of the activities 1 to 4"),
        (PATTERSON.replace("1 1 4", "1 2 4"), 4, "activity 2 end in the middle of a line"),
        (PATTERSON.removesuffix("0 0 0 0\n"), 6, "ends before all of activity 4"),
        (PATTERSON + "0 0 0 0\n", 8, "more activities"),
        (PSPLIB.replace("5       2    1", "5       2"), 17, "needs 5 numbers here, but has 4"),
        (PSPLIB.replace("   3        1  ", "   3        2  "), 19, "4 activities with 5 modes"),
        (PSPLIB.replace("#modes  #successors", "modes predecessors"), 7, "the columns must be"),
        (PSPLIB.replace("duration  R 1", "R 1 duration"), 14, "the columns must be"),
        (PSPLIB.replace("mode duration", "mode deadline"), 14, "the columns must be"),
        (PSPLIB.replace(":  0   N", ":  1   N"), 3, "2 resources are announced"),
        (PSPLIB.replace("):  4", "):  5"), 2, "5 activities are announced"),
        (PSPLIB.partition("RESOURCEAV")[0], 20, "one section RESOURCEAVAILABILITIES"),
        (PROJECT_DZN.replace("2..3", "2..9"), 3, "one of the activities"),
        (PROJECT_DZN.replace("2..3", "2..99999999999"), 3, "more than 500,000 members"),
        ("x = [1];", 1, "must give n_jobs"),
        (SHOP.replace("5", "5" * 1001), 3, "more than 1000 digits"),
    ],
)
def test_a_broken_shop_is_refused_by_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        shop(text.encode())
    assert raised.value.line == line


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (LIBRARY, {}, "holds 2 instances; give --pick a number from 1 to 2, or a name: a, b"),
        (LIBRARY, {"pick": "c"}, "none is 'c'"),
        (SHOP + "instance b\n" + SHOP, {}, "holds 2 instances"),
        (LIBRARY.replace("instance a", "instance b"), {"pick": "b"}, "2 instances are called"),
        (OTHER + TAILLARD, {"pick": 0}, "a number from 1 to 2"),
        (SHOP, {"pick": 2}, "holds one instance"),
        (TAILLARD + "9\n", {}, "give --problem jobshop or --problem openshop"),
        (MATRIX, {"problem": "jobshop"}, "is an open shop, and not a job shop"),
        (LAGS, {"problem": "jobshop"}, "with time lags, and not"),
        (SHOP, {"problem": "timelags"}, "and not a job shop with time lags"),
        (SHOP, {"problem": "flowshop"}, "is no problem"),
        (encode(var("x")), {"problem": "jobshop"}, "takes neither"),
    ],
)
def test_nothing_is_guessed_in_silence(text, options, cause):
    with pytest.raises(InputError, match=cause):
        shop(text, **options)


def test_both_commands_say_what_they_assumed_and_take_the_same_flags(tmp_path):
    (tmp_path / "t").write_text(OTHER + TAILLARD)
    note = run("solve", "t", "--pick", 2, "--json", cwd=tmp_path).stderr
    assert "assumed to be a job shop" in note
    flags = ("--pick", 2, "--problem", "openshop")
    assert "assumed" not in run("solve", "t", *flags, "--trace", "out", cwd=tmp_path).stderr
    assert run("check-trace", "out", "--model", "t", *flags, cwd=tmp_path).returncode == 0
    wrong = run("check-trace", "out", "--model", "t", "--pick", 2, cwd=tmp_path)
    assert (wrong.returncode, "assumed to be a job shop" in wrong.stderr) == (1, True)


def test_taillards_first_draws():
    model = load_instance("jobshop:15x15:840612802:398197754")
    assert [-model.constraints[f"j0_{k}"].rhs for k in range(3)] == [94, 66, 10]
    assert "s0_0" in model.constraints["m6"].starts
    assert solve(load_instance("openshop:4x4:1166510396:164000672")).objective == 193


@pytest.mark.parametrize(
    ("name", "options", "twin"),
    [
        ("jobshop/ta01", {}, "jobshop:15x15:840612802:398197754"),
        ("openshop/ta4x4_1os.txt", {}, "openshop:4x4:1166510396:164000672"),
        ("openshop/tai44_0.txt", {"problem": "openshop"}, "openshop/ta4x4_1os.txt"),
        ("openshop/j3-per0-1.osp", {}, "openshop/j3-per0-1.txt"),
        ("jobshop-layouts/tai01.txt", {}, "jobshop/ta01"),
        ("jobshop-layouts/tai15_15.txt", {"pick": 10}, "jobshop/ta10"),
        ("jobshop-layouts/jobshop1.txt", {"pick": "orb07"}, "jobshop/orb07"),
        ("jobshop-layouts/jobshop_la01.dzn", {}, "jobshop/la01"),
        ("jobshop-layouts/mt06.dzn", {}, "jobshop/ft06"),
    ],
)
def test_a_public_file_reads_like_its_twin(instances, name, options, twin):
    other = load_instance(twin if ":" in twin else instances / twin)
    assert list(load_instance(instances / name, **options)) == list(other)
