"""The commands' entry points.

A KeyboardInterrupt while a compiled module loads can crash Python, so until then Ctrl-C just exits.
MiniZinc expects a status after SIGTERM, so that waits until `fzn-lcgcheck` can give one.
"""

import os
import signal
import sys
from collections.abc import Callable
from importlib import import_module

from .. import __version__


def _launcher(package: str, *, holding_sigterm: bool = False) -> Callable[[], None]:
    def launch() -> None:
        if holding_sigterm and hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        heeded = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if heeded:
            signal.signal(signal.SIGINT, lambda *_: os._exit(130))
        main = import_module(f"lcgcheck.{package}.cli").main
        if heeded:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        main()

    return launch


check_explanation = _launcher("checker.explanations")
check_rule = _launcher("checker.schemes")
check_trace = _launcher("checker")
compare_explanations = _launcher("solver.experiments")
fuzz_solver = _launcher("fuzz")
fzn_lcgcheck = _launcher("solver.minizinc", holding_sigterm=True)
solve = _launcher("solver")

_COMMANDS = {
    "check-explanation": (check_explanation, "Check one explanation against typed constraints."),
    "check-rule": (check_rule, "Prove an explanation's formula for all values."),
    "check-trace": (check_trace, "Check a solver's trace, explanation log or DRCP proof."),
    "compare-explanations": (compare_explanations, "Compare ways to explain, with plots."),
    "fuzz-solver": (fuzz_solver, "Find the smallest model on which a solver goes wrong."),
    "fzn-lcgcheck": (fzn_lcgcheck, "Solve FlatZinc, for MiniZinc."),
    "solve": (solve, "Solve a model, and write a trace of the search."),
}


def lcgcheck() -> None:
    """Every command under one name."""
    name = sys.argv[1] if sys.argv[1:] else "--help"
    if name in _COMMANDS:
        del sys.argv[1]
        _COMMANDS[name][0]()
    elif name == "--version":
        sys.stdout.write(f"lcgcheck {__version__}\n")
    elif name in ("-h", "--help"):
        rows = "".join(f"  {name:22}{text}\n" for name, (_, text) in _COMMANDS.items())
        sys.stdout.write(
            f"Usage: lcgcheck COMMAND [ARGUMENTS]\n\n{rows}\nEach has its own --help.\n"
        )
    else:
        sys.stderr.write(f"lcgcheck: error: choose one of {', '.join(_COMMANDS)}, not {name!a}\n")
        sys.exit(2)
