"""A master schedule as JSON. All `units` are exact; a `quantity` is rounded for release."""

from collections.abc import Iterator, Sequence

import numpy as np

from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.orders import PlannedOrder, Unplanned
from fpr_xl.model.mps.replay.projection import by_product
from fpr_xl.model.mps.review.baselines import Baseline
from fpr_xl.model.mps.review.risk import Risk
from fpr_xl.model.mps.schedule import Schedule
from fpr_xl.model.mps.timing.trucks import Truck
from fpr_xl.model.mps.whole_loads import WholeLoad
from fpr_xl.tables.results.load_remarks import load_remarks
from fpr_xl.tables.results.schedule_review import change_table, remark_on

_Object = dict[str, object]


def schedule_json(schedule: Schedule) -> _Object:
    instance, sent = schedule.instance, schedule.projection.decisions.shipments
    periods = [period.first.isoformat() for period in instance.horizon.periods]

    def line(lane: int, period: int, units: float) -> _Object:
        customer, product = lane_names(instance, lane)
        return {"customer": customer, "product": product, "period": periods[period], "units": units}

    return {
        "periods": periods,
        "cost": schedule.cost,
        "controllable_cost": schedule.controllable_cost,
        "lower_bound": schedule.lower_bound,
        "late_units": schedule.late_units,
        "lots": [_lot(instance, order, periods) for order in schedule.orders],
        "shipments": [
            line(lane, period, float(sent[lane, period]))
            for period, lane in np.argwhere(sent.T).tolist()
            if instance.lanes[lane].customer is not None
        ],
        "shortages": [
            line(lane, period, units) | {"cause": str(cause), "hours": hours}
            for lane, period, units, cause, hours in schedule.shortages
        ],
        "gap": schedule.gap,
        "stopped": schedule.stopped,
        "costs": schedule.projection.costs._asdict(),
        "trucks": [
            _truck(instance, *loaded)
            for loaded in zip(schedule.trucks, schedule.whole_loads, strict=True)
        ],
        "stock": list(_stock(schedule, periods)),
        "unplanned": list(map(_unplanned, schedule.unplanned)),
        "changes": [
            dict(zip(("order", "product", "change", "was", "is_now"), row, strict=True))
            for row in change_table(schedule)[1:]
        ],
        "baselines": [_baseline(baseline, schedule) for baseline in schedule.baselines],
        "risk": schedule.risk and _risk(instance, schedule.risk),
    }


def lane_names(instance: Instance, at: int) -> tuple[str | None, str]:
    lane = instance.lanes[at]
    customer = None if lane.customer is None else instance.customers[lane.customer].name
    return customer, instance.products[lane.product].name


def _lot(instance: Instance, order: PlannedOrder, periods: Sequence[str]) -> _Object:
    lot = order.lot
    return {
        "order": order.number,
        "product": instance.products[lot.product].name,
        "machine": instance.machines[lot.machine].name,
        "start": order.times.start.at.isoformat(),
        "end": order.times.end.at.isoformat(),
        "units": float(lot.units),
        "good_units": float(order.good_units),
        "setup_hours": float(order.setup_hours),
        "firm": order.firm is not None,
        "parts": [
            {"period": periods[at], "units": float(units)}
            for at, units in enumerate(lot.parts, lot.period)
        ],
        "quantity": order.quantity,
        "at_horizons_end": order.at_horizons_end,
    }


def _truck(instance: Instance, truck: Truck, loads: Sequence[WholeLoad]) -> _Object:
    customer, remarks = instance.customers[truck.customer], load_remarks(instance, truck, loads)
    return {
        "customer": customer.name,
        "date": truck.leaves.isoformat(),
        "arrives": truck.arrives.isoformat(),
        "fill": truck.fill,
        "loads": [
            {
                "product": lane_names(instance, lane)[1],
                "units": units,
                "quantity": load.quantity,
                "remark": remark,
            }
            for (lane, units), load, remark in zip(truck.loads, loads, remarks, strict=True)
        ],
    }


def _stock(schedule: Schedule, periods: Sequence[str]) -> Iterator[_Object]:
    """Each product in each period. Stocks are those at the period's end."""
    instance, projection = schedule.instance, schedule.projection
    columns = {
        "demand": instance.demand,
        "production": projection.made,
        "at_plant": projection.stock,
        "in_transit": projection.in_transit,
        "at_customers": by_product(instance, projection.lane_stock),
        "backlog": by_product(instance, projection.backlog),
    }
    for at, product in enumerate(instance.products):
        for period, first in enumerate(periods):
            figures = {key: float(units[at, period]) for key, units in columns.items()}
            yield {"product": product.name, "period": first, **figures}


def _unplanned(order: Unplanned) -> _Object:
    return {
        "order": order.number,
        "product": order.product,
        "machine": order.machine,
        "date": order.day and order.day.isoformat(),
        "units": order.units,
        "reason": order.reason,
    }


def _baseline(baseline: Baseline, schedule: Schedule) -> _Object:
    name, plan = baseline
    return {
        "name": name,
        "cost": plan.cost,
        "late_units": plan.lateness,
        "closing_stock": plan.closing_stock,
        "remark": remark_on(plan, schedule.projection),
    }


def _risk(instance: Instance, risk: Risk) -> _Object:
    return {
        "products": [
            each._asdict() | {"product": instance.products[each.product].name}
            for each in risk.products
        ],
        "machines": [
            each._asdict() | {"machine": instance.machines[each.machine].name}
            for each in risk.machines
        ],
    }
