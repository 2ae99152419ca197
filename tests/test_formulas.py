"""What z3 is told is what the constraints mean, whatever the hints choose."""

import z3
from hypothesis import given
from hypothesis import strategies as st

from lcgcheck.checker.hints.crowds import quick_crowds
from lcgcheck.checker.trusted.formulas import Formulas
from lcgcheck.checker.trusted.lemmas import Crowd, Pigeonhole, Span, lemma_term
from lcgcheck.checker.trusted.meaning import violation
from lcgcheck.checker.trusted.order_form import MAX_LEMMAS, form_of, query_of_form
from lcgcheck.checker.trusted.resource import Resource
from lcgcheck.checker.trusted.terms import Terms
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.evaluation import satisfies
from lcgcheck.traces import Model
from lcgcheck.traces.records import Cumulative, Disjunctive, Var

OVER = [Var(f"v{i}", 0, 4) for i in range(4)]
GLOBALS = (
    strategies.disjunctives(OVER) | strategies.cumulatives(OVER) | strategies.all_differents(OVER)
)
POSITIONS = st.lists(st.integers(-1, 5), max_size=7).map(tuple) | st.just((0, 1, 2, 3))
SMALL = st.integers(-1, 6)
SHARES = st.lists(st.tuples(st.integers(-1, 4), SMALL), min_size=2).map(tuple)
LEMMAS = (
    st.builds(Span, POSITIONS)
    | st.builds(Crowd, SMALL, SMALL, st.lists(st.tuples(st.integers(-1, 4), SMALL)).map(tuple))
    | st.builds(Pigeonhole, POSITIONS, st.lists(SMALL, max_size=4).map(tuple))
)


def satisfiable(formulas, *terms):
    solver = z3.Solver()
    declarations = "".join(f"(declare-const x{i} Int)" for i in range(formulas.constants))
    solver.from_string(declarations + "".join(f"(assert {term})" for term in terms))
    result = solver.check()
    assert result != z3.unknown
    return result == z3.sat


def implies(constraint, make_term):
    formulas = Formulas()
    for variable in OVER:
        formulas.operand(variable.name)
    whole, term = formulas.constraint(constraint), make_term(formulas)
    starts = [formulas.operand(x) for x in getattr(constraint, "starts", ())]
    if formulas.constants > len(OVER):  # a span names its first start: some start must do
        term = f"(or {' '.join(f'(let ((x{len(OVER)} {s})) {term})' for s in starts)})"
    return not satisfiable(formulas, whole, f"(not {term})")


@given(GLOBALS | strategies.linears(OVER) | strategies.clauses(OVER), st.data())
def test_formula_and_evaluation_agree(constraint, data):
    values = {variable.name: data.draw(st.integers(-2, 7)) for variable in OVER}
    formulas = Formulas()
    fixed = [f"(= {formulas.operand(x)} {formulas.operand(v)})" for x, v in values.items()]
    holds = satisfies(constraint, values)
    assert satisfiable(formulas, formulas.constraint(constraint), *fixed) == holds
    assert (violation(constraint, values) is None) == holds


@given(GLOBALS, POSITIONS)
def test_a_constraint_implies_itself_on_any_positions(constraint, positions):
    assert implies(constraint, lambda formulas: formulas.constraint(constraint, positions))


@given(GLOBALS, st.lists(LEMMAS, min_size=5, max_size=5))
def test_a_constraint_implies_any_lemma(constraint, lemmas):
    for lemma in lemmas:
        assert implies(constraint, lambda f, lemma=lemma: lemma_term(lemma, constraint, f))


def test_a_lemma_speaks_exactly_when_its_count_adds_up():
    names = ("v0", "v1", "v2")
    for resource in (
        Disjunctive("m", names, (2, 3, 1)),
        Cumulative("r", names, (2, 3, 1), (2,) * 3, 2),
    ):
        shares = ((0, 2), (1, 3), (2, 1))
        for lemma in (Crowd(0, 5, shares), Span((0, 1, 2))):
            assert lemma_term(lemma, resource, Formulas()) != "true"
            assert implies(resource, lambda f, lemma=lemma, c=resource: lemma_term(lemma, c, f))
        for lemma in (Crowd(0, 6, shares), Crowd(0, 5, ((1, 3), (1, 3))), Span(()), Span((1, 1))):
            assert lemma_term(lemma, resource, Formulas()) == "true"


@given(
    strategies.disjunctives(OVER) | strategies.cumulatives(OVER),
    st.lists(st.builds(Crowd, SMALL, SMALL, SHARES), max_size=3),
    st.lists(st.tuples(st.integers(0, 3), st.integers(-2, 4), st.integers(0, 3)), max_size=6),
)
def test_an_order_form_is_satisfiable_exactly_if_its_lemmas_and_bounds_are(
    constraint, lemmas, windows
):
    terms = Terms(Model(OVER))
    texts = {
        f"v{k}{op}": bound
        for k, lo, size in windows
        for op, bound in ((">=", lo), ("<=", lo + size))
    }
    atoms = [terms.atom(f"{head}{bound}") for head, bound in texts.items()]
    resource = Resource(constraint)
    for chosen in (lemmas, quick_crowds(resource, atoms)):
        form = form_of(resource, chosen, atoms)
        if form is None:
            continue
        formulas, ranks, query = Formulas(), Formulas(), query_of_form(form)
        stated = [lemma_term(lemma, constraint, formulas) for lemma in chosen[:MAX_LEMMAS]]
        stated += [formulas.literal(atom.literal()) for atom in atoms]
        ranked = [*map(ranks.constraint, query.constraints), *map(ranks.literal, query.literals)]
        assert satisfiable(ranks, *ranked) == satisfiable(formulas, *stated)
