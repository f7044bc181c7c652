"""Firm orders keep their days. Times are by hand: 10 units an hour, setups of 2, days of 8."""

import random
from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest
from pytest import approx

from fpr_xl.model.mps.instance import Setup
from fpr_xl.model.mps.planner import plan_schedule
from tests.support import mps_cases, mps_plants
from tests.support.schedules import A, B, C, as_released, day, firm, plant, said


def starts(schedule):
    return [
        ("ABC"[order.lot.product], f"{order.times.start.at:%a %d %H:%M}", order.quantity)
        for order in schedule.orders
    ]


def test_a_lot_that_fits_on_neither_side_of_a_firm_order_is_made_in_two():
    """A takes 8 hours and starts on Wednesday, so B has under 24 hours before it, and 16 after."""
    schedule = plan_schedule(plant([60], [270], firm_orders=[firm(A, 2, 60)]))
    first, kept, second = starts(schedule)
    assert (first[0], kept[0], kept[1][:3], second[0]) == ("B", "A", "Wed", "B")
    assert (schedule.cost, schedule.warnings) == (approx(330 + 3 * 100), [])
    assert schedule.lower_bound <= 330 + 2 * 100, "the bound holds an order only to its period"


def test_lots_fill_the_time_between_two_firm_orders():
    orders = [firm(A, 0, 60), firm(B, 4, 60)]
    schedule = plan_schedule(plant([60], [60], [220], firm_orders=orders))
    assert starts(schedule) == [
        ("A", "Mon 04 06:00", 60),
        ("C", "Tue 05 06:00", 220),
        ("B", "Fri 08 06:00", 60),
    ]


def test_a_firm_order_gets_its_day_at_the_price_of_dearer_changeovers():
    changeovers = {(0, A, B): Setup(2, 10), (0, B, C): Setup(2, 10), (0, C, A): None}
    instance = plant([100], [100], [60], routing={"min_lot": 100}, changeovers=changeovers)
    schedule = plan_schedule(replace(instance, firm_orders=[firm(C, 1, 60)]))
    assert [start[:3] for name, start, _ in starts(schedule) if name == "C"] == ["Tue"]
    assert (schedule.projection.costs.setups, schedule.warnings) == (300, [])


@pytest.mark.parametrize(
    ("demand", "start", "codes"), [([0, 100], "Fri", []), ([100, 0], "Thu", ["firm-order-early"])]
)
def test_a_firm_order_starts_early_only_to_avoid_a_shortage(demand, start, codes):
    """No other lot can help, since the smallest would not fit."""
    instance = plant(demand, routing={"min_lot": 1000}, firm_orders=[firm(A, 4, 100)])
    schedule = plan_schedule(instance)
    assert (starts(schedule)[0][1][:3], list(said(schedule))) == (start, codes)


def test_safety_stock_does_not_push_a_firm_order_off_its_day():
    """Started on Friday, A can make only 60 of its 100 in the week."""
    instance = plant([0, 0], product={"safety_stock": 100}, routing={"min_lot": 1000})
    schedule = plan_schedule(replace(instance, firm_orders=[firm(A, 4, 100)]))
    assert starts(schedule) == [("A", "Fri 08 06:00", 100)]
    assert schedule.projection.under_safety[0] == approx([40, 0])


def test_overtime_is_no_way_to_a_day_in_a_week_that_has_idle_hours():
    machine = {"overtime": np.full(2, 10.0)}
    schedule = plan_schedule(plant([0, 100], machine=machine, firm_orders=[firm(A, 4, 100)]))
    assert (starts(schedule)[0][1][:3], schedule.warnings) == ("Fri", [])


@pytest.mark.parametrize(("may_wait", "parts"), [(False, (100,)), (True, (0, 100))])
def test_only_an_order_that_may_wait_leaves_its_run_to_the_next_week(may_wait, parts):
    order = replace(firm(A, 1, 100), may_wait=may_wait)
    schedule = plan_schedule(plant([0, 100], firm_orders=[order]))
    assert (schedule.orders[0].lot.parts, starts(schedule)[0][1][:3]) == (approx(parts), "Tue")
    assert list(said(schedule)) == ["firm-order-waits"] * may_wait


def test_a_firm_order_does_not_dawdle_into_the_day_of_the_next():
    orders = [replace(firm(A, 4, 100), may_wait=True), firm(B, 7, 60)]
    schedule = plan_schedule(plant([0, 100], [0, 60], firm_orders=orders))
    assert [start[:6] for _, start, _ in starts(schedule)] == ["Fri 08", "Mon 11"]


def test_of_one_days_orders_the_long_one_runs_last():
    orders = [firm(A, 1, 200), firm(B, 1, 20)]
    schedule = plan_schedule(plant([200], [20], firm_orders=orders))
    assert starts(schedule) == [("B", "Tue 05 06:00", 20), ("A", "Tue 05 10:00", 200)]


def test_one_days_orders_go_round_a_forbidden_changeover():
    orders = [firm(A, 1, 20), firm(B, 1, 20)]
    instance = plant([20], [20], firm_orders=orders, changeovers={(0, A, B): None})
    assert [name for name, *_ in starts(plan_schedule(instance))] == ["B", "A"]


def test_the_last_plans_orders_of_one_day_keep_their_order_however_the_sheet_is_sorted():
    def at(hour):
        return datetime.combine(day(1), time(hour))

    orders = [replace(firm(A, 1, 20), starts=at(10)), replace(firm(B, 1, 20), starts=at(6))]
    instance = plant([20], [20], firm_orders=orders, changeovers={(0, A, B): Setup(2, 1)})
    assert [name for name, *_ in starts(plan_schedule(instance))] == ["B", "A"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_three_frozen_weeks_keep_their_days_when_the_later_demand_changes(seed):
    draw = random.Random(seed)
    kinds = [kind for kind in ("changeovers", "pallets", "calendar") if draw.random() < 0.6]
    tables = mps_plants.invented(seed, 5, 1 + seed % 2, 2, 6, kinds, load=0.65)
    first = plan_schedule(instance := mps_cases.instance(tables, "quick"))
    frozen = [order for order in as_released(first) if order.day < day(21)]
    change = np.array([1, 1, 1, 1.2, 0.8, 1.1])
    lanes = [replace(lane, demand=lane.demand * change) for lane in instance.lanes]
    second = plan_schedule(replace(instance, lanes=lanes, firm_orders=frozen))
    kept = [(order.number, order.first_day) for order in second.orders if order.firm]
    assert sorted(kept) == sorted((order.number, order.day) for order in frozen)
    assert len(frozen) > 1


def frozen_week(on_hand, **fields):
    """The frozen order was sized for 40 on hand, which is the safety stock."""
    stocks = {"on_hand": on_hand, "safety_stock": 40}
    instance = plant([100, 300], product=stocks, firm_orders=[firm(A, 0, 100)], **fields)
    return plan_schedule(replace(instance, lots_span_periods=False))


def test_a_frozen_week_draws_on_its_safety_stock_rather_than_get_a_small_lot_and_says_so():
    schedule = frozen_week(25, frozen_days=7)
    assert [order.quantity for order in schedule.orders] == [100, 315]
    assert "15 A on 8 Jan 2027" in said(schedule)["safety-stock-frozen"]
    assert schedule.cost == approx(415 + 2 * 100 + 0.7 * (25 + 40))
    assert schedule.lower_bound <= schedule.cost


@pytest.mark.parametrize(("on_hand", "frozen_days"), [(19, 7), (25, 4)])
def test_it_gets_the_lot_below_half_the_safety_stock_or_if_not_all_of_it_is_frozen(
    on_hand, frozen_days
):
    schedule = frozen_week(on_hand, frozen_days=frozen_days)
    assert [order.lot.period for order in schedule.orders] == [0, 0, 1]
