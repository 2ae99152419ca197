from lcgcheck.solver import Pruning, strategy


@strategy("detectable-precedences", "own-bounds")
def own_bounds(pruning: Pruning) -> None:
    """The bounds of the tasks that were needed, as they stand."""
    i = pruning.task
    pruning.starts_from(i, i.est)
    for j in pruning.omega.tasks:
        pruning.starts_within(j, j.est, j.lst)
