"""Where the goods are: the variables and constraints of stocks, shipments and trucks."""

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.lots import Lots
from fpr_xl.model.mps.optimiser.milp.program import ONE, ZERO, Builder, Index
from fpr_xl.model.mps.optimiser.plant import summed


class Stocks:
    """Stocks are those at each period's end, without what is left of the lanes' opening stocks.

    echelon  a product's stock everywhere. It bears the least of the product's holding costs, and
             each place only the rest, so that the plant and the customers can be bounded apart.
    owed     a product's backlog, over all of its lanes
    short    by how much the plant's stock is under the safety stock
    dip      by how much more it is under, as far as a frozen period allows that
    stale    by how much the stock is over what will be used within the shelf life
    """

    def __init__(self, lots: Lots, builder: Builder) -> None:
        self.plant = plant = lots.plant
        self._lots, self._builder = lots, builder
        lanes, years, scale = plant.lanes, plant.years, plant.usual_units
        least = plant.holding.copy()
        np.minimum.at(least, lanes.product[lanes.trucked], lanes.holding[lanes.trucked])
        anything = np.full((plant.products, plant.periods), np.inf)
        lane_scale = scale[lanes.product]
        elapsed = np.concatenate([[0], years.cumsum()])
        in_transit = (elapsed[lanes.arrival] - elapsed[:-1]) * (plant.holding - least)[
            lanes.product
        ]
        made = summed(lots.most_made * plant.sources.good, plant.sources.product, plant.products)
        self.most_made = made.cumsum(1)
        self._most_shipped = self._worth_shipping() * lanes.may_leave

        self.echelon = builder.columns(anything, least * years, scale=scale)
        self.at_plant = builder.columns(anything, (plant.holding - least) * years, scale=scale)
        self.shipped = builder.columns(
            self._most_shipped, lanes.freight + in_transit, scale=lane_scale
        )
        self.at_customer = builder.columns(
            np.where(lanes.trucked[:, None], anything[lanes.product], 0),
            (lanes.holding - least[lanes.product]) * years,
            scale=lane_scale,
        )
        self.backlog = builder.columns(lanes.demand.cumsum(1), scale=lane_scale)
        self.owed = builder.columns(plant.demand.cumsum(1), scale=scale)
        self.short = builder.columns(plant.safety_stock, scale=scale)
        self.dip = builder.columns(plant.instance.safety_stock - plant.safety_stock, scale=scale)
        self.stale = builder.columns(
            np.where(plant.freshness_limit < np.inf, np.inf, 0), scale=scale
        )
        self.overflow = builder.columns(
            np.full(plant.periods, np.inf if plant.instance.storage_space < np.inf else 0),
            scale=max(1e-3, (scale * plant.space).max()),
        )
        loads = (self._most_shipped > 0) * np.maximum(1e-9, self._most_shipped / lanes.truck_load)
        most_trucks = np.ceil(summed(loads, lanes.customer, plant.customers + 1)[:-1])
        self.trucks = builder.columns(most_trucks, plant.truck_cost, integer=True)
        self.lane_trucks = np.vstack([self.trucks, np.full(plant.periods, ONE)])[lanes.customer]

        self._echelon_balance()
        self._lane_balance()
        self._stock_is_somewhere()
        self._early_trucks_load_from_opening_stock()
        self._shipments_need_trucks()
        self._safety_stock()
        self._shelf_life()
        self._storage_space()
        self._whole_pallets_leave_a_surplus()

    @property
    def by_period(self) -> list[Index]:
        stocks = [self.echelon, self.at_plant, self.at_customer, self.shipped, self.trucks]
        return [*stocks, self.backlog, self.owed, self.short, self.dip, self.stale, self.overflow]

    def _echelon_balance(self) -> None:
        plant, builder = self.plant, self._builder
        rows = builder.equal(
            plant.on_hand * (np.arange(plant.periods) == 0) - plant.demand,
            (1, self.echelon),
            (-1, self.owed),
        )
        builder.add(rows[:, 1:], -1, self.echelon[:, :-1])
        builder.add(rows[:, 1:], 1, self.owed[:, :-1])
        builder.add(rows[plant.sources.product], -plant.sources.good, self._lots.units)
        builder.price(rows, -plant.cheapest_making)
        builder.add(builder.equal(0, (-1, self.owed))[plant.lanes.product], 1, self.backlog)

    def _lane_balance(self) -> None:
        lanes, builder = self.plant.lanes, self._builder
        rows = builder.equal(-lanes.demand, (1, self.at_customer), (-1, self.backlog))
        builder.add(rows[:, 1:], -1, self.at_customer[:, :-1])
        builder.add(rows[:, 1:], 1, self.backlog[:, :-1])
        builder.add(np.take_along_axis(rows, lanes.arrival * lanes.may_leave, 1), -1, self.shipped)
        builder.price(rows, -lanes.freight)

    def _stock_is_somewhere(self) -> None:
        lanes, builder, periods = self.plant.lanes, self._builder, self.plant.periods
        rows = builder.equal(0, (1, self.at_plant), (-1, self.echelon))[lanes.product]
        builder.add(rows, 1, self.at_customer)
        on_the_road = (lanes.arrival - np.arange(periods)) * lanes.may_leave
        for lag in range(on_the_road.max(initial=0)):
            left = np.s_[:, : periods - lag]
            builder.add(rows[:, lag:], (on_the_road > lag)[left], self.shipped[left])

    def _early_trucks_load_from_opening_stock(self) -> None:
        plant, builder, early = self.plant, self._builder, self.plant.lanes.from_opening_stock
        opening = plant.on_hand * (np.arange(plant.periods) == 0)
        rows = builder.at_most(np.where(plant.by_product(early) > 0, opening, np.inf))
        builder.add(rows[:, 1:], -1, self.at_plant[:, :-1])
        builder.add(rows[plant.lanes.product], early, self.shipped)

    def _shipments_need_trucks(self) -> None:
        lanes, builder = self.plant.lanes, self._builder
        trucked = lanes.trucked
        rows = builder.at_most(0, (-1, self.trucks))[lanes.customer[trucked]]
        builder.add(rows, 1 / lanes.truck_load[trucked], self.shipped[trucked])
        part_load = trucked[:, None] & (self._most_shipped < lanes.truck_load)
        needs = (1, self.shipped), (-self._most_shipped, self.lane_trucks)
        builder.at_most(np.where(part_load, 0, np.inf), *needs)

    def _safety_stock(self) -> None:
        least = np.where(self.short != ZERO, self.plant.instance.safety_stock, -np.inf)
        self._builder.at_least(least, (1, self.at_plant), (1, self.short), (1, self.dip))

    def _shelf_life(self) -> None:
        self._builder.at_most(self.plant.freshness_limit, (1, self.echelon), (-1, self.stale))

    def _storage_space(self) -> None:
        rows = self._builder.at_most(self.plant.instance.storage_space, (-1, self.overflow))
        self._builder.add(rows, self.plant.space, self.at_plant)

    def _whole_pallets_leave_a_surplus(self) -> None:
        """The mixed-integer rounding of what must have been made, unless a lot is still open.

        Whole solutions obey it anyway. It is for products whose pallets all hold the same good
        units, and for periods at whose end no firm order can be half made.
        """
        plant, lots, builder, sources = self.plant, self._lots, self._builder, self.plant.sources
        free = sources.usable[:, 0] & ~sources.firm
        pallets = (sources.multiple * sources.good)[free]
        least, pallet = np.full((plant.products, 1), np.inf), np.zeros((plant.products, 1))
        np.minimum.at(least, sources.product[free], pallets)
        np.maximum.at(pallet, sources.product[free], pallets)
        firm = sources.firm_units.cumsum(1) * sources.good
        half_made = sources.firm[:, None] & (lots.open[:, 1:] != ZERO)
        needed = plant.demand.cumsum(1) + plant.safety_stock - plant.on_hand
        needed -= summed(firm, sources.product, plant.products)
        part = needed / np.where(pallet > 0, pallet, 1) % 1
        holds = (pallet > 0) & (least == pallet) & (needed > 0) & (abs(part - 0.5) < 0.499)
        holds &= summed(half_made, sources.product, plant.products) == 0
        floor = np.where(holds, part * (plant.safety_stock + pallet * (1 - part)), -np.inf)
        terms = (part, self.echelon), (1 - part, self.owed), (1, self.short)
        rows = builder.at_least(floor, *terms)[sources.product]
        builder.add(rows, (1 - part[sources.product]) * sources.good, lots.open[:, 1:])
        builder.add(rows, pallet[sources.product], lots.unkept[:, None])

    def _worth_shipping(self) -> Array:
        """A lane's whole demand, and any surplus too if that is better kept at the customer."""
        plant, lanes = self.plant, self.plant.lanes
        needed = lanes.demand.sum(1, keepdims=True)
        there_is = (plant.on_hand + self.most_made)[lanes.product]
        saving = (plant.holding[lanes.product] - lanes.holding) * plant.years.sum() - lanes.freight
        pays = lanes.trucked[:, None] & ((saving > 0) | (plant.instance.storage_space < np.inf))
        return np.where(pays, there_is, needed)
