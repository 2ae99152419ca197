"""Vilím's trees: when a changing set of tasks can be complete at the earliest.

The leaves are the tasks in the order of their earliest starts, and a change costs O(log n).
"""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import filled
from .order import Order
from .tasks import NEVER


class ThetaTree:
    """Node 1 is the root, and node k has the children 2k and 2k + 1."""

    def __init__(self, size: i64) -> None:
        leaves: i64 = 1
        while leaves < size:
            leaves *= 2
        self.by_est: Final = Order(size)
        self.first_leaf: Final = leaves
        self.leaves: Final = filled(size, 0)  # for each task
        self.p: Final = filled(2 * leaves, 0)
        self.ect: Final = filled(2 * leaves, -NEVER)

    def clear(self) -> None:
        """Start empty, with the earliest starts that `by_est.times` holds."""
        self.by_est.sort()
        for place in range(len(self.leaves)):
            self.leaves[self.by_est.numbers[place]] = self.first_leaf + place
        for node in range(1, len(self.p)):
            self.p[node], self.ect[node] = 0, -NEVER

    def insert(self, number: i64, p: i64) -> None:
        leaf = self.leaves[number]
        self.p[leaf], self.ect[leaf] = p, self.by_est.times[number] + p
        self.update_above(leaf)

    def remove(self, number: i64) -> None:
        leaf = self.leaves[number]
        self.p[leaf], self.ect[leaf] = 0, -NEVER
        self.update_above(leaf)

    def update_above(self, node: i64) -> None:
        """Tempo's Eq. 14."""
        p, ect = self.p, self.ect
        while node > 1:
            left, right, node = node & ~1, node | 1, node >> 1
            p[node] = p[left] + p[right]
            ect[node] = max(ect[right], ect[left] + p[right])

    def relevant_est(self, node: i64) -> i64:
        """Tempo's est* (Eq. 15): the tasks that start from it alone give the node its `ect`."""
        while node < self.first_leaf:
            node = 2 * node + 1 if self.ect[2 * node + 1] == self.ect[node] else 2 * node
        return self.ect[node] - self.p[node]


class ThetaLambdaTree(ThetaTree):
    """Some tasks are gray. `gray_p` and `gray_ect` are the most that adding one of them gives."""

    def __init__(self, size: i64) -> None:
        super().__init__(size)
        self.gray_p: Final = filled(len(self.p), 0)
        self.gray_ect: Final = filled(len(self.p), -NEVER)
        self.gray_est: i64 = 0  # set by `responsible`

    def place(self, number: i64, p: i64) -> None:
        """After `clear`, put every task in, and then `build`: that takes linear time."""
        leaf = self.leaves[number]
        self.p[leaf] = self.gray_p[leaf] = p
        self.ect[leaf] = self.gray_ect[leaf] = self.by_est.times[number] + p

    def build(self) -> None:
        p, ect, gray_p, gray_ect = self.p, self.ect, self.gray_p, self.gray_ect
        for node in range(self.first_leaf - 1, 0, -1):
            left, right = 2 * node, 2 * node + 1
            p[node] = gray_p[node] = p[left] + p[right]
            ect[node] = gray_ect[node] = max(ect[right], ect[left] + p[right])

    def make_gray(self, number: i64) -> None:
        leaf = self.leaves[number]
        self.p[leaf], self.ect[leaf] = 0, -NEVER
        self.update_above(leaf)

    def remove(self, number: i64) -> None:
        """Whether it is gray or not."""
        leaf = self.leaves[number]
        self.gray_p[leaf], self.gray_ect[leaf] = 0, -NEVER
        self.make_gray(number)

    def update_above(self, node: i64) -> None:
        p, ect, gray_p, gray_ect = self.p, self.ect, self.gray_p, self.gray_ect
        while node > 1:
            left, right, node = node & ~1, node | 1, node >> 1
            p_left, p_right, ect_left, gray_right = p[left], p[right], ect[left], gray_p[right]
            through_left = max(ect_left + gray_right, gray_ect[left] + p_right)
            gray_ect[node] = max(gray_ect[right], through_left)
            gray_p[node] = max(gray_p[left] + p_right, p_left + gray_right)
            ect[node] = max(ect[right], ect_left + p_right)
            p[node] = p_left + p_right

    def responsible(self) -> i64:
        """The gray task that gives the root its `gray_ect`, which must exceed its `ect`.

        `gray_est` is then the est* of the set that it does so with.
        """
        node: i64 = 1
        while node < self.first_leaf:
            left, right = 2 * node, 2 * node + 1
            if self.gray_ect[node] == self.gray_ect[right]:
                node = right
            elif self.gray_ect[node] == self.ect[left] + self.gray_p[right]:
                self.gray_est = self.relevant_est(left)
                return self._longest_gray(right)
            else:
                node = left
        self.gray_est = self.gray_ect[node] - self.gray_p[node]
        return self.by_est.numbers[node - self.first_leaf]

    def _longest_gray(self, node: i64) -> i64:
        while node < self.first_leaf:
            left, right = 2 * node, 2 * node + 1
            node = right if self.gray_p[node] == self.p[left] + self.gray_p[right] else left
        return self.by_est.numbers[node - self.first_leaf]
