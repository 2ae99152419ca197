"""The part of the trail that a nogood was probably derived from."""

from ..kernel.terms import GE, LE, Atom, Term
from ..kernel.trail import Trail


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
    cone: set[int] = set()
    while wanted:
        atom = wanted.pop()
        if not atom.is_true() or _any_implies(assumed.get(atom.term), atom):
            continue
        position = atom.made_true_at()
        if position < root_size or _any_implies(explained.get(position), atom):
            continue
        if implies(trail.entries[position].atom, atom):
            needed = [position]
        else:  # it took several entries, such as a bound and the hole beside it
            needed = [e.position for e in atom.term.entries if root_size <= e.position <= position]
        for position in needed:
            reason = trail.entries[position].clause
            if position not in cone and reason is not None:
                cone.add(position)
                wanted.extend(reason)
    return list(cone)


def _by_term(atoms: list[Atom]) -> dict[Term, list[Atom]]:
    groups: dict[Term, list[Atom]] = {}
    for atom in atoms:
        groups.setdefault(atom.term, []).append(atom)
    return groups


def _any_implies(atoms: list[Atom] | None, wanted: Atom) -> bool:
    return atoms is not None and any(implies(atom, wanted) for atom in atoms)


def implies(atom: Atom, wanted: Atom) -> bool:
    if atom.op != wanted.op:
        return False
    if atom.op == GE:
        return atom.value >= wanted.value
    return atom.value <= wanted.value if atom.op == LE else atom.value == wanted.value
