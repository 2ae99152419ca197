"""A formula that ranks nodes: under some condition, one inner name is less than another.

A node is active if one of its conditions holds. If each active node of a set ranks below another
active one of the set, then none is active. z3 would try every order, so it is told to drop the
nodes one at a time.
"""

import re

from ....traces.smt_terms import Node, parse_formula
from ...constraints.facts import Choice
from ...constraints.formulas import Formulas, all_of, any_of
from ...constraints.smt_facts import Facts
from ...constraints.smt_parts import Parts
from ...constraints.smt_text import text_of
from ..found import values_found
from ..work import Work
from .case import Steps, case_of, close_by, domains_of
from .evaluation import function_of, leaves
from .rows import CONSTANT, Rows, names_in

_Edges = dict[str, dict[str, list[str]]]  # the conditions under which one rank is below another


def attempt(work: Work, source: Facts, whole: list[Choice], until: float) -> None:
    """This may close the goal."""
    parts = source.parts()
    ways = [(sign, *_edges(parts, sign)) for sign in (1, -1)]
    sign, edges, orders = min(ways, key=lambda way: _spread(way[1]))
    if not edges:
        return
    domains = domains_of(work, source)
    unfixed = {x for x, d in domains.items() if d.low is None or d.low != d.high}
    hard = {k for k in orders if not unfixed.isdisjoint(leaves(parts.parts[k], "variable"))}
    case, easy = case_of(domains), [k for k in range(len(parts.parts)) if k not in hard]
    nodes = _closed_set(work, parts, case, easy, edges, until)
    if nodes:
        closed = _with_active(edges, nodes, all_of([_leads_on(edges, x, nodes) for x in nodes]))
        steps: Steps = [(easy, closed), (orders, _lemma(edges, nodes, nodes, sign))]
        steps += [([], _lemma(edges, nodes, nodes[k + 1 :], sign)) for k in range(len(nodes))]
        close_by(work, source, case, [*steps, (easy, "false")], whole, until)


def _spread(edges: _Edges) -> int:
    """It is least in the direction where one variable chooses among the edges of a node."""
    return sum([len(set(re.findall(r"v\d+", str(list(out.values()))))) for out in edges.values()])


def _edges(parts: Parts, sign: int) -> tuple[_Edges, list[int]]:
    """Upwards, or downwards for a sign of -1; and the parts that they come from."""
    rows = Rows(parts)
    edges: _Edges = {}
    orders: list[int] = []
    ranks = set(parts.names) - set(parts.aliases.values()) - set(parts.defined)
    for index, part in enumerate(parts.parts):
        clause = _clause(part, True)
        for k, literal in enumerate(clause):
            for row in rows.all_of(literal):
                ends = {coef: x for x, coef in row.items() if x in ranks}
                if len(names_in(row)) == 2 and set(ends) == {1, -1} and row.get(CONSTANT, 0) > 0:
                    others = any_of([_text(x) for x in clause[:k] + clause[k + 1 :]])
                    leaving = edges.setdefault(ends[sign], {})
                    leaving.setdefault(ends[-sign], []).append(f"(not {others})")
                    orders.append(index)
    return edges, orders


def _clause(node: Node, true: bool) -> list[Node]:
    """Terms of which one holds exactly if this one has the value."""
    op, args = node.op, node.args
    if op == "not":
        return _clause(args[0], not true)
    if op == ("or" if true else "and") or (op == "=>" and true):
        signs = [true and op != "=>"] * (len(args) - 1) + [true]
        return [term for k, arg in enumerate(args) for term in _clause(arg, signs[k])]
    return [node if true else Node("not", node.sort, (node,))]


def _text(node: Node) -> str:
    if node.op in ("integer", "variable"):
        return str(node.value)
    return f"({node.op} {' '.join([_text(arg) for arg in node.args])})" if node.args else node.op


def _with_active(edges: _Edges, nodes: list[str], body: str) -> str:
    """In the body, the name of a rank with an `a` before it tells whether its node is active."""
    bindings = [f"(a{x} {any_of([any_of(c) for c in edges[x].values()])})" for x in nodes]
    return f"(let ({' '.join(bindings)}) {body})"


def _leads_on(edges: _Edges, x: str, nodes: list[str]) -> str:
    ways = [f"(and a{y} {any_of(edges[x][y])})" for y in nodes if y in edges[x]]
    return f"(=> a{x} {any_of(ways)})"


def _lemma(edges: _Edges, nodes: list[str], above: list[str], sign: int) -> str:
    order, terms = "<" if sign > 0 else ">", []
    for x in nodes:
        higher = [f"(and a{y} ({order} {x} {y}))" for y in above if y != x]
        terms.append(f"(=> a{x} {any_of(higher)})")
    return _with_active(edges, nodes, all_of(terms))


def _closed_set(
    work: Work, parts: Parts, case: str, easy: list[int], edges: _Edges, until: float
) -> list[str]:
    """The largest set that no active node leaves. Each counterexample from z3 shrinks it."""
    smt, names, formulas = work.goal.theorems.smt, tuple(parts.names), Formulas()
    formulas.operands(names)
    given = [parse_formula(case, names), *[parts.parts[k] for k in easy]]
    stated, nodes = [text_of(node, formulas, {}) for node in given], list(edges)
    while nodes:
        text = _with_active(edges, nodes, all_of([_leads_on(edges, x, nodes) for x in nodes]))
        lemma = parse_formula(text, names)
        if smt.refutes([*stated, f"(not {text_of(lemma, formulas, {})})"], len(names), until):
            break
        values = values_found(smt.model, formulas)
        if values is None:
            return []
        claims = [lemma._replace(args=(*lemma.args[:-1], c)) for c in lemma.args[-1].args[1:]]
        kept = [x for k, x in enumerate(nodes) if function_of(claims[k])(values)]
        nodes = kept if len(kept) < len(nodes) else []
    return nodes
