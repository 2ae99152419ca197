"""What a planted fault can do."""

import inspect
import io
from collections.abc import Callable
from typing import Any

from ...solver import Options
from ...traces import Model, TraceReader, TraceWriter
from ...traces.records import Step
from ..transforms import capped


class Fault:
    """It is named after a function, whose docstring says what is wrong."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = function.__name__.replace("_", "-")
        self.description = " ".join((inspect.getdoc(function) or "").split())

    def plant(self) -> None:
        """Change the registry."""

    def misread(self, model: Model) -> Model:
        """The model that the solver is given."""
        return model

    def edit(self, steps: list[Step], model: Model, options: Options) -> list[Step]:
        return steps

    def rewrite(self, trace: bytes, model: Model, options: Options) -> bytes:
        """The trace with the true model and the edited steps."""
        steps = [step for _, step in TraceReader(io.BytesIO(trace))]
        rewritten = io.BytesIO()
        with TraceWriter(rewritten, capped(model, options.upper_bound)) as writer:
            for step in self.edit(steps, model, options):
                writer.write(step)
        return rewritten.getvalue()
