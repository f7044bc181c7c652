"""The order of a machine's lots within each period: what runs out first is made first.

A lot moves only where that leaves the setups' cost and hours as they are, and puts off no firm
order. So the schedule stays as cheap and as feasible as it was.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from fpr_xl.model.mps.decisions import Decisions, Lot
from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.replay.projection import HOURS_NOISE, Projection, routing_of, setup_after
from fpr_xl.model.mps.timing.clock import Clock, clocks_of
from fpr_xl.model.mps.timing.cover import Cover


def by_urgency(projection: Projection, cover: Cover) -> Decisions:
    """The same lots, machine by machine."""
    instance, ordered = projection.instance, []
    for machine, clock in enumerate(clocks_of(projection)):
        lots = [lot for lot in projection.decisions.lots if lot.machine == machine]
        for first, end in list(_movable(lots)):
            run = partial(_Run, instance, clock, lots[first - 1] if first else None, lots[end:][:1])
            firm = [lot for lot in lots[first:end] if lot.firm is not None]
            others = [lot for lot in lots[first:end] if lot.firm is None]
            others = _most_urgent_first(instance, others, cover)
            # The other lots first make way for the firm orders, and then fill their waits.
            for wanted in [firm + others, others + firm] if firm else [others]:
                lots[first:end] = _nearest(lots[first:end], wanted, run(lots[first:end]).allows)
        ordered += lots
    return Decisions(ordered, projection.decisions.shipments)


def _movable(lots: Sequence[Lot]) -> Iterator[tuple[int, int]]:
    """Each run of several lots that start and end in the same period."""
    first = 0
    for (_, spans), run in groupby(lots, lambda lot: (lot.period, len(lot.parts) > 1)):
        end = first + len(list(run))
        if end - first > 1 and not spans:
            yield first, end
        first = end


def _most_urgent_first(instance: Instance, lots: Sequence[Lot], cover: Cover) -> list[Lot]:
    made: dict[int, float] = defaultdict(float)
    keyed = []
    for lot in lots:
        keyed.append((cover.of_product(lot.product, lot.period, made[lot.product]), lot))
        made[lot.product] += lot.units * routing_of(instance, lot).good_share
    return [lot for _, lot in sorted(keyed, key=lambda pair: (pair[0], pair[1].product))]


class _Run:
    """Lots that follow each other in one period, between the `previous` and `following` ones."""

    def __init__(
        self,
        instance: Instance,
        clock: Clock,
        previous: Lot | None,
        following: Sequence[Lot],
        lots: Sequence[Lot],
    ) -> None:
        self._instance, self._clock = instance, clock
        self._previous, self._following = previous, following
        self._given = self._setups(lots), self._firm_starts(lots)

    def allows(self, order: Sequence[Lot]) -> bool:
        setups, starts = self._given
        return all(map(math.isclose, self._setups(order), setups)) and all(
            start <= starts[lot] + HOURS_NOISE for lot, start in self._firm_starts(order).items()
        )

    def _setups(self, order: Sequence[Lot]) -> tuple[float, ...]:
        """Their cost, their hours in this period, and those of the first lot of a later one."""
        cost, hours = 0.0, []
        for before, lot in pairwise([self._previous, *order, *self._following]):
            if not (lot and (setup := setup_after(self._instance, before, lot))):
                return (math.nan,) * 3
            cost += setup.cost
            hours.append(setup.hours)
        if self._following and self._following[0].period > order[0].period:
            return cost, sum(hours[:-1]), hours[-1]
        return cost, sum(hours), 0

    def _firm_starts(self, order: Sequence[Lot]) -> dict[Lot | None, float]:
        """The hour of each, if it waits for its day. Under None is the period's end, or later."""
        instance, before, period = self._instance, self._previous, order[0].period
        starts: dict[Lot | None, float] = {}
        hour, closes = self._clock.period(period)
        if before and before.period + len(before.parts) > period:
            hour += before.parts[-1] * routing_of(instance, before).hours_per_unit
        for lot in (*order, *(lot for lot in self._following if lot.period == period)):
            if lot.firm is not None:
                opens = self._clock.day(instance.firm_orders[lot.firm].day)[0]
                hour = starts[lot] = max(hour, opens)
            setup, before = setup_after(instance, before, lot), lot
            hour += setup.hours if setup else math.inf
            hour += lot.parts[0] * routing_of(instance, lot).hours_per_unit
        return starts | {None: max(hour, closes)}


def _nearest(
    lots: list[Lot], wanted: list[Lot], allows: Callable[[Sequence[Lot]], bool]
) -> list[Lot]:
    """The wanted order, or else each place filled with the first lot that may move there."""
    if allows(wanted):
        return wanted
    rank = {lot: at for at, lot in enumerate(wanted)}
    for place in range(len(lots)):
        sooner = [at for at in range(place, len(lots)) if rank[lots[at]] < rank[lots[place]]]
        for at in sorted(sooner, key=lambda at: rank[lots[at]]):
            moved = [*lots[:place], lots[at], *lots[place:at], *lots[at + 1 :]]
            if allows(moved):
                lots = moved
                break
    return lots
