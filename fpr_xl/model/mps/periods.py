"""The days and periods of a schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

DAY = timedelta(1)


def dates(start: date, end: date) -> list[date]:
    """Up to `end`, but without it."""
    return [start + day * DAY for day in range((end - start).days)]


class Period(NamedTuple):
    """A day, a week or a month. Its demand is `due` on its last working day."""

    first: date
    last: date
    due: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def years(self) -> float:
        """What a yearly holding cost is multiplied by."""
        return self.days / 365

    def dates(self) -> list[date]:
        return dates(self.first, self.last + DAY)


class Dispatch(NamedTuple):
    """How a truck that leaves in some period reaches its customer."""

    arrival: int  # the period whose demand it is in time for
    latest: date  # the last day on which it can leave for that
    from_opening_stock: bool  # it leaves before the period's output is sure to be ready


@dataclass(frozen=True)
class Horizon:
    """Periods that follow each other with no gap, and the days on which trucks can leave."""

    periods: Sequence[Period]
    working_days: frozenset[date]

    def __len__(self) -> int:
        return len(self.periods)

    @property
    def start(self) -> date:
        return self.periods[0].first

    @property
    def end(self) -> date:
        return self.periods[-1].last

    def period_of(self, day: date) -> int | None:
        return self._period_of.get(day)

    def working_day_from(self, day: date) -> date:
        """That day or the next that is worked. Past the horizon, the usual weekdays are."""
        while not (
            day in self.working_days if day <= self.end else day.weekday() in self._weekdays
        ):
            day += DAY
        return day

    def dispatch(self, period: int, transit_days: int) -> Dispatch | None:
        """None if no truck of this period arrives within the horizon."""
        if not transit_days:
            return Dispatch(period, self.periods[period].due, False)
        days = [day for day in self.periods[period].dates() if day in self.working_days]
        for arrival in range(period, len(self)):
            due = self.periods[arrival].due
            if in_time := [day for day in days if day + transit_days * DAY <= due]:
                return Dispatch(arrival, in_time[-1], in_time[-1] < days[-1])
        return None

    @cached_property
    def _weekdays(self) -> set[int]:
        return {day.weekday() for day in self.working_days} or set(range(7))

    @cached_property
    def _period_of(self) -> dict[date, int]:
        return {day: at for at, period in enumerate(self.periods) for day in period.dates()}
