"""Have MiniZinc compile a model to the FlatZinc that a solver would be given."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Final

from ...traces.errors import InputError, printable

_END: Final = 300  # characters


def compiled(model: str, data: Sequence[str], solver: str | None) -> bytes:
    """Raises InputError."""
    if solver is None:
        raise InputError("each solver gets other FlatZinc from a MiniZinc model, so give --solver")
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "model.fzn")
        files = [os.path.abspath(path) for path in (model, *data)]
        words = ["--compile", "--solver", solver, "--no-output-ozn", "--fzn", str(target), *files]
        try:
            ran = subprocess.run(
                ["minizinc", *words], stdin=subprocess.DEVNULL, capture_output=True
            )
        except OSError as error:
            raise InputError(f"minizinc cannot be run to compile it: {error.strerror}") from None
        if ran.returncode or not target.exists():
            said = _gist((ran.stderr or ran.stdout).decode(errors="replace"))
            raise InputError(f"MiniZinc did not compile it: {printable(said)}")
        return target.read_bytes()


def _gist(said: str) -> str:
    """With no warnings. Of a long error both ends, since its cause may stand at either."""
    lines = [line for line in said.splitlines() if not line.startswith("Warning:")]
    text = " ".join((" ".join(lines).strip() or said).split())
    return text if len(text) <= 2 * _END else f"{text[:_END]} ... {text[-_END:]}"
