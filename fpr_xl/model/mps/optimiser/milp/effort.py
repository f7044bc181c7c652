"""How much work a search has done and may do. The clock is only a backstop."""

import time
from collections.abc import Callable

_POLL_SECONDS = 0.1


class Effort:
    """Work is counted from iterations and sizes, so it is the same on every computer.

    Its unit is about a second of one core. `poll` gives a reason to stop, if there is one.
    """

    def __init__(self, planned: float, seconds: float, poll: Callable[[], str | None]) -> None:
        self.planned, self.spent, self._done = planned, 0.0, 0.0
        self.stopped: str | None = None
        self._poll, self._next_poll = poll, 0.0
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return 0 if self.interrupted() else max(0, self.planned - self.spent)

    @property
    def done(self) -> float:
        """A share that never falls, even if the planned work grows."""
        self._done = min(1, max(self._done, self.spent / self.planned))
        return self._done

    def interrupted(self) -> bool:
        if not self.stopped and (now := time.monotonic()) >= self._next_poll:
            self._next_poll = now + _POLL_SECONDS
            late = "the time limit was reached" if now > self._deadline else None
            self.stopped = self._poll() or late
        return bool(self.stopped)


class Share(Effort):
    """The work of one job, which is added to the whole when the job is done."""

    def __init__(self, whole: Effort) -> None:
        self.planned, self.spent, self._whole = whole.planned, 0.0, whole

    def interrupted(self) -> bool:
        return self._whole.interrupted()
