"""A machine's working time, as hours counted from the start of the horizon.

A day's hours run without a break from 06:00, or from as much earlier as ends them at midnight.
A period's overtime is spread evenly over the machine's working days in it. What does not fit into
24 hours a day goes to the period's other days, but never to one on which the calendar stops the
machine.
"""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.instance import Machine
from fpr_xl.model.mps.periods import DAY, Horizon
from fpr_xl.model.mps.replay.projection import HOURS_NOISE, Projection

DAY_STARTS = 6
_LAST_MINUTE = 24 * 60 - 1  # 24:00 would read as the next day


class Moment(NamedTuple):
    at: datetime
    day: float  # the days since the horizon's start, and the share of this one's hours that is past


class Clock:
    def __init__(self, horizon: Horizon, machine: Machine, overtime: Array) -> None:
        self._start = horizon.start
        self._firsts = np.cumsum([0, *(period.days for period in horizon.periods)])
        self.day_hours = np.array(machine.day_hours, float)
        for at in np.flatnonzero(overtime).tolist():
            may_work = [day not in machine.stops for day in horizon.periods[at].dates()]
            days = self.day_hours[self._firsts[at] : self._firsts[at + 1]]
            days += _spread(overtime[at], days, np.array(may_work))
        self.midnights = np.cumsum([0, *self.day_hours])

    def period(self, period: int) -> tuple[float, float]:
        """The hours at which it starts and ends."""
        first, last = self.midnights[self._firsts[period : period + 2]].tolist()
        return first, last

    def day(self, day: date) -> tuple[float, float]:
        at = (day - self._start).days
        first, last = self.midnights[at : at + 2].tolist()
        return first, last

    def working_day(self, day: date, period: int) -> date:
        """That day, or else the period's next on which the machine works, or else its last."""
        first, end = self._firsts[period : period + 2]
        last = self._start + int(end - 1) * DAY
        worked = [
            self._start + int(first + at) * DAY for at in self.day_hours[first:end].nonzero()[0]
        ]
        return next((each for each in worked if each >= day), worked[-1] if worked else last)

    def next_day(self, hour: float) -> float:
        """The hour at which the day ends that work starts on at this one."""
        at = np.searchsorted(self.midnights, hour + 2 * HOURS_NOISE)
        return float(self.midnights[min(int(at), len(self.midnights) - 1)])

    def starting(self, hour: float, period: int) -> Moment:
        """When work that starts at this hour does: not at the close of a day, but the next."""
        return self._moment(hour, hour + 2 * HOURS_NOISE, period)

    def ending(self, hour: float, period: int) -> Moment:
        return self._moment(hour, hour - 2 * HOURS_NOISE, period)

    def _moment(self, hour: float, nudged: float, period: int) -> Moment:
        first, end = self._firsts[period : period + 2]
        worked = first + np.flatnonzero(self.day_hours[first:end])
        if not len(worked):  # the lot takes no time in this period
            worked = np.array([first])
        day = int(worked[max(0, np.searchsorted(self.midnights[worked], nudged) - 1)])
        hours = float(self.day_hours[day])
        past = min(max(float(hour - self.midnights[day]) / hours, 0), 1) if hours else 0
        shown = min(hours, 24)
        minute = min(round(60 * (min(DAY_STARTS, 24 - shown) + past * shown)), _LAST_MINUTE)
        midnight = datetime.combine(self._start + day * DAY, time())
        return Moment(midnight + timedelta(minutes=minute), day + past)


def clocks_of(projection: Projection) -> list[Clock]:
    """That of each machine, with the overtime that it works."""
    machines = zip(projection.instance.machines, projection.overtime, strict=True)
    return [Clock(projection.instance.horizon, machine, overtime) for machine, overtime in machines]


def _spread(overtime: float, regular: Array, may_work: Mask) -> Array:
    """The overtime of each day of a period."""
    extra, worked = np.zeros(len(regular)), regular > 0
    for days in (np.flatnonzero(worked), *np.flatnonzero(~worked & may_work)[:, None]):
        fullest_first = days[np.argsort(-regular[days], kind="stable")]
        for done, day in enumerate(fullest_first):
            extra[day] = min(overtime / (len(days) - done), max(0, 24 - regular[day]))
            overtime -= extra[day]
    if overtime > HOURS_NOISE:  # a machine that stands for several has more than 24 hours a day
        extra += overtime / len(extra)
    return extra
