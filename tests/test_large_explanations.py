"""Explanations on 40 and on 60 tasks are decided, each beside a twin that is off by one."""

import io

import pytest
from large_steps import STEPS, trace_of
from lemmas import mixed_lemmas
from support import check, con, failures, lemma, linear, machine, too_hard, var

from lcgcheck.checker import check_trace

N = 40
TASKS = {f"s{k}": 3 + k % 5 for k in range(1, N)}
TOTAL = sum(TASKS.values())
VARIABLES = [var(name, -1000, 1000) for name in ("i", *TASKS)]
MACHINE = machine("m", {"i": 4, **TASKS})


def within(start, end):
    return " ".join(f"{s}>={start} {s}<={end - p}" for s, p in TASKS.items())


def resource(demand, own_demand, capacity):
    demands = [own_demand] + [demand] * len(TASKS)
    return MACHINE | {"type": "cumulative", "demands": demands, "capacity": capacity}


def overload(off):
    return [MACHINE, lemma(None, within(0, TOTAL - 1 + off), "m")]


def edge_finding(off):
    return [MACHINE, lemma(f"i>={TOTAL + off}", f"i>=0 {within(0, TOTAL + 3)}", "m")]


def mirrored_edge_finding(off):
    return [MACHINE, lemma(f"i<={-TOTAL - 4 - off}", f"i<=-4 {within(-TOTAL - 3, 0)}", "m")]


def precedences_by_edges(off):
    reason = " ".join(f"{s}>=0 {s}-i<={-p}" for s, p in TASKS.items())
    return [MACHINE, lemma(f"i>={TOTAL + off}", reason, "m")]


def precedences_by_booleans(off):
    booleans = [{"t": "var", "name": f"b{s}", "bool": True} for s in TASKS]
    orders = [
        linear(f"o{s}", {s: 1, "i": -1}, "<=", -p, **{"if": f"b{s}==1"}) for s, p in TASKS.items()
    ]
    reason = " ".join(f"{s}>=0 b{s}>=1" for s in TASKS)
    return [
        *booleans,
        *orders,
        MACHINE,
        lemma(f"i>={TOTAL + off}", reason, "m", *[o["id"] for o in orders]),
    ]


def edge_finding_with_one_low_demand(off):
    return [resource(8, 3, 10), edge_finding(off)[1]]


def time_point(off):
    reason = " ".join(f"{s}>={1 - p} {s}<=0" for s, p in TASKS.items())
    return [resource(1, 1, N - 1), lemma(f"i>={1 + off}", f"i>=-3 {reason}", "m")]


def hall_set(off):
    reason = " ".join(f"{s}>=1 {s}<={N - 1}" for s in TASKS)
    distinct = con("m", "all_different", vars=["i", *TASKS])
    return [distinct, lemma(f"i>={N + off}", f"i>=1 i<={10**12} {reason}", "m")]


@pytest.mark.parametrize("off", [0, 1], ids=["valid", "one-too-far"])
@pytest.mark.parametrize(
    "scheme",
    [
        overload,
        edge_finding,
        mirrored_edge_finding,
        precedences_by_edges,
        precedences_by_booleans,
        edge_finding_with_one_low_demand,
        time_point,
        hall_set,
    ],
)
def test_it_is_decided(scheme, off):
    records = [*VARIABLES, *scheme(off)]
    verdict = check(*records, query_timeout=30)
    assert not verdict.undecided
    assert failures(verdict) == [(len(records) + 1, "explanation")] * off


@pytest.mark.parametrize("off", [0, 1], ids=["valid", "one-too-far"])
@pytest.mark.parametrize("name", STEPS)
def test_a_step_on_sixty_tasks_is_decided(name, off):
    trace = io.BytesIO(trace_of(STEPS[name](off)))
    verdict = check_trace(trace, assume_root="root" in name, diagnose=False)
    assert verdict.verdict == ("invalid" if off else "valid")


@pytest.mark.parametrize("direct", [False, True])
def test_mixed_lemmas_are_valid(direct):
    assert check_trace(io.BytesIO(trace_of(mixed_lemmas(200, 12))), direct=direct)


def test_what_z3_cannot_decide_is_incomplete():
    verdict = check(*too_hard(), query_timeout=0.3)
    assert (verdict.verdict, len(verdict.undecided), verdict.failures) == ("incomplete", 1, [])
    assert not verdict


@pytest.mark.parametrize(("bound", "verdict"), [(7, "valid"), (8, "invalid")])
def test_a_long_array_costs_no_long_theorem(bound, verdict):
    array = [7 + k % 50 for k in range(3000)]
    element = con("c", "element", index="i", array=array, result="r")
    step = lemma(f"r>={bound}", "", "c")
    assert check(var("i"), var("r"), element, step, query_timeout=20).verdict == verdict


def test_sizes_past_any_float_are_packed():
    unit, names = 10**310, [f"s{k}" for k in range(6)]
    tasks = {"starts": names, "durations": [unit * (1 + k % 3) for k in range(6)]}
    resource = con("c", "cumulative", **tasks, demands=[1 + k % 2 for k in range(6)], capacity=3)
    for deadline, verdict in ((5, "valid"), (7, "invalid")):
        ends = [deadline * unit - p for p in tasks["durations"]]
        reason = " ".join(f"{x}>=0 {x}<={end}" for x, end in zip(names, ends, strict=True))
        step = lemma(None, reason, "c")
        assert check(*map(var, names), resource, step, diagnose=False).verdict == verdict
