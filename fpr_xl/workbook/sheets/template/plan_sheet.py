"""The sheet Plan: the settings of the master schedule."""

from openpyxl import Workbook

from fpr_xl.tables.schema import TABLES, policy
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.workbook import styles
from fpr_xl.workbook.sheets.example import Entries
from fpr_xl.workbook.sheets.template.drawing import CAPTION, TOP, add_title, put_link
from fpr_xl.workbook.sheets.template.entry import input_style, validate
from fpr_xl.workbook.styles import Canvas

_NOTE = "Enter Plan start and your stock, and press Solve for dated orders and truck loads."
_SECTIONS = {
    "": (f.PLAN_START,),
    "For one product. With several, use columns of these names on Products": (
        *(f.ON_HAND, f.SAFETY_STOCK, f.DAYS_OF_COVER, f.SHELF_LIFE),
    ),
    "Optional": (f.PLAN_WEEKS, f.FROZEN_DAYS, f.STORAGE_SPACE, f.LOTS_SPAN, f.EFFORT, f.MAY_WAIT),
}
_ADVISED = {f.MAY_WAIT: "no"}


def add_plan(workbook: Workbook, values: Entries) -> None:
    canvas = Canvas(workbook.create_sheet("Plan"), [23, 14, 15, 62], landscape=True)
    canvas.sheet.page_setup.fitToHeight = 1
    add_title(canvas, "The weekly master schedule", _NOTE)
    for column, text in enumerate(("Setting", "Value", "Unit", "What it is"), 1):
        style = styles.HEADER._replace(align="right" if column == 2 else "left", indent=column > 2)
        canvas.put(TOP, column, text, style)
    row = TOP
    for caption, fields in _SECTIONS.items():
        if caption:
            canvas.put(row := row + 1, 1, caption, CAPTION)
            canvas.height(row, 22)
        for field in fields:
            assert field in policy.PLANT.additions
            canvas.put(row := row + 1, 1, field.label, styles.LINE)
            canvas.put(row, 2, values.get(field.label, _ADVISED.get(field)), input_style(field))
            validate(canvas, field, f"B{row}")
            canvas.put(row, 3, field.unit or None, styles.REMARK)
            canvas.put(row, 4, field.help, styles.REMARK)

    canvas.put(row := row + 2, 1, "Fill in only those of these sheets that you need", CAPTION)
    for table in (each for each in TABLES if each.template and each.of_the_schedule):
        put_link(canvas, row := row + 1, 1, table.name, f"'{table.name}'!A1")
        summary = table.help.partition(". ")[0].removesuffix(".")
        for column, said in enumerate((f"{summary}.", None, None), 2):
            canvas.put(row, column, said, styles.REMARK._replace(indent=0))
