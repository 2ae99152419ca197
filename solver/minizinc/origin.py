"""Which model a FlatZinc file was compiled from. MiniZinc passes on only a temporary name."""

import os
from itertools import pairwise
from pathlib import Path
from typing import Final

_SOURCES: Final = (".mzn", ".dzn", ".json", ".mpc", ".fzn")
_DATA_FLAGS: Final = ("-D", "--cmdline-data")
_OUTPUT_FLAGS: Final = ("-o", "--output-to-file", "--fzn", "--output-fzn-to-file", "--trace")
_MAX_DATA: Final = 60


def minizinc_inputs() -> str | None:
    """The files and data on the command line of the `minizinc` that started this process.

    None if it was another program, or if the system has no /proc.
    """
    try:
        line = Path(f"/proc/{os.getppid()}/cmdline").read_bytes()
    except OSError:
        return None
    words = os.fsdecode(line).split("\0")
    if not os.path.basename(words[0]).startswith("minizinc"):
        return None
    inputs = []
    for before, word in pairwise(words):
        if before in _DATA_FLAGS or (word.startswith("-D") and word[2:]):
            data = word.removeprefix("-D")
            inputs.append(f"-D {data[:_MAX_DATA]}{'...' if data[_MAX_DATA:] else ''}")
        elif word.endswith(_SOURCES) and before not in _OUTPUT_FLAGS and os.path.isfile(word):
            inputs.append(word)
    return " ".join(inputs) or None
