"""Planted faults, which show that the fuzzer finds what it is for.

A fault enters through the solver's registry, or by editing the model on its way in or the trace on
its way out. It is planted only in the process that runs the cases.
"""

from typing import Final

from . import edits, in_constraints, in_globals, in_rules, in_searches, in_strategies, misreadings
from .fault import Fault

FAULTS: Final[dict[str, Fault]] = {
    fault.name: fault
    for module in (
        in_strategies,
        in_rules,
        misreadings,
        edits,
        in_searches,
        in_globals,
        in_constraints,
    )
    for fault in vars(module).values()
    if isinstance(fault, Fault)
}

__all__ = ["FAULTS", "Fault"]
