"""What a subproblem may change."""

from dataclasses import dataclass, replace

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.program import ONE, ZERO


@dataclass(frozen=True)
class Scope:
    """Each mask has a column for each period."""

    setups: Mask  # by source
    trucks: Mask  # by customer
    units: Mask  # by source: the sizes of the lots, and which of them run on
    pallets: Mask  # by source, among the `units`
    stocks: Mask  # by product, with its shipments
    orders: Mask  # by machine: the running order

    def where_differs(self, setups: Array, guide: Array) -> "Scope":
        """With only the setups on which two solutions disagree."""
        return replace(self, setups=self.setups & (abs(guide - setups) > 0.02))

    def free(self, model: Model, values: Array) -> Mask:
        """The columns. The others keep their `values`."""
        plant, lots, stocks = model.plant, model.lots, model.stocks
        free = np.zeros(len(model.program), bool)
        running = (values[lots.setup] > 0) | (values[lots.carried[:, :-1]] > 0) | self.setups
        running[:, 1:] |= running[:, :-1].copy()
        running[:, 0] |= lots.carried[:, 0] != ZERO
        units = self.units & running
        lanes = self.stocks[plant.lanes.product]
        machines = np.zeros(self.orders.shape, bool)
        np.logical_or.at(machines, plant.sources.machine, units)
        repeating = (
            np.isfinite(plant.sources.max_lot)
            | (values[lots.repeats] > 0)
            | model.forbids_changeovers
        )
        for gaps in (days.gaps for days in model.firm_days):
            repeating[np.ix_(gaps.other, gaps.periods)] = True
        for chosen, arrays in (
            (self.setups, [lots.setup]),
            (units & repeating, [lots.repeats]),
            (self.trucks, [stocks.trucks]),
            (units, [lots.units, lots.carried[:, :-1], lots.through]),
            (units & self.pallets, [lots.pallets]),
            (units, [lots.open[:, :-1]]),
            (machines, [lots.overtime, lots.unbroken]),
            (self.stocks, [stocks.echelon, stocks.at_plant, stocks.owed]),
            (self.stocks, [stocks.short, stocks.dip, stocks.stale]),
            (self.stocks.any(0), [stocks.overflow]),
            (lanes, [stocks.shipped, stocks.at_customer, stocks.backlog]),
        ):
            for columns in arrays:
                free[columns[chosen]] = True
        free[lots.unkept[self.setups.any(1)]] = True
        for changeovers in model.changeovers:
            if self.orders[changeovers.machine].any():
                self._free_the_order(changeovers, model, values, free)
        for days in model.firm_days:
            machine, period = days.gaps.machine, model.period[days.columns]
            follows = machines[machine, period] & ~model.program.integer[days.columns]
            free[days.columns] = follows | self.orders[machine, period]
        free[[ZERO, ONE]] = False
        return free

    def _free_the_order(self, walk: Changeovers, model: Model, values: Array, free: Mask) -> None:
        """Only among the products that can be set up, which leaves out most changeovers."""
        periods = self.orders[walk.machine]
        set_up = self.setups[walk.sources] | (values[model.lots.setup[walk.sources]] > 0)
        started = np.zeros(walk.closing.shape, bool)
        np.logical_or.at(started, walk.node, set_up)
        busy = ((values[model.lots.setup] > 0) & ~self.setups)[walk.sources].max(0)
        busy |= not model.plant.instance.lots_span_periods
        opening = values[walk.opening] > 0
        for period in np.flatnonzero(periods[:-1]):
            opening[:, period + 1] |= started[:, period] | (opening[:, period] & ~busy[period])
        there = (opening | started) & periods
        free[walk.arcs[there[:, None] & started[None, :-1]]] = True
        free[walk.closing[there]] = True
        free[walk.entries[there[:-1]]] = True
