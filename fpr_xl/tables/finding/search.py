"""Which tables of a workbook are the inputs.

Each is sought through a defined name or Excel table; else on a sheet of its name; else anywhere.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeVar

from fpr_xl.cells import Area, Grid
from fpr_xl.tables.finding.around import other_tables
from fpr_xl.tables.finding.around.accounting import account_for
from fpr_xl.tables.finding.around.appearance import check_appearance
from fpr_xl.tables.finding.around.other_sheets import unread_planning_data
from fpr_xl.tables.finding.around.surroundings import read_notes
from fpr_xl.tables.finding.cues import OPTIONS
from fpr_xl.tables.finding.declared import gathering
from fpr_xl.tables.finding.found import FoundTables, Source
from fpr_xl.tables.finding.headed.tables import (
    find_customers,
    find_products,
    find_scenarios,
    is_convincing,
    products_under_any_header,
)
from fpr_xl.tables.finding.label_map import LabelMap
from fpr_xl.tables.finding.linked.demand import may_have_demand_apart
from fpr_xl.tables.finding.linked.keys import link_to_products
from fpr_xl.tables.finding.linked.linking import (
    add_demand,
    join_demand,
    join_products,
    more_of_products,
)
from fpr_xl.tables.finding.linked.products import (
    within_customers,
)
from fpr_xl.tables.finding.named_ranges import (
    Find,
    cells_outside,
    customers_with_no_header,
    named_plant,
    named_records,
    outside_the_plant,
)
from fpr_xl.tables.finding.plant.lists import find_plant, has_figures
from fpr_xl.tables.finding.plant.lone_customer import lone_customer
from fpr_xl.tables.finding.plant.options import find_options, taken_areas
from fpr_xl.tables.finding.plant_list import PlantList
from fpr_xl.tables.finding.records import COST_PER_SHIPMENT, Records
from fpr_xl.tables.finding.seeding import seeded
from fpr_xl.tables.schema import policy, schedule
from fpr_xl.tables.schema.table import Table
from fpr_xl.tables.words import signatures
from fpr_xl.tables.words.labels import same_name
from fpr_xl.tables.words.wordings import PAST

_Table = TypeVar("_Table")


def in_book(source: Source) -> FoundTables:
    labels_of = cache(lambda sheet: _label_map_of(source.grid(sheet)))
    declared = gathering.by_name(source, labels_of)
    found = _Search(source, labels_of, declared).run()
    if _lacks_a_table(found):
        by_labels = labels_of
        labels_of = cache(lambda sheet: seeded(by_labels(sheet)))
        if any(labels_of(sheet) is not by_labels(sheet) for sheet in source.sheet_names()):
            found = _Search(source, labels_of, declared).run()
    if (linked := gathering.linked_to_products(found, declared)) != declared:
        declared, found = linked, _Search(source, labels_of, linked).run()
    found.asks_for_schedule = gathering.asks_for_schedule(found)
    if found.asks_for_schedule:
        gathering.question_misplaced(found, source.grid)
    else:
        if (others := gathering.without_a_schedule(found, declared)) != declared:
            found = _Search(source, labels_of, others).run()
        gathering.list_idle_additions(found, doubt=(policy.PLANT, policy.PRODUCTS))
    sheets = (labels_of(sheet).source for sheet in source.sheet_names())
    found.unused += unread_planning_data(sheets, found)
    return found


def _lacks_a_table(found: FoundTables) -> bool:
    labels = sum(entry.field.required for plant in found.plants for entry in plant.entries)
    return not any(map(is_convincing, found.customers)) or not (found.products or labels > 2)


class _Search:
    def __init__(
        self, source: Source, labels_of: Callable[[str], LabelMap], declared: gathering.Declared
    ) -> None:
        self._source, self._sheets = source, source.sheet_names()
        self._found = FoundTables([], [], [], declared=dict(declared))
        taken = [block.area for block in self._found.blocks() if block.rows]
        self._label_map = cache(
            lambda sheet: labels_of(sheet).without(taken) if taken else labels_of(sheet)
        )

    def run(self) -> FoundTables:
        found = self._found
        customers = self._customers()
        found.customers = [table for table, _ in customers]
        found.scenarios = [table for table, _ in self._find(policy.SCENARIOS, find_scenarios)]
        products = self._products()
        found.products = [table for table, _ in products]
        if not products and len(found.customers) == 1:
            found.products += filter(None, [within_customers(found.customers[0])])
        found.plants = self._plants()
        if found.plants and not any(map(is_convincing, found.customers)):
            lone = lone_customer(found.plants[0], self._grid)
            found.customers = [lone] if lone else found.customers
        more_products = more_of_products(found, list(map(self._label_map, self._sheets)))
        gathering.claim_additions(
            found, map(self._grid, gathering.settings_sheets(found, self._sheets))
        )
        self._check_unrecognised()
        of_products = self._homes("Products")
        for sheet in self._sheets:
            label_map = self._label_map(sheet)
            found.unused += other_tables.second_tables(label_map, found, sheet in of_products)
        account_for(found, self._grid)
        used = {area.sheet for area in found.areas()}
        for sheet in (sheet for sheet in self._sheets if sheet not in used):
            read_notes(self._grid(sheet), found)
        for table, area in (*customers, *products):
            found.problems += cells_outside(table, area) if area else []
        for area in self._source.areas("Customers"):
            found.unused += customers_with_no_header(self._label_map(area.sheet), area, found)
        check_appearance(self._source, found, self._grid)
        join_demand(found)
        join_products(found, more_products)
        grids = map(self._grid, self._sheets)
        found.separators = {grid.sheet: grid.separator for grid in grids if grid.separator}
        return found

    def _grid(self, sheet: str) -> Grid:
        return self._label_map(sheet).source

    def _customers(self) -> list[tuple[Records, Area | None]]:
        tables = self._find(policy.CUSTOMERS, find_customers)
        costed = [pair for pair in tables if pair[0].column_of(COST_PER_SHIPMENT) is not None]
        return [pair for pair in tables if is_convincing(pair[0])] or costed or tables

    def _products(self) -> list[tuple[Records, Area | None]]:
        """Those that the customers name, be it through a table of their demand."""
        found = self._found
        has_forecast = schedule.FORECAST in found.declared
        taken = [table.area for table in found.records()]

        @cache
        def free(label_map: LabelMap, expected: bool) -> list[Records]:
            here = [area for area in taken if area.sheet == label_map.source.sheet]
            tables = find_products(label_map, expected) or products_under_any_header(label_map, 2)
            return [table for table in tables if not any(map(table.area.meets, here))]

        def ours(label_map: LabelMap, expected: bool) -> list[Records]:
            tables = free(label_map, expected)
            for linked in (*found.customers, *found.demand) if expected or len(tables) == 1 else ():
                for table in tables[:1]:
                    link_to_products(linked, table)
            return [
                t
                for t in tables
                if (expected and has_forecast) or other_tables.names_a_set(t, found)
            ]

        if not has_forecast and any(map(may_have_demand_apart, found.customers)):
            listed = [table for table, _ in self._find(policy.PRODUCTS, free)]
            listed = sorted(listed, key=lambda table: -len(table.headings))[:1]
            add_demand(found, listed, lambda: list(map(self._label_map, self._sheets)))
        return self._find(policy.PRODUCTS, ours)

    def _plants(self) -> list[PlantList]:
        found = self._found

        def plant_on(label_map: LabelMap, expected: bool) -> list[PlantList]:
            plant_list = find_plant(label_map, taken_areas(label_map, found.records()), expected)
            return [plant_list] if plant_list and has_figures(plant_list) else []

        areas = self._source.areas("Plant")
        named = [p for a in areas if (p := named_plant(self._label_map(a.sheet), a, found))]
        plants = named or self._on_sheets("Plant", plant_on)
        if not plants and found.products:  # they may share a single figure
            plants = [p for sheet in self._sheets for p in plant_on(self._label_map(sheet), True)]
        options = list(self._options_elsewhere(plants))
        if not named:
            return plants + options
        found.problems += [p for other in options for p in outside_the_plant(named[0], other)]
        return named

    def _find(self, declared: Table, find: Find) -> list[tuple[Records, Area | None]]:
        name = declared.name
        return [
            (table, area)
            for area in self._source.areas(name)
            for table in named_records(self._label_map(area.sheet), area, find)
        ] or [(table, None) for table in self._on_sheets(name, find)]

    def _called(self, name: str) -> list[str]:
        return [sheet for sheet in self._sheets if same_name(sheet) == same_name(name)]

    def _homes(self, name: str) -> list[str]:
        return [area.sheet for area in self._source.areas(name)] + self._called(name)

    def _on_sheets(self, name: str, find: Callable[[LabelMap, bool], list[_Table]]) -> list[_Table]:
        """A sheet such as "2025 (old)" comes last."""
        past = [sheet for sheet in self._sheets if PAST.search(sheet)]
        present = [sheet for sheet in self._sheets if sheet not in past]
        for sheets, expected in ((self._called(name), True), (present, False), (past, False)):
            if tables := [t for sheet in sheets for t in find(self._label_map(sheet), expected)]:
                return tables
        return []

    def _options_elsewhere(self, plants: list[PlantList]) -> Iterator[PlantList]:
        """Those beside the customers, and those on a sheet such as Limits."""
        used = {plant_list.place.sheet for plant_list in plants}
        beside = (table.grid.sheet for table in self._found.customers)
        for sheet in dict.fromkeys([*filter(OPTIONS.search, self._sheets), *beside]):
            if used and sheet not in used:
                yield from find_options(self._label_map(sheet), self._found.records())

    def _check_unrecognised(self) -> None:
        """Say what stands where a table that was not found should be."""
        found = self._found
        used = {table.corner.sheet for table in found.blocks()} | {a.sheet for a in found.areas()}
        needs_customers = bool(found.plants) and schedule.FORECAST not in found.declared

        def grids(name: str, anywhere: bool = False) -> list[Grid]:
            sheets = self._homes(name) or self._sheets * anywhere
            return [self._grid(sheet) for sheet in sheets if sheet not in used]

        if not found.customers:
            tried = map(other_tables.unrecognised_customers, grids("Customers", needs_customers))
            found.problems += next(filter(None, tried), [])
        for grid in () if found.plants else grids("Plant")[:1]:
            found.problems += other_tables.unrecognised_plant(grid)
        for grid in () if found.scenarios else grids("Scenarios")[:1]:
            plant_list = find_plant(self._label_map(grid.sheet), [], expected=True)
            is_meant = bool(plant_list and has_figures(plant_list))
            problems = other_tables.unrecognised_scenarios(grid, is_meant)
            (found.problems if is_meant else found.warnings).extend(problems)


def _label_map_of(sheet: Grid) -> LabelMap:
    if signatures.is_ours(sheet):
        return LabelMap(Grid(sheet.sheet, [], [], []), {})
    label_map = LabelMap.of(sheet)
    return LabelMap.of(sheet.calculated()) if label_map.by_column and sheet.calculate else label_map
