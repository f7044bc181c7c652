"""Branch and bound on the whole plant, which proves the best schedule of a small one."""

import numpy as np

from fpr_xl.model.mps.optimiser.formulation.model import COST
from fpr_xl.model.mps.optimiser.milp.subproblem import Subproblem
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent


def solve_whole(incumbent: Incumbent, work: float) -> tuple[float, bool]:
    """Level by level. Returns a lower bound on the cost, and whether nothing better exists."""
    model, effort = incumbent.model, incumbent.effort
    everything, until, proven = np.ones(len(model.program), bool), effort.spent + work, True
    for level in range(COST):
        if incumbent.score[level]:
            problem = incumbent.subproblem(everything, level)
            gap = 2e-5 + 1e-7 * incumbent.score[level]
            share = (until - effort.spent) / 2
            found = incumbent.search(problem, model.objective(level), gap, share)
            incumbent.offer(found.values)
            proven &= found.finished or not incumbent.score[level]
    gap = 1e-4 + 1e-7 * model.controllable(incumbent.values)
    problem = incumbent.subproblem(everything, COST)
    found = incumbent.search(problem, model.cost, gap, until - effort.spent)
    incumbent.offer(found.values)
    proven &= found.finished
    if len(model.lots.no_empty_lots) or model.firm_days:
        problem = incumbent.subproblem(everything, COST, relaxed=True)
        bound = incumbent.search(problem, model.program.cost, gap, work / 2).bound
        return bound + model.constant, proven
    return found.bound + model.constant - _most_tie_breaks(incumbent, problem), proven


def _most_tie_breaks(incumbent: Incumbent, problem: Subproblem) -> float:
    """What they can add to the true cost of a schedule that is no dearer than the incumbent."""
    model = incumbent.model
    most = problem.expand(problem.implied_upper(model.program.cost, incumbent.values))
    added = model.cost - model.program.cost
    return float((added[added > 0] * most[added > 0]).sum())
