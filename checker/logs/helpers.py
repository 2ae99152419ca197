"""For --jobs: other processes read ahead in a log, and confirm the lines of one constraint.

Such a line holds whatever came before it. All else is left to the main process, so the verdict is
the same with helpers and without.
"""

import mmap
import multiprocessing
import os
import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Final

from ...traces import InputError
from ...traces.logs.reader import LogReader
from ...traces.logs.statements import ORDINARY, Explanation
from ...traces.reader import split_lines
from ...traces.streams import read_text
from ..kernel.log import LogKernel, Step
from ..kernel.shared_log import SLOTS, Shared
from .assistance import new_replay
from .lines import Atoms
from .needs import Needs
from .settings import Settings

LEAD: Final = 20_000  # lines ahead of the main process, at least


@contextmanager
def helpers_on(
    path: str, reader: LogReader, settings: Settings, count: int
) -> Iterator[Shared | None]:
    """`reader` must not have begun. None where processes cannot be forked."""
    if not count or not hasattr(os, "fork") or multiprocessing.current_process().daemon:
        yield None
        return
    shared = Shared(memoryview(mmap.mmap(-1, 8 * (SLOTS + 1))).cast("q"))
    forks = multiprocessing.get_context("fork")
    with ExitStack() as stack:
        with suppress(OSError):  # a process could not start
            for number in range(count):
                arguments = path, reader, settings, shared, number, count, os.getpid()
                process = forks.Process(target=_help, args=arguments, daemon=True)
                process.start()
                stack.callback(process.close)
                stack.callback(process.join)
                stack.callback(process.kill)
        yield shared


def _help(
    path: str,
    reader: LogReader,
    settings: Settings,
    shared: Shared,
    number: int,
    count: int,
    parent: int,
) -> None:
    """Of every `count` stretches of the file it takes one. It reads no statement, and so passes
    over each line with a variable that the log defines."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replay, tactics = new_replay(reader.run.model, settings.quick_timeout, direct=settings.direct)
    kernel, atoms = LogKernel(replay), Atoms(replay.terms)
    needs = Needs(kernel, tactics, reader.run)
    places = {group: place for place, group in enumerate(needs.neighbours.groups)}

    def confirmed(said: Explanation) -> tuple[Step, int] | bool:
        if said.standing != ORDINARY or said.by is not None:
            return False
        lit = [] if said.lit is None else [atoms.of(said.lit).negation()]
        step = Step([*map(atoms.of, said.reason), *lit], None, kernel.stage, None)
        if step.is_numbered:
            return False
        needs.consider(step)
        return needs.at_a_glance() and needs.group in places and (step, places[needs.group])

    reader.wrap, line = confirmed, 0
    with suppress(InputError):
        for stretch, (lines, _) in enumerate(split_lines(read_text(path))):
            first, line = line + 1, line + len(lines)
            while line - shared.reached() > SLOTS and os.getppid() == parent:
                time.sleep(0.05)
            if os.getppid() != parent:
                return
            if stretch % count == number and first > shared.reached() + LEAD:
                for place, raw in enumerate(lines, first):
                    with suppress(InputError):
                        if isinstance(found := reader.item_of(raw), tuple):
                            shared.publish(found[0], place, found[1])
