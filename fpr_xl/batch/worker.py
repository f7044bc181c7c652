"""The process that fills workbooks, one at a time, and what it and its supervisor say.

It reads a `Request` and, during a search, perhaps a reason to stop. It writes a `Progress` now and
then during a search, and then a `Filled`.
"""

import contextlib
import faulthandler
import gc
import os
import pickle
import threading
import time
from collections.abc import Callable, Mapping
from queue import SimpleQueue
from typing import BinaryIO, NamedTuple

from fpr_xl.batch.outcome import Outcome
from fpr_xl.processes import own_pipes
from fpr_xl.progress import Monitor, Progress

_GRACE_SECONDS = 2  # after the timeout, for the supervisor to act first
_LONGEST_WATCH = 2_000_000  # seconds that every system's timer can count


class Request(NamedTuple):
    batch: str  # tells the batches that share a cluster apart
    build: str
    label: str
    files: Mapping[str, bytes]
    report: bool
    timeout: float
    cores: int


class Filled(NamedTuple):
    outcome: Outcome
    data: bytes | None = None  # the file, unless nothing could be written


def search_seconds(timeout: float) -> float:
    """How long into a timeout a search may go on. The rest is for checking and writing."""
    return timeout - max(timeout / 5, min(timeout / 2, 10))


class Task:
    """A request, and the monitor of its search."""

    def __init__(self, request: Request, send: Callable[[object], None]) -> None:
        self.request, self._send = request, send
        self._deadline = time.monotonic() + search_seconds(request.timeout)
        self._is_searching = False
        self.reason_to_stop: str | None = None

    def fill(self) -> Filled:
        from fpr_xl.batch.task import fill_files

        request = self.request
        monitor = Monitor(self._report, self._stop_reason, request.cores)
        return Filled(*fill_files(request.label, request.files, request.report, monitor))

    def _report(self, progress: Progress) -> None:
        self._is_searching = True
        self._send(progress)

    def _stop_reason(self) -> str | None:
        if not self._is_searching:  # the supervisor spares only a worker that it knows to search
            self._report(Progress(0, None, None))
        if not self.reason_to_stop and time.monotonic() > self._deadline:
            self.reason_to_stop = f"the batch's timeout of {self.request.timeout:g} s drew near"
        return self.reason_to_stop


def serve() -> None:
    """Answer requests until the supervisor hangs up."""
    requests, answers = own_pipes()
    nowhere = os.open(os.devnull, os.O_RDWR)
    gc.disable()  # it would look through a million cells again and again

    def send(message: object) -> None:
        try:
            pickle.dump(message, answers)
            answers.flush()
        except OSError:
            os._exit(0)

    tasks: SimpleQueue[Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks, send), daemon=True).start()
    while True:
        task = tasks.get()
        # This watchdog ends the process even where a library keeps the listener from running.
        if (seconds := task.request.timeout + _GRACE_SECONDS) < _LONGEST_WATCH:
            faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        send(task.fill())
        faulthandler.cancel_dump_traceback_later()
        del task
        gc.collect(1)


def _listen(requests: BinaryIO, tasks: SimpleQueue[Task], send: Callable[[object], None]) -> None:
    """Take messages while a workbook is being filled, so as to end when the supervisor does."""
    with contextlib.suppress(Exception):
        while True:
            if isinstance(message := pickle.load(requests), Request):
                tasks.put(task := Task(message, send))
            else:
                task.reason_to_stop = message
    os._exit(0)
