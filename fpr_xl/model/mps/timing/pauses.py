"""Taking out the pauses within lots that save nothing."""

from fpr_xl.model.mps.decisions import Decisions
from fpr_xl.model.mps.replay import Projection, broken_rules, project
from fpr_xl.model.mps.replay.projection import goes_on


def without_pauses(projection: Projection) -> Projection:
    return _set_up_when_run(_running_lots_finished(projection))


def _set_up_when_run(projection: Projection) -> Projection:
    """A lot that is only set up in its first period starts in the next, if that has the hours."""
    instance, lots = projection.instance, list(projection.decisions.lots)
    spare = instance.hours - projection.used_hours
    with_firm = {lot[1:3] for lot in lots if lot.firm is not None}
    for at, (lot, setup) in enumerate(zip(lots, projection.setups, strict=True)):
        own, following = (lot.machine, lot.period), (lot.machine, lot.period + 1)
        is_only_set_up = setup.hours and len(lot.parts) == 2 and not lot.parts[0]
        # Either could move a firm order off its day: less overtime, or more work before it.
        is_free = following not in with_firm and not (own in with_firm and projection.overtime[own])
        if is_only_set_up and is_free and lot.firm is None and setup.hours <= spare[following]:
            lots[at] = lot._replace(period=lot.period + 1, parts=lot.parts[1:])
    return project(instance, Decisions(lots, projection.decisions.shipments))


def _running_lots_finished(projection: Projection) -> Projection:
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
