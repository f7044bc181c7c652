"""The periods of the schedule, and how a forecast falls into them."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise

import numpy as np

from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError, Problem
from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.periods import DAY, Horizon, Period, dates
from fpr_xl.tables.reading.schedule.forecast import WEEK, Forecast
from fpr_xl.tables.reading.schedule.settings import Settings
from fpr_xl.tables.schema import schedule_fields as f

_USUAL_WEEKS = 13


@dataclass
class Timeline:
    """Period k runs from `edges[k]` up to `edges[k + 1]`. Demand falls on the week's workdays."""

    edges: list[date]
    days_per_week: int
    forecast: Forecast | None
    warnings: list[Problem]

    @classmethod
    def of(cls, settings: Settings, forecast: Forecast | None, days_per_week: int) -> "Timeline":
        given = forecast.edges if forecast else []
        start, weeks = settings.day(f.PLAN_START) or given[0], settings.number(f.PLAN_WEEKS)
        place = settings.place(f.PLAN_START)
        if forecast and not given[0] - _USUAL_WEEKS * WEEK < start < given[-1]:
            last = given[-1] - DAY
            raise InputError(said.START_OUTSIDE(place, start=start, first=given[0], last=last))
        end = start + round(7 * (weeks or _USUAL_WEEKS)) * DAY if weeks or not given else given[-1]
        edges = [start, *(day for day in _continued(given, start, end) if start < day < end), end]
        line = cls(edges, days_per_week, forecast, [])
        line.edges = line._each_with_a_workday(edges)
        if forecast and forecast.is_an_order_book:
            past = bisect_right(given, start) - 1
            if units := sum(row[: max(past, 0)].sum() for row in forecast.demand.values()):
                overdue = said.LINES_BEFORE_START
                line.warnings.append(
                    overdue(forecast.corner, units=units, day=given[0], start=start)
                )
        elif forecast and line.workdays(start, given[0]):
            line.warnings.append(said.FORECAST_STARTS_LATE(place, start=start, first=given[0]))
        if forecast and line.workdays(given[-1], end):
            at = settings.place(f.PLAN_WEEKS)
            line.warnings.append(said.FORECAST_ENDS_EARLY(at, last=given[-1] - DAY))
        return line

    def workdays(self, start: date, end: date) -> int:
        """By the usual week, holidays apart."""
        return sum(day.weekday() < self.days_per_week for day in dates(start, end))

    @cached_property
    def weeks(self) -> Array:
        """The length of each period, in working weeks."""
        days = [self.workdays(*period) for period in pairwise(self.edges)]
        return np.array(days) / self.days_per_week

    def spread(self, by_bucket: Array) -> Array:
        """A forecast's quantities by period. Past its end, demand goes on at its mean."""
        return by_bucket @ self._shares

    def horizon(self, working_days: frozenset[date]) -> Horizon:
        def period(start: date, end: date) -> Period:
            days = dates(start, end)
            usual = [day for day in days if day.weekday() < self.days_per_week]
            due = [day for day in days if day in working_days] or usual or days
            return Period(start, end - DAY, due[-1])

        return Horizon([period(*each) for each in pairwise(self.edges)], working_days)

    @cached_property
    def _shares(self) -> Array:
        """The share of each bucket that falls into each period."""
        assert self.forecast
        buckets, edges = self.forecast.edges, self.edges
        shares = np.zeros((len(buckets) - 1, len(edges) - 1))
        for bucket, (start, end) in enumerate(pairwise(buckets)):
            days = dates(start, end)
            days = [day for day in days if day.weekday() < self.days_per_week] or days
            for day in (day for day in days if edges[0] <= day < edges[-1]):
                shares[bucket, bisect_right(edges, day) - 1] += 1
            shares[bucket] /= len(days)
        beyond = [self.workdays(max(start, buckets[-1]), end) for start, end in pairwise(edges)]
        return shares + np.array(beyond) / max(self.workdays(buckets[0], buckets[-1]), 1)

    def _each_with_a_workday(self, edges: list[date]) -> list[date]:
        """A weekend joins the period before it or, at the very start, the one after it."""
        worked = [start for start, end in pairwise(edges) if self.workdays(start, end)]
        return [edges[0], *worked[1:], edges[-1]]


def _continued(given: list[date], start: date, end: date) -> list[date]:
    """The forecast's edges, carried on both ways. With no forecast, they are Mondays."""
    edges = list(given) or [start - start.weekday() * DAY + week * WEEK for week in (0, 1)]
    while edges[0] > start:
        edges.insert(0, edges[0] - min(edges[1] - edges[0], WEEK))
    while (last := edges[-1]) < end:
        is_a_month = last.day == edges[-2].day == 1
        edges.append((last + 31 * DAY).replace(day=1) if is_a_month else last + (last - edges[-2]))
    return edges
