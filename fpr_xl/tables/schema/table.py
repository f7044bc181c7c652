"""What the declaration of an input table holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from fpr_xl.model.fields import Field


class Found(Enum):
    ANYWHERE = auto()  # by its name or else by its labels, on any sheet
    BY_NAME = auto()  # of its sheet, Excel table, defined name or CSV file
    BY_SIGNATURE = auto()  # a sheet that we wrote, and the planner may have typed in


class Across(NamedTuple):
    """A second shape for a table, in which the values of one field head the columns.

    A field of dates gives a column for each period, and one of names gives a matrix.
    """

    headers: Field
    cells: Sequence[Field]  # with several, the corner or the title says which the cells hold
    barred_by: Field | None = None  # a cell may hold this field's label in place of a number
    turned: Field | None = None  # its names may head the columns, with the periods down the side


@dataclass(frozen=True, eq=False)
class Table:
    """A table with a row for each record or, if it `is_a_list`, a label for each value.

    A field's kind says whether it holds a number, a date, a choice or a name.
    """

    name: str
    help: str
    fields: Sequence[Field]
    found: Found = Found.BY_NAME
    is_a_list: bool = False
    other_names: Sequence[str] = ()
    key: Sequence[Field] = ()  # no two records agree in all of these
    required: Sequence[Field] = ()
    stand_ins: Mapping[Field, Sequence[Field]] = field(default_factory=dict)  # for required ones
    references: Mapping[Field, Sequence[tuple[Table, Field]]] = field(default_factory=dict)
    across: Across | None = None
    # These are looked for only in a table that the others have found, so that they can never change
    # how an older workbook is read.
    additions: Sequence[Field] = ()
    of_the_schedule: bool = False  # then it is read only where a master schedule is asked for
    template: Sequence[str] = ()  # the headers of its sheet in a new workbook; with none, no sheet
    most_rows: int = 100_000

    @property
    def key_name(self) -> str:
        """As an argument in Python."""
        return self.name.lower().replace(" ", "_")

    @property
    def defined_name(self) -> str:
        """As an Excel table or a defined name, which can hold no space."""
        return self.name.replace(" ", "_")

    @property
    def defined_names(self) -> list[str]:
        return list(dict.fromkeys([self.defined_name, self.name.replace(" ", "")]))

    def ways_to_give(self, required: Field) -> list[Field]:
        return [required, *self.stand_ins.get(required, ())]

    def is_called(self, text: str) -> bool:
        """Whether a sheet or a file has this table's name, whatever its case and spacing."""
        return _letters(text) in map(_letters, (self.name, *self.other_names))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
