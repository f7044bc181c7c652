"""Improves the incumbent by solving one neighbourhood after another, with the rest fixed."""

from collections.abc import Callable

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import COST, Score
from fpr_xl.model.mps.optimiser.plant import summed
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.neighbourhoods import Neighbourhood, neighbourhoods
from fpr_xl.model.mps.optimiser.search.scope import Scope

_WORK, _MOST_WORK = 0.12, 1.0  # for one subproblem: at first, and once gains are scarce
_GAP = 5e-5  # of the controllable cost: a smaller gain is not worth a search
_BY_CHANCE = 0.6  # the weight of drawing any kind alike, where drawing by gain has 1
_PATIENCE = 6  # subproblems that do not lessen a breach, before all else is left out of account


class FixAndOptimise:
    """Kinds of neighbourhood that have gained most for their work are drawn most, and places that
    were visited least. `guides` are other solutions: where they differ, a change is likely to pay.
    """

    def __init__(self, incumbent: Incumbent, guide: Array, random: np.random.Generator) -> None:
        self.guides, self._random = [guide], random
        self._model, self._effort = incumbent.model, incumbent.effort
        self._kinds = neighbourhoods(self._model.plant)
        self._penalised = self._model.penalised(100)
        self._visits = np.zeros(self._model.plant.demand.shape)
        self._work = _WORK

    def repair(self, incumbent: Incumbent, least: Score, until: float) -> None:
        """Lessens each level of breach in turn, until it is down to the `least` that it can be."""
        effort = self._effort
        for level in range(COST):
            failures, end = 0, effort.spent + 0.8 * (until - effort.spent)
            while incumbent.score[level] > 1.002 * least[level] and failures < 2 * _PATIENCE:
                if effort.spent >= end or effort.interrupted():
                    break
                before = incumbent.score[level]
                self._lessen(incumbent, level, failures)
                lessened = incumbent.score[level] < before * (1 - 1e-3)
                failures = max(0, failures - 3) if lessened else failures + 1

    def improve(
        self, incumbent: Incumbent, until: float, sweeps: float, is_done: Callable[[], bool]
    ) -> float:
        """Until so many `sweeps` over the plant have gained nothing. Returns all it made."""
        effort, idle = self._effort, 0.0
        self._visits[:], self._work = 0, _WORK
        while effort.spent < until and idle < sweeps and not is_done():
            rates = np.array([kind.rate for kind in self._kinds])
            chances = rates / (rates.sum() or 1) + _BY_CHANCE / len(rates)
            kind = self._kinds[self._random.choice(len(rates), p=chances / chances.sum())]
            before, spent, visits = incumbent.score.cost, effort.spent, self._visits.mean()
            self._cheapen(incumbent, kind)
            kind.record(gain := abs(before - incumbent.score.cost), effort.spent - spent)
            swept = self._visits.mean() - visits
            if gain > 4 * self._gap(incumbent):
                idle, self._work = 0, max(_WORK, 0.9 * self._work)
            else:
                idle, self._work = idle + swept, min(_MOST_WORK, self._work * (1 + swept / 2))
        return float(self._visits.mean())

    def _lessen(self, incumbent: Incumbent, level: int, failures: int) -> None:
        """Lower levels may grow for it, after a failure or if they have a breach already."""
        by_customer = failures % 4 == 2 and bool(self._model.plant.customers)
        size = 6 * 1.3**failures
        kind = Neighbourhood(by_customer, 6 if failures < 2 else 2, bool(failures % 2), False, size)
        scope = self._draw(incumbent, kind, self._breach(incumbent, level))
        model, lower_ones = self._model, incumbent.score.breaches[level + 1 :]
        held = level + 1 if failures or any(lower_ones) else COST
        problem = incumbent.subproblem(scope.free(model, incumbent.values), held)
        objective, work = self._penalised, _WORK * (1 + failures / 4)
        if failures >= _PATIENCE and failures % 2:
            overriding = 1e3 * objective[model.breaches[level]].min()
            objective = model.cost + overriding * model.objective(level)
        incumbent.offer(
            incumbent.search(problem, objective, 10 * self._gap(incumbent), work).values
        )

    def _cheapen(self, incumbent: Incumbent, kind: Neighbourhood) -> None:
        """The kind grows or shrinks until its subproblems can just be solved."""
        model, spent = self._model, self._effort.spent
        least_visited = (self._visits + self._random.random(self._visits.shape)).argmin()
        scope = self._draw(incumbent, kind, divmod(int(least_visited), model.plant.periods))
        if kind.guided:
            others = [guide for guide in self.guides if guide is not incumbent.values]
            guide = others[self._random.integers(len(others))]
            scope = scope.where_differs(model, incumbent.values, guide)
        problem = incumbent.subproblem(scope.free(model, incumbent.values), COST)
        objective = self._penalised if any(incumbent.score.breaches) else model.cost
        found = incumbent.search(problem, objective, self._gap(incumbent), self._work)
        incumbent.offer(found.values)
        easy = self._effort.spent - spent < 0.6 * self._work
        kind.size *= 0.85 if not found.finished else 1.2 if easy else 1
        kind.size = min(max(kind.size, 10), self._visits.size)

    def _draw(self, incumbent: Incumbent, kind: Neighbourhood, place: tuple[int, int]) -> Scope:
        scope, cells = kind.draw(self._model, incumbent.values, place, self._random)
        self._visits += cells
        return scope

    def _gap(self, incumbent: Incumbent) -> float:
        """A large plant's gains are smaller shares of its cost."""
        share = _GAP * min(1, 500 / self._visits.size)
        return 1e-4 + share * self._model.controllable(incumbent.values)

    def _breach(self, incumbent: Incumbent, level: int) -> tuple[int, int]:
        """A product and period with a breach, or shortly before one."""
        model, values, plant = self._model, incumbent.values, self._model.plant
        stocks, sources = model.stocks, plant.sources
        orders = values[model.lots.unkept][:, None] * sources.may_start
        unkept = summed(orders, sources.product, plant.products)
        crowding = (values[stocks.overflow] > 1e-6) * values[stocks.at_plant] * plant.space
        off_day = np.zeros_like(unkept)
        for days in model.firm_days:
            places = sources.product[days.gaps.firm], days.gaps.firm_period
            np.add.at(off_day, places, values[days.early] + values[days.late])
        excess = values[stocks.stale] + crowding
        amounts = unkept, values[stocks.owed], off_day, excess, values[stocks.short]
        weight = np.sqrt(amounts[level].clip(0)) * self._random.random(unkept.shape) ** 2
        product, period = divmod(int(weight.argmax()), plant.periods)
        return product, max(0, period - int(self._random.integers(3)))
