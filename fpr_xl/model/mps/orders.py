"""Orders as a planner sees them, their numbers from week to week, and what has changed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from fpr_xl.cells import Place
from fpr_xl.model.mps.decisions import Lot
from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.timing.timetable import Times

_OUR_NUMBER = re.compile(r"FPR-\d{6}-(\d{1,9})")
_NEAR_DAYS = 14  # a lot that moves further, and out of its period, is a new order


@dataclass(frozen=True)
class PlannedOrder:
    lot: Lot
    times: Times
    setup_hours: float
    good_units: float
    quantity: float  # the units to start, rounded for release
    firm: Order | None
    at_horizons_end: bool  # the product's last lot, which need only last to the horizon's end
    is_set_up: bool  # as its machine is running that product now
    goes_on: bool  # with that run, from the plan's start
    number: str = ""

    @property
    def first_day(self) -> date:
        return self.times.start.at.date()

    @property
    def day(self) -> date:
        """A firm order keeps its date even if it cannot start then: a later plan may allow it."""
        return self.firm.day if self.firm else self.first_day


class Unplanned(NamedTuple):
    """A firm order that the schedule does not hold. `reason` is a clause: "its date has passed"."""

    number: str
    product: str
    machine: str
    day: date | None
    units: float | None
    reason: str
    marked: bool = False
    place: Place | None = None
    frozen: bool = False


class Stamp(NamedTuple):
    """What a plan hands on to the next, besides its orders."""

    last_number: str = ""  # the newest order number that was ever given
    fingerprint: str = ""  # of what its search was given
    warm_start: str = ""  # of that search, as a code
    fence: str = ""  # the Frozen days, if they have been applied to the plan before this one


UNSTAMPED = Stamp()


class Change(NamedTuple):
    """A new order has no `before`, and one that is gone no `after`."""

    before: Order | None
    after: PlannedOrder | None


class Numbers:
    """New order numbers, such as FPR-270104-012: the plan's start, and a count that only rises."""

    def __init__(self, start: date, used: Iterable[str]) -> None:
        ours = [match for number in used if (match := _OUR_NUMBER.fullmatch(number))]
        last = max(ours, key=lambda match: int(match[1]), default=None)
        self.last, self._count = (last[0], int(last[1])) if last else ("", 0)
        self._start = start

    def new(self) -> str:
        self._count += 1
        self.last = f"FPR-{self._start:%y%m%d}-{self._count:03}"
        return self.last


def numbered(
    instance: Instance,
    orders: Sequence[PlannedOrder],
    earlier: Sequence[Order],
    reserved: Iterable[str],
    numbers: Numbers,
) -> list[PlannedOrder]:
    """A firm order keeps its number, and another takes that of the earlier one most like it."""
    taken, given = set(reserved), {}
    for at, order in sorted(enumerate(orders), key=lambda pair: pair[1].lot.firm or 0):
        if order.firm and order.firm.number and order.firm.number not in taken:
            given[at] = order.firm.number
            taken.add(order.firm.number)
    for _, at, number in sorted(_likenesses(instance, orders, earlier)):
        if at not in given and number not in taken:
            given[at] = number
            taken.add(number)
    return [
        replace(order, number=given.get(at) or numbers.new()) for at, order in enumerate(orders)
    ]


def is_under_way(instance: Instance, order: Order) -> bool:
    return order.day < instance.horizon.start <= (order.ends or order.day)


def _likenesses(
    instance: Instance, orders: Sequence[PlannedOrder], earlier: Sequence[Order]
) -> Iterable[tuple[tuple[float, ...], int, str]]:
    """Each order with each earlier number that it could have; the likest pairs sort first."""
    horizon, of_product = instance.horizon, defaultdict(list)
    for row, old in enumerate(earlier):
        if old.number and (old.day >= horizon.start or is_under_way(instance, old)):
            of_product[old.product].append((row, old))
    for at, order in enumerate(orders):
        day = order.day
        for row, old in of_product[order.lot.product]:
            days = abs((day - old.day).days)
            if old.day < horizon.start:
                if order.goes_on and old.machine == order.lot.machine:
                    yield (-1,), at, old.number
            elif days <= _NEAR_DAYS or horizon.period_of(old.day) == order.lot.period:
                moved, resized = old.machine != order.lot.machine, abs(old.units - order.quantity)
                yield (days, moved, resized, at, row), at, old.number


def changes(
    orders: Sequence[PlannedOrder], earlier: Sequence[Order], still_listed: Iterable[str]
) -> list[Change]:
    """By date."""
    before = {old.number: old for old in reversed(earlier) if old.number}
    found = []
    for order in orders:
        old, now = before.pop(order.number, None), (order.lot.product, order.lot.machine, order.day)
        if not old or (old.product, old.machine, old.day, old.units) != (*now, order.quantity):
            found.append((order.day, order.number, Change(old, order)))
    for number in before.keys() - set(still_listed):
        found.append((before[number].day, number, Change(before[number], None)))
    return [change for *_, change in sorted(found, key=lambda row: row[:2])]
