"""The calendar: holidays, maintenance and extra shifts, laid over each machine's usual week."""

from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError
from fpr_xl.model.mps.instance import Machine
from fpr_xl.model.mps.periods import DAY, dates
from fpr_xl.tables.reading.declared import Record
from fpr_xl.tables.reading.schedule.horizon import Timeline
from fpr_xl.tables.reading.schedule.working_week import WorkingWeek
from fpr_xl.tables.schema import schedule_fields as f


class Calendar:
    """The hours of each machine on each day of the schedule."""

    def __init__(self, rows: Iterable[Record], timeline: Timeline) -> None:
        self._timeline, self._days = timeline, dates(timeline.edges[0], timeline.edges[-1])
        self._exceptions: dict[tuple[str, date], Record] = {}
        for record in rows:
            first = record.day(f.DAY) or date.min
            last = record.day(f.UNTIL) or first
            if last < first:
                raise InputError(said.ENDS_BEFORE_IT_STARTS(record.place(f.UNTIL)))
            for day in dates(max(first, timeline.edges[0]), min(last + DAY, timeline.edges[-1])):
                other = self._exceptions.setdefault((record.name(f.MACHINE), day), record)
                if other.number(f.HOURS) != record.number(f.HOURS):
                    place, there = record.place(f.HOURS), other.place(f.HOURS)
                    raise InputError(said.DAY_GIVEN_TWICE(place, day=day, other=there))

    def hours(self, week: WorkingWeek, day: date) -> float:
        usual = week.hours / week.days if day.weekday() < week.days else 0
        row = self._row(week, day)
        if row is None or (row.day(f.UNTIL) and not usual and day != row.day(f.DAY)):
            return usual  # a fortnight of short days does not open the weekend within it
        return row.number(f.HOURS) or 0

    def working_days(self, weeks: Sequence[WorkingWeek]) -> frozenset[date]:
        """The days on which trucks can leave. One machine's maintenance does not stop them."""

        def is_open(day: date) -> bool:
            is_usual = day.weekday() < self._timeline.days_per_week
            is_worked = any(self.hours(week, day) for week in weeks)
            return is_worked or (is_usual and ("", day) not in self._exceptions)

        return frozenset(filter(is_open, self._days))

    def machine(self, week: WorkingWeek, running_now: int | None) -> Machine:
        hours = np.array([self.hours(week, day) for day in self._days])
        firsts = [(edge - self._days[0]).days for edge in self._timeline.edges[:-1]]
        stops = frozenset(day for day in self._days if self._is_stopped(week, day))
        unused = np.maximum(0, 24 - hours) * [day not in stops for day in self._days]
        spare = np.add.reduceat(unused, firsts)
        is_shut = (np.add.reduceat(hours, firsts) == 0) & (week.hours > 0)
        overtime = np.where(is_shut, 0, np.minimum(week.overtime * self._timeline.weeks, spare))
        rest = week.overtime_cost, running_now, week.place, stops
        return Machine(week.name, hours, overtime, *rest)

    def _is_stopped(self, week: WorkingWeek, day: date) -> bool:
        row = self._row(week, day)
        return row is not None and not row.number(f.HOURS)

    def _row(self, week: WorkingWeek, day: date) -> Record | None:
        """One for the machine prevails over one for all."""
        return self._exceptions.get((week.name, day)) or self._exceptions.get(("", day))
