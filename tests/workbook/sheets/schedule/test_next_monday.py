"""FPR Orders written, edited as a planner would, and read back by the next Solve."""

import csv
import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fpr_xl.model.mps import optimiser
from tests.support.books import fill, opened, records, saved, workbook

pytestmark = pytest.mark.slow
MONDAY = datetime(2027, 1, 4)
MONDAYS = [MONDAY + timedelta(7 * week) for week in range(6)]
LABELS = ["Production rate (units / hour)", "Setup time", "Setup cost", "Unit cost", "Holding cost"]


def book(frozen=0, **sheets):
    """Holding is so dear that each week's demand is made in that week."""
    return workbook(
        Plant=[
            ["Plan start", MONDAY],
            ["Frozen days", frozen],
            ["Effort", "quick"],
            ["Lots span periods", "no"],
        ],
        Products=[
            ["Product", *LABELS, "Defect rate", "On hand"],
            ["0042", 10, 2, 10, 1, 36.5, 0, 0],
            ["Lid", 10, 2, 10, 1, 36.5, 0, 0],
        ],
        Machines=[["Machine", "Hours per week", "Running now"], ["Press", 40]],
        Forecast=[["Product", *MONDAYS], ["0042", *[100.5] * 6], ["Lid", *[60] * 6]],
        **sheets,
    )


def solved(book):
    outcome, data = fill(book, report=True)
    assert not outcome.problems
    return opened(data)


def orders(book):
    return records(saved(book), "FPR Orders", header_row=5)


def six(book):
    return [tuple(row.values())[:6] for row in orders(book)]


def edit(book, row, **cells):
    sheet = book["FPR Orders"]
    for header in sheet[5]:
        if header.value in cells:
            sheet.cell(5 + row, header.column).value = cells[header.value]


def warned(book):
    return " ".join(map(str, fill(book, report=True)[0].warnings))


@pytest.fixture
def searched(monkeypatch):
    """The number of firm orders in each search."""
    counts, optimise = [], optimiser.optimise

    def counting(instance, monitor):
        counts.append(len(instance.firm_orders))
        return optimise(instance, monitor)

    monkeypatch.setattr(optimiser, "optimise", counting)
    return counts


def test_solving_again_repeats_the_same_search_although_days_are_frozen(searched):
    first = solved(book(frozen=7))
    second = solved(first)
    assert orders(second) == orders(first)
    second["Plant"]["B1"] = MONDAYS[1]
    third = solved(second)
    assert orders(solved(third)) == orders(third)
    assert searched == [0, 0, 2, 2]


def test_the_sheet_hands_on_the_warm_start_of_its_own_search(monkeypatch):
    starts, optimise = [], optimiser.optimise

    def noting(instance, monitor):
        starts.append(None if instance.warm_start is None else instance.warm_start.tolist())
        return optimise(instance, monitor)

    monkeypatch.setattr(optimiser, "optimise", noting)
    first = solved(solved(book()))
    first["Forecast"]["C3"] = 0
    solved(solved(first))
    assert starts == [None, None, *[[[True] * 6] * 2] * 2]


def test_a_lot_that_tops_up_a_frozen_order_follows_it_and_says_so():
    first = solved(book(frozen=7))
    first["Forecast"]["B3"] = 90
    kept, more = [row for row in orders(solved(first)) if row["Product"] == "Lid"][:2]
    assert (kept["Status"], more["Quantity"]) == ("Frozen", 30)
    assert more["Status"].startswith(f"Planned; tops up {kept['Order']}")


@pytest.mark.parametrize(("setting", "waits"), [(None, True), ("yes", True), ("no", False)])
def test_a_row_of_firm_orders_may_wait_unless_the_plant_says_no(setting, waits):
    table = [["Product", "Machine", "Date", "Quantity"], ["Lid", "Press", MONDAY, 60]]
    given = book(**{"Firm orders": table})
    given["Plant"]["B4"], given["Products"]["H2"], given["Products"]["H3"] = "yes", 101, 60
    given["Plant"].append(["Firm orders may wait", setting])
    assert ("stands idle" in warned(given)) == waits


def test_what_a_solve_adds_around_the_frozen_orders_is_a_draft_until_the_plan_start_moves():
    def lids(book):
        rows = (row for row in orders(book) if row["Product"] == "Lid" and row["Date"] < MONDAYS[2])
        return [(row["Quantity"], row["Status"].split(";")[0]) for row in rows]

    first = solved(book(frozen=7))
    first["Plant"]["B1"], first["Forecast"]["C3"] = MONDAYS[1], 600  # a slip for 90
    second = solved(solved(first))
    assert [status for _, status in lids(second)] == ["Frozen", "Planned"]
    second["Forecast"]["C3"] = 90
    third = solved(second)
    assert lids(third) == [(60, "Frozen"), (30, "Planned")]
    third["Plant"]["B2"], third["Forecast"]["C3"] = 8, 70
    assert lids(solved(third)) == [(60, "Frozen"), (30, "Frozen")]


def test_a_row_of_firm_orders_keeps_its_place_among_the_frozen_orders_of_its_day():
    table = [["Product", "Machine", "Date", "Quantity"], ["Lid", "Press", MONDAY, 10]]
    given = book(frozen=7, **{"Firm orders": table})
    given["Forecast"]["B2"], given["Forecast"]["B3"] = 10, 10
    first = solved(given)
    first["Forecast"]["G2"] = 0
    turns = [
        [(row["Product"], row["Start"]) for row in orders(b)[:2]] for b in (first, solved(first))
    ]
    assert turns[0] == turns[1]
    assert [(name, start.date()) for name, start in turns[0]] == [
        (n, MONDAY.date()) for n in ("Lid", "0042")
    ]


def test_no_overtime_falls_on_a_day_that_the_calendar_stops():
    """Monday to Wednesday are stopped, so 54 hours of work take Thursday, Friday and Saturday."""
    stop = [["Date", "Hours", "Machine", "Until"], [MONDAY, 0, "Press", MONDAY + timedelta(2)]]
    given = book(Calendar=stop)
    given["Machines"]["D1"], given["Machines"]["D2"] = "Overtime per week", 40
    given["Machines"]["E1"], given["Machines"]["E2"] = "Overtime cost", 1
    given["Forecast"]["B2"], given["Forecast"]["B3"] = 520, 0
    row = orders(solved(given))[0]
    assert (row["Start"], row["End"]) == (datetime(2027, 1, 7), datetime(2027, 1, 9, 12))


def test_frozen_orders_stand_against_a_new_forecast_and_are_not_marked():
    first = solved(book(frozen=7))
    first["Plant"]["B1"], first["Forecast"]["C3"] = MONDAYS[1], 20
    second = solved(first)
    assert six(second)[:2] == six(first)[2:4]
    assert [(row["Firm"], row["Status"]) for row in orders(second)[:2]] == [(None, "Frozen")] * 2


def test_an_edit_to_a_frozen_order_is_not_undone_by_the_repeat():
    first = solved(book(frozen=7))
    edit(first, 1, Quantity=150)
    assert six(solved(first))[0] == six(first)[0]


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_marked_order_keeps_its_edits_and_its_number(from_1904):
    given = book()
    if from_1904:
        given.epoch = CALENDAR_MAC_1904
    first = solved(given)
    assert orders(first)[0]["Date"] == MONDAY
    edit(first, 3, Firm="x", Quantity=222, Date=datetime(2027, 1, 12))
    kept = (*six(first)[2][:5], "yes")
    assert kept in six(second := solved(first))
    assert kept in six(solved(second))


def test_a_marked_order_whose_date_has_passed_stays_listed():
    first = solved(book())
    edit(first, 1, Firm="yes")
    first["Plant"]["B1"] = MONDAYS[1]
    assert "its date has passed" in warned(first)
    assert six(solved(solved(first)))[0] == six(first)[0]


def test_a_frozen_order_for_a_machine_that_is_gone_stays_listed():
    first = solved(book(frozen=2))
    first["Machines"]["A2"] = "Lathe"
    row = orders(solved(first))[0]
    assert (row["Order"], row["Machine"]) == ("FPR-270104-001", "Press")
    assert row["Status"].startswith("Not planned")


def test_a_frozen_row_of_firm_orders_follows_its_edit_and_is_not_doubled():
    table = [["Product", "Machine", "Date", "Quantity"], ["Lid", "Press", MONDAY, 70]]
    first = solved(book(frozen=7, **{"Firm orders": table}))
    first["Firm orders"]["D2"] = 90
    lids = [row for row in orders(solved(first)) if row["Product"] == "Lid"]
    assert [(row["Order"], row["Quantity"]) for row in lids if row["Date"] < MONDAYS[1]] == [
        ("FPR-270104-001", 90)
    ]


def test_orders_without_their_header_are_left_as_they_are():
    first = solved(book())
    edit(first, 1, Firm="yes")
    first["FPR Orders"]["D5"] = "When"
    outcome, data = fill(first, report=True)
    assert "Order and Product and Machine and Date" in outcome.problems[0]
    assert orders(data) == orders(first)


def test_the_numbers_of_deleted_rows_are_not_given_again():
    first = solved(book())
    first["FPR Orders"].delete_rows(6, 100)
    assert orders(solved(first))[0]["Order"] == "FPR-270104-013"


def test_an_order_that_was_still_running_is_reported_or_else_goes_on_under_its_number():
    first = solved(book())
    edit(first, 2, End=MONDAYS[1] + timedelta(hours=9))
    first["Plant"]["B1"] = MONDAYS[1]
    number, product = six(first)[1][:2]
    assert f"still running at Plan start: {number}" in warned(first)
    first["Machines"]["C2"] = product
    assert "still running" not in warned(first)
    assert six(solved(first))[0][:2] == (number, product)


def test_solve_writes_the_orders_that_it_prints(cli):
    book().save("plan.xlsx")
    status, out, said = cli("solve", "plan.xlsx", "--json", "--orders", "o.csv", "--for", "odoo")
    rows = csv.DictReader(Path("o.csv").read_text("utf-8-sig").splitlines())
    assert [(row["origin"], row["product_id"], float(row["product_qty"])) for row in rows] == [
        (lot["order"], lot["product"], lot["quantity"]) for lot in json.loads(out)["mps"]["lots"]
    ]
    assert status == 0
    assert "0042" in said
    assert "0042" not in cli("solve", "plan.xlsx", "--orders", "new/o.XLSX")[2]
    assert len(records(Path("new/o.XLSX").read_bytes(), "Orders")) == 12


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        (["--for", "odoo"], 2, "--for needs --orders"),
        (["--orders", "o.txt"], 2, "ends in .csv or .xlsx"),
        (["--orders", "./plan.xlsx"], 2, "would replace this input"),
        (["--orders", "o.csv"], 1, "There is no master schedule. Mend its inputs."),
    ],
)
def test_solve_writes_no_orders_where_it_should_not(cli, flags, status, words):
    given = book()
    given["Forecast"]["B2"] = -1
    given.save("plan.xlsx")
    before = Path("plan.xlsx").read_bytes()
    found, _, said = cli("solve", "plan.xlsx", *flags)
    assert (found, words in said) == (status, True), said
    assert [path.read_bytes() for path in Path().iterdir()] == [before]
