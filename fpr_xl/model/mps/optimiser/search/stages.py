"""The order of the search, and how its work is shared out."""

import numpy as np

from fpr_xl.model.mps.optimiser.formulation.model import Score
from fpr_xl.model.mps.optimiser.search.diving import dive
from fpr_xl.model.mps.optimiser.search.fix_and_optimise import FixAndOptimise
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import Relaxation, hopeful, no_worse
from fpr_xl.model.mps.optimiser.search.rounding import rounded
from fpr_xl.model.mps.optimiser.search.sequencing import resequence
from fpr_xl.model.mps.optimiser.search.whole import solve_whole

_SMALL = 100  # products times periods, up to which the whole plant is tried at once
_NEAR_ENOUGH = 3e-4, 1e-6  # a gap, as a share of the controllable cost; and that of a small plant
_STARTS, _ONE_START = 0.4, 0.1  # shares of the search


class Search:
    """Improves the incumbent, and proves a lower bound, within the incumbent's effort."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent, self._model, self._effort = incumbent, incumbent.model, incumbent.effort
        self._random = np.random.default_rng(0)
        self._bounds: list[tuple[float, Score]] = []
        self._is_small = self._model.plant.demand.size <= _SMALL
        self._kept_back, self._reserve = 0.0, min(6, 2 * self._effort.planned)

    @property
    def lower_bound(self) -> float:
        """Each holds only for schedules whose breaches are no worse than those it was found for."""
        score = self.incumbent.score.on_their_days
        holding = (
            bound
            for bound, then in self._bounds
            if all(np.less_equal(score.breaches, np.add(then.breaches, 1e-6)))
        )
        return max([self._model.plain_bound(score), *holding])

    def run(self) -> None:
        incumbent, effort = self.incumbent, self._effort
        small = self._is_small
        if effort.interrupted() or (small and self._is_proved(min(1.5, effort.left / 3))):
            return
        resequenced = resequence(incumbent, self._random, 0.4 * effort.left)
        if effort.interrupted():
            return
        root, least = hopeful(incumbent)
        root.tighten(0.25 * effort.planned)
        unbreached = None if any(least.breaches) else root
        if unbreached:
            self._bounds.append((root.lower_bound(), Score(0, 0, 0, 0, 0, 0)))
        search = FixAndOptimise(incumbent, root.values, self._random)
        self._kept_back = effort.planned * (0.25 if small else 0.04 if unbreached else 0.1)
        if not resequenced:
            self._start_from_dives(root, least, search)
        self._repair(incumbent, least, search)
        search.improve(incumbent, self._until, 1 if resequenced else 12, self._is_done)
        if small and not self._is_done() and self._is_proved(0.7 * effort.left):
            return
        self._close_the_gap(unbreached)

    @property
    def _until(self) -> float:
        """When the search must leave the rest of the work to the bound."""
        return self._effort.planned - self._kept_back

    def _start_from_dives(self, root: Relaxation, least: Score, search: FixAndOptimise) -> None:
        """One, or several where a short search already goes over the whole plant a few times."""
        incumbent, effort, first = self.incumbent, self._effort, True
        while (first or effort.spent < _STARTS * self._until) and not self._is_done():
            dive(diver := root.copy(), self._random, 0.3 * (self._until - effort.spent))
            if effort.interrupted():
                return
            rival = incumbent.rival(rounded(incumbent, diver.values))
            if first and self._promise(incumbent) < self._promise(rival):
                rival = incumbent.rival(incumbent.values)
            self._repair(rival, least, search)
            until = min(self._until, effort.spent + _ONE_START * self._until)
            if search.improve(rival, until, 1.5, self._is_done) < 2:
                return
            search.guides.append(rival.values)
            first = False

    def _repair(self, candidate: Incumbent, least: Score, search: FixAndOptimise) -> None:
        """Breaches come before cost and haste, so the planned work may grow for them."""
        effort = self._effort
        until = effort.spent + 0.6 * max(0, self._until - effort.spent)
        search.repair(candidate, least, until + self._reserve)
        drawn = min(self._reserve, max(0, effort.spent - until))
        self._reserve -= drawn
        effort.planned += drawn

    def _promise(self, candidate: Incumbent) -> float:
        """Its cost, with about what it will take to mend its breaches."""
        return float((self._model.penalised(0.3) * candidate.values).sum())

    def _is_proved(self, work: float) -> bool:
        bound, proved = solve_whole(self.incumbent, work)
        self._bounds.append((bound, self.incumbent.score))
        return proved

    def _close_the_gap(self, unbreached: Relaxation | None) -> None:
        """Goes on with the relaxation until its bound has settled."""
        effort, model, score = self._effort, self._model, self.incumbent.score
        if self._is_done():
            return
        relaxation = None if any(score.on_their_days.breaches) else unbreached
        if not relaxation:
            relaxation = no_worse(self.incumbent)
            relaxation.tighten(max(effort.left / 2, effort.planned / 20, 1.2))
        reached = -np.inf
        while True:
            self._bounds.append((bound := relaxation.lower_bound(), score))
            before, reached = reached, model.price(relaxation.values)
            settled = abs(reached - before) + abs(reached - bound) < 0.03 * (score.cost - bound)
            if settled or not effort.left or self._is_done():
                return
            relaxation.add_cuts(30)
            affordable = effort.left / relaxation.lp.iteration_work
            relaxation.lp.iterate(int(np.clip(affordable, 200, 1500)))

    def _is_done(self) -> bool:
        model, incumbent = self._model, self.incumbent
        gap = model.price(incumbent.values) - self.lower_bound
        near = gap <= _NEAR_ENOUGH[self._is_small] * model.controllable(incumbent.values)
        return self._effort.interrupted() or (near and not any(incumbent.score.breaches))
