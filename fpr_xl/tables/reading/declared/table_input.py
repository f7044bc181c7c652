"""A declared table, read and checked against its declaration."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as default
from datetime import date
from typing import NamedTuple

from fpr_xl.cells import Place, is_blank
from fpr_xl.diagnostics import declared_tables as said
from fpr_xl.errors import Problem, merged
from fpr_xl.model.arrays import Array, shared
from fpr_xl.model.fields import TEXT, Field
from fpr_xl.tables.finding.cues import SAYS_TOTAL
from fpr_xl.tables.finding.declared.found_table import FoundTable
from fpr_xl.tables.reading.checks.unit_agreement import UnitChecks
from fpr_xl.tables.reading.columns import Columns, read_columns
from fpr_xl.tables.reading.declared.unpivot import unpivoted
from fpr_xl.tables.reading.declared.worded_cells import with_words
from fpr_xl.tables.schema.table import Table
from fpr_xl.tables.words.labels import same_name
from fpr_xl.tables.words.names import Names
from fpr_xl.tables.words.numerals import Notation
from fpr_xl.tables.words.values import quote

NamesOf = Mapping[tuple[Table, Field], Sequence[str]]


class Record(NamedTuple):
    """One row of a table. A name that refers to another table is spelled as it is there."""

    columns: Columns
    names: Mapping[Field, Sequence[str]]
    row: int

    def name(self, field: Field) -> str:
        return self.names[field][self.row] if field in self.names else ""

    def number(self, field: Field, plant: Mapping[str, Array] | None = None) -> float | None:
        """In the model's unit, for which some units need figures of the `plant`."""
        if (reading := self.columns.readings.get(field.key)) is None:
            return None
        amount = reading.amounts[self.row]
        value = float(reading.converted(shared(amount), plant or {}) if plant else amount)
        return None if math.isnan(value) else value

    def day(self, field: Field) -> date | None:
        return None if (number := self.number(field)) is None else date.fromordinal(int(number))

    def place(self, field: Field) -> Place | None:
        own = self.columns.place(self.row, field.key)
        return own or self.columns.cell_place(self.row, self.columns.table.headings[0].column)


@dataclass
class TableInput:
    """With `errors`, the records mean nothing."""

    table: Table
    blocks: list[Columns] = default(default_factory=list)
    records: list[Record] = default(default_factory=list)
    errors: list[Problem] = default(default_factory=list)
    warnings: list[Problem] = default(default_factory=list)
    found: Sequence[FoundTable] = ()  # with the blocks that have no rows

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)


def read_table(
    table: Table, found: Sequence[FoundTable], notation: Notation, names_of: NamesOf
) -> TableInput:
    """`names_of` has the names in the tables that this one may refer to."""
    read = TableInput(table, found=found)
    for block in found:
        read.errors += block.problems
        read.warnings += block.warnings
        size = len(block.rows) * max(len(block.across), 1)
        if size > table.most_rows:
            most = table.most_rows
            read.errors.append(said.TOO_LARGE(block.corner, table=table.name, size=size, most=most))
        elif block.rows:
            records = unpivoted(block, table.across) if table.across and block.across else block
            _add_block(read, with_words(read_columns(records, notation), table), names_of)
    units = UnitChecks.of([], [], read.blocks)
    read.errors += *units.problems, *_repeated_keys(read)
    read.warnings += units.warnings
    read.errors = list(dict.fromkeys(read.errors))
    return read


def _add_block(read: TableInput, columns: Columns, names_of: NamesOf) -> None:
    table, headings = read.table, columns.table.headings
    names = {h.field: columns.names(h.field.key) or [] for h in headings if h.field.kind is TEXT}
    subtotals: set[int] = set()
    for field in names.keys() & table.references.keys():
        targets = table.references[field]
        if known := Names(name for target in targets for name in names_of.get(target, ())):
            spelled = {name: known.find(name) for name in dict.fromkeys(names[field]) if name}
            unknown = [name for name, found in spelled.items() if found is None]
            totals = set(filter(SAYS_TOTAL.search, unknown))
            subtotals |= {row for row, name in enumerate(names[field]) if name in totals}
            if strangers := [name for name in unknown if name not in totals]:
                place = columns.place(names[field].index(strangers[0]), field.key)
                read.errors.append(_unknown(strangers, known, targets[0][0], place))
            names[field] = [spelled.get(name) or name for name in names[field]]
    rows = [row for row in range(len(columns)) if row not in subtotals]
    for row, problems in columns.left_out.items():  # no older workbook has this table
        columns.problems.setdefault(row, []).extend(problems)
    read.blocks.append(columns)
    read.records += (Record(columns, names, row) for row in rows)
    read.errors += merged(
        p._replace(cause=p.cause or "") for row in rows for p in columns.problems.get(row, ())
    )
    for ways in map(table.ways_to_give, table.required):
        headed, empty = [field for field in ways if field.key in columns.positions], rows
        for field in headed:
            cells = columns.table.cells(columns.positions[field.key])
            empty = [row for row in empty if is_blank(cells[row])]
        if empty:
            field = headed[0]
            place = columns.place(empty[0], field.key)
            read.errors.append(said.VALUE_MISSING(place, label=field.label, more=more(len(empty))))


def _unknown(names: list[str], known: Names, home: Table, place: Place | None) -> Problem:
    nearest = known.nearest(names[0])
    return said.UNKNOWN_NAME(
        place,
        name=quote(names[0]),
        table=home.name,
        hint=f" Did you mean {quote(nearest)}?" if nearest else "",
        others=f" Nor are {', '.join(map(quote, names[1:6]))}." * (len(names) > 1),
    )


def _repeated_keys(read: TableInput) -> Iterator[Problem]:
    first: dict[tuple[str, ...], Record] = {}
    for record in read.records if read.table.key else ():
        names = [record.name(field) or str(record.number(field) or "") for field in read.table.key]
        earlier = first.setdefault(tuple(map(same_name, names)), record)
        if earlier is not record and any(names):
            field, what = read.table.key[0], " with ".join(map(quote, filter(None, names)))
            yield said.KEY_REPEATED(record.place(field), what=what, other=earlier.place(field))


def more(count: int) -> str:
    """What to add to a message about the first of several rows."""
    return f", as it is in {count - 1:,} more" if count > 1 else ""
