"""A cause says what went wrong, and perhaps with what: `lost solution with int_div, -f`."""

from collections.abc import Iterable, Sequence
from typing import Final

_WITH: Final = " with "
_ANY_KIND: Final = "anything"


def composed(kind: str, ingredients: Sequence[str]) -> str:
    return kind + _WITH + ", ".join(ingredients) if ingredients else kind


def parts_of(cause: str) -> tuple[str, list[str]]:
    kind, _, rest = cause.partition(_WITH)
    return kind, rest.split(", ") if rest else []


def is_placed(kind: str) -> bool:
    return kind.startswith(("crash: panic", "crash: assertion", "crash: exception", "error: "))


def covering(cause: str, known: Iterable[str]) -> str | None:
    """A known cause of the same kind, if this one has all its ingredients.

    With ingredients, the kind `bad explanation` takes in each rule's, and `anything` every kind.
    With none, a cause covers only itself, unless it names a message or a place in the source.
    """
    kind, has = parts_of(cause)
    wider = kind.partition(": ")[0], _ANY_KIND
    for other in sorted(known, key=lambda other: (len(other), other)):
        other_kind, needs = parts_of(other)
        if needs and other_kind in (kind, *wider) and set(needs) <= set(has):
            return other
        if other == cause or (other == kind and is_placed(kind)):
            return other
    return None
