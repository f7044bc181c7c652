"""An instance as arrays. Those of one value an item are columns, so they broadcast over periods."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.instance import Instance, Routing
from fpr_xl.model.mps.optimiser.milp.program import Index
from fpr_xl.model.mps.optimiser.windows import Windows


def per_item(values: Iterable[float]) -> Array:
    return np.array(list(values), float).reshape(-1, 1)


def summed(values: NDArray[Any], by: Index, count: int) -> Array:
    totals = np.zeros((count, *values.shape[1:]))
    np.add.at(totals, by, values)
    return totals


class Sources:
    """The ways to make a product: each routing, then each firm order as a routing of one size."""

    def __init__(self, instance: Instance) -> None:
        self.routings = [_in_whole_multiples(routing) for routing in instance.routings]
        self.first_firm = len(self.routings)
        for order in instance.firm_orders:
            routing = instance.routing(order.product, order.machine)
            assert routing
            size = order.units
            self.routings.append(replace(routing, min_lot=size, max_lot=size, lot_multiple=None))
        self.product = np.array([r.product for r in self.routings], int)
        self.machine = np.array([r.machine for r in self.routings], int)
        self.good = per_item(r.good_share for r in self.routings)
        self.hours = per_item(r.hours_per_unit for r in self.routings)
        self.cost = per_item(r.cost_per_unit for r in self.routings)
        self.setup_hours = per_item(r.setup.hours for r in self.routings)
        self.setup_cost = per_item(r.setup.cost for r in self.routings)
        self.min_lot = per_item(r.min_lot for r in self.routings)
        self.max_lot = per_item(r.max_lot for r in self.routings)
        self.multiple = per_item(r.lot_multiple or 0 for r in self.routings)
        self.firm = np.arange(len(self)) >= self.first_firm
        self.limited = (self.min_lot > 0) | np.isfinite(self.max_lot)
        self.usable = (self.min_lot <= self.max_lot) & (self.max_lot > 0) & (self.good > 0)
        orders, horizon = instance.firm_orders, instance.horizon
        periods = [horizon.period_of(order.day) for order in orders]
        self.firm_period = np.array([0] * self.first_firm + periods, int)
        self.may_wait = np.array([False] * self.first_firm + [o.may_wait for o in orders], bool)
        is_its_period = self.firm_period[:, None] == np.arange(len(horizon))
        self.may_start = self.usable & (is_its_period | ~self.firm[:, None])
        self.firm_units = np.where(self.may_start & self.firm[:, None], self.min_lot, 0.0)
        by_day = sorted(range(len(orders)), key=lambda at: orders[at].day)
        self._firm_in_turn = self.first_firm + np.array(by_day, int)
        self._of = {(r.product, r.machine): at for at, r in enumerate(instance.routings)}

    def __len__(self) -> int:
        return len(self.routings)

    def of(self, product: int, machine: int, firm: int | None = None) -> int:
        return self._of[product, machine] if firm is None else self.first_firm + firm

    def firm_on(self, machine: int) -> Index:
        """In running order."""
        return self._firm_in_turn[self.machine[self._firm_in_turn] == machine]


class Lanes:
    """Each lane's stock on hand is set against its first demands, which leaves `demand`."""

    def __init__(self, instance: Instance) -> None:
        lanes, periods = instance.lanes, len(instance.horizon)
        self.product = np.array([lane.product for lane in lanes], int)
        self.trucked = np.array([lane.customer is not None for lane in lanes], bool)
        nobody = len(instance.customers)
        self.customer = np.array([nobody if n.customer is None else n.customer for n in lanes], int)
        self.holding = per_item(lane.holding_cost for lane in lanes)
        self.freight = per_item(lane.freight for lane in lanes)
        self.truck_load = per_item(lane.truck_load for lane in lanes)
        gross = np.array([lane.demand for lane in lanes], float).reshape(-1, periods)
        left = per_item(lane.on_hand for lane in lanes) - gross.cumsum(1)
        self.opening_left = np.maximum(left, 0)
        self.demand = np.clip(-left, 0, gross)
        transits = [*(customer.transit_days for customer in instance.customers), 0]
        trips = {
            d: [instance.horizon.dispatch(t, d) for t in range(periods)] for d in set(transits)
        }
        arrival = [[trip.arrival if trip else periods for trip in trips[d]] for d in transits]
        early = [[bool(trip and trip.from_opening_stock) for trip in trips[d]] for d in transits]
        self.arrival: Index = np.array(arrival)[self.customer]  # past the horizon if there is none
        self.from_opening_stock: Mask = np.array(early)[self.customer]
        self.may_leave = self.arrival < periods

    def __len__(self) -> int:
        return len(self.product)

    def arriving(self, shipments: Array) -> Array:
        arrived = np.zeros((len(self), shipments.shape[1] + 1))
        np.add.at(arrived, (np.arange(len(self))[:, None], self.arrival), shipments)
        return arrived[:, :-1]


class Plant:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.periods = len(instance.horizon)
        self.products, self.machines = len(instance.products), len(instance.machines)
        self.customers = len(instance.customers)
        self.sources, self.lanes = Sources(instance), Lanes(instance)
        self.windows = Windows.of(instance)
        self.years = np.array([period.years for period in instance.horizon.periods])
        self.holding = per_item(product.holding_cost for product in instance.products)
        self.on_hand = per_item(product.on_hand for product in instance.products)
        self.space = per_item(product.space_per_unit for product in instance.products)
        self.truck_cost = per_item(customer.truck_cost for customer in instance.customers)
        self.hours = instance.hours
        self.overtime = np.array([machine.overtime for machine in instance.machines], float)
        self.overtime_cost = per_item(machine.overtime_cost for machine in instance.machines)
        self.safety_stock = instance.safety_stock_to_keep
        self.demand = self.by_product(self.lanes.demand)
        self.freshness_limit = instance.freshness_limit - self.by_product(self.lanes.opening_left)
        self.sunk_holding = float((self.lanes.opening_left * self.lanes.holding * self.years).sum())
        self._tables: dict[int, tuple[list[int], Array]] = {}

    def by_product(self, of_lanes: NDArray[Any]) -> Array:
        return summed(of_lanes, self.lanes.product, self.products)

    @cached_property
    def required(self) -> Array:
        """The good units that must be made by each period's end, for demand and safety stock."""
        short = self.demand.cumsum(1) + self.safety_stock - self.on_hand
        return np.maximum.accumulate(np.maximum(short, 0), axis=1)

    @cached_property
    def usual_units(self) -> Array:
        """The order of size of each product's quantities, as a power of two."""
        units = self.instance.demand.mean(1, keepdims=True)
        units = np.where(units > 0, units, np.maximum(1, self.safety_stock[:, :1]))
        return np.exp2(np.round(np.log2(units)))

    @cached_property
    def sequenced(self) -> Sequence[int]:
        """The machines on which a setup depends on the product before."""
        found = set()
        for (machine, _, product), setup in self.instance.changeovers.items():
            if machine not in found and (routing := self.instance.routing(product, machine)):
                found |= {machine} if setup != routing.setup else set()
        return sorted(found)

    def changeover_table(self, machine: int) -> tuple[list[int], Array]:
        """The machine's products, and the hours and cost of a setup of each; infinite if forbidden.

        The rows are for the product before: each of those, the one running now, and none.
        """
        if machine not in self._tables:
            products = np.unique(self.sources.product[self.sources.machine == machine]).tolist()
            setup, running = self.instance.setup, self.instance.machines[machine].running_now
            table = [
                [setup(machine, before, product) or (np.inf, np.inf) for product in products]
                for before in (*products, running, None)
            ]
            self._tables[machine] = products, np.array(table, float)
        return self._tables[machine]

    @cached_property
    def cheapest_making(self) -> Array:
        """The least cost of a good unit of each product, or 0 if none can be made."""
        usable = self.sources.usable[:, 0]
        cheapest = np.full((self.products, 1), np.inf)
        costs = self.sources.cost[usable] / self.sources.good[usable]
        np.minimum.at(cheapest, self.sources.product[usable], costs)
        return np.where(np.isfinite(cheapest), cheapest, 0)


def _in_whole_multiples(routing: Routing) -> Routing:
    if not (multiple := routing.lot_multiple):
        return routing
    least = multiple * max(1, math.ceil(routing.min_lot / multiple - 1e-9))
    most = multiple * float(np.floor(routing.max_lot / multiple + 1e-9))
    return replace(routing, min_lot=least, max_lot=most)
