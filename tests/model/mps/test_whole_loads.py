"""FPR Shipments as it is printed, checked by adding up its rows and those of FPR Orders."""

import math
import random
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from fpr_xl.model.mps.instance import Customer, Lane
from fpr_xl.tables.results.schedule_tables import (
    order_table,
    schedule_json,
    shipment_table,
)
from tests.support.schedules import A, B, day, lot, plant, scheduled


def printed(schedule):
    return [(row[0], row[3], row[4], row[7]) for row in shipment_table(schedule)[1:]]


def stocked(*demands, truck=100, **lane):
    return plant(*demands, transit=0, product={"on_hand": 900}, lane={"truck_load": truck, **lane})


def test_a_unit_too_many_takes_an_earlier_truck_if_the_rounded_lot_has_it():
    """Running totals alone would give 50 + 49, and then 51 + 50."""
    instance = plant([50.5, 50.5], [49.5, 49.5], transit=0, lane={"truck_load": 100})
    lots = [lot(p, week, units) for week in (0, 1) for p, units in ((A, 50.5), (B, 49.5))]
    rows = printed(scheduled(instance, lots))
    assert [sum(row[2] for row in rows if row[0] == truck) for truck in (1, 2)] == [100, 100]
    assert [sum(row[2] for row in rows if row[1] == name) for name in "AB"] == [101, 99]
    assert not any(row[3] for row in rows)


def test_a_unit_too_many_takes_a_later_truck_if_the_customer_can_wait():
    schedule = scheduled(stocked([360], truck=150.5), [])
    assert printed(schedule) == [(1, "A", 150, None), (2, "A", 150, None), (3, "A", 60, None)]


def test_a_unit_that_fits_no_truck_in_time_is_named_on_its_row_and_follows():
    schedule = scheduled(stocked([150.5, 150.5, 50], truck=150.5), [])
    remark = "Rounded loads leave no room for 1 more, which Acme needs by 15 Jan 2027."
    assert printed(schedule) == [(1, "A", 150, None), (2, "A", 150, remark), (3, "A", 51, None)]
    assert schedule_json(schedule)["trucks"][1]["loads"][0]["remark"] == remark


def test_a_truck_of_24_and_a_half_tonnes_is_not_loaded_in_whole_tonnes():
    schedule = scheduled(stocked([49], truck=24.5), [])
    assert printed(schedule) == [(1, "A", 24.5, None), (2, "A", 24.5, None)]


def test_a_nearly_empty_truck_says_when_its_load_is_needed_and_gives_no_warning():
    """Acme's 20 last through the second week, so the first truck is only needed in the third."""
    schedule = scheduled(stocked([10, 10, 9, 30], on_hand=20), [], sent=[[9, 0, 0, 30]])
    remark = "Nearly empty truck. Without this load, Acme would be short by 22 Jan 2027."
    assert printed(schedule) == [(1, "A", 9, remark), (2, "A", 30, None)]
    assert not schedule.warnings


def test_no_reason_is_given_for_a_load_that_is_never_needed():
    schedule = scheduled(stocked([30, 0]), [], sent=[[30, 5]])
    assert printed(schedule)[1] == (2, "A", 5, "Nearly empty truck.")


def test_a_truck_is_not_called_nearly_empty_at_a_tenth_or_with_a_load_of_unknown_size():
    assert printed(scheduled(stocked([30, 10]), []))[1] == (2, "A", 10, None)
    instance = stocked([5], [500])
    lanes = [instance.lanes[A], replace(instance.lanes[B], truck_load=math.inf)]
    assert not any(row[3] for row in printed(scheduled(replace(instance, lanes=lanes), [])))


def test_a_truck_whose_load_rounds_to_nothing_says_so():
    schedule = scheduled(stocked([30, 0.4]), [])
    assert printed(schedule)[1] == (2, "A", 0, "Empty truck: its load rounds to nothing.")


def brimful(seed):
    """Two customers whose trucks are mostly full to the brim, from a plant with nothing spare.

    The press is so fast that all of a week's lots end on its Monday.
    """
    draw, products, weeks = random.Random(seed), range(3), range(5)
    sizes = [draw.choice([100, 120, 250, 333.3]) for _ in products]
    lanes, sent = [], []
    for customer in (0, 1):
        shares = np.array([[draw.uniform(0.3, 1) for _ in weeks] for _ in products])
        shares *= [draw.choice([1, 1, 2, 3, 0.7, 1.6]) for _ in weeks] / shares.sum(0)
        for product in products:
            sent.append(units := shares[product] * sizes[product])
            early = np.array([draw.choice([0, 0, 3.3]) for _ in weeks])
            demand = units - early + np.append(0, early[:-1])
            lanes.append(Lane(product, customer, demand, truck_load=sizes[product]))
    lanes.append(Lane(A, None, np.full(len(weeks), 7.25)))
    sent.append(lanes[-1].demand)
    routing = {"run_hours": 1e-4, "defect_rate": draw.choice([0, 0.1]), "scrap_fraction": 1}
    instance = plant(*[[0] * len(weeks)] * len(products), routing=routing)
    instance = replace(instance, lanes=lanes, customers=[Customer("X", 50), Customer("Y", 50)])
    good = 1 - routing["defect_rate"]
    lots = [
        lot(
            p, week, sum(s[week] for s, o in zip(sent, lanes, strict=True) if o.product == p) / good
        )
        for week in weeks
        for p in products
    ]
    return scheduled(instance, lots, sent), dict(zip("ABC", sizes, strict=True)), good


@pytest.mark.parametrize("seed", range(40))
def test_no_truck_is_overfull_and_nobody_is_short_unless_the_row_says_so(seed):
    schedule, sizes, good = brimful(seed)
    rows, orders = shipment_table(schedule)[1:], order_table(schedule)[1:]
    fills = Counter()
    for truck, _, _, product, units, *_ in rows:
        assert units == int(units) >= 0
        fills[truck] += units / sizes[product]
    assert max(fills.values()) <= 1 + 1e-6
    assert [row[5] for row in rows] == pytest.approx([fills[row[0]] for row in rows], abs=1e-6)

    for product in sizes:
        for today in map(day, range(35)):
            made = sum(o[4] * good for o in orders if o[1] == product and o[7].date() <= today)
            taken = sum(row[4] for row in rows if row[3] == product and row[1] <= today)
            collected = 7.25 * ((today - day(-1)).days // 7) * (product == "A")
            assert taken + collected <= made + 0.01

    for lane in schedule.instance.lanes[:-1]:
        own = [row for row in rows if row[2:4] == ["XY"[lane.customer], "ABC"[lane.product]]]
        for week, due in enumerate(np.cumsum(lane.demand)):
            arrived = [row for row in own if row[6] <= day(7 * week + 4)]
            short = max(0, math.floor(due + 1e-3) - sum(row[4] for row in arrived))
            said = re.search(r"no room for (\d+) more", arrived[-1][7] or "")
            assert short == (int(said[1]) if said else 0)


@pytest.mark.slow
def test_even_on_brimful_trucks_few_rows_leave_a_unit_behind():
    rows = [row for seed in range(40) for row in shipment_table(brimful(seed)[0])[1:]]
    assert sum("no room" in (row[7] or "") for row in rows) < len(rows) / 100
