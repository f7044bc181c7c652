"""Schedules to start from, and the first descent from each."""

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.model import Score
from fpr_xl.model.mps.optimiser.search.diving import dive
from fpr_xl.model.mps.optimiser.search.fix_and_optimise import FixAndOptimise
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import Relaxation
from fpr_xl.model.mps.optimiser.search.rounding import rounded
from fpr_xl.model.mps.optimiser.search.team import Team

STALLED = 1.5  # sweeps over the plant that gain nothing


def dived(
    root: Relaxation, incumbent: Incumbent, random: np.random.Generator, work: float
) -> Array:
    dive(diver := root.copy(incumbent), random, work)
    return incumbent.values if incumbent.effort.interrupted() else rounded(incumbent, diver.values)


def restarted(
    root: Relaxation,
    least: Score,
    guides: list[Array],
    work: float,
    searcher: FixAndOptimise,
    branch: Incumbent,
) -> tuple[FixAndOptimise, Incumbent]:
    """One searcher's dive and descent. Each may take about so much `work`."""
    branch.move_to(dived(root, branch, searcher.random, work))
    team, until = Team([searcher], guides), branch.effort.spent + work
    team.repair(branch, least, until)
    team.improve(branch, until, STALLED, branch.effort.interrupted)
    return searcher, branch
