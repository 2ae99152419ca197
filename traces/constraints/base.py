"""What the records of all constraints share."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Annotated, ClassVar, Final, NamedTuple, TypeVar

from msgspec import Meta, Struct, structs

from ..errors import InputError, quote
from ..literals import LITERAL_PATTERN, NAME_PATTERN

# The patterns are for the schema alone: the checker parses each distinct text once, not per use.
Name = Annotated[str, Meta(extra_json_schema={"pattern": f"^{NAME_PATTERN}$"})]
LiteralText = Annotated[str, Meta(extra_json_schema={"pattern": f"^{LITERAL_PATTERN}$"})]
Operand = Name | int
Operands = tuple[Operand, ...]
Ranges = tuple[tuple[int, int], ...]
Item = TypeVar("Item")
_MOST_LISTED: Final = 100_000


class Constraint(
    Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, tag_field="type"
):
    """A `con` record. Each `type` is a subclass.

    PARALLEL names its lists that have one item for each position, and so must be equally long.
    """

    PARALLEL: ClassVar[tuple[str, ...]] = ()
    id: Name

    @classmethod
    def tag(cls) -> str:
        return str(cls.__struct_config__.tag)

    @property
    def type(self) -> str:
        return _tag_of(type(self))

    def operands(self) -> Iterator[Operand]:
        """Every variable or integer that stands in the constraint, repeats included."""
        raise NotImplementedError

    def names(self) -> list[str]:
        """The constraint's variables, each once."""
        return [x for x in dict.fromkeys(self.operands()) if isinstance(x, str)]

    def validate(self) -> None:
        """Raises InputError if the fields do not fit each other."""
        self.require_equal({name: len(getattr(self, name)) for name in self.PARALLEL})

    def require_equal(self, lengths: dict[str, int]) -> None:
        if len(set(lengths.values())) > 1:
            counts = ", ".join(f"{count} {key}" for key, count in lengths.items())
            raise InputError(f"constraint {quote(self.id)} has lists of unequal length: {counts}")


class Spelling(NamedTuple):
    """A FlatZinc builtin that is one record, which `record` makes, with no id, of its arguments.

    The signature has a letter for each argument: `x` an integer or integer variable, `b` a Boolean
    or Boolean variable, `n` an integer, `c` a Boolean, `s` a set, `d` an `x` with its declared
    domain, and a capital for an array of such. An array comes as a tuple, and a set as `Ranges`.
    """

    signature: str
    record: Callable[..., Constraint]


def spelled(signature: str, record: Callable[..., Constraint], names: str) -> dict[str, Spelling]:
    """For builtins that differ only in their names."""
    return dict.fromkeys(names.split(), Spelling(signature, record))


def listed_values(ranges: Ranges) -> tuple[int, ...]:
    if sum(hi - lo + 1 for lo, hi in ranges) > _MOST_LISTED:
        raise InputError(f"its set has more than {_MOST_LISTED:,} values")
    return tuple(value for lo, hi in ranges for value in range(lo, hi + 1))


def rows_of(cells: Sequence[Item], count: int, width: int) -> tuple[tuple[Item, ...], ...]:
    """FlatZinc gives a matrix row after row."""
    if min(count, width) < 1 or len(cells) != count * width:
        raise InputError(f"its {len(cells)} values make no {count} rows of {width}")
    return tuple(tuple(cells[k * width : (k + 1) * width]) for k in range(count))


def first_of(indices: Ranges, size: int) -> int:
    """Where the index set of an array starts."""
    if len(indices) > 1 or sum(hi - lo + 1 for lo, hi in indices) != size:
        raise InputError(f"its index set is no range of {size}")
    return indices[0][0] if indices else 1


@cache
def _tag_of(kind: type[Constraint]) -> str:
    return kind.tag()


@cache
def operand_fields(kind: type[Constraint]) -> tuple[str, ...]:
    """The fields in which variables may stand, apart from literals."""
    sorts = (Operand, Operands, tuple[Name, ...])
    return tuple(field.name for field in structs.fields(kind) if field.type in sorts)
