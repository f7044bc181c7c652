"""A table with periods or names across its columns, as one with a record for each cell."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fpr_xl.cells import Area, Cell, Grid, Place, is_blank
from fpr_xl.model.fields import TEXT
from fpr_xl.tables.finding.declared.found_table import FoundTable
from fpr_xl.tables.finding.records import Heading, Records
from fpr_xl.tables.schema.table import Across
from fpr_xl.tables.words.labels import same_name
from fpr_xl.tables.words.numerals import is_dash
from fpr_xl.tables.words.values import read_name


@dataclass(eq=False)
class Unpivoted(Records):
    """The columns of `wide` that name a record, then the headers across, then the cells."""

    wide: FoundTable = dataclasses.field(kw_only=True)
    kept: list[int] = dataclasses.field(kw_only=True)
    origins: list[tuple[int, int]] = dataclasses.field(kw_only=True)  # a record and a column there

    def place(self, record: int, column: int) -> Place:
        row, across = self.origins[record]
        if column == len(self.kept):
            return self.wide.header_place(across)
        return self.wide.place(row, self.kept[column] if column < len(self.kept) else across)

    def places_of(self, records: Sequence[int], column: int) -> list[Place]:
        return [self.place(record, column) for record in records]

    def header_place(self, column: int) -> Place:
        return self.wide.header_place([*self.kept, self.wide.across[0].column][: column + 1][-1])

    def header_text(self, column: int) -> str:
        is_kept = column < len(self.kept)
        return (
            self.wide.header_text(self.kept[column])
            if is_kept
            else self.headings[column - len(self.unit_columns)].field.label
        )

    @property
    def area(self) -> Area:
        return self.wide.area


def unpivoted(wide: FoundTable, across: Across) -> Unpivoted:
    kept = [heading for heading in wide.headings if heading not in wide.across]
    sources = [*(heading.column for heading in kept), *wide.unit_columns]
    names = list(map(wide.cells, sources))
    heads = {h.column: wide.grid.columns[h.column][wide.header or 0] for h in wide.across}
    origins = [
        (record, column)
        for column in heads
        for record, cell in enumerate(wide.cells(column))
        if not is_blank(cell)
    ]
    if across.headers.kind is TEXT:
        origins = [at for at in origins if not _is_a_filler(wide, *at, [c[at[0]] for c in names])]
    cells = [wide.grid.columns[column][wide.rows[record]] for record, column in origins]
    columns: list[list[Cell]] = [[each[record] for record, _ in origins] for each in names]
    columns += [heads[column] for _, column in origins], cells
    formats = {code: at for heading in wide.across for code, at in heading.formats.items()}
    heading = across.turned if wide.is_turned and across.turned else across.headers
    headings = [*kept, Heading(0, heading), replace(wide.across[0], formats=formats)]
    positions = [*range(len(kept)), len(sources), len(sources) + 1]
    span, rows = range(len(columns)), range(len(origins))
    return Unpivoted(
        Grid(wide.grid.sheet, columns, rows, span),
        0,
        [replace(h, column=at) for at, h in zip(positions, headings, strict=True)],
        span,
        rows,
        titles=wide.titles,
        wide=wide,
        unit_columns=list(range(len(kept), len(sources))),
        kept=sources,
        origins=origins,
    )


def _is_a_filler(wide: FoundTable, record: int, column: int, names: list[Cell]) -> bool:
    """Whether a cell is the dash or the x that people put on a matrix's diagonal."""
    cell = wide.grid.columns[column][wide.rows[record]]
    if not (is_dash(cell) or read_name(cell).strip().lower() in ("x", "n/a")):
        return False
    return same_name(wide.header_text(column)) in (same_name(read_name(name)) for name in names)
