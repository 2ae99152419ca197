"""Not-first, whose mirror image is not-last, on the theta tree in O(n log n).

If Ω cannot fit between ect_i and lct_Ω, then some task of Ω ends before i starts. After Vilím,
"Computing Explanations for the Unary Resource Constraint", section 5, and El Bakri, "More general
explanations for the Not-First/Not-Last propagators" (2025).
"""

from typing import Final

from mypy_extensions import i64

from .order import Order
from .rule import Posting, Rule
from .strategy import Pruning, Strategy
from .tasks import NEVER, Task
from .theta_tree import ThetaTree

_ALL: Final = -1  # as a bit mask


class NotFirst(Rule):
    """Θ is the other tasks with ect > est_i, for only they can move i.

    The tree holds them with time reversed, so its `ect` is minus their latest start. As in
    Vilím's algorithm, a call goes only to the least ect in Θ, and later calls do the rest.
    """

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self.wake_on_bounds(posting.problem)
        self._tree: Final = ThetaTree(len(self.tasks))
        self._by_falling_est: Final = Order(len(self.tasks))
        self._by_falling_ect: Final = Order(len(self.tasks))

    def propagate(self) -> bool:
        tasks, tree, by_ect = self.tasks, self._tree, self._by_falling_ect.numbers
        self._prepare()
        taken: i64 = 0
        for number in self._by_falling_est.numbers:
            i = tasks[number]
            while taken < len(tasks) and tasks[by_ect[taken]].ect > i.est:
                tree.insert(by_ect[taken], tasks[by_ect[taken]].p)
                taken += 1
            if -tree.ect[1] >= i.ect:
                continue
            tree.remove(number)
            if -tree.ect[1] < i.ect:
                soonest = tasks[by_ect[taken - 2 if by_ect[taken - 1] == number else taken - 1]]
                if not self.push(i, taken - 1, soonest.ect, -tree.relevant_est(1)):
                    return False
            tree.insert(number, i.p)
        return True

    def _prepare(self) -> None:
        self.load()
        for task in self.tasks:
            self._tree.by_est.times[task.number] = -task.lct
            self._by_falling_est.times[task.number] = -task.est
            self._by_falling_ect.times[task.number] = -task.ect
        self._tree.clear()
        self._by_falling_est.sort()
        self._by_falling_ect.sort()

    def push(self, i: Task, count: i64, ect: i64, lct: i64) -> bool:
        """Θ has `count` tasks, none ends before `ect`, and i cannot precede those within `lct`."""
        return self.conclude(i.starts_from(ect), i, lct, _ALL, 0)

    def recall(self, pruning: Pruning, lct: i64, members: i64, unused: i64, /) -> None:
        for j in self.tasks:
            if j.ect > pruning.task.est and j is not pruning.task:
                pruning.theta.add(j)
                if j.lct <= lct and members & 1:
                    pruning.omega.add(j)
                members >>= 1


class NotFirstOnSubsets(NotFirst):
    """El Bakri's Algorithm 1: of a small Θ, the subset that moves i furthest, and is smallest."""

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self._limit: Final[i64] = posting.subset_limit

    def push(self, i: Task, count: i64, ect: i64, lct: i64) -> bool:
        if count > self._limit:
            return super().push(i, count, ect, lct)
        theta = [j for j in self.tasks if j.ect > i.est and j is not i]
        best, fewest = 0, count + 1
        for members in range(1, 1 << len(theta)):
            bound, size = _pushed_to(i, theta, members)
            if bound > ect or (bound == ect and size < fewest):
                best, ect, fewest = members, bound, size
        return self.conclude(i.starts_from(ect), i, NEVER, best, 0)


def _pushed_to(i: Task, theta: list[Task], members: i64) -> tuple[i64, i64]:
    """Where a subset puts the earliest start of i, and its size."""
    ect: i64 = NEVER
    lct: i64 = -NEVER
    p: i64 = 0
    size: i64 = 0
    for j in theta:
        if members & 1:
            ect, lct, p, size = min(ect, j.ect), max(lct, j.lct), p + j.p, size + 1
        members >>= 1
    return ect if lct - p < i.ect else i.est, size


class Window(Strategy):
    """Vilím's windows, which are El Bakri's Eq. 9, with the pruned task's own bound."""

    def explain(self, pruning: Pruning) -> None:
        i, omega = pruning.task, pruning.omega
        bound = pruning.weaken()
        pruning.starts_from(i, i.est)
        for j in omega.tasks:
            pruning.starts_within(j, bound - j.p, i.ect + omega.p - 1 - j.p)
