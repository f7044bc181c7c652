"""Where workbooks are filled: on this machine's cores, or on a Dask cluster."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from fpr_xl.batch.supervisor import OnProgress, end_workers, fill_apart, interrupt
from fpr_xl.batch.worker import Filled, Request
from fpr_xl.errors import FprError
from fpr_xl.processes import available_cores

CONNECT_SECONDS = 15
WAIT_FOR_WORKERS_SECONDS = 120


class Pool(NamedTuple):
    submit: Callable[[Request], Future[Filled | None]]
    interrupt: Callable[[str], None]  # the batch of this name
    capacity: Callable[[], int]  # how many workbooks to have under way; raises if there is no hope
    cores: int  # for each workbook


@contextmanager
def local_pool(jobs: int, on_progress: OnProgress) -> Iterator[Pool]:
    """The workbooks that are filled at one time share the cores."""
    executor = ThreadPoolExecutor(jobs)
    try:
        yield Pool(
            lambda request: executor.submit(fill_apart, request, on_progress),
            interrupt,
            capacity=lambda: jobs + 1,
            cores=max(1, available_cores() // jobs),
        )
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        end_workers()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask counts a thread as a core, so each workbook has one."""
    try:
        from distributed import Client
    except ImportError:
        raise FprError(
            "--scheduler needs Dask. Install fpr-xl with its extra, [cluster]."
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise FprError(f"No Dask scheduler answers at {address}. Check the address.") from None
    threads, counted, last_seen = 0, 0.0, time.monotonic()

    def capacity() -> int:
        nonlocal threads, counted, last_seen
        now = time.monotonic()
        if now - counted > 1:
            try:
                threads, counted = sum(client.nthreads().values()), now
            except (OSError, RuntimeError):
                raise FprError(
                    f"The scheduler at {address} is gone. Run again with --resume."
                ) from None
        last_seen = now if threads else last_seen
        if now - last_seen > WAIT_FOR_WORKERS_SECONDS:
            raise FprError(
                f"The cluster at {address} has no workers. Start some, and use --resume."
            )
        return 2 * threads + 1

    def interrupt_everywhere(batch: str) -> None:
        with suppress(OSError, RuntimeError):  # the next count finds that the scheduler is gone
            client.run(interrupt, batch, on_error="ignore")

    with client:
        executor = client.get_executor(pure=False)
        # In a function of its own, as Dask would take a tuple among a task's arguments apart.
        yield Pool(
            lambda request: executor.submit(partial(fill_apart, request)),
            interrupt_everywhere,
            capacity,
            cores=1,
        )
