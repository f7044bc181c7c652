"""From an instance to a schedule: optimise, replay, and then time, number and judge the lots."""

from collections.abc import Sequence

from fpr_xl.diagnostics import schedule as diagnostics
from fpr_xl.errors import InputError
from fpr_xl.figures import some
from fpr_xl.model.mps.decisions import Decisions, Lot, Optimised
from fpr_xl.model.mps.firm_orders import firm_order_warnings, interrupted, not_kept, waiting_orders
from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.orders import (
    UNSTAMPED,
    Numbers,
    PlannedOrder,
    Stamp,
    Unplanned,
    changes,
    numbered,
)
from fpr_xl.model.mps.repeating import as_last_searched, following, holds, stamped
from fpr_xl.model.mps.replay import Projection, broken_rules, project
from fpr_xl.model.mps.replay.projection import goes_on, routing_of
from fpr_xl.model.mps.requirements import Requirements
from fpr_xl.model.mps.review.baselines import baselines
from fpr_xl.model.mps.review.breaches import breach_warnings
from fpr_xl.model.mps.review.causes import Capacity
from fpr_xl.model.mps.review.risk import defect_risk, risk_warnings
from fpr_xl.model.mps.review.shortages import shortage_warnings, shortages
from fpr_xl.model.mps.rounding import rounded_loads, rounded_lots, steps_per_unit
from fpr_xl.model.mps.schedule import Schedule
from fpr_xl.model.mps.timing.cover import Cover
from fpr_xl.model.mps.timing.pauses import without_pauses
from fpr_xl.model.mps.timing.sequence import by_urgency
from fpr_xl.model.mps.timing.timetable import Times, timetable
from fpr_xl.model.mps.timing.trucks import dated_trucks
from fpr_xl.progress import UNWATCHED, Monitor


def plan_schedule(
    instance: Instance,
    monitor: Monitor = UNWATCHED,
    earlier: Sequence[Order] = (),
    unplanned: Sequence[Unplanned] = (),
    stamp: Stamp = UNSTAMPED,
) -> Schedule:
    """`earlier` are the last plan's orders, and `stamp` what else it handed on.

    `unplanned` are firm orders that the instance cannot hold; they stay listed.
    Raises InputError if the replay does not confirm what the optimiser found.
    """
    from fpr_xl.model.mps.optimiser import optimise

    def planned(instance: Instance, stamp: Stamp) -> Schedule:
        return schedule_of(instance, optimise(instance, monitor), earlier, unplanned, stamp)

    if last := as_last_searched(instance, stamp):
        as_before, frozen = last
        again = planned(as_before, stamp._replace(fence="") if frozen else stamp)
        if holds(again.orders, frozen):
            return again
    return planned(following(instance, earlier), stamp)


def schedule_of(
    instance: Instance,
    optimised: Optimised,
    earlier: Sequence[Order] = (),
    unplanned: Sequence[Unplanned] = (),
    stamp: Stamp = UNSTAMPED,
) -> Schedule:
    found = without_pauses(_confirmed(instance, optimised))
    cover = Cover(found)
    projection = _checked(instance, by_urgency(found, cover))
    lots = projection.decisions.lots
    times, made = timetable(projection)
    trucks = dated_trucks(projection, cover, made)
    steps = steps_per_unit(instance, lots)

    unplanned = [*unplanned, *not_kept(projection)]
    listed = [order.number for order in unplanned]
    known = [order.number for order in (*earlier, *instance.firm_orders)]
    numbers = Numbers(instance.horizon.start, [stamp.last_number, *known, *listed])
    orders = numbered(instance, _orders(projection, times, steps), earlier, listed, numbers)

    needs, capacity = Requirements(instance), Capacity(projection)
    short, risk = shortages(projection, needs, capacity), defect_risk(projection, needs)
    return Schedule(
        projection,
        _lower_bound(projection, optimised),
        optimised.stopped,
        orders,
        unplanned,
        stamped(stamp._replace(last_number=numbers.last), None if optimised.stopped else instance),
        changes(orders, earlier, listed) if earlier else None,
        trucks,
        rounded_loads(instance, trucks, steps),
        short,
        baselines(instance, [lot for lot in lots if lot.firm is not None], needs),
        risk,
        [
            *shortage_warnings(projection, short, needs, capacity),
            *firm_order_warnings(instance, orders, unplanned),
            *waiting_orders(instance, orders),
            *interrupted(instance, earlier, {*listed, *(order.number for order in orders)}),
            *breach_warnings(projection, capacity),
            *risk_warnings(instance, risk),
            *([diagnostics.STOPPED_EARLY(reason=optimised.stopped)] if optimised.stopped else []),
        ],
    )


def _checked(instance: Instance, decisions: Decisions) -> Projection:
    if broken := broken_rules(instance, decisions):
        raise InputError(diagnostics.REPLAY_DISAGREES(what=some(broken)))
    return project(instance, decisions)


def _confirmed(instance: Instance, claimed: Optimised) -> Projection:
    projection = _checked(instance, claimed.decisions)
    cost = projection.cost
    noise = 1e-3 + 1e-6 * cost
    if not (abs(claimed.cost - cost) <= noise and claimed.lower_bound <= cost + noise):
        stated = f"{claimed.cost:,.2f} with a lower bound of {claimed.lower_bound:,.2f}"
        raise InputError(diagnostics.REPLAY_DISAGREES(what=f"it costs {cost:,.2f}, not {stated}"))
    return projection


def _lower_bound(projection: Projection, optimised: Optimised) -> float:
    """A search that was stopped may have proved less than the cost that nothing escapes."""
    meets_all = not (projection.lateness or projection.under_safety.any())
    return min(max(optimised.lower_bound, projection.unavoidable_cost * meets_all), projection.cost)


def _orders(
    projection: Projection, times: Sequence[Times], steps: Sequence[int]
) -> list[PlannedOrder]:
    instance, lots = projection.instance, projection.decisions.lots
    by_end = sorted(range(len(lots)), key=lambda at: times[at].end.at)
    rounded = rounded_lots(instance, [lots[at] for at in by_end], steps)
    quantities = dict(zip(by_end, rounded, strict=True))
    last = {lots[at].product: at for at in by_end}
    first = {lots[at].machine: at for at in reversed(range(len(lots)))}
    orders = [
        PlannedOrder(
            lot,
            times[at],
            projection.setups[at].hours,
            lot.units * routing_of(instance, lot).good_share,
            quantities[at],
            None if lot.firm is None else instance.firm_orders[lot.firm],
            last[lot.product] == at and lot.firm is None,
            is_set_up := first[lot.machine] == at and goes_on(instance, lot),
            is_set_up and _starts_at_once(instance, lot, times[at]),
        )
        for at, lot in enumerate(lots)
    ]
    return sorted(orders, key=lambda order: order.times.start.at)


def _starts_at_once(instance: Instance, lot: Lot, times: Times) -> bool:
    """Whether it starts on its machine's first working day."""
    return not instance.machines[lot.machine].day_hours[: int(times.start.day)].any()
