"""A file's layout is a guess, so a refusal says which was tried."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..traces.errors import InputError


@contextmanager
def read_as(layout: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{error.cause} (read as {layout})", error.file, error.line) from None
