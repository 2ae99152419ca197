"""The parameters of a MiniZinc data file, with a record of those that were asked for."""

from collections.abc import Collection, Mapping
from math import prod
from operator import add, mul, sub
from typing import Final

from lark import Token

from ...traces.errors import InputError, counted, quote
from .dzn_syntax import MAX_MARKS, Call, Members, Operation, Span, Table, assignments_of
from .text import Number, Row, natural

HARMLESS: Final = ("name", "title", "description", "comment")  # if the value is a string
_OPERATORS: Final = {"+": add, "-": sub, "*": mul}
_MAX_STEPS: Final = 50  # in one expression, through the names in it
_MAX_RESULT: Final = 10**100
_NAMES_SHOWN: Final = 6


class Data:
    """Errors carry the line, not the file."""

    def __init__(self, text: str, ignore: Collection[str]) -> None:
        self._assignments = assignments_of(text)
        self.ignored = [name for name in self._assignments if name in ignore]
        self._values: dict[str, object] = {}
        self._set_sizes: dict[str, int] = {}
        self._steps = 0

    def has(self, *names: str) -> bool:
        return all(name in self._assignments and name not in self.ignored for name in names)

    def line_of(self, name: str) -> int:
        return self._assignments[name].line

    def know_sets(self, sizes: Mapping[str, int]) -> None:
        """The index sets that the model defines, and its data only names."""
        self._set_sizes.update(sizes)

    def require_all_used(self) -> None:
        accounted = {*self._values, *self.ignored}
        accounted.update(x for x in HARMLESS if self.has(x) and self._is_string(x))
        if unused := [name for name in self._assignments if name not in accounted]:
            shown = [name[:60] for name in unused[:_NAMES_SHOWN]]
            more = " and more" if unused[_NAMES_SHOWN:] else ""
            raise InputError(
                f"the model has no place for {', '.join(map(quote, shown))}{more}; "
                f"to solve the problem without that, give --ignore {','.join(shown)}",
                line=self.line_of(unused[0]),
            )

    def natural(self, name: str) -> int:
        return self._naturals(name, [self._value(name)])[0].value

    def table(self, name: str, height: int, width: int, *, from_one: bool = False) -> list[Row]:
        """Written row by row, or as one list. `from_one` if other data refers to its columns."""
        value = self._array(name, (height, width), from_one)
        if isinstance(value, Table):
            rows = [self._naturals(name, row) for row in value.rows]
            for row in rows:
                if len(row) != width:
                    cause = f"a row of {name} needs {counted(width, 'number')}, not {len(row)}"
                    raise InputError(cause, line=row[0].line)
            numbers = [number for row in rows for number in row]
        elif isinstance(value, list):
            numbers = self._naturals(name, value)
        else:
            raise self._refusal(name, "must be an array")
        if len(numbers) != height * width:
            raise self._refusal(
                name, f"needs {height} times {width} numbers, but has {len(numbers)}"
            )
        return [numbers[row * width : (row + 1) * width] for row in range(height)]

    def sets(self, name: str, length: int) -> list[Row]:
        """An array of sets of numbers up to its length."""
        value = self._array(name, (1, length), from_one=True)
        if not isinstance(value, list) or len(value) != length:
            raise self._refusal(name, f"must be an array of {counted(length, 'set')}")
        rows: list[Row] = []
        room = MAX_MARKS
        for item in value:
            if isinstance(item, Span):
                first, last = self._naturals(name, list(item))
                values = range(first.value, min(last.value, first.value + room) + 1)
                rows.append([Number(first.line, member) for member in values])
            elif isinstance(item, Members):
                rows.append(self._naturals(name, item.members))
            else:
                raise self._refusal(name, "must hold sets")
            room -= len(rows[-1])
            if room < 0:
                raise self._refusal(name, f"has more than {MAX_MARKS:,} members")
        return rows

    def _is_string(self, name: str) -> bool:
        return self._assignments[name].text.strip() == '""'

    def _value(self, name: str) -> object:
        if name not in self._values:
            self._values[name] = self._assignments[name].value()
        return self._values[name]

    def _refusal(self, name: str, cause: str) -> InputError:
        return InputError(f"{name} {cause}", line=self.line_of(name))

    def _array(self, name: str, shape: tuple[int, ...], from_one: bool) -> object:
        """Without any `array2d(...)` around it, whose index sets must fit the shape."""
        value = self._value(name)
        if not isinstance(value, Call) or value.name not in ("array1d", "array2d"):
            return value
        *sets, content = value.arguments or [None]
        shape = (prod(shape),) if value.name == "array1d" else shape
        if len(sets) != len(shape) and (sets or value.name == "array2d"):
            cause = f"needs {counted(len(shape), 'index set')} and an array in its {value.name}"
            raise self._refusal(name, cause)
        spans = [self._index_set(name, *pair) for pair in zip(sets, shape, strict=False)]
        if spans and tuple(size for _, size in spans) != shape:
            found = " by ".join(str(size) for _, size in spans)
            wanted = " by ".join(map(str, shape))
            raise self._refusal(name, f"has index sets of {found}, but the sizes make it {wanted}")
        if from_one and spans and spans[-1][0] != 1:
            raise self._refusal(name, "must count the tasks from 1")
        return content

    def _index_set(self, name: str, value: object, wanted: int) -> tuple[int, int]:
        """Its first member and its size."""
        if isinstance(value, Token) and value.type == "NAME":
            if value not in self._assignments:
                return 1, self._set_sizes.setdefault(value.lower(), wanted)
            value = self._value(str(value))
        if isinstance(value, Span):
            first, last = (number.value for number in self._naturals(name, list(value)))
            return first, max(last - first + 1, 0)
        if isinstance(value, Members):
            if all(isinstance(x, Token) and x.type == "NAME" for x in value.members):
                return 1, len(set(value.members))  # an enum
            members = {number.value for number in self._naturals(name, value.members)}
            if max(members) - min(members) < len(members):
                return min(members), len(members)
        raise self._refusal(name, "must have ranges as its index sets")

    def _naturals(self, name: str, values: list[object]) -> Row:
        numbers = []
        for value in values:
            self._steps = 0
            numbers.append(self._number(name, value))
            if numbers[-1].value < 0:
                raise self._refusal(name, "holds a negative number")
        return numbers

    def _number(self, name: str, value: object) -> Number:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise self._refusal(name, "holds an expression that is circular or too long")
        if isinstance(value, Operation):
            left, right = self._number(name, value.left), self._number(name, value.right)
            result = _OPERATORS[value.op](left.value, right.value)
            if abs(result) > _MAX_RESULT:
                raise self._refusal(name, "holds an expression whose value is too large")
            return Number(left.line, result)
        if not isinstance(value, Token):
            raise self._refusal(name, "must hold plain whole numbers")
        if value in self._assignments:
            return self._number(name, self._value(str(value)))
        if value.type == "NAME":
            raise InputError(f"{quote(value)} is not a whole number, nor given", line=value.line)
        return natural(value.line or 1, value)
