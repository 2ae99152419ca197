"""The rules of an explanation log. Each line is an obligation, which one of the rules must meet.

A line holds if no solution of the model makes all its atoms true, among the solutions that meet
what the log has assumed before it. Lines may be confirmed in any order, since a rule uses only
lines that are confirmed already.
"""

from typing import Final

from ...traces import records
from ...traces.limits import UNBOUNDED
from ..constraints.facts import require
from .replay import Replay
from .terms import EQ, GE, LE, NOW, Atom, Term

NUMBERED: Final = -2  # the index of a term that stands for a literal with a number and no meaning


class Stage:
    """What a log has assumed so far: a bound on the objective, and the first `blocks` blocks."""

    def __init__(self, number: int, bound: Atom | None, blocks: int) -> None:
        self.number: Final = number
        self.bound: Final = bound
        self.blocks: Final = blocks

    def without_bound(self) -> "Stage":
        return Stage(self.number, None, self.blocks)


UNCONDITIONAL: Final = Stage(0, None, 0)


class Step:
    """Its `atoms` cannot all be true at its `stage`. The last is the negation of `lit`, if any.

    With `by`, it must follow from those constraints.
    """

    def __init__(
        self, atoms: list[Atom], lit: Atom | None, stage: Stage, by: tuple[str, ...] | None
    ) -> None:
        self.atoms = atoms
        self.lit = lit
        self.stage = stage
        self.by: Final = by
        self.is_numbered = False
        for atom in atoms:
            self.is_numbered = self.is_numbered or atom.term.index == NUMBERED
        self.has_meaning = not self.is_numbered  # whether the model can say what each atom means
        self.is_confirmed = False


class Bounds:
    """The tightest bounds that some atoms put on each term."""

    def __init__(self) -> None:
        self._lower: Final[dict[Term, int]] = {}
        self._upper: Final[dict[Term, int]] = {}

    def add(self, atom: Atom) -> None:
        term, op, value = atom.term, atom.op, atom.value
        if (op == GE or op == EQ) and value >= self._lower.get(term, value):
            self._lower[term] = value
        if (op == LE or op == EQ) and value <= self._upper.get(term, value):
            self._upper[term] = value

    def imply(self, atom: Atom) -> bool:
        term = atom.term
        lo, hi = self._lower.get(term), self._upper.get(term)
        if lo is None and hi is None:
            return False
        return atom.implied_by(-UNBOUNDED if lo is None else lo, UNBOUNDED if hi is None else hi, 0)


class LogKernel:
    """The root of `replay` holds what is known at the current `stage`. Its trail has no levels."""

    def __init__(self, replay: Replay) -> None:
        self.replay: Final = replay
        self.stage = UNCONDITIONAL
        self.blocks: Final[list[Step]] = []
        self.open: Final[dict[Step, None]] = {}
        self.is_closed = False
        self.is_contradictory = False  # whether no solution is left at this stage

    def is_valid(self, but_for_numbered: bool) -> bool:
        unmet = [step for step in self.open if not (but_for_numbered and step.is_numbered)]
        return self.replay.is_valid() and not unmet

    def state(self, reason: list[Atom], lit: Atom | None, by: tuple[str, ...] | None) -> Step:
        require(not self.is_closed, "a literal has been resolved away, so no line may follow")
        step = Step(reason if lit is None else [*reason, lit.negation()], lit, self.stage, by)
        self.open[step] = None
        if not step.atoms:
            self.replay.claims.refuted = True
        return step

    def postpone(self, step: Step) -> None:
        """For a line that is itself the block that has just been assumed."""
        step.stage = self.stage

    def confirm(self, step: Step) -> None:
        """Only for the rules, here and in the modules beside this one."""
        require(step.has_meaning, "a line with a numbered literal cannot be confirmed")
        step.is_confirmed = True
        self.open.pop(step, None)

    def by_constraints(self, step: Step, names: tuple[str, ...], root: int) -> bool:
        """`root` is how much of the root to assume, and -1 for not even the domains."""
        if root >= 0 and step.stage is not self.stage:
            return False
        if not self.replay.proves(names if step.by is None else step.by, step.atoms, root):
            return False
        self.confirm(step)
        if root < 0:
            step.stage = UNCONDITIONAL
        return True

    def by_contradiction(self, step: Step) -> bool:
        if self.is_contradictory and step.stage is self.stage:
            self.confirm(step)
        return step.is_confirmed

    def by_propagation(self, step: Step, premises: list[Step]) -> bool:
        """Unit propagation from its atoms, once through the premises, last to first, must fail."""
        if step.stage is not self.stage or step.by is not None:
            return False
        true, bounds = set(step.atoms), Bounds()
        for atom in step.atoms:
            bounds.add(atom)
        for index in range(len(premises) - 1, -1, -1):
            premise = premises[index]
            if not premise.is_confirmed:
                continue
            left: Atom | None = None
            for atom in premise.atoms:
                if atom is left or atom in true or atom.is_true() or bounds.imply(atom):
                    continue
                if left is not None:
                    break
                left = atom
            else:
                if left is None:
                    self.confirm(step)
                    return True
                true.add(left.negation())
                bounds.add(left.negation())
        return False

    def derive(self, atom: Atom, names: tuple[str, ...]) -> bool:
        """Add a root fact, if these constraints and the root imply it."""
        proved = self.replay.proves(names, [atom.negation()], NOW)
        if proved:
            self.add_fact(atom)
        return proved

    def adopt(self, step: Step) -> None:
        """Add the root fact that a confirmed step gives, if all its atoms but one are true."""
        left: Atom | None = None
        for atom in step.atoms:
            if atom is not left and not atom.is_true():
                if left is not None:
                    return
                left = atom
        if step.is_confirmed and left is None:
            self.is_contradictory = True
        elif step.is_confirmed and left is not None:
            self.add_fact(left.negation())

    def add_fact(self, atom: Atom) -> None:
        """Only for the rules."""
        self.replay.trail.push(atom, None, self.replay.line)
        self.is_contradictory = self.is_contradictory or atom.term.lo > atom.term.hi

    def assume_bound(self, bound: Atom) -> None:
        """On the objective. The reader says in the claim and the summary what was assumed."""
        known = self.stage.bound
        if known is None or (bound.value < known.value) == (bound.op == LE):
            self.stage = Stage(self.stage.number + 1, bound, self.stage.blocks)
        self.add_fact(bound)

    def add_solution(self, line: int, values: dict[str, int]) -> None:
        self.replay.run([(line, [records.Solution(values)])])
        goal = self.replay.model.objective
        if goal is not None:
            term: Term = self.replay.terms.variable(goal.var)
            op, step = (LE, -1) if goal.sense == "min" else (GE, 1)
            self.assume_bound(Atom(term, op, values[goal.var] + step))

    def block(self, names: tuple[str, ...]) -> Step:
        """From now on, these variables do not all have the last solution's values."""
        atoms = self.replay.claims.block(records.Block("", names))
        self.stage = Stage(self.stage.number + 1, self.stage.bound, self.stage.blocks + 1)
        step = Step(atoms, None, self.stage, None)
        step.is_confirmed = True
        self.blocks.append(step)
        return step
