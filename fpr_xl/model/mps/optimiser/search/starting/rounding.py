"""Makes a schedule of a nearly whole solution of the relaxation."""

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.decisions import Decisions
from fpr_xl.model.mps.optimiser.construction.ordering import reordered
from fpr_xl.model.mps.optimiser.construction.quantities import likely_setups
from fpr_xl.model.mps.optimiser.construction.running import Guide, run_machines
from fpr_xl.model.mps.optimiser.construction.shipping import possible_shipments
from fpr_xl.model.mps.optimiser.formulation.encoding import encode
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.plant import summed
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.starting.quantities import Quantities

_SOME = 0.02  # of a truck or setup
_NOISE = 2e-3  # of a usual quantity


def rounded(incumbent: Incumbent, guide: Array) -> Array:
    """Runs its lots as the rules allow, then finds the best quantities for those and its trucks.

    Lots are first cut back so that all have room, since one that is put off would stay late.
    """
    model = incumbent.model
    lots = model.lots
    runs_on = guide[lots.carried] > 0.5
    so_far = np.floor(guide[lots.setup].cumsum(1) + 0.7)  # so the count of lots stays the same
    running = (np.diff(so_far, prepend=0) > 0) | runs_on[:, :-1]
    running |= _first_lots(model, guide[lots.units], running)
    units = _cut_back(model, _gathered(guide[lots.units], running), running & ~runs_on[:, :-1])
    trucks = np.ceil(guide[model.stocks.trucks] - _SOME).clip(0)
    found = _followed(model, guide, units)
    better = encode(model, Decisions(reordered(model.plant, found.lots), found.shipments))
    best = Quantities(incumbent, better, trucks).best()
    return encode(model, found) if best is None else best


def _first_lots(model: Model, units: Array, running: Mask) -> Mask:
    """Those that the guide makes, however small, before any that is run: none could stand in."""
    plant, product = model.plant, model.plant.sources.product
    is_free = ~plant.sources.firm[:, None]
    units, running = units * is_free, running & is_free
    is_needed = summed(units, product, plant.products).cumsum(1) > _NOISE * plant.usual_units
    is_missing = is_needed & (summed(running, product, plant.products).cumsum(1) == 0)
    first = np.zeros_like(running)
    for each in np.flatnonzero(is_missing.any(1)):
        period = is_missing[each].argmax()
        first[(units[:, period] * (product == each)).argmax(), period] = True
    return first


def _cut_back(model: Model, units: Array, set_up: Mask) -> Array:
    plant, sources = model.plant, model.plant.sources
    setups = summed(set_up * likely_setups(plant, 0.6)[0], sources.machine, plant.machines)
    running = summed(units * sources.hours, sources.machine, plant.machines)
    share = (plant.hours + plant.overtime - setups) / np.maximum(running, 1e-9)
    return units * share.clip(0.5, 1)[sources.machine]


def _followed(model: Model, guide: Array, units: Array) -> Decisions:
    plant, stocks = model.plant, model.stocks
    runs_on = guide[model.lots.carried[:, 1:]] > 0.5
    made = run_machines(plant, units, Guide(runs_on, _Order(model, guide).liking))
    shipments = _gathered(guide[stocks.shipped], guide[stocks.lane_trucks] > _SOME)
    return Decisions(made, possible_shipments(plant, shipments, made))


def _gathered(units: Array, allowed: Mask) -> Array:
    """Units in a period that is not allowed go to the last before it that is, or the first."""
    last = np.maximum.accumulate(np.where(allowed, np.arange(units.shape[1]), 0), axis=1)
    last = np.maximum(last, allowed.argmax(1)[:, None])
    gathered = np.zeros_like(units)
    np.add.at(
        gathered, (np.arange(len(units))[:, None], last), units * allowed.any(1, keepdims=True)
    )
    return gathered


class _Order:
    def __init__(self, model: Model, guide: Array) -> None:
        self._guide = guide
        self._walks = {
            int(source): (walk, int(node))
            for walk in model.changeovers
            for source, node in zip(walk.sources, walk.node, strict=True)
        }

    def liking(self, before: int | None, source: int, period: int) -> float:
        """How much the guide has a source follow a product, and does not close the period on it."""
        if source not in self._walks:
            return 0
        walk, node = self._walks[source]
        row = walk.products.index(before) if before in walk.products else -1
        closes = self._guide[walk.closing[node, period]] > 0.5
        return float(self._guide[walk.arcs[row, node, period]] - 2 * closes)
