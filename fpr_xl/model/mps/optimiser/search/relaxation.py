"""The linear relaxation of the whole plant, with its cuts, solved by a first-order method."""

from __future__ import annotations

import copy

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import COST, OFF_DAY, Score
from fpr_xl.model.mps.optimiser.milp.first_order import FirstOrder
from fpr_xl.model.mps.optimiser.milp.program import Rows
from fpr_xl.model.mps.optimiser.milp.subproblem import Subproblem
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent

_NEARLY_TIGHT = 0.3  # a cut with less slack is kept
_BREACH = 0.01  # of a usual quantity: less may be the method's error


class Relaxation:
    def __init__(self, incumbent: Incumbent, problem: Subproblem, objective: Array) -> None:
        self.incumbent, self.problem = incumbent, problem
        self.multipliers = np.zeros(len(objective))  # on breaches that are held to the incumbent's
        self._separator = incumbent.separator(problem)
        cost = objective[problem.columns] * problem.scale
        self.lp = FirstOrder(cost, problem.lower, problem.upper, problem.rows, incumbent.effort)
        self._signature = np.random.default_rng(0).random(len(cost))

    @property
    def values(self) -> Array:
        return self.problem.expand(self.lp.primal)

    def copy(self, incumbent: Incumbent) -> Relaxation:
        """One whose work counts for that incumbent."""
        twin = copy.copy(self)
        twin.incumbent, twin.lp = incumbent, copy.copy(self.lp)
        twin.lp.lower, twin.lp.upper = self.lp.lower.copy(), self.lp.upper.copy()
        twin.lp.effort = incumbent.effort
        return twin

    def tighten(self, work: float) -> None:
        """Rounds of cuts that reach ever further, with no more than about so much work."""
        affordable = work / (2 * self.lp.iteration_work)
        rounds = 6 if affordable > 1500 else 4
        iterations = int(np.clip(affordable / (rounds + 1), 80, 320))
        self.lp.iterate(iterations)
        for done in range(rounds):
            if self.incumbent.effort.interrupted():
                return
            self.add_cuts(4 + 3 * done)
            self.lp.iterate(iterations)

    def add_cuts(self, reach: int) -> None:
        """A rough solution breaks some cuts that are there already; those are not added again."""
        lp = self.lp
        cuts = self.problem.translate(self._separator.cuts(self.values, reach))
        kept = (lp.dual != 0) | (lp.rows.activity(lp.primal) < lp.rows.lower + _NEARLY_TIGHT)
        kept[: len(self.problem.rows.lower)] = True
        names = self._names(cuts)
        new = np.zeros(len(names), bool)
        new[np.unique(names, return_index=True)[1]] = True
        lp.change_rows(kept, cuts.only(new & ~np.isin(names, self._names(lp.rows)[kept])))
        self.incumbent.effort.spent += 3e-3 + 2e-6 * len(lp.cost)

    def at_true_cost(self) -> Relaxation:
        """Without what was added to steer the search, which would weaken the bound."""
        self.lp.cost = self.incumbent.model.program.cost[self.problem.columns] * self.problem.scale
        return self

    def lower_bound(self) -> float:
        """On the cost of the subproblem's schedules."""
        model, problem = self.incumbent.model, self.problem
        upper = problem.implied_upper(model.program.cost, self.incumbent.values)
        cost = (model.program.cost + self.multipliers)[problem.columns] * problem.scale
        fixed = problem.expand(np.zeros(len(cost)))
        refund = (self.multipliers * (self.incumbent.values - fixed)).sum()
        bound = self.lp.bound(cost, upper) + model.price(fixed) - float(refund)
        # The upper bounds hold only for schedules that are no dearer than the incumbent.
        return min(bound, model.price(self.incumbent.values))

    def _names(self, rows: Rows) -> Array:
        return np.round(rows.activity(self._signature), 9)


def no_worse(incumbent: Incumbent) -> Relaxation:
    """Of every schedule whose breaches are no worse than the incumbent's.

    The method is slow to find the price of a row as long as a level's total. So each level starts
    with a Lagrange multiplier, too small to take much from the bound.
    """
    model = incumbent.model
    problem = incumbent.subproblem(np.ones(len(model.program), bool), COST, relaxed=True)
    multipliers, penalties = np.zeros(len(model.program)), model.penalised(10) - model.cost
    for level, columns in enumerate(model.breaches):
        if (breach := incumbent.score[level]) and level != OFF_DAY:
            affordable = 0.03 * model.controllable(incumbent.values) / breach
            multipliers[columns] = min(penalties[columns].min(), affordable)
    relaxation = Relaxation(incumbent, problem, model.program.cost + multipliers)
    relaxation.multipliers = multipliers
    return relaxation


def hopeful(incumbent: Incumbent) -> tuple[Relaxation, Score]:
    """With breaches, at a penalty, only up to the last period in which they seem unavoidable.

    Also returns what they seem to come to. If that is nothing, it is a relaxation of every
    schedule that has none.
    """
    model, free = incumbent.model, np.ones(len(incumbent.model.program), bool)
    least = np.zeros(len(free))
    if any(incumbent.score.on_their_days.breaches):
        least = _least_breaches(incumbent)
        least[model.timing] = 0
    for columns in model.breaches:
        least[columns] *= least[columns] > _BREACH * model.program.scale[columns]
        last = model.period[columns[least[columns] > 0]].max(initial=-2)
        free[columns] = model.period[columns] <= last + 1
    values, free[model.timing] = incumbent.values.copy(), False
    values[np.concatenate(model.breaches)] = 0
    problem = Subproblem(model.program, free, values, model.limits(relaxed=True))
    return Relaxation(incumbent, problem, model.penalised(10)), model.score(least)


def _least_breaches(incumbent: Incumbent) -> Array:
    model = incumbent.model
    objective = np.sum([model.objective(level) / 3**level for level in range(COST)], 0)
    objective[model.breaches[0]] = model.plant.demand.sum() * model.plant.periods
    held = 0 if incumbent.score.unkept else 1
    problem = incumbent.subproblem(np.ones(len(model.program), bool), held, relaxed=True)
    relaxation = Relaxation(incumbent, problem, objective)
    total, affordable = np.inf, 0.1 * incumbent.effort.planned / relaxation.lp.iteration_work
    for _ in range(int(np.clip(affordable / 400, 1, 4))):
        relaxation.lp.iterate(400)
        before, total = total, (relaxation.lp.cost * relaxation.lp.primal).sum()
        if total < _BREACH * model.plant.usual_units.min() or abs(total - before) < 0.02 * total:
            break
    return relaxation.values
