"""The search loop: propagate, learn from conflicts, restart, decide."""

from typing import Final

from mypy_extensions import i64

from .analysis import Analysis
from .branching import Branching
from .flips import Flips
from .ints import Ints
from .lits import TRUE, Lit, at_most, bound_of
from .log import Log
from .minimise import Minimiser
from .problem import Problem
from .propagation import Propagation
from .pulse import Pulse, StoppedError
from .restarts import Restarts
from .terms import FAR
from .trail import FACT
from .tree_analysis import Backjumping, Chronological
from .tuning import Tuning

SEARCHES: Final[dict[str, type[Analysis]]] = {
    "learning": Analysis,
    "backjumping": Backjumping,
    "chronological": Chronological,
}


class Search:
    """Only `learning` keeps nogoods and restarts. Each search starts anew after a solution."""

    def __init__(
        self, problem: Problem, log: Log, pulse: Pulse, nogood_prefix: str, tuning: Tuning
    ) -> None:
        self._problem: Final = problem
        self._trail: Final = problem.trail
        self._guide: Final = problem.guide
        self._log: Final = log
        self._tuning: Final = tuning
        self._conflict_limit: Final[i64] = tuning.conflict_limit
        self._learning: Final = tuning.search == "learning"
        self._propagation: Final = Propagation(problem, nogood_prefix, log, pulse)
        self._flips: Final = Flips(problem.causes, nogood_prefix)
        self._branching: Final = Branching(problem, tuning.seed, tuning.decay)
        minimiser = Minimiser(problem.causes, log, tuning.minimise_depth, tuning.weakening)
        activity = self._branching.activity
        self._analysis: Final = SEARCHES[tuning.search](problem.causes, log, activity, minimiser)
        base = tuning.restart_base if self._learning else 0
        self._restarts: Final = Restarts(tuning.restart_kind, base, tuning.restart_factor)
        self._forgetting: Final = Restarts("geometric", tuning.forget_base, tuning.forget_factor)
        self._best: i64 | None = None  # of the objective's view
        self._planned = False  # whether the trail has levels that were not propagated one by one
        self._blocked: Ints | None = None  # the last solution, when all are wanted
        self._leap: Lit = TRUE
        self._unrefuted: i64 = 0  # the least bound on the objective that propagation has let pass
        self._probe: Lit = TRUE
        self.decisions: i64 = 0
        self.conflicts: i64 = 0
        self.nogoods: i64 = 0
        self.lbd_sum: i64 = 0
        self.length_sum: i64 = 0

    def next_solution(self) -> dict[str, int] | None:
        """A solution that beats the last; None if there is none. Raises StoppedError.

        The caller writes the solution to the trace before it calls again.
        """
        if self._problem.has_empty_domain or not self._require_better():
            self._log.learn(0, Ints())
            return None
        consistent = self._best is not None or self._start()
        while True:
            if not (consistent and self._propagation.run()):
                if self._planned:
                    self._backtrack(0)
                elif not self._learn():
                    return None
                consistent = True
            elif self._restarts.is_due(self.conflicts):
                self._restart()
            elif not (self._probe_bound() or self._decide()):
                return self._take_solution()

    def _start(self) -> bool:
        """False if the root fails. A plan that fails is dropped, with nothing learned from it."""
        if not (self._propagation.start() and self._propagation.run()):
            return False
        for lit in self._guide.plan():
            if not (self._trail.is_true(lit) or self._trail.is_false(lit)):
                self.decisions += 1
                self._trail.decide(lit)
        self._planned = self._trail.level() > 0
        return True

    def lower_bound(self) -> i64:
        """What is proved of the objective's view."""
        return -self._trail.root_bounds[self._problem.objective ^ 1]

    def block(self, values: dict[str, int]) -> i64:
        """From now on, not all of these may hold. Returns the number of that nogood."""
        blocked = self._blocked = Ints()
        for name, value in values.items():
            blocked.push(at_most(self._problem.views[name], value))
            blocked.push(at_most(self._problem.views[name] ^ 1, -value))
        self.nogoods += 1
        return self.nogoods

    def _require_better(self) -> bool:
        best, blocked = self._best, self._blocked
        if best is None:
            return True
        self._backtrack(0)
        if blocked is not None:
            return self._propagation.nogoods.keep(self.nogoods, blocked)
        return self._trail.set(at_most(self._problem.objective, best - 1), FACT, 0)

    def _learn(self) -> bool:
        """Learn from the conflict, and go back to where the nogood propagates, if it can."""
        analysis = self._analysis
        if self.conflicts >= self._conflict_limit and self._trail.level() > 0:
            raise StoppedError
        self.conflicts += 1
        analysis.analyse()
        if analysis.nogood.size == 0:
            self._log.learn(0, analysis.nogood)
            return False
        self.nogoods += 1
        self.lbd_sum += analysis.lbd
        self.length_sum += analysis.nogood.size
        self._log.learn(self.nogoods, analysis.nogood)
        self._backtrack(analysis.backjump_level)
        if self._learning:
            self._propagation.nogoods.learn(self.nogoods, analysis.nogood, analysis.lbd)
        else:
            self._flips.flip(self.nogoods, analysis.nogood)
        self._branching.activity.decay()
        if self._guide.gives_up() and not self._learning:
            self._restarts.demand()  # or its decisions would stay at the top of the tree
        return True

    def _restart(self) -> None:
        self._backtrack(0)
        if self._forgetting.is_due(self.conflicts):
            activity = self._branching.activity if self._tuning.forget_by == "activity" else None
            self._log.forget(self._propagation.nogoods.forget(self._tuning.forget, activity))
            self._forgetting.done(self.conflicts)
        self._restarts.done(self.conflicts)
        self._guide.restarted()
        self._leap = TRUE

    def _probe_bound(self) -> bool:
        """After the first solution, bisect for the best bound that propagation alone can prove.

        The rules never push the objective: they see a machine's load only under a deadline.
        """
        trail, objective = self._trail, self._problem.objective
        if self._probe != TRUE and trail.level() > 0:  # no conflict sent the search back
            self._unrefuted = bound_of(self._probe)
            self._backtrack(0)
        self._probe = TRUE
        least, most = trail.lb(objective), min(self._unrefuted, trail.ub(objective))
        if self._best is None or trail.level() > 0 or least >= most:
            return False
        self._probe = at_most(objective, (least + most) >> 1)
        self.decisions += 1
        trail.decide(self._probe)
        return True

    def _decide(self) -> bool:
        lit = self._leap
        if self._trail.is_true(lit) or self._trail.is_false(lit):
            lit = self._guide.next_decision(self._branching.activity)
        if lit == TRUE:
            lit = self._branching.next_decision()
        if lit == TRUE:
            return False
        self.decisions += 1
        self._trail.decide(lit)
        return True

    def _take_solution(self) -> dict[str, int]:
        values = self._values()
        self._plan_leap(self._trail.lb(self._problem.objective))
        return values

    def _values(self) -> dict[str, int]:
        """Every variable at the bound on the side that the objective favours."""
        trail, objective = self._trail, self._problem.objective
        values: dict[str, int] = {}
        for name, view in self._problem.views.items():
            values[name] = trail.ub(view) if objective & 1 else trail.lb(view)
            self._branching.follow(view, values[name])
        self._guide.solved()
        return values

    def _plan_leap(self, value: i64) -> None:
        """Until the next restart, first decide on twice the last gain.

        Following the best solution tends to gain 1 at a time, which a wide domain cannot afford.
        """
        best, self._best = self._best, value
        if self._guide.is_strict():
            self._unrefuted = -FAR
        elif best is None:
            self._unrefuted = value
        else:
            goal = max(value - 2 * (best - value), (self.lower_bound() + value) >> 1)
            self._leap = at_most(self._problem.objective, goal)

    def _backtrack(self, level: i64) -> None:
        if level < self._trail.level():
            self._planned = False
            self._log.backtrack(level)
            if self._best is None:
                self._branching.save_values(self._trail.level_starts.items[level])
            self._trail.backtrack(level)
            self._propagation.backtrack()
            self._branching.backtrack(level)
            self._guide.backtrack()
            if not self._learning:
                self._log.forget(self._flips.drop_undone())
