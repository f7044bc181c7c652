"""Timing work, and a line of the benchmark's table."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
import timeit
from typing import NamedTuple

import psutil

BATCH = [sys.executable, "-m", "fpr_xl", "batch", "--json"]
clock = time.perf_counter


def processor_time():
    """Of this process and the commands that it has run. Windows does not count those."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


class Line(NamedTuple):
    work: str
    ours: float
    peer: float
    unit: str
    most: float  # that ours / peer may be

    @property
    def holds(self):
        return self.ours <= self.most * self.peer

    def __str__(self):
        ratio = self.ours / self.peer
        said = f"1/{1 / ratio:,.1f}" if 0 < ratio < 1 else f"{ratio:.1f}"
        bound = f"1/{1 / self.most:,.4g}" if self.most < 1 else f"{self.most:g}"
        figures = f"{self.ours:10,.2f} {self.peer:10,.2f} {self.unit:3}"
        return f"{self.work:62}{figures}{said:>11}{bound:>9}{'' if self.holds else '  MISSED'}"


def measure(*command, repeats=1):
    return min(run_once(list(map(str, command))) for _ in range(repeats))


def run_once(command):
    """The memory is that of the command and its workers together, sampled as it runs."""
    with tempfile.TemporaryFile("w+") as output:
        start, own, peak = clock(), time.process_time(), 0
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
            time.sleep(0.02)
        sampling = time.process_time() - own if clock is processor_time else 0
        seconds = clock() - start - sampling
        assert process.returncode == 0, command
        output.seek(0)
        return Run(seconds, peak / 2**20, output.read())


def best_time(work, number=1, repeats=3):
    return min(timeit.repeat(work, timer=clock, number=number, repeat=repeats)) / number
