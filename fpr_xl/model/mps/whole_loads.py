"""Rounded loads that fit their trucks.

Rounding may add a unit to a full truck. That unit moves to another of the customer's trucks: to an
earlier one if the plant has it by then, or to a later one if the customer can wait. If that truck
is full too, it passes on a unit in turn. Where no such move is found, the unit is late.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.orders import PlannedOrder
from fpr_xl.model.mps.replay.projection import LOAD_NOISE, Projection, by_product
from fpr_xl.model.mps.rounding import STEP_NOISE, steps_per_unit
from fpr_xl.model.mps.timing.trucks import Truck

_MOST_TRIED = 12  # full trucks that are asked to pass on a unit, for each unit too many


class WholeLoad(NamedTuple):
    quantity: float
    needed_by: date | None  # the first due day on which the customer would be short without it
    missing: float = 0  # due before the next load, and sent in the exact plan, but given no room
    missing_by: date | None = None


def whole_loads(
    projection: Projection,
    orders: Sequence[PlannedOrder],
    trucks: Sequence[Truck],
    rounded: Sequence[Sequence[float]],
) -> list[list[WholeLoad]]:
    """The loads of each truck. `trucks` are in the order in which they leave."""
    fleet = _Fleet(projection, orders, trucks, rounded)
    for truck in range(len(trucks)):
        fleet.fit(truck)
    loads = {lane: list(each.results()) for lane, each in fleet.lanes.items()}
    return [[loads[lane][at] for lane, at in aboard] for aboard in fleet.aboard]


class _Deliveries:
    """One lane's loads in their order. All counts are in steps: units, or hundredths.

    A place after the last load stands for the plant, where a unit may stay.
    """

    def __init__(
        self, projection: Projection, lane: int, step: int, loads: list[tuple[int, Truck, float]]
    ) -> None:
        instance = projection.instance
        own, self._periods = instance.lanes[lane], instance.horizon.periods
        self.product, self.step, self.size = own.product, step, 1 / step / own.truck_load
        self.trucks = np.array([number for number, _, _ in loads])
        self._arrivals = np.array([*(truck.arrival for _, truck, _ in loads), len(self._periods)])
        self.sent = np.cumsum([round(units * step) for _, _, units in loads])  # running totals
        self._due = np.floor((np.cumsum(own.demand) - own.on_hand) * step + STEP_NOISE)
        # What must have been sent with each load, as it is due before the next one arrives.
        self.least = np.minimum(self.sent, np.append(0, self._due)[self._arrivals[1:]])

    def count(self, at: int) -> int:
        return int(self.sent[at] - (self.sent[at - 1] if at else 0))

    def results(self) -> Iterator[WholeLoad]:
        arrivals = self._arrivals[:-1]
        loads_by_then = np.searchsorted(arrivals, np.arange(len(self._due)), side="right")
        stock = np.append(0, self.sent)[loads_by_then] - self._due
        for at, arrival in enumerate(arrivals.tolist()):
            count, missing = self.count(at), float(self.least[at] - self.sent[at])
            load = WholeLoad(count / self.step, self._first_due(stock < count, arrival))
            if missing > 0 and arrival < self._arrivals[at + 1]:
                day = self._first_due(self._due >= self.least[at], arrival)
                load = load._replace(missing=missing / self.step, missing_by=day)
            yield load

    def _first_due(self, holds: Array, since: int) -> date | None:
        periods = np.flatnonzero(holds[since:])
        return self._periods[since + periods[0]].due if periods.size else None


class _Move(NamedTuple):
    """Of one step, between two of a lane's loads."""

    lane: int
    source: int
    target: int


class _Fleet:
    def __init__(
        self,
        projection: Projection,
        orders: Sequence[PlannedOrder],
        trucks: Sequence[Truck],
        rounded: Sequence[Sequence[float]],
    ) -> None:
        instance = projection.instance
        steps = steps_per_unit(instance, projection.decisions.lots)
        loads = defaultdict[int, list[tuple[int, Truck, float]]](list)
        self.aboard: list[list[tuple[int, int]]] = [[] for _ in trucks]  # a lane, and which load
        self._room = np.full(len(trucks), 1 + LOAD_NOISE)
        for number, (truck, quantities) in enumerate(zip(trucks, rounded, strict=True)):
            for (lane, _), units in zip(truck.loads, quantities, strict=True):
                self.aboard[number].append((lane, len(loads[lane])))
                loads[lane].append((number, truck, units))
                self._room[number] -= units / instance.lanes[lane].truck_load
        self.lanes = {
            lane: _Deliveries(projection, lane, steps[instance.lanes[lane].product], its)
            for lane, its in loads.items()
        }
        self._plant = _PlantStock(projection, orders, trucks, rounded)
        self._moves: list[_Move] = []

    def fit(self, truck: int) -> None:
        while self._room[truck] < 0:
            self._moves.clear()
            if not self._lighten(truck, {truck}):
                self._move(self._late_move(truck))

    def _lighten(self, truck: int, tried: set[int]) -> bool:
        """Take a step off a truck with no harm done, if a way is found."""
        blocked = []
        for lane, at in self._by_size(truck):
            targets = self._targets(lane, at)
            if (free := targets[self._has_room(lane)[targets]]).size:
                self._move(_Move(lane, at, int(free[0])))
                return True
            blocked += [_Move(lane, at, target) for target in targets[:_MOST_TRIED].tolist()]
        for move in sorted(blocked, key=lambda move: abs(move.target - move.source)):
            other = int(self.lanes[move.lane].trucks[move.target])
            if other in tried or len(tried) > _MOST_TRIED:
                continue
            tried.add(other)
            kept = len(self._moves)
            self._move(move)
            while self._room[other] < 0 and self._lighten(other, tried):
                pass
            if self._room[other] >= 0:
                return True
            for lane, source, target in self._moves[kept:]:
                self._move(_Move(lane, target, source))
            del self._moves[kept:]
        return False

    def _late_move(self, truck: int) -> _Move:
        lane, at = self._by_size(truck)[0]
        return _Move(lane, at, at + 1 + int(self._has_room(lane)[at + 1 :].argmax()))

    def _by_size(self, truck: int) -> list[tuple[int, int]]:
        """Its loads that take up room. First is the smallest of which one step is enough."""

        def rank(load: tuple[int, int]) -> tuple[bool, float]:
            size = self.lanes[load[0]].size
            return size < -self._room[truck], abs(size + self._room[truck])

        loads = ((lane, at) for lane, at in self.aboard[truck] if self.lanes[lane].count(at) > 0)
        return sorted((load for load in loads if self.lanes[load[0]].size), key=rank)

    def _has_room(self, lane: int) -> Mask:
        return np.append(self._room[self.lanes[lane].trucks] >= self.lanes[lane].size, True)

    def _targets(self, lane: int, at: int) -> NDArray[np.intp]:
        """The loads that a step can move to without a shortage anywhere, the nearest first."""
        own = self.lanes[lane]
        can_wait = np.append(own.sent[at:] > own.least[at:], False)
        since = self._plant.in_stock_since(own.product, int(own.trucks[at]), 1 / own.step)
        earlier = np.arange(np.searchsorted(own.trucks, since), at)
        targets = np.append(np.arange(can_wait.argmin()) + at + 1, earlier)
        return targets[np.argsort(abs(targets - at), kind="stable")]

    def _move(self, move: _Move) -> None:
        self._moves.append(move)
        own, (first, last) = self.lanes[move.lane], sorted((move.source, move.target))
        sooner = 1 if move.target < move.source else -1
        own.sent[first:last] += sooner
        self._room[own.trucks[move.source : move.source + 1]] += own.size
        self._room[own.trucks[move.target : move.target + 1]] -= own.size
        until = own.trucks[last] if last < len(own.trucks) else len(self._room)
        self._plant.take(own.product, int(own.trucks[first]), int(until), sooner / own.step)


class _PlantStock:
    """The least of each product that is left between one of its trucks and the next."""

    def __init__(
        self,
        projection: Projection,
        orders: Sequence[PlannedOrder],
        trucks: Sequence[Truck],
        rounded: Sequence[Sequence[float]],
    ) -> None:
        instance, horizon = projection.instance, projection.instance.horizon
        added = _added_by_rounding(projection, orders)
        is_direct = np.array([[lane.customer is None] for lane in instance.lanes], float)
        direct = by_product(instance, projection.decisions.shipments * is_direct)
        used = np.cumsum(direct, 1)  # with no truck, by each period's end
        last_days = [(period.last - horizon.start).days for period in horizon.periods]
        closing = np.cumsum(projection.made, 1) + added[:, last_days] - used
        loads = defaultdict[int, list[tuple[int, float, float]]](list)
        for number, (truck, quantities) in enumerate(zip(trucks, rounded, strict=True)):
            for (lane, _), made, units in zip(truck.loads, truck.made, quantities, strict=True):
                loads[instance.lanes[lane].product].append((number, made, units))
        self._trucks: dict[int, Array] = {}
        self._left: dict[int, Array] = {}
        for product, its in loads.items():
            following = [*(trucks[number].period for number, _, _ in its[1:]), len(horizon)]
            stock, left = instance.products[product].on_hand, []
            for (number, made, units), until in zip(its, following, strict=True):
                period, day = trucks[number].period, (trucks[number].leaves - horizon.start).days
                gone = used[product, period] - direct[product, period]
                stock -= units
                supplies = [made + added[product, day] - gone, *closing[product, period:until]]
                left.append(stock + min(supplies))
            self._trucks[product] = np.array([number for number, _, _ in its])
            self._left[product] = np.array(left)

    def in_stock_since(self, product: int, truck: int, units: float) -> int:
        """The first truck that could take these units in place of a later one."""
        trucks = self._trucks[product]
        lacking = trucks[(trucks < truck) & (self._left[product] < units * (1 - STEP_NOISE))]
        return int(lacking[-1]) + 1 if lacking.size else 0

    def take(self, product: int, truck: int, instead_of: int, units: float) -> None:
        trucks = self._trucks[product]
        self._left[product][(truck <= trucks) & (trucks < instead_of)] -= units


def _added_by_rounding(projection: Projection, orders: Sequence[PlannedOrder]) -> Array:
    """The good units beyond the exact plan's that are surely made, by product and end of day."""
    horizon = projection.instance.horizon
    added = np.zeros((len(projection.made), (horizon.end - horizon.start).days + 2))
    for order in orders:
        more = order.good_units * (order.quantity / order.lot.units - 1)
        moment = order.times.end if more > 0 else order.times.start
        added[order.lot.product, (moment.at.date() - horizon.start).days] += more
    return np.cumsum(added, 1)
