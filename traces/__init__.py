"""The contract between solver and checker: models, records, and how they are read and written.

This package knows syntax only. The record types are in `lcgcheck.traces.records`.
"""

from . import records
from .builder import ModelBuilder
from .errors import CutOffError, InputError, OutputError
from .instances import load_instance
from .model import Model
from .reader import TraceReader
from .writer import TraceWriter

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
