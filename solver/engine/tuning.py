"""The settings of a search. `Options` says what each means."""

from typing import NamedTuple


class Tuning(NamedTuple):
    search: str
    seed: int
    conflict_limit: int
    minimise_depth: int
    weakening: bool
    decay: float
    forget: float
    forget_by: str
    forget_base: int  # nogoods go at a restart, but no more often than these two would restart
    forget_factor: float
    restart_kind: str
    restart_base: int
    restart_factor: float
