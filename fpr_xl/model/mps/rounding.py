"""Quantities that can be released: whole units, or hundredths where lots are only a few units.

Running totals are rounded, so that errors do not add up. Production is rounded up and shipments
down, so the plant always has what a truck takes, and a customer every whole unit that is due.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from fpr_xl.model.mps.decisions import Lot
from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.replay.projection import routing_of
from fpr_xl.model.mps.timing.trucks import Truck

_FEW_UNITS = 20  # in a lot; below that, one more would be over 5% more
_SMALL_TRUCK = 100  # units; below that, a fraction of one may be over 1% of its load
STEP_NOISE = 1e-3


def steps_per_unit(instance: Instance, lots: Sequence[Lot]) -> list[int]:
    """For each product: 1 for whole units, or 100."""
    largest = instance.demand.max(1).tolist()
    for lot in lots:
        largest[lot.product] = max(largest[lot.product], lot.units)
    by_weight = {  # as with a truck of 24.5 tonnes
        lane.product
        for lane in instance.lanes
        if lane.truck_load < _SMALL_TRUCK and lane.truck_load % 1
    }
    return [100 if n < _FEW_UNITS or at in by_weight else 1 for at, n in enumerate(largest)]


def rounded_lots(instance: Instance, lots: Sequence[Lot], steps: Sequence[int]) -> list[float]:
    """`lots` are in the order in which they end. Firm orders and multiples stay as they are."""
    spare: dict[int, float] = defaultdict(float)  # the good units that rounding has added so far
    rounded = []
    for lot in lots:
        routing, step = routing_of(instance, lot), steps[lot.product]
        if lot.firm is not None:
            units = instance.firm_orders[lot.firm].units
        elif routing.lot_multiple:
            units = round(round(lot.units / routing.lot_multiple) * routing.lot_multiple, 9)
        else:
            needed = max(lot.units - spare[lot.product] / routing.good_share, routing.min_lot)
            units = min(max(math.ceil(needed * step - STEP_NOISE), 1) / step, routing.max_lot)
        spare[lot.product] += (units - lot.units) * routing.good_share
        rounded.append(units)
    return rounded


def rounded_loads(
    instance: Instance, trucks: Sequence[Truck], steps: Sequence[int]
) -> list[list[float]]:
    """The units of each load of each truck, which `whole_loads` then fits to the trucks."""
    exact, counted = [0.0] * len(instance.lanes), [0] * len(instance.lanes)

    def rounded(lane: int, units: float) -> float:
        step, before = steps[instance.lanes[lane].product], counted[lane]
        exact[lane] += units
        counted[lane] = math.floor(exact[lane] * step + STEP_NOISE)
        return (counted[lane] - before) / step

    return [[rounded(*load) for load in truck.loads] for truck in trucks]
