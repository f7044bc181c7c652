"""Which cuts are sought for a subproblem."""

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.cuts import items
from fpr_xl.model.mps.optimiser.cuts.chances import Spans, Visits
from fpr_xl.model.mps.optimiser.cuts.single_item import l_s, mixing, wagner_whitin
from fpr_xl.model.mps.optimiser.cuts.subtours import subtours
from fpr_xl.model.mps.optimiser.cuts.two_level import TwoLevel
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.program import Constraints, Rows

_MIXING_REACH, _VISITS_REACH = 8, 12


class Families:
    """What the cuts need to know of a plant."""

    def __init__(self, model: Model) -> None:
        self.model, lanes = model, model.plant.lanes
        self.products = [items.products_by_lots(model)]
        if model.changeovers:
            self.products.append(items.products_by_changeovers(model, self.products[0]))
        self.elsewhere = items.products_elsewhere(model, self.products[0])
        self.lanes = items.lanes_by_trucks(model)
        self.customers = items.customers_by_trucks(model, self.lanes)
        early = bool(lanes.from_opening_stock.any())
        ways = [early, False] if early and model.plant.safety_stock.any() else [early]
        self.two_level = [TwoLevel(model, way) for way in ways if lanes.trucked.any()]


class Separator:
    """Seeks cuts only where something is `free` to change. Other columns are at true values."""

    def __init__(self, families: Families, free: Mask) -> None:
        self.model = model = families.model
        plant, stocks, lots = model.plant, model.stocks, model.lots
        starts = free[lots.setup] | free[lots.carried[:, :-1]]
        making = np.isin(np.arange(plant.products), plant.sources.product[starts.any(1)])
        trucking = free[stocks.trucks].max(1)
        sending = np.append(trucking, False)[plant.lanes.customer] & free[stocks.shipped].any(1)
        either = making | np.isin(np.arange(plant.products), plant.lanes.product[sending])
        self.joined = either & free[stocks.echelon].any(1)
        self.products = [items.only(making) for items in families.products if making.any()]
        self._making = making
        self._elsewhere = [families.elsewhere.only(making)] if self.products[1:] else []
        self.lanes = [families.lanes.only(sending)] if sending.any() else []
        self.customers = [families.customers.only(trucking)] if sending.any() else []
        self.two_level = [
            (way, items.only(self.joined))
            for way in families.two_level
            for items in families.products
            if self.joined.any()
        ]
        changing = np.flatnonzero(starts.any(0) | free[stocks.trucks].any(0))
        self.periods = np.arange(changing[0], changing[-1] + 1) if len(changing) else changing
        walks = [*model.changeovers, *(days.gaps.walks for days in model.firm_days)]
        self.walks = [(w, np.flatnonzero(free[w.arcs].any((0, 1)))) for w in walks if w]

    def cuts(self, values: Array, reach: int) -> Rows:
        """Those that span at most `reach` periods."""
        cuts, horizon = Constraints(), self.model.plant.periods
        if len(self.periods):
            before = np.arange(max(0, self.periods[0] - reach // 2), self.periods[-1] + 1)
            after = np.arange(self.periods[0], min(horizon, self.periods[-1] + 1 + reach // 2))
            spans = Spans(before, reach, horizon)
            for single in self.products[:1] + self.lanes:
                wagner_whitin(cuts, single, single.starts(spans, values), values)
            for single in self._elsewhere:
                starts = single.starts(Spans(before, min(reach, _VISITS_REACH), horizon), values)
                visits = Visits(starts, self.model.changeovers, self._making, values)
                wagner_whitin(cuts, single, visits, values)
            for way, products in self.two_level:
                way.separate(cuts, products, self.joined, products.starts(spans, values), values)
            for customers in self.customers:
                mixing(cuts, customers, Spans(before, min(reach, _MIXING_REACH), horizon), values)
            for single in self.products + self.lanes:
                l_s(cuts, single, Spans(after, reach, horizon), values)
        self._subtours(cuts, values)
        return cuts.rows()

    def lazy(self, values: Array) -> Rows:
        """The constraints that the program leaves out, and that a whole solution breaks."""
        self._subtours(cuts := Constraints(), values)
        return cuts.rows()

    def _subtours(self, cuts: Constraints, values: Array) -> None:
        for walks, stretches in self.walks:
            subtours(cuts, walks, stretches, values)
