from datetime import date, timedelta

import pytest
from pytest import approx

from tests.support.weekly import (
    CUSTOMERS,
    FORECAST,
    MONDAY,
    PLANT,
    PRODUCTS,
    WEEKS,
    checked,
    error,
    instance,
)

DEMAND = [[700, 800, 900, 1000], [10, 20, 30, 40]]
TUB, LID = FORECAST[1:]
LONG = [
    [row[0], day, units] for row in (TUB, LID) for day, units in zip(WEEKS, row[1:], strict=True)
]
DOWN = [["Week", "Tub", "Lid"], *map(list, zip(WEEKS, *DEMAND, strict=True))]


def firsts(read):
    return [period.first for period in read.horizon.periods]


def starting(day, *lines):
    return [["Plan start", day], *PLANT[1:], *lines]


SAME = {
    "a row for each week": [["SKU", "Week", "Qty"], *LONG[::-1]],
    "order lines": [
        ["Product", "Date", "Quantity"],
        ["Tub", MONDAY, 200],
        ["Tub", MONDAY, 500],
        *LONG[1:],
    ],
    "a title, a description and totals": [
        ["Forecast", date(2026, 12, 18)],
        [None],
        ["Product", "Description", *WEEKS, "Total"],
        ["Tub", "1 litre", *TUB[1:], 3400],
        ["Lid", "Flat", *LID[1:], 100],
        ["Total", None, 710, 820, 930, 1040, 3500],
        ["Figures from the sales meeting of December"],
    ],
    "a total with no name": [*FORECAST, [None, 710, 820, 930, 1040]],
    "a pivot's subtotals": [FORECAST[0], TUB, ["Tub Total", *TUB[1:]], LID],
    "day first": [["Product", "04/01/2027", "11/01/2027", "18/01/2027", "25/01/2027"], TUB, LID],
    "month first": [["Product", "1/4/27", "1/11/27", "1/18/27", "1/25/27"], TUB, LID],
    "dates without their format": [["Product", 46_391, 46_398, 46_405, 46_412], TUB, LID],
    "weeks by their last day": [
        ["Week ending"],
        ["Product", *(day + timedelta(6) for day in WEEKS)],
        TUB,
        LID,
    ],
    "lines by their week's end": [
        ["Item", "Week ending", "Qty"],
        *([p, day + timedelta(4), n] for p, day, n in LONG),
    ],
    "weeks down the side": DOWN,
    "weeks down an unnamed side": [[None, "tub", "LID"], *DOWN[1:]],
    "weeks down a pivot table": [
        ["Sum of Qty", "Column Labels"],
        ["Row Labels", "Tub", "Lid", "Grand Total"],
        *([*row, row[1] + row[2]] for row in DOWN[1:]),
        ["Grand Total", 3400, 100, 3500],
    ],
    "week ends down the side, with remarks": [
        ["Week ending", "Tub", "Price note", "Lid", "Event"],
        *([day + timedelta(6), tub, 2.5, lid, "Fair"] for day, tub, lid in DOWN[1:]),
    ],
    "each customer's weeks down the side": [
        ["Customer", *DOWN[0]],
        *(["X", day, tub - 100, None] for day, tub, _ in DOWN[1:]),
        *(["Y", day, 100, lid] for day, _, lid in DOWN[1:]),
    ],
    "a pivot table": [["Sum of Qty"], ["Row Labels", *WEEKS], TUB, LID],
    "other spellings": [FORECAST[0], [" TUB", "700", *TUB[2:]], ["lid", *LID[1:]]],
    "last week too": [
        ["Product", MONDAY - timedelta(7), *WEEKS],
        ["Tub", 5, *TUB[1:]],
        ["Lid", 5, *LID[1:]],
    ],
}


@pytest.mark.parametrize("layout", SAME)
def test_a_forecast_is_read_as_planners_keep_it(layout):
    read = instance(Forecast=SAME[layout])
    assert (firsts(read), read.demand.tolist()) == (WEEKS, DEMAND)


def test_an_unclear_day_and_month_is_refused_by_name():
    said = error(Plant=starting("04/01/2027"))
    assert said.startswith(
        'Plant!B1: Plan start is the text "04/01/2027", which may mean 4 January'
    )


def test_a_month_that_has_begun_keeps_the_share_of_its_working_days():
    months = [["Product", "Jan-27", "Feb-27"], ["Tub", 2100, 500], ["Lid", 0, 1]]
    read = instance(Plant=starting(date(2027, 1, 18)), Forecast=months)
    assert firsts(read) == [date(2027, 1, 18), date(2027, 2, 1)]
    assert read.demand[0] == approx([1000, 500])  # 10 of January's 21 working days are left
    assert [period.due for period in read.horizon.periods] == [date(2027, 1, 29), date(2027, 2, 26)]


def test_months_may_be_headed_by_their_last_day():
    months = [["Product", date(2027, 2, 28), date(2027, 3, 31)], ["Tub", 1, 2], ["Lid", 0]]
    read = instance(Plant=PLANT[1:], Forecast=months)
    assert firsts(read) == [date(2027, 2, 1), date(2027, 3, 1)]


def test_weeks_may_be_followed_by_months():
    days = [*WEEKS, date(2027, 2, 1), date(2027, 3, 1)]
    read = instance(Forecast=[["Product", *days], ["Tub", 1, 2, 3, 4, 50, 60], ["Lid", 0]])
    assert (firsts(read), read.horizon.end) == (days, date(2027, 3, 31))


def test_a_weekends_demand_is_due_on_friday():
    days = [date(2027, 1, day) for day in (7, 8, 9, 11)]
    read = instance(
        Plant=starting(days[0]), Forecast=[["Product", *days], ["Tub", 1, 2, 4, 8], ["Lid", 0]]
    )
    assert (firsts(read), read.demand[0].tolist()) == ([*days[:2], days[3]], [1, 6, 8])


def test_plan_weeks_cuts_the_forecast_or_carries_on_its_mean():
    assert instance(Plant=[*PLANT, ["Plan weeks", 2]]).demand[0].tolist() == [700, 800]
    longer = instance("goes on at its mean", Plant=[*PLANT, ["Plan weeks", 5]])
    assert longer.demand[0] == approx([700, 800, 900, 1000, 850])


def test_steady_demand_starts_on_any_day():
    steady = [[*row, demand] for row, demand in zip(CUSTOMERS, ("Demand", 5200, 0), strict=True)]
    read = instance("Lid", Plant=starting(date(2027, 1, 6)), Forecast=None, Customers=steady[:2])
    assert firsts(read)[:2] == [date(2027, 1, 6), WEEKS[1]]
    assert read.demand[0] == approx([60, *[100] * 12, 40])


def steadily(header, demand, *year, **sheets):
    customers = [[*CUSTOMERS[0], header], [*CUSTOMERS[1], demand]]
    plant = [*PLANT, *year]
    read = instance(
        Plant=plant, Products=PRODUCTS[:2], Forecast=None, Customers=customers, **sheets
    )
    return read.demand[0]


@pytest.mark.parametrize(
    ("header", "demand", "year"),
    [
        ("Demand per week", 500, ["Working weeks per year", 48]),
        ("Demand per week", 500, ["Working days per year", 240]),
        ("Demand per year", 24_000, ["Working weeks per year", 48]),
        ("Demand per year", 26_000, ["Working days per year", 240]),
        ("Demand per month", 2000, ["Working weeks per year", 48]),
        ("Demand per day", 100, ["Working weeks per year", 48]),
        ("Demand per day", 100, ["Working days per year", 240]),
    ],
)
def test_steady_demand_is_that_of_a_working_week(header, demand, year):
    assert steadily(header, demand, year) == approx([500] * 13)


def test_steady_demand_goes_on_through_a_shutdown():
    calendar = [["Date", "Hours", "Until"], [WEEKS[1], 0, WEEKS[3] - timedelta(1)]]
    demand = steadily("Demand", 24_000, ["Working weeks per year", 48], Calendar=calendar)
    assert demand == approx([500] * 13)


DOUBTS = {
    "has no column for 2027-01-18": [
        ["Product", *WEEKS[:2], WEEKS[3]],
        ["Tub", 1, 2, 3],
        ["Lid", 0],
    ],
    '"Tub" has a figure for 2027-01-04 here and at Forecast!B2': [*FORECAST, TUB],
    "No demand is planned until then": [["Product", *WEEKS[1:]], ["Tub", 1, 2, 3], ["Lid", 0]],
    'The column "Backlog" is not used': [[*FORECAST[0], "Backlog"], [*TUB, 5], LID],
    "taken to start on the Sunday": [["Product", *(d - timedelta(1) for d in WEEKS)], TUB, LID],
    'UoM is "pallets"': [[*FORECAST[0], "UoM"], [*TUB, "pallets"], [*LID, "pallets"]],
    'says "Cancelled", but it still counts': [[*FORECAST[0], "Status"], [*TUB, "Cancelled"], LID],
    'no forecast and no Demand for "Lid"': FORECAST[:2],
    "800 units are dated before Plan start": [
        ["Product", "Date", "Qty"],
        ["Tub", date(2026, 1, 11), 800],
        *LONG[2:],
    ],
    "has no row for 2027-01-18": [*DOWN[:3], DOWN[4]],
    '"Tub" has a figure for 2027-01-25 here and at Forecast!B5': [*DOWN, DOWN[4]],
    "states a unit": [["Forecast in thousands"], *FORECAST],
}


@pytest.mark.parametrize("warning", DOUBTS)
def test_a_doubt_gets_one_warning(warning):
    instance(warning, Forecast=DOUBTS[warning])


ERRORS = {
    'Forecast!C2: Quantity is "tbd", but it must be a number. The same goes for D2.': [
        FORECAST[0],
        ["Tub", 1, "tbd", "tbd", 4],
    ],
    'Forecast!A2: "Tubs" is not listed in Products. Did you mean "Tub"?': [
        FORECAST[0],
        ["Tubs", 1, 2, 3, 4],
    ],
    "Forecast!C1: This column is for 2026-01-11, but the one before it is for 2027-01-04": [
        ["Product", MONDAY, date(2026, 1, 11), *WEEKS[2:]],
        TUB,
        LID,
    ],
    'Forecast!C1: "Wk 2" stands among the periods': [["Product", MONDAY, "Wk 2", *WEEKS[2:]], TUB],
    "Forecast!A1: No header row of Forecast was found": [["Product", "Jan", "Feb"], ["Tub", 1, 2]],
    'Forecast!C1: "Lids" is not listed in Products': [["Week", "Tub", "Lids"], *DOWN[1:]],
    'Forecast!C3: Quantity is "tbd"': [*DOWN[:2], [WEEKS[1], 1, "tbd"]],
    "Forecast!A3: Date is missing in this row": [*DOWN[:2], [None, 1, None], DOWN[3]],
    "Forecast!A3: This row is for 2026-01-11, but the one before it is for 2027-01-04": [
        *DOWN[:2],
        [date(2026, 1, 11), 1, 2],
        *DOWN[3:],
    ],
    "Forecast!A3: There are several products, and this row names none": [*FORECAST[:2], [None, 1]],
    "Plant!B1: Plan start is 2027-01-04, but the forecast runs from 2026-01-05": [
        ["Product", date(2026, 1, 5), date(2026, 1, 12)],
        ["Tub", 1, 2],
    ],
}


@pytest.mark.parametrize("message", ERRORS)
def test_a_mistake_names_its_cell(message):
    assert error(Forecast=ERRORS[message]).startswith(message)


def test_an_empty_demand_is_the_forecasts_mean():
    customers = checked(Customers=CUSTOMERS).inputs.customers.customers
    assert customers.demand == approx([850 * 52, 25 * 52])


def test_order_lines_are_due_on_their_day_even_if_all_are_wednesdays():
    lines = [["Lid", day + timedelta(2), 5] for day in WEEKS[:2]]
    read = instance("Tub", Forecast=[["Item", "Due date", "Qty"], *lines])
    due = [
        period.due
        for period, units in zip(read.horizon.periods, read.demand[1], strict=True)
        if units
    ]
    assert due == [date(2027, 1, 6), date(2027, 1, 13)]


def test_a_row_that_sums_a_products_customers_is_their_total():
    rows = [["Product", "Customer", *WEEKS[:2]], ["Tub", "A", 1, 2], ["Tub", "B", 3, 4]]
    read = instance(Forecast=[*rows, ["Tub", None, 4, 6], ["Lid", None, 1, 1]])
    assert read.demand.tolist() == [[4, 6], [1, 1]]


def test_figures_beside_dates_are_no_demand_unless_a_product_heads_them():
    plant = [*PLANT, ["Production rate per hour", 100], ["Setup cost", 300]]
    sales = [["Week", "Revenue"], *([day, 5000] for day in WEEKS)]
    assert "No header row of Forecast" in error(Plant=plant, Products=None, Forecast=sales)


def test_codes_across_the_top_are_products_though_they_might_be_dates():
    products = [PRODUCTS[0], [46_391, *PRODUCTS[1][1:]], [46_398, *PRODUCTS[2][1:]]]
    read = instance(Products=products, Forecast=[["Week", 46_391, 46_398], *DOWN[1:]])
    assert read.demand.tolist() == DEMAND


def test_a_week_down_the_side_may_be_empty():
    read = instance(Forecast=[*DOWN[:2], [WEEKS[1]], *DOWN[3:]])
    assert read.demand[0].tolist() == [700, 0, 900, 1000]


def test_the_sheets_name_may_have_a_year():
    assert instance(Forecast=None, Forecast_2027=FORECAST).demand.tolist() == DEMAND
