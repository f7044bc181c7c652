"""fpr-xl batch."""

import json
import os
from argparse import Namespace

from fpr_xl.batch.jobs import find_jobs
from fpr_xl.batch.pools import cluster_pool, local_pool
from fpr_xl.batch.progress import closing_line, reporting
from fpr_xl.batch.run import Batch, Options
from fpr_xl.batch.summary import check_summary_path, write_summary
from fpr_xl.commands import FAILED, SOLVED
from fpr_xl.errors import WrongCall
from fpr_xl.files import real_path
from fpr_xl.processes import available_cores
from fpr_xl.terminal import tell


def run(call: Namespace) -> int:
    out = None if call.in_place else call.out
    if out and out.exists() and not out.is_dir():
        raise WrongCall(f"--out takes a folder, but {out} is a file.")
    if call.summary:
        check_summary_path(call.summary)
    jobs = find_jobs(call.paths, ours=filter(None, [out, call.summary]))
    if not jobs:
        raise WrongCall(f"There is no workbook in {', '.join(call.paths[:3])}.")
    if not any(os.path.lexists(job.sources[0]) for job in jobs):
        raise WrongCall(f"{jobs[0].label}: There is no such file or folder.")
    batch = Batch(jobs, Options(out, not call.no_report, call.resume, call.timeout))
    if call.summary and real_path(call.summary) in {real_path(job.target) for job in batch.jobs}:
        raise WrongCall(
            f"The summary would replace the output {call.summary}. Choose another name."
        )

    at_a_time = min(call.jobs or available_cores(), len(jobs))
    with (
        reporting(len(jobs), shows_results=not call.json) as reporter,
        cluster_pool(call.scheduler)
        if call.scheduler
        else local_pool(at_a_time, reporter.searching) as pool,
    ):
        outcomes = batch.run(pool, reporter.finished)
    tell(closing_line(outcomes))
    if call.json:
        reporter.show(json.dumps([outcome.as_json() for outcome in outcomes]))
    if call.summary:
        write_summary(call.summary, outcomes)
    failed = reporter.lost_output or any(outcome.problems for outcome in outcomes)
    return FAILED if failed else SOLVED
