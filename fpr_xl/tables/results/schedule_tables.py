"""A master schedule as a headline, and as flat tables for people.

Quantities are rounded for release in the orders and shipments, and exact elsewhere.
"""

from datetime import datetime

from fpr_xl.cells import Cell, Percent, Rows
from fpr_xl.figures import amount, percent
from fpr_xl.model.mps.orders import PlannedOrder
from fpr_xl.model.mps.review.causes import spelled
from fpr_xl.model.mps.schedule import Schedule
from fpr_xl.tables.results.load_remarks import is_nearly_empty, load_remarks, whole_fill
from fpr_xl.tables.results.schedule_json import lane_names, schedule_json
from fpr_xl.tables.results.schedule_review import (
    change_table,
    changes_by_urgency,
    comparison_table,
    risk_tables,
)
from fpr_xl.tables.words import order_sheet as words

__all__ = [
    "order_table",
    "schedule_headline",
    "schedule_json",
    "sections",
    "shipment_table",
    "shortage_table",
]

_FEW_UNITS = 20  # below this, fractions are shown
NO_BOUND = "no useful bound was proved, so a much cheaper schedule may exist"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def schedule_headline(schedule: Schedule) -> str:
    horizon, short = schedule.instance.horizon, schedule.projection.units_short
    work = f"Run {counted(len(schedule.orders), 'lot')}" if schedule.orders else "Make nothing"
    if schedule.trucks:
        work += f" and send {counted(len(schedule.trucks), 'truck')}"
    service = "All demand is met on time"
    if short:
        late, due = (_units(units) for units in (short, schedule.instance.demand.sum()))
        service = f"Of the {due} units due, {late} {'is' if late == '1' else 'are'} late"
    if needs := _to_arrange(schedule):
        service += f". The first period needs {' and '.join(needs)}"
    gap = f"gap {percent(schedule.gap)}" if schedule.has_useful_bound else "no useful lower bound"
    return (
        f"{work} from {spelled(horizon.start)} to {spelled(horizon.end)}. {service}. The whole "
        f"schedule costs {amount(schedule.cost)}, of which "
        f"{amount(schedule.controllable_cost, schedule.cost)} is controllable ({gap})"
    )


def _to_arrange(schedule: Schedule) -> list[str]:
    """What is unusual in the period that is about to be released."""
    overtime = round(float(schedule.projection.overtime[:, 0].sum()), 1)
    loaded = zip(schedule.trucks, schedule.whole_loads, strict=True)
    empty = sum(is_nearly_empty(schedule.instance, *each) for each in loaded if not each[0].period)
    needs = {f"{overtime:,g} h of overtime": overtime, counted(empty, "nearly empty truck"): empty}
    return [need for need, count in needs.items() if count]


def _units(units: float) -> str:
    """As the tables round them."""
    return f"{units:,.0f}" if units >= _FEW_UNITS else f"{units:.3g}"


def sections(schedule: Schedule) -> list[Rows]:
    """For the terminal. A table may be its header alone."""
    tables = [
        shortage_table(schedule),
        figure_table(schedule),
        comparison_table(schedule),
        order_table(schedule),
        shipment_table(schedule),
        change_table(schedule, changes_by_urgency(schedule).coming),
        *risk_tables(schedule),
    ]
    return [[list(map(_short, row)) for row in table] for table in tables]


def _short(cell: Cell) -> Cell:
    return f"{cell:%Y-%m-%d %H:%M}" if isinstance(cell, datetime) else cell


def figure_table(schedule: Schedule) -> Rows:
    gap: list[Cell] = [Percent(schedule.gap), "of the controllable cost"]
    return [
        ["Result", "Value", "Unit"],
        ["Cost", schedule.cost, "cost over the horizon"],
        ["Controllable cost", schedule.controllable_cost, "cost over the horizon"],
        ["Lower bound", schedule.lower_bound, "cost over the horizon"],
        ["Gap to the lower bound", *(gap if schedule.has_useful_bound else (None, NO_BOUND))],
        ["Lateness", schedule.late_units, "units times periods"],
    ]


def order_table(schedule: Schedule) -> Rows:
    """Firm orders that are not in the schedule come first."""
    instance = schedule.instance
    rows: Rows = [
        ["Order", "Product", "Machine", "Date", "Quantity", "Firm", words.START, words.END]
    ]
    rows[0] += "Setup hours", "Good units", words.STATUS
    for lost in schedule.unplanned:
        rows.append([*lost[:5], words.FIRM_MARK if lost.marked else None, None, None, None, None])
        rows[-1].append(f"Not planned: {lost.reason}")
    kept = {order.lot[:3]: order.number for order in schedule.orders if order.firm}
    for order in schedule.orders:
        rows.append(
            [
                order.number,
                instance.products[order.lot.product].name,
                instance.machines[order.lot.machine].name,
                order.day,
                order.quantity,
                words.FIRM_MARK if order.firm and order.firm.marked else None,
                order.times.start.at,
                order.times.end.at,
                order.setup_hours,
                _good_units(order),
                _status(order, kept.get(order.lot[:3])),
            ]
        )
    return rows


def _good_units(order: PlannedOrder) -> float:
    good = order.good_units * order.quantity / order.lot.units
    return round(good, 0 if good >= _FEW_UNITS and not order.quantity % 1 else 2)


def _status(order: PlannedOrder, kept: str | None) -> str:
    """`kept` is the number of a firm order of the same product, machine and period."""
    status = words.PLANNED
    if firm := order.firm:
        status = words.LISTED if firm.listed else words.FIRM if firm.marked else words.FROZEN
    remarks = {
        words.LATE: order.first_day > order.day,
        words.EARLY: order.first_day < order.day,
        f"tops up {kept}: raising that order may save a setup": kept and not order.firm,
        "goes on from Running now": order.goes_on,
        "the machine waits, set up": order.is_set_up and not order.goes_on,
        "last lot of the horizon": order.at_horizons_end,
    }
    return "; ".join([status, *(remark for remark, holds in remarks.items() if holds)])


def shipment_table(schedule: Schedule) -> Rows:
    """A row for each product on each truck."""
    instance = schedule.instance
    rows: Rows = [["Truck", "Date", "Customer", "Product", "Quantity", "Fill", "Arrives"]]
    rows[0].append("Remark")
    loaded = zip(schedule.trucks, schedule.whole_loads, strict=True)
    for number, (truck, loads) in enumerate(loaded, 1):
        share, remarks = whole_fill(instance, truck, loads), load_remarks(instance, truck, loads)
        fill = None if share is None else Percent(share)
        for (lane, _), load, remark in zip(truck.loads, loads, remarks, strict=True):
            if load.quantity or remark:
                names = lane_names(instance, lane)
                rows.append(
                    [number, truck.leaves, *names, load.quantity, fill, truck.arrives, remark]
                )
    return rows


def shortage_table(schedule: Schedule) -> Rows:
    """What is due and not met at each period's end."""
    instance = schedule.instance
    rows: Rows = [["Customer", "Product", "Period", "Due", "Units short", "Cause", "Hours missing"]]
    for lane, period, units, cause, hours in schedule.shortages:
        first, _, due = instance.horizon.periods[period]
        rows.append([*lane_names(instance, lane), first, due, units, str(cause), hours])
    return rows
