"""Schedules to start from, and the first descent from each."""

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.construction.quantities import likely_setups
from fpr_xl.model.mps.optimiser.formulation.model import Score
from fpr_xl.model.mps.optimiser.search.improving.fix_and_optimise import FixAndOptimise
from fpr_xl.model.mps.optimiser.search.improving.team import Done, Team
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import Relaxation
from fpr_xl.model.mps.optimiser.search.starting.diving import dive
from fpr_xl.model.mps.optimiser.search.starting.rounding import rounded

STALLED = 1.5  # sweeps over the plant that gain nothing
_DISCOUNT, _SURCHARGE = 0.5, 0.7  # shares of a setup's cost
_END = 4  # periods: the last plan's last lots were cut short by its horizon
_ITERATIONS = 320


def drawn_to_last_plan(root: Relaxation) -> Relaxation:
    """With the last plan's setups cheaper and all others dearer, but for that plan's end."""
    model, setups = root.incumbent.model, root.incumbent.model.plant.instance.warm_start
    if setups is None or not setups.any():
        return root
    before_its_end = np.flatnonzero(setups.any(0))[-1] - np.arange(model.plant.periods)
    shares = np.where(setups, -_DISCOUNT, _SURCHARGE) * np.clip(before_its_end / _END, 0, 1)
    change = np.zeros(len(model.program))
    routings = slice(len(setups))
    change[model.lots.setup[routings]] = shares * likely_setups(model.plant, 0.5)[1][routings]
    drawn = root.copy(root.incumbent)
    drawn.lp.cost = drawn.lp.cost + change[drawn.problem.columns]
    drawn.lp.iterate(_ITERATIONS)
    drawn.add_cuts(12)
    drawn.lp.iterate(_ITERATIONS)
    return drawn


def dived(
    root: Relaxation, least: Score, work: float, searcher: FixAndOptimise, branch: Incumbent
) -> Done:
    """With the breaches that are soon mended."""
    dive(diver := root.copy(branch), searcher.random, work)
    if not branch.effort.interrupted():
        branch.move_to(rounded(branch, diver.values))
        Team([searcher], []).repair(branch, least, branch.effort.spent + work / 3)
    return searcher, branch


def restarted(
    root: Relaxation,
    least: Score,
    guides: list[Array],
    work: float,
    searcher: FixAndOptimise,
    branch: Incumbent,
) -> Done:
    """One searcher's dive and descent. Each may take about so much `work`."""
    dived(root, least, work, searcher, branch)
    until = branch.effort.spent + work
    Team([searcher], guides).improve(branch, until, STALLED, branch.effort.interrupted)
    return searcher, branch
