"""A propagator that replaces ours must not make the solver print a non-solution."""

from collections.abc import Callable
from contextlib import suppress

from ...traces import InputError, Model
from ...traces.records import Var
from .propagators import Propagator


def require_satisfied(
    model: Model, values: dict[str, int], owns: list[Propagator], refute: Callable[[Model], bool]
) -> None:
    """`refute` solves with our own rules alone. What those cannot take is left to the checker."""
    for own in (own for own in owns if own.replaces):
        for c in filter(own.applies_to, model.constraints.values()):
            broken = False
            with suppress(InputError):
                broken = refute(Model([*(Var(x, values[x], values[x]) for x in c.names()), c]))
            if broken:
                code = own.function.__code__
                cause = (
                    f"{own.label} replaces the solver's own rules, but has let through a solution "
                    f"that breaks {c.id}; check_propagator finds a small case"
                )
                raise InputError(cause, code.co_filename, code.co_firstlineno)
