"""Cuts for one stock that is fed by setups: a product's by its lots, or a lane's by its trucks.

See Pochet and Wolsey, Production Planning by Mixed Integer Programming (2006), chapters 7 to 10.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.cuts.chances import Chances, Spans, Starts
from fpr_xl.model.mps.optimiser.milp.program import Constraints, Index

VIOLATED = 2e-3  # of an item's usual quantity


@dataclass(frozen=True)
class Items:
    """Arrays by item, then by term or source where there are several, then by period.

    The surplus, `weight` times the columns `stock` less `floor`, is never negative. It is what has
    come in beyond the demand, at the start of each period and at the horizon's end.
    """

    demand: Array
    usual: Array
    stock: Index
    weight: Array
    floor: Array
    excuse: Index  # backlog or shortfall, by which the demand up to a period may go unmet
    excuse_weight: Array
    ready: Index  # 1 if a source can deliver in a period with no start
    start: Index
    flow: Index  # what a source delivers, once multiplied by `share`
    share: Array

    def only(self, items: Mask) -> "Items":
        return replace(self, **{f.name: getattr(self, f.name)[items] for f in fields(self)})

    def starts(self, spans: Spans, values: Array) -> Starts:
        return Starts(self.ready, self.start, spans, values)

    def surplus(self, values: Array) -> Array:
        return (self.weight * values[self.stock]).sum(1) - self.floor

    def surplus_at_least(
        self, cuts: Constraints, item: Index, period: Index, least: Array
    ) -> Index:
        rows = cuts.at_least(least + self.floor[item, period])
        cuts.add(rows[:, None], self.weight[item, :, period], self.stock[item, :, period])
        return rows


def wagner_whitin(cuts: Constraints, items: Items, chances: Chances, values: Array) -> None:
    """The stock before a span covers each demand in it that no delivery of the span precedes."""
    spans = chances.spans
    demand = spans.of(items.demand)
    uncovered = demand * (1 - chances.count) - spans.of(values[items.excuse].sum(1))
    counted = uncovered > 1e-6 * items.usual[..., None]
    violation = (uncovered * counted).sum(2) - items.surplus(values)[:, spans.first]
    at = item, span = np.nonzero(violation > VIOLATED * items.usual)
    weights = (demand * counted)[at]
    rows = items.surplus_at_least(cuts, item, spans.first[span], weights.sum(1))
    chances.add(cuts, rows, (item, span), weights)
    excuses = items.excuse[item[:, None], :, spans.period[span]]
    cuts.add(rows[:, None, None], counted[at][..., None], excuses)


def l_s(cuts: Constraints, items: Items, spans: Spans, values: Array) -> None:
    """The (l, S) inequalities: what a set S of sources and periods delivers is used by l, or left.

    Where S also holds a source's period before, being ready adds nothing. So the most violated S
    is found by dynamic programming, back from l.
    """
    last, reach = spans.first, spans.period.shape[1]
    earlier = last[:, None] - np.arange(reach)
    period, real = np.maximum(earlier, 0), earlier >= 0
    demand = (items.demand[:, period] * real).cumsum(2)[:, None]
    excuse = np.pad(values[items.excuse].sum(1), ((0, 0), (1, 0)))[:, None, period]
    gain = (items.share * values[items.flow])[..., period] - demand * values[items.start][
        ..., period
    ]
    gain = np.where(real, gain - excuse - 1e-6 * items.usual[..., None, None], -np.inf)
    toll = demand * values[items.ready][..., period]
    inside, outside = np.full(gain.shape[:3], -np.inf), np.zeros(gain.shape[:3])
    stayed, left = np.empty(gain.shape, bool), np.empty(gain.shape, bool)
    for lag in range(reach):
        ended = inside - toll[..., lag - 1]
        stayed[..., lag], left[..., lag] = inside > outside, ended > outside
        inside, outside = np.maximum(inside, outside) + gain[..., lag], np.maximum(ended, outside)
    ended = inside - toll[..., -1]
    violation = np.maximum(ended, outside).sum(1) - items.surplus(values)[:, last + 1]
    item, span = np.nonzero(violation > VIOLATED * items.usual)
    chosen = np.zeros((len(item), gain.shape[1], reach + 1), bool)
    now = (ended > outside)[item, :, span]
    for lag in reversed(range(reach)):
        chosen[..., lag] = now
        now = np.where(now, stayed[item, :, span, lag], left[item, :, span, lag])
    cut, source, back = np.nonzero(chosen)
    rows = items.surplus_at_least(cuts, item, last[span] + 1, np.zeros(len(item)))[cut]
    item, span = item[cut], span[cut]
    place, units = (item, source, period[span, back]), demand[item, 0, span, back]
    cuts.add(rows, -items.share[item, source, 0], items.flow[place])
    cuts.add(rows, units, items.start[place])
    cuts.add(rows, units * ~chosen[cut, source, back + 1], items.ready[place])
    cuts.add(rows[:, None], place[2][:, None] > 0, items.excuse[item, :, place[2] - 1])


def mixing(cuts: Constraints, items: Items, spans: Spans, values: Array) -> None:
    """For items whose unit is the most that one start delivers, such as a full truck.

    The surplus s before a span is at least each demand so far, D, less the whole number N of its
    chances. So s is at least the mean, over θ from 0 to 1, of the greatest ⌈D − θ⌉ − N.
    """
    demand = spans.of(items.demand).cumsum(2) - 1e-6
    chances = items.starts(spans, values)
    late = spans.of((items.excuse_weight * values[items.excuse]).sum(1)) > 1e-6
    steps = np.sort(demand % 1, axis=2)
    widths = np.diff(steps, prepend=0, append=1)
    middles = np.concatenate([steps, np.ones_like(steps[..., :1])], 2) - widths / 2
    whole = np.ceil(demand[:, :, None] - middles[..., None])
    missing = np.where(late[:, :, None], -1, whole - chances.count[:, :, None])
    worst = missing.argmax(3)[..., None] == np.arange(demand.shape[2])
    weights = worst * (missing > 1e-6) * widths[..., None]
    violation = (weights * missing).sum((2, 3)) - items.surplus(values)[:, spans.first]
    at = item, span = np.nonzero(violation > VIOLATED)
    weights = weights[at] * (weights[at] > 1e-5)
    rows = items.surplus_at_least(cuts, item, spans.first[span], (weights * whole[at]).sum((1, 2)))
    chances.add(cuts, rows, (item, span), weights.sum(1))
    excuses = items.excuse[item[:, None], :, spans.period[span]]
    used = (weights.sum(1) > 0)[..., None] * items.excuse_weight[item, None, :, 0]
    cuts.add(rows[:, None, None], used, excuses)
