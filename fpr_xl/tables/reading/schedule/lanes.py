"""Who takes what when: the customers and the forecast, joined."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from fpr_xl.cells import Place
from fpr_xl.diagnostics import plant as about_plant
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError
from fpr_xl.model.arrays import Array, or_else
from fpr_xl.model.mps.instance import Customer, Lane
from fpr_xl.model.stated import carrying_cost
from fpr_xl.tables.reading.customers import CustomerInput
from fpr_xl.tables.reading.declared import Record
from fpr_xl.tables.reading.inputs import Inputs
from fpr_xl.tables.reading.schedule.horizon import Timeline
from fpr_xl.tables.reading.schedule.shop import Shop
from fpr_xl.tables.schema import policy
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words.labels import same_name
from fpr_xl.tables.words.units import DAYS, WEEKS
from fpr_xl.tables.words.values import quote


@dataclass
class Network:
    customers: list[Customer] = field(default_factory=list)
    lanes: list[Lane] = field(default_factory=list)
    with_demand: set[int] = field(default_factory=set)  # products with a forecast row or a Demand

    @classmethod
    def read(cls, inputs: Inputs, shop: Shop, timeline: Timeline) -> "Network":
        network = cls()
        if inputs.customers:
            network._add_customers(inputs, inputs.customers, shop, timeline)
        network.with_demand |= {lane.product for lane in network.lanes if lane.demand.any()}
        if timeline.forecast:
            network._add_forecast(shop, timeline)
        if not any(lane.demand.any() for lane in network.lanes):
            raise InputError(said.NO_DEMAND())
        return network

    def _add_customers(
        self, inputs: Inputs, read: CustomerInput, shop: Shop, timeline: Timeline
    ) -> None:
        """Each with its steady demand."""
        assert read.columns
        rows, numbers = read.columns.table.rows, dict[str, int]()
        added = {r.columns.table.rows[r.row]: r for r in inputs.declared.get(policy.CUSTOMERS, ())}
        repeated = {row for row, after in pairwise(rows) if row == after}
        for index, product in _sets(inputs, read, shop):
            if problems := read.problems.get(index):
                raise InputError(*problems)
            figures = shop.products[product].figures
            for reading in read.with_basis.values():
                if reading.unit.basis and math.isnan(figures[reading.unit.basis.key]):
                    raise InputError(reading.missing_basis)
            own = read.of_set(index, figures)
            of_a_year = timeline.weeks / _weeks_of_demand(read, figures, timeline.days_per_week)
            holding = or_else(own.holding_cost, carrying_cost(shop.products[product].cases))
            for at, record in enumerate(np.flatnonzero(read.sets == index).tolist()):
                name, row = own.names[at].strip(), added.get(rows[record])
                if math.isnan(holding[at]):
                    place = read.columns.place(record, "customer")
                    raise InputError(about_plant.CUSTOMER_HOLDING_MISSING(place))
                if row and row.number(f.ON_HAND) and rows[record] in repeated:
                    raise InputError(said.STOCK_OF_WHAT(row.place(f.ON_HAND)))
                number = numbers.setdefault(same_name(name), len(numbers))
                self._note_customer(number, name, float(own.cost_per_shipment[at]), row)
                lane = Lane(
                    product,
                    number,
                    own.demand[at] * of_a_year,
                    (row and row.number(f.ON_HAND)) or 0,
                    float(holding[at]),
                    float(own.shipping_cost_per_unit[at]),
                    float(or_else(own.max_per_shipment[at], math.inf)),
                )
                self._add_lane(lane, read.columns.place(record, "customer"), shop)

    def _note_customer(self, number: int, name: str, truck_cost: float, row: Record | None) -> None:
        """Its products share trucks, so the dearest truck and the longest way count."""
        days = math.ceil((row and row.number(f.TRANSIT_DAYS)) or 0)
        if number == len(self.customers):
            self.customers.append(Customer(name, 0))
        so_far = self.customers[number]
        self.customers[number] = Customer(
            so_far.name, max(so_far.truck_cost, truck_cost), max(so_far.transit_days, days)
        )

    def _add_lane(self, lane: Lane, place: Place | None, shop: Shop) -> None:
        same = (o for o in reversed(self.lanes) if o.product == lane.product)
        if lane.customer is not None and any(other.customer == lane.customer for other in same):
            names = self.customers[lane.customer].name, shop.products[lane.product].name
            raise InputError(said.LANE_REPEATED(place, customer=names[0], product=names[1]))
        self.lanes.append(lane)

    def _add_forecast(self, shop: Shop, timeline: Timeline) -> None:
        """A forecast replaces steady demand. One for no customer is that of all who have none."""
        forecast = timeline.forecast
        assert forecast
        numbers = {same_name(customer.name): at for at, customer in enumerate(self.customers)}
        lanes = {(lane.customer, lane.product): at for at, lane in enumerate(self.lanes)}
        dated: dict[int, Array] = {}
        unnamed: dict[int, Array] = {}
        for (customer, name), quantities in forecast.demand.items():
            place = forecast.places[customer, name][0]
            product = shop.product(name, forecast.places[customer, name][1])
            demand = timeline.spread(quantities)
            self.with_demand.add(product)
            if not (customer and self.customers):
                unnamed[product] = unnamed.get(product, 0) + demand
            elif (at := lanes.get((numbers.get(same_name(customer)), product))) is not None:
                dated[at] = dated.get(at, 0) + demand
            elif demand.any():
                names = {"customer": quote(customer), "product": quote(shop.products[product].name)}
                raise InputError(said.LANE_MISSING(place, **names))
        for product, demand in unnamed.items():
            takers = [at for (_, of), at in lanes.items() if of == product and at not in dated]
            steady = np.array([self.lanes[at].demand.sum() for at in takers])
            if steady.any():
                dated |= zip(takers, np.outer(steady / steady.sum(), demand), strict=True)
            else:
                self.lanes.append(Lane(product, None, demand))
        for at, demand in dated.items():
            self.lanes[at] = replace(self.lanes[at], demand=demand)


def _weeks_of_demand(read: CustomerInput, plant: Mapping[str, Array], days_per_week: int) -> float:
    """The weeks that a year's Demand falls into. Each week of the schedule is taken for one."""
    weeks, demand = float(or_else(plant[WEEKS.key], 52)), read.with_basis.get("demand")
    is_daily = demand is not None and demand.unit.basis is DAYS
    return min(weeks, float(plant[DAYS.key]) / days_per_week) if is_daily else weeks


def _sets(inputs: Inputs, customers: CustomerInput, shop: Shop) -> Iterator[tuple[int, int]]:
    """Each set of customers that the schedule serves, with its product."""
    if inputs.product_columns is None:
        yield customers.base_set or 0, 0
        return
    picked = (inputs.scenarios and inputs.scenarios.names("customer_set")) or ()
    of_scenarios = {*map(same_name, picked)} - {same_name(each.name) for each in shop.products}
    for index, name in enumerate(customers.set_names):
        is_the_base = not name and len(customers.set_names) > 1  # which is warned of
        if not is_the_base and (not name or same_name(name) not in of_scenarios):
            yield index, shop.product(name, customers.place_of_set(index))
