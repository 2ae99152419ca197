"""Biclique factorisation: literals that many reasons share become one node of the graph.

After Le Bozec-Chiffolleau and Prud'homme, "Biclique Factorisation of Explanations for a Sparser
Implication Graph in Lazy Clause Generation" (2026).
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints
from .lits import TRUE, Lit
from .trail import Trail

MODES: Final = ("off", "call", "branch")
INLINE: Final = -1


class Factor:
    """The conjunction of `lits` and of the `parent`. With no `place`, reasons copy its literals."""

    def __init__(self, lits: vec[i64], parent: "Factor | None", level: i64) -> None:
        self.lits: Final = lits
        self.parent: Final = parent
        self.level: Final = level
        self.place: i64 = INLINE  # among the live factors
        self.number: i64 = 0  # in the trace, once it is written
        # Marks, so that each walk of the graph enters it once.
        self.analysed_in: i64 = 0
        self.derived_in: i64 = 0
        self.culprit: Lit = TRUE  # a literal of it that minimisation could not derive


class Factors:
    """The live factors. `arcs` counts those into factors, and into literals explained at once."""

    def __init__(self, trail: Trail, mode: str) -> None:
        self.live: Final[list[Factor]] = []
        self.arcs: i64 = 0
        self.lasting: Final = mode == "branch"
        self._trail: Final = trail
        self._on: Final = mode != "off"

    def share(self, lits: Ints, parent: Factor | None) -> Factor:
        """One literal alone is not worth a node."""
        if parent is not None and parent.place == INLINE:
            for lit in parent.lits:
                lits.push(lit)
            parent = None
        factor = Factor(lits.to_vec(), parent, self._trail.level())
        if self._on and (lits.size > 1 or parent is not None):
            factor.place = len(self.live)
            self.live.append(factor)
            self.arcs += lits.size + (0 if parent is None else 1)
        return factor

    def backtrack(self) -> None:
        while self.live and self.live[-1].level > self._trail.level():
            self.live.pop()
