"""How near the best known costs the master schedules come, and how long they take.

The public instances are read from the folder `shared` beside the project.
"""

import json
import math
import random
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fpr_xl.model.mps.optimiser import optimise
from fpr_xl.model.mps.planner import plan_schedule
from fpr_xl.model.mps.replay import broken_rules, project
from fpr_xl.progress import Monitor
from tests.benchmarks import inputs, measuring
from tests.benchmarks.measuring import BATCH, Line, measure
from tests.benchmarks.plain_milp import plain_milp
from tests.support import mps_cases, mps_plants
from tests.support.schedules import as_released

SHARED = Path(__file__).parents[3] / "shared"
MOST_EXCESS = {"Trigeiro": 0.003, "CSPLib pigment": 0.01, "CSPLib PSP": 0.05, "TSPLIB": 0.02}
USUAL, LARGEST = (25, 3, 8, 26), (250, 10, 50, 52)
MANY_RULES = "calendar", "changeovers", "pallets", "transit"


class Solved(NamedTuple):
    cost: float  # as replayed
    bound: float
    unavoidable: float
    seconds: float

    @property
    def controllable(self):
        return self.cost - self.unavoidable

    def gap(self, most=1):
        percent = 100 * (self.cost - self.bound) / self.controllable
        return Line("  its proven gap, against 15%", percent, 15, "%", most)


def solved(tables, effort="normal", cores=None):
    instance, start = mps_cases.instance(tables, effort), measuring.clock()
    found = optimise(instance, Monitor(cores=cores))
    seconds, replayed = measuring.clock() - start, project(instance, found.decisions)
    assert not (found.stopped or broken_rules(instance, found.decisions) or replayed.lateness)
    assert found.lower_bound <= replayed.cost + 1e-3
    return Solved(replayed.cost, found.lower_bound, replayed.unavoidable_cost, seconds)


def schedule_benchmarks(folder):
    for name, case in mps_cases.load(SHARED / "mps-benchmarks.json").items():
        most = next(share for kind, share in MOST_EXCESS.items() if name.startswith(kind))
        cost = solved(case["tables"]).cost
        yield Line(f"{name}, against the best known", cost, case["at_most"], "", 1 + most)


def large_schedules(folder):
    for name in mps_cases.LARGE:
        case = mps_cases.CASES[name]
        ours = solved(case["tables"])
        known = case["at_most"] - ours.unavoidable
        yield Line(f"{name}, its controllable cost", ours.controllable, known, "", 1)
        yield ours.gap()
        peer = plain_milp(mps_cases.instance(case["tables"]), 10 * ours.seconds) - ours.unavoidable
        against = f"  against the plain MILP after ten times its {ours.seconds:.0f} s"
        yield Line(against, ours.controllable, peer, "", 1)


def schedule_speed(folder):
    inputs.write_scenarios(source := folder / "scenarios.xlsx", inputs.scenarios(100_000))
    fill = measure(*BATCH, source, "--out", folder / "out", repeats=3).seconds
    for kinds in (MANY_RULES, ["calendar"]):
        tables = mps_plants.invented(1, *USUAL, kinds=kinds)
        usual, quick = solved(tables), solved(tables, "quick")
        yield Line(f"25 products with {', '.join(kinds)}", usual.seconds, fill, "s", 15)
        yield usual.gap()
        yield Line("  at quick effort", quick.seconds, fill, "s", 1.5)
        yield Line("  its cost, against normal's", quick.controllable, usual.controllable, "", 1.05)
    alone = solved(tables, cores=1)
    assert alone[:2] == usual[:2]
    yield Line("  normal effort, against one core", usual.seconds, alone.seconds, "s", math.inf)
    run = measure(sys.executable, "-m", __name__)
    largest = Solved(*json.loads(run.output))
    yield Line("250 products, against those 25", largest.seconds, usual.seconds, "s", 20)
    yield Line("  its memory, against 2 GB", run.megabytes, 2_000, "MB", 1)
    yield largest.gap(math.inf)


def warm_start(folder):
    """Each week's forecast is revised by up to 10%. An order stays in its week and machine."""
    draw = random.Random(0)
    instance = mps_cases.instance(mps_plants.invented(1, *USUAL, kinds=MANY_RULES))
    first, weeks = plan_schedule(instance), range(len(instance.horizon))
    for effort in ("quick", "normal"):
        lanes = [
            replace(lane, demand=np.round(lane.demand * [draw.uniform(0.9, 1.1) for _ in weeks]))
            for lane in instance.lanes
        ]
        revised = replace(instance, lanes=lanes, effort=effort)
        both = plan_schedule(revised, earlier=as_released(first)), plan_schedule(revised)
        costs = (schedule.controllable_cost for schedule in both)
        yield Line(f"A warm start at {effort} effort, against none", *costs, "", 1.02)
        near = {order.lot[:3] for order in first.orders if order.lot.period < 8}
        moved = (len(near - {order.lot[:3] for order in each.orders}) for each in both)
        yield Line(f"  those of eight weeks' {len(near)} orders that move", *moved, "", 1)


if __name__ == "__main__":
    print(json.dumps(solved(mps_plants.invented(1, *LARGEST, kinds=["calendar"]))))
