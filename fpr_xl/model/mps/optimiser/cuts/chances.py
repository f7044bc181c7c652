"""How many chances each item has had to be delivered, within a span of periods."""

from typing import Protocol

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.milp.program import Constraints, Index

_LARGEST_SET = 10
_GAIN = 0.03  # of a chance: a larger set makes a denser cut, so it must be entered this much less


class Spans:
    """From each of the periods `first`, those up to `reach` later that lie within the horizon."""

    def __init__(self, first: Index, reach: int, periods: int) -> None:
        later = first[:, None] + np.arange(min(reach, periods))
        self.first, self.real, self.period = first, later < periods, np.minimum(later, periods - 1)

    def of(self, by_period: Array) -> Array:
        return by_period[..., self.period] * self.real


class Chances(Protocol):
    """In a whole solution, the `count` is at least 1 if the item was delivered."""

    spans: Spans
    count: Array  # by item, span, and period of the span

    def add(self, cuts: Constraints, rows: Index, at: tuple[Index, Index], weights: Array) -> None:
        """Adds to each row the counts of its item and span, times its weights."""


class Starts:
    """The sources that were `ready` as the span began, and those that `start` within it."""

    def __init__(self, ready: Index, start: Index, spans: Spans, values: Array) -> None:
        self._ready, self._start, self.spans = ready, start, spans
        at_first = values[ready].sum(1)[:, spans.first, None]
        self.count = at_first + spans.of(values[start].sum(1)).cumsum(2)

    def add(self, cuts: Constraints, rows: Index, at: tuple[Index, Index], weights: Array) -> None:
        (item, span), onward = at, _onward(weights)
        cuts.add(rows[:, None], onward[:, :1], self._ready[item, :, self.spans.first[span]])
        starts = self._start[item[:, None], :, self.spans.period[span]]
        cuts.add(rows[:, None, None], onward[..., None], starts)


class Visits:
    """To make a product, a machine must be within any set that holds it, or change over into it.

    Without this, the relaxation splits a machine among groups of similar products, and never pays
    for a changeover between the groups. `elsewhere` counts the machines that have no changeovers.
    """

    def __init__(
        self, elsewhere: Starts, machines: list[Changeovers], products: Mask, values: Array
    ) -> None:
        self._elsewhere, self.spans, self.count = elsewhere, elsewhere.spans, elsewhere.count.copy()
        self._sets: list[tuple[Changeovers, Index, Mask]] = []
        for walks in machines:
            if len(nodes := np.flatnonzero(products[walks.products])):
                items = (np.cumsum(products) - 1)[walks.products][nodes]
                sets, entering = _least_entered(walks, nodes, self.spans, values)
                self.count[items] += entering
                self._sets.append((walks, items, sets))

    def add(self, cuts: Constraints, rows: Index, at: tuple[Index, Index], weights: Array) -> None:
        """As entries less the arcs within the set: fewer terms than the arcs into it."""
        self._elsewhere.add(cuts, rows, at, weights)
        for walks, items, all_sets in self._sets:
            own = np.isin(at[0], items)
            span, row = at[1][own], rows[own]
            sets, period = all_sets[items.searchsorted(at[0][own]), span], self.spans.period[span]
            shares = weights[own, :, None] * sets
            onward = _onward(shares)
            cuts.add(row[:, None], onward[:, 0], walks.opening[:-1, self.spans.first[span]].T)
            cuts.add(row[:, None, None], onward, walks.entries.T[period])
            cut, before = np.nonzero(onward[:, 0])
            within = _onward(shares[cut, :, before, None] * sets[cut])
            within[np.arange(len(cut)), :, before] = 0
            arcs = walks.arcs[before[:, None], :, period[cut]]
            cuts.add(row[cut, None, None], -within, arcs)


def _least_entered(
    walks: Changeovers, nodes: Index, spans: Spans, values: Array
) -> tuple[Mask, Array]:
    """A set is grown from each of the `nodes`, by the node that most flows into it."""
    flows = spans.of(values[walks.arcs]).cumsum(3).transpose(2, 3, 1, 0)  # span, lag, to, from
    opening = values[walks.opening[:, spans.first]].T[:, None]
    span, lag = np.indices(spans.period.shape)
    node = np.broadcast_to(nodes[:, None, None], (len(nodes), *span.shape))
    inside = np.zeros((*node.shape, len(walks.opening)), bool)
    best, least, inflow = inside.copy(), np.full(node.shape, np.inf), np.zeros(inside.shape)
    for size in range(min(len(walks.products), _LARGEST_SET)):
        np.put_along_axis(inside, node[..., None], True, 3)
        inflow = np.where(inside, 0, inflow + flows[span, lag, node])
        entering = inflow.sum(3) + (opening * inside).sum(3)
        better = (entering < np.minimum(least, 1) - _GAIN) | (size == 0)
        best[better], least[better] = inside[better], entering[better]
        node = np.where(inside, -1, inflow)[..., :-1].argmax(3)
    return best[..., :-1], least


def _onward(weights: Array) -> Array:
    """Each period's weight with those of the later ones."""
    return weights[:, ::-1].cumsum(1)[:, ::-1]
