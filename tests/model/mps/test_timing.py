"""Times are worked out by hand: 10 units an hour, setups of 2 hours, days from 06:00 to 14:00."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fpr_xl.cells import Place
from fpr_xl.model.mps.instance import Customer, Lane, Setup
from tests.support.schedules import A, B, C, day, firm, lot, plant, said, scheduled


def times(schedule):
    return [
        (
            schedule.instance.products[order.lot.product].name,
            f"{order.times.start.at:%a %d %H:%M}",
            f"{order.times.end.at:%a %d %H:%M}",
        )
        for order in schedule.orders
    ]


def names(schedule):
    return "".join(name for name, *_ in times(schedule))


def with_stocks(instance, *stocks):
    products = [replace(p, on_hand=n) for p, n in zip(instance.products, stocks, strict=True)]
    return replace(instance, products=products)


def test_a_lot_that_ends_with_a_day_lets_the_next_start_in_the_morning():
    schedule = scheduled(plant([140], [75]), [lot(A, 0, 140), lot(B, 0, 75)])
    assert times(schedule) == [
        ("A", "Mon 04 06:00", "Tue 05 14:00"),
        ("B", "Wed 06 06:00", "Thu 07 07:30"),
    ]


def test_holidays_are_skipped():
    instance = plant([100], machine={"day_hours": np.array([0, 8, 0, 8, 8, 0, 0.0])})
    assert times(scheduled(instance, [lot(A, 0, 100)])) == [("A", "Tue 05 06:00", "Thu 07 10:00")]


@pytest.mark.parametrize(
    ("daily", "units", "start", "end"),
    [
        (8, 430, "Mon 04 06:00", "Fri 08 15:00"),  # an hour more each day
        (20, 980, "Mon 04 04:00", "Fri 08 23:59"),
        (24, 1230, "Mon 04 00:00", "Sat 09 11:00"),
        (48, 1180, "Mon 04 00:00", "Wed 06 12:00"),  # two machines as one
    ],
)
def test_long_days_start_earlier_and_overtime_lengthens_them(daily, units, start, end):
    machine = {"day_hours": np.array([daily] * 5 + [0, 0.0]), "overtime": np.array([10.0])}
    schedule = scheduled(plant([units], machine=machine), [lot(A, 0, units)])
    assert times(schedule) == [("A", start, end)]


def test_a_lot_that_runs_on_into_the_next_week_is_unbroken():
    schedule = scheduled(plant([0, 100]), [lot(A, 0, 30, 70)])
    assert times(schedule) == [("A", "Fri 08 09:00", "Mon 11 13:00")]


def test_what_runs_out_first_is_made_first():
    instance = with_stocks(plant([100], [100], [100]), 80, 50, 20)
    assert names(scheduled(instance, [lot(A, 0, 20), lot(B, 0, 50), lot(C, 0, 80)])) == "CBA"


def test_lots_move_only_where_the_changeovers_cost_the_same():
    dear = {(0, B, C): Setup(2, 500), (0, C, B): Setup(2, 500)}
    instance = with_stocks(plant([100], [100], [100], changeovers=dear), 80, 50, 20)
    assert names(scheduled(instance, [lot(B, 0, 50), lot(A, 0, 20), lot(C, 0, 80)])) in (
        "BAC",
        "CAB",
    )
    instance = replace(instance, changeovers={(0, B, A): None})
    assert names(scheduled(instance, [lot(A, 0, 20), lot(B, 0, 50), lot(C, 0, 80)])) == "CAB"


def test_a_move_may_not_bar_the_first_lot_of_the_next_week():
    instance = plant([100, 0], [100, 0], [0, 10], changeovers={(0, A, C): None})
    lots = [lot(A, 0, 20), lot(B, 0, 100), lot(C, 1, 10)]
    assert names(scheduled(with_stocks(instance, 80, 0, 0), lots)) == "ABC"


def test_the_product_that_is_running_now_stays_first():
    instance = with_stocks(plant([100], [100], machine={"running_now": A}), 80, 0)
    assert names(scheduled(instance, [lot(A, 0, 20), lot(B, 0, 100)])) == "AB"


def test_a_firm_order_waits_for_its_day_and_a_lot_that_fits_fills_the_wait():
    instance = with_stocks(plant([60], [60], [150], firm_orders=[firm(A, 2, 60)]), 0, 0, 50)
    schedule = scheduled(instance, [lot(A, 0, 60, firm=0), lot(C, 0, 100), lot(B, 0, 60)])
    assert [(name, start) for name, start, _ in times(schedule)] == [
        ("B", "Mon 04 06:00"),
        ("A", "Wed 06 06:00"),
        ("C", "Thu 07 06:00"),
    ]
    assert not schedule.warnings


def test_a_start_after_the_day_is_named():
    instance = plant([60], [220], firm_orders=[firm(A, 2, 60)])
    schedule = scheduled(instance, [lot(B, 0, 220), lot(A, 0, 60, firm=0)])
    assert "A on 6 Jan 2027) starts on 7 Jan 2027" in said(schedule)["firm-order-day-moved"]


def test_a_start_before_the_day_is_warned_of_at_the_orders_own_cell():
    cells = [Place("Firm orders", row, 3) for row in (5, 6)]
    orders = [replace(firm(at, 4 * at, 100), listed=True, place=cells[at]) for at in (A, B)]
    instance, lots = (
        plant([100], [100], firm_orders=orders),
        [lot(at, 0, 100, firm=at) for at in (A, B)],
    )
    [warning] = scheduled(instance, lots).warnings
    assert (warning.code, warning.place) == ("firm-order-early", cells[B])

    orders[B] = replace(orders[B], listed=False, place=Place("FPR Orders", 9, 4))
    [warning] = scheduled(replace(instance, firm_orders=orders), lots).warnings
    assert (warning.text.split(",")[0], warning.place) == ("Frozen", None)


def test_a_running_lot_goes_on_at_once_where_holding_costs_nothing():
    instance = plant([0, 100], machine={"running_now": A}, product={"holding_cost": 0})
    schedule = scheduled(instance, [lot(A, 0, 0, 100)])
    assert times(schedule) == [("A", "Mon 04 06:00", "Tue 05 08:00")]
    assert schedule.orders[0].goes_on


def test_a_lot_with_no_work_in_its_first_week_is_dated_by_the_next():
    schedule = scheduled(plant([0, 100], machine={"running_now": A}), [lot(A, 0, 0, 100)])
    assert times(schedule) == [("A", "Mon 11 06:00", "Tue 12 08:00")]
    assert (schedule.cost, schedule.orders[0].goes_on) == (100, False)


@pytest.mark.parametrize(("units", "start"), [(100, "Tue 05 06:00"), (301, "Mon 04 13:54")])
def test_a_lot_starts_in_a_days_last_minutes_only_if_the_week_is_full(units, start):
    instance = with_stocks(plant([59], [units + 50]), 0, 50)
    assert times(scheduled(instance, [lot(A, 0, 59), lot(B, 0, units)]))[1][1] == start


def trucks(schedule):
    return [(truck.leaves, dict(truck.loads), truck.fill) for truck in schedule.trucks]


def test_trucks_leave_as_the_customer_runs_out():
    instance = plant([250], transit=0, product={"on_hand": 250}, lane={"truck_load": 100})
    assert trucks(scheduled(instance, [])) == [
        (day(0), {A: 100}, 1),
        (day(2), {A: 100}, 1),
        (day(4), {A: 50}, 0.5),
    ]


def loaded(*units):
    instance = plant(
        *([n] for n in units), transit=0, product={"on_hand": 500}, lane={"truck_load": 100}
    )
    return [dict(truck.loads) for truck in scheduled(instance, []).trucks]


def test_the_last_two_trucks_share_a_load_that_would_leave_one_nearly_empty():
    assert loaded(202) == [{A: 100}, {A: approx(51)}, {A: approx(51)}]


def test_no_crumb_of_a_product_is_split_off_where_there_is_room_to_spare():
    assert loaded(99, 60) == [{A: 99}, {B: 60}]
    assert loaded(60, 41, 40) == [{A: 60, B: approx(36)}, {B: approx(5), C: 40}]
    assert loaded(99, 98, 3) == [{A: 99, B: approx(1)}, {B: approx(97), C: 3}], "both are full"


def test_a_truck_arrives_on_a_working_day():
    """The goods are only ready after overtime on Saturday."""
    machine = {"day_hours": np.array([24] * 5 + [0, 0.0]), "overtime": np.array([10.0])}
    schedule = scheduled(plant([1230], transit=0, machine=machine), [lot(A, 0, 1230)])
    assert [(truck.leaves, truck.arrives) for truck in schedule.trucks] == [(day(5), day(7))]


def test_no_truck_leaves_before_its_goods_exist():
    """A is made by Tuesday, 10:00, and B by Wednesday, 11:00. Both are needed on Monday."""
    instance = plant([100], [70], transit=0, lane={"truck_load": 200})
    schedule = scheduled(instance, [lot(A, 0, 100), lot(B, 0, 70)])
    assert trucks(schedule) == [(day(2), {A: 100, B: 70}, approx(0.85))]


def test_a_far_customer_has_first_call_on_the_opening_stock():
    instance = plant([100], transit=0, product={"on_hand": 100})
    instance = replace(
        instance,
        customers=[*instance.customers, Customer("Far", 50, 3)],
        lanes=[*instance.lanes, Lane(A, 1, np.array([100.0]))],
    )
    schedule = scheduled(instance, [lot(A, 0, 100)])
    assert [(truck.customer, truck.leaves) for truck in schedule.trucks] == [
        (1, day(0)),
        (0, day(1)),
    ]


def test_whole_quantities_keep_the_running_totals():
    instance = plant([33.4] * 3, transit=0)
    schedule = scheduled(instance, [lot(A, week, 33.4) for week in range(3)])
    assert [order.quantity for order in schedule.orders] == [34, 33, 34]
    assert [load.quantity for [load] in schedule.whole_loads] == [33, 33, 34]


def test_lots_of_a_few_units_are_rounded_to_hundredths():
    assert scheduled(plant([3.141]), [lot(A, 0, 3.141)]).orders[0].quantity == 3.15


def test_rounding_leaves_limits_multiples_and_firm_orders_alone():
    instance = plant([40.1, 40, 40.5], routing={"min_lot": 40, "max_lot": 40.5})
    schedule = scheduled(instance, [lot(A, 0, 40.1), lot(A, 1, 40), lot(A, 2, 40.5)])
    assert [order.quantity for order in schedule.orders] == [40.5, 40, 40.5]
    instance = plant([37.5, 30.2], routing={"lot_multiple": 12.5}, firm_orders=[firm(A, 7, 30.2)])
    schedule = scheduled(instance, [lot(A, 0, 37.5), lot(A, 1, 30.2, firm=0)])
    assert [order.quantity for order in schedule.orders] == [37.5, 30.2]


def test_the_last_lot_of_each_product_is_marked():
    instance = plant([50, 50], [50, 0])
    schedule = scheduled(instance, [lot(A, 0, 50), lot(B, 0, 50), lot(A, 1, 50)])
    assert [order.at_horizons_end for order in schedule.orders] == [False, True, True]


@pytest.mark.parametrize(("units", "start"), [(380, "Mon 11 06:00"), (390, "Fri 08 12:00")])
def test_a_lot_is_set_up_on_friday_for_monday_only_if_the_next_week_is_too_full(units, start):
    assert times(scheduled(plant([0, units]), [lot(A, 0, 0, units)]))[0][1] == start
