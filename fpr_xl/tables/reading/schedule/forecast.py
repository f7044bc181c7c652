"""The forecast: its buckets of time, and each customer's demand for each product in them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from fpr_xl.cells import Place
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError, Problem
from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.periods import DAY
from fpr_xl.tables.reading.columns import Columns
from fpr_xl.tables.reading.declared import TableInput
from fpr_xl.tables.reading.declared.unpivot import Unpivoted
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words.text import fold
from fpr_xl.tables.words.time.dates import ENDING
from fpr_xl.tables.words.values import quote

WEEK = timedelta(7)
_LONGEST = 6 * 366  # days
_MONDAY, _FRIDAY, _SUNDAY = 0, 4, 6
_STARTING = re.compile(r"start|commenc|beginn", re.IGNORECASE)

Pair = tuple[str, str]  # a customer and a product; either may be empty


@dataclass
class Forecast:
    """Bucket k runs from `edges[k]` up to `edges[k + 1]`."""

    edges: list[date]
    demand: dict[Pair, Array]
    places: dict[Pair, tuple[Place | None, Place | None]]
    corner: Place
    warnings: list[Problem]

    @classmethod
    def read(cls, table: TableInput) -> Forecast:
        """Quantities for one pair and bucket add up, as the lines of an order book do."""
        corner = table.blocks[0].table.corner
        wide = [block.table for block in table.blocks if isinstance(block.table, Unpivoted)]
        days = [record.day(f.DAY) or date.min for record in table]
        _check_order(table)
        said_around = " ".join(text for block in table.blocks for text in _words_on_dates(block))
        firsts = _first_days(sorted(set(days)), are_ends=bool(ENDING.search(fold(said_around))))
        edges = _edges(sorted(firsts.values()), are_headers=bool(wide))
        if (edges[-1] - edges[0]).days > _LONGEST:
            raise InputError(said.FORECAST_TOO_LONG(corner, first=edges[0], last=edges[-2]))
        bucket = {first: at for at, first in enumerate(edges)}
        read = cls(edges, {}, {}, corner, [])
        for record, day in zip(table, days, strict=True):
            pair = record.name(f.CUSTOMER), record.name(f.PRODUCT)
            if pair not in read.demand:
                read.demand[pair] = np.zeros(len(edges) - 1)
                read.places[pair] = record.place(f.CUSTOMER), record.place(f.PRODUCT)
            read.demand[pair][bucket[firsts[day]]] += record.number(f.QUANTITY) or 0
        read._drop_subtotals()
        read.warnings += read._doubts(table, wide[0], set(firsts.values())) if wide else ()
        is_weekly, first = set(read.lengths) == {7}, edges[0]
        if is_weekly and first.weekday() >= _FRIDAY and not _STARTING.search(said_around):
            read.warnings.append(said.WEEKS_END_THERE(corner, weekday=f"{first:%A}"))
        return read

    @property
    def is_an_order_book(self) -> bool:
        """Whether it has dated lines here and there, as against a figure for each period."""
        has_demand = np.any(list(self.demand.values()), axis=0)
        return bool(has_demand.mean() < 0.5)

    @property
    def lengths(self) -> list[int]:
        return [(end - start).days for start, end in pairwise(self.edges)]

    def yearly(self, pair: Pair) -> float:
        """The mean demand, for a year of 52 weeks or 12 months."""
        years = sum(1 / 12 if 28 <= days <= 31 else days / 364 for days in self.lengths)
        return float(self.demand[pair].sum()) / years

    def _doubts(self, table: TableInput, cells: Unpivoted, headed: set[date]) -> Iterator[Problem]:
        """About a table with a column or a row for each period."""
        seen: dict[tuple[object, ...], Place | None] = {}
        for record in table:
            names = record.name(f.CUSTOMER), record.name(f.PRODUCT)
            place = record.place(f.QUANTITY)
            if (other := seen.setdefault((*names, record.day(f.DAY)), place)) != place:
                what = " for ".join(quote(name) for name in names[::-1] if name) or "Demand"
                yield said.FORECAST_REPEATED(place, what=what, day=record.day(f.DAY), other=other)
                break
        wide, side = cells.wide, cells.wide.column_of(f.DAY)
        is_full = len(wide.across if side is None else set(wide.cells(side))) >= len(self.lengths)
        gaps = [first for first in self.edges[:-1] if first not in headed]
        if min(self.lengths) >= 7 and gaps and not is_full:
            yield said.FORECAST_GAP(self.corner, day=gaps[0], count=len(gaps), line=_line(cells))

    def _drop_subtotals(self) -> None:
        """A row for no customer that sums those of the product's customers is their total."""
        for product in [product for customer, product in self.demand if not customer]:
            rows = [row for (who, of), row in self.demand.items() if who and of == product]
            if len(rows) > 1 and np.allclose(self.demand["", product], np.sum(rows, axis=0)):
                del self.demand["", product]


def _words_on_dates(block: Columns) -> Iterator[str]:
    """The titles, and the header of a column of dates."""
    yield from (text for text, _ in block.table.titles)
    yield block.table.header_text(block.positions[f.DAY.key])


def _check_order(table: TableInput) -> None:
    """Periods whose dates neither rise nor fall throughout hide a slip, such as last year."""
    for block in table.blocks:
        if not isinstance(cells := block.table, Unpivoted):
            continue
        records = np.arange(len(block))
        runs = np.zeros_like(records)
        if cells.wide.is_turned:  # the rows of each customer are then a run of their own
            customers = block.names(f.CUSTOMER.key) or [""] * len(block)
            runs[:] = np.unique(customers, return_inverse=True)[1]
            records = np.lexsort((np.array([row for row, _ in cells.origins], int), runs))
        ordinals = block.readings[f.DAY.key].amounts[records]
        steps = np.sign(np.diff(ordinals)) * (np.diff(runs[records]) == 0)
        usual = 1 if steps.sum() >= 0 else -1
        for at in np.flatnonzero(steps == -usual)[:1].tolist():
            before, day = (date.fromordinal(int(ordinals[at + k])) for k in (0, 1))
            place = block.place(int(records[at + 1]), f.DAY.key)
            raise InputError(
                said.PERIODS_OUT_OF_ORDER(place, day=day, before=before, line=_line(cells))
            )


def _line(table: Unpivoted) -> str:
    """What each period has."""
    return "row" if table.wide.is_turned else "column"


def _first_days(days: list[date], are_ends: bool) -> dict[date, date]:
    """Months may be headed by their last day, and so may weeks where that is said."""
    if len(days) > 1 and all((day + DAY).day == 1 for day in days):
        return {day: day.replace(day=1) for day in days}
    return {day: day - day.weekday() * are_ends * DAY for day in days}


def _edges(firsts: list[date], are_headers: bool) -> list[date]:
    """Months, weeks or days, with none left out. Headers may also be weeks and then months."""
    start, last = firsts[0], firsts[-1]
    gaps = [(later - earlier).days for earlier, later in pairwise(firsts)]
    if all(day.day == 1 for day in firsts) and (gaps or start.weekday()):
        months = range(start.year * 12 + start.month - 1, last.year * 12 + last.month + 1)
        return [date(month // 12, month % 12 + 1, 1) for month in months]
    only_grow = all(earlier <= later for earlier, later in pairwise(gaps))
    ends_in_months = len(gaps) > 1 and firsts[-2].day == last.day == 1
    is_telescoped = are_headers and (
        ends_in_months or (only_grow and gaps[-2:] == gaps[-1:] * 2 and len(gaps) > 1)
    )
    may_start_weeks = are_headers or start.weekday() in (_MONDAY, _SUNDAY)  # else they are due days
    if may_start_weeks and all(gap % 7 == 0 for gap in gaps) and not is_telescoped:
        return [start + week * WEEK for week in range((last - start).days // 7 + 2)]
    if are_headers and gaps[-1] >= 7:
        is_a_month = last.day == 1 and gaps[-1] >= 28
        return [*firsts, (last + 31 * DAY).replace(day=1) if is_a_month else last + gaps[-1] * DAY]
    return [start + day * DAY for day in range((last - start).days + 2)]


def read_forecast(table: TableInput | None) -> Forecast | None:
    """None where there is none, or where it has errors, which are then the table's."""
    if not table or table.errors:
        return None
    try:
        return Forecast.read(table)
    except InputError as error:
        table.errors += error.problems
        return None
