"""Steps on a user's own `smt` formula that z3 does not decide at once."""

import json
import time
from itertools import combinations, product
from random import Random

import pytest
from conftest import public
from support import check, con, failures, lemma, linear, var

from lcgcheck.checker import check_trace
from lcgcheck.checker.constraints import source_of, violation
from lcgcheck.checker.constraints.arithmetic import Arithmetic
from lcgcheck.checker.constraints.facts import Choice
from lcgcheck.checker.constraints.formulas import Formulas
from lcgcheck.checker.constraints.smt_text import text_of
from lcgcheck.checker.kernel.goal import Goal, Prover
from lcgcheck.checker.kernel.smt import Smt
from lcgcheck.checker.kernel.terms import Terms
from lcgcheck.checker.tactics.conditions import shared_theorems
from lcgcheck.checker.tactics.formulas import finite
from lcgcheck.checker.tactics.query import Query
from lcgcheck.checker.tactics.reasoning import Reasoning
from lcgcheck.checker.tactics.search import Search
from lcgcheck.checker.tactics.work import Work
from lcgcheck.traces.literals import parse_literal
from lcgcheck.traces.records import AllDifferent, Disjunctive, Var
from lcgcheck.traces.records import Smt as Own

SMT = Smt()
NAMES = ("v1", "v0", "z")  # two of them are each other's aliases
POINTS = [dict(zip(NAMES, point, strict=True)) for point in product(range(3), repeat=3)]


def soon():
    return time.monotonic() + 10


def decided(names, formula, literals):
    """True if the literals are refuted, False if there is a witness, and otherwise None."""
    own = Own("c", tuple(names), formula)
    outcome = Query((own,), tuple(map(parse_literal, literals))).decide(30)
    return True if outcome.valid else None if outcome.witness is None else False


def source(formula):
    terms = Terms({x: Var(x, 0, 2) for x in NAMES})
    return source_of(Own("c", NAMES, formula), terms)


def integer(random, ints, bools, depth):
    if depth == 0:
        return random.choice([*ints, "0", "1", "2"])
    a, b = (integer(random, ints, bools, random.randrange(depth)) for _ in range(2))
    op = random.choice(["+", "-", "*", "ite", "let"])
    if op == "let":
        name = random.choice([*ints, "i"])
        return f"(let (({name} {a})) {integer(random, [*ints, name], bools, depth - 1)})"
    test = boolean(random, ints, bools, depth - 1) if op == "ite" else ""
    return f"({op} {test} {a} {b})"


def boolean(random, ints, bools, depth):
    op = random.choice(["and", "or", "=>", "=", "not", "let", "exists", "forall", "<", "name"])
    if op == "name" and bools:
        return random.choice(bools)
    if depth == 0 or op in ("<", "name"):
        a, b = (integer(random, ints, bools, depth) for _ in range(2))
        return f"({random.choice(['<', '<=', '=', 'distinct'])} {a} {b})"
    if op in ("exists", "forall"):
        return f"({op} ((p Bool)) {boolean(random, ints, [*bools, 'p'], depth - 1)})"
    if op == "let":
        name = random.choice(ints)
        bindings = (
            f"({name} {integer(random, ints, bools, 1)}) (p {boolean(random, ints, bools, 0)})"
        )
        return f"(let ({bindings}) {boolean(random, ints, [*bools, 'p'], depth - 1)})"
    count = 1 if op == "not" else random.randint(2, 3)
    return f"({op} {' '.join(boolean(random, ints, bools, depth - 1) for _ in range(count))})"


def solutions(own):
    return [point for point in POINTS if violation(own.record, point) is None]


def test_a_case_is_excluded_only_if_it_has_no_solution():
    proofs = 0
    for seed in range(30):
        random = Random(seed)
        own = source(boolean(random, NAMES, [], 3))
        parts, true = own.parts(), solutions(own)
        for point in POINTS:
            case = f"(and {' '.join(f'(= {parts.aliases[x]} {point[x]})' for x in NAMES)})"
            everything = list(range(len(parts.parts)))
            steps = [(everything, boolean(random, parts.names, [], 0))] * random.randrange(2)
            if own.exclude(case, [*steps, (everything, "false")], SMT, soon()):
                proofs += 1
                formulas = Formulas()
                fact = own.fact("excluded", []).text(formulas)
                stated = [fact, formulas.equal(NAMES, point.values())]
                assert point not in true
                assert SMT.refutes(stated, 3, soon())
                for other in true[:2]:
                    assert not SMT.refutes([fact, formulas.equal(NAMES, other.values())], 3, soon())
    assert proofs > 100


def test_the_parts_of_an_existential_formula_keep_its_solutions():
    own = source(
        "(=> (> z 0) (exists ((k Int)) (and (= v0 (* 2 k)) (not (exists ((k Int)) false)))))"
    )
    parts = own.parts()
    for point in POINTS:
        formulas, values = Formulas(), {parts.aliases[x]: point[x] for x in NAMES}
        stated = [text_of(part, formulas, values) for part in parts.parts]
        refuted = SMT.refutes(stated, len(formulas.numbers), soon())
        assert refuted == (point["z"] > 0 and point["v0"] == 1)


@pytest.mark.parametrize("steps", [[], [([0], "true")]])
def test_a_proof_must_end_in_false(steps):
    own = source("(< z 1)")
    with pytest.raises(ValueError, match="no fact"):
        own.exclude("true", steps, SMT, soon())
    with pytest.raises(ValueError, match="no fact"):
        own.fact("excluded", [])


def test_a_constraint_is_implied_only_if_every_solution_keeps_it():
    proofs = 0
    for seed in range(150):
        random = Random(seed)
        some = tuple(random.sample(NAMES, 2))
        sizes = (random.randint(0, 2), random.randint(0, 2))
        other = random.choice([AllDifferent("c", some), Disjunctive("c", some, sizes)])
        own = source(f"(and {boolean(random, NAMES, [], 0)} {boolean(random, NAMES, [], 1)})")
        if own.imply(other, SMT, soon()):
            proofs += 1
            assert not any(violation(other, point) for point in solutions(own))
        else:
            assert not own.implied
    assert proofs > 20


def test_what_a_formula_implies_serves_only_a_step_that_cites_it():
    own = source("(< v0 v1)")
    assert own.imply(AllDifferent("c", ("v0", "v1")), SMT, soon())

    class Using(Prover):
        def prove(self, goal):
            goal.ask([Choice(own.implied[0], "whole", [])], Formulas(), soon())

    atoms, arithmetic = [own.terms.atom("v0==1"), own.terms.atom("v1==1")], Arithmetic(own.terms)
    assert Goal(own.terms, shared_theorems(), 10).decide([own, arithmetic], atoms, -1, Using())
    with pytest.raises(ValueError, match="does not cite"):
        Goal(own.terms, shared_theorems(), 10).decide([arithmetic], atoms, -1, Using())


@pytest.mark.parametrize("true", [True, False])
def test_a_running_maximum(true):
    names, formula = [f"x{i}" for i in range(36)], "true"
    for x in reversed(names):
        formula = f"(and (> (+ top 2) {x}) (let ((top (ite (<= {x} top) top {x}))) {formula}))"
    holes = [f"x{3 * k + 1}!={2 * k + 2}" for k in range(12)]
    assert decided(names, f"(let ((top 0)) {formula})", [*holes, f"x35>={24 + true}"]) is true


def looked_up(table):
    rows = [f"(ite (and (= q {q}) (= x {x})) {value} " for (q, x), value in table.items()]
    return "".join(rows) + "0" + ")" * len(rows)


@pytest.mark.parametrize("true", [True, False])
@pytest.mark.parametrize("spelling", ["let", "exists"])
def test_an_automaton_with_costs(spelling, true):
    random, names = Random(1), [f"x{i}" for i in range(24)]
    moves = {key: random.randrange(6) for key in product(range(6), range(3))}
    costs = {key: random.randrange(90) for key in moves}
    dearest = {0: 0}
    for _ in names:
        ways = [(c + costs[q, x], moves[q, x]) for q, c in dearest.items() for x in range(3)]
        dearest = {q: c for c, q in sorted(ways)}
    move, cost = looked_up(moves), looked_up(costs)
    if spelling == "let":
        formula = "(<= total c)"
        for x in reversed(names):
            step = f"(q (let ((x {x})) {move})) (c (+ c (let ((x {x})) {cost})))"
            formula = f"(let ({step}) (and (<= 0 {x} 2) {formula}))"
        formula = f"(let ((q 0) (c 0)) {formula})"
    else:
        inner = " ".join(f"(q{i} Int) (k{i} Int)" for i in range(25))
        steps = [
            f"(let ((q q{i}) (x {x})) (and (>= x 0) (< x 3) (= {move} q{i + 1}) (= k{i} {cost})))"
            for i, x in enumerate(names)
        ]
        total = f"(= (+ {' '.join(f'k{i}' for i in range(24))}) total)"
        formula = f"(exists ({inner}) (and (= q0 0) {total} {' '.join(steps)}))"
    assert decided([*names, "total"], formula, [f"total>={max(dearest.values()) + true}"]) is true


@pytest.mark.parametrize("true", [True, False])
def test_rectangles_that_do_not_overlap(true):
    sizes = [(w, 10) for w in (7, 13, 20, 9, 11, 5, 15, 16, 4, 12, 8, 20)][: 11 + true]
    sizes[-1] = (1, 1) if true else sizes[-1]
    overlaps = [
        f"(not (and (< x{i} (+ {c} x{j})) (> (+ y{i} {b}) y{j})"
        f" (< y{i} (+ y{j} {d})) (< (- x{j} x{i}) {a})))"
        for (i, (a, b)), (j, (c, d)) in combinations(enumerate(sizes), 2)
    ]
    names = [f"{axis}{i}" for i in range(len(sizes)) for axis in "xy"]
    bounds = [f"{x}>=0" for x in names]
    for i, (w, h) in enumerate(sizes):
        bounds += [f"x{i}<={40 - w}", f"y{i}<={30 - h}"]
    assert decided(names, f"(and {' '.join(overlaps)})", bounds) is true


@pytest.mark.parametrize("true", [True, False])
@pytest.mark.parametrize("spelling", ["tasks", "pairs", "distinct"])
def test_a_machine_and_distinct_values(spelling, true):
    sizes = {f"s{i}": 3 + i if spelling == "tasks" else 1 for i in range(16)}
    pairs = list(combinations(sizes, 2))
    terms = {
        "tasks": [f"(=> (< {a} (+ {b} {sizes[b]})) (>= {b} (+ {a} {sizes[a]})))" for a, b in pairs],
        "pairs": [f"(not (= {a} {b}))" for a, b in pairs],
        "distinct": [f"(distinct {' '.join(sizes)})"],
    }[spelling]
    end = sum(sizes.values()) - true
    bounds = [f"{x}{bound}" for x in sizes for bound in (">=0", f"<={end - sizes[x]}")]
    assert decided(sizes, f"(and {' '.join(terms)})", bounds) is true


@pytest.mark.parametrize("true", [True, False])
def test_a_ranking(true):
    nodes = range(15)
    terms = [f"(distinct {' '.join(f'x{i}' for i in nodes)})"]
    terms += [f"(<= 0 x{i} 14)" for i in nodes]
    terms += [
        f"(=> (and (= x{i} {j}) (distinct first {j})) (>= r{i} (+ r{j} 1)))"
        for i, j in product(nodes, nodes)
        if i != j
    ]
    inner = " ".join(f"(r{i} Int)" for i in nodes)
    formula = f"(exists ((first Int) {inner}) (and {' '.join(terms)}))"
    literals = ["x0==1", "x1==2", "x2==0", *["x9!=9"] * true]
    assert decided([f"x{i}" for i in nodes], formula, literals) is true


def test_a_sum_of_quotients():
    records, reason = [var("total", -(10**6), 10**6)], ""
    for i in range(5):
        a, b, q = names = [f"a{i}", f"b{i}", f"q{i}"]
        formula = f"(= {q} (ite (< {a} 0) (- (div (- {a}) {b})) (div {a} {b})))"
        records += [var(x, -9000, 9000) for x in names]
        records.append(con(f"c{i}", "smt", vars=names, formula=formula))
        reason += f" {a}>=-300 {a}<={5000 + 700 * i} {b}>={12 + i} {b}<=150"
    records.append(linear("sum", {f"q{i}": 1 for i in range(5)} | {"total": -1}, "==", 0))
    most = sum((5000 + 700 * i) // (12 + i) for i in range(5))
    step = lemma(f"total<={most}", reason, *[f"c{i}" for i in range(5)], "sum")
    assert check(*records, step).verdict == "valid"


def test_the_finite_encoding_finds_a_witness():
    own = source("(and (= (* v0 v1) 391) (< 1 v0 v1 100) (= z v0))")
    found = []

    class Encoding(Prover):
        def prove(self, goal):
            search = Search(Reasoning(work := Work(goal)))
            finite.attempt(work, search, [Choice(own, "whole", [])], soon())
            found.append(search.witness)

    goal = Goal(own.terms, shared_theorems(), 10)
    assert not goal.decide([own, Arithmetic(own.terms)], [], -1, Encoding())
    assert found == [{"v0": 17, "v1": 23, "z": 17}]


def test_the_public_hard_steps():
    folder = public("cases/hard")
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        with (folder / name).open("rb") as trace:
            verdict = check_trace(trace)
        assert verdict.verdict == expected["verdict"], name
        assert failures(verdict) == [tuple(pair) for pair in expected.get("failures", [])], name
