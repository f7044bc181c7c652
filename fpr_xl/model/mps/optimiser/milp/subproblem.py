"""The part of a program that is left when most of its columns are fixed."""

import numpy as np
from numpy.typing import ArrayLike

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.milp.program import ONE, Program, Rows

_TOLERANCE = 1e-9
_PRESOLVE_PASSES, _IMPLYING_PASSES = 6, 60


class Subproblem:
    """The `free` columns of a program, with the others at `values`.

    Its own columns are scaled to their usual size, and its rows to their largest coefficient.
    `limits` are the lower and upper bounds of the program's rows. Those of `totals` are sums of
    columns, none of which can exceed the sum.
    """

    def __init__(
        self, program: Program, chosen: Mask, values: Array, limits: Array, totals: ArrayLike = ()
    ) -> None:
        chosen = chosen & (np.arange(len(chosen)) > ONE)
        free = np.flatnonzero(chosen)
        entries, column = program.entries(free)
        limits = limits - program.rows.activity(values * ~chosen)
        touched, row = np.unique(program.rows.row[entries], return_inverse=True)
        self.values = values.copy()
        self.columns = free
        self.scale = program.scale[free]
        self.integer = program.integer[free]
        self.lower, self.upper = np.zeros(len(free)), program.upper[free] / self.scale
        value = program.rows.value[entries] * self.scale[column]
        self.rows = _scaled(Rows(limits[0][touched], limits[1][touched], row, column, value))
        self._bound_by_totals(np.isin(touched, totals))
        for _ in range(_PRESOLVE_PASSES):
            if not self._presolve():
                break
        self.place = np.full(len(program), -1)
        self.place[self.columns] = np.arange(len(self.columns))

    def expand(self, solution: Array) -> Array:
        """The values of all the program's columns."""
        values = self.values.copy()
        values[self.columns] = solution * self.scale
        return values

    def translate(self, rows: Rows) -> Rows:
        """Further rows of the program, such as cuts, in this subproblem's columns."""
        column = self.place[rows.column]
        free = column >= 0
        fixed = rows.total(rows.value * self.values[rows.column] * ~free)
        value = rows.value[free] * self.scale[column[free]]
        own = Rows(rows.lower - fixed, rows.upper - fixed, rows.row[free], column[free], value)
        return _scaled(own.only(own.total(value != 0) > 0))

    def implied_upper(self, cost: Array, values: Array) -> Array:
        """The bounds that follow from the rows, for a solution that costs no more than `values`."""
        most = (cost * (values - self.expand(np.zeros(len(self.columns))))).sum()
        cost, most = cost[self.columns] * self.scale, most + 1e-6 * (1 + abs(most))
        priced = np.flatnonzero(cost)
        cutoff = np.array([-np.inf]), np.array([most]), 0 * priced, priced, cost[priced]
        rows, upper = self.rows.joined(Rows(*cutoff)), self.upper.copy()
        positive, low = rows.value > 0, self.lower[rows.column]
        for _ in range(_IMPLYING_PASSES):
            high, before = upper[rows.column], upper.copy()
            room_up = rows.upper - rows.total(rows.value * np.where(positive, low, high))
            room_down = rows.lower - rows.total(rows.value * np.where(positive, high, low))
            room = np.where(positive, room_up[rows.row], room_down[rows.row]) / rows.value
            np.minimum.at(upper, rows.column, low + np.maximum(room, 0) + 1e-7)
            if (upper >= 0.98 * before).all():
                break
        return upper

    def _presolve(self) -> bool:
        """Takes out rows that are bounds or always hold, and columns that have one value left."""
        rows = self.rows
        positive = rows.value > 0
        low, high = self.lower[rows.column], self.upper[rows.column]
        least = rows.total(rows.value * np.where(positive, low, high))
        most = rows.total(rows.value * np.where(positive, high, low))
        single = rows.total(rows.value != 0) == 1
        self._bound_by(rows.only(single))
        at_least = (least >= rows.upper - _TOLERANCE)[rows.row]
        at_most = (most <= rows.lower + _TOLERANCE)[rows.row]
        to_low, to_high = (
            np.where(positive, at_least, at_most),
            np.where(positive, at_most, at_least),
        )
        self.upper[rows.column[to_low]] = low[to_low]
        self.lower[rows.column[to_high]] = high[to_high]
        idle = (least >= rows.lower - _TOLERANCE) & (most <= rows.upper + _TOLERANCE)
        self.rows = rows.only(~single & ~idle)
        return self._remove(self.upper <= self.lower + _TOLERANCE)

    def _bound_by_totals(self, totals: Mask) -> None:
        rows = self.rows.only(totals)
        np.minimum.at(self.upper, rows.column, rows.upper[rows.row].clip(0) / rows.value)

    def _bound_by(self, rows: Rows) -> None:
        ends = np.array([rows.lower[rows.row], rows.upper[rows.row]]) / rows.value
        low, high, whole = ends.min(0), ends.max(0), self.integer[rows.column]
        np.maximum.at(self.lower, rows.column, np.where(whole, np.ceil(low - 1e-7), low))
        np.minimum.at(self.upper, rows.column, np.where(whole, np.floor(high + 1e-7), high))

    def _remove(self, fixed: Mask) -> bool:
        rows, free = self.rows, ~fixed
        self.values[self.columns[fixed]] = (self.lower * self.scale)[fixed]
        constant = rows.activity(self.lower * fixed)
        kept = free[rows.column]
        column = (np.cumsum(free) - 1)[rows.column[kept]]
        bounds = rows.lower - constant, rows.upper - constant
        rows = Rows(*bounds, rows.row[kept], column, rows.value[kept])
        self.rows = rows.only(rows.total(rows.value != 0) > 0)
        self.columns, self.scale, self.integer = (
            self.columns[free],
            self.scale[free],
            self.integer[free],
        )
        self.lower, self.upper = self.lower[free], self.upper[free]
        return bool(fixed.any())


def _scaled(rows: Rows) -> Rows:
    """By a power of two, which rounds nothing."""
    largest = np.full(len(rows.lower), 1e-30)
    np.maximum.at(largest, rows.row, abs(rows.value))
    by = np.exp2(np.round(np.log2(largest)) - 3)
    return Rows(rows.lower / by, rows.upper / by, rows.row, rows.column, rows.value / by[rows.row])
