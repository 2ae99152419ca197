"""A model: variables, constraints and an objective, well formed by construction."""

import re
from collections.abc import Collection, Iterable, Iterator

from .errors import InputError, quote
from .limits import MAX_CONSTRAINTS, MAX_VARIABLES
from .literals import require_name
from .names import Names, is_introduced
from .records import (
    Constraint,
    Declaration,
    Objective,
    Var,
)


class Model:
    """The declarations of one problem, in any order. Raises InputError if they do not fit.

    `source` and `lines` (one for each declaration) say where they were read, for messages.
    `load_instance` gives a `description` of a problem, and the `assumption` that it had to make.
    Its `notes` say what else a person should know of how the file was read.
    `labels` are better names for some variables, to show to a person.

    From FlatZinc it also has `items`, the ids of the constraints that each `constraint` item
    became; the `second_names` of variables; those that were declared `unbounded`; and the
    `places` of the output, with what stands at each. `gaps` has each variable that is declared by
    its bounds alone, with the ids of the constraints that state the gaps of its domain.
    """

    def __init__(
        self,
        declarations: Iterable[Declaration],
        *,
        source: str | None = None,
        lines: Iterable[int | None] = (),
    ) -> None:
        self.source = source
        self.description: str | None = None
        self.assumption: str | None = None
        self.notes: list[str] = []
        self.labels: dict[str, str] = {}
        self.items: list[tuple[str, ...]] | None = None
        self.second_names: dict[str, str] = {}
        self.places: dict[str, str | int] = {}
        self.arrays_with_constants: set[str] = set()
        self.unbounded: list[str] = []
        self.gaps: dict[str, tuple[str, ...]] = {}
        self.variables: dict[str, Var] = {}
        self.constraints: dict[str, Constraint] = {}
        self.objective: Objective | None = None
        self._lines: dict[tuple[str, str], int | None] = {}
        numbers = iter(lines)
        for declaration in declarations:
            line = next(numbers, None)
            try:
                self._add(declaration)
            except InputError as error:
                raise error.at(source, line) from None
            self._lines[_key(declaration)] = line
        for declaration in self:
            try:
                self._require_variables(declaration)
            except InputError as error:
                raise error.at(source, self.line_of(declaration)) from None

    def __iter__(self) -> Iterator[Declaration]:
        yield from self.variables.values()
        yield from self.constraints.values()
        if self.objective is not None:
            yield self.objective

    def __repr__(self) -> str:
        return f"Model({list(self)!r})"

    def compact(self) -> "Model":
        """The same problem, with one constraint for each FlatZinc item that can be one."""
        return self

    def in_form_of(self, other: "Model") -> "Model":
        """Compact, if the other model is."""
        return self

    def printed_names(self) -> Names:
        """The modeller's names for the variables that the model prints. They cost nothing."""
        return Names({x: label for x, label in self.labels.items() if is_introduced(x)})

    def declared_names(self) -> Names:
        """Also for those that its `output` item leaves out. MiniZinc may be run for them."""
        return self.printed_names()

    def names(self, variables: Collection[str], constraints: Collection[str]) -> Names:
        """All that can be had of the modeller's terms for these. MiniZinc may be run for it."""
        labels = self.printed_names().variables
        return Names({x: labels[x] for x in variables if x in labels})

    def line_of(self, declaration: Declaration) -> int | None:
        return self._lines.get(_key(declaration))

    def refuse(self, declaration: Declaration, cause: str) -> InputError:
        """An error that points at where the declaration was read."""
        return InputError(cause, self.source, self.line_of(declaration))

    def _add(self, declaration: Declaration) -> None:
        if isinstance(declaration, Var):
            _require_new("variable", declaration.name, self.variables, MAX_VARIABLES)
            _require_one_domain(declaration)
            self.variables[declaration.name] = declaration
        elif isinstance(declaration, Constraint):
            _require_new("constraint", declaration.id, self.constraints, MAX_CONSTRAINTS)
            declaration.validate()
            self.constraints[declaration.id] = declaration
        elif self.objective is None:
            self.objective = declaration
        else:
            raise InputError("a model has at most one objective")

    def _require_variables(self, declaration: Declaration) -> None:
        if isinstance(declaration, Var):
            return
        names = [declaration.var] if isinstance(declaration, Objective) else declaration.names()
        for name in names:
            if name not in self.variables:
                raise InputError(f"unknown variable {quote(name)}")


def _key(declaration: Declaration) -> tuple[str, str]:
    if isinstance(declaration, Var):
        return "var", declaration.name
    return ("con", declaration.id) if isinstance(declaration, Constraint) else ("objective", "")


def _require_new(
    kind: str, name: str, known: dict[str, Var] | dict[str, Constraint], limit: int
) -> None:
    require_name(name)
    if name in known:
        raise InputError(f"{kind} {quote(name)} is defined twice")
    if len(known) >= limit:
        raise too_many(kind)


def too_many(kind: str) -> InputError:
    limit = MAX_VARIABLES if kind == "variable" else MAX_CONSTRAINTS
    return InputError(f"the model has more than {limit:,} {kind}s")


def _require_one_domain(var: Var) -> None:
    forms = [var.lb is not None, var.values is not None, var.boolean]
    if sum(forms) != 1 or (var.lb is None) != (var.ub is None):
        raise InputError(
            f'variable {quote(var.name)} needs exactly one of: "lb" and "ub"; "values"; "bool":true'
        )


def unused_prefix(model: Model, stem: str) -> str:
    """An id that no constraint has, whatever follows it after a digit or a dot."""
    pattern = re.compile(rf"({stem}_*)(?![A-Za-z_])")
    taken = {match[1] for name in model.constraints if (match := pattern.match(name))}
    while stem in taken:
        stem += "_"
    return stem
