"""Make the solver known to MiniZinc."""

import json
import shutil
import sysconfig
from pathlib import Path
from typing import Final

from ...traces import OutputError

_CONFIGURATION: Final = Path(__file__).with_name("lcgcheck.msc")


def register() -> Path:
    """Copy the configuration to where MiniZinc looks for a user's, with absolute paths."""
    configuration = json.loads(_CONFIGURATION.read_text())
    command = configuration["executable"]
    found = shutil.which(command, path=sysconfig.get_path("scripts")) or shutil.which(command)
    configuration["executable"] = str(Path(found).absolute()) if found else command
    configuration["mznlib"] = str(_CONFIGURATION.with_name("lib").absolute())
    target = Path.home() / ".minizinc" / "solvers" / _CONFIGURATION.name
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(json.dumps(configuration, indent=2) + "\n")
    except OSError as error:
        raise OutputError(f"{target}: cannot be written: {error.strerror or error}") from None
    return target
