"""Each breach of shelf life, storage space or safety stock, with its cause and its cure."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import Enum, auto

import numpy as np

from fpr_xl.diagnostics import schedule as diagnostics
from fpr_xl.errors import Diagnostic, Problem
from fpr_xl.figures import amount, some
from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.replay.projection import Projection, by_product, routing_of, units_noise
from fpr_xl.model.mps.review.causes import Capacity, Cause, at_least, due_on, during, smallest_lot

_MOST_DATED = 2  # products in a warning; the others are only named


class _Surplus(Enum):
    """Why there is more stock than there should be."""

    ON_HAND = auto()
    FIRM = auto()
    LOT_SIZE = auto()
    BUILT_AHEAD = auto()


_TOO_OLD = {
    _Surplus.ON_HAND: diagnostics.TOO_OLD_ON_HAND,
    _Surplus.FIRM: diagnostics.TOO_OLD_FIRM,
    _Surplus.LOT_SIZE: diagnostics.TOO_OLD_LOT_SIZE,
    _Surplus.BUILT_AHEAD: diagnostics.TOO_OLD_BUILT_AHEAD,
}
_OVERFLOW = {
    _Surplus.ON_HAND: ("the stock on hand is too much for it", "move some of that stock out"),
    _Surplus.FIRM: ("firm orders are made before they are needed", "reduce or postpone them"),
    _Surplus.LOT_SIZE: (
        "the smallest lots allowed are more than is needed",
        "lower Min lot size or Lot multiple",
    ),
    _Surplus.BUILT_AHEAD: (
        "stock must be built ahead to avoid a shortage",
        "add hours to the periods that follow",
    ),
}


def breach_warnings(projection: Projection, capacity: Capacity) -> Iterator[Problem]:
    """One for each limit and cause, however many products it touches."""
    yield from _shelf_life(projection)
    yield from _storage(projection)
    yield from _safety_stock(projection, capacity)


def _shelf_life(projection: Projection) -> Iterator[Problem]:
    def diagnose(product: int, period: int) -> Diagnostic:
        return _TOO_OLD[_surplus(projection, product, period, projection.too_old[product, period])]

    for diagnostic, products in _by_cause(projection.too_old, diagnose).items():
        place = projection.instance.products[products[0]].place
        yield diagnostic(place, what=_listed(projection, projection.too_old, products))


def _storage(projection: Projection) -> Iterator[Problem]:
    instance, overflow = projection.instance, projection.overflow
    if not overflow.any():
        return
    worst = int(overflow.argmax())
    shares: dict[_Surplus, dict[str, float]] = defaultdict(dict)
    for at in np.flatnonzero(projection.stock[:, worst] > 0).tolist():
        product, units = instance.products[at], projection.stock[at, worst]
        shares[_surplus(projection, at, worst, units)][product.name] = (
            units * product.space_per_unit
        )
    surplus = max(shares, key=lambda surplus: sum(shares[surplus].values()))
    yield diagnostics.STORE_OVERFLOWS(
        space=amount(instance.storage_space),
        excess=at_least(overflow[worst]),
        when=during(instance.horizon, np.flatnonzero(overflow).tolist()),
        cause=_OVERFLOW[surplus][0],
        products=some(sorted(shares[surplus], key=shares[surplus].__getitem__, reverse=True)),
        needed=at_least(projection.space[worst]),
        cure=_OVERFLOW[surplus][1],
    )


def _surplus(projection: Projection, product: int, period: int, units: float) -> _Surplus:
    """Why these units of a product are there: the last lot before them is the one to ask."""
    instance = projection.instance
    lots = [lot for lot in projection.decisions.lots if lot.product == product]
    lots = [lot for lot in lots if sum(lot.parts[: max(0, period + 1 - lot.period)]) > 0]
    if not lots:
        return _Surplus.ON_HAND
    last = max(lots, key=lambda lot: (lot.period, lot.firm is not None))
    if last.firm is not None:
        return _Surplus.FIRM
    routing = routing_of(instance, last)
    is_smallest = last.units <= smallest_lot(routing) * (1 + 1e-6)
    by_rounding = units < (routing.lot_multiple or 0) * routing.good_share
    return _Surplus.LOT_SIZE if is_smallest or by_rounding else _Surplus.BUILT_AHEAD


def _safety_stock(projection: Projection, capacity: Capacity) -> Iterator[Problem]:
    """A product that is short has no safety stock either, and its shortage says why."""
    instance, noise = projection.instance, units_noise(projection.instance)[:, 0]
    is_short = by_product(instance, projection.backlog).any(1, keepdims=True)
    lacking = np.where(is_short, 0, projection.under_safety)
    everywhere = projection.stock + projection.in_transit
    everywhere += by_product(instance, projection.lane_stock)

    def diagnose(product: int, period: int) -> Diagnostic:
        least = instance.safety_stock_to_keep[product] - noise[product]
        if (projection.stock[product] >= least).all():
            return diagnostics.UNSAFE_WHILE_FROZEN
        cause = capacity.cause(product, period)
        if cause is Cause.NO_MACHINE:
            return diagnostics.UNSAFE_OTHERWISE
        routing = capacity.fastest(product)
        more = max(lacking[product, period], smallest_lot(routing) * routing.good_share)
        fresh = instance.freshness_limit[product, period] + noise[product]
        if everywhere[product, period] + more > fresh:
            return diagnostics.UNSAFE_FOR_SHELF_LIFE
        space = (more - noise[product]) * instance.products[product].space_per_unit
        if projection.space[period] + space > instance.storage_space:
            return diagnostics.UNSAFE_FOR_SPACE
        return (
            diagnostics.UNSAFE_FOR_HOURS if cause is Cause.HOURS else diagnostics.UNSAFE_OTHERWISE
        )

    for diagnostic, products in _by_cause(lacking, diagnose).items():
        place = instance.products[products[0]].place
        if diagnostic is diagnostics.UNSAFE_FOR_HOURS:
            for machines, ours in capacity.groups(products):
                hours = np.sum([capacity.hours_for(at, lacking[at]) for at in ours], 0)
                yield diagnostic(
                    instance.machines[machines[0]].place,
                    what=_listed(projection, lacking, ours),
                    hours=at_least(hours.max()),
                    machines=capacity.named(machines),
                    day=due_on(instance.horizon, int(np.flatnonzero(hours)[0])),
                )
        else:
            sizes = [instance.products[at].space_per_unit for at in products]
            space = at_least((projection.space + sizes @ lacking[products]).max())
            yield diagnostic(place, what=_listed(projection, lacking, products), space=space)


def _by_cause(
    breach: Array, diagnose: Callable[[int, int], Diagnostic]
) -> dict[Diagnostic, list[int]]:
    """The products that have a breach, by what causes it at its worst. The largest first."""
    products = defaultdict(list)
    for product in sorted(np.flatnonzero(breach.any(1)).tolist(), key=lambda at: -breach[at].max()):
        products[diagnose(product, int(breach[product].argmax()))].append(product)
    return products


def _listed(projection: Projection, breach: Array, products: list[int]) -> str:
    instance, items = projection.instance, []
    largest_first = sorted(products, key=lambda at: -breach[at].max())
    for at in largest_first[:_MOST_DATED]:
        periods = np.flatnonzero(breach[at]).tolist()
        units = "up to " * (len(periods) > 1) + at_least(breach[at].max())
        items.append(f"{units} {instance.products[at].name} {during(instance.horizon, periods)}")
    rest = [instance.products[at].name for at in largest_first[_MOST_DATED:]]
    return some(items) + (f". The same holds, by less, for {some(rest)}" if rest else "")
