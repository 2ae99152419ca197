"""Edge finding on the theta-lambda tree, in O(n log n).

If Ω and i together cannot end by lct_Ω, then i comes after all of Ω. After Vilím, "Computing
Explanations for the Unary Resource Constraint", section 6, and Tempo, section 5.
"""

from typing import Final

from mypy_extensions import i64

from .order import Order
from .rule import Posting, Rule
from .strategy import Pruning
from .tasks import Task
from .theta_tree import ThetaLambdaTree


class EdgeFinding(Rule):
    """Θ is the tasks that end by some lct. The others are gray, until they are found to be last."""

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self.wake_on_bounds(posting.problem)
        self.tree: Final = ThetaLambdaTree(len(self.tasks))
        self.by_lct: Final = Order(len(self.tasks))

    def propagate(self) -> bool:
        tree, by_lct = self.tree, self.by_lct
        self._prepare()
        for place in range(len(self.tasks) - 1, -1, -1):
            lct = by_lct.times[by_lct.numbers[place]]
            if tree.ect[1] > lct:
                return self._fail(tree.relevant_est(1), lct)
            while tree.gray_ect[1] > lct:
                i = self.tasks[tree.responsible()]
                if not self.put_last(i, place + 1, lct):
                    return False
                tree.remove(i.number)
            last = by_lct.numbers[place]
            if place and tree.by_est.times[last] < by_lct.times[by_lct.numbers[place - 1]]:
                tree.make_gray(last)
            else:  # it starts after all the others have ended
                tree.remove(last)
        return True

    def _prepare(self) -> None:
        self.load()
        for task in self.tasks:
            self.tree.by_est.times[task.number] = task.est
            self.by_lct.times[task.number] = task.lct
        self.by_lct.sort()
        self.tree.clear()
        for task in self.tasks:
            self.tree.place(task.number, task.p)
        self.tree.build()

    def put_last(self, i: Task, count: i64, lct: i64) -> bool:
        """Task i follows Θ, the first `count` of `by_lct`."""
        tree = self.tree
        if tree.ect[1] <= i.est:
            return True
        return self.conclude(
            i.starts_from(tree.ect[1]), i, tree.gray_est, lct, tree.relevant_est(1)
        )

    def _fail(self, est: i64, lct: i64) -> bool:
        """An overloaded window is a pruning too: the task that starts last has no room."""
        inside = [task for task in self.tasks if task.est >= est and task.lct <= lct]
        i, ect = inside[0], est
        for task in inside:
            i = task if task.est > i.est else i
            ect += task.p
        return self.conclude(i.starts_from(ect - i.p), i, est, lct, est)

    def recall(self, pruning: Pruning, est: i64, lct: i64, cluster_est: i64, /) -> None:
        for j in self.tasks:
            if j.lct <= lct and j is not pruning.task:
                pruning.theta.add(j)
                if j.est >= est:
                    pruning.omega.add(j)
                if j.est >= cluster_est:
                    pruning.cluster.add(j)


class EdgeFindingOnEdges(EdgeFinding):
    """As in Tempo, it makes edges true and leaves the bounds to the temporal network."""

    def put_last(self, i: Task, count: i64, lct: i64) -> bool:
        est = self.tree.gray_est
        for place in range(count):
            edge = self.machine.edge(self.by_lct.numbers[place], i.number)
            if not self.conclude(edge, i, est, lct, est):
                return False
        return True
