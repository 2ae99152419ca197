"""Explanations for detectable precedences, most of them van Vliet's. Omega is his last cluster."""

from .strategy import Pruning, Strategy


class PreviouslyScheduled(Strategy):
    """Section 4.2: the bounds of the tasks on the timeline."""

    def explain(self, pruning: Pruning) -> None:
        i = pruning.task
        pruning.starts_from(i, i.est)
        for j in pruning.theta.tasks:
            pruning.starts_within(j, j.est, j.lst)


class LastCluster(Strategy):
    """Section 4.3: only the last cluster, with the bounds lifted to those of the whole."""

    def explain(self, pruning: Pruning) -> None:
        i, omega = pruning.task, pruning.omega
        pruning.starts_from(i, omega.lst - i.p + 1)
        for j in omega.tasks:
            pruning.starts_within(j, omega.est, omega.lst)


class Window(Strategy):
    """Vilím, section 7: the slack of the detection is split in two, and the conclusion weakened."""

    def explain(self, pruning: Pruning) -> None:
        i, omega = pruning.task, pruning.omega
        delta = i.ect - omega.lst - 1
        earliest = i.est - (delta + 1) // 2
        omega_est = pruning.weaken() - omega.p
        pruning.starts_from(i, earliest)
        for j in omega.tasks:
            pruning.starts_within(j, omega_est, earliest + i.p - 1)


class LiftedWindow(Strategy):
    """UNSOUND, as Example 5 shows. It is here for the checker to refuse.

    This window proves only that i starts from `earliest`, yet it is given for the full pruning.
    """

    def explain(self, pruning: Pruning) -> None:
        i, omega = pruning.task, pruning.omega
        delta = i.ect - omega.lst - 1
        earliest = i.est - (delta + 1) // 2
        pruning.starts_from(i, earliest)
        for j in omega.tasks:
            pruning.starts_within(j, earliest - omega.p, earliest + i.p - 1)
