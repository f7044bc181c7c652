"""Rounds the relaxation's setups, trucks and machine states a few at a time, solving it anew."""

import numpy as np

from fpr_xl.model.mps.optimiser.milp.program import ZERO
from fpr_xl.model.mps.optimiser.search.relaxation import Relaxation

_WHOLE = 0.015  # how near to a whole number counts as one
_APART = 8  # the periods between two roundings of one step, for one product or customer
_DOUBTFUL = 0.36  # rounding up smaller fractions than this adds needless setups
_SHARE = 0.04  # of the fractions that a step rounds, unless in haste
_MOST_STEPS = 80
_ITERATIONS = 200  # after each step


def dive(relaxation: Relaxation, random: np.random.Generator, work: float) -> None:
    """Each step rounds the fractions that are nearest: more of them, the less `work` is left."""
    model, lp, effort = relaxation.incumbent.model, relaxation.lp, relaxation.incumbent.effort
    plant, sources = model.plant, model.plant.sources
    kinds = [model.lots.setup, model.stocks.trucks, model.lots.carried[:, :-1]]
    owners = [sources.product, plant.products + np.arange(plant.customers), -1 - sources.machine]
    kinds.append(np.where(np.isfinite(sources.max_lot), model.lots.repeats, ZERO))
    owners.append(sources.product)
    for walks in model.changeovers:
        kinds.append(walks.closing)
        owners.append(np.full(len(walks.closing), -1 - walks.machine))
    place = relaxation.problem.place[np.vstack(kinds)]
    row, period = np.nonzero(place >= 0)
    owner, place = np.concatenate(owners)[row], place[row, period]
    liking = random.uniform(0, 0.05, len(row)) - 0.2 * (owner < 0)
    step_work = _ITERATIONS * lp.iteration_work
    steps = int(np.clip(work / step_work, 8, _MOST_STEPS))
    iterations = int(_ITERATIONS * min(1, max(0.4, work / (steps * step_work))))
    until = effort.spent + 1.5 * work
    for step in range(steps):
        value = lp.primal[place]
        part = value % 1
        open_ = np.flatnonzero(abs(part - 0.5) < 0.5 - _WHOLE)
        if not len(open_) or effort.spent > until or effort.interrupted():
            return
        down = (value > 1) & (part < 0.3)
        nearness = np.where(down, 1 - part, part)
        open_ = open_[np.argsort(-(nearness + liking)[open_], kind="stable")]
        group = owner[open_] * plant.periods + (period[open_] + 3 * step % _APART) // _APART
        leaders = open_[np.sort(np.unique(group, return_index=True)[1])]
        if nearness[leaders[0]] < _DOUBTFUL:
            return
        in_haste = 0.45 * (1 - len(open_) ** (-1 / (steps - step))) * len(open_)
        likely = (nearness[leaders] > 0.5).sum()
        chosen = leaders[: int(max(2, _SHARE * len(open_), min(in_haste, likely)))]
        raised, lowered = chosen[~down[chosen]], chosen[down[chosen]]
        lp.lower[place[raised]] = np.ceil(value[raised])
        lp.upper[place[lowered]] = np.floor(value[lowered])
        if step % 2 or steps == _MOST_STEPS:
            relaxation.add_cuts(12)
        lp.iterate(iterations)
