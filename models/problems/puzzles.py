"""The three problems on all-different of the biclique paper."""

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from typing import Final, NamedTuple

from ...traces.errors import InputError
from ...traces.records import AllDifferent, Declaration, Linear, Objective, Var


def _golomb(n: int) -> Iterator[Declaration]:
    """The shortest ruler whose n marks are all different distances apart."""
    marks = [f"m{i}" for i in range(n)]
    yield from (Var(mark, 0, n * n if i else 0) for i, mark in enumerate(marks))
    distances = []
    for i, j in combinations(range(n), 2):
        distances.append(f"d{i}_{j}")
        yield Var(distances[-1], (j - i) * (j - i + 1) // 2, n * n)  # j - i different gaps
        yield Linear(f"gap{i}_{j}", (marks[j], marks[i], distances[-1]), (1, -1, -1), "==", 0)
    for before, after in pairwise(marks):
        yield Linear(f"to_{after}", (before, after), (1, -1), "<=", -1)
    if n > 2:  # a ruler read backwards is one too
        yield Linear("mirror", (distances[0], distances[-1]), (1, -1), "<=", -1)
    yield AllDifferent("distances", tuple(distances))
    yield Objective("min", marks[-1])


def _latin(n: int) -> Iterator[Declaration]:
    """A square in which each row and each column holds 1 to n."""
    rows = [tuple(f"x{i}_{j}" for j in range(n)) for i in range(n)]
    yield from (Var(cell, 1, n) for row in rows for cell in row)
    yield from (AllDifferent(f"row{i}", row) for i, row in enumerate(rows))
    yield from (AllDifferent(f"col{j}", column) for j, column in enumerate(zip(*rows, strict=True)))


def _langford(n: int) -> Iterator[Declaration]:
    """The places of 1, 1, 2, 2, ..., n, n in a row, with k others between the two k."""
    places = [(f"a{k}", f"b{k}") for k in range(1, n + 1)]
    for k, (first, second) in enumerate(places, 1):
        yield from (Var(first, 1, 2 * n), Var(second, 1, 2 * n))
        yield Linear(f"apart{k}", (second, first), (1, -1), "==", k + 1)
    yield AllDifferent("places", tuple(place for pair in places for place in pair))


class _Kind(NamedTuple):
    description: str
    declare: Callable[[int], Iterator[Declaration]]
    largest: int  # whose value literals the solver has room for


PUZZLES: Final = {
    "golomb": _Kind("a Golomb ruler of order", _golomb, 35),
    "latin": _Kind("a Latin square of order", _latin, 90),
    "langford": _Kind("a Langford pairing of order", _langford, 400),
}


class Puzzle(NamedTuple):
    problem: str
    order: int

    def describe(self) -> str:
        return f"{PUZZLES[self.problem].description} {self.order}"

    def declarations(self) -> Iterator[Declaration]:
        kind = PUZZLES[self.problem]
        if not 1 <= self.order <= kind.largest:
            raise InputError(f"the order must be from 1 to {kind.largest}")
        return kind.declare(self.order)
