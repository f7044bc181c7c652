"""A sequencing search, for machines that run about one lot a period and pay only to change product.

There a product's needs can each be a lot of their own at no cost, and their order decides all.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.decisions import Decisions, Lot
from fpr_xl.model.mps.optimiser.construction.quantities import still_needed
from fpr_xl.model.mps.optimiser.construction.shipping import possible_shipments, wanted_shipments
from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.decoding import decode
from fpr_xl.model.mps.optimiser.formulation.encoding import encode
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.starting.annealing import Jobs, annealed

_MOST_JOBS = 600


def resequence(incumbent: Incumbent, random: np.random.Generator, work: float) -> bool:
    """Keeps the shipments. Returns whether that gave every machine a better order."""
    model, gained = incumbent.model, 0
    walks = [walk for walk in model.changeovers if _suits(model, walk)]
    for walk in walks:
        late = incumbent.score.lateness
        wanted = wanted_shipments(model.plant) if late else incumbent.values[model.stocks.shipped]
        most = min(_MOST_JOBS, 2 * model.plant.periods)
        needs = list(islice(_needs(model, walk, incumbent.values, wanted), most + 1))
        if not 2 < len(needs) <= most:
            continue
        jobs = _jobs(model, walk, needs)
        order = annealed(jobs, random, incumbent.effort, work / len(walks))
        if lots := _as_late_as_can_be(model, walk.machine, needs, jobs, order.tolist()):
            others = decode(model, incumbent.values).lots
            lots += [lot for lot in others if lot.machine != walk.machine]
            decisions = Decisions(lots, possible_shipments(model.plant, wanted, lots))
            gained += incumbent.offer(encode(model, decisions))
    return gained == model.plant.machines


def _suits(model: Model, walk: Changeovers) -> bool:
    nodes, plant = np.arange(len(walk.products)), model.plant
    repeats_are_free = not (walk.cost[nodes, nodes].any() or walk.hours[nodes, nodes].any())
    has_firm_orders = plant.sources.firm[walk.sources].any()
    return repeats_are_free and plant.instance.lots_span_periods and not has_firm_orders


def _needs(
    model: Model, walk: Changeovers, values: Array, shipments: Array
) -> Iterator[tuple[int, int, float]]:
    """The source, last period and units of the smallest lots that would keep up the shipments."""
    plant, sources = model.plant, model.plant.sources
    elsewhere = values[model.lots.units] * sources.good * (sources.machine != walk.machine)[:, None]
    good = still_needed(plant, shipments, elsewhere).cumsum(1)
    for source in walk.sources[sources.usable[walk.sources, 0]].tolist():
        routing, made = sources.routings[source], 0.0
        needed = good[routing.product] / routing.good_share
        least = max(routing.min_lot, model.lots.least_lot[source, 0])
        for period, total in enumerate(needed.tolist()):
            while total - made > 1e-7 * plant.usual_units[routing.product, 0]:
                units = min(max(total - made, least), routing.max_lot)
                if multiple := routing.lot_multiple:
                    units = multiple * math.ceil(units / multiple - 1e-9)
                made += units
                yield source, period, units


def _jobs(model: Model, walk: Changeovers, needs: Sequence[tuple[int, int, float]]) -> Jobs:
    plant, sources = model.plant, model.plant.sources
    source, period, units = map(np.array, zip(*needs, strict=True))
    product, clock = sources.product[source], plant.hours[walk.machine].cumsum()
    node = np.searchsorted(walk.products, product)
    pairs = np.append(node, walk.first_node)[:, None], node, 0
    years_an_hour = plant.years.sum() / max(clock[-1], 1e-9)
    holding = units * sources.good[source, 0] * plant.holding[product, 0] * years_an_hour
    hours = units * sources.hours[source, 0]
    return Jobs(product, hours, clock[period], holding, walk.hours[pairs], walk.cost[pairs])


def _as_late_as_can_be(
    model: Model,
    machine: int,
    needs: Sequence[tuple[int, int, float]],
    jobs: Jobs,
    order: list[int],
) -> list[Lot]:
    """In regular hours, from the last job back. None at all if they do not fit."""
    left, period, lots = model.plant.hours[machine].copy(), model.plant.periods, []
    for before, job in reversed(list(zip([-1, *order], order, strict=False))):
        source, due, units = needs[job]
        per_unit, setup = model.plant.sources.hours[source, 0], jobs.changeover_hours[before, job]
        period = min(period, due)
        parts: list[float] = []
        while True:
            part = units if units * per_unit <= left[period] + 1e-9 else left[period] / per_unit
            left[period], units = max(0, left[period] - part * per_unit), units - part
            if part or parts:
                parts.insert(0, float(part))
            if units <= 0 and setup <= left[period] + 1e-9:
                break
            if not period or (len(parts) > 1 and left[period] > 1e-9):
                return []
            period -= 1
        left[period] = max(0, left[period] - setup)
        lots.append(Lot(int(jobs.product[job]), machine, period, tuple(parts)))
    return lots[::-1]
