"""The sheets FPR Orders and FPR Shipments: each one flat table, headed in row 5."""

from collections.abc import Sequence
from datetime import datetime

from fpr_xl.cells import Cell, Rows
from fpr_xl.errors import Problem
from fpr_xl.model.mps.schedule import Schedule
from fpr_xl.tables.results.schedule_tables import order_table, shipment_table
from fpr_xl.tables.words.order_sheet import STAMP
from fpr_xl.workbook import styles
from fpr_xl.workbook.sheets.layout.page import Value
from fpr_xl.workbook.sheets.schedule.page import (
    DATE,
    MOMENT,
    NO_SCHEDULE,
    NOT_ASKED_FOR,
    SHORT,
    WHOLE,
    Field,
    SchedulePage,
    fitting,
)
from fpr_xl.workbook.styles import Style
from fpr_xl.xlsx.number_formats import EPOCH

_ORDERS = "Production orders", "FPR Orders"
_SHIPMENTS = "Shipments", "FPR Shipments"
_FIRM = 5  # the column that the planner fills
_STAMP_COLUMNS = 0, 4, 7, 8  # of its labels; the last two are of no use to a reader
_UNSEEN = styles.NOTE.showing(";;;")
_HOW_TO_FIRM = (
    "To keep an order as it is, type yes under Firm; you may then change its Machine, Date or "
    "Quantity. Quantity is the units to start. Start includes the setup. A working day of up to "
    "18 hours starts at 06:00. A longer one ends at midnight, so one of 24 hours starts at 00:00."
)
_HOW_TO_SHIP = (
    "A row for each product on a truck. A truck leaves at the end of its day's work. Fill is that "
    "of the whole truck, by Max per shipment."
)
_NO_TRUCKS = "No truck is needed: demand is met from the plant's stock, or from the customers' own."


def orders_bytes(
    schedule: Schedule | None, name: str, problems: Sequence[Problem], epoch: datetime = EPOCH
) -> bytes:
    """A workbook whose only sheet, of this name, lists the lots. Dates count from `epoch`."""
    if schedule is None:
        return _without_schedule(name, *_ORDERS, problems)
    header, *rows = table = order_table(schedule)
    units = _units_format(table, 4)
    formats = [None, None, None, DATE, units, None, MOMENT, MOMENT, "0.0#", units, None]
    names = [fitting([row[at] for row in table], least) for at, least in enumerate((18, 14, 12))]
    page = SchedulePage(name, [*names, 19, 12, 7, 20, 20, 8, 12, 34], True, epoch)
    page.titled(*_ORDERS)
    stamp: list[Value] = [None] * len(header)
    for column, label, value in zip(_STAMP_COLUMNS, STAMP, schedule.stamp, strict=True):
        stamp[column], stamp[column + 2] = label, value or None
    page.line(stamp, [*[styles.NOTE] * _STAMP_COLUMNS[2], _UNSEEN], width=len(stamp))
    page.paragraph(_HOW_TO_FIRM, styles.NOTE, padding=8)
    lost = len(schedule.unplanned)

    def look(row: int, field: int) -> Style:
        if field == _FIRM:
            return styles.INPUT
        if row < lost:
            return SHORT._replace(bold=False)
        is_kept = schedule.orders[row - lost].firm
        return styles.RESULT._replace(bold=False) if is_kept else styles.LINE

    page.listing(_fields(header, formats), rows, look, is_flat=True)
    return page.to_bytes()


def shipments_bytes(
    schedule: Schedule | None, name: str, problems: Sequence[Problem], epoch: datetime = EPOCH
) -> bytes:
    if schedule is None:
        return _without_schedule(name, *_SHIPMENTS, problems)
    header, *rows = table = shipment_table(schedule)
    formats = ["0", DATE, None, None, _units_format(table, 4), "0%", DATE, None]
    names = [fitting([row[at] for row in table], 20) for at in (2, 3)]
    page = SchedulePage(name, [7, 19, *names, 12, 8, 19, 48], True, epoch)
    page.titled(*_SHIPMENTS)
    page.next_row(8)
    page.paragraph(_HOW_TO_SHIP if rows else _NO_TRUCKS, styles.NOTE, padding=8)
    shaded = styles.LINE._replace(fill=styles.PALE_BLUE)

    def look(row: int, field: int) -> Style:
        truck = rows[row][0]
        return styles.LINE if isinstance(truck, int) and truck % 2 else shaded

    page.listing(_fields(header, formats), rows, look, is_flat=True)
    return page.to_bytes()


def _fields(header: Sequence[Cell], formats: Sequence[str | None]) -> list[Field]:
    return [Field(str(text), shown) for text, shown in zip(header, formats, strict=True)]


def _units_format(table: Rows, column: int) -> str:
    is_broken = any(isinstance(units := row[column], float) and units % 1 for row in table)
    return "#,##0.00" if is_broken else WHOLE


def _without_schedule(name: str, title: str, sheet: str, problems: Sequence[Problem]) -> bytes:
    page = SchedulePage(name, [100], False, EPOCH)
    page.titled(title, sheet)
    page.next_row(8)
    page.paragraph(NO_SCHEDULE if problems else NOT_ASKED_FOR, styles.BANNER, padding=18)
    page.attention(problems)
    return page.to_bytes()
