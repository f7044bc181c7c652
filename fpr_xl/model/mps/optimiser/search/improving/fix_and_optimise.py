"""Improves an incumbent by solving one neighbourhood after another, with the rest fixed."""

from collections.abc import Sequence

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import COST, Model
from fpr_xl.model.mps.optimiser.plant import summed
from fpr_xl.model.mps.optimiser.search.improving.neighbourhoods import Neighbourhood, neighbourhoods
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent

PATIENCE = 6  # subproblems that do not lessen a breach, before all else is left out of account
_WORK, _MOST_WORK = 0.12, 1.0  # for one subproblem: at first, and once gains are scarce
_WORTH = 0.1  # of the controllable cost: what mending one breach is worth at least
_ALIKE = 0.4  # how far one kind's growth carries over to the others, which mostly fare as it does
_SMALLEST, _LARGEST_REPAIR = 4, 28  # cells
_BY_CHANCE = 0.6  # the weight of drawing any kind alike, where drawing by gain has 1


class FixAndOptimise:
    """Kinds of neighbourhood that have gained most for their work are drawn most, and places that
    were visited least.
    """

    def __init__(self, model: Model, seed: int) -> None:
        self._model, self.random = model, np.random.default_rng(seed)
        self._kinds = neighbourhoods(model.plant)
        self.visited = np.zeros(model.plant.demand.shape)  # by the last call of `cheapen`
        self.work = _WORK

    def begin_anew(self) -> None:
        self.work = _WORK

    def lessen(self, incumbent: Incumbent, level: int, failures: int) -> None:
        """A breach. Lower levels may grow for it, after a failure or if they have one already."""
        model, lower_ones = self._model, incumbent.score.breaches[level + 1 :]
        kind = _for_a_breach(failures, bool(model.plant.customers))
        place, amount = self._breach(incumbent, level)
        scope, _ = kind.draw(model, incumbent.values, place, self.random)
        held = level + 1 if failures or any(lower_ones) else COST
        problem = incumbent.subproblem(scope.free(model, incumbent.values), held)
        objective, work = model.penalised(100), _WORK * (1 + failures / 4)
        penalty = objective[model.breaches[level]].min()
        if failures >= PATIENCE and failures % 2:
            objective = model.cost + 1e3 * penalty * model.objective(level)
        else:  # however small the breach, it must outweigh a further pallet or setup
            worth = _WORTH * model.controllable(incumbent.values) / max(amount, 1e-9)
            objective = objective + min(worth, 1e3 * penalty) * model.objective(level)
        found = incumbent.search(problem, objective, 10 * incumbent.least_gain, work)
        incumbent.offer(found.values)

    def cheapen(
        self, incumbent: Incumbent, guides: Sequence[Array], visits: Array, work: float
    ) -> None:
        """One subproblem or more. Where one of the `guides` has other setups, a change may pay."""
        effort, self.visited = incumbent.effort, np.zeros_like(visits)
        while not effort.interrupted():
            rates = np.array([kind.rate for kind in self._kinds])
            chances = rates / (rates.sum() or 1) + _BY_CHANCE / len(rates)
            kind = self._kinds[self.random.choice(len(rates), p=chances / chances.sum())]
            before, spent, swept = incumbent.score.cost, effort.spent, self.visited.mean()
            self._solve(incumbent, kind, guides, visits + self.visited)
            kind.record(gain := abs(before - incumbent.score.cost), effort.spent - spent)
            if gain > 4 * incumbent.least_gain:
                self.work = max(_WORK, 0.9 * self.work)
            else:
                self.work = min(_MOST_WORK, self.work * (1 + self.visited.mean() - swept))
            if effort.spent + self.work / 2 >= work:
                return

    def _solve(
        self, incumbent: Incumbent, kind: Neighbourhood, guides: Sequence[Array], visits: Array
    ) -> None:
        """The kind grows or shrinks until its subproblems can just be solved."""
        model, spent, values = self._model, incumbent.effort.spent, incumbent.values
        place = divmod(int((visits + self.random.random(visits.shape)).argmin()), visits.shape[1])
        scope, cells = kind.draw(model, values, place, self.random)
        self.visited += cells
        setups = values[model.lots.setup]
        if kind.guided and (others := [guide for guide in guides if (guide != setups).any()]):
            scope = scope.where_differs(setups, others[self.random.integers(len(others))])
        problem = incumbent.subproblem(scope.free(model, values), COST)
        objective = model.penalised(100) if any(incumbent.score.breaches) else model.cost
        found = incumbent.search(problem, objective, incumbent.least_gain, self.work)
        incumbent.offer(found.values)
        taken = (incumbent.effort.spent - spent) / self.work
        growth = (1.2 if taken < 0.6 else 1) if found.finished else 0.85 / max(1, taken) ** 0.5
        for each in self._kinds:
            size = each.size * growth ** (1 if each is kind else _ALIKE)
            each.size = min(max(size, _SMALLEST), visits.size)

    def _breach(self, incumbent: Incumbent, level: int) -> tuple[tuple[int, int], float]:
        """A product and period with a breach, or shortly before one; and its amount."""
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
        weight = np.sqrt(amounts[level].clip(0)) * self.random.random(unkept.shape) ** 2
        product, period = divmod(int(weight.argmax()), plant.periods)
        place = product, max(0, period - int(self.random.integers(3)))
        return place, float(amounts[level][product, period])


def _for_a_breach(failures: int, has_customers: bool) -> Neighbourhood:
    """In turn, few products over many periods and the reverse. They grow, but stay solvable."""
    by_customer, shape = has_customers and failures % 4 == 2, 0.4 if failures % 2 else 4
    size = min(6 * 1.3**failures, _LARGEST_REPAIR)
    return Neighbourhood(by_customer, shape, failures % 4 == 0 < failures, False, size)
