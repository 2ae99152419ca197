"""The commands' entry points.

A KeyboardInterrupt while a compiled module loads can crash Python, so until then Ctrl-C just exits.
MiniZinc expects a status after SIGTERM, so that waits until `fzn-lcgcheck` can give one.
"""

import os
import signal
from collections.abc import Callable
from importlib import import_module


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
