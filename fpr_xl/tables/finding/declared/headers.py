"""The header row of a declared table: a label a column, or periods or names across."""

from collections.abc import Iterator
from itertools import pairwise

from fpr_xl.cells import Cell, Grid, Place, is_blank
from fpr_xl.diagnostics import declared_tables as said
from fpr_xl.figures import some
from fpr_xl.model.fields import DATE, TEXT, Field
from fpr_xl.tables.finding.cues import IS_TOTAL, is_figure, is_text
from fpr_xl.tables.finding.declared.found_table import FoundTable, field_in
from fpr_xl.tables.finding.records import Heading
from fpr_xl.tables.schema.table import Across, Found, Table
from fpr_xl.tables.words.labels import is_a_remark
from fpr_xl.tables.words.names import Names
from fpr_xl.tables.words.text import MONEY, Words, words_of
from fpr_xl.tables.words.time.dates import readings_of
from fpr_xl.tables.words.values import quote, read_name
from fpr_xl.tables.words.vocabulary import unit_words

_TITLE_ROWS = 3
_Title = tuple[str, Place]


def header_at(grid: Grid, row: int, table: Table) -> FoundTable | None:
    """The table with its headings and no rows yet, if this row heads it."""
    cells = {at: cell for at, cell in enumerate(grid.row(row)) if not is_blank(cell)}
    if not cells:
        return None
    matches = {at: m for at, cell in cells.items() if (m := field_in(cell, tuple(table.fields)))}
    if table.found is Found.BY_SIGNATURE:  # we wrote the labels, and other columns beside them
        matches = {at: match for at, match in matches.items() if cells[at] == match.field.label}
    headings = [Heading(at, match.field, match.unit) for at, match in matches.items()]
    span = range(min(cells), max(cells) + 1)
    found = FoundTable(grid, row, headings, span, [], titles=_titles(grid, row))
    fields = {heading.field for heading in headings}
    if all(fields.intersection(table.ways_to_give(f)) for f in table.required or table.fields):
        return found
    across, others = table.across, {at: cells[at] for at in cells.keys() - matches.keys()}
    if across is None or not others:
        return None
    if across.headers.kind is DATE:
        return _with_periods_down(found, across, others) or _with_periods(found, across, others)
    return _with_matrix(found, table, others)


def lack_of_header(grid: Grid, table: Table) -> list[FoundTable]:
    """Figures in a table's place that have no header of its."""
    if not any(is_figure(cell) for column in grid.columns for cell in column):
        return []
    found = FoundTable(grid, 0, [], range(len(grid.columns)), [])
    ways = map(table.ways_to_give, table.required or table.fields)
    headers = " and ".join(" or ".join(field.label for field in fields) for fields in ways)
    shape = ""
    if table.across and table.across.headers.kind is DATE:
        shape = ", or a column for each period, headed by its first day with the year"
        if table.across.turned:
            shape += ", or a column of dates and then one for each name in Products"
    elif table.across:
        shape = ", or the same names down the first column and along the top"
    rows = [
        [c for c in grid.row(row) if is_text(c)] for row in range(min(len(grid.row_numbers), 5))
    ]
    unknown = [quote(str(c)) for c in max(rows, key=len) if not field_in(c, tuple(table.fields))]
    shape += f". We do not know {some(unknown)}" if unknown else ""
    found.problems.append(said.NO_HEADER(found.corner, table=table.name, needs=headers + shape))
    return [found]


def _with_periods(found: FoundTable, across: Across, others: dict[int, Cell]) -> FoundTable | None:
    dated = sorted(at for at, cell in others.items() if readings_of(cell))
    numbers = [cell for at in dated if is_figure(cell := others[at])]
    # A row of quantities may look like dates that have lost their format, but it does not rise.
    are_quantities = any(is_figure(cell) and not readings_of(cell) for cell in others.values())
    rises = all(read_name(one) < read_name(other) for one, other in pairwise(numbers))
    if not dated or are_quantities or not rises or len(dated) + len(found.headings) < 2:
        return None
    if len(dated) == 1 and found.column_of(across.cells[0]) is not None:
        return None  # a title such as "Forecast", with its date
    found.headings = [h for h in found.headings if h.field.kind is TEXT]
    return _spread(found, dated, across.cells[0], ())


def _with_periods_down(
    found: FoundTable, across: Across, others: dict[int, Cell]
) -> FoundTable | None:
    """A column of dates, and then columns of figures under names. See `linked_to_products`."""
    assert found.header is not None
    grid, below = found.grid, found.header + 1
    labelled = found.column_of(across.headers)
    if across.turned is None or below == len(grid.row_numbers):
        return None
    if any(map(_is_plainly_a_date, others.values())):
        return None
    dated = (at for at, cell in enumerate(grid.row(below)) if _is_plainly_a_date(cell))
    side = next(dated, None) if labelled is None else labelled
    if side is None or not readings_of(grid.columns[side][below]):
        return None
    kept = [heading for heading in found.headings if heading.column != side]
    names = {at: read_name(cell) for at, cell in sorted(others.items()) if at > side}
    columns = [
        at
        for at, name in names.items()
        if any(map(is_figure, grid.columns[at][below:]))
        and not (IS_TOTAL.fullmatch(name) or is_a_remark(name))
    ]
    if not columns or any(h.field is across.turned or h.field.kind is not TEXT for h in kept):
        return None
    found.headings, found.is_turned = [*kept, Heading(side, across.headers)], True
    found.span = range(min(side, found.span.start), found.span.stop)
    return _spread(found, columns, across.cells[0], ())


def _is_plainly_a_date(cell: Cell) -> bool:
    """A number may be a date that has lost its format, but also a product's code."""
    return bool(readings_of(cell)) and not is_figure(cell)


def _with_matrix(found: FoundTable, table: Table, others: dict[int, Cell]) -> FoundTable | None:
    """A matrix has a column of the names that also head its other columns."""
    assert table.across and found.header is not None
    grid, below = found.grid, found.header + 1
    heads = Names(read_name(cell).strip() for cell in others.values())

    def shared(column: int) -> int:
        cells = grid.columns[column][below : below + len(others) + 1]
        return len({heads.find(read_name(cell)) for cell in cells} - {None})

    side = max(range(min(min(others) + 2, len(grid.columns))), key=shared)
    columns = sorted(at for at in others if at > side)
    if shared(side) < max(2, len(columns) / 2):
        return None
    corner = grid.columns[side][found.header]
    said_around = [read_name(corner), *(text for text, _ in found.titles), grid.sheet]
    down = next(field for field in table.required if field is not table.across.headers)
    found.headings = [h for h in found.headings if h.column != side] + [Heading(side, down)]
    found.span = range(min(side, found.span.start), found.span.stop)
    if words_of(read_name(corner))[:1] == (table.across.headers.label.lower(),):
        found.problems.append(said.MATRIX_TURNED(found.header_place(side), down=down.label))
    field, unit = next(_contents(said_around, table.across), (None, ()))
    if field is None:
        labels = " or ".join(f'"{each.label}"' for each in table.across.cells)
        found.problems.append(said.MATRIX_OF_WHAT(found.header_place(side), labels=labels))
    return _spread(found, columns, field or table.across.cells[0], unit)


def _contents(texts: list[str], across: Across) -> Iterator[tuple[Field, Words]]:
    """The field that each text says a matrix holds, with the unit that any of them gives."""
    worded = [words_of(text) for text in texts]
    periods = (unit_words.SHORT_PERIODS.get(w, w) for words in worded for w in words if w != "a")
    time = tuple(p for p in periods if unit_words.PERIOD_OF.get(p) in ("hour", "minute", "day"))[:1]
    for words in worded:
        stems = {word.removesuffix("s") for word in words}
        money = tuple(word for word in words if word[0] == MONEY)
        is_money = bool(money) or not stems.isdisjoint(("cost", "price"))
        is_time = bool(time and not is_money) or not stems.isdisjoint(("time", "duration"))
        if is_money != is_time:
            field = next(each for each in across.cells if each.is_money == is_money)
            yield field, money if is_money else time


def _spread(found: FoundTable, columns: list[int], field: Field, unit: Words) -> FoundTable:
    found.across = [Heading(at, field, unit) for at in columns]
    found.headings = sorted([*found.headings, *found.across], key=lambda heading: heading.column)
    return found


def _titles(grid: Grid, header: int) -> list[_Title]:
    """The lines of text just above a header, the nearest first."""
    titles = []
    for row in range(header - 1, max(header - 1 - _TITLE_ROWS, -1), -1):
        cells = {at: cell for at, cell in enumerate(grid.row(row)) if not is_blank(cell)}
        if len(cells) > 2 or not all(map(is_text, cells.values())):
            break
        if cells:
            titles.append((" ".join(map(str, cells.values())), grid.place(row, min(cells))))
    return titles
