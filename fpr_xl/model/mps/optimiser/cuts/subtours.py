"""Cuts against a loop of changeovers that the machine never reaches."""

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.walks import Walks
from fpr_xl.model.mps.optimiser.milp.program import Constraints, Index


def subtours(cuts: Constraints, walks: Walks, stretches: Index, values: Array) -> None:
    """If a product of a set is set up, the walk opens in that set or a changeover enters it.

    A set is grown from each product, by the node that most flows into it. That finds every subtour
    of a whole solution, and most of a fractional one.
    """
    setup = walks.setup[:, stretches]
    source, at = np.nonzero(values[setup] > 0.02)
    if not len(source):
        return
    stretch, seeds = stretches[at], np.arange(len(source))
    arcs = np.pad(values[walks.arcs[..., stretches]], ((0, 0), (0, 1), (0, 0))).transpose(2, 1, 0)
    opening = values[walks.opening[:, stretch]].T
    inside, inflow = np.zeros(opening.shape, bool), np.zeros(opening.shape)
    best, least = inside.copy(), values[setup[source, at]] - 0.02
    node = walks.node[source]
    for _ in range(np.bincount(at).max()):
        inside[seeds, node] = True
        inflow = np.where(inside, 0, inflow + arcs[at, node])
        entering = inflow.sum(1) + (opening * inside).sum(1)
        better = entering < least - 1e-6
        best[better], least[better] = inside[better], entering[better]
        node = np.where(inflow[:, :-1].max(1) > 0, inflow[:, :-1].argmax(1), node)
    found = np.flatnonzero(best.any(1))
    found = found[np.argsort(-values[setup[source, at]][found], kind="stable")]
    found = found[np.unique(np.column_stack([at, best])[found], axis=0, return_index=True)[1]]
    rows, sets = cuts.at_least(0, (-1, setup[source[found], at[found]])), best[found]
    cuts.add(rows[:, None], sets, walks.opening[:, stretch[found]].T)
    # Entries less the arcs within the set: fewer terms than the arcs into it.
    cuts.add(rows[:, None], sets[:, :-1], walks.entries[:, stretch[found]].T)
    within = sets[:, :-1, None] & sets[:, None, :-1] & ~np.eye(len(walks.entries), dtype=bool)
    cut, before, after = np.nonzero(within)
    cuts.add(rows[cut], -1, walks.arcs[before, after, stretch[found][cut]])
