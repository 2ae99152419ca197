"""Generated instances. Shops follow Taillard, "Benchmarks for basic scheduling problems" (1993)."""

import hashlib
import re
from typing import Final

from .errors import InputError
from .shops import Jobs, Operation, Shop, require_size

GENERATORS: Final = ("jobshop:", "openshop:")
_NUMBER: Final = "([0-9]{1,30})"
_SHOP: Final = re.compile(f"{_NUMBER}x{_NUMBER}:{_NUMBER}(?::{_NUMBER})?")
_MODULUS: Final = 2**31 - 1
_MULTIPLIER: Final = 16807


def generate(text: str) -> Shop:
    problem, _, arguments = text.partition(":")
    match = _SHOP.fullmatch(arguments)
    if match is None:
        raise InputError(
            f"a generator is written {problem}:JOBSxMACHINES:SEED, as in {problem}:10x10:1"
        )
    jobs, machines, seed = map(int, match.groups()[:3])
    seeds = _two_seeds(seed) if match[4] is None else (seed, int(match[4]))
    return Shop(problem, _taillard(jobs, machines, *seeds))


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
