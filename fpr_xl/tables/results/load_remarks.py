"""What a planner should know about a product on a truck."""

import math
from collections.abc import Iterator, Sequence

from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.review.causes import spelled
from fpr_xl.model.mps.timing.trucks import Truck
from fpr_xl.model.mps.whole_loads import WholeLoad

_NEARLY_EMPTY = 0.1  # of a truck


def whole_fill(instance: Instance, truck: Truck, loads: Sequence[WholeLoad]) -> float | None:
    """That of the rounded quantities, or None where nothing limits the truck's load."""
    sizes = (instance.lanes[lane].truck_load for lane, _ in truck.loads)
    fill = sum(load.quantity / size for load, size in zip(loads, sizes, strict=True))
    return None if truck.fill is None else min(fill, 1)


def is_nearly_empty(instance: Instance, truck: Truck, loads: Sequence[WholeLoad]) -> bool:
    """A product with no Max per shipment may fill the truck for all that we know."""
    is_measured = all(instance.lanes[lane].truck_load < math.inf for lane, _ in truck.loads)
    return is_measured and round(whole_fill(instance, truck, loads) or 0, 9) < _NEARLY_EMPTY


def load_remarks(instance: Instance, truck: Truck, loads: Sequence[WholeLoad]) -> list[str | None]:
    customer = instance.customers[truck.customer].name

    def sentences(load: WholeLoad) -> Iterator[str]:
        if not any(each.quantity for each in loads):
            yield "Empty truck: its load rounds to nothing."
        elif load.quantity and is_nearly_empty(instance, truck, loads):
            yield "Nearly empty truck."
            if day := load.needed_by:
                yield f"Without this load, {customer} would be short by {spelled(day)}."
        if day := load.missing_by:
            yield (
                f"Rounded loads leave no room for {load.missing:,g} more, "
                f"which {customer} needs by {spelled(day)}."
            )

    return [" ".join(sentences(load)) or None for load in loads]
