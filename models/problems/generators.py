"""Generators. The shops follow Taillard, "Benchmarks for basic scheduling problems" (1993)."""

import hashlib
import re
from typing import Final

from ...traces.errors import InputError
from . import Instance
from .projects import Activity, Project, require_project_size
from .puzzles import PUZZLES, Puzzle
from .shops import Jobs, Operation, Shop, require_size

_NUMBER: Final = "([0-9]{1,30})"
# For each generator: its arguments' pattern, how to write them, and an example.
_SHOP: Final = f"{_NUMBER}x{_NUMBER}:{_NUMBER}(?::{_NUMBER})?", "JOBSxMACHINES:SEED", "10x10:1"
_PROJECT: Final = f"{_NUMBER}:{_NUMBER}", "TASKS:SEED", "30:1"
_FORMS: Final = {"jobshop": _SHOP, "openshop": _SHOP, "project": _PROJECT, "resource": _PROJECT}
_FORMS.update(dict.fromkeys(PUZZLES, (_NUMBER, "ORDER", "8")))
GENERATORS: Final = tuple(f"{name}:" for name in _FORMS)

_RESOURCES: Final = 4
_MODULUS: Final = 2**31 - 1
_MULTIPLIER: Final = 16807


def generate(text: str) -> Instance:
    name, _, arguments = text.partition(":")
    pattern, form, example = _FORMS[name]
    match = re.fullmatch(pattern, arguments)
    if match is None:
        raise InputError(f"this generator is written {name}:{form}, as in {name}:{example}")
    size, *rest = [int(number) for number in match.groups() if number is not None]
    if name in PUZZLES:
        return Puzzle(name, size)
    if name in ("project", "resource"):
        make = _project if name == "project" else _resource
        return make(size, _Draws(_two_seeds(rest[0])[0]))
    machines, *seeds = rest
    return Shop(name, _taillard(size, machines, *(seeds if seeds[1:] else _two_seeds(*seeds))))


class _Draws:
    def __init__(self, seed: int) -> None:
        if not 0 < seed < _MODULUS:
            raise InputError(f"a time seed or machine seed must be from 1 to {_MODULUS - 1}")
        self._state = seed

    def between(self, low: int, high: int) -> int:
        self._state = self._state * _MULTIPLIER % _MODULUS
        return low + self._state * (high - low + 1) // _MODULUS


def _two_seeds(seed: int) -> tuple[int, int]:
    """A time seed and a machine seed. Hashed, since small seeds make small first draws."""
    digest = hashlib.sha256(str(seed).encode()).digest()
    time_seed, machine_seed = (
        int.from_bytes(part) % (_MODULUS - 1) + 1 for part in (digest[:8], digest[8:16])
    )
    return time_seed, machine_seed


def _taillard(jobs: int, machines: int, time_seed: int, machine_seed: int) -> Jobs:
    require_size(jobs, machines)
    times, swaps = _Draws(time_seed), _Draws(machine_seed)
    shop = []
    for _ in range(jobs):
        route = list(range(machines))
        for k in range(machines):
            other = swaps.between(k, machines - 1)
            route[k], route[other] = route[other], route[k]
        shop.append([Operation(machine, times.between(1, 99)) for machine in route])
    return shop


def _project(tasks: int, draws: _Draws) -> Project:
    """In the style of PSPLIB: four scarce resources, and up to three successors for each task."""
    require_project_size(tasks, _RESOURCES)
    activities = []
    for number in range(1, tasks + 1):
        demands = [max(draws.between(-3, 10), 0) for _ in range(_RESOURCES)]
        later = [number + draws.between(1, 12) for _ in range(draws.between(0, 3))]
        successors = sorted({j for j in later if j <= tasks})
        activities.append(Activity(draws.between(1, 10), demands, successors))
    return Project(activities, [draws.between(14, 24) for _ in range(_RESOURCES)])


def _resource(tasks: int, draws: _Draws) -> Project:
    """One resource on which some 40 tasks can run at once, and no precedences."""
    require_project_size(tasks, 1)
    activities = [Activity(draws.between(1, 100), [draws.between(1, 50)], []) for _ in range(tasks)]
    return Project(activities, [1000])
