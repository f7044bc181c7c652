"""A declared table as it stands on a sheet."""

import dataclasses
from dataclasses import dataclass
from functools import cache

from fpr_xl.cells import Cell, Place
from fpr_xl.model.fields import Field
from fpr_xl.tables.finding.records import Heading, Records
from fpr_xl.tables.schema.schedule_fields import (
    DAYS_OF_COVER,
    HOURS_PER_DAY,
    HOURS_PER_WEEK,
    SAFETY_STOCK,
)
from fpr_xl.tables.words.labels import Match, Vocabulary
from fpr_xl.tables.words.text import Words
from fpr_xl.tables.words.time.durations import duration_factor, names_a_span


@dataclass(eq=False)
class FoundTable(Records):
    """`across` are those of its headings that a period or a name heads."""

    across: list[Heading] = dataclasses.field(default_factory=list)
    is_turned: bool = False  # names head them, and the periods run down the side


@dataclass(eq=False)
class FoundList(FoundTable):
    """Labels with their values, gathered as one record."""

    places: list[Place] = dataclasses.field(default_factory=list)

    def place(self, record: int, column: int) -> Place:
        return self.places[column]

    def header_place(self, column: int) -> Place:
        return self.places[column]


def field_in(cell: Cell, fields: tuple[Field, ...], unit: Words = ()) -> Match | None:
    """Which of these fields a cell names. `unit` is one that stands apart from it."""
    match = _vocabulary(fields).identify(cell) if isinstance(cell, str) and fields else None
    if match is None:
        return None
    match = match._replace(unit=match.unit + unit)
    if match.field is HOURS_PER_WEEK and duration_factor(HOURS_PER_WEEK, match.unit) is None:
        is_daily = duration_factor(HOURS_PER_DAY, match.unit)  # as in "Capacity (hours/day)"
        return match._replace(field=HOURS_PER_DAY) if is_daily else match
    is_cover = match.field is SAFETY_STOCK and names_a_span(match.unit)
    return match._replace(field=DAYS_OF_COVER) if is_cover else match


@cache
def _vocabulary(fields: tuple[Field, ...]) -> Vocabulary:
    return Vocabulary(fields, lambda label: None)
