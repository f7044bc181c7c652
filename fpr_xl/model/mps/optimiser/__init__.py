"""Finds the best master schedule that it can, and a lower bound. See docs/optimiser.md."""

import math
from contextlib import closing
from functools import partial

from fpr_xl.model.mps.decisions import Decisions, Optimised
from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.optimiser import simplifying
from fpr_xl.model.mps.optimiser.construction import construct
from fpr_xl.model.mps.optimiser.construction.merging import merged
from fpr_xl.model.mps.optimiser.cuts.separation import Families
from fpr_xl.model.mps.optimiser.formulation.decoding import decode
from fpr_xl.model.mps.optimiser.formulation.encoding import encode
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.effort import Effort
from fpr_xl.model.mps.optimiser.plant import Plant
from fpr_xl.model.mps.optimiser.search.improving.second_core import SecondCore
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import no_worse
from fpr_xl.model.mps.optimiser.search.stages import Search
from fpr_xl.processes import available_cores
from fpr_xl.progress import UNWATCHED, Monitor, Progress

__all__ = ["optimise"]

_WORK = {"quick": 3.6, "normal": 36, "thorough": 240}
_USUAL_SIZES = 150, 650  # products times periods: between these, a plant gets just that work
_MOST_COLUMNS = 500_000  # of a model that is held twice, for a second core


def optimise(instance: Instance, monitor: Monitor = UNWATCHED) -> Optimised:
    """The same instance gives the same schedule on any number of cores, unless it is stopped."""

    def poll() -> str | None:
        cost, controllable = model.price(best.values), model.controllable(best.values)
        gap = max(0, cost - search.lower_bound) / max(1e-9, controllable)
        monitor.report(Progress(effort.done, cost, gap if gap < 1 and not too_large else None))
        return monitor.stop_reason()

    first, work = construct(plant := Plant(instance)), _planned_work(instance)
    if too_large := simplifying.arcs(plant) > simplifying.MOST_ARCS:
        plant = Plant(simplifying.restricted(plant, first.lots))
    model, effort = Model(plant), Effort(work, 120 + 10 * work, poll)
    best = Incumbent(model, encode(model, first), effort)
    has_two = (monitor.cores or available_cores()) > 1 and len(model.program) <= _MOST_COLUMNS
    remade = partial(_shared, plant.instance) if has_two else None
    with closing(SecondCore([model, best.families, effort], remade, effort.interrupted)) as core:
        (search := Search(best, core)).run()
    found = decode(model, best.values)
    decisions = Decisions(merged(plant, found.lots), found.shipments)
    cost = model.price(encode(model, decisions))
    bound = _bound_of_relaxed(instance, decisions, effort) if too_large else search.lower_bound
    return Optimised(decisions, cost, min(cost, bound), effort.stopped)


def _shared(instance: Instance) -> list[object]:
    """In the other process, which is ended rather than interrupted."""
    model = Model(Plant(instance))
    return [model, Families(model), Effort(math.inf, math.inf, lambda: None)]


def _planned_work(instance: Instance) -> float:
    size, (small, large) = len(instance.products) * len(instance.horizon), _USUAL_SIZES
    share = (size / small) ** 2 if size < small else max(1, size / large) ** 0.7
    return max(2, _WORK[instance.effort] * max(share, 1 / 8))


def _bound_of_relaxed(instance: Instance, decisions: Decisions, effort: Effort) -> float:
    model = Model(Plant(simplifying.relaxed(instance)))
    incumbent = Incumbent(model, encode(model, decisions), effort)
    (relaxation := no_worse(incumbent)).tighten(effort.planned / 5)
    return max(relaxation.lower_bound(), model.plain_bound(incumbent.score))
