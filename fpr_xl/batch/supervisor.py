"""Filling a workbook in a worker process, so that a crash or a hang costs that workbook alone.

`fill_apart` is what every executor runs: a thread of the local pool, or one of a Dask worker.
"""

import atexit
import contextlib
import pickle
import threading
from collections.abc import Callable

from fpr_xl import processes
from fpr_xl.batch.build import build_id
from fpr_xl.batch.outcome import Outcome
from fpr_xl.batch.worker import Filled, Request, serve
from fpr_xl.errors import FprError
from fpr_xl.progress import Progress

OnProgress = Callable[[str, Progress], None]  # is given the workbook's label


class _Worker:
    def __init__(self) -> None:
        self.process = processes.started(serve)
        self.batch: str | None = None  # that it is filling for
        self.is_searching = self.was_killed = False

    def fill(self, request: Request, on_progress: OnProgress | None) -> Filled:
        assert self.process.stdout
        self._send(request)
        while isinstance(message := pickle.load(self.process.stdout), Progress):
            self.is_searching = True
            if on_progress:
                on_progress(request.label, message)
        return message

    def interrupt(self) -> None:
        """A search is asked for its best answer so far. Any other work is dropped."""
        with contextlib.suppress(*processes.HUNG_UP):
            if self.is_searching:
                self._send("the batch was interrupted")
            else:
                self.kill()

    def kill(self) -> None:
        self.was_killed = True
        self.process.kill()

    def end(self) -> None:
        _workers.discard(self)
        processes.end(self.process)

    def _send(self, message: object) -> None:
        assert self.process.stdin
        pickle.dump(message, self.process.stdin)
        self.process.stdin.flush()


_workers: set[_Worker] = set()
_interrupted: set[str] = set()  # batches
_lock = threading.Lock()  # for both of those, and for a worker's `batch`


def fill_apart(request: Request, on_progress: OnProgress | None = None) -> Filled | None:
    """None if the batch was interrupted and there is nothing to keep."""
    if request.build != build_id():
        return _failure(
            request, f"A worker has fpr-xl {build_id()}. Install {request.build} on every worker."
        )
    if not (worker := _take_worker(request.batch)):
        return None
    timer = threading.Timer(min(request.timeout, threading.TIMEOUT_MAX), worker.kill)
    timer.daemon = True
    timer.start()
    filled = None
    with contextlib.suppress(*processes.HUNG_UP):
        filled = worker.fill(request, on_progress)
    timer.cancel()
    timer.join()
    with _lock:
        was_killed = worker.was_killed
        if was_killed or not filled:
            worker.end()
        worker.batch, worker.is_searching = None, False
    if filled or request.batch in _interrupted:
        return filled
    return _failure(
        request,
        f"It was stopped after {request.timeout:g} seconds. Allow more with --timeout."
        if was_killed
        else "The process that was solving it died, perhaps for lack of memory. Try it alone.",
    )


def interrupt(batch: str) -> None:
    """Have each of a batch's calls of `fill_apart` in this process return soon."""
    with _lock:
        _interrupted.add(batch)
        for worker in list(_workers):
            if worker.batch == batch:
                worker.interrupt()


@atexit.register
def end_workers() -> None:
    for worker in list(_workers):
        worker.end()


def _take_worker(batch: str) -> _Worker | None:
    with _lock:
        if batch in _interrupted:
            return None
        for idle in [worker for worker in list(_workers) if worker.batch is None]:
            if idle.process.poll() is None:
                idle.batch = batch
                return idle
            idle.end()
        _workers.add(worker := _Worker())
        worker.batch = batch
        return worker


def _failure(request: Request, fault: str) -> Filled:
    return Filled(Outcome.failure(request.label, FprError(fault)))
