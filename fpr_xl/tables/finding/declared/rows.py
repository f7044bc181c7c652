"""The records of a declared table, and what among and beside them is no input."""

import re
from math import isclose

from fpr_xl.cells import Cell, is_blank
from fpr_xl.diagnostics import declared_tables as said
from fpr_xl.errors import Problem
from fpr_xl.model.fields import DATE, TEXT
from fpr_xl.tables.finding import cues
from fpr_xl.tables.finding.declared.found_table import FoundTable
from fpr_xl.tables.finding.unused import Unused, doubted, passed_over
from fpr_xl.tables.schema.table import Found, Table
from fpr_xl.tables.words.unit_texts import states_units, unit_in_cell
from fpr_xl.tables.words.values import quote, read_name

_FINISHED = re.compile("done|completed?|finished|delivered|shipped|quarantined?", re.IGNORECASE)

_AVERAGES = ("average", "mean", "avg")


def add_rows(found: FoundTable, table: Table, end: int) -> None:
    """Give a table the rows from its header to the grid's row `end`."""
    assert found.header is not None
    columns = [found.grid.columns[heading.column] for heading in found.headings]
    rows = [r for r in range(found.header + 1, end) if not all(is_blank(c[r]) for c in columns)]
    if rows and _take_units(found, rows[0]):
        rows = rows[1:]
    while rows and _is_a_footnote(found, rows):
        rows.pop()
    while rows and _is_a_total(found, rows):
        place = found.grid.place(rows.pop(), found.span[0])
        found.unused.append(Unused(place, "", None, "This row is the total of the others."))
    found.rows = rows
    if table.found is not Found.BY_SIGNATURE:
        _account_for_columns(found)


def _take_units(found: FoundTable, row: int) -> bool:
    """Whether a row holds the columns' units, which they then take."""
    cells = [(h, c) for h in found.headings if not is_blank(c := found.grid.columns[h.column][row])]
    numeric = [(heading, cell) for heading, cell in cells if heading.field.kind is not TEXT]
    units = [cues.unit_in(str(cell), True) if cues.is_text(cell) else () for _, cell in numeric]
    is_named = len(numeric) < len(cells) and not any(unit_in_cell(str(c)) for _, c in numeric)
    if is_named or not units or not all(units) or found.across:
        return False
    for (heading, _), unit in zip(numeric, units, strict=True):
        heading.unit, heading.unit_place = (
            heading.unit + unit,
            found.grid.place(row, heading.column),
        )
    return True


def _is_a_footnote(found: FoundTable, rows: list[int]) -> bool:
    """Whether the last row is a sentence alone."""
    cells = [cell for at in found.span if not is_blank(cell := found.grid.columns[at][rows[-1]])]
    return len(cells) == 1 and cues.is_text(cells[0]) and len(str(cells[0]).split()) > 3


def _is_a_total(found: FoundTable, rows: list[int]) -> bool:
    """Whether the last row says that it is a total, or has no name and sums the others."""
    grid, (*others, last) = found.grid, rows
    naming = [h for h in found.headings if h.field.kind is TEXT or h.field.kind is DATE]
    texts = [read_name(grid.columns[at][last]).strip() for at in found.span]
    if any(cues.IS_TOTAL.fullmatch(text) or text.lower() in _AVERAGES for text in texts[:3]):
        return True
    if not others or any(texts[heading.column - found.span.start] for heading in naming):
        return False
    figures = [grid.columns[h.column] for h in found.headings if h not in naming]
    return all(
        isclose(_figure(cells[last]), sum(_figure(cells[row]) for row in others), abs_tol=len(rows))
        for cells in figures
    )


def _figure(cell: Cell) -> float:
    try:
        return float(read_name(cell) or 0)
    except ValueError:
        return 0


def _account_for_columns(found: FoundTable) -> None:
    run = [] if found.is_turned else found.across
    between = range(run[0].column, run[-1].column) if run else None
    for column in found.other_columns():
        text, place = found.header_text(column), found.header_place(column)
        cells = found.cells(column)
        if states_units(text):
            found.unit_columns.append(column)
        elif not any(map(cues.is_figure, cells)):
            found.warnings += _set_aside(found, column)
        elif cues.SAYS_TOTAL.search(text):
            found.unused.append(Unused(place, text, None, "This column is a total."))
        elif between and column in between:  # a run of periods is taken whole or not at all
            found.problems.append(said.NOT_A_PERIOD(place, header=quote(text)))
        else:
            kind = said.UNKNOWN_PERIOD if run else said.UNKNOWN_COLUMN
            unknown = doubted(kind(place, header=quote(text)), text)
            found.unused.append(passed_over(place, text, None, "column") or unknown)


def _set_aside(found: FoundTable, column: int) -> list[Problem]:
    """A warning for the first row whose status or remark says that it no longer counts."""
    cells = found.cells(column)
    over = {cell for cell in set(cells) if isinstance(cell, str) and _is_over(cell.strip())}
    return [
        said.ROW_STILL_COUNTED(found.place(cells.index(text), column), text=quote(text))
        for text in sorted(over, key=cells.index)[:1]
    ]


def _is_over(text: str) -> bool:
    return bool(cues.EXCLUDES.search(text) or _FINISHED.fullmatch(text))
