"""An `smt` formula taken apart, so that z3 can be asked about a little of it at a time."""

from typing import Final

from ...traces.smt_terms import BOOL, INT, Node

_ZERO: Final = Node("integer", INT, value=0)
_ONE: Final = Node("integer", INT, value=1)
_PLAIN: Final = ("integer", "variable", "+", "-")


class Parts:
    """Wherever the formula is true, its inner names have values that make all `parts` true.

    The parts have no binders. They call the formula's variables by their `aliases`. An inner name
    stands for a binding, a summand or a quantified term. `defined` has, for some of them, the index
    of the part `(= name term)`.
    """

    def __init__(self, formula: Node, variables: tuple[str, ...]) -> None:
        self.aliases: Final = {x: f"v{k}" for k, x in enumerate(dict.fromkeys(variables))}
        self.names: Final = list(self.aliases.values())
        self.parts: Final[list[Node]] = []
        self.defined: Final[dict[str, int]] = {}
        self._bound: Final[dict[int | str, Node]] = {}
        self._require(formula, ())

    def _require(self, node: Node, guards: tuple[Node, ...]) -> None:
        if node.op == "and":
            for arg in node.args:
                self._require(arg, guards)
        elif node.op == "let":
            self._require(self._body(node), guards)
        elif node.op == "exists":
            for leaf in node.args[:-1]:
                self._bound[leaf.value] = self._new(leaf.sort)
            self._require(node.args[-1], guards)
        elif node.op == "=>":
            self._require(node.args[-1], guards + tuple([self._term(x) for x in node.args[:-1]]))
        else:
            term = self._term(node)
            self.parts.append(Node("=>", BOOL, (*guards, term)) if guards else term)

    def _term(self, node: Node) -> Node:
        if node.op == "variable":
            return Node("variable", INT, value=self.aliases[str(node.value)])
        if node.op == "bound":
            return self._bound[node.value]
        if node.op == "let":
            return self._term(self._body(node))
        if node.op in ("exists", "forall"):
            return self._new(BOOL)
        args = [self._term(arg) for arg in node.args]
        if node.op in ("+", "-"):
            args = [arg if arg.op in _PLAIN else self._named(arg) for arg in args]
        return Node(node.op, node.sort, tuple(args), node.value)

    def _body(self, let: Node) -> Node:
        for leaf, term in let.bindings():
            self._bound[leaf.value] = self._named(self._term(term))
        return let.args[-1]

    def _named(self, term: Node) -> Node:
        if term.sort == BOOL:
            return Node("=", BOOL, (self._named(Node("ite", INT, (term, _ONE, _ZERO))), _ONE))
        name = self._new(INT)
        self.defined[str(name.value)] = len(self.parts)
        self.parts.append(Node("=", BOOL, (name, term)))
        return name

    def _new(self, sort: str) -> Node:
        self.names.append(f"v{len(self.names)}")
        name = Node("variable", INT, value=self.names[-1])
        return name if sort == INT else Node("=", BOOL, (name, _ONE))
