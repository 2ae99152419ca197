"""The worked examples of van Vliet's paper on detectable precedences, with its numbers."""

import io

import pytest
from support import decode, machine, model_of, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.solver.alone import rule_fixpoint

RULE = "detectable-precedences"


def one_machine(*tasks):
    """From triples of est, p and lct."""
    named = {f"s{number}": task for number, task in enumerate(tasks, 1)}
    windows = [var(name, est, lct - p) for name, (est, p, lct) in named.items()]
    return model_of(*windows, machine("m", {name: p for name, (_, p, _) in named.items()}))


EXAMPLE_1 = one_machine((0, 2, 4), (0, 4, 14))
EXAMPLE_4 = one_machine((0, 2, 6), (3, 5, 10), (7, 5, 15), (4, 2, 20))


def first_reason(model, strategy, lit):
    _, trace = traced(model, rules=[], explain={RULE: strategy})
    steps = [record for record in decode(trace) if record.get("rule") == RULE]
    return next(set(step["reason"]) for step in steps if step["lit"] == lit)


def test_example_4():
    bounds = rule_fixpoint(EXAMPLE_4, EXAMPLE_4.constraints["m"], RULE)
    assert (bounds["s3"][0], bounds["s4"][0]) == (8, 8)


@pytest.mark.parametrize(
    ("strategy", "lit", "reason"),
    [
        ("naive", "s3>=8", "s1>=0 s1<=4 s2>=3 s2<=5 s3>=7 s3<=10 s4>=4 s4<=18"),
        ("previously-scheduled", "s3>=8", "s3>=7 s1>=0 s1<=4 s2>=3 s2<=5"),
        ("previously-scheduled", "s4>=8", "s4>=4 s1>=0 s1<=4 s2>=3 s2<=5"),
        ("last-cluster", "s3>=8", "s2>=3 s2<=5 s3>=1"),
        ("last-cluster", "s4>=8", "s2>=3 s2<=5 s4>=4"),
    ],
)
def test_examples_6_7_and_10(strategy, lit, reason):
    assert first_reason(EXAMPLE_4, strategy, lit) == set(reason.split())


def test_example_5_is_refused_unless_the_domains_are_assumed():
    assert first_reason(EXAMPLE_1, "lifted-window", "s2>=2") == {"s1>=-3", "s1<=2", "s2>=-1"}
    _, trace = traced(EXAMPLE_1, explain={RULE: "lifted-window"})
    assert check_trace(io.BytesIO(trace)).failures[0].rule == RULE
    assert check_trace(io.BytesIO(trace), assume_root=True).verdict == "valid"
