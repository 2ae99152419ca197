"""One examination for every constraint: its formula, its evaluation, its facts, and Gecode."""

import re
import subprocess
import time
from importlib import import_module
from itertools import islice
from random import Random

import pytest
from boundary import DECLARED, NAMES, OVER, POINTS, constraints, holds, near_the_boundary, solutions
from hypothesis import given, settings
from hypothesis import strategies as st
from support import program

from lcgcheck.checker.constraints import formula, source_of, violation
from lcgcheck.checker.constraints.arithmetic import Arithmetic
from lcgcheck.checker.constraints.formulas import Formulas
from lcgcheck.checker.kernel.goal import Goal
from lcgcheck.checker.kernel.smt import Smt
from lcgcheck.checker.kernel.terms import Terms
from lcgcheck.checker.tactics.conditions import shared_theorems
from lcgcheck.checker.tactics.prover import Tactics
from lcgcheck.fuzz.strategies.constraints import reified
from lcgcheck.traces.constraints import TYPES
from lcgcheck.traces.records import Cumulative

SMT = Smt()
NEGATABLE = ("lex_less", "count", "increasing", "all_different", "linear")  # in MiniZinc
every_type = pytest.mark.parametrize("kind", TYPES)


def share(divisor):
    return settings(max_examples=max(settings().max_examples // divisor, 2))


def refuted(formulas, *terms):
    return SMT.refutes(
        [*terms, formulas.boolean("b")], len(formulas.numbers), time.monotonic() + 60
    )


def follows(constraint, fact):
    formulas = Formulas()
    return refuted(formulas, formula(constraint, formulas), f"(not {fact.text(formulas)})")


@every_type
@share(5)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_formula_and_evaluation_agree(kind, data, seed):
    constraint, random = data.draw(constraints(kind)), Random(seed)
    points = [*random.sample(POINTS, 200), {x: random.randint(-9, 9) for x in NAMES} | {"b": 0}]
    true = [point for point in points if violation(constraint, point) is None]
    for values in (*true[:3], *points[-4:]):
        formulas = Formulas()
        term, fixed = formula(constraint, formulas), formulas.equal(values, values.values())
        assert (values in true) == holds(constraint, values)
        assert refuted(formulas, fixed, f"(not {term})" if values in true else term)


def choices_made(constraint, random):
    """The facts that the tactics use on true steps, as kinds and numbers."""
    terms = Terms(DECLARED)
    goal, sources = (
        Goal(terms, shared_theorems(), 10),
        [source_of(constraint, terms), Arithmetic(terms)],
    )
    tactics = Tactics(goal, False)
    used = tactics.work.used = []
    for step in islice(near_the_boundary(solutions([constraint]), random), 25):
        goal.decide(sources, [terms.atom_of(literal) for literal in step], -1, tactics)
    made = {(c.source, c.kind, tuple(c.numbers)): None for c in used if c.kind != "whole"}
    return [*made, *((sources[0], "basic", (k,)) for k in range(len(sources[0].basics())))]


def mutated(numbers, random):
    numbers = list(numbers)
    for _ in range(random.randint(1, 2) if numbers else 0):
        at = random.randrange(len(numbers))
        numbers[at] = random.choice(
            [numbers[at] - 1, numbers[at] + 1, random.choice(numbers), -1, 0]
        )
    return random.choice([numbers, numbers, numbers, numbers[:-1], numbers + numbers[-4:]])


@every_type
@share(10)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_z3_proves_each_fact_that_is_chosen_rightly_or_wrongly(kind, data, seed):
    constraint, random = data.draw(constraints(kind)), Random(seed)
    made = choices_made(constraint, random)
    for source, name, numbers in random.sample(made, min(len(made), 6)):
        assert follows(constraint, source.fact(name, list(numbers)))
        for _ in range(6):
            try:
                fact = source.fact(name, mutated(numbers, random))
            except (ValueError, IndexError):
                continue
            assert follows(constraint, fact)


@share(1)
@given(constraints("cumulative") | constraints("disjunctive"), st.integers(0, 2**32))
def test_z3_proves_any_crowd_and_any_span(constraint, seed):
    """Arbitrary numbers reach the strides, weighings and origins that tiny steps seldom need."""
    random, source = Random(seed), source_of(constraint, Terms(DECLARED))
    number, count, proved = random.randint, len(constraint.starts), 0
    for _ in range(400):
        tasks = [
            (k, number(1, 4), number(1, 4)) for k in random.sample(range(count), number(0, count))
        ]
        head = [
            number(-1, 4),
            number(-1, 3),
            number(1, 3),
            number(1, 3),
            number(-3, 3),
            number(0, 5),
        ]
        choice = random.choice([
            ("crowd", head + [n for task in tasks for n in (*task, number(1, 2))]),
            ("span", head[-1:] + [n for task in tasks for n in task]),
        ])  # fmt: skip
        try:
            fact = source.fact(*choice)
        except ValueError:
            continue
        assert follows(constraint, fact)
        if (proved := proved + 1) == 3:
            break


def test_a_crowd_speaks_exactly_when_its_count_adds_up():
    source = source_of(
        Cumulative("r", ("v0", "v1", "v2"), (3, 3, 3), (2, 2, 2), 5), Terms(DECLARED)
    )

    def crowd(count, stride, weighing, share):
        tasks = [n for k in range(3) for n in (k, 3, 2, share)]
        return source.fact("crowd", [-1, 0, count, stride, weighing, 5, *tasks])

    for speaks in [(3, 1, 1, 3), (4, 1, 2, 3), (4, 1, -2, 3), (1, 3, 1, 1)]:
        assert follows(source.constraint(), crowd(*speaks))
    for silent in [(4, 1, 1, 3), (5, 1, 2, 3), (5, 1, -2, 3), (4, 1, -1, 3), (1, 4, 1, 1)]:
        with pytest.raises(ValueError, match="no fact"):
            crowd(*silent)


@pytest.mark.parametrize("kind", [kind for kind in TYPES if kind != "smt"])
@share(25)
@given(data=st.data())
def test_gecode_finds_the_same_solutions(kind, data, tmp_path_factory):
    draws = reified.draws(OVER, "c", NEGATABLE) if kind == "reified" else constraints(kind)
    drawn = data.draw(st.lists(draws, min_size=2, max_size=2))
    constraint = max(drawn, key=lambda c: (solutions([c]) > 0, len(c.names())))
    stated = import_module(f"lcgcheck.fuzz.strategies.constraints.{kind}").in_minizinc(constraint)
    names, path = constraint.names() or ["b"], tmp_path_factory.mktemp("gecode") / "model.mzn"
    domains = "".join(
        "var {}..{}: {};".format(*v.ranges()[0], v.name) for v in OVER if v.name in names
    )
    path.write_text(
        f'include "globals.mzn"; {domains} constraint {stated}; output [show([{",".join(names)}])];'
    )
    words = [program("minizinc"), "--solver", "gecode", "-G", "std", "-a", path]
    printed = subprocess.run(words, capture_output=True, text=True)
    assert "=====" in printed.stdout and "ERROR" not in printed.stdout, printed.stderr  # noqa: PT018
    ours = {str([p[x] for x in names]) for p in POINTS if violation(constraint, p) is None}
    assert ours == set(re.findall(r"\[.*\]", printed.stdout))
