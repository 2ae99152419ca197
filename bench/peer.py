"""The peers, with one worker each: OR-Tools CP-SAT, and Pumpkin."""

import time
from itertools import combinations

import pumpkin_solver
from ortools.sat.python import cp_model
from pumpkin_solver import constraints

from lcgcheck.traces import Model
from lcgcheck.traces.records import Cumulative, Disjunctive, Linear

Task = tuple[str, int, int]  # start, duration and demand


def _parts(model: Model) -> tuple[list[tuple[str, str, int]], list[tuple[list[Task], int]], str]:
    """The differences `a - b <= most`, the resources with their capacities, and the objective."""
    differences, resources = [], []
    for c in model.constraints.values():
        match c:
            case Linear(vars=(str(a), str(b)), coefs=(1, -1), op="<=", guard=None):
                differences.append((a, b, c.rhs))
            case Disjunctive(strict=False) | Cumulative():
                demands = getattr(c, "demands", [1] * len(c.starts))
                tasks = zip(map(str, c.starts), map(int, c.durations), demands, strict=True)
                resources.append(([t for t in tasks if t[1] and t[2]], getattr(c, "capacity", 1)))
            case _:
                raise SystemExit(f"{model.source} is no shop and no project")
    assert model.objective is not None
    return differences, [r for r in resources if r[0]], model.objective.var


def cp_sat(model: Model, seed: int, linearization: int, limit: float) -> tuple[int | None, float]:
    """The optimum if it was proved within the limit, and the CPU seconds of the search."""
    problem, (differences, resources, goal) = cp_model.CpModel(), _parts(model)
    x = {name: problem.new_int_var(*var.ranges()[0], name) for name, var in model.variables.items()}
    for a, b, most in differences:
        problem.add(x[a] - x[b] <= most)
    for tasks, capacity in resources:
        intervals = [problem.new_fixed_size_interval_var(x[start], p, "") for start, p, _ in tasks]
        demands = [demand for _, _, demand in tasks]
        if {capacity, *demands} == {1}:
            problem.add_no_overlap(intervals)
        else:
            problem.add_cumulative(intervals, demands, capacity)
    problem.minimize(x[goal])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    solver.parameters.linearization_level = linearization
    solver.parameters.max_time_in_seconds = limit
    started = time.process_time()
    proved = solver.solve(problem) == cp_model.OPTIMAL
    return round(solver.objective_value) if proved else None, time.process_time() - started


def pumpkin(model: Model, seed: int, limit: float) -> tuple[int | None, float]:
    """The same. Its package has no machines, so each pair of tasks on one gets a Boolean."""
    solver, (differences, resources, goal) = pumpkin_solver.Model(seed=seed), _parts(model)
    x = {
        name: solver.new_integer_variable(*var.ranges()[0]) for name, var in model.variables.items()
    }
    tag = solver.new_constraint_tag()

    def at_most(a: str, b: str, most: int) -> object:
        return constraints.LessThanOrEquals([x[a], x[b].scaled(-1)], most, tag)

    for difference in differences:
        solver.add_constraint(at_most(*difference))
    for tasks, capacity in resources:
        if capacity > 1:
            starts, durations, demands = zip(*tasks, strict=True)
            sizes = list(durations), list(demands), capacity
            solver.add_constraint(constraints.Cumulative([x[s] for s in starts], *sizes, tag))
        for (a, p, _), (b, q, _) in combinations(tasks if capacity == 1 else [], 2):
            first = solver.new_boolean_variable()
            solver.add_implication(at_most(a, b, -p), first)
            solver.add_implication(at_most(b, a, -q), first.negate())
    started = time.process_time()
    result = solver.optimise(x[goal], timeout=limit)
    proved = type(result).__name__.endswith("Optimal")
    return result._0.int_value(x[goal]) if proved else None, time.process_time() - started
