"""What each constraint means: one module for each type, found by its name. All of it is trusted.

A module has `formula`, which tells z3, and `violation`, which evaluates. They are written apart,
since each checks the other. It may also have:

- `Facts`, a `Source` that knows consequences which z3 is slow to find;
- `outline`, which is equal for two records that differ only in order or spelling.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

from msgspec.structs import replace

from ...traces.model import Model
from ...traces.records import Constraint
from ..kernel.terms import Terms
from .domains import outside_domains
from .facts import Source
from .formulas import Formulas
from .values import UndecidedError, Values


@cache
def _module(kind: str) -> ModuleType:
    return import_module(f"{__name__}.{kind}")


def formula(constraint: Constraint, formulas: Formulas) -> str:
    term: str = _module(constraint.type).formula(constraint, formulas)
    return term


def violation(constraint: Constraint, values: Values) -> str | None:
    """How the values break the constraint, or None if they satisfy it. Raises UndecidedError."""
    fault: str | None = _module(constraint.type).violation(constraint, values)
    return fault


def outline(constraint: Constraint) -> object:
    own = getattr(_module(constraint.type), "outline", None)
    return constraint.type, own(constraint) if own else replace(constraint, id="")


def source_of(constraint: Constraint, terms: Terms) -> Source:
    module = _module(constraint.type)
    source: Source = getattr(module, "Facts", Source)(constraint, module.formula, terms)
    return source


def fault_in(model: Model, values: Values) -> tuple[bool | None, str]:
    """Whether they are a solution, or None if that cannot be told; and why not."""
    if (fault := outside_domains(model, values)) is not None:
        return False, fault
    doubt = ""
    for constraint in model.constraints.values():
        try:
            if (fault := violation(constraint, values)) is not None:
                return False, f"it breaks {constraint.id}: {fault}"
        except UndecidedError as error:
            doubt = f"it cannot be told whether the solution satisfies {constraint.id}: {error}"
    return None if doubt else True, doubt
