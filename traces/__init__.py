"""The contract between solver and checker: records, and how they are read and written.

This package knows syntax only. The record types are in `lcgcheck.traces.records`. It also offers
`ModelBuilder` and `load_instance`, which are defined in `lcgcheck.models`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import records
from .errors import CutOffError, InputError, OutputError
from .model import Model
from .reader import TraceReader
from .writer import TraceWriter

if TYPE_CHECKING:
    from ..models.builder import ModelBuilder
    from ..models.instances import load_instance
else:

    def __getattr__(name: str) -> object:
        """They are loaded on first use, since `lcgcheck.models` imports this package."""
        module = {"ModelBuilder": "builder", "load_instance": "instances"}.get(name)
        if module is None:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"lcgcheck.models.{module}"), name)


__all__ = [
    "CutOffError",
    "InputError",
    "Model",
    "ModelBuilder",
    "OutputError",
    "TraceReader",
    "TraceWriter",
    "load_instance",
    "records",
]
