"""Draws of `smt`."""

from collections.abc import Sequence
from typing import Final

from hypothesis import strategies as st

from ....traces.records import (
    Smt,
    Var,
)
from ..drawing import pick

_FORMULAS: Final = (
    "(<= (abs (- {} {})) {})",
    "(= (mod {} 3) (ite (< {} {}) 1 0))",
    "(or (distinct {} {}) (> (div {} 2) 0))",
    "(let ((t (+ {} {}))) (xor (>= t 2) (= t {})))",
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Smt:
    chosen = tuple(pick(draw, over).name for _ in range(3))
    return Smt(name, tuple(dict.fromkeys(chosen)), pick(draw, _FORMULAS).format(*chosen))
