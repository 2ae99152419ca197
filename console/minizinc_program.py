"""Questions to the `minizinc` on the path, about its folders and its solvers."""

import json
import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Any, Final

from ..traces.errors import InputError, printable

_QUOTED: Final = 200


def has_minizinc() -> bool:
    return shutil.which("minizinc") is not None


def ask_minizinc(*words: str) -> dict[str, Any]:
    """The JSON object that it prints. Raises InputError."""
    try:
        ran = subprocess.run(["minizinc", *words], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise InputError(f"minizinc cannot be run: {error.strerror}") from None
    if ran.returncode:
        lines = (ran.stderr or ran.stdout).decode(errors="replace").strip().splitlines()
        errors = [line for line in lines if line.startswith("Error: ")]
        said = next(iter(errors + lines), f"nothing, and exits with {ran.returncode}")
        raise InputError(f"MiniZinc says: {printable(said[:_QUOTED])}")
    with suppress(ValueError):
        if isinstance(answer := json.loads(os.fsdecode(ran.stdout), strict=False), dict):
            return answer
    raise InputError(f"minizinc {words[0]} prints no JSON object")


def minizinc_folder(key: str) -> Path:
    """One of those that `--config-dirs` lists. Raises InputError."""
    folder = ask_minizinc("--config-dirs").get(key)
    if not (folder and isinstance(folder, str)):
        raise InputError(f"minizinc --config-dirs names no {key}")
    return Path(folder)
