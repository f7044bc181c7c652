"""A second core makes a search sooner done, and changes nothing else."""

import os
import time
from functools import partial

import pytest

from fpr_xl import processes
from fpr_xl.model.mps.optimiser import optimise
from fpr_xl.model.mps.optimiser.search.improving.second_core import SecondCore
from fpr_xl.progress import Monitor
from tests.support import mps_cases
from tests.support.mps_plants import invented

pytestmark = pytest.mark.slow


@pytest.fixture
def children(monkeypatch):
    """The processes that are started."""
    found, started = [], processes.started

    def noting(*arguments, **options):
        found.append(started(*arguments, **options))
        return found[-1]

    monkeypatch.setattr(processes, "started", noting)
    return found


def plant(*kinds):
    return mps_cases.instance(invented(0, 12, 2, 3, 13, kinds, load=0.7), "quick")


def outcome(found):
    return found.decisions.lots, found.decisions.shipments.tolist(), found.lower_bound


@pytest.mark.parametrize("kinds", [("calendar",), ("changeovers", "firm", "pallets")])
def test_one_core_and_two_give_the_same_schedule(kinds, children):
    alone = optimise(plant(*kinds), Monitor(cores=1))
    assert children == []
    assert outcome(optimise(plant(*kinds), Monitor(cores=2))) == outcome(alone)
    assert [child.poll() is not None for child in children] == [True], "it has ended"


def test_the_schedule_is_the_same_if_the_other_process_dies_halfway(children):
    def report(progress):
        if progress.done > 0.5:
            children[0].kill()

    found = optimise(plant(), Monitor(report, cores=2))
    assert outcome(found) == outcome(optimise(plant(), Monitor(cores=1)))


def test_a_plant_that_is_proved_at_once_starts_no_process(children):
    optimise(mps_cases.instance(mps_cases.CASES[mps_cases.SMALL[2]]["tables"]), Monitor(cores=2))
    assert children == []


@pytest.fixture
def core():
    stop = []
    core = SecondCore([], list, lambda: bool(stop))
    core.stop = partial(stop.append, True)
    yield core
    core.close()


def test_the_second_job_runs_in_another_process(core):
    core.start()
    here, there = core.run(os.getpid, os.getpid)
    assert here == os.getpid() != there


@pytest.mark.parametrize("executable", ["/no/such/python", "/opt/planner.exe", None])
def test_both_jobs_run_here_where_no_python_can_be_started(core, monkeypatch, executable):
    monkeypatch.setattr("sys.executable", executable)
    core.start()
    assert core.run(os.getpid, os.getpid) == [os.getpid()] * 2


def test_a_search_that_is_interrupted_does_not_wait_for_the_second_job(core, children):
    core.start()
    assert core.run(core.stop, partial(time.sleep, 3600)) == [None]
    core.close()
    assert children[0].poll() is not None
