"""Smaller stand-ins for an instance with more changeovers than the MILP could hold."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fpr_xl.model.mps.decisions import Lot
from fpr_xl.model.mps.instance import Instance, Setup
from fpr_xl.model.mps.optimiser.plant import Plant

MOST_ARCS = 750_000  # pairs of products on a machine, times periods


def arcs(plant: Plant) -> int:
    products = Counter(routing.machine for routing in plant.instance.routings)
    return plant.periods * sum(products[machine] ** 2 for machine in plant.sequenced)


def restricted(plant: Plant, lots: Sequence[Lot]) -> Instance:
    """With only the routings that some lots use, and their changeovers and the cheapest others.

    Each of its schedules is one of the plant's, at the same cost.
    """
    instance = plant.instance
    used = {(lot.product, lot.machine) for lot in lots}
    used |= {(order.product, order.machine) for order in instance.firm_orders}
    placed = {product for product, _ in used}
    for routing in instance.routings:
        if routing.product not in placed:
            placed.add(routing.product)
            used.add((routing.product, routing.machine))
    kept = [at for at, r in enumerate(instance.routings) if (r.product, r.machine) in used]
    routings, warm = [instance.routings[at] for at in kept], instance.warm_start
    warm = None if warm is None else warm[kept]
    fewer = Plant(instance := replace(instance, routings=routings, warm_start=warm))
    if (share := MOST_ARCS / max(1, arcs(fewer))) >= 1:
        return instance
    barred: dict[tuple[int, int, int], None] = {}
    for machine in fewer.sequenced:
        products, table = fewer.changeover_table(machine)
        order = [instance.machines[machine].running_now]
        taken = set(pairwise(order + [lot.product for lot in lots if lot.machine == machine]))
        dearest = np.argsort(table[:-2, :, 1], 0, kind="stable")[int(share * len(products)) + 1 :]
        for product, befores in zip(products, dearest.T, strict=True):
            pairs = ((products[before], product) for before in befores)
            barred |= {(machine, *pair): None for pair in pairs if pair not in taken}
    return replace(instance, changeovers={**instance.changeovers, **barred})


def relaxed(instance: Instance) -> Instance:
    """With each setup at its shortest and cheapest, so that no schedule is dearer."""
    least = {(routing.machine, routing.product): routing.setup for routing in instance.routings}
    for (machine, _, product), setup in instance.changeovers.items():
        if setup and (so_far := least.get((machine, product))):
            least[machine, product] = Setup(*map(min, setup, so_far))
    routings = [replace(r, setup=least[r.machine, r.product]) for r in instance.routings]
    return replace(instance, routings=routings, changeovers={})
