"""Fix-and-optimise in rounds, by one or two searchers whose gains are merged after each round."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import COST, Score
from fpr_xl.model.mps.optimiser.search.improving.fix_and_optimise import PATIENCE, FixAndOptimise
from fpr_xl.model.mps.optimiser.search.improving.second_core import SecondCore
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent

Done = tuple[FixAndOptimise, Incumbent]  # from another process, both come back as copies
Job = Callable[[FixAndOptimise, Incumbent], Done]
_FEW_TRIES = 4
_NEAR = 0.002  # breaches that differ by this share count as the same
_ROUNDS = 100  # in the planned work, at most


class Team:
    """Improves an incumbent. `guides` are the setups of other solutions."""

    def __init__(
        self, searchers: list[FixAndOptimise], guides: list[Array], core: SecondCore | None = None
    ) -> None:
        self.searchers, self.guides, self._core = searchers, guides, core
        self._random = np.random.default_rng(0)
        self._given_up = [0.0] * COST  # breaches that a repair could not lessen

    def each(self, incumbent: Incumbent, jobs: Sequence[Job]) -> list[Incumbent]:
        """Gives each job a searcher and a branch of the incumbent, and returns the branches."""
        pairs = zip(jobs, self.searchers, strict=False)
        calls = [partial(job, searcher, incumbent.branch()) for job, searcher in pairs]
        done = self._core.run(*calls) if self._core and calls[1:] else [call() for call in calls]
        self.searchers[: len(done)] = [searcher for searcher, _ in done]
        return [branch for _, branch in done]

    def repair(self, incumbent: Incumbent, least: Score, until: float) -> None:
        """Lessens each level of breach in turn; only briefly once it is down to the `least`."""
        for level in range(COST):
            if not math.isclose(incumbent.score[level], self._given_up[level], rel_tol=_NEAR):
                end = incumbent.effort.spent + 0.8 * (until - incumbent.effort.spent)
                self._lessen(incumbent, level, (1 + _NEAR) * least[level], end)

    def improve(
        self, incumbent: Incumbent, until: float, sweeps: float, is_done: Callable[[], bool]
    ) -> float:
        """Until so many `sweeps` over the plant have gained nothing. Returns all it made."""
        effort, idle, count = incumbent.effort, 0.0, len(self.searchers)
        visits = np.zeros(incumbent.model.plant.demand.shape)
        for searcher in self.searchers:
            searcher.begin_anew()
        while effort.spent < until and idle < sweeps and not is_done():
            work = max(effort.planned / _ROUNDS, 6 * self.searchers[0].work) * (count > 1)
            work, before = min(work, (until - effort.spent) / count), incumbent.score.cost
            parts = [(self.guides, visits + barred, work) for barred in self._apart(visits.shape)]
            self._round(incumbent, FixAndOptimise.cheapen, parts)
            swept = sum(searcher.visited for searcher in self.searchers)
            visits += swept
            is_gain = abs(before - incumbent.score.cost) > 4 * incumbent.least_gain
            idle = 0 if is_gain else idle + float(np.mean(swept))
        return float(visits.mean())

    def _lessen(self, incumbent: Incumbent, level: int, least: float, until: float) -> None:
        effort, count, failures = incumbent.effort, len(self.searchers), 0
        while before := incumbent.score[level]:
            if effort.spent >= until or effort.interrupted():
                return
            if failures >= (2 * PATIENCE if before > least else _FEW_TRIES):
                self._given_up[level] = before
                return
            tries = [(level, failures + each) for each in range(count)]
            self._round(incumbent, FixAndOptimise.lessen, tries)
            lessened = incumbent.score[level] < before * (1 - 1e-3)
            failures = max(0, failures - 3) if lessened else failures + count

    def _apart(self, shape: tuple[int, ...]) -> list[Array]:
        """Keeps each searcher to its own part of the horizon, so that few of their moves clash."""
        cells, count = np.prod(shape), len(self.searchers)
        owner = (np.arange(cells) + self._random.integers(cells)) % cells * count // cells
        return [np.where(owner.reshape(shape, order="F") == at, 0, np.inf) for at in range(count)]

    def _round(
        self, incumbent: Incumbent, task: Callable[..., None], arguments: Sequence[Sequence[object]]
    ) -> None:
        incumbent.merge(self.each(incumbent, [partial(_done, task, own) for own in arguments]))


def _done(
    task: Callable[..., None],
    arguments: Sequence[object],
    searcher: FixAndOptimise,
    branch: Incumbent,
) -> Done:
    task(searcher, branch, *arguments)
    return searcher, branch
