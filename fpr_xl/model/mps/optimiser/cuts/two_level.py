"""Cuts that join a product's lots to its customers' trucks."""

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.cuts.chances import Chances
from fpr_xl.model.mps.optimiser.cuts.single_item import VIOLATED, Items
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.program import Constraints
from fpr_xl.model.mps.optimiser.plant import summed


class TwoLevel:
    """Two-echelon inequalities, after Zhang, Küçükyavuz and Yaman (2012).

    If nothing is made from period k to j, and no truck leaves after j in time for a demand, that
    demand was in stock before k. So was the safety stock, unless `early` trucks count: those that
    load from the opening stock, and so may take it.
    """

    def __init__(self, model: Model, early: bool) -> None:
        self.stocks, self.lanes, plant = model.stocks, model.plant.lanes, model.plant
        periods = np.arange(plant.periods)
        self.safety_stock = plant.safety_stock * (not early)
        loaded = periods - self.lanes.from_opening_stock * early
        arrival = np.minimum.accumulate(self.lanes.arrival[:, ::-1], axis=1)[:, ::-1]
        # Counts of departures: those loaded before each period, and those in time for it.
        self.gone = (loaded[..., None] < np.arange(plant.periods + 1)).sum(1)
        self.in_time = (arrival[..., None] <= periods).sum(1)
        self.last_loaded = np.take_along_axis(loaded, np.maximum(self.in_time - 1, 0), 1)

    def separate(
        self, cuts: Constraints, items: Items, products: Mask, making: Chances, values: Array
    ) -> None:
        """`items` are the `products`."""
        spans = making.spans
        own = np.flatnonzero(products[self.lanes.product])
        item = (np.cumsum(products) - 1)[self.lanes.product[own]]
        lane, reach = own[:, None, None], spans.period.shape[1]
        chances = np.pad(making.count, ((0, 0), (0, 0), (1, 0)))[item]
        trucks = np.pad(values[self.stocks.lane_trucks[own]].cumsum(1), ((0, 0), (1, 0)))
        each = np.arange(len(own))[:, None, None]
        gone = self.gone[lane, np.column_stack([spans.first, spans.period + 1])]
        in_time = self.in_time[lane, spans.period]

        # For each demand, the number of periods from k to j that gives it the fewest chances.
        key = chances - trucks[each, gone]
        record = key <= np.minimum.accumulate(key, axis=2) + 1e-9
        best = np.maximum.accumulate(record * np.arange(reach + 1), axis=2)
        longest = np.maximum(self.last_loaded[lane, spans.period] + 1 - spans.first[:, None], 0)
        idle = np.take_along_axis(best, longest, 2)
        gone = np.take_along_axis(gone, idle, 2)
        cover = np.take_along_axis(chances, idle, 2)
        cover += np.maximum(0, trucks[each, in_time] - trucks[each, gone])

        demand = spans.of(self.lanes.demand[own])
        uncovered = demand * (1 - cover) - spans.of(values[self.stocks.backlog[own]])
        counted = uncovered > 1e-6 * items.usual[item, None]
        echelon, short = self.stocks.echelon[products], self.stocks.short[products]
        around = np.column_stack([spans.first - 1, spans.period])
        safety = self.safety_stock[products][:, around].min(2)
        safety *= values[short][:, around].max(2) < 1e-6
        violation = summed((uncovered * counted).sum(2), item, len(echelon))
        violation += safety - values[echelon[:, spans.first - 1]]
        broken = (violation > VIOLATED * items.usual) & (spans.first > 0)

        cut_of = np.cumsum(broken).reshape(broken.shape) - 1
        at = member, span, lag = np.nonzero(counted & broken[item, :, None])
        cut, units = cut_of[item[member], span], demand[at]
        cut_item, cut_span = np.nonzero(broken)
        rows = cuts.at_least(
            summed(units, cut, len(cut_item)) + safety[broken],
            (1, echelon[cut_item, spans.first[cut_span] - 1]),
        )
        cuts.add(
            rows[:, None], safety[broken, None] > 0, short[cut_item[:, None], around[cut_span]]
        )
        cuts.add(rows[cut], 1, self.stocks.backlog[own[member], spans.period[span, lag]])
        weights = np.zeros((len(rows), reach + 1))
        np.add.at(weights, (cut, idle[at]), units)
        making.add(cuts, rows, (cut_item, cut_span), weights[:, 1:])
        count = (in_time - gone)[at]
        entry, later = np.nonzero(np.arange(count.max(initial=0)) < count[:, None])
        departures = self.stocks.lane_trucks[own[member[entry]], gone[at][entry] + later]
        cuts.add(rows[cut[entry]], units[entry], departures)
