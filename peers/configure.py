"""Write a MiniZinc configuration for each peer, into the folder that holds their programs.

python peers/configure.py build/peers
"""

import json
import shlex
import sys
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import click

HERE = Path(__file__).resolve().parent


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(file_okay=False, resolve_path=True, path_type=Path))
@click.option("--pumpkin", required=True, metavar="VERSION")
@click.option("--huub", required=True, metavar="VERSION")
def main(folder: Path, pumpkin: str, huub: str) -> None:
    driver = folder / "bin" / "cp-sat"  # MiniZinc would follow this Python's link to the system's
    driver.parent.mkdir(parents=True, exist_ok=True)
    words = shlex.join([sys.executable, str(HERE / "cp_sat.py")])
    driver.write_text(f'#!/bin/sh\nexec {words} "$@"\n')
    driver.chmod(0o755)
    peers = {
        "Pumpkin": (pumpkin, "pumpkin-solver", HERE / "pumpkin"),
        "Huub": (huub, "huub", HERE / "huub"),
        "CP-SAT": (version("ortools"), "cp-sat", files("lcgcheck.solver.minizinc") / "lib"),
    }
    for name, (release, program, library) in peers.items():
        fields = {"id": name.lower(), "name": name, "version": release, "mznlib": str(library)}
        fields |= {"executable": f"bin/{program}"}
        fields |= {"inputType": "JSON"} if name == "Huub" else {}
        text = json.dumps(fields | {"stdFlags": ["-a", "-f", "-t"]}, indent=1)
        (folder / f"{name.lower()}.msc").write_text(text + "\n")


if __name__ == "__main__":
    main()
