"""Which kind of solver is under test."""

from functools import lru_cache

from ..case import Subject
from .command import Command
from .flatzinc import FlatZinc
from .ours import Ours
from .pumpkin.running import Pumpkin


@lru_cache(maxsize=4)
def solver_of(subject: Subject) -> Ours | Command | Pumpkin | FlatZinc:
    if subject.reads_flatzinc():
        return FlatZinc(subject)
    if subject.command is not None:
        return Command(subject)
    return Pumpkin(subject) if subject.pumpkin else Ours(subject)
