"""A master schedule that has been replayed, timed and judged: all that a route shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fpr_xl.errors import Problem
from fpr_xl.model.mps.instance import Instance
from fpr_xl.model.mps.orders import Change, PlannedOrder, Stamp, Unplanned
from fpr_xl.model.mps.replay import Projection
from fpr_xl.model.mps.review.baselines import Baseline
from fpr_xl.model.mps.review.risk import Risk
from fpr_xl.model.mps.review.shortages import Shortage
from fpr_xl.model.mps.timing.trucks import Truck
from fpr_xl.model.mps.whole_loads import WholeLoad, whole_loads

__all__ = ["Schedule", "Unplanned"]

_NO_BOUND = 0.9995  # a gap that is shown as 100.0%


@dataclass(frozen=True, eq=False)
class Schedule:
    projection: Projection
    lower_bound: float
    stopped: str | None  # why the search ended early
    orders: Sequence[PlannedOrder]  # by their start, and so in running order on each machine
    unplanned: Sequence[Unplanned]
    stamp: Stamp
    changes: Sequence[Change] | None  # None for a first plan
    trucks: Sequence[Truck]
    rounded_loads: Sequence[Sequence[float]]  # of each truck, which they may overfill
    shortages: Sequence[Shortage]
    baselines: Sequence[Baseline]
    risk: Risk | None
    warnings: list[Problem]

    @property
    def instance(self) -> Instance:
        return self.projection.instance

    @cached_property
    def whole_loads(self) -> Sequence[Sequence[WholeLoad]]:
        """Those of each truck, as they are released."""
        return whole_loads(self.projection, self.orders, self.trucks, self.rounded_loads)

    @property
    def cost(self) -> float:
        return self.projection.cost

    @property
    def controllable_cost(self) -> float:
        """Without the making and freight that no schedule escapes."""
        return max(0, self.cost - self.projection.unavoidable_cost)

    @property
    def gap(self) -> float:
        """The most that another schedule could save, as a share of the controllable cost."""
        if self.controllable_cost <= 1e-9 * self.cost:
            return 0
        return min(1, (self.cost - self.lower_bound) / self.controllable_cost)

    @property
    def has_useful_bound(self) -> bool:
        """A gap of 100% says only that the controllable cost might all be saved."""
        return self.gap < _NO_BOUND

    @property
    def late_units(self) -> float:
        """Units times periods: one that is two periods late counts twice."""
        return self.projection.lateness
