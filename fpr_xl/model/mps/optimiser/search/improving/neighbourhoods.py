"""Scopes around the incumbent, drawn at random."""

import math
from dataclasses import dataclass

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.milp.program import Index
from fpr_xl.model.mps.optimiser.plant import Plant
from fpr_xl.model.mps.optimiser.search.improving.scope import Scope

_MARGIN = 2  # periods on each side in which only quantities may change


@dataclass
class Neighbourhood:
    """The setups of some products over some periods, which together make about `size` cells."""

    by_customer: bool  # the products share a customer; else a machine
    shape: float  # the periods for each product
    bystanders: bool  # other products on the same machines may change their quantities
    guided: bool  # only the setups on which the guide differs from the incumbent
    size: float
    gain: float = 0
    work: float = 0

    @property
    def rate(self) -> float:
        """What it has gained of late, for its work."""
        return self.gain / self.work if self.work else 1e12

    def record(self, gain: float, work: float) -> None:
        self.gain, self.work = 0.7 * self.gain + gain, 0.7 * self.work + work

    def draw(
        self,
        model: Model,
        values: Array,
        place: tuple[int, int],
        random: np.random.Generator,
    ) -> tuple[Scope, Mask]:
        """One around a product and period, and the cells that it covers."""
        plant, sources, lanes = model.plant, model.plant.sources, model.plant.lanes
        (product, period), size = place, self.size
        length = min(plant.periods, max(2, round(math.sqrt(size * self.shape))))
        count = min(plant.products, max(1, round(size / length)))
        length = min(plant.periods, max(1, round(size / count)))
        first = int(np.clip(period - random.integers(length), 0, plant.periods - length))
        beyond = np.maximum(
            first - np.arange(plant.periods), np.arange(plant.periods) - first - length + 1
        )
        window, around = beyond <= 0, beyond <= _MARGIN
        busy = values[model.lots.units][:, around].max(1) > 0
        products, customers = self._related(plant, busy, product, count, random)

        chosen = products[sources.product]
        served = _marked(lanes.customer[products[lanes.product]], plant.customers + 1)
        moving = products | _marked(lanes.product[customers[lanes.customer]], plant.products)
        units = moving[sources.product]
        if self.bystanders:
            units |= _marked(sources.machine[chosen & busy], plant.machines)[sources.machine] & busy
        scope = Scope(
            setups=np.outer(chosen, window),
            trucks=np.outer((customers if self.by_customer else served)[:-1], window),
            units=np.outer(units, around),
            pallets=np.outer(units if self.bystanders else chosen, around),
            stocks=np.outer(moving | _marked(sources.product[units], plant.products), around),
            orders=np.outer(_marked(sources.machine[chosen], plant.machines), window),
        )
        return scope, np.outer(products, window)

    def _related(
        self, plant: Plant, busy: Mask, product: int, count: int, random: np.random.Generator
    ) -> tuple[Mask, Mask]:
        """Grows a set from one product, by machines or by customers; and those customers."""
        member, group, weight = (
            plant.sources.product,
            plant.sources.machine,
            np.where(busy, 1.1, 0.1),
        )
        if self.by_customer:
            member, group, weight = (
                plant.lanes.product,
                plant.lanes.customer,
                np.ones(len(plant.lanes)),
            )
        products = np.arange(plant.products) == product
        groups = np.zeros(max(plant.machines, plant.customers + 1), bool)
        while (unseen := ~groups[group]).any():
            nearness = products[member] + 1e-6
            groups[
                next_ := group[(random.random(len(group)) * weight * nearness * unseen).argmax()]
            ] = True
            others = np.flatnonzero((group == next_) & ~products[member])
            others = others[np.argsort(-random.random(len(others)) * weight[others])]
            products[member[others[: count - products.sum()]]] = True
            if products.sum() >= count:
                break
        return products, np.append(groups[: plant.customers] & self.by_customer, False)


def neighbourhoods(plant: Plant) -> list[Neighbourhood]:
    return [
        Neighbourhood(by_customer, shape, bystanders, guided, size=20 * (1 + guided))
        for by_customer in (False, True)[: 1 + bool(plant.lanes.trucked.any())]
        for shape, bystanders in ((0.5, False), (4, False), (0.7, True), (4, True))
        for guided in (False, True)
        if not (by_customer and bystanders and shape > 1)
    ]


def _marked(items: Index, count: int) -> Mask:
    marked = np.zeros(count, bool)
    marked[items] = True
    return marked
