"""What each constraint looks like in a trace and in FlatZinc: one module for each `type`.

TYPES is the one list of them. The checker and the fuzzer find their own module for a type by its
name; docs/development.md shows how to add one.
"""

from functools import cache
from importlib import import_module
from typing import Final

from .base import Constraint, Spelling

TYPES: Final = (
    "linear",
    "clause",
    "all_different",
    "disjunctive",
    "cumulative",
    "element",
    "table",
    "times",
    "maximum",
    "smt",
    "circuit",
    "subcircuit",
    "inverse",
    "regular",
    "cost_regular",
    "value_precede",
    "seq_precede_chain",
    "global_cardinality",
    "count",
    "nvalue",
    "offset_element",
    "all_different_except",
    "bin_packing_load",
    "diffn",
    "lex_less",
    "lex_lesseq",
    "increasing",
    "arg_max",
    "arg_min",
    "minimum",
    "absolute",
    "quotient",
    "remainder",
    "optional_disjunctive",
    "optional_cumulative",
    "setup_disjunctive",
    "reified",
)


@cache
def record_type(name: str) -> type[Constraint]:
    members = vars(import_module(f"{__name__}.{name}")).values()
    records = [c for c in members if isinstance(c, type) and issubclass(c, Constraint)]
    (found,) = [c for c in records if c.tag() == name]
    return found


def flatzinc_spellings() -> dict[str, Spelling]:
    """By the builtin's name."""
    modules = [import_module(f"{__name__}.{name}") for name in TYPES]
    return {k: v for module in modules for k, v in getattr(module, "FLATZINC", {}).items()}
