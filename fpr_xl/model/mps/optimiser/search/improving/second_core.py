"""Runs two jobs at once where there is a second core, and else one after the other.

The second job and its result are pickled either way, so the answer is the same. If the other
process cannot be started, or dies, its jobs are done here.
"""

import contextlib
import io
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from fpr_xl import processes

Result = TypeVar("Result")
Shared = Sequence[object]


class SecondCore:
    """The `shared` objects are too large to send. The other process has its own, from `make`.

    Without that, all is done here.
    """

    def __init__(
        self, shared: Shared, make: Callable[[], Shared] | None, interrupted: Callable[[], bool]
    ) -> None:
        self._shared, self._make, self._interrupted = shared, make, interrupted
        self._process: subprocess.Popen[bytes] | None = None
        self._courier = ThreadPoolExecutor(1)

    def start(self) -> None:
        """Not where Python is built into another program, which would be started in its place."""
        if self._make and Path(sys.executable or "").name.lower().startswith("python"):
            with contextlib.suppress(OSError):
                self._process = processes.started(serve, unseen=True)
                self._courier.submit(self._exchange, self._process, self._make)

    def close(self) -> None:
        if self._process:
            self._process.kill()
        self._courier.shutdown()
        if self._process:
            processes.end(self._process)

    def run(self, first: Callable[[], Result], second: Callable[[], Result]) -> list[Result]:
        """Their results. Once the search is interrupted, there is only the first."""
        job = _packed(second, self._shared)
        sent = self._process and self._courier.submit(self._exchange, self._process, job)
        results = [first()]
        while sent and not (sent.done() or self._interrupted()):
            wait([sent], 0.05)
        if not self._interrupted():
            answer = (sent and sent.result()) or _done(job, self._shared)
            results.append(_unpacked(answer, self._shared))
        return results

    @staticmethod
    def _exchange(process: subprocess.Popen[bytes], message: object) -> bytes | None:
        assert process.stdin and process.stdout
        try:
            pickle.dump(message, process.stdin)
            process.stdin.flush()
            return bytes(pickle.load(process.stdout))
        except processes.HUNG_UP:
            process.kill()
            return None


def serve() -> None:
    """Does jobs until the search hangs up."""
    requests, answers = processes.own_pipes()
    shared, answer = pickle.load(requests)(), b""
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        answer = _done(pickle.load(requests), shared)


def _done(job: bytes, shared: Shared) -> bytes:
    return _packed(_unpacked(job, shared)(), shared)


def _packed(value: object, shared: Shared) -> bytes:
    places = {id(each): place for place, each in enumerate(shared)}

    class Pickler(pickle.Pickler):
        def persistent_id(self, obj: object) -> int | None:
            return places.get(id(obj))

    Pickler(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()


def _unpacked(data: bytes, shared: Shared) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, pid: int) -> object:
            return shared[pid]

    return Unpickler(io.BytesIO(data)).load()
