"""fpr-xl open: the batch in place, and then the workbook on the screen. It needs no macro."""

import contextlib
import os
import subprocess
import sys
from argparse import Namespace

from fpr_xl.batch.jobs import find_jobs
from fpr_xl.batch.outcome import Outcome
from fpr_xl.batch.pools import local_pool
from fpr_xl.batch.progress import reporting
from fpr_xl.batch.run import Batch, Options
from fpr_xl.commands import FAILED, SOLVED, WRONG_CALL
from fpr_xl.processes import available_cores
from fpr_xl.terminal import tell

_TIMEOUT = 24 * 3600  # someone is watching, and has Ctrl-C


def run(call: Namespace) -> int:
    status, has_message = FAILED, True
    try:
        if not call.files:
            tell("Drop a workbook on this shortcut, or name one: fpr-xl open plan.xlsx")
            return WRONG_CALL
        outcomes = _solved(call.files)
        shown = [_show(outcome.output) for outcome in outcomes if outcome.output]
        if shown and all(shown) and not any(outcome.problems for outcome in outcomes):
            status, has_message = SOLVED, any(outcome.warnings for outcome in outcomes)
        return status
    finally:
        if call.pause and has_message:
            _pause()


def _solved(files: list[str]) -> list[Outcome]:
    folders = [file for file in files if os.path.isdir(file)]  # noqa: PTH112 (it never raises)
    for folder in folders:
        tell(f'{folder} is a folder. Drop the workbooks themselves, or use "fpr-xl batch".')
    jobs = [] if folders else find_jobs(files, ours=())
    outcomes: list[Outcome] = []
    if not jobs:
        return outcomes
    tell("Solving. Ctrl-C stops the search, and keeps the best schedule so far.")
    batch = Batch(jobs, Options(out=None, report=True, resume=False, timeout=_TIMEOUT))
    with (
        contextlib.suppress(KeyboardInterrupt),
        reporting(len(jobs), shows_results=True) as reporter,
        local_pool(min(available_cores(), len(jobs)), reporter.searching) as pool,
    ):

        def finished(outcome: Outcome) -> None:
            outcomes.append(outcome)
            reporter.finished(outcome)

        batch.run(pool, finished)
    return outcomes


def _show(file: str) -> bool:
    """Open it as a double click would."""
    path = os.path.abspath(file)  # noqa: PTH100 (a mapped drive keeps its letter)
    try:
        if sys.platform == "win32":
            os.startfile(path)
        else:
            opener = "open" if sys.platform == "darwin" else "xdg-open"
            subprocess.run([opener, path], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        tell(f"{file} is saved, but no program would open it: {error}")
        return False
    return True


def _pause() -> None:
    tell("Press Enter to close this window.")
    with contextlib.suppress(EOFError, KeyboardInterrupt):
        input()
