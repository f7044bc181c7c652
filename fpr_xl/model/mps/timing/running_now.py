"""Finishing the lot that is running now, where a pause would save nothing."""

from fpr_xl.model.mps.decisions import Decisions
from fpr_xl.model.mps.replay import Projection, broken_rules, project
from fpr_xl.model.mps.replay.projection import goes_on


def without_a_break(projection: Projection) -> Projection:
    """A lot that goes on from Running now is made at once, where that is no worse."""
    instance, lots = projection.instance, projection.decisions.lots
    for at in {lot.machine: at for at, lot in reversed([*enumerate(lots)])}.values():
        lot, trial = lots[at], list(projection.decisions.lots)
        if goes_on(instance, lot) and lot.parts[1:] and lot.firm is None:
            trial[at] = lot._replace(parts=(lot.units,))
            decisions = Decisions(trial, projection.decisions.shipments)
            if not broken_rules(instance, decisions):
                plan = project(instance, decisions)
                pairs = zip(_drawbacks(plan), _drawbacks(projection), strict=True)
                projection = plan if all(new <= old + 1e-6 for new, old in pairs) else projection
    return projection


def _drawbacks(plan: Projection) -> list[float]:
    return [plan.too_old.sum(), plan.overflow.sum(), plan.under_safety.sum(), plan.cost]
