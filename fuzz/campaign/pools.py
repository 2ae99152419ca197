"""Where rounds run: in processes on this machine, or on a Dask cluster."""

import logging
import queue
import tempfile
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Final

from ...traces import InputError
from ...traces.errors import quote
from .child import Child, Value

_LOGGERS: Final = ("asyncio", "distributed", "distributed.client", "tornado", "tornado.application")
_TICK_SECONDS: Final = 0.5
_CONNECT_SECONDS: Final = 20
_WORKER_SECONDS: Final = 120


@dataclass(frozen=True)
class Pool:
    submit: Callable[..., Future[Any]]
    slots: Callable[[], int]
    is_lost: Callable[[], bool] = lambda: False

    def finished(self, futures: Collection[Future[Any]]) -> set[Future[Any]]:
        """Wait a moment for any of them. Those of a lost cluster would never finish."""
        if self.is_lost():
            raise CancelledError
        return wait(futures, _TICK_SECONDS, FIRST_COMPLETED).done

    def call(self, function: Callable[..., Value], *arguments: object) -> Value:
        future: Future[Value] = self.submit(function, *arguments)
        while not self.finished([future]):
            pass
        return future.result()


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """Leaving it kills its processes, and takes away all their temporary files."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        environment = {"TMPDIR": scratch, "HYPOTHESIS_STORAGE_DIRECTORY": scratch}
        children = [Child(environment) for _ in range(jobs)]
        idle: queue.SimpleQueue[Child] = queue.SimpleQueue()
        for child in children:
            idle.put(child)

        def call(function: Callable[..., object], *arguments: object) -> object:
            child = idle.get()
            try:
                return child.call(function, *arguments)
            finally:
                idle.put(child)

        with ThreadPoolExecutor(jobs) as threads:
            try:
                yield Pool(lambda *task: threads.submit(call, *task), lambda: jobs)
            finally:
                for child in children:
                    child.kill()
        for child in children:
            child.close()


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    """The scheduler gives the task of a lost worker to another."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError("a scheduler needs Dask: install lcgcheck with its extra [dask]") from None
    for name in _LOGGERS:  # each would add its traceback to our error
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler {quote(address)}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler {quote(address)} has no workers") from None
        executor = client.get_executor(pure=False)
        try:
            yield Pool(
                executor.submit,
                lambda: max(sum(client.nthreads().values()), 1),
                lambda: client.status != "running",
            )
        except Exception as error:
            # A call can meet the closed connection before the client's status has changed.
            lost = isinstance(error, CancelledError | KilledWorker | CommClosedError)
            if client.status == "running" and not lost:
                raise
            cause = f"the Dask cluster {quote(address)} was lost; the findings so far are saved"
            raise InputError(cause) from None
        finally:
            executor.shutdown(wait=False)
