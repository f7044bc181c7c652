"""Loading each period's shipments on trucks, and giving each truck its day.

Trucks are filled one after the other, with what the customer runs out of first. Each leaves on the
last working day that keeps the customer in stock, but not before its goods exist. Where the trucks
have room to spare, it is used to avoid a nearly empty last one, and crumbs of a product.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.periods import DAY, Dispatch
from fpr_xl.model.mps.replay.projection import LOAD_NOISE, Projection, units_noise
from fpr_xl.model.mps.timing.cover import Cover

_CRUMB, _NEARLY_EMPTY = 0.05, 0.25  # of a truck


class Load(NamedTuple):
    lane: int
    units: float


class Truck(NamedTuple):
    customer: int
    period: int
    leaves: date  # at the end of that day's work
    arrives: date  # on a working day
    loads: list[Load]
    fill: float | None  # None where nothing limits a truck's load
    arrival: int  # the period whose demand it is in time for
    made: list[float]  # of each load's product, by the time that it leaves


def dated_trucks(projection: Projection, cover: Cover, made: Array) -> list[Truck]:
    """In the order in which they leave. `made` is the output by the end of each day."""
    instance, sent = projection.instance, projection.decisions.shipments
    horizon, noise = instance.horizon, units_noise(instance)[:, 0]
    lanes: dict[int | None, list[int]] = defaultdict(list)
    for at, lane in enumerate(instance.lanes):
        lanes[lane.customer].append(at)
    taken = [-product.on_hand for product in instance.products]  # of what is made
    trucks = []
    for period, (first, last, due) in enumerate(horizon.periods):
        days = [day for day in horizon.periods[period].dates() if day in horizon.working_days]
        waiting = []
        for customer in np.flatnonzero(projection.trucks[:, period]).tolist():
            transit = instance.customers[customer].transit_days
            dispatch = horizon.dispatch(period, transit) or Dispatch(len(horizon), due, False)
            for needed, loads in _loaded(projection, cover, lanes[customer], period):
                in_time = [day for day in days if (day - horizon.start).days <= needed]
                day = min(in_time[-1] if in_time else days[0] if days else due, dispatch.latest)
                turn = not dispatch.from_opening_stock, day, needed, customer
                waiting.append((turn, dispatch.arrival, loads))
        for (_, day, _, customer), arrival, loads in sorted(waiting, key=lambda truck: truck[0]):
            for at, units in loads:
                product = instance.lanes[at].product
                taken[product] += units
                if (short := taken[product] - 3 * noise[product]) > 0:
                    ready = horizon.start + int(np.searchsorted(made[product], short)) * DAY
                    day = max(day, min(max(ready, first), last))
            day = next((later for later in days if later >= day), day)
            fill = min(sum(units / instance.lanes[at].truck_load for at, units in loads), 1) or None
            arrives = horizon.working_day_from(
                day + instance.customers[customer].transit_days * DAY
            )
            by_then = made[:, (day - horizon.start).days]
            output = [float(by_then[instance.lanes[at].product]) for at, _ in loads]
            trucks.append(Truck(customer, period, day, arrives, loads, fill, arrival, output))
        for at in lanes[None]:
            taken[instance.lanes[at].product] += sent[at, period]
    return sorted(trucks, key=lambda truck: (truck.leaves, truck.customer))


def _loaded(
    projection: Projection, cover: Cover, lanes: list[int], period: int
) -> Iterator[tuple[float, list[Load]]]:
    """The loads of each of a customer's trucks, and when the first of them is needed."""
    instance, sent = projection.instance, projection.decisions.shipments[:, period].tolist()
    left = {lane: sent[lane] for lane in lanes if sent[lane] > 0}
    customer = instance.lanes[lanes[0]].customer
    for still_to_come in reversed(range(int(projection.trucks[customer, period]))):
        needed = {at: cover.of_lane(at, period, sent[at] - units) for at, units in left.items()}
        sizes = {
            at: left[at] / instance.lanes[at].truck_load
            for at in sorted(needed, key=needed.__getitem__)
        }
        loads = []
        for at, size in _one_truck(sizes, still_to_come):
            units = left.pop(at) if size == sizes[at] else size * instance.lanes[at].truck_load
            if at in left:
                left[at] -= units
            loads.append(Load(at, units))
        yield min(needed.values(), default=math.inf), loads


def _one_truck(sizes: dict[int, float], still_to_come: int) -> Iterator[tuple[int, float]]:
    """What the next truck takes of each lane, in truck loads. The most urgent lane is first."""
    total, noise = sum(sizes.values()), LOAD_NOISE / 100
    least = total - still_to_come  # or the rest would not fit into the others
    aim = total / 2 if still_to_come == 1 and least < _NEARLY_EMPTY else 1
    loaded, is_full = 0.0, False
    for at, size in sizes.items():
        part = size
        if still_to_come and size:
            part = min(size, aim - loaded)
            if is_full or part <= noise or (part < min(size, _CRUMB) and loaded >= least):
                continue
            if (
                size - part < _CRUMB
                and loaded + size <= 1 + noise
                and loaded + size < total - noise
            ):
                part = size
            elif size - part < _CRUMB < size - _CRUMB and loaded + size - _CRUMB >= least:
                part = size - _CRUMB
            is_full = part < size
        loaded += part
        yield at, part
