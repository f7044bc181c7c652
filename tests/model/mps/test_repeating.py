"""The warm start from the last plan, and the stamp that lets a search be repeated."""

from dataclasses import replace

import numpy as np
import pytest

from fpr_xl.model.mps.orders import Stamp
from fpr_xl.model.mps.planner import plan_schedule
from fpr_xl.model.mps.repeating import as_last_searched, following, stamped
from tests.support import mps_cases
from tests.support.mps_plants import invented
from tests.support.schedules import A, B, as_released, firm, plant


def test_the_warm_start_has_the_last_plans_orders_that_are_still_to_come_and_not_kept():
    earlier = [firm(A, -3, 5, "1"), firm(A, 1, 5, "2"), firm(B, 2, 5, "3"), firm(A, 8, 5, "4")]
    instance = plant([1, 1], [1, 1], firm_orders=earlier[1:2])
    assert following(instance, earlier).warm_start.tolist() == [[False, True], [True, False]]
    assert following(instance, earlier[:2]).warm_start is None


def test_the_stamp_gives_back_the_warm_start_only_while_it_and_the_inputs_are_unchanged():
    instance = plant([1] * 9, [1] * 9)
    stamp = stamped(Stamp(), searched := following(instance, [firm(B, 30, 5)]))
    assert np.array_equal(as_last_searched(instance, stamp)[0].warm_start, searched.warm_start)
    assert as_last_searched(plant([1] * 9, [2] * 9), stamp) is None
    for damaged in ("", "p", "pé", stamp.warm_start[:6], "12.5"):
        assert as_last_searched(instance, stamp._replace(warm_start=damaged)) is None


def test_the_warm_start_of_the_largest_plant_fits_into_a_cell():
    setups = np.random.default_rng(0).random((1000, 150)) < 0.5
    assert len(stamped(Stamp(), replace(plant([1]), warm_start=setups)).warm_start) < 32_767


def weeks_of(schedule):
    return {order.lot[:3] for order in schedule.orders}


@pytest.mark.slow
def test_after_a_new_forecast_more_orders_stay_than_by_a_fresh_search_and_twice_is_the_same():
    instance = mps_cases.instance(invented(2, 14, 2, 4, 16, ["changeovers"]), "quick")
    first, draw = plan_schedule(instance), np.random.default_rng(0)
    lanes = [replace(n, demand=n.demand * draw.uniform(0.9, 1.1, 16)) for n in instance.lanes]
    revised = replace(instance, lanes=lanes)
    warm = plan_schedule(revised, earlier=as_released(first), stamp=first.stamp)
    fresh = plan_schedule(revised)
    assert len(weeks_of(warm) & weeks_of(first)) > len(weeks_of(fresh) & weeks_of(first))
    assert warm.controllable_cost < 1.02 * fresh.controllable_cost
    again = plan_schedule(revised, earlier=as_released(warm), stamp=warm.stamp)
    assert as_released(again) == as_released(warm)
