"""Planted faults, which show that the fuzzer finds what it is for.

A fault enters through the solver's registry, or by editing the model on its way in or the trace on
its way out. It is planted only in the process that runs the cases.
"""

from typing import Final

from . import edits, misreadings, registered
from .fault import Fault

FAULTS: Final[dict[str, Fault]] = {
    fault.name: fault for module in (registered, misreadings, edits) for fault in module.FAULTS
}

__all__ = ["FAULTS", "Fault"]
