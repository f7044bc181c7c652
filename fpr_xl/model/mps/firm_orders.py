"""Firm, frozen and running orders that the schedule could not keep, or not on their day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from fpr_xl.cells import Place
from fpr_xl.diagnostics import schedule as diagnostics
from fpr_xl.errors import Problem
from fpr_xl.figures import amount, some
from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.orders import PlannedOrder, Unplanned, is_under_way
from fpr_xl.model.mps.replay import Projection
from fpr_xl.model.mps.replay.projection import routing_of
from fpr_xl.model.mps.review.causes import at_least, spelled


def not_kept(projection: Projection) -> Iterator[Unplanned]:
    instance = projection.instance
    kept = {lot.firm for lot in projection.decisions.lots}
    for at, order in enumerate(instance.firm_orders):
        if at not in kept:
            yield Unplanned(
                order.number,
                instance.products[order.product].name,
                instance.machines[order.machine].name,
                order.day,
                order.units,
                _obstacle(projection, order),
                order.marked,
                order.place,
                order.frozen,
            )


def _obstacle(projection: Projection, order: Order) -> str:
    instance = projection.instance
    routing = instance.routing(order.product, order.machine)
    period = instance.horizon.period_of(order.day)
    assert routing and period is not None
    machine = instance.machines[order.machine]
    hours = instance.hours[order.machine] + machine.overtime
    there = hours[period:].sum() if instance.lots_span_periods else hours[period]
    needed = routing.setup.hours + order.units * routing.hours_per_unit
    if not hours[period]:
        return f"{machine.name} has no hours in that period"
    if routing.setup.hours > hours[period]:
        return f"its setup is longer than the hours of {machine.name} in that period"
    if needed > there:
        until = "the horizon" if instance.lots_span_periods else "its period"
        return (
            f"it takes {at_least(needed)} hours, and {machine.name} has "
            f"{amount(round(there, 1))} until {until} ends"
        )
    barred = any(
        setup is None and on == order.machine and order.product in pair
        for (on, *pair), setup in instance.changeovers.items()
    )
    rivals = [
        (lot, setup)
        for lot, setup in zip(projection.decisions.lots, projection.setups, strict=True)
        if lot.firm is not None and (lot.machine, lot.period) == (order.machine, period)
    ]
    runs = [lot.units * routing_of(instance, lot).hours_per_unit for lot, _ in rivals]
    runs.append(needed - routing.setup.hours)
    taken = routing.setup.hours + sum(setup.hours for _, setup in rivals) + sum(runs)
    may_run_on = min(max(runs), there - hours[period])
    reason = f"other firm or frozen orders take the hours of {machine.name}"
    if taken - may_run_on <= hours[period]:
        reason = "the search found no place for it"
    return reason + ", or a forbidden changeover bars it" * barred


def firm_order_warnings(
    instance: Instance, orders: Sequence[PlannedOrder], unplanned: Sequence[Unplanned]
) -> Iterator[Problem]:
    lost, moved = defaultdict(list), defaultdict(list)
    for each in unplanned:
        lost[*_origin(each), each.reason].append(_named(each.number, each.product, each.day))
    for (kind, place, reason), names in lost.items():
        yield diagnostics.FIRM_NOT_KEPT(place, kind=kind, orders=some(names), reason=reason)
    for order in orders:
        if order.firm and order.day != order.first_day:
            name = _named(order.number, instance.products[order.lot.product].name, order.day)
            moved[*_origin(order.firm), order.first_day < order.day].append(
                f"{name} starts on {spelled(order.first_day)}"
            )
    for (kind, place, is_early), names in moved.items():
        diagnostic = diagnostics.FIRM_DAY_EARLY if is_early else diagnostics.FIRM_DAY_MOVED
        yield diagnostic(place, kind=kind, orders=some(names))


def waiting_orders(instance: Instance, orders: Sequence[PlannedOrder]) -> Iterator[Problem]:
    """The rules let a firm lot leave its work to the next period, which saves holding cost."""

    def waits(order: PlannedOrder) -> bool:
        lot, horizon = order.lot, instance.horizon
        after, end = (
            (day - horizon.start).days + 1
            for day in (order.first_day, horizon.periods[lot.period].last)
        )
        later = instance.machines[lot.machine].day_hours[after:end]
        worked = order.setup_hours + lot.parts[0] * routing_of(instance, lot).hours_per_unit
        return bool(later.any() and later.sum() - worked >= later.max() - order.setup_hours)

    names = [
        _named(order.number, instance.products[order.lot.product].name, order.day)
        for order in orders
        if order.firm and order.firm.may_wait and order.lot.parts[1:] and waits(order)
    ]
    if names:
        yield diagnostics.FIRM_RUN_WAITS(orders=some(names))


def _origin(order: Order | Unplanned) -> tuple[str, Place | None]:
    """Only a row of Firm orders has a cell to cite: those of FPR Orders move as it is renewed."""
    if order.frozen:
        return "Frozen", None
    return ("Marked Firm on FPR Orders", None) if order.marked else ("Firm", order.place)


def interrupted(
    instance: Instance, earlier: Sequence[Order], listed: Collection[str]
) -> Iterator[Problem]:
    """Orders that were to run on past the plan's start, and whose numbers are `listed` no more."""
    unknown = []
    for order in earlier:
        if is_under_way(instance, order) and not (order.marked or order.number in listed):
            name = _named(order.number, instance.products[order.product].name, order.day)
            machine, day = instance.machines[order.machine], spelled(instance.horizon.start)
            if machine.running_now == order.product:
                yield diagnostics.BROKEN_OFF(order=name, machine=machine.name, day=day)
            else:
                unknown.append(name)
    if unknown:
        yield diagnostics.UNDER_WAY(orders=some(unknown))


def _named(number: str, product: str, day: date | None) -> str:
    what = product + (f" on {spelled(day)}" if day else "")
    return f"{number} ({what})" if number else what
