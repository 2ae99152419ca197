"""OR-Tools CP-SAT, with one worker, as a FlatZinc solver for the builtins of our MiniZinc library.

    python peers/cp_sat.py [-a] [-f] [-t MS] MODEL.fzn

Its Python package has no FlatZinc program of its own.
"""

from typing import Any

import click
from ortools.sat.python import cp_model

from lcgcheck.models.flatzinc.model import FlatModel
from lcgcheck.traces import load_instance
from lcgcheck.traces.literals import parse_literal
from lcgcheck.traces.records import Operand

Theirs = Any  # an expression, a literal or a constraint of theirs
Record = Any
_VARIABLE_CHOICES = {
    "first_fail": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "anti_first_fail": cp_model.CHOOSE_MAX_DOMAIN_SIZE,
    "smallest": cp_model.CHOOSE_LOWEST_MIN,
    "largest": cp_model.CHOOSE_HIGHEST_MAX,
}
_VALUE_CHOICES = {
    "indomain_max": cp_model.SELECT_MAX_VALUE,
    "indomain_split": cp_model.SELECT_LOWER_HALF,
    "indomain_reverse_split": cp_model.SELECT_UPPER_HALF,
    "indomain_median": cp_model.SELECT_MEDIAN_VALUE,
}
_FAR = 10**13


class Translation:
    def __init__(self, model: FlatModel) -> None:
        self.problem = problem = cp_model.CpModel()
        self._ranges = {name: var.ranges() for name, var in model.variables.items()}
        self.x = {
            name: problem.new_int_var_from_domain(cp_model.Domain.from_intervals(ranges), name)
            for name, ranges in self._ranges.items()
        }
        self._literals: dict[str, Theirs] = {}
        for c in model.constraints.values():
            if (post := getattr(self, c.type.removeprefix("optional_"), None)) is None:
                raise SystemExit(f"{model.builtins[c.id]} is not supported in this form")
            post(c)
        if (goal := model.objective) is not None:
            (problem.minimize if goal.sense == "min" else problem.maximize)(self.x[goal.var])
        for names, variable, value in model.annotations.phases:
            problem.add_decision_strategy(
                self._all(names),
                _VARIABLE_CHOICES.get(variable, cp_model.CHOOSE_FIRST),
                _VALUE_CHOICES.get(value, cp_model.SELECT_MIN_VALUE),
            )

    def _of(self, x: Operand) -> Theirs:
        return self.x[x] if isinstance(x, str) else x

    def _all(self, operands: Record) -> list[Theirs]:
        return list(map(self._of, operands))

    def _require(self, left: Theirs, op: str, right: int) -> Theirs:
        told = {"<=": left <= right, ">=": left >= right, "==": left == right, "!=": left != right}
        return self.problem.add(told[op])

    def _literal(self, text: str) -> Theirs:
        if text in self._literals:
            return self._literals[text]
        x, y, op, value = literal = parse_literal(text)
        if y is None and self._ranges[x] == [(0, 1)] and (op, value) in ((">=", 1), ("<=", 0)):
            return self.x[x] if value else ~self.x[x]
        if op in (">=", "!="):
            return ~self._literal(str(literal.negation()))
        made = self._literals[text] = self.problem.new_bool_var("")
        for (_, _, op, value), when in ((literal, made), (literal.negation(), ~made)):
            self._require(self.x[x] - self._of(y or 0), op, value).only_enforce_if(when)
        return made

    def _equals(self, x: Operand, value: int) -> Theirs:
        return self._literal(f"{x}=={value}") if isinstance(x, str) else x == value

    def _intervals(self, starts: Record, sizes: Record, present: Record = ()) -> list[Theirs]:
        made = []
        for start, size, on in zip(starts, sizes, present or [1] * len(starts), strict=True):
            end = self._of(start) + self._of(size)
            if isinstance(start, str) and isinstance(size, str):
                end, total = self.problem.new_int_var(-_FAR, _FAR, ""), end
                self.problem.add(end == total)
            lit = self._literal(f"{on}>=1") if isinstance(on, str) else on > 0
            parts = self._of(start), self._of(size), end
            made.append(self.problem.new_optional_interval_var(*parts, lit, ""))
        return made

    def linear(self, c: Record) -> None:
        total = cp_model.LinearExpr.weighted_sum(self._all(c.vars), list(c.coefs))
        stated = self._require(total, c.op, c.rhs)
        if c.guard is not None:
            stated.only_enforce_if(self._literal(c.guard))

    def clause(self, c: Record) -> None:
        self.problem.add_bool_or(map(self._literal, c.lits))

    def all_different(self, c: Record) -> None:
        self.problem.add_all_different(self._all(c.vars))

    def disjunctive(self, c: Record) -> None:
        tasks = self._intervals(c.starts, c.durations, getattr(c, "present", ()))
        if c.strict:
            self.problem.add_no_overlap(tasks)
        else:
            self.problem.add_cumulative(tasks, [1] * len(tasks), 1)

    def cumulative(self, c: Record) -> None:
        tasks = self._intervals(c.starts, c.durations, getattr(c, "present", ()))
        self.problem.add_cumulative(tasks, self._all(c.demands), self._of(c.capacity))

    def diffn(self, c: Record) -> None:
        solid = [] if c.strict else list(map(self._both_above_zero, c.widths, c.heights))
        sides = self._intervals(c.xs, c.widths, solid), self._intervals(c.ys, c.heights, solid)
        self.problem.add_no_overlap_2d(*sides)

    def _both_above_zero(self, a: Operand, b: Operand) -> str:
        """The name of a new Boolean."""
        name = f"solid {len(self._literals)}"
        both = self._literals[f"{name}>=1"] = self.problem.new_bool_var(name)
        sides = [self._literal(f"{x}>=1") if isinstance(x, str) else x > 0 for x in (a, b)]
        self.problem.add_min_equality(both, sides)
        return name

    def offset_element(self, c: Record) -> None:
        index = self.x[c.index] if isinstance(c.index, str) else self.problem.new_constant(c.index)
        self.problem.add_element(index - c.first, self._all(c.array), self._of(c.result))

    def table(self, c: Record) -> None:
        self.problem.add_allowed_assignments(self._all(c.vars), c.rows)

    def regular(self, c: Record) -> None:
        rows = enumerate(c.transitions, 1)
        arcs = [(q, s, to) for q, row in rows for s, to in enumerate(row, 1) if to]
        self.problem.add_automaton(self._all(c.vars), c.start, list(c.accepting), arcs)

    def times(self, c: Record) -> None:
        self.problem.add_multiplication_equality(self._of(c.result), self._all((c.x, c.y)))

    def quotient(self, c: Record) -> None:
        self.problem.add_division_equality(*self._all((c.result, c.x, c.y)))

    def remainder(self, c: Record) -> None:
        self.problem.add_modulo_equality(self._of(c.result), self._of(c.x), self._size(c.y))

    def _size(self, x: Operand) -> Theirs:
        """Its modulus must be above 0."""
        if isinstance(x, int):
            return abs(x)
        size = self.problem.new_int_var(1, _FAR, "")
        self.problem.add_abs_equality(size, self.x[x])
        return size

    def absolute(self, c: Record) -> None:
        self.problem.add_abs_equality(*self._all((c.result, c.x)))

    def maximum(self, c: Record) -> None:
        self.problem.add_max_equality(self._of(c.result), self._all(c.vars))

    def minimum(self, c: Record) -> None:
        self.problem.add_min_equality(self._of(c.result), self._all(c.vars))

    def circuit(self, c: Record) -> None:
        nodes = range(len(c.vars))
        pairs = [(i, j) for i in nodes for j in nodes if i != j]
        self.problem.add_circuit([(i, j, self._equals(c.vars[i], c.offset + j)) for i, j in pairs])

    def inverse(self, c: Record) -> None:
        for i, x in enumerate(c.xs, c.y_offset):
            for j, y in enumerate(c.ys, c.x_offset):
                self.problem.add(self._equals(x, j) == self._equals(y, i))
        for side, first in ((c.xs, c.x_offset), (c.ys, c.y_offset)):
            self._keep_among(side, range(first, first + len(side)))

    def global_cardinality(self, c: Record) -> None:
        self._keep_among(c.vars if c.closed else (), c.cover)
        for value, low, high in zip(c.cover, self._all(c.lows), self._all(c.highs), strict=True):
            count = sum(self._equals(x, value) for x in c.vars)
            self.problem.add(low <= count)
            self.problem.add(count <= high)

    def bin_packing_load(self, c: Record) -> None:
        self._keep_among(c.bins, range(c.offset, c.offset + len(c.loads)))
        for place, load in enumerate(self._all(c.loads), c.offset):
            items = zip(c.bins, c.weights, strict=True)
            self.problem.add(sum(weight * self._equals(x, place) for x, weight in items) == load)

    def _keep_among(self, operands: Record, values: Record) -> None:
        for x in self._all(operands):
            self.problem.add_linear_expression_in_domain(x, cp_model.Domain.from_values([*values]))


class Printer(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self, model: FlatModel, translation: Translation) -> None:
        super().__init__()
        self._model, self._variables = model, translation.x
        self._seen: set[str] = set()  # variables of the translation's own may be free

    def on_solution_callback(self) -> None:
        values = {name: self.value(x) for name, x in self._variables.items()}
        text = "\n".join([*self._model.assignments(values), "-" * 10])
        if text not in self._seen:
            self._seen.add(text)
            click.echo(text)


@click.command(help=__doc__)
@click.argument("flatzinc")
@click.option("-a", "every", is_flag=True)
@click.option("-f", "free", is_flag=True)
@click.option("-i", is_flag=True, expose_value=False, help="No effect.")
@click.option("-t", "milliseconds", default=10**9)
@click.option("--parameter", "parameters", multiple=True, metavar="NAME:VALUE")
def main(
    flatzinc: str, every: bool, free: bool, milliseconds: int, parameters: tuple[str, ...]
) -> None:
    model = load_instance(flatzinc).compact()
    assert isinstance(model, FlatModel)
    if not all(var.ranges() for var in model.variables.values()):
        click.echo("=====UNSATISFIABLE=====")
        return
    translation, solver = Translation(model), cp_model.CpSolver()
    if fault := translation.problem.validate():
        raise SystemExit(f"this model is not supported: {fault.partition(':')[0]}")
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(milliseconds / 1000 - 1.5, 0.1)  # to answer in time
    solver.parameters.enumerate_all_solutions = every and model.objective is None
    if not free:
        solver.parameters.search_branching = cp_model.FIXED_SEARCH
    if not solver.parameters.merge_text_format(" ".join(parameters)):
        raise click.BadParameter("CP-SAT does not know it.")
    status = solver.solve(translation.problem, Printer(model, translation))
    words = {cp_model.INFEASIBLE: "UNSATISFIABLE", cp_model.UNKNOWN: "UNKNOWN"}
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        click.echo(f"====={words.get(status, 'ERROR')}=====")
    elif status == cp_model.OPTIMAL and (every or model.objective):
        click.echo("=" * 10)


if __name__ == "__main__":
    main()
