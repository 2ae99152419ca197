"""From such constraints to a model. The k-th becomes `ck`, as a FlatZinc item does."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any, Final, NamedTuple

from lark import Token, Transformer
from lark.exceptions import VisitError
from msgspec.structs import astuple, replace

from ...traces.constraints.reified import Reified
from ...traces.errors import InputError, counted, quote
from ...traces.limits import MAX_DIGITS
from ...traces.literals import parse_integer
from ...traces.model import Model
from ...traces.records import Constraint, Linear, Var
from ..flatzinc import logic
from ..flatzinc.builtins import Builtin, find_builtin, member
from ..flatzinc.logic import Formula, Junction, Opaque, Relation, Stated
from ..flatzinc.lowering import literal_of, lowered
from ..flatzinc.syntax import IntSet, set_of
from . import terms
from .syntax import parse
from .terms import Term

_WIDEST: Final = 10**MAX_DIGITS - 1  # a trace needs a domain, though no explanation may rest on it
_OPS: Final = {"=": "==", "≤": "<=", "≥": ">=", "≠": "!="}
_ALIASES: Final = {
    "alldifferent": "all_different",
    "all_different_except": "alldifferent_except",
    "all_different_except_0": "alldifferent_except_0",
    "element": "array_var_int_element",
    "maximum": "array_int_maximum",
    "minimum": "array_int_minimum",
    "clause": "bool_clause",
}
_SPELLINGS: Final = ("fzn_{}", "fzn_{}_int", "{}", "fzn_{}_low_up")
_WANTED: Final = {"n": "an integer", "c": "true or false", "s": "a set"}


class _Global(NamedTuple):
    record: Constraint


class _Matrix(list[object]):
    """Its cells, row after row, as FlatZinc gives them."""

    def __init__(self, rows: list[list[object]]) -> None:
        super().__init__(cell for row in rows for cell in row)
        self.rows = tuple(map(tuple, rows))


def read_stated(texts: Sequence[str]) -> Model:
    """Every variable is an integer with no bounds, or a Boolean if it is used as one."""
    meaning, groups = _Meaning(), []
    for text in texts:
        try:
            groups += [meaning.constraints(tree) for tree in parse(text)]
        except InputError as error:
            raise InputError(f"in the constraint {quote(text)}: {error.cause}") from None
        except RecursionError:
            raise InputError(f"the constraint {quote(text)} is nested too deeply") from None
    constraints = [
        [replace(c, id=f"c{k}.{n}" if n > 1 else f"c{k}") for n, c in enumerate(group, 1)]
        for k, group in enumerate(groups, 1)
    ]
    variables = [
        Var(name, boolean=True) if name in meaning.booleans else Var(name, -_WIDEST, _WIDEST)
        for name in meaning.names
    ]
    model = Model([*variables, *(c for group in constraints for c in group)])
    model.items = [tuple(c.id for c in group) for group in constraints]
    if flags := [name for name in meaning.names if name in meaning.booleans]:
        model.assumption = f"Used as a Boolean, and so 0 or 1: {', '.join(flags)}."
    return model


class _Meaning(Transformer[Token, Any]):
    """A value is an operand, a Term, a Formula, a _Global, an IntSet or a list."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, None] = {}
        self.booleans: set[str] = set()
        self._negated_names: list[Formula] = []

    def constraints(self, tree: Any) -> list[Constraint]:  # noqa: ANN401
        try:
            value = self.transform(tree)
        except VisitError as error:
            raise error.orig_exc from None
        return list(lowered(self._conjunct(value))) or [Linear("", (), (), "<=", 0)]

    def _conjunct(self, value: object) -> Formula:
        return Stated(value.record) if isinstance(value, _Global) else self._truth(value, True)

    def _truth(self, value: object, at_top: bool = False) -> Formula:
        if isinstance(value, str):
            self.booleans.add(value)
            return logic.true(value)
        if isinstance(value, Relation | Junction | Opaque) and (at_top or not _has_global(value)):
            return value
        if isinstance(value, _Global | Junction):
            raise InputError("a global constraint must stand alone, or as in b -> ... or b <-> ...")
        raise InputError("a condition is missing, such as x <= y")

    def _term(self, value: object) -> Term:
        if isinstance(value, int | str):
            return terms.term_of(value)
        if isinstance(value, list | IntSet):
            raise InputError("a list or a set stands where an integer must")
        if any(value is negated for negated in self._negated_names):
            raise InputError("not binds more tightly than a comparison, so write not (x = 3)")
        return value if isinstance(value, Term) else terms.counted(self._truth(value))

    def integer(self, parts: list[Token]) -> int:
        return parse_integer(parts[0])

    def name(self, parts: list[Token]) -> str | Formula:
        name = parts[0].replace(" ", "")
        if name in ("true", "false"):
            return logic.TRUE if name == "true" else logic.FALSE
        self.names[name] = None
        return name

    def array(self, items: list[object]) -> list[object]:
        return items

    row = array

    def matrix(self, rows: list[list[object]]) -> _Matrix:
        if len(set(map(len, rows))) > 1:
            raise InputError("the rows of a matrix must be equally long")
        return _Matrix(rows)

    def members(self, items: list[Any]) -> IntSet:
        if not all(isinstance(item, int) for item in items):
            raise InputError("a set holds only integers")
        return set_of(items)

    def span(self, ends: list[Any]) -> IntSet:
        self.members(ends)
        return IntSet(((ends[0], ends[1]),) if ends[0] <= ends[1] else ())

    def sum(self, parts: list[object]) -> Term:
        return reduce(terms.plus, map(self._term, parts), terms.term_of(0))

    def difference(self, parts: list[object]) -> Term:
        return terms.plus(self._term(parts[0]), terms.minus(self._term(parts[1])))

    def product(self, parts: list[object]) -> Term:
        return terms.times(*map(self._term, parts))

    def division(self, parts: list[Any]) -> Term:
        return terms.divided(str(parts[1]), self._term(parts[0]), self._term(parts[2]))

    def minus(self, parts: list[object]) -> int | Term:
        return -parts[0] if isinstance(parts[0], int) else terms.minus(self._term(parts[0]))

    def access(self, parts: list[Any]) -> Term:
        return terms.item_of(list(map(self._term, parts[0])), self._term(parts[1]))

    def relation(self, parts: list[Any]) -> Formula:
        left, op, right = parts
        return terms.compared(self._term(left), _OPS.get(op, str(op)), self._term(right))

    def member(self, parts: list[object]) -> Formula:
        x, values = parts
        if not (isinstance(x, str | int) and isinstance(values, IntSet)):
            raise InputError("in takes a variable and a set, as in x in 1..5")
        return member(x, values)

    def negation(self, parts: list[object]) -> Formula:
        negated = logic.negation(self._truth(parts[0]))
        self._negated_names += [negated] if isinstance(parts[0], str) else []
        return negated

    def both(self, parts: list[object]) -> Formula:
        return logic.all_of(map(self._conjunct, parts))

    def either(self, parts: list[object]) -> Formula:
        return logic.any_of(map(self._truth, parts))

    def xor(self, parts: list[object]) -> Formula:
        return logic.iff(self._truth(parts[0]), logic.negation(self._truth(parts[1])))

    def imply(self, parts: list[object]) -> Formula | _Global:
        return self._reified(*parts, half=True) or logic.implies(*map(self._truth, parts))

    def implied(self, parts: list[object]) -> Formula | _Global:
        return self.imply(parts[::-1])

    def iff(self, parts: list[object]) -> Formula | _Global:
        reified = self._reified(*parts, half=False) or self._reified(*parts[::-1], half=False)
        return reified or logic.iff(*map(self._truth, parts))

    def _reified(self, *parts: object, half: bool) -> _Global | None:
        condition, body = parts
        if isinstance(body, _Global) and (lit := literal_of(self._truth(condition))):
            return _Global(Reified("", lit, body.record, half))
        return None

    def call(self, parts: list[Any]) -> object:
        name, arguments = str(parts[0]), parts[1:]
        items = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else None
        match name, len(arguments):
            case "abs", 1:
                return terms.applied("(abs {})", self._term(arguments[0]))
            case "bool2int", 1:
                return terms.counted(self._truth(arguments[0]))
            case "sum", 1 if items is not None:
                return self.sum(items)
            case "forall" | "exists", 1 if items is not None:
                return self.both(items) if name == "forall" else self.either(items)
            case "min" | "max", count if items or count == 2:
                pick = partial(terms.extreme, "<=" if name == "min" else ">=")
                return reduce(pick, map(self._term, items or arguments))
        builtin = _builtin(name, len(arguments))
        given = [
            self._argument(letter, value, f"argument {place} of {name}")
            for place, (letter, value) in enumerate(
                zip(builtin.signature, arguments, strict=True), 1
            )
        ]
        make = builtin.record or builtin.whole
        record = None if make is None else make(*given)
        for matrix in (x for x in arguments if isinstance(x, _Matrix)):
            if record is None or matrix.rows not in astuple(record):
                size = f"{len(matrix.rows)} rows of {len(matrix.rows[0])}"
                raise InputError(f"a matrix of {size} does not fit the other arguments of {name}")
        if record is not None:
            return _Global(record)
        assert builtin.formula is not None
        return builtin.formula(*given)

    def _argument(self, letter: str, value: object, what: str) -> object:
        if letter.isupper():
            if not isinstance(value, list):
                raise InputError(f"{what} must be a list")
            return [self._argument(letter.lower(), x, f"each item of {what}") for x in value]
        if value in (logic.TRUE, logic.FALSE):
            value = int(value == logic.TRUE)
        if not isinstance(
            value, IntSet if letter == "s" else int if letter in "nc" else (str, int)
        ):
            raise InputError(f"{what} must be {_WANTED.get(letter, 'a variable or an integer')}")
        if letter == "d":
            if not isinstance(value, int):
                raise InputError(f"{what} must be an integer")
            return value, IntSet(((value, value),))
        if letter == "b" and isinstance(value, str):
            self.booleans.add(value)
        return value


def _has_global(formula: Formula) -> bool:
    return isinstance(formula, Stated) or (
        isinstance(formula, Junction) and any(map(_has_global, formula.parts))
    )


def _builtin(name: str, count: int) -> Builtin:
    spellings = [spelling.format(_ALIASES.get(name, name)) for spelling in _SPELLINGS]
    found = [builtin for x in spellings if (builtin := find_builtin(x, count)) is not None]
    for builtin in found:
        if len(builtin.signature) == count:
            return builtin
    if found:
        wanted = counted(len(found[0].signature), "argument")
        raise InputError(f"{name} takes {wanted}, not {count}")
    raise InputError(f"{quote(name)} is no constraint or function that the checker knows")
