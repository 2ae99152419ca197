"""The values that z3 has found."""

from typing import Final

import z3

from ...traces.limits import MAX_DIGITS
from ..constraints.formulas import Formulas

_LONGEST_VALUE: Final = 3 * MAX_DIGITS  # what Python can still print after one more product


def values_found(model: z3.ModelRef | None, formulas: Formulas) -> dict[str, int] | None:
    if model is None:
        return None
    texts = {
        name: model.eval(z3.Int(f"x{number}", model.ctx), model_completion=True).as_string()
        for name, number in formulas.numbers.items()
    }
    if any(len(text) > _LONGEST_VALUE for text in texts.values()):
        return None
    return {name: int(text) for name, text in texts.items()}
