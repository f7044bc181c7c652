"""All the declared tables of a workbook, read in the order in which they refer to each other."""

from fpr_xl.model.fields import TEXT, Field
from fpr_xl.tables.finding.found import FoundTables
from fpr_xl.tables.finding.records import Records
from fpr_xl.tables.reading.declared.table_input import TableInput, read_table
from fpr_xl.tables.reading.schedule.working_week import check_shifts
from fpr_xl.tables.schema import TABLES, policy, schedule
from fpr_xl.tables.schema.table import Table
from fpr_xl.tables.words.numerals import Notation
from fpr_xl.tables.words.values import read_name


def read_declared(found: FoundTables, notation: Notation) -> dict[Table, TableInput]:
    if not found.declared:
        return {}
    names: dict[tuple[Table, Field], list[str]] = {}

    def note_names(table: Table, blocks: list[Records]) -> None:
        for block in blocks:
            for heading in (each for each in block.headings if each.field.kind is TEXT):
                cells = dict.fromkeys(block.cells(heading.column))
                names.setdefault((table, heading.field), []).extend(
                    read_name(cell).strip() for cell in cells
                )

    note_names(policy.CUSTOMERS, found.customers[:1])
    note_names(policy.PRODUCTS, found.products[:1])
    read = {}
    for table in (table for table in TABLES if table in found.declared):
        read[table] = read_table(table, found.declared[table], notation, names)
        note_names(table, [*found.declared[table]])
    check_shifts(read.get(schedule.MACHINES))
    return read
