"""From a schedule's decisions to the values of the MILP's columns."""

from collections.abc import Sequence

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.decisions import Decisions, Lot
from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.firm_days import EARLY, FirmDays
from fpr_xl.model.mps.optimiser.formulation.gaps import Gaps
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.formulation.walks import Walks
from fpr_xl.model.mps.optimiser.milp.program import ONE, ZERO
from fpr_xl.model.mps.optimiser.plant import summed


def encode(model: Model, decisions: Decisions) -> Array:
    values = np.zeros(len(model.program))
    on_machine: list[list[Lot]] = [[] for _ in range(model.plant.machines)]
    for lot in decisions.lots:
        on_machine[lot.machine].append(lot)
    values[model.lots.unkept] = 1
    set_up = [_lots(model, lots, values) for lots in on_machine]
    values[ZERO], values[ONE] = 0, 1
    for changeovers in model.changeovers:
        _changeovers(changeovers, set_up[changeovers.machine], values)
    values[ZERO] = 0
    load = model.program.rows.activity(values)[model.lots.load]
    values[model.lots.overtime] = np.maximum(0, load - model.plant.hours)
    values[ZERO] = 0
    for days in model.firm_days:
        machine = days.gaps.machine
        _gaps(model, days.gaps, on_machine[machine], set_up[machine], values)
        _firm_starts(model, days, values)
    _stocks(model, decisions.shipments, values)
    values[ZERO] = 0
    return values


def _lots(model: Model, lots: Sequence[Lot], values: Array) -> list[Lot]:
    """Of one machine. Returns those that have a setup."""
    columns, sources, set_up = model.lots, model.plant.sources, []
    for lot in lots:
        source, first = sources.of(lot.product, lot.machine, lot.firm), lot.period
        last = first + len(lot.parts) - 1
        running = model.plant.instance.machines[lot.machine].running_now
        goes_on = lot is lots[0] and first == 0 and lot.product == running
        if not goes_on:
            again = values[columns.setup[source, first]]
            values[(columns.repeats if again else columns.setup)[source, first]] += 1
            set_up.append(lot)
        carried_from = first + (not goes_on)
        values[columns.carried[source, carried_from : last + 1]] = 1
        values[columns.through[source, carried_from:last]] = 1
        values[columns.unbroken[lot.machine, carried_from:last]] = 1
        values[columns.units[source, first : last + 1]] += lot.parts
        values[columns.open[source, first + 1 : last + 1]] = np.cumsum(lot.parts[:-1])
        values[columns.unkept[source]] = 0
        if multiple := sources.multiple[source, 0]:
            values[columns.pallets[source, last]] += round(lot.units / multiple)
    return set_up


def _changeovers(columns: Changeovers, lots: Sequence[Lot], values: Array) -> None:
    node_of = {product: node for node, product in enumerate(columns.products)}
    in_period: list[list[int]] = [[] for _ in columns.opening.T]
    for lot in lots:
        in_period[lot.period].append(node_of[lot.product])
    for period, nodes in enumerate(in_period):
        _walk(columns, period, nodes, values)


def _walk(columns: Walks, stretch: int, nodes: Sequence[int], values: Array) -> int:
    """Returns the last node."""
    before = int(values[columns.opening[:, stretch]].argmax())
    for node in nodes:
        values[columns.arcs[before, node, stretch]] += 1
        values[columns.entries[node, stretch]] += node != before
        before = node
    values[columns.closing[before, stretch]] = 1
    return before


def _gaps(
    model: Model, gaps: Gaps, lots: Sequence[Lot], set_up: Sequence[Lot], values: Array
) -> None:
    """A lot that is set up goes into the gap before its period's next firm lot, or the last."""
    sources = model.plant.sources
    firsts = dict(zip(gaps.periods.tolist(), np.flatnonzero(gaps.is_first).tolist(), strict=True))
    ahead = dict(zip(gaps.periods.tolist(), np.flatnonzero(gaps.is_last).tolist(), strict=True))
    before = dict(zip(gaps.firm.tolist(), gaps.before.tolist(), strict=True))
    products: list[list[int]] = [[] for _ in gaps.period]
    for at, lot in reversed([*enumerate(lots)]):
        source = sources.of(lot.product, lot.machine, lot.firm)
        if lot.firm is not None:
            ahead[lot.period] = before[source]
            continue
        row = np.searchsorted(gaps.other, source)
        for period, units in enumerate(lot.parts, lot.period):
            if period in firsts:
                is_set_up = period == lot.period and (at > 0 or len(set_up) == len(lots))
                gap = ahead[period] if is_set_up else firsts[period]
                values[gaps.units[row, gap]] += units
                if is_set_up:
                    again = values[gaps.setup[row, gap]]
                    values[(gaps.repeats if again else gaps.setup)[row, gap]] += 1
                    products[gap].insert(0, lot.product)
    values[ZERO] = 0
    _walks_of_gaps(model, gaps, products, values)


def _walks_of_gaps(model: Model, gaps: Gaps, products: Sequence[list[int]], values: Array) -> None:
    """`products` are those that are set up in each gap. The firm order after it opens the next."""
    if not (gaps.changeovers and gaps.walks and gaps.into is not None):
        return
    node_of, product = gaps.changeovers.products.index, model.plant.sources.product
    for gap, run in enumerate(products):
        node = _walk(gaps.walks, gap, [*map(node_of, run)], values)
        if not gaps.is_last[gap]:
            source = gaps.firm[turn := gap - gaps.rank[gap]]
            if values[model.lots.setup[source, gaps.period[gap]]]:
                values[gaps.into[node, turn]], node = 1, node_of(product[source])
            values[gaps.walks.opening[node, gap + 1]] = 1
    values[ZERO] = 0


def _firm_starts(model: Model, days: FirmDays, values: Array) -> None:
    """Each order waits for its day, as far as the period's later work leaves time."""
    plant, lots, gaps = model.plant, model.lots, days.gaps
    overtime = values[lots.overtime[gaps.machine, gaps.period]]
    work = model.program.rows.activity(values)[days.turns] + overtime * gaps.is_last
    values[days.busy] = overtime[gaps.is_last] > 0
    start = 0.0
    for turn, (source, gap) in enumerate(zip(gaps.firm, gaps.before, strict=True)):
        period, day = gaps.period[gap], plant.windows.only(source)
        runs_on = values[lots.carried[source, period + 1]]
        opens = day.opens + day.opening_drift * overtime[gap]
        closes = day.closes + day.closing_drift * overtime[gap] + day.grace * runs_on
        later = work[gap + 1 :][gaps.period[gap + 1 :] == period].sum()
        latest = plant.hours[gaps.machine, period] + overtime[gap] - later
        is_kept = not values[lots.unkept[source]]
        is_unbroken = runs_on and not plant.sources.may_wait[source]
        wish = latest if is_unbroken else min(opens * is_kept, latest)
        values[days.start[turn]] = start = max(start * ~gaps.is_first[gap] + work[gap], wish)
        values[days.early[turn]] = EARLY * max(0, opens - start) * is_kept
        values[days.late[turn]] = max(0, start - closes) * is_kept
    values[ZERO] = 0


def _stocks(model: Model, shipments: Array, values: Array) -> None:
    plant, columns = model.plant, model.stocks
    lanes, sources = plant.lanes, plant.sources
    made = summed(values[model.lots.units] * sources.good, sources.product, plant.products)
    at_plant = plant.on_hand + (made - plant.by_product(shipments)).cumsum(1)
    arrived = lanes.arriving(shipments)
    position = (arrived - lanes.demand).cumsum(1)
    there, backlog = _positive(position), _positive(-position)
    echelon = at_plant + plant.by_product(there + (shipments - arrived).cumsum(1))
    load = summed(shipments / lanes.truck_load, lanes.customer, plant.customers + 1)[:-1]
    sent = summed(shipments, lanes.customer, plant.customers + 1)[:-1] > 0
    space = (at_plant * plant.space).sum(0)
    values[columns.shipped] = shipments
    values[columns.at_plant] = at_plant
    values[columns.at_customer] = there
    values[columns.backlog] = backlog
    values[columns.owed] = plant.by_product(backlog)
    values[columns.echelon] = echelon
    values[columns.trucks] = np.maximum(sent, np.ceil(load - 1e-7))
    values[columns.short] = _positive(plant.safety_stock - at_plant)
    wanted = plant.instance.safety_stock
    values[columns.dip] = np.clip(wanted - at_plant, 0, wanted - plant.safety_stock)
    values[columns.stale] = _positive(echelon - plant.freshness_limit)
    values[columns.overflow] = _positive(space - plant.instance.storage_space)


def _positive(units: Array) -> Array:
    return np.where(units > 1e-7, units, 0)
