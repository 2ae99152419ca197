"""Whatever is proposed to the kernel, it accepts no false step."""

import re
from contextlib import suppress
from itertools import islice
from random import Random

import pytest
from boundary import DECLARED, cited, near_the_boundary, solutions, survivors
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

from lcgcheck.checker.constraints import source_of
from lcgcheck.checker.constraints.arithmetic import Arithmetic
from lcgcheck.checker.constraints.facts import Choice
from lcgcheck.checker.constraints.formulas import Formulas
from lcgcheck.checker.kernel.goal import Goal, Prover
from lcgcheck.checker.kernel.terms import Atom, Terms
from lcgcheck.checker.kernel.theorems import Theorems
from lcgcheck.checker.tactics.conditions import conditions_for, shared_theorems
from lcgcheck.checker.tactics.prover import Tactics
from lcgcheck.traces.records import Clause, Linear, Var

KINDS = ["basic", "basic", "whole", "link", "edge", "apart", "crowd", "span", "pigeonhole", "part"]


class Scripted(Prover):
    def __init__(self, script):
        self._script = script

    def prove(self, goal):
        self._script(goal)


def wrong_conditions(random):
    """The right ones, and then some with a part dropped, a number moved, or nothing to meet."""

    def spoiled(part, depth):
        parts = [*part]
        if not parts:
            return ()
        at = random.randrange(len(parts))
        if depth == 3:
            parts[at] += random.choice([-1, 1]) if at == 0 else -min(parts[at], 1)
        elif random.random() < 0.35:
            parts[at : at + 1] = random.choice([[], [(-1,)] if depth == 2 else []])
        else:
            parts[at] = spoiled(parts[at], depth + 1)
        return tuple(parts)

    def propose(form):
        right = conditions_for(form)
        return [(), ((((-1,),),),), *(spoiled(c, 0) for c in right[:2] * 2), *right]

    return propose


def mischief(random, stolen, strangers):
    """`stolen` are choices that proved a neighbouring step, and `strangers` are not cited."""

    def choice(goal):
        source = random.choice([*goal.sources, *goal.sources, *strangers])
        if not stolen or random.random() < 0.3:
            numbers = [random.randint(-2, 4) for _ in range(random.choice([1, 1, 2, 3, 5, 10, 14]))]
            return Choice(source, random.choice(KINDS), numbers)
        old = random.choice(stolen)
        numbers = [n + random.choice([0] * 8 + [-1, 1]) for n in old.numbers]
        return Choice(random.choice([old.source] * 5 + [source]), old.kind, numbers)

    def script(goal):
        def term():
            return random.choice([*goal.terms.ordered, *goal.terms.differences.values()])

        moves = [
            *[lambda: goal.refute(choice(goal))] * 8,
            *[lambda: goal.suppose(Atom(term(), random.randrange(4), random.randint(-2, 5)))] * 4,
            lambda: goal.ask([choice(goal) for _ in range(random.randrange(3))], Formulas(), 0),
            lambda: goal.assume_root(term()),
            lambda: goal.decide([*strangers], [], 0, Prover()),
            goal.retract,
            random.choice([goal.retract, goal.restart]),
        ]
        for _ in range(60):
            with suppress(ValueError, IndexError):
                random.choice(moves)()

    return Scripted(script)


@given(cited(), st.integers(0, 2**32))
def test_no_proposal_gets_a_false_step_accepted(constraints, seed):
    random, terms, points = Random(seed), Terms(DECLARED), solutions(constraints)
    sources = [*(source_of(c, terms) for c in constraints), Arithmetic(terms)]
    strangers = [source_of(Clause("false", ()), terms)]
    honest = Goal(terms, shared_theorems(), 10)
    tactics, misled = Tactics(honest, False), Goal(terms, Theorems(wrong_conditions(random)), 10)
    stolen = tactics.work.used = []
    for step in islice(near_the_boundary(points, random), 8):
        atoms = [terms.atom_of(literal) for literal in step]
        if not survivors(points, step):
            honest.decide(sources, atoms, -1, tactics)
        else:
            assert not misled.decide(sources, atoms, -1, mischief(random, stolen[-8:], strangers))
            assert not misled.decide(sources, atoms, -1, Tactics(misled, False))


def decides(texts, conditions, root_size=-1, before=lambda goal: None):
    """Whether x + y <= 5 refutes them, by these conditions."""
    terms = Terms({"x": Var("x", 9, 20), "y": Var("y", 0, 20)})
    source = source_of(Linear("c", ("x", "y"), (1, 1), "<=", 5), terms)

    def script(goal):
        before(goal)
        goal.refute(Choice(source, "basic", [0]))

    goal = Goal(terms, Theorems(conditions), 10)
    return goal.decide([source], [terms.atom(text) for text in texts], root_size, Scripted(script))


@pytest.mark.parametrize(("constant", "accepted"), [(1, [7]), (0, [6, 7]), (-1, [])])
def test_a_condition_counts_only_if_z3_proves_it(constant, accepted):
    condition = ((((1, 0), (1, 1), (constant,)),),)
    assert [n for n in (5, 6, 7) if decides([f"x>={n}", "y>=0"], lambda _: [condition])] == accepted


def test_a_refuted_case_proves_only_its_negation():
    assert not decides(["y>=0"], conditions_for, before=lambda g: g.suppose(g.terms.atom("x>=6")))


@pytest.mark.parametrize("root_size", [-1, 0])
def test_the_root_is_assumed_only_where_it_may_be(root_size):
    def assume(goal):
        goal.assume_root(goal.terms.variable("x"))

    assert decides(["y>=0"], conditions_for, root_size, assume) == (root_size == 0)


def test_tactics_write_nothing_of_a_goal():
    """They may call its methods and read it. Python itself would let them do more."""
    lists = "atoms|cases|sources|barred|rooted"
    writing = re.compile(
        rf"goal\._|goal\.\w+ [-+|]?= |\.({lists})\.(app|ext|pop|clear|ins|rem|upd)"
    )
    files = [*(ROOT / "checker" / "tactics").rglob("*.py")]
    assert files
    assert [path.name for path in files if writing.search(path.read_text())] == []
