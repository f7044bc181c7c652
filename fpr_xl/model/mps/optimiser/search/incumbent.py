"""The best schedule so far, and the subproblems around it."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.cuts.separation import Families, Separator
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.branching import BranchAndBound, Outcome, PseudoCosts
from fpr_xl.model.mps.optimiser.milp.effort import Effort, Share
from fpr_xl.model.mps.optimiser.milp.program import Index
from fpr_xl.model.mps.optimiser.milp.solver import Solver
from fpr_xl.model.mps.optimiser.milp.subproblem import Subproblem

_GAP = 5e-5  # of the controllable cost: a smaller gain is not worth a search


class Incumbent:
    def __init__(self, model: Model, values: Array, effort: Effort) -> None:
        self.model, self.effort, self.families = model, effort, Families(model)
        self.values, self.score = values, model.score(values)
        self._costs = PseudoCosts(_importance(model), max(1e-3, model.controllable(values)))
        self._moves: list[tuple[Index, Array]] = []  # since it branched: columns, and their change

    @property
    def least_gain(self) -> float:
        """A large plant's gains are smaller shares of its cost."""
        share = _GAP * min(1, 500 / self.model.plant.demand.size)
        return 1e-4 + share * self.model.controllable(self.values)

    def offer(self, values: Array | None) -> bool:
        if values is None or not (score := self.model.score(values)).beats(self.score):
            return False
        if not self.model.allows(values):
            return False
        changed = np.flatnonzero(abs(values - self.values) > 1e-10 * self.model.program.scale)
        self._moves.append((changed, values[changed] - self.values[changed]))
        self.values, self.score = values, score
        return True

    def move_to(self, values: Array) -> None:
        """However bad they are."""
        if self.model.allows(values):
            self.values, self.score, self._moves = values, self.model.score(values), []

    def branch(self) -> Incumbent:
        """A copy to work on apart, which counts its own work."""
        branch = copy.copy(self)
        branch.effort, branch._costs, branch._moves = Share(self.effort), self._costs.copy(), []
        return branch

    def join(self, branches: Sequence[Incumbent]) -> None:
        """Takes the best of their schedules, their work, and what they have learnt."""
        self._costs.join([branch._costs for branch in branches])
        for branch in branches:
            self.effort.spent += branch.effort.spent
            self.offer(branch.values)

    def merge(self, branches: Sequence[Incumbent]) -> None:
        """Also makes the moves of the others, where those still fit."""
        self.join(branches)
        for moves in (branch._moves for branch in branches if branch.values is not self.values):
            if len(moves) > 1 and self._make(moves):
                continue
            for move in moves:
                self._make([move])

    def _make(self, moves: Sequence[tuple[Index, Array]]) -> bool:
        model, values = self.model, self.values.copy()
        for columns, change in moves:
            values[columns] += change
        # A column beyond its bounds then breaks a row.
        values = values.clip(0, model.program.upper)
        self.effort.spent += 2e-8 * len(model.program.rows.row)
        if not model.program.allows(values, model.limits_met_by(self.values)):
            return False
        has_subtours = len(Separator(self.families, values != self.values).lazy(values).lower)
        return not has_subtours and self.offer(values)

    def subproblem(self, free: Mask, held: int, relaxed: bool = False) -> Subproblem:
        """The `free` columns, with the first `held` levels of breach no worse than they are."""
        model, free = self.model, free.copy()
        free[model.timing] &= not relaxed
        limits = model.limits(relaxed=True) if relaxed else model.limits_met_by(self.values)
        for level, columns in enumerate(model.breaches[:held]):
            limits[1, model.totals[level]] = self.values[columns].sum()
            free[columns] &= self.score[level] > 0
        return Subproblem(model.program, free, self.values, limits, model.totals)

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
