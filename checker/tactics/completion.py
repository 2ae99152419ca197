"""Values for the variables that a solution leaves out."""

from ...traces import InputError, Model
from ...traces.errors import counted
from ...traces.literals import Literal
from ..constraints.values import Values
from ..kernel.terms import Terms
from .query import Query, with_root


def best_completion(given: Values, model: Model, timeout: float) -> dict[str, int]:
    """With the best objective that fits. Raises InputError."""
    fixed = tuple(Literal(x, None, "==", value) for x, value in given.items())
    names, terms = list(model.variables), Terms(model.variables)
    query = with_root(Query(tuple(model.constraints.values()), fixed), names, terms, 0)
    impossible, best = query.decide(timeout)
    if best is None:
        missing = f"the {counted(len(names) - len(given), 'variable')} that it leaves out"
        cause = f"no values for {missing} fit it" if impossible else f"time ran out on {missing}"
        raise InputError(f"it is not confirmed as a solution: {cause}")
    if (goal := model.objective) is None or goal.var in given:
        return best
    sign, term = (1 if goal.sense == "min" else -1), terms.variable(goal.var)
    reach = sign * (term.lo if sign > 0 else term.hi)  # nothing is better than this
    while reach < sign * best[goal.var]:
        middle = (reach + sign * best[goal.var]) // 2
        bound = Literal(goal.var, None, "<=" if sign > 0 else ">=", sign * middle)
        better = query._replace(literals=(*query.literals, bound)).decide(timeout).witness
        reach, best = (middle + 1, best) if better is None else (reach, better)
    return best
