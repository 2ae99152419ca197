"""Explanations for edge finding."""

from .strategy import Pruning, Strategy


class Window(Strategy):
    """Vilím, section 6. Without the `max`, weakening would be unsound."""

    def explain(self, pruning: Pruning) -> None:
        i, omega, cluster = pruning.task, pruning.omega, pruning.cluster
        r = min(omega.est, i.est)
        cluster_est = max(pruning.weaken() - cluster.p, r)
        end = r + omega.p + i.p - 1
        pruning.starts_from(i, r)
        for j in omega.tasks:
            pruning.starts_within(j, cluster_est if j.est >= cluster.est else r, end - j.p)


class Edges(Strategy):
    """Tempo's Eq. 12, on the set that est* leaves. A task that est* cut off must end as early."""

    def explain(self, pruning: Pruning) -> None:
        i, omega, j = pruning.task, pruning.omega, pruning.earlier()
        est, lct = min(omega.est, i.est), omega.lct
        if j is not None and j.est < est:
            lct = max(lct, j.lct)
            pruning.starts_by(j, lct - j.p)
        pruning.starts_from(i, est)
        for k in omega.tasks:
            pruning.starts_within(k, est, lct - k.p)
