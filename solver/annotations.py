"""From a model's search annotations to the engine."""

from collections import Counter

from ..models.flatzinc.annotations import Annotations
from ..models.flatzinc.model import FlatModel
from ..traces import Model
from .engine.annotated import Annotated, Phase
from .engine.guide import Guide
from .engine.problem import Problem
from .engine.terms import clamped
from .options import Options

_BY_DEGREE = ("occurrence", "most_constrained", "dom_w_deg")


def annotations_of(model: Model, options: Options) -> Annotations:
    if isinstance(model, FlatModel) and options.annotations != "ignore":
        return model.annotations
    return Annotations()


def guide_of(problem: Problem, model: Model, options: Options, otherwise: Guide) -> Guide:
    asked, views = annotations_of(model, options), problem.views
    if not (asked.phases or asked.warm_start):
        return otherwise
    degrees: Counter[str] = Counter()
    if any(phase.variable_choice in _BY_DEGREE for phase in asked.phases):
        degrees.update(x for constraint in model.constraints.values() for x in constraint.names())
    phases = [
        Phase(problem, [views[x] for x in names], [degrees[x] for x in names], variable, value)
        for names, variable, value in asked.phases
    ]
    warm_start = [(views[x], clamped(value)) for x, value in asked.warm_start.items()]
    alternates = options.annotations == "alternate"
    return Annotated(problem, phases, warm_start, otherwise, alternates, options.seed)
