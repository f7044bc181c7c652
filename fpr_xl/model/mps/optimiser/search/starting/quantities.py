"""The best quantities for a schedule's lots and trucks, by linear programming."""

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.milp.subproblem import Subproblem
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent

_RELUCTANCE = 100  # times its cost, since the relaxation pays for only a sliver of one
_WHOLE = 1e-7


class Quantities:
    """With further trucks, and setups that change no running order, only to escape a breach."""

    def __init__(self, incumbent: Incumbent, values: Array, trucks: Array) -> None:
        self._model = model = incumbent.model
        lots, trial = model.lots, values.copy()
        trial[model.stocks.trucks] = trucks
        ordinary = ~lots.sequenced[:, 0] & ~model.plant.sources.firm
        further = np.zeros(len(trial), bool)
        further[model.stocks.trucks] = further[lots.setup[ordinary]] = True
        further[lots.repeats[ordinary]] = True
        free = ~model.program.integer | further
        free[lots.unkept], free[lots.pallets] = False, True
        limits = model.limits_met_by(values)
        self._problem = problem = Subproblem(model.program, free, trial, limits)
        objective = model.penalised(100) * np.where(further, _RELUCTANCE, 1)
        self._solver = incumbent.solver(problem, objective)
        self._whole = whole = problem.columns[self._solver.whole]
        self._further, self._upper = further[whole], problem.upper[self._solver.whole]
        least = problem.lower[self._solver.whole]
        self._lower = np.where(self._further, trial[whole], 0).clip(least, self._upper)

    def best(self) -> Array | None:
        """Whole pallets come second, once the quantities are known to fit."""
        values = self._with_enough_setups()
        return None if values is None else self._in_whole_pallets(values)

    def _with_enough_setups(self) -> Array | None:
        for tries_left in (2, 1, 0):
            if (values := self._solved(self._lower, self._upper)) is None:
                break
            wanted = np.where(self._further, np.ceil(values[self._whole] - 1e-9), self._lower)
            is_enough = (wanted <= self._lower).all()
            is_final = self._further & (is_enough or tries_left == 1)
            self._lower, self._upper = wanted, np.where(is_final, wanted, self._upper)
            if is_enough:
                return values
        return None

    def _in_whole_pallets(self, values: Array) -> Array | None:
        """From each product's last lot back, so that a part pallet joins an earlier lot and nothing
        is left over. Where the earlier lots cannot take it, the pallet is filled.
        """
        model, whole = self._model, self._whole
        owner = np.zeros(len(values), int)
        owner[model.lots.pallets] = model.plant.sources.product[:, None]
        product, turn = owner[whole], model.period[whole] * len(whole) + np.arange(len(whole))
        while (parts := self._are_parts(pallets := values[whole])).any():
            latest = np.full(model.plant.products, -1)
            np.maximum.at(latest, product[parts], turn[parts])
            settled = ~self._further & (turn >= latest[product]) & (latest[product] >= 0)
            if (down := self._with(settled, np.floor(pallets + _WHOLE))) is None:
                filled = parts & settled
            else:
                filled = parts & settled & (self._lack(down) > self._lack(values) + 1e-6)[product]
            up = self._with(settled, np.floor(pallets + _WHOLE) + filled) if filled.any() else None
            if (better := down if up is None else up) is None:
                return None
            values = better
            self._lower, self._upper = self._fixed(settled, np.rint(values[whole]))
        values[whole] = np.rint(values[whole])
        return values

    def _are_parts(self, counts: Array) -> Mask:
        return (abs(counts - np.rint(counts)) > _WHOLE) & (self._lower < self._upper)

    def _lack(self, values: Array) -> Array:
        """Of each product."""
        stocks = self._model.stocks
        return (values[stocks.owed] + values[stocks.short]).sum(1)

    def _with(self, settled: Mask, counts: Array) -> Array | None:
        return self._solved(*self._fixed(settled, counts))

    def _fixed(self, settled: Mask, counts: Array) -> tuple[Array, Array]:
        return np.where(settled, counts, self._lower), np.where(settled, counts, self._upper)

    def _solved(self, lower: Array, upper: Array) -> Array | None:
        solution = self._solver.solve_within(lower, upper)
        return None if solution is None else self._problem.expand(np.maximum(solution, 0))
