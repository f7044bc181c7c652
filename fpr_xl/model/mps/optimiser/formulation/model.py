"""The whole MILP, and what makes one of its solutions better than another."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.firm_days import FirmDays
from fpr_xl.model.mps.optimiser.formulation.lots import Lots
from fpr_xl.model.mps.optimiser.formulation.stocks import Stocks
from fpr_xl.model.mps.optimiser.milp.program import ONE, ZERO, Builder, Index
from fpr_xl.model.mps.optimiser.plant import Plant

OFF_DAY, COST = 2, 5  # places in a Score: the cost comes after the levels of breach
_TIE_BREAK = 1e-5


class Score(NamedTuple):
    """In lexicographic order."""

    unkept: float
    lateness: float
    off_day: float  # the hours by which firm orders miss their days
    excess: float  # over shelf life and storage space
    shortfall: float  # under safety stock
    cost: float

    @property
    def breaches(self) -> tuple[float, ...]:
        return self[:COST]

    @property
    def on_their_days(self) -> "Score":
        """As the lower bound sees it."""
        return self._replace(off_day=0)

    def beats(self, other: "Score") -> bool:
        for level, (mine, theirs) in enumerate(zip(self, other, strict=True)):
            if abs(mine - theirs) > (1e-7 if level == COST else 1e-5) + 1e-10 * abs(theirs):
                return mine < theirs
        return False


class Model:
    def __init__(self, plant: Plant) -> None:
        self.plant, builder = plant, Builder()
        self.lots = lots = Lots(plant, builder)
        self.changeovers = [Changeovers(machine, lots, builder) for machine in plant.sequenced]
        sequenced = {each.machine: each for each in self.changeovers}
        self.firm_days = [
            FirmDays(machine, lots, sequenced.get(machine), builder)
            for machine in np.unique(plant.sources.machine[plant.sources.firm]).tolist()
        ]
        self.stocks = stocks = Stocks(lots, builder)
        excess = np.vstack([stocks.stale, stocks.overflow])
        off_day = _joined([part for days in self.firm_days for part in (days.early, days.late)])
        self.timing = _joined([days.columns for days in self.firm_days])
        levels = lots.unkept, stocks.owed, off_day, excess, stocks.short
        self.breaches = [columns[columns != ZERO] for columns in levels]
        self.totals = builder.at_most(np.full(COST, 1e30))  # each search sets its own limits
        for row, columns in zip(self.totals, self.breaches, strict=True):
            builder.add(row, 1, columns)
        self.program = builder.program()
        self.constant = self.program.constant + plant.sunk_holding  # of the cost
        self.cost = self._with_tie_breaks() + self._nervousness
        self._penalised: dict[float, Array] = {}
        self.forbids_changeovers = any(np.isinf(walk.hours).any() for walk in self.changeovers)

    def limits(self, relaxed: bool = False) -> Array:
        """The rows' lower and upper bounds. `relaxed`, they hold for every schedule."""
        limits = np.array([self.program.rows.lower, self.program.rows.upper])
        limits[1, self.totals] = np.inf
        if relaxed:
            limits[0, self.lots.no_empty_lots] = -np.inf
            limits[:, _joined([days.rows for days in self.firm_days])] = [[-np.inf], [np.inf]]
        return limits

    @cached_property
    def period(self) -> Index:
        """That of each column."""
        period = np.zeros(len(self.program), np.intp)
        walks = [columns for walk in self.changeovers for columns in walk.by_period]
        for columns in self.lots.by_period + self.stocks.by_period + walks:
            period[columns] = np.arange(columns.shape[-1])
        for columns, periods in (pair for days in self.firm_days for pair in days.dated):
            period[columns] = periods
        period[self.lots.unkept] = self.plant.sources.firm_period
        period[[ZERO, ONE]] = 0
        return period

    def allows(self, values: Array) -> bool:
        return self.program.allows(values, self.limits_met_by(values))

    def limits_met_by(self, values: Array) -> Array:
        """Eased where a schedule made by rules of thumb ends a lot with next to nothing."""
        limits = self.limits()
        if len(rows := self.lots.no_empty_lots):
            limits[0, rows] = np.minimum(limits[0, rows], self.program.rows.activity(values)[rows])
        return limits

    def objective(self, level: int) -> Array:
        """The cost of each column, for one level of a Score."""
        if level == COST:
            return self.cost
        objective = np.zeros(len(self.program))
        objective[self.breaches[level]] = 1
        return objective

    def penalised(self, severity: float) -> Array:
        """The cost, with a penalty on each breach that is the greater the higher its level.

        At a severity of 1, a product's usual quantity under its safety stock costs a few setups.
        """
        if severity not in self._penalised:
            self._penalised[severity] = self._with_penalties(severity)
        return self._penalised[severity]

    def _with_penalties(self, severity: float) -> Array:
        plant, cost = self.plant, self.cost.copy()
        fixed = cost[self.program.integer & (cost > _TIE_BREAK)]
        per_unit = 3 * (fixed.mean() if len(fixed) else 0) / np.median(plant.usual_units)
        unit = severity * max(per_unit, 10 * (plant.holding * plant.years).max(), 1e-4)
        # What is never made or sent would else be a saving.
        for unmet in (self.stocks.owed[:, -1], self.stocks.backlog[:, -1]):
            cost[unmet] = np.maximum(0, cost[unmet])
        step = 2 * severity**0.3
        unkept = step**2 * plant.usual_units.max() * plant.periods
        an_hour = np.median(plant.usual_units) * plant.demand.size / max(1, plant.hours.sum())
        weights = unkept, step**2, step**1.5 * an_hour, step, 1
        for columns, weight in zip(self.breaches, weights, strict=True):
            cost[columns] += unit * weight
        last = np.concatenate([self.stocks.short[:, -1], self.stocks.owed[:, -1]])
        cost[last] += max(0, plant.cheapest_making.max())
        cost[ZERO] = 0
        return cost

    def score(self, values: Array) -> Score:
        breaches = [float(values[columns].sum()) for columns in self.breaches]
        cost = float((self.cost * values).sum()) + self.constant
        return Score._make([*(breach * (breach > 1e-6) for breach in breaches), cost])

    def price(self, values: Array) -> float:
        """The true cost, with nothing added to steer the search."""
        return float((self.program.cost * values).sum()) + self.constant

    def controllable(self, values: Array) -> float:
        """The cost beyond the making and freight of what is delivered or kept as safety stock."""
        last = self.stocks.at_plant[:, -1:]
        kept = np.minimum(values[last], self.plant.safety_stock[:, -1:])
        spare = np.maximum(0, self.plant.on_hand - self.plant.demand.sum(1, keepdims=True))
        unavoidable = (self.plant.cheapest_making.clip(0) * np.maximum(kept, spare)).sum()
        total = ((self.cost - self._nervousness).clip(0) * values).sum() + self.plant.sunk_holding
        return max(0, float(total - unavoidable))

    def plain_bound(self, score: Score) -> float:
        """The making and freight that no schedule escapes whose breaches are no worse."""
        plant, lanes = self.plant, self.plant.lanes
        making = plant.cheapest_making
        made = np.where(making < 0, self.stocks.most_made[:, -1:], plant.required[:, -1:])
        saved = (score.lateness + score.shortfall) * making.max(initial=0)
        saved += score.lateness * lanes.freight.max(initial=0)
        needed = (made * making.clip(0)).sum() + (lanes.demand * lanes.freight).sum()
        earned = -(made * making.clip(None, 0)).sum()
        return float(max(0, needed - saved) - earned + plant.sunk_holding)

    @cached_property
    def _nervousness(self) -> Array:
        """What the search adds for upsetting a frozen period: a further lot pays its setup twice.

        To use all the safety stock that it may costs a product a quarter of that, and more than
        holding it would.
        """
        plant, cost, sources = self.plant, np.zeros(len(self.program)), self.plant.sources
        added = sources.setup_cost * ~sources.firm[:, None] * plant.instance.is_frozen
        cost[self.lots.setup] = cost[self.lots.repeats] = added
        dearest = np.zeros(plant.demand.shape)
        np.maximum.at(dearest, sources.product, added)
        dip = dearest / 4 / self.program.upper[self.stocks.dip].clip(1e-9)
        cost[self.stocks.dip] = np.maximum(dip, 1.5 * plant.holding * plant.years)
        cost[ZERO] = 0
        return cost

    def _with_tie_breaks(self) -> Array:
        """So that nothing is made, held, set up or sent for no reason, even if that is free.

        Nor for profit: where scrap earns more than making costs, what is left over earns nothing.
        """
        cost, lots, stocks = self.program.cost.copy(), self.lots, self.stocks
        cost[stocks.echelon[:, -1]] -= self.plant.cheapest_making[:, 0].clip(None, 0)
        starts = [walk.arcs for walk in self.changeovers]
        starts += [columns[~lots.sequenced[:, 0]] for columns in (lots.setup, lots.repeats)]
        for columns in (stocks.echelon, stocks.at_customer, stocks.trucks, lots.overtime, *starts):
            free = columns[(cost[columns] == 0) & (columns != ZERO)]
            cost[free] = _TIE_BREAK / self.program.scale[free]
        return cost


def _joined(parts: list[Index]) -> Index:
    return np.concatenate([np.zeros(0, np.intp), *parts])
