"""The part of the trail that a nogood was probably derived from."""

from typing import Final

from ..kernel.terms import EQ, GE, LE, NE, Atom, Entry, Term
from ..kernel.trail import Trail

_LONGEST_WALK: Final = 8


def backward_cone(trail: Trail, nogood: list[Atom], kept: list[list[Atom]]) -> list[int]:
    """The positions met on the way back from the kept clauses to the nogood's literals."""
    root_size = trail.root_size()
    if root_size == len(trail.entries):
        return []
    assumed = _by_term(nogood)
    explained: dict[int, list[Atom]] = {}
    for clause in kept:
        if clause and clause[-1].negation().is_true():
            conclusion = clause[-1].negation()
            explained.setdefault(conclusion.made_true_at(), []).append(conclusion)
    wanted = [atom for clause in kept for atom in clause]
    wanted += [atom.negation() for atom in nogood]
    cone: list[int] = []
    seen: set[Atom] = set()
    met = [False] * len(trail.entries)
    while wanted:
        atom = wanted.pop()
        if not atom.term.entries or atom in seen:
            continue
        seen.add(atom)
        known = assumed.get(atom.term)
        position = -1 if _any_implies(known, atom) else _position_of(atom)
        if position < root_size or (explained and _any_implies(explained.get(position), atom)):
            continue
        last = trail.entries[position]
        for entry in [last] if implies(last.atom, atom) else _together(atom, position):
            reason = entry.clause
            if reason is not None and not (met[entry.position] or _any_implies(known, entry.atom)):
                met[entry.position] = True
                cone.append(entry.position)
                wanted.extend(reason)
    return cone


def _position_of(atom: Atom) -> int:
    """Of the entry that made it true, or -1. For most atoms, the entries' bounds alone say."""
    term, op, value = atom.term, atom.op, atom.value
    if term.objective_bounds or op == EQ:
        return atom.made_true_at() if atom.is_true() else -1
    if op == NE and value in term.holes:
        return term.holes[value]
    least, most = (value + 1, value - 1) if op == NE else (value, value)
    position = -1
    for index in range(len(term.entries) - 1, -2, -1):
        lo, hi = term.bounds_after(index + 1, 0)
        if not ((op != LE and lo >= least) or (op != GE and hi <= most)):
            break
        position = term.entries[index].position if index >= 0 else -1
        if len(term.entries) - index > _LONGEST_WALK:
            return atom.made_true_at()
    return position


def _together(atom: Atom, position: int) -> list[Entry]:
    """It took several entries: the last that set a bound, and the holes from there on."""
    entries, op, value = atom.term.entries, atom.op, atom.value
    count, needed = atom.term.count_before(position + 1), list[Entry]()
    if op == NE:
        op, value = (GE, value + 1) if entries[count - 1].lo > value else (LE, value - 1)
    for side in (GE, LE):
        sign, bound = 1 if side == GE else -1, None
        for index in range(count if op == side or op == EQ else 0):
            own = entries[index].atom
            tighter = bound is None or sign * own.value > sign * bound.atom.value
            bound = entries[index] if tighter and (own.op == side or own.op == EQ) else bound
        for index in range(count if op == side or op == EQ else 0):
            hole = entries[index].atom
            passed = bound is None or sign * hole.value >= sign * bound.atom.value
            if entries[index] is bound or (
                hole.op == NE and passed and sign * hole.value < sign * value
            ):
                needed.append(entries[index])
    return needed


def _by_term(atoms: list[Atom]) -> dict[Term, list[Atom]]:
    groups: dict[Term, list[Atom]] = {}
    for atom in atoms:
        groups.setdefault(atom.term, []).append(atom)
    return groups


def _any_implies(atoms: list[Atom] | None, wanted: Atom) -> bool:
    if atoms is not None:
        for atom in atoms:
            if implies(atom, wanted):
                return True
    return False


def implies(atom: Atom, wanted: Atom) -> bool:
    op, goal = atom.op, wanted.op
    if op == NE or goal == EQ:
        return op == goal and atom.value == wanted.value
    if atom.value == wanted.value:
        return goal != NE and (op == goal or op == EQ)
    if atom.value > wanted.value:
        return op != LE and goal != LE
    return op != GE and goal != GE
