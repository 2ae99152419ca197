"""A user's own files, as FlatZinc for the solver under test."""

from collections.abc import Sequence

from ...traces import InputError
from ...traces.streams import read_text
from .flat import Flat
from .library import Library
from .reading import read_flat


def load_flat(path: str, library: Library, data: Sequence[str] = ()) -> Flat:
    """MiniZinc, which is compiled with its data, or FlatZinc. Raises InputError."""
    try:
        if path.lower().endswith(".mzn"):
            return read_flat(library.flatten(path, data), path, library.own)
        if data:
            raise InputError("--data needs a MiniZinc model, whose name ends in .mzn")
        return read_flat(b"".join(read_text(path)).decode(errors="replace"), path, library.own)
    except InputError as error:
        raise error if error.file else error.at(path) from None
