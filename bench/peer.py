"""The peer: OR-Tools CP-SAT with one worker, on the model of a job shop."""

import time

from ortools.sat.python import cp_model

from lcgcheck.traces import Model
from lcgcheck.traces.records import Disjunctive, Linear


def cp_sat(model: Model, seed: int, linearization: int) -> tuple[int, float]:
    """The proved optimum, and the CPU seconds of the search."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    solver.parameters.linearization_level = linearization
    problem = _translate(model)
    started = time.process_time()
    if solver.solve(problem) != cp_model.OPTIMAL:
        raise SystemExit(f"CP-SAT found no optimum for {model.source}")
    return round(solver.objective_value), time.process_time() - started


def _translate(model: Model) -> cp_model.CpModel:
    problem = cp_model.CpModel()
    x = {name: problem.new_int_var(*var.ranges()[0], name) for name, var in model.variables.items()}
    for constraint in model.constraints.values():
        match constraint:
            case Linear(vars=(str(a), str(b)), coefs=(1, -1), op="<=", guard=None):
                problem.add(x[a] - x[b] <= constraint.rhs)
            case Disjunctive(strict=False):
                tasks = zip(constraint.starts, constraint.durations, strict=True)
                problem.add_no_overlap(
                    problem.new_fixed_size_interval_var(x[str(start)], int(p), "")
                    for start, p in tasks
                    if p
                )
            case _:
                raise SystemExit(f"{model.source} is no job shop")
    if model.objective is not None:
        problem.minimize(x[model.objective.var])
    return problem
