import json
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from fpr_xl.errors import error
from fpr_xl.model.mps.periods import Horizon, Period
from fpr_xl.model.mps.schedule import Unplanned
from fpr_xl.tables.results.schedule_tables import schedule_json, sections
from fpr_xl.tables.words.signatures import signature_of
from fpr_xl.workbook.sheets.schedule import mps_bytes, orders_bytes, shipments_bytes
from tests.support.books import opened
from tests.support.ooxml import package_faults, validation_errors
from tests.support.schedules import A, B, day, firm, lot, lot_for_lot, plant, scheduled

MISTAKE = error("mistake", "", "Mend me.")()
SHEETS = {"FPR MPS": mps_bytes, "FPR Orders": orders_bytes, "FPR Shipments": shipments_bytes}


def example():
    """A is firm on Monday and Tuesday. B fills the rest of the week, and is still 40 short."""
    instance = plant(
        [100, 40],
        [260, 50],
        transit=0,
        lane={"truck_load": 400},
        firm_orders=[firm(A, 0, 140, "007", marked=True)],
    )
    instance = replace(
        instance, products=[replace(instance.products[A], name="=A"), instance.products[B]]
    )
    lost = [Unplanned("X1", "Z", "Press", day(-1), 5, "its date has passed", True)]
    lots = [lot(A, 0, 140, firm=0), lot(B, 0, 220, 90)]
    return scheduled(instance, lots, [[100, 40], [220, 90]], unplanned=lost)


def drawn(name, schedule, problems=(), **options):
    return opened(SHEETS[name](schedule, name, problems, **options))[name]


def rows(sheet):
    found = (list(row) for row in sheet.iter_rows(max_col=15, values_only=True))
    return [kept for row in found if (kept := [cell for cell in row if cell is not None])]


def test_the_overview_starts_with_what_needs_attention():
    lines = rows(drawn("FPR MPS", example(), [MISTAKE]))
    assert lines[2][0].startswith(
        "Run 2 lots and send 2 trucks from 4 Jan 2027 to 17 Jan 2027. Of the 450 units due, 40 are "
        "late. The whole schedule costs 778"
    )
    assert lines[3:5] == [["What needs attention"], ["Mend me."]]
    assert lines[5][0].startswith("Acme is short of 40 B from 8 Jan 2027, and is caught up by 15")
    assert [
        "B",
        "Acme",
        datetime(2027, 1, 8),
        datetime(2027, 1, 15),
        40,
        4,
        "machine hours",
    ] in lines


def test_a_bound_that_says_nothing_gives_no_gap_and_no_saving():
    """The cost is 778, of which 450 is making. A bound of 614 leaves half of the rest."""
    lines = rows(drawn("FPR MPS", example()))
    assert lines[2][0].endswith("(no useful lower bound).")
    [gap] = [line for line in lines if line[0] == "Gap to the lower bound"]
    assert gap[2].startswith("no useful bound")
    lines = rows(drawn("FPR MPS", replace(example(), lower_bound=614)))
    [gap] = [line for line in lines if line[0] == "Gap to the lower bound"]
    assert gap[1:] == [approx(0.5), "of the controllable cost: a better one saves at most 164"]


def test_the_changes_of_the_coming_weeks_are_listed_and_the_others_counted():
    earlier = [firm(A, -3, 50, "1"), firm(A, 0, 40, "2"), firm(B, 35, 50, "3")]
    instance = plant([50, 0, 0, 0, 50, 0], [0] * 6)
    lines = rows(
        drawn("FPR MPS", scheduled(instance, [lot(A, 0, 50), lot(A, 4, 50)], earlier=earlier))
    )
    at = lines.index(["What changed since the last plan"])
    assert [line[0].split(".")[0] for line in lines[at + 1 : at + 6]] == [
        "Up to 24 Jan 2027",
        "Order",
        "2",
        "Later orders: 1 new and 1 dropped",
        "Taken as made, as the date has passed: 1",
    ]


def test_good_units_are_whole_where_the_quantity_is():
    instance = plant([98], routing={"defect_rate": 0.02, "scrap_fraction": 1})
    assert drawn("FPR Orders", scheduled(instance, [lot(A, 0, 101)]))["J6"].value == 99


def test_a_lone_lot_is_told_how_many_weeks_to_plan():
    lines = rows(drawn("FPR MPS", scheduled(plant([100] * 2), [lot(A, 0, 200)])))
    assert lines[5][0].startswith("The horizon holds just one lot, sized")
    assert "plan about 4 weeks" in lines[5][0]


def test_sixteen_weeks_stand_side_by_side():
    sheet = drawn("FPR MPS", scheduled(plant([10] * 16), [lot(A, 0, 160)]))
    assert not [line for line in rows(sheet) if str(line[0]).endswith("continued")]


def test_the_overview_has_each_products_stock_and_each_machines_load():
    lines = rows(drawn("FPR MPS", example()))
    first = lines.index(["=A", "Demand", 100, 40])
    assert lines[first + 1 : first + 3] == [["Production", 140], ["Stock at plant", 40, 0]]
    assert ["Short", 40] in lines
    first = lines.index(["Press", "Regular hours", 40, 40])
    assert lines[first + 1 : first + 4] == [["Running", 36, 9], ["Setups", 4], ["Load", 1, 0.225]]


def test_the_gantt_chart_draws_each_lot_on_its_days():
    sheet = drawn("FPR MPS", example())
    [chart] = sheet._charts
    ends, bars = [-chart.y_axis.scaling.min] * 2, []
    assert date(1899, 12, 30) + timedelta(chart.y_axis.scaling.min) == day(0)
    for series in chart.series:
        stage = series.tx.strRef.strCache.pt[0].v
        for point in series.val.numRef.numCache.pt:
            start, ends[point.idx] = ends[point.idx], ends[point.idx] + float(point.v)
            if float(point.v) and stage != "Gap":
                bars.append((point.idx, stage, start, ends[point.idx]))
    assert sorted(bars, key=lambda bar: bar[2]) == [
        (A, "Setup", 0, 0.25),
        (A, "Firm or frozen", 0.25, 2),
        (B, "Setup", 2, 2.25),
        (B, "Last lot of the horizon", 2.25, approx(8.125)),
    ]


def test_the_orders_are_one_flat_table_under_a_frozen_header():
    sheet = drawn("FPR Orders", example())
    assert [row[:6] for row in sheet.iter_rows(min_row=5, values_only=True)] == [
        ("Order", "Product", "Machine", "Date", "Quantity", "Firm"),
        ("X1", "Z", "Press", datetime(2027, 1, 3), 5, "yes"),
        ("007", "=A", "Press", datetime(2027, 1, 4), 140, "yes"),
        ("FPR-270104-001", "B", "Press", datetime(2027, 1, 6), 310, None),
    ]
    assert (sheet["B7"].data_type, sheet["H7"].value) == ("s", datetime(2027, 1, 5, 14))
    assert (sheet["A3"].value, sheet["C3"].value) == ("Last order number", "FPR-270104-001")
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A6", "$5:$5")


def test_the_shipments_have_a_row_for_each_product_on_a_truck():
    friday = datetime(2027, 1, 8)
    assert rows(drawn("FPR Shipments", example()))[3:6] == [
        ["Truck", "Date", "Customer", "Product", "Quantity", "Fill", "Arrives", "Remark"],
        [1, friday, "Acme", "B", 220, 0.8, friday],
        [1, friday, "Acme", "=A", 100, 0.8, friday],
    ]


@pytest.mark.parametrize("name", SHEETS)
def test_without_a_schedule_a_sheet_says_why_and_holds_no_figure(name):
    lines = rows(drawn(name, None, [MISTAKE]))
    assert lines[1] == [signature_of(name)]
    assert lines[-1] == ["Mend me."]
    assert all(isinstance(cell, str) for line in lines for cell in line)


@pytest.mark.parametrize("name", SHEETS)
def test_a_plant_that_needs_to_make_nothing_gets_its_sheets_too(name):
    assert rows(drawn(name, scheduled(plant([0]), [])))[1] == [signature_of(name)]


@pytest.mark.slow
@pytest.mark.parametrize("name", SHEETS)
def test_the_sheets_are_valid(name, tmp_path):
    data = SHEETS[name](example(), name, [])
    (path := tmp_path / "sheet.xlsx").write_bytes(data)
    assert not package_faults(data)
    assert not validation_errors(path)


def test_a_long_daily_forecast_is_shown_by_day_and_then_by_week():
    instance = plant([0] * 10)
    days = [day(number) for number in range(70)]
    instance = replace(
        instance,
        horizon=Horizon([Period(d, d, d) for d in days], instance.horizon.working_days),
        machines=[replace(instance.machines[0], overtime=np.zeros(70))],
        lanes=[replace(instance.lanes[0], demand=np.tile([30.0] * 5 + [0, 0], 10))],
    )
    demands = [
        line[2:] for line in rows(drawn("FPR MPS", lot_for_lot(instance))) if "Demand" in line
    ]
    assert demands == [[30] * 10, [150] * 8]


def test_the_json_holds_exact_units_and_the_flat_tables_agree():
    schedule = example()
    answer = json.loads(json.dumps(schedule_json(schedule)))
    assert answer["periods"] == ["2027-01-04", "2027-01-11"]
    assert (answer["cost"], answer["controllable_cost"]) == approx((778, 328))
    assert answer["lots"][1] == {
        "order": "FPR-270104-001",
        "product": "B",
        "machine": "Press",
        "start": "2027-01-06T06:00:00",
        "end": "2027-01-12T07:00:00",
        "units": 310,
        "good_units": 310,
        "setup_hours": 2,
        "firm": False,
        "parts": [{"period": "2027-01-04", "units": 220}, {"period": "2027-01-11", "units": 90}],
        "quantity": 310,
        "at_horizons_end": True,
    }
    line = {"customer": "Acme", "product": "B", "period": "2027-01-04"}
    assert answer["shipments"][1] == line | {"units": 220}
    assert answer["shortages"] == [line | {"units": 40, "cause": "machine hours", "hours": 4}]
    assert [*answer["stock"][2].values()] == ["B", "2027-01-04", 260, 220, 0, 0, 0, 40]
    assert all(len({*map(len, table)}) == 1 for table in sections(schedule))
