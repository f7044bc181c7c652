"""The stocks of a plant, each seen as a single item."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpr_xl.model.mps.optimiser.cuts.single_item import Items
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.program import ZERO, Index


def products_by_lots(model: Model) -> Items:
    """A product's stock everywhere, against its demand net of opening stock and safety stock."""
    plant, lots, stocks, sources = model.plant, model.lots, model.stocks, model.plant.sources
    demand = np.diff(plant.required, prepend=0)
    last_rise = np.maximum.accumulate(np.where(demand > 0, np.arange(plant.periods), -1), axis=1)
    excuse = np.stack([stocks.owed, stocks.short], 1)
    excuse = np.take_along_axis(excuse, last_rise[:, None], 2) * (last_rise >= 0)[:, None]
    stock = _from_the_start(np.concatenate([np.stack([stocks.echelon, stocks.owed], 1), excuse], 1))
    return Items(
        demand=demand,
        usual=plant.usual_units,
        stock=stock,
        weight=np.broadcast_to(np.array([1.0, -1, 1, 1])[:, None], stock.shape),
        floor=_from_the_start(plant.required - plant.demand.cumsum(1) + plant.on_hand),
        excuse=excuse,
        excuse_weight=np.ones((plant.products, 2, 1)),
        ready=grouped(lots.carried[:, :-1], sources.product, plant.products),
        start=grouped(lots.setup, sources.product, plant.products),
        flow=grouped(lots.units, sources.product, plant.products),
        share=grouped(sources.good, sources.product, plant.products),
    )


def products_by_changeovers(model: Model, by_lots: Items) -> Items:
    """The same, where a machine must be set up for the product already, or change over to it."""
    plant, ready, start = model.plant, model.lots.carried[:, :-1].copy(), model.lots.setup.copy()
    for changeovers in model.changeovers:
        ready[changeovers.sources] = changeovers.opening[changeovers.node]
        start[changeovers.sources] = changeovers.entries[changeovers.node]
    product = plant.sources.product
    return replace(
        by_lots,
        ready=grouped(ready, product, plant.products),
        start=grouped(start, product, plant.products),
    )


def products_elsewhere(model: Model, by_lots: Items) -> Items:
    """The same, by the lots of only those machines whose setups do not depend on the order."""
    plant, lots = model.plant, model.lots
    ready, start = (
        grouped(np.where(lots.sequenced, ZERO, columns), plant.sources.product, plant.products)
        for columns in (lots.carried[:, :-1], lots.setup)
    )
    return replace(by_lots, ready=ready, start=start)


def lanes_by_trucks(model: Model) -> Items:
    """A lane's stock at the customer. Its periods are those of arrival."""
    plant, stocks, lanes = model.plant, model.stocks, model.plant.lanes
    stock = _from_the_start(stocks.at_customer[:, None])
    start = _by_arrival(model, stocks.lane_trucks)
    return Items(
        demand=lanes.demand,
        usual=plant.usual_units[lanes.product] / 2,
        stock=stock,
        weight=np.ones(stock.shape),
        floor=np.zeros((len(lanes), plant.periods + 1)),
        excuse=stocks.backlog[:, None],
        excuse_weight=np.ones((len(lanes), 1, 1)),
        ready=np.full_like(start, ZERO),
        start=start,
        flow=_by_arrival(model, stocks.shipped),
        share=np.ones((*start.shape[:2], 1)),
    )


def customers_by_trucks(model: Model, lanes: Items) -> Items:
    """All of a customer's stock, in truck loads."""
    plant, per_unit = model.plant, 1 / model.plant.lanes.truck_load

    def together(of_lanes: NDArray[Any]) -> NDArray[Any]:
        return grouped(of_lanes, plant.lanes.customer, plant.customers + 1)[:-1]

    stock, start = together(lanes.stock[:, 0]), together(lanes.start).max(1, initial=ZERO)
    return Items(
        demand=together(lanes.demand * per_unit).sum(1),
        usual=np.ones((plant.customers, 1)),
        stock=stock,
        weight=np.broadcast_to(together(per_unit), stock.shape),
        floor=np.zeros((plant.customers, plant.periods + 1)),
        excuse=together(lanes.excuse[:, 0]),
        excuse_weight=together(per_unit),
        ready=np.full_like(start, ZERO),
        start=start,
        flow=np.full_like(start, ZERO),
        share=np.zeros((*start.shape[:2], 1)),
    )


def grouped(values: NDArray[Any], group: Index, count: int) -> NDArray[Any]:
    """By group and member, with zeros where a group has fewer members than others."""
    order = np.argsort(group, kind="stable")
    member = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    table = np.zeros((count, member.max(initial=0) + 1, *values.shape[1:]), values.dtype)
    table[group[order], member] = values[order]
    return table


def _by_arrival(model: Model, by_departure: Index) -> Index:
    lanes, periods = model.plant.lanes, model.plant.periods
    arrival = (np.arange(len(lanes))[:, None] * periods + lanes.arrival)[lanes.may_leave]
    table = grouped(by_departure[lanes.may_leave], arrival, len(lanes) * periods)
    return table.reshape(len(lanes), periods, table.shape[1]).transpose(0, 2, 1)


def _from_the_start(at_ends: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([np.zeros_like(at_ends[..., :1]), at_ends], -1)
