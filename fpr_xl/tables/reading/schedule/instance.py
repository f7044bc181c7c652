"""All the schedule's inputs together."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from fpr_xl.diagnostics import customer_rows, layout
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError, Problem
from fpr_xl.figures import some
from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.orders import Stamp, Unplanned
from fpr_xl.tables.reading.declared import TableInput
from fpr_xl.tables.reading.inputs import Inputs
from fpr_xl.tables.reading.schedule.calendar import Calendar
from fpr_xl.tables.reading.schedule.changeovers import changeovers_of
from fpr_xl.tables.reading.schedule.horizon import Timeline
from fpr_xl.tables.reading.schedule.lanes import Network
from fpr_xl.tables.reading.schedule.orders import KeptOrders
from fpr_xl.tables.reading.schedule.routings import product_of, routings_of
from fpr_xl.tables.reading.schedule.settings import Settings
from fpr_xl.tables.reading.schedule.shop import Shop
from fpr_xl.tables.reading.schedule.stock import with_stock
from fpr_xl.tables.schema import policy, schedule
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words.values import quote

# Well above a real plant's. The last two bound the optimiser's memory.
MOST = {
    "products": 1_000,
    "periods": 400,
    "customers": 2_000,
    "routings times periods": 150_000,
    "customer rows times periods": 400_000,
}


@dataclass
class ScheduleInput:
    instance: Instance
    earlier: list[Order]
    unplanned: list[Unplanned]
    stamp: Stamp
    warnings: list[Problem]

    @classmethod
    def read(cls, inputs: Inputs) -> "ScheduleInput":
        """Raises InputError."""
        tables = inputs.declared
        _limit("products", len(inputs.product_columns or ()))
        own = (read for table, read in tables.items() if table is not schedule.LAST_ORDERS)
        if errors := [error for read in own for error in read.errors] or _general_errors(inputs):
            raise InputError(*errors)
        settings, shop = Settings.of_plant(tables), Shop.read(inputs)
        timeline = Timeline.of(settings, inputs.forecast, max(m.days for m in shop.machines))
        periods = _limit("periods", len(timeline.edges) - 1)
        _limit("routings times periods", len(shop.routes) * periods)
        routings, network = routings_of(shop), Network.read(inputs, shop, timeline)
        _limit("customers", len(network.customers))
        _limit("customer rows times periods", len(network.lanes) * periods)

        calendar = Calendar(tables.get(schedule.CALENDAR, ()), timeline)
        horizon = timeline.horizon(calendar.working_days(shop.machines))
        orders = KeptOrders(shop, horizon)
        orders.add_last_plan(tables.get(schedule.LAST_ORDERS))
        may_wait = settings.choice(f.MAY_WAIT) != "no"
        orders.add_firm_orders(tables.get(schedule.FIRM_ORDERS), may_wait)
        orders.freeze(frozen_days := settings.number(f.FROZEN_DAYS) or 0)
        running = map(shop.running_now, range(len(shop.machines)))
        instance = Instance(
            horizon,
            [product_of(product) for product in shop.products],
            list(map(calendar.machine, shop.machines, running)),
            routings,
            network.lanes,
            network.customers,
            changeovers_of(tables.get(schedule.CHANGEOVERS, ()), shop, routings),
            orders.firm,
            settings.number(f.STORAGE_SPACE) or math.inf,
            settings.choice(f.LOTS_SPAN) != "no",
            settings.choice(f.EFFORT) or "normal",
            frozen_days,
        )
        warnings = [*(inputs.forecast.warnings if inputs.forecast else ()), *timeline.warnings]
        if schedule.STOCK in tables:
            instance, on_stock = with_stock(instance, tables[schedule.STOCK])
            warnings += on_stock
        warnings += _doubts(shop, settings, network)
        return cls(instance, orders.earlier, orders.unplanned, orders.stamp, warnings)


def _limit(what: str, count: int) -> int:
    if count > MOST[what]:
        raise InputError(said.TOO_LARGE(what=what, count=count, most=MOST[what]))
    return count


def _doubts(shop: Shop, plant: Settings, network: Network) -> Iterator[Problem]:
    sharing = [p for p in shop.products if p.settings.source(f.ON_HAND) is plant.source(f.ON_HAND)]
    if plant.number(f.ON_HAND) and sharing and len(shop.products) > 1:
        yield said.STOCK_SHARED(
            plant.place(f.ON_HAND), names=some([quote(p.name) for p in sharing])
        )
    if idle := [p for at, p in enumerate(shop.products) if at not in network.with_demand]:
        yield said.NOT_FORECAST(idle[0].place("product"), names=some([quote(p.name) for p in idle]))


def is_meant(inputs: Inputs) -> bool:
    """Whether a workbook is surely after a schedule, and not one that an older release solved.

    That may have a label Plan start, or sheets called Forecast and Machines, of its own.
    """
    tables, plant = inputs.declared, Settings.of_plant(inputs.declared)
    columns = inputs.customers and inputs.customers.columns
    if plant.day(f.PLAN_START) or schedule.LAST_ORDERS in tables or not columns:
        return True
    blocks = (
        block
        for table in (policy.PLANT, policy.PRODUCTS)
        for block in tables.get(table, TableInput(table)).blocks
    )
    return "demand" not in columns.positions or any(f.ON_HAND.key in b.readings for b in blocks)


def _general_errors(inputs: Inputs) -> list[Problem]:
    """With a forecast, there need be no customers."""
    spared = (layout.NO_CUSTOMERS.code, customer_rows.CUSTOMERS_EMPTY.code)
    return [e for e in inputs.general_errors if not (inputs.forecast and e.code in spared)]
