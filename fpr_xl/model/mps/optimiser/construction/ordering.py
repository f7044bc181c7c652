"""The cheapest running order of each period's lots, by dynamic programming over the horizon."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.decisions import Lot
from fpr_xl.model.mps.optimiser.milp.program import Index
from fpr_xl.model.mps.optimiser.plant import Plant

_BEAM = 300  # part orders that are kept after each lot
_MOST_LOTS = 50  # that are ordered at once: each has a bit of a whole number
_BARRED = 1e15


def reordered(plant: Plant, lots: Sequence[Lot]) -> list[Lot]:
    """A lot that runs on stays in its place, and so do all of a period that has firm orders.

    Hours are priced as overtime, but not checked.
    """
    result = [lot for lot in lots if lot.machine not in plant.sequenced]
    for machine in plant.sequenced:
        result += _in_best_order(plant, machine, [lot for lot in lots if lot.machine == machine])
    return result


def _in_best_order(plant: Plant, machine: int, lots: list[Lot]) -> list[Lot]:
    """Held and Karp's recursion within each group, cut down to a beam search."""
    products, table = plant.changeover_table(machine)
    prices = table[..., 1] + table[..., 0] * max(1e-3, plant.overtime_cost[machine, 0])
    prices = np.minimum(prices, _BARRED)
    last, cost, period = np.array([len(products)]), np.zeros(1), 0
    steps: list[tuple[list[Lot], Index, Index]] = []
    for group in _groups(plant, machine, lots):
        if group[0].period > period and not plant.instance.lots_span_periods:
            last = np.full_like(last, len(products) + 1)
        nodes, period = np.searchsorted(products, [lot.product for lot in group]), group[0].period
        done = np.zeros(len(last), np.int64)
        for _ in group:
            state, chosen, done, cost = _step(
                done, cost, prices[last[:, None], nodes], prices, nodes
            )
            steps.append((group, state, chosen))
            last = nodes[chosen]
    order, at = [], int(cost.argmin())
    for group, state, chosen in reversed(steps):
        order.append(group[chosen[at]])
        at = state[at]
    return order[::-1] if cost.min() < _BARRED else lots


def _step(
    done: Index, cost: Array, onward: Array, prices: Array, nodes: Index
) -> tuple[Index, Index, Index, Array]:
    """Adds one more lot to each part order. Returns the state before, the lot, and the new states.

    They are ranked with the least that the lots which are left will cost.
    """
    bits = 1 << np.arange(len(nodes), dtype=np.int64)
    state, chosen = np.nonzero(done[:, None] & bits == 0)
    done, cost = done[state] | bits[chosen], cost[state] + onward[state, chosen]
    within = np.where(np.eye(len(nodes), dtype=bool), _BARRED, prices[nodes[:, None], nodes])
    least = within.min(0) * (within.min(0) < _BARRED)
    by_rank = np.argsort(cost + (done[:, None] & bits == 0) @ least, kind="stable")
    firsts = np.unique((done * 64 + chosen)[by_rank], return_index=True)[1]
    kept = by_rank[np.sort(firsts)[:_BEAM]]
    return state[kept], chosen[kept], done[kept], cost[kept]


def _groups(plant: Plant, machine: int, lots: list[Lot]) -> list[list[Lot]]:
    """Runs of lots that may be in any order."""
    with_firm = {lot.period for lot in lots if lot.firm is not None}
    running, groups = plant.instance.machines[machine].running_now, []

    def key(place: tuple[int, Lot]) -> tuple[int, ...]:
        at, lot = place
        goes_on = not (at or lot.period) and lot.product == running
        return (
            (lot.period, at)
            if goes_on or lot.parts[1:] or lot.period in with_firm
            else (lot.period,)
        )

    for _, places in groupby(enumerate(lots), key):
        run = [lot for _, lot in places]
        groups += [run[at : at + _MOST_LOTS] for at in range(0, len(run), _MOST_LOTS)]
    return groups
