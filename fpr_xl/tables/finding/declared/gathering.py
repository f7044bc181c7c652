"""What the search takes from the declarations: tables by name first, and additions last."""

import re
from collections.abc import Callable, Iterable

from fpr_xl.cells import Grid, Place
from fpr_xl.diagnostics import schedule_inputs
from fpr_xl.diagnostics.wheel import TURN_WITHOUT_WHEEL
from fpr_xl.model.fields import PRODUCT, TEXT
from fpr_xl.tables.finding.cues import OPTIONS
from fpr_xl.tables.finding.declared.additions import added_columns, added_lines, claim_columns
from fpr_xl.tables.finding.declared.by_name import find_table
from fpr_xl.tables.finding.declared.found_table import FoundTable, field_in
from fpr_xl.tables.finding.declared.headers import lack_of_header
from fpr_xl.tables.finding.found import FoundTables, Source
from fpr_xl.tables.finding.headed.tables import find_customers, is_convincing
from fpr_xl.tables.finding.label_map import LabelMap
from fpr_xl.tables.finding.unused import Unused, doubted
from fpr_xl.tables.schema import TABLES, policy, schedule
from fpr_xl.tables.schema.schedule_fields import MAY_WAIT, OF_THE_WHEEL, PLAN_START, TURN_LENGTH
from fpr_xl.tables.schema.table import Found, Table
from fpr_xl.tables.words.names import Names
from fpr_xl.tables.words.time.dates import readings_of

Declared = dict[Table, list[FoundTable]]

_HOLDS_SETTINGS = re.compile(r"\W*(?:plant?|schedule|mps)\W*", re.IGNORECASE)


def by_name(source: Source, labels_of: Callable[[str], LabelMap]) -> Declared:
    """A sheet called Forecast that holds the customers, with their costs, stays theirs."""

    def is_free(block: FoundTable) -> bool:
        customers = filter(is_convincing, find_customers(labels_of(block.grid.sheet)))
        return not any(table.area.meets(block.area) for table in customers)

    tables = (table for table in TABLES if table.found is not Found.ANYWHERE)
    found = {table: list(filter(is_free, find_table(source, table))) for table in tables}
    return {table: blocks for table, blocks in found.items() if blocks}


def linked_to_products(found: FoundTables, declared: Declared) -> Declared:
    """Headers beside a column of dates are a table's only if one of them names a product."""
    products = Names(name for table in found.products[:1] for name in table.names(PRODUCT))

    def linked(table: Table, block: FoundTable) -> list[FoundTable]:
        names = (block.header_text(heading.column) for heading in block.across)
        is_linked = not block.is_turned or any(map(products.find, names))
        return [block] if is_linked else lack_of_header(block.grid, table)

    return {
        table: [kept for block in blocks for kept in linked(table, block)]
        for table, blocks in declared.items()
    }


def settings_sheets(found: FoundTables, sheets: Iterable[str]) -> list[str]:
    """Where the plant's additions may stand."""
    named = (name for name in sheets if _HOLDS_SETTINGS.fullmatch(name) or OPTIONS.search(name))
    return list(dict.fromkeys([*(plant_list.place.sheet for plant_list in found.plants), *named]))


def claim_additions(found: FoundTables, grids: Iterable[Grid]) -> None:
    """Before anything is called unknown. `grids` may hold those of the plant."""
    for table in found.customers[:1]:
        claim_columns(table, policy.CUSTOMERS)
    for table in found.products[:1]:
        claim_columns(table, policy.PRODUCTS)
    taken = [table.area for table in (*found.records(), *found.blocks())]
    if lines := added_lines(grids, policy.PLANT, found.plants, taken):
        found.declared[policy.PLANT] = lines


def gather_additions(found: FoundTables) -> None:
    """Once the tables' rows are settled."""
    for table, records in ((policy.CUSTOMERS, found.customers), (policy.PRODUCTS, found.products)):
        if columns := records and added_columns(records[0]):
            found.declared[table] = columns


def has_plan_start(found: FoundTables) -> bool:
    lists = found.declared.get(policy.PLANT, ())
    return any(lines.column_of(PLAN_START) is not None for lines in lists)


def asks_for_schedule(found: FoundTables) -> bool:
    usable = {table for table, blocks in found.declared.items() if any(b.rows for b in blocks)}
    return has_plan_start(found) or usable >= {schedule.FORECAST, schedule.MACHINES}


def without_a_schedule(found: FoundTables, declared: Declared) -> Declared:
    """The schedule's sheets are then like any other, but for those that the wheels can use."""
    of_wheels = (schedule.MACHINES, schedule.ROUTINGS) if found.products else ()
    return {
        table: blocks
        for table, blocks in declared.items()
        if not table.of_the_schedule or (table in of_wheels and all(b.rows for b in blocks))
    }


def list_idle_additions(found: FoundTables, doubt: Iterable[Table]) -> None:
    """With no schedule they are not used. In the tables to `doubt`, that gets one warning."""
    idle = [
        (table, block.header_place(heading.column), heading.field)
        for table in (policy.PLANT, policy.PRODUCTS, policy.CUSTOMERS)
        for block in found.declared.get(table, ())
        for heading in block.headings
        if heading.field.kind is not TEXT and not (found.products and heading.field in OF_THE_WHEEL)
        if heading.field is not MAY_WAIT  # a new workbook comes with it filled in
    ]
    why = "Only the master schedule uses this."
    unused = {place: Unused(place, field.label, None, why) for _, place, field in idle}
    unused |= {
        at: doubted(TURN_WITHOUT_WHEEL(at), f.label) for _, at, f in idle if f is TURN_LENGTH
    }
    if doubtful := [(at, f.label) for t, at, f in idle if t in doubt and f is not TURN_LENGTH]:
        labels, (place, label) = list(dict.fromkeys(label for _, label in doubtful)), doubtful[0]
        listed = f"{', '.join(labels)} {'is' if len(labels) == 1 else 'are'}"
        unused[place] = doubted(schedule_inputs.NOT_ASKED(place, labels=listed), label)
    found.unused += unused.values()


def question_misplaced(found: FoundTables, grid_of: Callable[[str], Grid]) -> None:
    """With a schedule, what was passed over in silence may be one of its inputs after all."""
    for at, each in enumerate(found.unused):
        if not each.warning and (match := field_in(each.label, tuple(policy.PRODUCTS.additions))):
            cure = f'{match.field.label} belongs on Products. If it is no input, add "note" to it.'
            doubt = schedule_inputs.LABEL_OUT_OF_PLACE(each.place, label=each.label, cure=cure)
            found.unused[at] = doubted(doubt, each.label) if match.field.kind is not TEXT else each
    areas = [] if has_plan_start(found) else [a for plant in found.plants for a in plant.areas]
    for sheet, top, left, bottom, _ in areas:
        for row in range(max(top - 2, 1), bottom + 3):
            label, value = (grid_of(sheet).at(row, left + step) for step in (0, 1))
            if "start" not in str(label).lower() or not readings_of(value):
                continue
            place = Place(sheet, row, left)
            cure = "To start the schedule on this day, label it Plan start."
            found.warnings.append(schedule_inputs.LABEL_OUT_OF_PLACE(place, label=label, cure=cure))
