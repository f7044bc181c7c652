"""Machines, routings, changeovers, the calendar and the products' stock limits."""

from datetime import date

import pytest
from pytest import approx

from fpr_xl.model.mps.instance import Setup
from tests.support.weekly import FORECAST, PLANT, PRODUCTS, error, instance

TWO = [["Machine", "Hours per week"], ["Old", 40], ["New", 120]]


def products(header, tub, lid):
    return [[*row, cell] for row, cell in zip(PRODUCTS, (header, tub, lid), strict=True)]


def routes(read):
    return {
        (read.products[each.product].name, read.machines[each.machine].name): 1 / each.run_hours
        for each in read.routings
    }


def test_a_product_runs_anywhere_unless_it_is_told_where():
    anywhere = {("Tub", "Old"): 100, ("Tub", "New"): 100, ("Lid", "Old"): 200, ("Lid", "New"): 200}
    assert routes(instance(Machines=TWO)) == approx(anywhere)
    routings = [["Product", "Machine", "Production rate per minute"], ["Lid", "new", 5]]
    read = instance(Machines=TWO, Products=products("Machine", "Old", "Old"), Routings=routings)
    assert routes(read) == approx({("Tub", "Old"): 100, ("Lid", "Old"): 200, ("Lid", "New"): 300})


def test_the_products_machines_need_no_table_of_their_own():
    plant = [*PLANT, ["Working hours per year", 4160]]
    read = instance(Plant=plant, Machines=None, Products=products("Press", "A", "B"))
    assert (list(routes(read)), read.hours[:, 0].tolist()) == (
        [("Tub", "A"), ("Lid", "B")],
        [80, 80],
    )


def test_a_routings_defects_replace_the_products():
    plant = [*PLANT, ["Scrap fraction", 1], ["Scrap cost", 0]]
    routings = [["Product", "Machine", "Yield"], ["Tub", "Old", 0.9], ["Tub", "New", None]]
    read = instance(Plant=plant, Machines=TWO, Routings=routings)
    assert [read.routing(0, machine).good_share for machine in (0, 1)] == approx([0.9, 1])


def test_a_week_of_more_than_five_full_days_has_more_days():
    read = instance(Machines=[["Machine", "Hours per week"], ["Press", 168]])
    assert read.machines[0].day_hours[:7].tolist() == [24] * 7


DAILY = {
    "Hours per day": ([16], [16] * 5),
    "Available hours per day": ([16], [16] * 5),
    "Daily hours": ([16], [16] * 5),
    "Capacity (hours/day)": ([16], [16] * 5),
    "Hours per day, Days per week": ([7.5, 6], [7.5] * 6),
    "Shifts, Hours per shift": ([3, 7.5], [22.5] * 5),
    "Shifts/day, Shift length (h), Days per week": ([2, 12, 7], [24] * 7),
    "Hours per week, Hours per day": ([80, 16], [16] * 5),
}


@pytest.mark.parametrize("headers", DAILY)
def test_a_machines_hours_may_be_given_by_the_day_or_the_shift(headers):
    cells, worked = DAILY[headers]
    read = instance(Machines=[["Machine", *headers.split(", ")], ["Press", *cells]])
    assert read.machines[0].day_hours[:7].tolist() == [*worked, 0, 0][:7]


def test_shifts_with_no_length_do_not_multiply_a_days_hours():
    machines = [["Machine", "Hours per day", "Shifts"], ["Press", 8, 2]]
    read = instance("Machines!C2: Shifts per day is not used without", Machines=machines)
    assert read.hours[0, 0] == 40


def test_each_machine_has_its_own_way_and_all_count_in_the_plants_year():
    """The mean week has 60 hours, so 312,000 a year are 100 an hour."""
    machines = [[*TWO[0], "Hours per day"], ["Old", 40], ["New", None, 16]]
    yearly = [
        ["Product", "Production rate", "Setup cost"],
        ["Tub", 312_000, 9],
        ["Lid", 312_000, 9],
    ]
    read = instance(Machines=machines, Products=yearly)
    assert (read.hours[:, 0].tolist(), routes(read)["Tub", "New"]) == ([40, 80], approx(100))


def test_the_calendar_lays_its_days_over_the_usual_week():
    calendar = [
        ["Date", "Hours", "Machine", "Until"],
        [date(2027, 1, 8), 6, "New"],
        [date(2027, 1, 8), 0],
        [date(2027, 1, 16), 5, "Old"],
        [date(2027, 1, 21), 4, None, date(2027, 1, 25)],
    ]
    read = instance(Machines=TWO, Calendar=calendar)
    assert read.hours.tolist() == [[32, 45, 32, 36], [102, 120, 80, 100]]


@pytest.mark.parametrize(
    ("header", "cell", "units", "days"),
    [
        ("Safety stock", 50, 50, 0),
        ("Safety stock (days)", 5, 0, 5),
        ("Safety stock (d)", 5, 0, 5),
        ("Safety stock in weeks", 2, 0, 14),
        ("Safety stock", "10 days", 0, 10),
        ("Days of cover", 3, 0, 3),
    ],
)
def test_a_safety_stock_is_in_units_or_in_days_of_cover(header, cell, units, days):
    plant = [*PLANT, ["Safety stock", 7]]
    tub, lid = instance(Plant=plant, Products=products(header, cell, None)).products
    assert (tub.safety_stock, tub.days_of_cover, lid.safety_stock) == (units, days, 7)


@pytest.mark.parametrize(("header", "cell"), [("Shelf life (weeks)", 6), ("Shelf life", "6 weeks")])
def test_a_shelf_life_is_brought_to_days(header, cell):
    assert instance(Products=products(header, cell, None)).products[0].shelf_life == 42


SAME_CHANGEOVERS = {
    "rows": [
        ["From", "To", "Setup time (min)", "Setup cost"],
        ["Tub", "Lid", 90, 40],
        ["Lid", "Tub", "Forbidden"],
    ],
    "rows with a column that forbids": [
        ["From", "To", "Setup time", "Setup cost", "Forbidden"],
        ["Tub", "Lid", 1.5, 40],
        ["Lid", "Tub", None, None, "yes"],
    ],
    "two matrices": [
        ["Changeover times in minutes"],
        ["From \\ To", "Tub", "Lid"],
        ["Tub", "-", 90],
        ["Lid", "Forbidden", "x"],
        [None],
        ["Setup cost", "Tub", "Lid"],
        ["Tub", None, 40],
        ["Lid", 10],
    ],
    "families, under a product's own": [
        ["From", "To", "Setup time", "Setup cost", "Forbidden"],
        ["Tub", "Flat", 1.5],
        ["Round", "Flat", 9, 40],
        ["Flat", "Round", None, None, "x"],
    ],
}


@pytest.mark.parametrize("layout", SAME_CHANGEOVERS)
def test_changeovers_are_rows_or_matrices(layout):
    read = instance(
        Products=products("Family", "Round", "Flat"), Changeovers=SAME_CHANGEOVERS[layout]
    )
    assert dict(read.changeovers) == {(0, 0, 1): Setup(1.5, 40), (0, 1, 0): None}


def test_a_changeover_counts_from_what_is_running_now_even_if_it_will_not_run_there_again():
    machines = [[*TWO[0], "Running now"], [*TWO[1], "Lid"], TWO[2]]
    rows = [["From", "To", "Setup cost"], ["Lid", "Tub", 7]]
    read = instance(Machines=machines, Products=products("Machine", "Old", "New"), Changeovers=rows)
    assert read.setup(0, read.machines[0].running_now, 0) == Setup(0, 7)


def test_a_code_links_without_its_leading_zeros():
    coded = [PRODUCTS[0], ["00410", *PRODUCTS[1][1:]]]
    read = instance(Products=coded, Forecast=[FORECAST[0], [410, 1, 2, 3, 4]])
    assert (read.products[0].name, read.demand.sum()) == ("00410", 10)


ERRORS = {
    "Changeovers!A1: Nothing says what this matrix holds": {
        "Changeovers": [["From/To", "Tub", "Lid"], ["Tub", 0, 1], ["Lid", 2, 0]]
    },
    "Changeovers!C3: This changeover has another Setup cost at Changeovers!C2": {
        "Changeovers": [["From", "To", "Setup cost"], ["Tub", "Lid", 1], ["Tub", "Lid", 2]]
    },
    'Machines!A3: "old" is listed here and at Machines!A2': {"Machines": [*TWO[:2], ["old", 8]]},
    "Machines!B2: Hours per week is missing in this row": {"Machines": [TWO[0], ["Old"], TWO[2]]},
    'Machines!B1: Hours per week has the unit "per month"': {
        "Machines": [["Machine", "Available hours per month"], ["Press", 160]]
    },
    "Machines!B3: Hours per day is missing in this row": {
        "Machines": [["Machine", "Hours per day"], ["Old", 8], ["New"]]
    },
    "Machines!C2: This makes 80 hours in a week of 5 days, but Hours per week makes 96": {
        "Machines": [[*TWO[0], "Hours per day"], ["Press", 96, 16]]
    },
    "Machines!B2: Shifts per day is missing for this machine": {
        "Machines": [["Machine", "Hours per shift"], ["Press", 8]]
    },
    'Machines!C1: Shifts per day has the unit "per week"': {
        "Machines": [["Machine", "Hours per shift", "Shifts per week"], ["Press", 8, 5]]
    },
    "Machines!B2: These hours, with the overtime, do not fit": {
        "Machines": [["Machine", "Hours per shift", "Shifts"], ["Press", 12, 3]]
    },
    "Machines!C2: Overtime cost is missing": {"Machines": [[*TWO[0], "Overtime"], [*TWO[1], 8]]},
    'Products!E3: "Line 9" is not one of the machines': {
        "Products": products("Machine", "Press", "Line 9")
    },
    "Products!E2: Shelf life is -1": {"Products": products("Shelf life", -1, 5)},
    'Calendar!A2: Date is "Easter", but it must be a date': {
        "Calendar": [["Date", "Hours"], ["Easter", 0]]
    },
    "Products!B3: Production rate is missing": {"Products": [*PRODUCTS[:2], ["Lid", None, 5]]},
    "The schedule would have 1,001 products, but the limit is 1,000": {
        "Products": [*PRODUCTS, *([f"P{n}", 1, 1] for n in range(999))]
    },
}


@pytest.mark.parametrize("message", ERRORS)
def test_a_mistake_names_its_cell(message):
    assert error(**ERRORS[message]).startswith(message)


def test_a_machine_that_is_shut_all_week_works_no_overtime():
    machines = [[*TWO[0], "Overtime per week", "Overtime cost"], [*TWO[1], 8, 50]]
    calendar = [["Date", "Hours", "Until"], [date(2027, 1, 11), 0, date(2027, 1, 19)]]
    read = instance(Machines=machines, Calendar=calendar)
    assert (read.hours.tolist(), read.machines[0].overtime.tolist()) == (
        [[40, 0, 24, 40]],
        [8, 0, 8, 8],
    )
