"""The sheets that hold a table each."""

from collections.abc import Sequence
from datetime import date

from openpyxl import Workbook
from openpyxl.styles import Border, Side
from openpyxl.worksheet.table import Table as ExcelTable
from openpyxl.worksheet.table import TableColumn

from fpr_xl.cells import Area, column_letters
from fpr_xl.model import fields
from fpr_xl.model.fields import Field
from fpr_xl.tables.schema import policy
from fpr_xl.tables.schema.table import Across, Found, Table
from fpr_xl.workbook import styles
from fpr_xl.workbook.sheets.example import PAPER, Entries
from fpr_xl.workbook.sheets.template.drawing import (
    LAST_ROW,
    TOP,
    add_title,
    in_colour,
    print_at_scale,
    show_where,
    style_column,
)
from fpr_xl.workbook.sheets.template.entry import input_style, offer, validate
from fpr_xl.workbook.sheets.template.unit_choices import headers_of
from fpr_xl.workbook.styles import Canvas

# LibreOffice does not extend a table as one types under it, so each comes with this many rows.
_ROOM = {"Customers": 500, "Scenarios": 50, "Products": 100}
_USUAL_ROOM = 100
_WIDTH = {"Customers": 14, "Scenarios": 10.5, "Products": 15}
_USUAL_FOR_PRODUCTS = (
    "Product",
    "Production rate per year",
    "Setup time in hours",
    "Setup cost",
    "Unit cost",
    "Holding cost per year",
    "Defect rate",
    "Yield",
    "On hand",
    "Safety stock",
    "Lot multiple",
    "Machine",
)
_PERIODS = 26  # columns that stand ready for their dates

Columns = dict[Field, str]  # with the header of each


def add_customers(workbook: Workbook, customers: Sequence[Entries]) -> Columns:
    table = policy.CUSTOMERS
    columns = {field: field.label for field in (*table.fields, *table.additions)}
    columns |= _columns(table, customers)
    add_title(_add_table(workbook, table, columns, customers), "Customers", table.help)
    return {field: columns[field] for field in table.fields}


def add_scenarios(workbook: Workbook, scenarios: Sequence[Entries]) -> None:
    table = policy.SCENARIOS
    columns = {field: field.label for field in (fields.SCENARIO, fields.CUSTOMER_SET)}
    columns |= _columns(table, scenarios or PAPER.scenarios)
    canvas = _add_table(workbook, table, columns, scenarios)
    add_title(canvas, "What if…", table.help, note_column=2)
    print_at_scale(canvas)
    canvas.sheet.print_title_cols = "A:A"


def add_products(workbook: Workbook, products: Sequence[Entries]) -> None:
    table = policy.PRODUCTS
    columns = _columns(table, products or [dict.fromkeys(_USUAL_FOR_PRODUCTS, "")])
    add_title(_add_table(workbook, table, columns, products), "Products", table.help)


def add_declared(workbook: Workbook, table: Table, records: Sequence[Entries]) -> None:
    """A table that is known by its sheet's name. It needs no Excel table, which takes no dates."""
    columns = _columns(table, [dict.fromkeys(table.template, ""), *records])
    canvas = _add_table(workbook, table, columns, records)
    add_title(canvas, table.name, table.help)
    canvas.sheet.sheet_properties.tabColor = styles.RULE
    if table.across and table.across.headers.kind is fields.DATE:
        _add_periods(canvas, len(columns) + 1, table.across, records)


def _add_periods(canvas: Canvas, left: int, across: Across, records: Sequence[Entries]) -> None:
    days = [header for header in (records[0] if records else ()) if header[0].isdigit()]
    heading = input_style(across.headers)._replace(bold=True)
    heading = heading if days else heading._replace(fill=None, border=None)
    for column, day in enumerate([*days, *[""] * (_PERIODS - len(days)) * (not days)], left):
        canvas.widen(column, 12)
        canvas.put(TOP, column, date.fromisoformat(day) if day else None, heading)
        for row, record in enumerate(records, TOP + 1):
            canvas.put(row, column, record.get(day), input_style(across.cells[0]))
    validate(canvas, across.headers, Area("", TOP, left, TOP, column).address)
    _colour(canvas, Area("", TOP, left, TOP + max(len(records), _USUAL_ROOM), column))
    canvas.sheet.print_title_cols = f"A:{column_letters(left - 1)}"
    print_at_scale(canvas)


def _columns(table: Table, records: Sequence[Entries]) -> Columns:
    """The columns that these records fill, in the order in which they first do."""
    known = (*table.fields, *table.additions)
    by_header = {header: field for field in known for header in headers_of(field) or [field.label]}
    headers = (header for record in records for header in record if not header[0].isdigit())
    return {by_header[header]: header for header in headers}


def _add_table(
    workbook: Workbook, table: Table, columns: Columns, records: Sequence[Entries]
) -> Canvas:
    name = table.name
    _, *others = (15 if field.kind is fields.TEXT else _WIDTH.get(name, 14) for field in columns)
    canvas = Canvas(workbook.create_sheet(name), [23, *others], landscape=True)
    sheet = canvas.sheet
    has_periods = table.across and table.across.headers.kind is fields.DATE
    sheet.freeze_panes = f"{column_letters(len(columns) + 1 if has_periods else 2)}{TOP + 1}"
    sheet.print_title_rows = f"{TOP}:{TOP}"
    canvas.height(TOP, 46 if name == "Scenarios" else 32)
    for column, (field, header) in enumerate(columns.items(), 1):
        style, letter = input_style(field), column_letters(column)
        style_column(canvas, column, style._replace(fill=None, border=None))
        canvas.put(
            TOP, column, header, styles.HEADER._replace(align=style.align, indent=style.indent)
        )
        if headers := headers_of(field):
            offer(canvas, field, headers, f"{letter}{TOP}")
        for row, record in enumerate(records or [{}], TOP + 1):
            canvas.put(row, column, record.get(header), style)
        validate(canvas, field, f"{letter}{TOP + 1}:{letter}{LAST_ROW}")

    area = Area(name, TOP, 1, TOP + max(len(records), _ROOM.get(name, _USUAL_ROOM)), len(columns))
    if table.found is Found.ANYWHERE:
        listed = ExcelTable(displayName=name, ref=area.address)
        listed.tableColumns = [TableColumn(id, name=h) for id, h in enumerate(columns.values(), 1)]
        sheet.add_table(listed)
    _colour(canvas, area._replace(top=TOP + 1))
    return canvas


def _colour(canvas: Canvas, area: Area) -> None:
    """Cells that are coloured only by a condition are not printed while they are empty."""
    look = in_colour(styles.INPUT.colour, styles.INPUT.fill)
    rule = Side("thin", f"FF{styles.RULE}")
    look.border = Border(rule, rule, rule, rule)
    show_where(canvas, area.address, "TRUE", look)
