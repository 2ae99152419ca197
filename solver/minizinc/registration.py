"""Make the solver known to MiniZinc."""

import json
import os
import shutil
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path
from typing import Final

from ...console.minizinc_program import minizinc_folder
from ...console.outputs import make_folder, write_file
from ...traces import InputError

_CONFIGURATION: Final = Path(__file__).with_name("lcgcheck.msc")
_WITHOUT_HOME: Final = Path("/solvers")  # what MiniZinc names if it knows no home folder


def register() -> Path:
    """Copy the configuration to where MiniZinc looks for a user's, with absolute paths."""
    configuration = json.loads(_CONFIGURATION.read_bytes())
    command = configuration["executable"]
    found = shutil.which(command, path=sysconfig.get_path("scripts")) or shutil.which(command)
    configuration["executable"] = str(Path(found).absolute()) if found else command
    configuration["mznlib"] = str(_CONFIGURATION.with_name("lib").absolute())
    # MiniZinc reads UTF-8 on every system, and 2.6 takes no escaped code point.
    text = json.dumps(configuration, indent=2, ensure_ascii=False) + "\n"
    target = _users_folder() / _CONFIGURATION.name
    make_folder(target.parent)
    write_file(target, text.encode(errors="surrogateescape"))
    return target


def _users_folder() -> Path:
    """The folder that MiniZinc names. If it cannot be asked, the one that it usually has."""
    with suppress(InputError):
        if (folder := minizinc_folder("userSolverConfigDir")) != _WITHOUT_HOME:
            return folder
    if sys.platform == "win32":
        roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
        return Path(roaming, "MiniZinc", "solvers")
    return Path.home() / ".minizinc" / "solvers"
