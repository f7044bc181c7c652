"""The order of the search, and how its work is shared out."""

import copy
from functools import partial

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import OFF_DAY, Score
from fpr_xl.model.mps.optimiser.search.improving.fix_and_optimise import FixAndOptimise
from fpr_xl.model.mps.optimiser.search.improving.second_core import SecondCore
from fpr_xl.model.mps.optimiser.search.improving.team import Team
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import Relaxation, hopeful, no_worse
from fpr_xl.model.mps.optimiser.search.starting.sequencing import resequence
from fpr_xl.model.mps.optimiser.search.starting.starts import (
    STALLED,
    dived,
    drawn_to_last_plan,
    restarted,
)
from fpr_xl.model.mps.optimiser.search.whole import solve_whole

_SMALL = 100  # products times periods, up to which the whole plant is tried at once
_NEAR_ENOUGH = 3e-4, 1e-6  # a gap, as a share of the controllable cost; and that of a small plant
_STARTS, _ONE_START = 0.5, 0.1  # shares of the search
_SECOND_DIVE = 30_000  # iterations that the planned work must be worth, for two dives at the start
_RISK = 0.05  # of the controllable cost, for each of the gravest levels that a start breaches
_STEADINESS = 0.01  # of the controllable cost: the head start of a dive that follows the last plan


class Search:
    """Improves the incumbent, and proves a lower bound, within the incumbent's effort."""

    def __init__(self, incumbent: Incumbent, core: SecondCore) -> None:
        self.incumbent, self._model, self._effort = incumbent, incumbent.model, incumbent.effort
        self._core, self._random = core, np.random.default_rng(0)
        self._team = Team([FixAndOptimise(self._model, seed) for seed in (1, 2)], [], core)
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
        self._core.start()
        resequenced = resequence(incumbent, self._random, 0.4 * effort.left)
        if effort.interrupted():
            return
        root, least = hopeful(incumbent)
        root.tighten(0.25 * effort.planned)
        unbreached = None if any(least.breaches) else root
        if unbreached:
            self._bounds.append((root.lower_bound(), Score(0, 0, 0, 0, 0, 0)))
        self._team.guides.append(root.values[self._model.lots.setup])
        self._kept_back = effort.planned * (0.25 if small else 0.06 if unbreached else 0.1)
        if not (resequenced or self._is_done()) and self._start(root, least) >= 2:
            while effort.spent < _STARTS * self._until and not self._is_done():
                self._start_twice_more(root, least)
        self._repair(incumbent, least)
        patience = 1 if resequenced else 12 if small else np.inf
        self._team.improve(incumbent, self._until, patience, self._is_done)
        if small and not self._is_done() and self._is_proved(0.7 * effort.left):
            return
        self._close_the_gap(unbreached)

    @property
    def _until(self) -> float:
        """When the search must leave the rest of the work to the bound."""
        return self._effort.planned - self._kept_back

    def _start(self, root: Relaxation, least: Score) -> float:
        """From the most promising dive. Returns how often a short search then swept the plant."""
        incumbent, effort = self.incumbent, self._effort
        roots = [drawn_to_last_plan(root)]
        roots += [root] * (_SECOND_DIVE * root.lp.iteration_work < effort.planned)
        work = 0.3 * (self._until - effort.spent) / len(roots)
        dives = self._team.each(incumbent, [partial(dived, each, least, work) for each in roots])
        starts = [*(each.values for each in dives), incumbent.values]
        promises = [self._promise(values) for values in starts]
        promises[0] -= _STEADINESS * self._model.controllable(starts[0]) * (roots[0] is not root)
        incumbent.join(dives)
        (rival := copy.copy(incumbent)).move_to(starts[int(np.argmin(promises))])
        self._repair(rival, least)
        until = min(self._until, effort.spent + _ONE_START * self._until)
        sweeps = self._team.improve(rival, until, STALLED, self._is_done)
        incumbent.offer(rival.values)
        self._team.guides.append(rival.values[self._model.lots.setup])
        return sweeps

    def _start_twice_more(self, root: Relaxation, least: Score) -> None:
        job = partial(restarted, root, least, self._team.guides, _ONE_START * self._until)
        self.incumbent.join(branches := self._team.each(self.incumbent, [job, job]))
        self._team.guides += [branch.values[self._model.lots.setup] for branch in branches]

    def _promise(self, values: Array) -> float:
        """The cost, with about what it will take to mend the breaches, and the risk of failing."""
        model = self._model
        levels = np.count_nonzero(model.score(values).breaches[: OFF_DAY + 1])
        return float((model.penalised(0.3) * values).sum()) + _RISK * levels * model.controllable(
            values
        )

    def _repair(self, candidate: Incumbent, least: Score) -> None:
        """Breaches come before cost and haste, so the planned work may grow for them."""
        effort = self._effort
        until = effort.spent + 0.6 * max(0, self._until - effort.spent)
        self._team.repair(candidate, least, until + self._reserve)
        drawn = min(self._reserve, max(0, effort.spent - until))
        self._reserve -= drawn
        effort.planned += drawn

    def _is_proved(self, work: float) -> bool:
        bound, proved = solve_whole(self.incumbent, work)
        self._bounds.append((bound, self.incumbent.score))
        return proved

    def _close_the_gap(self, unbreached: Relaxation | None) -> None:
        """Goes on with the relaxation until its bound has settled."""
        effort, model, score = self._effort, self._model, self.incumbent.score
        if self._is_done():
            return
        if unbreached and not any(score.on_their_days.breaches):
            relaxation = unbreached.at_true_cost()
        else:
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
