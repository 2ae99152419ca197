"""What each builtin says, after the FlatZinc library in the MiniZinc handbook.

`Spelling` describes the signatures. A builtin that is one record is declared beside that record.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import combinations, pairwise
from typing import Final, NamedTuple

from ...traces.constraints import flatzinc_spellings
from ...traces.constraints.absolute import Absolute
from ...traces.constraints.base import first_of
from ...traces.constraints.circuit import Circuit
from ...traces.constraints.minimum import Minimum
from ...traces.constraints.offset_element import OffsetElement
from ...traces.constraints.quotient import Quotient
from ...traces.constraints.reified import Reified
from ...traces.constraints.remainder import Remainder
from ...traces.constraints.subcircuit import Subcircuit
from ...traces.constraints.table import table_of
from ...traces.errors import InputError
from ...traces.records import Constraint, Maximum, Operand
from . import choco, spelled_out
from .cumulatives import cumulatives
from .logic import (
    FALSE,
    Formula,
    all_of,
    any_of,
    compare,
    iff,
    implies,
    negation,
    opaque,
    relate,
    true,
)
from .spelled_out import element, element_in
from .syntax import IntSet

_MAX_EXPONENT: Final = 64
_OPS: Final = {"eq": "==", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}
Operands = Sequence[Operand]


class Builtin(NamedTuple):
    """A global has a `record` of its own. Its `_reif` and `_imp` are made of its `formula` if it
    has one, and are otherwise `reified` records. `whole` makes one record where the formula
    becomes several."""

    signature: str
    formula: Callable[..., Formula] | None
    record: Callable[..., Constraint] | None = None
    whole: Callable[..., Constraint] | None = None


def _compared(op: str, x: Operand, y: Operand) -> Formula:
    return relate(x, op, y)


def _sum(op: str, coefs: Sequence[int], operands: Operands, rhs: Operand) -> Formula:
    if len(coefs) != len(operands):
        raise InputError(f"it has {len(coefs)} coefficients for {len(operands)} variables")
    return compare([*zip(coefs, operands, strict=True), (-1, rhs)], op)


def _extreme(op: str, result: Operand, operands: Operands) -> Formula:
    """The maximum if `op` is `<=`, and the minimum if it is `>=`."""
    bounded = [relate(x, op, result) for x in operands]
    return all_of([*bounded, any_of(relate(result, op, x) for x in operands)])


def _whole_extreme(record: type[Maximum | Minimum], result: Operand, xs: Operands) -> Constraint:
    return record("", tuple(xs), result)


def _of_two(op: str, record: type[Maximum | Minimum]) -> Builtin:
    return Builtin(
        "xxx", lambda x, y, z: _extreme(op, z, (x, y)), whole=lambda x, y, z: record("", (x, y), z)
    )


def _abs(x: Operand, result: Operand) -> Formula:
    return _by_sign(x, relate(result, "==", x), compare([(result,), (x,)], "=="))


def _by_sign(x: Operand, from_zero: Formula, below_zero: Formula) -> Formula:
    return all_of([implies(relate(x, ">=", 0), from_zero), implies(relate(x, "<", 0), below_zero)])


def _div(x: Operand, y: Operand, quotient: Operand) -> Formula:
    """It truncates toward zero: the remainder has the sign of x, and is smaller than y."""

    def remainder_fits(sign: int) -> Formula:
        remainder = [(sign, x), (-sign, y, quotient)]
        below = _by_sign(y, *(compare([*remainder, (side, y)], "<") for side in (-1, 1)))
        return all_of([compare(remainder, ">="), below])

    return _by_sign(x, remainder_fits(1), remainder_fits(-1))


def _mod(x: Operand, y: Operand, result: Operand) -> Formula:
    size = "(mod (abs {0}) (abs {1}))"
    template = f"(and (distinct {{1}} 0) (= {{2}} (ite (< {{0}} 0) (- {size}) {size})))"
    return opaque(template, x, y, result)


def _pow(x: Operand, exponent: tuple[Operand, IntSet], result: Operand) -> Formula:
    """Case by case, over the exponent's declared values. A negative one gives `1 div` the power."""
    y, domain = exponent
    if any(max(-lo, hi) > _MAX_EXPONENT for lo, hi in domain.ranges):
        raise InputError(f"its exponent must be declared within ±{_MAX_EXPONENT}")

    def power(k: int) -> Formula:
        if k >= 0:
            return compare([(x,) * k, (-1, result)], "==")
        units = [implies(relate(x, "==", u), relate(result, "==", u**-k)) for u in (1, -1)]
        rest = implies(member(x, IntSet(((-1, 1),)), inside=False), relate(result, "==", 0))
        return all_of([relate(x, "!=", 0), *units, rest])

    exponents = [k for lo, hi in domain.ranges for k in range(lo, hi + 1)]
    return all_of([member(y, domain), *(implies(relate(y, "==", k), power(k)) for k in exponents)])


def member(x: Operand, values: IntSet, *, inside: bool = True) -> Formula:
    ranges = values.ranges
    if not inside:
        return all_of(_outside(x, lo, hi) for lo, hi in ranges)
    if not ranges:
        return FALSE
    gaps = [_outside(x, below + 1, above - 1) for (_, below), (above, _) in pairwise(ranges)]
    return all_of([relate(x, ">=", ranges[0][0]), relate(x, "<=", ranges[-1][1]), *gaps])


def _outside(x: Operand, lo: int, hi: int) -> Formula:
    return relate(x, "!=", lo) if lo == hi else any_of([relate(x, "<", lo), relate(x, ">", hi)])


def _member_reif(x: Operand, values: IntSet, boolean: Operand) -> Formula:
    """Both sides as conjunctions, so that they become clauses."""
    outside = any_of([true(boolean), member(x, values, inside=False)])
    return all_of([implies(true(boolean), member(x, values)), outside])


def _element(index: Operand, array: Operands, result: Operand) -> Formula:
    """The array counts from 1."""
    return element(index, 1, array, result)


def _whole_element(index: Operand, array: Operands, result: Operand) -> Constraint:
    return _whole_element_from(index, 1, array, result)


def _whole_element_from(index: Operand, first: int, array: Operands, result: Operand) -> Constraint:
    return OffsetElement("", index, tuple(array), result, first)


def _whole_element_in(
    index: Operand, indices: IntSet, array: Operands, result: Operand
) -> Constraint:
    return _whole_element_from(index, first_of(indices.ranges, len(array)), array, result)


def _offset_first(record: type[Circuit | Subcircuit], offset: int, xs: Operands) -> Constraint:
    return record("", tuple(xs), offset)


def _clause(positive: Operands, negative: Operands) -> Formula:
    return any_of([*map(true, positive), *(negation(true(x)) for x in negative)])


def _odd(booleans: Operands) -> Formula:
    places = " ".join(f"{{{place}}}" for place in range(len(booleans)))
    return opaque(f"(= (mod (+ 0 {places}) 2) 1)", *booleans)


def _one_of_rows(operands: Operands, cells: Sequence[int]) -> Formula:
    rows = table_of(operands, cells).rows
    return any_of(all_of(map(partial(_compared, "=="), operands, row)) for row in rows)


def _distinct(operands: Operands) -> Formula:
    return all_of(relate(x, "!=", y) for x, y in combinations(operands, 2))


def _conjunction(booleans: Operands) -> Formula:
    return all_of(map(true, booleans))


def _record(make: Callable[..., Constraint], *arguments: object) -> Constraint:
    plain = [x.ranges if isinstance(x, IntSet) else x for x in arguments]
    return make(*(tuple(x) if isinstance(x, list) else x for x in plain))


def _reified(record: Callable[..., Constraint], half: bool, *arguments: object) -> Constraint:
    *own, boolean = arguments
    lit = f"{boolean}>=1" if isinstance(boolean, str) else bool(boolean)
    return Reified("", lit, record(*own), half)


_FORMULAS: Final[dict[str, Callable[..., Formula]]] = {
    **dict.fromkeys(
        ("fzn_all_different_int", "all_different_int", "pumpkin_all_different"), _distinct
    ),
    **dict.fromkeys(
        ("fzn_table_int", "table_int", "pumpkin_table_int", "fzn_table_bool"), _one_of_rows
    ),
}
_MAXIMUM: Final = Builtin("xX", partial(_extreme, "<="), whole=partial(_whole_extreme, Maximum))
_MINIMUM: Final = Builtin("xX", partial(_extreme, ">="), whole=partial(_whole_extreme, Minimum))
_DIFFER: Final = Builtin("bb", partial(_compared, "!="))
_SPELLED_OUT: Final = spelled_out.FORMULAS | choco.FORMULAS
COMPOUNDS: Final = spelled_out.COMPOUNDS | choco.COMPOUNDS

BUILTINS: Final = {
    **{f"int_{name}": Builtin("xx", partial(_compared, op)) for name, op in _OPS.items()},
    **{f"bool_{name}": Builtin("bb", partial(_compared, op)) for name, op in _OPS.items()},
    **{f"int_lin_{name}": Builtin("NXx", partial(_sum, op)) for name, op in _OPS.items()},
    **{f"bool_lin_{name}": Builtin("NBx", partial(_sum, op)) for name, op in _OPS.items()},
    "int_plus": Builtin("xxx", lambda x, y, z: compare([(x,), (y,), (-1, z)], "==")),
    "int_minus": Builtin("xxx", lambda x, y, z: compare([(x,), (-1, y), (-1, z)], "==")),
    "int_negate": Builtin("xx", lambda x, y: compare([(x,), (y,)], "==")),
    "int_times": Builtin("xxx", lambda x, y, z: compare([(x, y), (-1, z)], "==")),
    "int_abs": Builtin("xx", _abs, whole=partial(Absolute, "")),
    "int_div": Builtin("xxx", _div, whole=partial(Quotient, "")),
    "int_mod": Builtin("xxx", _mod, whole=partial(Remainder, "")),
    "int_pow": Builtin("xdx", _pow),
    "int_pow_fixed": Builtin("xdx", _pow),
    "int_max": _of_two("<=", Maximum),
    "int_min": _of_two(">=", Minimum),
    "array_int_maximum": _MAXIMUM,
    "array_int_minimum": _MINIMUM,
    "fzn_maximum_int": _MAXIMUM,
    "fzn_minimum_int": _MINIMUM,
    "array_int_element": Builtin("xXx", _element, whole=_whole_element),
    "array_var_int_element": Builtin("xXx", _element, whole=_whole_element),
    "array_bool_element": Builtin("xBb", _element, whole=_whole_element),
    "array_var_bool_element": Builtin("xBb", _element, whole=_whole_element),
    "ortools_array_int_element": Builtin("xsXx", element_in, whole=_whole_element_in),
    "ortools_array_bool_element": Builtin("xsBb", element_in, whole=_whole_element_in),
    **{
        f"choco_array_{kind}_element_nonshifted": Builtin(
            letters, element, whole=_whole_element_from
        )
        for stem, letters in (("int", "xnXx"), ("bool", "xnBb"))
        for kind in (stem, f"var_{stem}")
    },
    "set_in": Builtin("xs", member),
    "set_in_reif": Builtin("xsb", _member_reif),
    "bool2int": Builtin("bx", partial(_compared, "==")),
    "bool_not": _DIFFER,
    "bool_xor": _DIFFER,
    "bool_and": Builtin("bb", lambda a, b: _conjunction((a, b))),
    "bool_or": Builtin("bb", lambda a, b: _clause((a, b), ())),
    "bool_clause": Builtin("BB", _clause),
    "array_bool_and": Builtin("B", _conjunction),
    "array_bool_or": Builtin("B", lambda booleans: _clause(booleans, ())),
    "array_bool_xor": Builtin("B", _odd),
    "pumpkin_bool_xor": _DIFFER,
    "huub_assume": Builtin("B", _conjunction),
    **{name: Builtin(*spelling) for name, spelling in (_SPELLED_OUT | COMPOUNDS).items()},
    **{
        name: Builtin(signature, _FORMULAS.get(name), partial(_record, record))
        for name, (signature, record) in flatzinc_spellings().items()
    },
}
BUILTINS.update(
    {
        f"{solver}_{name}": BUILTINS[name]
        for solver, names in (
            ("chuffed", ("array_int_maximum", "array_int_minimum")),
            ("huub", ("array_int_maximum", "array_int_minimum", "bool_clause")),
            ("gecode", ("int_pow",)),
        )
        for name in names
    }
)
# A second meaning of a name, which its number of arguments selects. It has no `_reif` or `_imp`.
OVERLOADS: Final = {
    "fzn_circuit": Builtin("nX", None, partial(_offset_first, Circuit)),
    "fzn_subcircuit": Builtin("nX", None, partial(_offset_first, Subcircuit)),
    "fzn_inverse": BUILTINS["inverse_offsets"],
    "gecode_cumulatives": Builtin("XXXXNc", cumulatives),
}
# With one more argument these are reified, though their names do not say so.
_CONNECTIVES: Final = ("bool_and", "bool_or", "bool_xor")
_REIFIED: Final = (*_CONNECTIVES, *(f"array_{name}" for name in _CONNECTIVES))


@lru_cache(maxsize=1024)
def find_builtin(name: str, arguments: int) -> Builtin | None:
    """The builtin itself, or its `_reif` or `_imp` form, whose last argument is the Boolean."""
    if name in OVERLOADS and arguments == len(OVERLOADS[name].signature):
        return OVERLOADS[name]
    if name in BUILTINS and (name not in _REIFIED or arguments == len(BUILTINS[name].signature)):
        return BUILTINS[name]
    stem, _, form = (f"{name}_reif" if name in _REIFIED else name).rpartition("_")
    base = BUILTINS.get(stem)
    if base is None or stem in COMPOUNDS or form not in ("reif", "imp"):
        return None
    if (formula := base.formula) is None:
        assert base.record is not None
        return Builtin(f"{base.signature}b", None, partial(_reified, base.record, form == "imp"))
    link = iff if form == "reif" else implies
    return Builtin(f"{base.signature}b", lambda *args: link(true(args[-1]), formula(*args[:-1])))
