"""A plant planned on 26 Mondays running. Each week it does what the plan says for that week.

This week's demand is known, and later weeks' forecasts are up to 20% out. Orders of the coming week
are frozen, so they were sized on a forecast, and the safety stock must cover its error.
"""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from fpr_xl.model.mps.instance import Setup
from fpr_xl.model.mps.orders import Stamp
from fpr_xl.model.mps.planner import plan_schedule
from tests.support.mps_cases import weeks
from tests.support.schedules import as_released, day, plant

MONDAYS, HORIZON, MEANS = 26, 7, (120, 80, 40)
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("rolling")]


def first_monday(demands):
    instance = plant(
        *demands,
        transit=0,
        product={"holding_cost": 18.25, "on_hand": 200, "safety_stock": 50},
        routing={"setup": Setup(2, 150)},
        lane={"holding_cost": 36.5, "truck_load": 400},
        effort="quick",
    )
    return replace(instance, customers=[replace(instance.customers[0], truck_cost=20)])


@pytest.fixture(scope="module")
def rolled():
    """Each Monday's schedule."""
    draw = random.Random(1)
    demand = np.array([[round(m * draw.uniform(0.7, 1.3)) for _ in range(40)] for m in MEANS])
    instance, schedules = first_monday(demand[:, :HORIZON]), []
    stocks, theirs, running = [200.0] * 3, [0.0] * 3, None
    for week in range(MONDAYS):
        errors = [[1, *(draw.uniform(0.8, 1.2) for _ in range(HORIZON - 1))] for _ in MEANS]
        forecast = np.round(demand[:, week : week + HORIZON] * errors)
        earlier = as_released(schedules[-1]) if schedules else []
        instance = replace(
            instance,
            horizon=weeks(day(7 * week), HORIZON),
            products=[
                replace(p, on_hand=n) for p, n in zip(instance.products, stocks, strict=True)
            ],
            machines=[replace(instance.machines[0], running_now=running)],
            lanes=[
                replace(lane, demand=forecast[at], on_hand=theirs[at])
                for at, lane in enumerate(instance.lanes)
            ],
            firm_orders=[o for o in earlier if day(7 * week) <= o.day < day(7 * week + 7)],
        )
        stamp = schedules[-1].stamp if schedules else Stamp()
        schedules.append(plan_schedule(instance, earlier=earlier, stamp=stamp))
        sent, running = schedules[-1].projection.decisions.shipments[:, 0], None
        for lot in (order.lot for order in schedules[-1].orders if order.lot.period == 0):
            stocks[lot.product] += lot.parts[0]
            running = lot.product if len(lot.parts) > 1 else None
        stocks = (stocks - sent).tolist()
        theirs = (theirs + sent - demand[:, week]).tolist()
        assert min(*stocks, *theirs) > -1e-3, f"a shortage in week {week}"
    return schedules


def test_no_plan_has_a_shortage(rolled):
    assert [schedule.late_units for schedule in rolled] == [0] * MONDAYS


def test_frozen_orders_keep_their_numbers_days_and_quantities(rolled):
    frozen = [(order, plan) for plan in rolled for order in plan.instance.firm_orders]
    assert len(frozen) > MONDAYS / 2
    for order, plan in frozen:
        [kept] = [each for each in plan.orders if each.number == order.number]
        assert (kept.first_day, kept.quantity) == (order.day, order.units)


def test_a_number_never_comes_back_or_changes_its_product(rolled):
    seen = {}
    for before, after in pairwise(map(as_released, rolled)):
        listed = {order.number: order.product for order in before}
        seen |= listed
        assert len({order.number for order in after}) == len(after)
        for order in after:
            assert order.number not in seen or listed.get(order.number) == order.product


def test_the_horizons_end_neither_drains_the_stock_nor_shrinks_the_lots(rolled):
    """Each quarter costs no more than the best steady cycle, which has no end, at mean demand."""
    steady = sum(min(150 / n + 0.35 * mean * (n - 1) / 2 for n in range(1, 9)) for mean in MEANS)
    spare = np.array([plan.projection.stock[:, 0] - 50 for plan in rolled])
    setups = np.array([plan.projection.setup_hours[0, 0] / 2 for plan in rolled])
    weekly = 150 * setups + 0.35 * spare.sum(1)
    assert spare.min() > -1e-3
    assert max(weekly[:13].mean(), weekly[13:].mean()) <= 1.05 * steady
