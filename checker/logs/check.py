"""Check an explanation log, which may have several runs."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Final

from ...traces import CutOffError, InputError
from ...traces.errors import counted, quote
from ...traces.logs.reader import LogReader
from ...traces.logs.statements import NewRun
from ...traces.records import End
from ..diagnosis.study import study
from ..kernel.shared_log import Shared
from ..verdict import Tally, Verdict
from .findings import LogFindings
from .lines import Line
from .run_check import RunCheck
from .settings import Settings

_DIAGNOSIS_SECONDS: Final = 3.0


class LogCheck:
    """`tick` is told often which line has been reached. It may raise, to end the check."""

    def __init__(self, reader: LogReader, settings: Settings, tick: Callable[[int], None]) -> None:
        self.findings = LogFindings(reader, settings)
        self.solution: dict[str, int] | None = None  # the last run's last
        self._reader, self._settings = reader, settings
        self._tick: Callable[[], None] = lambda: tick(reader.line)
        self._unfinished: list[RunCheck] = []  # the runs with hard lines left
        self._all_hold = True  # whether the kernel has confirmed each run that is finished
        self._is_over = False
        self._listed: tuple[int, tuple[str, ...]] | None = None

    def run(self, shared: Shared | None) -> None:
        """What stands before a line that cannot be read is checked all the same."""
        reader = self._reader
        reader.wrap = Line
        check = self._begin(shared)
        try:
            for first, items in reader.batches():
                if shared is not None:
                    shared.reach(first)
                if items and isinstance(items[0], NewRun):
                    self.findings.earlier_bounds.append(check.run.bound)
                    self._close(check, first - 1)
                    check = self._begin(shared)
                else:
                    check.take(first, items)
                self._tick()
        except CutOffError:
            check.close()
            self._finish()
            raise
        except InputError:
            check.close()
            raise
        self._close(check, reader.line)
        self._finish()
        self._is_over = True

    def _begin(self, shared: Shared | None) -> RunCheck:
        check = RunCheck(self._reader.run, self._settings, self.findings, self._tick)
        check.easy.shared = shared
        self._unfinished.append(check)
        return check

    def _close(self, check: RunCheck, line: int) -> None:
        claims = check.kernel.replay.claims
        if not check.kernel.replay.ended:
            check.end(End("unknown"), line)
        self.solution, self._listed = claims.solution, (len(claims.listed), claims.shown)
        check.close()
        if not check.has_work_left():
            self._conclude(check)

    def _finish(self) -> None:
        while self._unfinished:
            self._conclude(self._unfinished[0])

    def _conclude(self, check: RunCheck) -> None:
        check.finish()
        self._all_hold = self._all_hold and check.kernel.is_valid(self._settings.allow_unnamed)
        self._unfinished.remove(check)

    def diagnose(self) -> None:
        """Look for repairs of the failures that have none yet."""
        findings = self.findings
        deadline = min(time.monotonic() + _DIAGNOSIS_SECONDS, self._settings.deadline)
        learned = {}
        for evidence, run in findings.evidence:
            left = deadline - time.monotonic()
            if left > 0 and not evidence.learned:
                study(evidence, run.model, min(self._settings.query_timeout, left), left)
            learned[id(evidence.failure.explanation)] = evidence.learned
        findings.failures = [
            replace(failure, **learned.get(id(failure.explanation), {}))
            for failure in findings.failures
        ]

    def verdict(self, stopped: str | None) -> Verdict:
        """`stopped` says why the check ended early. Only the kernel can make it `valid`."""
        findings = self.findings
        unfinished = "; ".join(filter(None, [stopped, *self._gaps()])) or None
        is_valid = self._is_over and self._all_hold and unfinished is None
        rules, claim = findings.rules(), findings.claim
        is_exhausted = claim is not None and claim.status == "exhausted"
        listed, shown = self._listed if is_exhausted and self._listed else (None, None)
        return Verdict(
            verdict="invalid" if findings.failures else "valid" if is_valid else "incomplete",
            claim=claim,
            failures=sorted(findings.failures, key=lambda failure: failure.line),
            failure_count=findings.failure_count,
            undecided=sorted(findings.undecided_steps, key=lambda failure: failure.line),
            unfinished=unfinished,
            nogoods=rules.pop("nogood", Tally()),
            solutions=Tally(**findings.solutions),
            rules=rules,
            solution=findings.given,
            log=findings.summary(),
            listed=listed,
            listed_by=shown if shown and {*shown} != {*self._reader.run.model.variables} else None,
        )

    def _gaps(self) -> list[str]:
        """Why the log cannot be `valid`, even if no line fails."""
        reader, findings, settings = self._reader, self.findings, self._settings
        tallies, gaps = findings.tallies, list(reader.gaps)
        if reader.suspects:
            count, prefix = counted(len(reader.suspects), "line"), reader.likely_prefix
            cause = "it looks like the log's own, but is commented out or mixed with other output"
            advice = f"; if the log's lines start with {quote(prefix or '')}, give that as --prefix"
            gap = reader.suspects[0], f"{cause}, {count} in all{advice * bool(prefix)}"
            gaps = [gap, *gaps] if tallies.read else [gap] if prefix else gaps
        if tallies.unnamed and (not settings.allow_unnamed or tallies.unnamed == tallies.read):
            count = counted(tallies.unnamed, "line")
            cause = f"a literal has no name, or a number that stays unresolved, {count} in all"
            advice = "; --allow-unnamed accepts that" * (not settings.allow_unnamed)
            gaps.append((tallies.first_unnamed, cause + advice))
        if findings.first_block is not None and not settings.all_solutions:
            cause = "this conflict is a solution, as under -a; if so, give --all-solutions"
            gaps.append((findings.first_block, cause))
        return [f"line {line}: {cause}" for line, cause in gaps]
