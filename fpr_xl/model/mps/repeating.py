"""Solving again with nothing changed gives the same plan.

With Frozen days that takes care: the first plan's early orders are frozen for the second search,
which then takes another path. So FPR Orders bears a fingerprint of what its search was given. While
that still fits, the same search is made again, with those orders free as they were.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace

import numpy as np

from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.orders import PlannedOrder

_NOT_SEARCHED = {"place", "defects", "number", "marked", "listed", "proposed", "starts", "ends"}


def as_last_searched(instance: Instance) -> tuple[Instance, list[Order]]:
    """The instance without the frozen orders that the last search itself proposed, and those."""
    free = [order for order in instance.firm_orders if order.proposed and not order.marked]
    kept = [order for order in instance.firm_orders if order.marked or not order.proposed]
    return replace(instance, firm_orders=kept), free


def holds(orders: Sequence[PlannedOrder], wanted: Sequence[Order]) -> bool:
    there = Counter((o.number, *o.lot[:2], o.day, o.quantity) for o in orders)
    return Counter((o.number, o.product, o.machine, o.day, o.units) for o in wanted) <= there


def fingerprint(instance: Instance) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return "p" + hashlib.sha256(" ".join(_words(instance)).encode()).hexdigest()[:11]


def _words(value: object) -> Iterator[str]:
    """The same in every process, which a pickle of sets and cached properties is not."""
    if is_dataclass(value):
        value = [getattr(value, f.name) for f in fields(value) if f.name not in _NOT_SEARCHED]
    elif isinstance(value, Mapping | frozenset):
        value = sorted(value.items() if isinstance(value, Mapping) else value)
    elif isinstance(value, np.ndarray | np.generic):
        value = repr(value.tolist())
    if isinstance(value, list | tuple):
        for each in value:
            yield from _words(each)
        yield ";"
    else:
        yield value if isinstance(value, str) and value.isascii() else ascii(value)
