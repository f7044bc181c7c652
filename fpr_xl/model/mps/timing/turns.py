"""The order in which a machine runs the firm orders of one day."""

import math
from dataclasses import replace
from datetime import datetime
from itertools import groupby, pairwise

from fpr_xl.model.mps.instance import Instance, Order, Setup


def in_turn(instance: Instance) -> Instance:
    """With its firm orders by machine, each machine's in running order.

    The last plan's keep their order. Any other goes where the day's orders can all start on it, and
    then where the changeovers are cheapest.
    """
    orders: list[Order] = []
    by_day = sorted(
        instance.firm_orders, key=lambda o: (o.machine, o.day, o.starts or datetime.max)
    )
    for (machine, _), group in groupby(by_day, lambda order: (order.machine, order.day)):
        is_first = not orders or orders[-1].machine != machine
        before = instance.machines[machine].running_now if is_first else orders[-1].product
        day: list[Order] = []
        for order in group:
            places = [len(day)] if order.starts else range(len(day), -1, -1)
            trials = ([*day[:at], order, *day[at:]] for at in places)
            day = min(trials, key=lambda trial: _drawbacks(instance, before, trial))
        orders += day
    return replace(instance, firm_orders=orders)


def _drawbacks(instance: Instance, before: int | None, day: list[Order]) -> tuple[float, ...]:
    """The forbidden changeovers, the hours by which the last misses the day, and the cost."""
    machine, since = day[0].machine, (day[0].day - instance.horizon.start).days
    pairs = pairwise(order.product for order in day)
    setups = [instance.setup(machine, *pair) for pair in ((before, day[0].product), *pairs)]
    if not since and before == day[0].product:
        setups[0] = Setup(0, 0)
    routings = (instance.routing(order.product, machine) for order in day)
    runs = [r.hours_per_unit * o.units for r, o in zip(routings, day, strict=True) if r]
    hours = sum(runs[:-1]) + sum(setup.hours for setup in setups[:-1] if setup)
    over = max(0, hours - instance.machines[machine].day_hours[since])
    return setups.count(None), round(over, 6), math.fsum(setup.cost for setup in setups if setup)
