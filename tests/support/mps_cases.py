"""Cases for the master schedule: a name and its tables, each a list of rows, with weekly periods.

`instance` turns such tables into an Instance without the product's reader.
"""

import json
import math
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from fpr_xl.model.mps.instance import (
    Customer,
    Instance,
    Lane,
    Machine,
    Order,
    Product,
    Routing,
    Setup,
)
from fpr_xl.model.mps.periods import Horizon, Period

RATE, REWORK_RATE = "Production rate (units / hour)", "Rework rate (units / hour)"


def load(path):
    return {case["name"]: case for case in json.loads(Path(path).read_text("utf-8"))}


CASES = load(Path(__file__).parents[1] / "data" / "mps-cases.json")
SMALL = [name for name, case in CASES.items() if case["kind"] == "small"]
LARGE = [name for name, case in CASES.items() if case["kind"] == "large"]


def weeks(first, count):
    """Weeks of five working days, from a Monday."""
    mondays = [first + timedelta(7 * week) for week in range(count)]
    periods = [Period(day, day + timedelta(6), day + timedelta(4)) for day in mondays]
    return Horizon(periods, frozenset(day for period in periods for day in period.dates()[:5]))


def instance(tables, effort="normal"):
    plant = tables["Plant"]
    mondays = [key for key in tables["Forecast"][0] if key not in ("Product", "Customer")]
    horizon = weeks(date.fromisoformat(mondays[0]), len(mondays))
    rows = {row["Product"]: plant | row for row in tables["Products"]}
    products = _numbered(rows)
    machines = _numbered(row["Machine"] for row in tables["Machines"])
    terms = {(row["Customer"], row["Product"]): row for row in tables.get("Customers", [])}
    customers = _numbered(dict.fromkeys(customer for customer, _ in terms))
    pairs = tables.get("Routings") or [{"Product": p, "Machine": m} for p in rows for m in machines]
    routings = [
        _routing(rows[row["Product"]] | row, products[row["Product"]], machines[row["Machine"]])
        for row in pairs
    ]
    return Instance(
        horizon,
        [_product(row) for row in rows.values()],
        [
            _machine(row, horizon, tables.get("Calendar", []), products)
            for row in tables["Machines"]
        ],
        routings,
        [
            _lane(
                terms.get((row.get("Customer"), row["Product"]), {}),
                products[row["Product"]],
                customers.get(row.get("Customer")),
                [row[monday] for monday in mondays],
            )
            for row in tables["Forecast"]
        ],
        [
            _customer(name, [r for r in terms.values() if r["Customer"] == name])
            for name in customers
        ],
        _changeovers(tables.get("Changeovers", []), routings, products),
        [
            Order(
                products[row["Product"]],
                machines[row["Machine"]],
                date.fromisoformat(row["Date"]),
                row["Quantity"],
                may_wait=plant.get("Firm orders may wait", "yes") == "yes",
            )
            for row in tables.get("Firm orders", [])
        ],
        plant.get("Storage space", math.inf),
        plant.get("Lots span periods", "yes") == "yes",
        effort,
    )


def as_json(instance, decisions):
    """The lots and shipments in the form of `solve --json`."""
    periods = [str(period.first) for period in instance.horizon.periods]
    lots = [
        {
            "product": instance.products[lot.product].name,
            "machine": instance.machines[lot.machine].name,
            "units": lot.units,
            "parts": [
                {"period": periods[at], "units": units}
                for at, units in enumerate(lot.parts, lot.period)
            ],
        }
        for lot in decisions.lots
    ]
    shipments = [
        {
            "customer": instance.customers[lane.customer].name,
            "product": instance.products[lane.product].name,
            "period": period,
            "units": float(units),
        }
        for lane, sent in zip(instance.lanes, decisions.shipments, strict=True)
        for period, units in zip(periods, sent, strict=True)
        if lane.customer is not None and units
    ]
    return {"lots": lots, "shipments": shipments}


def _numbered(names):
    return {name: at for at, name in enumerate(names)}


def _product(row):
    return Product(
        row["Product"],
        row["Holding cost"],
        row.get("On hand", 0),
        row.get("Safety stock", 0),
        shelf_life=row.get("Shelf life", math.inf),
        space_per_unit=row.get("Space per unit", 1),
    )


def _machine(row, horizon, calendar, products):
    name = row["Machine"]
    special = {day["Date"]: day["Hours"] for day in calendar if day.get("Machine") in (None, name)}
    hours = [
        special.get(str(day), row["Hours per week"] / 5 * (day in horizon.working_days))
        for period in horizon.periods
        for day in period.dates()
    ]
    return Machine(
        name,
        np.array(hours, float),
        np.full(len(horizon), float(row.get("Overtime per week", 0))),
        row.get("Overtime cost", 0),
        products.get(row.get("Running now")),
    )


def _routing(row, product, machine):
    return Routing(
        product,
        machine,
        Setup(row.get("Setup time", 0), row["Setup cost"]),
        1 / row[RATE],
        row["Unit cost"],
        row["Defect rate"],
        row.get("Scrap fraction", 0),
        1 / row.get(REWORK_RATE, math.inf),
        row.get("Rework cost", 0),
        row.get("Scrap cost", 0),
        row.get("Min lot size", 0),
        row.get("Max lot size", math.inf),
        row.get("Lot multiple"),
    )


def _customer(name, rows):
    cost = max(row["Cost per shipment"] for row in rows)
    return Customer(name, cost, max(row.get("Transit days", 0) for row in rows))


def _lane(row, product, customer, demand):
    return Lane(
        product,
        customer,
        np.array(demand, float),
        row.get("On hand", 0),
        row.get("Holding cost", 0),
        row.get("Shipping cost per unit", 0),
        row.get("Max per shipment", math.inf),
    )


def _changeovers(rows, routings, products):
    into = {}
    for row in rows:
        into.setdefault(products[row["To"]], []).append(row)
    return {
        (routing.machine, products[row["From"]], routing.product): None
        if row.get("Setup cost") == "Forbidden"
        else Setup(
            row.get("Setup time", routing.setup.hours), row.get("Setup cost", routing.setup.cost)
        )
        for routing in routings
        for row in into.get(routing.product, [])
    }
