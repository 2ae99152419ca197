"""Guess the constraints that a formula spells out pair by pair, and reason with their tactics."""

from functools import lru_cache
from typing import Final

from ....traces.constraints.diffn import Diffn
from ....traces.records import AllDifferent, Constraint, Disjunctive, Smt
from ...constraints.smt import outline
from ...constraints.smt_facts import Facts
from ...constraints.smt_parts import Parts
from ..reasoning import Reasoning
from ..search import Search
from ..tactic import tactic_of
from ..work import Work
from .rows import CONSTANT, Rows, Sum, names_in

_FEWEST: Final = 4  # z3 needs no help with fewer
_EFFORTS: Final = (0, 8, 32, 128)
_NODES: Final = 20
_Corner = tuple[str, ...]  # a start for each axis
_Sizes = dict[tuple[str, str], int | str]  # how far the first must lie before the second


def attempt(work: Work, sources: list[Facts], search: Search, until: float) -> None:
    """This may close the goal, or give the search a witness."""
    reasoning = Reasoning(work)
    for source in sources:
        proved = [implied.record for implied in source.implied]
        for guess in guesses(source.record):
            if guess not in proved:
                source.imply(guess, work.goal.theorems.smt, until)
        reasoning.tactics.extend([tactic_of(implied) for implied in source.implied])
    if not any(source.implied for source in sources):
        return
    deadline, work.deadline = work.deadline, until
    if not reasoning.thoroughly():
        inner = Search(reasoning)
        for effort in _EFFORTS:
            work.effort = effort
            if not (inner.is_over() or work.is_late()):
                inner.follow_guesses({}, _NODES + len(inner.variables))
        if inner.witness is not None:
            search.confirm(inner.witness)
    work.deadline, work.effort = deadline, 0


@lru_cache(maxsize=64)
def guesses(record: Smt) -> list[Constraint]:
    parts = Parts(outline(record), tuple(record.vars))
    rows, real = Rows(parts), {alias: x for x, alias in parts.aliases.items()}
    found: list[Constraint] = []
    clauses: list[_Sizes] = []
    for part in parts.parts:
        if part.op == "distinct" and len(part.args) >= _FEWEST:
            names = [real[str(arg.value)] for arg in part.args if arg.value in real]
            found += [AllDifferent(record.id, tuple(names))] if len(names) >= _FEWEST else []
        elif sizes := _separations(rows.one_of(part, True) or [], real):
            clauses.append(sizes)
    for axes in (1, 2):
        pairs = _pairs([sizes for sizes in clauses if len(sizes) == 2 * axes], axes)
        found += [_constraint(record.id, clique, pairs) for clique in _cliques(pairs)]
    return found


def _separations(clause: list[Sum], real: dict[str, str]) -> _Sizes:
    """If each row says `a + size <= b`, and another has a and b the other way round."""
    laters = {name for row in clause for name in names_in(row) if row[name] == -1}
    sizes: _Sizes = {}
    for row in clause:
        names = sorted(names_in(row), key=lambda name: name not in laters)
        ups, downs = [x for x in names if row[x] == 1], [x for x in names if row[x] == -1]
        if len(downs) != 1 or len(ups) != len(names) - 1 or not set(names) <= real.keys():
            return {}
        if len(ups) == 1:
            sizes[real[ups[0]], real[downs[0]]] = row.get(CONSTANT, 0)
        elif len(ups) == 2 and CONSTANT not in row:
            sizes[real[ups[0]], real[downs[0]]] = real[ups[1]]
    return sizes if len(sizes) == len(clause) and all((b, a) in sizes for a, b in sizes) else {}


def _pairs(clauses: list[_Sizes], axes: int) -> dict[_Corner, dict[_Corner, _Sizes]]:
    """The clause that keeps two corners apart. The starts of a corner share most clauses."""
    places: dict[str, set[int]] = {}
    for index, sizes in enumerate(clauses):
        for start, _ in sizes:
            places.setdefault(start, set()).add(index)
    pairs: dict[_Corner, dict[_Corner, _Sizes]] = {}
    for sizes in clauses:
        a, b = next(iter(sizes))
        one: _Corner = (a,)
        other: _Corner = (b,)
        if axes == 2:
            rest = [pair for pair in sizes if a not in pair and b not in pair]
            if not rest:
                continue
            c, d = rest[0]
            if len(places[a] & places[c]) < len(places[a] & places[d]):
                c, d = d, c
            one, other = (a, c), (b, d)
        for turn in (1, -1):
            pairs.setdefault(one[::turn], {})[other[::turn]] = sizes
            pairs.setdefault(other[::turn], {})[one[::turn]] = sizes
    return pairs


def _cliques(pairs: dict[_Corner, dict[_Corner, _Sizes]]) -> list[list[_Corner]]:
    """Greedily, one for each corner that is in none yet."""
    cliques: list[list[_Corner]] = []
    covered: set[_Corner] = set()
    for corner in pairs:
        if corner not in covered:
            clique = [corner]
            for other in pairs[corner]:
                if all(member in pairs[other] for member in clique):
                    clique.append(other)
            covered.update(clique, [member[::-1] for member in clique])
            cliques += [clique] if len(clique) >= _FEWEST else []
    return cliques


def _constraint(
    name: str, clique: list[_Corner], pairs: dict[_Corner, dict[_Corner, _Sizes]]
) -> Constraint:
    starts: list[tuple[str, ...]] = []
    sizes: list[tuple[int | str, ...]] = []
    for axis in range(len(clique[0])):
        starts.append(tuple([corner[axis] for corner in clique]))
        gaps = [[pairs[a][b][a[axis], b[axis]] for b in clique if b != a] for a in clique]
        sizes.append(tuple([_least(each) for each in gaps]))
    if len(starts) == 2:
        return Diffn(name, starts[0], starts[1], sizes[0], sizes[1])
    if set(sizes[0]) == {1}:
        return AllDifferent(name, starts[0])
    return Disjunctive(name, starts[0], sizes[0])


def _least(sizes: list[int | str]) -> int | str:
    numbers = [size for size in sizes if isinstance(size, int)]
    return min(numbers) if numbers else sizes[0]
