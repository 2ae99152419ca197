"""The syntax of an `smt` constraint's formula: one well-sorted term of SMT-LIB's Core and Ints.

The result is a tree of known operators, integers and declared names. No text of the formula goes
any further, so it can hold no command and no other symbol.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Final, NamedTuple

from .errors import InputError, quote
from .limits import MAX_DEGREE, MAX_FORMULA_NESTING
from .literals import parse_integer

INT: Final = "Int"
BOOL: Final = "Bool"
_SAME: Final = "either, if all are alike"
_MANY: Final = 2**31
# For each function: the sort of its arguments, how few and how many there may be, and its own sort.
_FUNCTIONS: Final = {
    "not": (BOOL, 1, 1, BOOL),
    **dict.fromkeys(("and", "or"), (BOOL, 1, _MANY, BOOL)),
    **dict.fromkeys(("=>", "xor"), (BOOL, 2, _MANY, BOOL)),
    **dict.fromkeys(("=", "distinct"), (_SAME, 2, _MANY, BOOL)),
    **dict.fromkeys(("<=", "<", ">=", ">"), (INT, 2, _MANY, BOOL)),
    **dict.fromkeys(("+", "-", "*"), (INT, 1, _MANY, INT)),
    "div": (INT, 2, _MANY, INT),
    "mod": (INT, 2, 2, INT),
    "abs": (INT, 1, 1, INT),
    "ite": (_SAME, 3, 3, _SAME),
}
_BINDERS: Final = ("let", "exists", "forall")
_TOKEN: Final = re.compile(r"[ \t\r\n]+|;[^\r\n]*|([()]|\|[^|\\]*\||[^ \t\r\n();|]+|\|)")
_NUMERAL: Final = re.compile(r"-?[0-9]+")
_Tree = str | list["_Tree"]


class Node(NamedTuple):
    """`op` is a function, a binder, `true`, `false`, or one of these leaves, which have a `value`:

    `integer`; `variable`, by name; and `bound`, by a number that is new for each binding.
    A binder's `args` are its `bound` leaves, then for `let` their terms, and last its body.
    """

    op: str
    sort: str
    args: tuple["Node", ...] = ()
    value: int | str = 0
    degree: int = 1  # as a polynomial, with integers counted as variables

    def bindings(self) -> list[tuple["Node", "Node"]]:
        """Of a `let`."""
        count = len(self.args) // 2
        return list(zip(self.args[:count], self.args[count:-1], strict=True))


@lru_cache(maxsize=4096)
def parse_formula(text: str, names: tuple[str, ...]) -> Node:
    """Raises InputError."""
    scope = {name: Node("variable", INT, value=name) for name in names}
    term = _Sorter().term(_tree(text), scope)
    if term.sort != BOOL:
        raise InputError("the formula must be Boolean, but it is an integer")
    return term


def _tree(text: str) -> _Tree:
    open_lists: list[list[_Tree]] = [[]]
    for token in filter(None, _TOKEN.findall(text)):
        if token == "(":
            open_lists.append([])
            if len(open_lists) > MAX_FORMULA_NESTING + 1:
                raise InputError(f"the formula is nested more than {MAX_FORMULA_NESTING} deep")
        elif token != ")":
            open_lists[-1].append(token)
        elif len(open_lists) > 1:
            closed = open_lists.pop()
            open_lists[-1].append(closed)
        else:
            raise InputError("the formula must be one term, but it has a ) that closes nothing")
    if len(open_lists) > 1:
        raise InputError("the formula has a ( that is never closed")
    if len(open_lists[0]) != 1:
        count = len(open_lists[0])
        raise InputError(f"the formula must be one term, as in (<= x y), but it is {count}")
    return open_lists[0][0]


def _unquoted(symbol: str) -> str:
    return symbol[1:-1] if len(symbol) > 1 and symbol.startswith("|") else symbol


class _Sorter:
    def __init__(self) -> None:
        self._bindings = 0

    def term(self, tree: _Tree, scope: Mapping[str, Node]) -> Node:
        if isinstance(tree, str):
            return _leaf(tree, scope)
        match tree:
            case [str(binder), list(bindings), body] if binder in _BINDERS and bindings:
                return self._binder(binder, bindings, body, scope)
            case [["_", "divisible", str(n)], x] if n.isdigit() and n.strip("0"):
                return self.term(["=", ["mod", x, n], "0"], scope)
            case [str(op), *arguments] if op in _FUNCTIONS:
                return _applied(op, [self.term(argument, scope) for argument in arguments])
            case [str(op), *_] if op not in _BINDERS:
                known = " ".join([*_FUNCTIONS, *_BINDERS])
                raise InputError(f"the formula uses {quote(op)}, which is none of: {known}")
        raise InputError("the formula has a list that is neither a function call nor a binding")

    def _binder(
        self, binder: str, bindings: list[_Tree], body: _Tree, scope: Mapping[str, Node]
    ) -> Node:
        bound: dict[str, Node] = {}
        terms = []
        for binding in bindings:
            match binding:
                case [str(name), tree] if binder == "let":
                    terms.append(self.term(tree, scope))
                    sort, degree = terms[-1].sort, terms[-1].degree
                case [str(name), "Int" | "Bool" as sort]:
                    degree = 1
                case _:
                    second = "a term" if binder == "let" else "Int or Bool"
                    raise InputError(f"each binding of {binder} must be a name and {second}")
            if _unquoted(name) in bound or _NUMERAL.fullmatch(name):
                raise InputError(f"{binder} cannot bind {quote(name)} here")
            self._bindings += 1
            bound[_unquoted(name)] = Node("bound", sort, value=self._bindings, degree=degree)
        inner = self.term(body, {**scope, **bound})
        if binder != "let" and inner.sort != BOOL:
            raise InputError(f"the body of {binder} must be Boolean")
        return Node(binder, inner.sort, (*bound.values(), *terms, inner), degree=inner.degree)


def _leaf(token: str, scope: Mapping[str, Node]) -> Node:
    if _NUMERAL.fullmatch(token):
        return Node("integer", INT, value=parse_integer(token))
    name = _unquoted(token)
    if name in ("true", "false"):
        if name in scope:
            raise InputError(f"in the formula, {name} could be the constant or the variable")
        return Node(name, BOOL)
    if name not in scope:
        raise InputError(f'the formula names {quote(name)}, which is no integer and not in "vars"')
    return scope[name]


def _applied(op: str, args: list[Node]) -> Node:
    wanted, least, most, sort = _FUNCTIONS[op]
    if not least <= len(args) <= most:
        count = f"{least}{'' if least == most else ' or more'}"
        raise InputError(f"in the formula, {op} takes {count} arguments, not {len(args)}")
    sorts = [args[-1].sort if wanted == _SAME else wanted] * len(args)
    sorts[0] = BOOL if op == "ite" else sorts[0]
    for place, (arg, needed) in enumerate(zip(args, sorts, strict=True), 1):
        if arg.sort != needed:
            hint = f"; write (= {arg.value} 1) for a Boolean" if arg.op == "variable" else ""
            raise InputError(f"in the formula, argument {place} of {op} must be {needed}{hint}")
    degree = (sum if op == "*" else max)(arg.degree for arg in args)
    if degree > MAX_DEGREE:
        raise InputError(f"the formula multiplies more than {MAX_DEGREE} factors")
    return Node(op, sorts[-1] if sort == _SAME else sort, tuple(args), degree=degree)
