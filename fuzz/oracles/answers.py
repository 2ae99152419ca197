"""Whether a final answer is right, given what the truth is."""

from ...traces import Model
from ..case import Answer
from .evaluation import Values, is_solution


def own_fault(model: Model, answer: Answer) -> str | None:
    """What is wrong with an answer, as far as can be told with no other solution."""
    if answer.values is None:
        solved = answer.status in ("optimal", "feasible")
        return f"it says {answer.status}, but gives no solution" if solved else None
    if not is_solution(model, answer.values):
        return "its solution does not satisfy the model"
    worth = model.objective and answer.values[model.objective.var]
    if answer.objective not in (None, worth):
        return f"it gives the objective as {answer.objective}, but its solution is worth {worth}"
    return contradiction(model, answer, answer.values)


def contradiction(model: Model, answer: Answer, solution: Values | None) -> str | None:
    """How a true solution disproves an answer, if it does."""
    if solution is None:
        return None
    shown = " ".join(f"{name}={value}" for name, value in solution.items())
    if answer.status == "infeasible":
        return f"it says infeasible, but this is a solution: {shown}"
    if model.objective is None:
        return None
    name, sign = model.objective.var, 1 if model.objective.sense == "min" else -1
    optimum = answer.values[name] if answer.status == "optimal" and answer.values else None
    for word, claimed in (("optimum", optimum), ("bound", answer.bound)):
        if claimed is not None and sign * solution[name] < sign * claimed:
            return f"it gives the {word} {claimed}, but this solution is better: {shown}"
    return None


def is_final(model: Model, answer: Answer) -> bool:
    return answer.status in ("infeasible", "feasible" if model.objective is None else "optimal")
