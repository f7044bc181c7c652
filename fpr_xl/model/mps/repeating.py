"""A search starts from the last plan, and yet solving again with nothing changed gives the same.

The first plan's orders would lead the second search another way, as its warm start and, with
Frozen days, as frozen orders. So FPR Orders bears a fingerprint of what its search was given, and
that search's warm start. While the fingerprint fits, the same search is made again.
"""

import base64
import hashlib
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace

import numpy as np

from fpr_xl.model.arrays import Mask
from fpr_xl.model.mps.instance import Instance, Order
from fpr_xl.model.mps.orders import PlannedOrder, Stamp
from fpr_xl.model.mps.timing.turns import in_turn

_NOT_SEARCHED = {"place", "defects", "number", "marked", "listed", "proposed", "starts", "ends"}
_NOT_SEARCHED |= {"frozen_days"}  # it counts only through the orders that it freezes
_LETTER = "p"  # comes first, so that no spreadsheet takes a code for a number or a formula


def following(instance: Instance, earlier: Sequence[Order]) -> Instance:
    """With a warm start from those of the last plan's orders that are not kept anyway."""
    routings = {(r.product, r.machine): at for at, r in enumerate(instance.routings)}
    kept = {order.number for order in instance.firm_orders}
    setups = np.zeros((len(routings), len(instance.horizon)), bool)
    for order in earlier:
        cell = routings.get((order.product, order.machine)), instance.horizon.period_of(order.day)
        if None not in cell and not (order.number and order.number in kept):
            setups[cell] = True
    return replace(in_turn(instance), warm_start=setups if setups.any() else None)


def as_last_searched(instance: Instance, stamp: Stamp) -> tuple[Instance, list[Order]] | None:
    """What the last search was given, and the frozen orders that it proposed itself.

    None if anything has changed since.
    """
    free = [order for order in instance.firm_orders if order.proposed and not order.marked]
    kept = [order for order in instance.firm_orders if order.marked or not order.proposed]
    warm_start = _decoded(stamp.warm_start, len(instance.routings), len(instance.horizon))
    before = in_turn(replace(instance, firm_orders=kept, warm_start=warm_start))
    return (before, free) if _fingerprint(before) == stamp.fingerprint else None


def holds(orders: Sequence[PlannedOrder], wanted: Sequence[Order]) -> bool:
    there = Counter((o.number, *o.lot[:2], o.day, o.quantity) for o in orders)
    return Counter((o.number, o.product, o.machine, o.day, o.units) for o in wanted) <= there


def stamped(stamp: Stamp, searched: Instance | None) -> Stamp:
    """None is for a search that cannot be repeated."""
    return stamp._replace(
        fingerprint=_fingerprint(searched) if searched else "",
        warm_start=_encoded(searched.warm_start) if searched else "",
    )


def _encoded(setups: Mask | None) -> str:
    """A bit for each, which for the largest plant still fits into one cell."""
    if setups is None:
        return ""
    return _LETTER + base64.b64encode(zlib.compress(np.packbits(setups).tobytes())).decode()


def _decoded(code: str, routings: int, periods: int) -> Mask | None:
    count = routings * periods
    try:
        packed = zlib.decompressobj().decompress(base64.b64decode(code[1:]), count // 8 + 1)
        bits = np.unpackbits(np.frombuffer(packed, np.uint8))
        return bits[:count].reshape(routings, periods) > 0 if code else None
    except (ValueError, zlib.error):
        return None


def _fingerprint(instance: Instance) -> str:
    return _LETTER + hashlib.sha256(" ".join(_words(instance)).encode()).hexdigest()[:11]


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
