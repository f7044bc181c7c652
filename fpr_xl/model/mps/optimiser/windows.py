"""When each firm order is to start, in its machine's hours since its period began."""

from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.optimiser.milp.program import Index
from fpr_xl.model.mps.periods import DAY
from fpr_xl.model.mps.timing.clock import Clock

_LAST_MINUTE = 0.02  # hours: a start within it would read as the next day's


class Windows(NamedTuple):
    """By source. An hour of overtime lengthens the days, and puts each end off by its drift."""

    opens: Array
    closes: Array
    opening_drift: Array
    closing_drift: Array
    grace: Array  # the next day's hours, for an order that may wait and does

    @classmethod
    def of(cls, instance: Instance) -> "Windows":
        horizon, first = instance.horizon, len(instance.routings)
        windows = np.zeros((first + len(instance.firm_orders), len(cls._fields)))
        clocks = {
            at: [Clock(horizon, machine, share * machine.overtime) for share in (0, 1)]
            for at, machine in enumerate(instance.machines)
            if any(order.machine == at for order in instance.firm_orders)
        }
        for source, order in enumerate(instance.firm_orders, first):
            regular, period = clocks[order.machine][0], horizon.period_of(order.day) or 0
            day = regular.working_day(order.day, period)
            ends, later = (
                np.array(c.day(day)) - c.period(period)[0] for c in clocks[order.machine]
            )
            drift = (later - ends) / (instance.machines[order.machine].overtime[period] or 1)
            grace = regular.day(regular.working_day(day + DAY, period))[1] - regular.day(day)[1]
            closes = max(ends[0], ends[1] - _LAST_MINUTE)
            windows[source] = ends[0], closes, *drift, grace * order.may_wait
        return cls(*windows.T)

    def only(self, sources: Index) -> "Windows":
        return Windows(*(each[sources] for each in self))
