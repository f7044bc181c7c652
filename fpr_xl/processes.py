"""Further Python processes, which exchange pickles with this one over their standard streams.

multiprocessing would run the user's script again in each, and is barred in a Dask worker.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

HUNG_UP = (EOFError, OSError, ValueError, pickle.UnpicklingError)
# This copy of the package, even if another is installed. Its folder then goes last on the path.
_THIS_COPY = (
    "import sys; sys.path.insert(0, sys.argv[1]); import fpr_xl; sys.path.append(sys.path.pop(0))"
)
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OPENBLAS", "OMP", "MKL")}


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def started(serve: Callable[[], None], unseen: bool = False) -> subprocess.Popen[bytes]:
    """A process that calls `serve`. One that is `unseen` has no window and prints nothing."""
    code = f"{_THIS_COPY}; from {serve.__module__} import {serve.__name__} as serve; serve()"
    flags = ["CREATE_NEW_PROCESS_GROUP", *["CREATE_NO_WINDOW"] * unseen]
    return subprocess.Popen(
        # -P keeps the working folder, which may be full of others' files, off the import path.
        [sys.executable, "-P", "-c", code, str(Path(__file__).parents[1])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if unseen else None,
        env=os.environ | _ONE_THREAD,
        # Ctrl-C is for this process to deal with.
        start_new_session=True,
        creationflags=sum(getattr(subprocess, flag, 0) for flag in flags),
    )


def end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with contextlib.suppress(OSError, ValueError), process:  # closes its pipes, and waits
        pass


def own_pipes() -> tuple[BinaryIO, BinaryIO]:
    """For the started process: what it reads and writes, out of reach of any library."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, a library hangs as it loads if standard input is being read.
    os.dup2(os.open(os.devnull, os.O_RDWR), 0)
    os.dup2(2, 1)
    return pipes
