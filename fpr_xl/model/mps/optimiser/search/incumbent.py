"""The best schedule so far, and the subproblems around it."""

from __future__ import annotations

import copy

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.cuts.separation import Families, Separator
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.branching import BranchAndBound, Outcome, PseudoCosts
from fpr_xl.model.mps.optimiser.milp.effort import Effort
from fpr_xl.model.mps.optimiser.milp.solver import Solver
from fpr_xl.model.mps.optimiser.milp.subproblem import Subproblem


class Incumbent:
    def __init__(self, model: Model, values: Array, effort: Effort) -> None:
        self.model, self.effort, self.families = model, effort, Families(model)
        self.values, self.score = values, model.score(values)
        self._costs = PseudoCosts(_importance(model), max(1e-3, model.controllable(values)))
        self._leader: Incumbent | None = None

    def rival(self, values: Array) -> Incumbent:
        """One that starts from elsewhere, however bad, and passes on what it finds."""
        rival = copy.copy(self)
        rival._leader = self
        if self.model.allows(values):
            rival.values, rival.score = values, self.model.score(values)
        self.offer(values)
        return rival

    def offer(self, values: Array | None) -> bool:
        if values is None or not (score := self.model.score(values)).beats(self.score):
            return False
        if not self.model.allows(values):
            return False
        self.values, self.score = values, score
        if self._leader:
            self._leader.offer(values)
        return True

    def subproblem(self, free: Mask, held: int, relaxed: bool = False) -> Subproblem:
        """The `free` columns, with the first `held` levels of breach no worse than they are."""
        model, free = self.model, free.copy()
        free[model.timing] &= not relaxed
        limits = model.limits(relaxed=True) if relaxed else model.limits_met_by(self.values)
        for level, columns in enumerate(model.breaches[:held]):
            limits[1, model.totals[level]] = self.values[columns].sum()
            free[columns] &= self.score[level] > 0
        return Subproblem(model.program, free, self.values, limits)

    def separator(self, problem: Subproblem) -> Separator:
        return Separator(self.families, problem.place >= 0)

    def solver(self, problem: Subproblem, objective: Array) -> Solver:
        return Solver(problem, objective, self.separator(problem), self.effort)

    def search(self, problem: Subproblem, objective: Array, gap: float, work: float) -> Outcome:
        """For a solution whose objective is less than the incumbent's by `gap` or more."""
        cutoff = float((objective * self.values).sum())
        return BranchAndBound(self.solver(problem, objective), self._costs, cutoff, gap).run(work)


def _importance(model: Model) -> Array:
    """A first guess at the share of the cost that hangs on each column."""
    shares = np.full(len(model.program), 0.05)
    shares[model.lots.carried] = 0.3
    shares[model.lots.setup] = shares[model.stocks.trucks] = 1
    return shares / model.plant.demand.size
