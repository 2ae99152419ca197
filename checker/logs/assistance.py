"""Put a hard line to our own solver, and to z3 on the whole model. Neither is trusted."""

import time
from collections.abc import Sequence
from copy import copy
from typing import Final

from ...console.assistant import Assistant, assistant_for
from ...traces import InputError, Model
from ...traces.literals import Literal
from ...traces.logs.run import LogRun
from ...traces.model import unused_prefix
from ...traces.steps import Remembering
from ..kernel.goal import Goal
from ..kernel.log import LogKernel, Stage, Step
from ..kernel.replay import Replay, decode_step
from ..kernel.side_proof import SideProof
from ..kernel.terms import Atom, Terms
from ..tactics.conditions import shared_theorems
from ..tactics.prover import Tactics
from .lines import Atoms
from .premises import Premises
from .witnesses import Witnesses, all_hold

_MAX_UNCHECKED_BYTES: Final = 64 * 2**20
_MAX_FAILED_PROOFS: Final = 2
_MAX_PREMISES: Final = 50_000  # that a new solver starts with
_REBUILD_RATIO: Final = 4  # of the time since a solver was made to the time that making it took
_ROOT_SECONDS: Final = 10.0


def new_replay(model: Model, timeout: float, *, direct: bool) -> tuple[Replay, Tactics]:
    goal = Goal(Terms(model.variables), shared_theorems(), timeout)
    replay, tactics = Replay(model, None, goal), Tactics(goal, direct)
    replay.prover, replay.recalls = tactics, not direct
    return replay, tactics


class _Session:
    """One solver, with the side proof that follows its trace once a refutation is wanted."""

    def __init__(self, kernel: LogKernel, model: Model, edges: list[Literal], direct: bool) -> None:
        self.side = SideProof(kernel, new_replay(kernel.replay.model, 1.0, direct=direct)[0])
        self.unchecked: list[bytes] = []
        self.unchecked_size = 0
        self.solver: Assistant = assistant_for(model, edges, self._write)
        self.blocks = self.premises = 0  # how many it has been offered
        self._known = Remembering(decode_step)

    def _write(self, text: bytes) -> None:
        self.unchecked_size += len(text)
        if self.unchecked_size <= _MAX_UNCHECKED_BYTES:
            self.unchecked.append(text)

    def keep(self, premise: Step) -> None:
        literals = _literals_of(premise.atoms, premise.stage)
        if self.solver.knows(literals):
            self.side.add_premise(self.solver.keep(literals), premise)

    def catch_up(self, deadline: float) -> bool:
        """False if the time ran out first."""
        while self.unchecked:
            if time.monotonic() > deadline:
                return False
            self.side.replay.goal.timeout = max(deadline - time.monotonic(), 1.0)
            text = self.unchecked.pop(0)
            self.unchecked_size -= len(text)
            self.side.follow([*map(self._known.decode, text.splitlines())])
        return True

    def has_failed(self) -> bool:
        return self.side.replay.doubted or self.unchecked_size > _MAX_UNCHECKED_BYTES


class Assistance:
    """`can_prove` is False once the solver has refused the model, or its proofs keep failing, as
    they do where it assumes a range for an unbounded variable."""

    def __init__(
        self,
        kernel: LogKernel,
        run: LogRun,
        atoms: Atoms,
        premises: Premises,
        witnesses: Witnesses,
        *,
        direct: bool,
    ) -> None:
        self._kernel, self._run, self._atoms = kernel, run, atoms
        self._premises, self._witnesses, self._direct = premises, witnesses, direct
        self._session: _Session | None = None
        self._can_solve = True
        self._failed_proofs = 0
        self._next_build = 0.0
        self._whole: tuple[SideProof, Tactics, list[str]] | None = None
        self.build_seconds = 0.0  # in all

    @property
    def can_prove(self) -> bool:
        return self._can_solve and self._failed_proofs < _MAX_FAILED_PROOFS

    def attempt(self, step: Step, conflicts: int, seconds: float) -> dict[str, int] | None:
        """Confirms the step, or returns a witness against it, or neither."""
        found = self._solve(step.atoms, step.stage, conflicts, seconds)
        session = self._session
        if found is False and session is not None and self.can_prove:
            is_checked = session.catch_up(time.monotonic() + 4 * seconds)
            if is_checked and not session.side.confirm(step):
                self._failed_proofs += 1
                self._session = None
        return found if isinstance(found, dict) else None

    def solution_with(
        self, atoms: list[Atom], stage: Stage, conflicts: int, seconds: float
    ) -> dict[str, int] | None:
        found = self._solve(atoms, stage, conflicts, seconds)
        return found if isinstance(found, dict) else None

    def export_facts(self) -> None:
        """Give the log's root what the solver's has, as far as its trace has been checked."""
        if self._session is not None:
            self._session.side.export_facts()

    def _solve(
        self, atoms: list[Atom], stage: Stage, conflicts: int, seconds: float
    ) -> dict[str, int] | bool:
        literals = _literals_of(atoms, stage)
        session = self._session_for(literals, stage, is_urgent=seconds > 1)
        if session is None:
            return True
        for block in self._kernel.blocks[session.blocks : stage.blocks]:
            session.keep(block)
        session.blocks = stage.blocks
        learned = self._premises.learned
        for premise in learned[max(session.premises, len(learned) - _MAX_PREMISES) :]:
            if premise.stage.blocks <= stage.blocks:
                session.keep(premise)
        session.premises = len(learned)
        found = session.solver.solve(literals, conflicts, time.monotonic() + seconds)
        if isinstance(found, bool):
            return found
        values = self._witnesses.accept(found)
        is_witness = values is not None and all_hold(atoms, values)
        return values if values and is_witness and self._witnesses.meets(values, stage) else True

    def _session_for(
        self, literals: Sequence[Literal], stage: Stage, *, is_urgent: bool
    ) -> _Session | None:
        """A solver is made anew if it lacks a literal, but unless that is urgent, only seldom."""
        session = self._session
        if session is not None and not session.solver.is_spent:
            is_fit = session.blocks <= stage.blocks and not (
                self.can_prove and session.has_failed()
            )
            if is_fit and session.solver.knows(literals):
                return session
        started = time.monotonic()
        if not self._can_solve or (started < self._next_build and not is_urgent):
            return None
        self._session = None
        try:
            edges = [atom.literal() for atom in self._atoms.edges]
            session = _Session(self._kernel, self._solvable_model(), edges, self._direct)
        except InputError:
            self._can_solve = False
            return None
        session.solver.begin(started + _ROOT_SECONDS)
        self._can_solve = not session.solver.is_spent
        took = time.monotonic() - started
        self.build_seconds += took
        self._next_build = time.monotonic() + _REBUILD_RATIO * took * (took > 0.02)
        self._session = session if self._can_solve else None
        return self._session if session.solver.knows(literals) else None

    def _solvable_model(self) -> Model:
        """With the given model's search annotations, and its ranges for unbounded variables."""
        model = copy(self._run.given)
        model.variables = self._run.model.variables | self._run.given.variables
        model.constraints = dict(self._run.model.constraints)
        model.objective = None
        return model

    def ask_z3(self, step: Step, ids: tuple[str, ...], seconds: float) -> dict[str, int] | None:
        """Confirms the step from these constraints, or returns a witness against it, or neither."""
        model = self._run.model
        if self._whole is None or self._whole[0].blocks > step.stage.blocks:
            replay, tactics = new_replay(model, seconds, direct=self._direct)
            self._whole = SideProof(self._kernel, replay), tactics, []
        side, tactics, blocks = self._whole
        for block in self._kernel.blocks[len(blocks) : step.stage.blocks]:
            blocks.append(f"{unused_prefix(model, 'block')}{len(blocks)}")
            side.add_premise(blocks[-1], block)
        side.replay.goal.timeout = seconds
        if side.confirm_by(step, (*ids, *blocks)) or tactics.witness is None:
            return None
        if len(ids) < len(model.constraints):
            return None
        free = {x: _any_value(var.ranges()) for x, var in self._run.given.variables.items()}
        values = self._witnesses.accept(free | tactics.witness)
        is_witness = values is not None and all_hold(step.atoms, values)
        if values is not None and is_witness and self._witnesses.meets(values, step.stage):
            return values
        return None


def _any_value(ranges: list[tuple[int, int]]) -> int:
    """0 if it is one of them."""
    return min((max(lo, min(0, hi)) for lo, hi in ranges), key=abs, default=0)


def _literals_of(atoms: list[Atom], stage: Stage) -> list[Literal]:
    return [atom.literal() for atom in (atoms if stage.bound is None else [stage.bound, *atoms])]
