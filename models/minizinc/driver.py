"""Run `minizinc`, to compile a model to the FlatZinc that a solver would be given."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Final, NamedTuple

from ...traces.errors import InputError, printable

OUR_SOLVER: Final = "lcgcheck"
_OUR_CONFIGURATION: Final = Path(__file__).parents[2] / "solver" / "minizinc" / "lcgcheck.msc"
_END: Final = 300  # characters


class NotCompiledError(InputError):
    """MiniZinc is missing, or has refused the model."""


class Compilation(NamedTuple):
    """A model's files, and the solver whose library they are compiled with."""

    files: tuple[str, ...]
    solver: str

    def words(self) -> list[str]:
        """Our own solver need not be registered."""
        solver = str(_OUR_CONFIGURATION) if self.solver == OUR_SOLVER else self.solver
        return ["--solver", solver, *self.files]


def compilation_of(files: Sequence[str], solver: str | None) -> Compilation:
    return Compilation(tuple(map(os.path.abspath, files)), solver or OUR_SOLVER)


def library_folders() -> list[Path]:
    """Where a compilation for our solver finds MiniZinc's globals. Raises InputError."""
    try:
        standard = Path(json.loads(run_minizinc(["--config-dirs"]))["mznStdlibDir"], "std")
    except (json.JSONDecodeError, LookupError):
        raise InputError("MiniZinc does not say where its standard library is") from None
    return [_OUR_CONFIGURATION.parent / "lib", standard]


@contextmanager
def compiled(
    compilation: Compilation, *flags: str, timeout: float | None = None
) -> Iterator[tuple[Path, Path]]:
    """Temporary files with the FlatZinc and the output model. Raises InputError."""
    with tempfile.TemporaryDirectory() as folder:
        fzn, ozn = Path(folder, "model.fzn"), Path(folder, "model.ozn")
        targets = ["--compile", "--fzn", str(fzn), "--ozn", str(ozn)]
        if "--keep-paths" in flags:  # or MiniZinc would list them in a file beside the model
            targets += ["--output-paths-to-file", str(Path(folder, "model.paths"))]
        run_minizinc([*targets, *flags, *compilation.words()], timeout=timeout)
        if not fzn.exists():
            raise NotCompiledError("MiniZinc did not compile it, and gave no cause")
        ozn.touch()
        yield fzn, ozn


def run_minizinc(words: Sequence[str], *, given: str = "", timeout: float | None = None) -> str:
    """What it prints, when `given` is its input. Raises InputError."""
    try:
        ran = subprocess.run(
            ["minizinc", *words], input=given.encode(), capture_output=True, timeout=timeout
        )
    except subprocess.TimeoutExpired:
        raise NotCompiledError("MiniZinc did not compile it in time") from None
    except OSError as error:
        raise NotCompiledError(f"minizinc cannot be run to compile it: {error.strerror}") from None
    if ran.returncode:
        said = _gist((ran.stderr or ran.stdout).decode(errors="replace"))
        raise NotCompiledError(f"MiniZinc did not compile it: {printable(said)}")
    return ran.stdout.decode(errors="replace")


def _gist(said: str) -> str:
    """On one line, so with no `^` under a column, and with no warnings. Of a long error both
    ends, since its cause may stand at either."""
    lines = [x for x in said.splitlines() if x.strip("^ \t") and not x.startswith("Warning:")]
    text = " ".join((" ".join(lines).strip() or said).split())
    return text if len(text) <= 2 * _END else f"{text[:_END]} ... {text[-_END:]}"
