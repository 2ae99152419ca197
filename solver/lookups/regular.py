"""`regular`: a symbol stays at a place while it lies on an accepted path (Pesant, 2004).

A reason is a cut through the layered graph, after Gange, Stuckey and Szymanek, "MDD propagators
with explanation" (2011).
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ...traces.constraints.regular import Automaton
from ..engine.ints import filled
from ..engine.lines import Lines
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step


class Regular(Propagator):
    """Symbols count from 0 here, and state 0 rejects. A `why` is `place * symbols + symbol`.

    A node is `place * states + state`. A mark counts only if it is the current `_turn`.
    """

    def __init__(self, problem: Problem, automaton: Automaton, cited: bytes) -> None:
        super().__init__(problem.causes)
        word, rows = [problem.term(x) for x in automaton.vars], automaton.transitions
        self._length: Final[i64] = len(word)
        self._states: Final[i64] = len(rows) + 1
        self._symbols: Final[i64] = len(rows[0])
        self._next: Final = vec[i64]([0] * len(rows[0]) + [state for row in rows for state in row])
        self._start: Final[i64] = automaton.start
        self._accepting: Final = vec[i64](automaton.accepting)
        self._gone: Final = vec[i64](
            [problem.differs(x, symbol + 1) for x in word for symbol in range(len(rows[0]))]
        )
        self._allowed: Final = vec[bool]([False] * len(self._gone))
        self._leads_on: Final = filled((self._length + 1) * self._states, 0)
        self._reached: Final = filled((self._length + 1) * self._states, 0)
        self._turn: i64 = 0
        self._cited: Final = cited
        self.dear = True
        for x in word:
            problem.watch(x, self, True)

    def _mark_what_leads_on(self) -> None:
        """The nodes from which allowed symbols lead to an accepting state."""
        self._turn += 1
        turn, states, symbols, marks = self._turn, self._states, self._symbols, self._leads_on
        for state in self._accepting:
            marks[self._length * states + state] = turn
        for place in range(self._length - 1, -1, -1):
            for symbol in range(symbols):
                if self._allowed[place * symbols + symbol]:
                    for state in range(1, states):
                        target = (place + 1) * states + self._next[state * symbols + symbol]
                        if marks[target] == turn:
                            marks[place * states + state] = turn
        self._reached[self._start] = turn

    def _crosses(self, place: i64, symbol: i64, leading_on: bool) -> bool:
        """Reach the nodes behind a symbol that lead on, or those that do not. Whether any do."""
        turn, states, found = self._turn, self._states, False
        for state in range(1, states):
            if self._reached[place * states + state] == turn:
                target = (place + 1) * states + self._next[state * self._symbols + symbol]
                if (self._leads_on[target] == turn) == leading_on:
                    self._reached[target] = turn
                found = found or self._leads_on[target] == turn
        return found

    def propagate(self) -> bool:
        for slot in range(len(self._gone)):
            self._allowed[slot] = not self.trail.is_true(self._gone[slot])
        self._mark_what_leads_on()
        for slot in range(len(self._gone)):
            if not self._allowed[slot]:
                continue
            kept = self._crosses(slot // self._symbols, slot % self._symbols, True)
            if not (kept or self.set(self._gone[slot], slot)):
                return False
        return True

    def explain(self, step: Step) -> None:
        """Walk from the start, and name each symbol that would reach a node that leads on."""
        symbols, own_place = self._symbols, step.why // self._symbols
        for slot in range(len(self._gone)):
            if slot // symbols == own_place:
                self._allowed[slot] = slot == step.why
            else:
                self._allowed[slot] = not self.trail.was_true(self._gone[slot], step.before)
        self._mark_what_leads_on()
        for slot in range(len(self._gone)):
            place, symbol = slot // symbols, slot % symbols
            if place == own_place and slot != step.why:
                continue
            if self._would_lead_on(place, symbol):
                step.reason.push(self._gone[slot])
            else:
                self._crosses(place, symbol, False)

    def _would_lead_on(self, place: i64, symbol: i64) -> bool:
        turn, states = self._turn, self._states
        for state in range(1, states):
            target = (place + 1) * states + self._next[state * self._symbols + symbol]
            if self._reached[place * states + state] == turn and self._leads_on[target] == turn:
                return True
        return False

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
