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
        self.lits = lits  # those of a lazy factor come with its first explanation
        self.parent: Final = parent
        self.level: Final = level
        self.place: i64 = INLINE  # among the live factors
        self.number: i64 = 0  # in the trace, once it is written
        self.counted = False  # among the arcs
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
            self.count(factor)
        return factor

    def count(self, factor: Factor) -> None:
        if not factor.counted and factor.place != INLINE:
            factor.counted = True
            self.arcs += len(factor.lits) + (0 if factor.parent is None else 1)

    def unshared(self, lits: Ints) -> Factor:
        return Factor(lits.to_vec(), None, self._trail.level())

    def reserve(self) -> Factor:
        """A factor whose literals are yet to be filled in."""
        factor = Factor(vec[i64](), None, self._trail.level())
        if self._on:
            factor.place = len(self.live)
            self.live.append(factor)
        return factor

    def backtrack(self) -> None:
        while self.live and self.live[-1].level > self._trail.level():
            self.live.pop()
