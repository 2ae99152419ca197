"""A failure as a tiny trace that fails by itself, and as an SMT-LIB script."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Final, NamedTuple

from msgspec.structs import replace

from ...traces import Model
from ...traces.literals import Literal, parse_literal
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Decide,
    Disjunctive,
    End,
    Explain,
    Learn,
    Lemma,
    Solution,
    Step,
    Var,
)
from ..constraints import formula, violation
from ..constraints.domains import outside_domains
from ..constraints.formulas import Formulas, any_of
from ..constraints.values import UndecidedError
from ..verdict import Explanation
from .evidence import Evidence

_SYMBOL: Final = re.compile(r"\b([xb])([0-9]+)\b")
_RESERVED: Final = re.compile("true|false|not|and|or|xor|ite|distinct|div|mod|rem|abs|let|_|as")
_Terms = Callable[[Formulas], list[str]]


class Miniature(NamedTuple):
    """`script` is satisfiable, and each of its models shows the failure. A claim has none."""

    model: Model
    steps: list[Step]
    script: str | None


def miniature_of(evidence: Evidence, model: Model) -> Miniature | None:
    """A trace that differs from the given model has none."""
    failure = evidence.failure
    if failure.explanation is not None:
        return _of_explanation(failure.explanation, failure.rule, model)
    makers = {
        "reason": _of_reason,
        "nogood": _of_nogood,
        "solution": _of_solution,
        "claim": _of_claim,
    }
    return makers[failure.kind](evidence, model) if failure.kind in makers else None


def _of_explanation(step: Explanation, rule: str | None, model: Model) -> Miniature:
    literals = [parse_literal(text) for text in step.reason]
    literals += [] if step.lit is None else [parse_literal(step.lit).negation()]
    cited = _cut_down(step.by, literals)
    small = _model_on(model, literals, cited)
    lemma = Lemma(step.reason, tuple(small.constraints), step.lit, rule)

    def terms(formulas: Formulas) -> list[str]:
        booleans = [formulas.boolean(x) for x, var in small.variables.items() if var.boolean]
        return [*booleans, *(formula(c, formulas) for c in cited), *map(formulas.literal, literals)]

    return Miniature(
        small,
        [lemma],
        _script("the constraints, the reason, and the negation of any conclusion", terms),
    )


def _of_reason(evidence: Evidence, model: Model) -> Miniature:
    """What was known is decided, and then the step comes."""
    step, culprit = evidence.step, parse_literal(evidence.failure.literal or "")
    lits = [parse_literal(step.lit)] if hasattr(step, "lit") else []
    literals = [culprit, *evidence.reason, *lits]
    cited = _cut_down(evidence.base.constraints, literals)
    small = _model_on(model, literals, cited)
    terms = {lit.canonical().term for lit in literals}
    known = [lit for lit in evidence.known if lit.term in terms and not _is_declared(lit, small)]
    steps: list[Step] = [Decide(str(lit)) for lit in known]
    if isinstance(step, Explain) and culprit != lits[0].canonical():
        steps += [Decide(step.lit), *([Decide(str(culprit))] * ("true_from" in evidence.learned))]
    if not isinstance(step, Decide):
        step = replace(step, reason=tuple(map(str, evidence.reason)), by=tuple(small.constraints))
    own = [lit for lit in evidence.known if lit.term == culprit.canonical().term]
    if not isinstance(step, Decide):
        own.append(culprit.negation())
    what = f"what was known, and the negation of {culprit}"
    script = None if isinstance(step, Decide) else _script(what, lambda f: [*map(f.literal, own)])
    return Miniature(small, [*steps, step], script)


def _of_nogood(evidence: Evidence, model: Model) -> Miniature:
    """Its nearest premises become clauses of the model."""
    nogood, premises = [parse_literal(text) for text in evidence.step.nogood], evidence.premises
    clauses = [
        Clause(f"premise{k}", tuple(str(lit.negation()) for lit in premise))
        for k, premise in enumerate(premises, 1)
    ]
    small = _model_on(model, nogood, clauses)
    pairs = zip(premises, clauses, strict=True)
    lemmas = [Lemma(tuple(map(str, premise)), (clause.id,)) for premise, clause in pairs]

    def terms(formulas: Formulas) -> list[str]:
        def on_its_term(lit: Literal) -> str:
            lit = lit.canonical()
            return formulas.literal(Literal(lit.term, None, lit.op, lit.value))

        every = evidence.all_premises or []
        stated = [any_of(on_its_term(lit.negation()) for lit in premise) for premise in every]
        facts = [*map(on_its_term, evidence.known)]
        for x in dict.fromkeys(lit.x for lit in evidence.known):
            if (values := model.variables[x].values) is not None:
                facts.append(any_of(formulas.literal(Literal(x, None, "==", v)) for v in values))
        return [*facts, *stated, *map(on_its_term, nogood)]

    what = "the facts, the premises and the nogood, with each difference on its own"
    script = None if evidence.all_premises is None else _script(what, terms)
    return Miniature(small, [*lemmas, Learn("n", evidence.step.nogood)], script)


def _of_solution(evidence: Evidence, model: Model) -> Miniature:
    values: dict[str, int] = evidence.step.values
    strays = [
        x for x, value in values.items() if outside_domains(Model([model.variables[x]]), {x: value})
    ]
    broken = [] if strays else [c for c in model.constraints.values() if _breaks(c, values)][:1]
    if not (strays or broken):
        return _on_objective(model, [evidence.earlier_solution, values], [])
    small = _model_on(model, [Literal(x, None, "==", 0) for x in strays[:1]], broken)
    point = [Literal(x, None, "==", values[x]) for x in small.variables]

    def terms(formulas: Formulas) -> list[str]:
        return [*map(formulas.literal, point), f"(not {formula(broken[0], formulas)})"]

    script = _script("the solution, and the negation of a constraint", terms) if broken else None
    return Miniature(small, [Solution({lit.x: lit.value for lit in point})], script)


def _of_claim(evidence: Evidence, model: Model) -> Miniature:
    return _on_objective(model, [evidence.earlier_solution], [evidence.step])


def _on_objective(
    model: Model, solutions: list[dict[str, int] | None], end: list[End]
) -> Miniature:
    goal = model.objective
    small = Model([] if goal is None else [model.variables[goal.var], goal])
    steps = [Solution({x: s[x] for x in small.variables}) for s in solutions if s is not None]
    return Miniature(small, [*steps, *end], None)


def _breaks(constraint: Constraint, values: dict[str, int]) -> bool:
    with suppress(UndecidedError):
        return violation(constraint, values) is not None
    return False


def _is_declared(lit: Literal, model: Model) -> bool:
    ranges = model.variables[lit.x].ranges()
    if lit.y is not None or not ranges:
        return False
    if lit.op == "!=":
        return not any(lo <= lit.value <= hi for lo, hi in ranges)
    return lit.value == (ranges[0][0] if lit.op == ">=" else ranges[-1][1])


def _cut_down(cited: Sequence[Constraint], literals: list[Literal]) -> list[Constraint]:
    """A global that is cited alone loses the positions that the step does not name."""
    named = {name for lit in literals for name in lit.names}
    only = cited[0] if len(cited) == 1 else None
    if not isinstance(only, AllDifferent | Disjunctive | Cumulative):
        return list({constraint.id: constraint for constraint in cited}.values())
    fields = [name for name in ("vars", "starts", "durations", "demands") if hasattr(only, name)]
    rows = list(zip(*(getattr(only, name) for name in fields), strict=True))
    rows = [row for row in rows if isinstance(row[0], int) or named.intersection(row)] or rows
    return [replace(only, **{name: tuple(row[k] for row in rows) for k, name in enumerate(fields)})]


def _model_on(
    model: Model, literals: Iterable[Literal], constraints: Sequence[Constraint]
) -> Model:
    names = [name for lit in literals for name in lit.names]
    names += [name for constraint in constraints for name in constraint.names()]
    variables: list[Var] = [model.variables[name] for name in dict.fromkeys(names)]
    return Model([*variables, *constraints])


def _script(what: str, terms: _Terms) -> str:
    formulas = Formulas()
    asserted = terms(formulas)
    names = [f"|{x}{'!' * bool(_RESERVED.fullmatch(x))}|" for x in formulas.numbers]

    def named(match: re.Match[str]) -> str:
        return names[int(match[2])] if match[1] == "x" else f"bound!{match[2]}"

    lines = [f"; This asserts {what}.", "; It is satisfiable, and each model is a counterexample."]
    lines += [f"(declare-const {name} Int)" for name in names]
    lines += [f"(assert {_SYMBOL.sub(named, term)})" for term in asserted]
    return "\n".join([*lines, "(check-sat)", "(get-model)", ""])
