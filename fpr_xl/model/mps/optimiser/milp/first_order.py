"""Solves a large linear program roughly, many times sooner than the simplex method solves it.

The method is the primal-dual hybrid gradient (PDHG), with reflection, Halpern's averaging and
restarts: see Lu and Yang, "Restarted Halpern PDHG for linear programming" (2024). It goes on from
where it was when rows or bounds change, and any of its dual solutions gives a true lower bound.
"""

import math

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.milp.effort import Effort
from fpr_xl.model.mps.optimiser.milp.program import Rows
from fpr_xl.model.mps.optimiser.milp.sparse import Matrix, Single, Slices

_STRIDE = 40  # iterations between two looks at the progress
_STEP = 0.998  # of the longest that converges
_DUAL_SHARES = 1 - np.array([0, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 1])


class FirstOrder:
    """`weight` is that of the primal against the dual: the root of the ratio of their steps."""

    def __init__(self, cost: Array, lower: Array, upper: Array, rows: Rows, effort: Effort) -> None:
        self.cost, self.lower, self.upper, self.rows = cost, lower, upper, rows
        self.primal, self.dual = lower.copy(), np.zeros(len(rows.lower))
        self.effort = effort
        limits, costs = np.concatenate([rows.lower, rows.upper]), abs(cost[cost != 0])
        without_penalties = np.minimum(costs, 30 * np.median(costs)) if len(costs) else np.ones(1)
        self.weight = 8 * _norm(without_penalties) / (_norm(limits[np.isfinite(limits)]) or 1)

    @property
    def iteration_work(self) -> float:
        return 6e-5 + 4e-9 * len(self.rows.row)

    def change_rows(self, kept: Mask, added: Rows) -> None:
        self.rows = self.rows.only(kept).joined(added)
        self.dual = np.concatenate([self.dual[kept], np.zeros(len(added.lower))])

    def bound(self, cost: Array, upper: Array) -> float:
        """By weak duality, for any costs and upper bounds.

        A dual that is scaled down a little is often nearer to feasible.
        """
        rows, dual = self.rows, self.dual
        earned = (dual * np.where(dual > 0, rows.lower, np.where(dual < 0, rows.upper, 0))).sum()
        charged = np.bincount(rows.column, rows.value * dual[rows.row], len(cost))

        def at(share: float) -> float:
            reduced = cost - share * charged
            return share * earned + (reduced * np.where(reduced < 0, upper, self.lower)).sum()

        return float(max(map(at, _DUAL_SHARES)))

    def iterate(self, iterations: int) -> None:
        if not len(self.rows.row):
            return
        run, work = _Run(self), _STRIDE * self.iteration_work
        self.effort.spent += work
        for done in range(0, iterations, _STRIDE):
            run.stride(longest=0.36 * (done + 6 * _STRIDE))
            self.effort.spent += work
            if self.effort.interrupted():
                break
        primal, dual = run.solution()
        least = np.where(self.rows.upper < np.inf, -np.inf, 0)
        self.dual = dual.clip(least, np.where(self.rows.lower > -np.inf, np.inf, 0))
        self.primal, self.weight = primal.clip(self.lower, self.upper), run.weight


class _Run:
    """The iterations, in single precision, on the program scaled to a matrix of norm 1 or less."""

    def __init__(self, lp: FirstOrder) -> None:
        rows = lp.rows
        self._by_row, self._by_column = by_row, by_column = _equilibrium(rows, len(lp.cost))
        value = rows.value * by_row[rows.row] * by_column[rows.column]
        self._rows = Slices(rows.row, len(by_row))
        self._columns = columns = Slices(rows.column, len(by_column))
        self._matrix = Matrix(self._rows, columns.place[rows.column], value)
        self._transposed = Matrix(columns, self._rows.place[rows.row], value)
        self._cost = columns.sorted(lp.cost * by_column)
        self._bounds = [columns.sorted(bound / by_column) for bound in (lp.lower, lp.upper)]
        self._limits = [self._rows.sorted(limit * by_row) for limit in (rows.lower, rows.upper)]
        self.weight = lp.weight
        self._latest = columns.sorted(lp.primal / by_column), self._rows.sorted(lp.dual / by_row)
        self._point = self._anchor = self._latest
        self._age = 0
        self._errors: list[float] = []

    def solution(self) -> tuple[Array, Array]:
        x, y = self._latest
        return x[self._columns.place] * self._by_column, y[self._rows.place] * self._by_row

    def stride(self, longest: float) -> None:
        """Then restarts, if the error has fallen far, or rises, or after `longest` iterations."""
        (x, y), (anchor_x, anchor_y) = self._point, self._anchor
        (lower, upper), tau, sigma = self._bounds, _STEP / self.weight, _STEP * self.weight
        most, least = (limit * -sigma for limit in self._limits)
        for step in range(_STRIDE):
            new_x = (self._transposed.times(y) - self._cost) * tau + x
            np.minimum(np.maximum(new_x, lower, out=new_x), upper, out=new_x)
            reflected = new_x + new_x - x
            new_y = self._matrix.times(reflected) * -sigma + y
            new_y -= np.minimum(np.maximum(new_y, least), most)
            if not self._age or step == _STRIDE - 1:
                self._errors.append(math.hypot(_norm(new_x - x) * self.weight, _norm(new_y - y)))
            self._age += 1
            pull = self._age / (self._age + 1)
            x = (reflected - anchor_x) * pull + anchor_x
            y = (new_y + new_y - y - anchor_y) * pull + anchor_y
        self._point, self._latest = (x, y), (new_x, new_y)
        first, (before, error) = self._errors[0], self._errors[-2:]
        if error < 0.2 * first or before < error < 0.8 * first or self._age > longest:
            moved_x, moved_y = _norm(new_x - anchor_x), _norm(new_y - anchor_y)
            if moved_x and moved_y:
                balanced = math.sqrt(self.weight * moved_y / moved_x)
                self.weight = min(max(balanced, self.weight / 10, 1e-9), self.weight * 10, 1e9)
            self._point = self._anchor = self._latest
            self._age, self._errors = 0, []


def _equilibrium(rows: Rows, width: int) -> tuple[Array, Array]:
    """Factors for the rows and the columns: Ruiz's scaling, then Pock and Chambolle's."""
    by_row, by_column = np.ones(len(rows.lower)), np.ones(width)
    for combine in (*[np.maximum] * 4, np.add):
        size = abs(rows.value) * by_row[rows.row] * by_column[rows.column]
        for factors, item in ((by_row, rows.row), (by_column, rows.column)):
            sizes = np.zeros(len(factors))
            combine.at(sizes, item, size)
            factors /= np.sqrt(np.where(sizes > 0, sizes, 1))
    return by_row, by_column


def _norm(vector: Single | Array) -> float:
    return math.sqrt(np.square(vector, dtype=float).sum())
