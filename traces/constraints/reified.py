"""The record of `reified`."""

from collections.abc import Iterator
from typing import Annotated, Any, Final

from msgspec import Meta
from msgspec.structs import replace

from ..errors import InputError, quote
from ..literals import parse_literal
from .base import (
    Constraint,
    LiteralText,
    Operand,
)

_NESTED: Final = {"type": "object", "required": ["type"]}


class Reified(Constraint, frozen=True, tag="reified"):
    """lit is true exactly if the constraint holds; if half, only if it holds. The constraint is
    written as a `con` of any other type, which needs no `t` and no `id`."""

    lit: LiteralText | bool
    constraint: Annotated[Any, Meta(extra_json_schema=_NESTED)]
    half: bool = False

    def operands(self) -> Iterator[Operand]:
        if isinstance(self.lit, str):
            yield from parse_literal(self.lit).names
        yield from self.constraint.operands()

    def validate(self) -> None:
        inner = self.constraint
        if not isinstance(inner, Constraint) or isinstance(inner, Reified):
            raise InputError(f"{quote(self.id)} must hold a constraint that is not reified itself")
        replace(inner, id=self.id).validate()
