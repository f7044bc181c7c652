"""All that is given for one schedule. Products, machines and customers are referred to by index."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fpr_xl.cells import Place
from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.costing.defects import Defects
from fpr_xl.model.mps.periods import Horizon


@dataclass(frozen=True, eq=False)
class Product:
    name: str
    holding_cost: float  # per unit and year, at the plant and in transit
    on_hand: float = 0
    safety_stock: float = 0  # units
    days_of_cover: float = 0  # a safety stock that follows the demand
    shelf_life: float = math.inf  # days
    space_per_unit: float = 1
    current_lot_size: float | None = None
    service_level: float | None = None
    place: Place | None = None


@dataclass(frozen=True, eq=False)
class Machine:
    name: str
    day_hours: Array  # the regular hours of each day of the horizon
    overtime: Array  # the most hours of it in each period
    overtime_cost: float = 0  # per hour
    running_now: int | None = None
    place: Place | None = None
    stops: frozenset[date] = frozenset()  # days on which not even overtime can be worked


class Setup(NamedTuple):
    hours: float
    cost: float


@dataclass(frozen=True, eq=False)
class Routing:
    """A product on a machine. Lot sizes are in units started."""

    product: int
    machine: int
    setup: Setup
    run_hours: float  # for a unit started: 1/P
    unit_cost: float = 0
    defect_rate: float = 0  # the mean
    scrap_fraction: float = 0
    rework_hours: float = 0  # for a unit reworked: 1/P1
    rework_cost: float = 0
    scrap_cost: float = 0
    min_lot: float = 0
    max_lot: float = math.inf
    lot_multiple: float | None = None
    defects: Defects | None = None  # how the rate varies from lot to lot, if it does

    @property
    def good_share(self) -> float:
        return 1 - self.scrap_fraction * self.defect_rate

    @property
    def reworked_share(self) -> float:
        return (1 - self.scrap_fraction) * self.defect_rate

    @property
    def hours_per_unit(self) -> float:
        return self.run_hours + self.reworked_share * self.rework_hours

    @property
    def cost_per_unit(self) -> float:
        scrap = (1 - self.good_share) * self.scrap_cost
        return self.unit_cost + self.reworked_share * self.rework_cost + scrap


@dataclass(frozen=True, eq=False)
class Customer:
    name: str
    truck_cost: float
    transit_days: int = 0


@dataclass(frozen=True, eq=False)
class Lane:
    """One customer's demand for one product.

    With no customer it is met from the plant's stock: it takes no truck, and nothing can be sent
    before it is due.
    """

    product: int
    customer: int | None
    demand: Array  # by period
    on_hand: float = 0
    holding_cost: float = 0  # per unit and year
    freight: float = 0  # per unit
    truck_load: float = math.inf  # the units that fill a truck


@dataclass(frozen=True)
class Order:
    """A lot as a planner knows it. A firm one keeps its machine, units and starting period."""

    product: int
    machine: int
    day: date
    units: float
    number: str = ""
    place: Place | None = None
    marked: bool = False  # as firm, by the planner, on FPR Orders
    listed: bool = False  # in the table Firm orders
    proposed: bool = False  # by the last search, which was free to choose it
    may_wait: bool = False  # its run may be left to the next period, and its setup for a day
    starts: datetime | None = None  # as last planned
    ends: date | None = None

    @property
    def frozen(self) -> bool:
        """Of an order that is kept: whether only Frozen days keeps it."""
        return not (self.marked or self.listed)


@dataclass(frozen=True, eq=False)
class Instance:
    """`changeovers` is keyed by (machine, product before, product), and None forbids the pair."""

    horizon: Horizon
    products: Sequence[Product]
    machines: Sequence[Machine]
    routings: Sequence[Routing]
    lanes: Sequence[Lane]
    customers: Sequence[Customer] = ()
    changeovers: Mapping[tuple[int, int, int], Setup | None] = field(default_factory=dict)
    # Each has a routing, and a day within the horizon. Those of one day run as they are listed.
    firm_orders: Sequence[Order] = ()
    storage_space: float = math.inf
    lots_span_periods: bool = True
    effort: str = "normal"
    frozen_days: float = 0
    warm_start: Mask | None = None  # by routing and period: where the last plan set up a lot

    def routing(self, product: int, machine: int) -> Routing | None:
        return self._routings.get((product, machine))

    def setup(self, machine: int, before: int | None, product: int) -> Setup | None:
        """A lot's setup after that of `before`, or on an empty machine. None if it is forbidden."""
        own = self._routings[product, machine].setup
        return own if before is None else self.changeovers.get((machine, before, product), own)

    @cached_property
    def hours(self) -> Array:
        """The regular hours, by machine and period."""
        firsts = [(period.first - self.horizon.start).days for period in self.horizon.periods]
        return np.add.reduceat(np.array([m.day_hours for m in self.machines], float), firsts, 1)

    @cached_property
    def demand(self) -> Array:
        """That of all customers, by product and period."""
        demand = np.zeros((len(self.products), len(self.horizon)))
        for lane in self.lanes:
            demand[lane.product] += lane.demand
        return demand

    @cached_property
    def safety_stock(self) -> Array:
        """The least that the plant should hold, by product and end of period."""
        return np.array(
            [
                product.safety_stock + self.demand_ahead(at, product.days_of_cover)
                for at, product in enumerate(self.products)
            ]
        )

    @cached_property
    def is_frozen(self) -> Mask:
        """By period: whether it is due within Frozen days, if these have kept any order."""
        days = [(period.due - self.horizon.start).days for period in self.horizon.periods]
        return np.less(days, self.frozen_days * any(order.frozen for order in self.firm_orders))

    @cached_property
    def safety_stock_to_keep(self) -> Array:
        """While the orders are frozen, half of it may absorb what did not go as planned."""
        return self.safety_stock * np.where(self.is_frozen, 0.5, 1)

    @cached_property
    def freshness_limit(self) -> Array:
        """The most stock, everywhere, that is used within its shelf life; by product and period."""
        return np.array([self.demand_ahead(at, p.shelf_life) for at, p in enumerate(self.products)])

    def demand_ahead(self, product: int, days: float) -> Array:
        """The demand of so many days after each period. Past the horizon it goes on at its mean."""
        if math.isinf(days):
            return np.full(len(self.horizon), math.inf)
        ends = np.cumsum([0, *(period.days for period in self.horizon.periods)])
        used = np.cumsum([0, *self.demand[product]])
        beyond = np.maximum(0, ends[1:] + days - ends[-1]) * used[-1] / ends[-1]
        return np.interp(ends[1:] + days, ends, used) + beyond - used[1:]

    @cached_property
    def _routings(self) -> dict[tuple[int, int], Routing]:
        return {(routing.product, routing.machine): routing for routing in self.routings}
