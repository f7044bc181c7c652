"""Lots from planned units: they are run in order, as the hours and the rules allow."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.decisions import Lot
from fpr_xl.model.mps.instance import Setup
from fpr_xl.model.mps.optimiser.construction.merging import merged
from fpr_xl.model.mps.optimiser.plant import Plant


class Guide(NamedTuple):
    """More of a plan than its units. One that has a guide is only rough in its last digits."""

    runs_on: Mask  # by source and period: its lot goes on into the next
    liking: Callable[[int | None, int, int], float]  # for a source after a product, in a period


def run_machines(plant: Plant, planned: Array, guide: Guide | None = None) -> list[Lot]:
    machines = (_Machine(plant, machine, planned, guide) for machine in range(plant.machines))
    return merged(plant, [lot for machine in machines for lot in machine.run()])


class _Machine:
    """What finds no room in its period waits for the next."""

    def __init__(self, plant: Plant, machine: int, planned: Array, guide: Guide | None) -> None:
        self.plant, self.machine, self.sources, self.guide = plant, machine, plant.sources, guide
        self.own = np.flatnonzero(self.sources.machine == machine)
        self.planned, self.so_far = planned, planned.cumsum(1)
        self.runs_on = guide.runs_on if guide else np.zeros(planned.shape, bool)
        self.usual = plant.usual_units[self.sources.product, 0]
        self.started = np.zeros(len(planned))
        self.lots: list[Lot] = []
        self.left = plant.hours[machine] + plant.overtime[machine]
        self.spans = plant.instance.lots_span_periods
        self.firm: list[int] = self.sources.firm_on(machine).tolist()

    def run(self) -> list[Lot]:
        ordinary = self.own[~self.sources.firm[self.own]]
        for period in range(self.plant.periods):
            firm = [source for source in self.firm if self.sources.may_start[source, period]]
            waiting = [int(source) for source in ordinary if self._is_due(source, period)]
            while (firm or waiting) and self._is_free(period):
                choices = [s for s in waiting if not firm or self._fits_before(firm[0], s, period)]
                source = min(choices or firm[:1], key=lambda s: self._priority(s, period, waiting))
                self._bridge(source, period)
                if source in firm:
                    self._wait_for_the_day(firm, period)
                    self.runs_on[source, period] &= len(firm) == 1 and self.sources.may_wait[source]
                    self._start(firm.pop(0), period, float(self.sources.min_lot[source, 0]))
                    continue
                pending = bool(firm or (self.guide and len(waiting) > 1))
                self.runs_on[source, period] &= not pending
                size = self._size(source, period, self._owed(source, period), pending)
                started = self._start(source, period, size, pending)
                if not (started and self._is_due(source, period, again=True)):
                    waiting.remove(source)
        return self.lots

    def _time_until(self, firm: int, period: int) -> float:
        """The hours from now to a firm order's day."""
        room = self.plant.hours[self.machine, period] + self.plant.overtime[self.machine, period]
        return float(self.plant.windows.opens[firm] - room + self.left[period])

    def _fits_before(self, firm: int, source: int, period: int) -> bool:
        if not (setup := self._setup(source, period)) or firm in self._barred.get(source, ()):
            return False
        units = self._size(source, period, self._owed(source, period), pending=True)
        hours = setup.hours + units * self.sources.routings[source].hours_per_unit
        return hours <= self._time_until(firm, period)

    def _wait_for_the_day(self, firm: list[int], period: int) -> None:
        """That of the first, as far as all of them still start in regular hours."""
        sources, setup = self.sources, self._setup(firm[0], period)
        setups = [setup, *(self._setup_between(*pair) for pair in pairwise(firm))]
        may_run_on = self.spans and period + 1 < self.plant.periods
        runs = (sources.min_lot * sources.hours)[firm[: len(firm) - may_run_on]]
        needed = runs.sum() + sum(setup.hours for setup in setups if setup)
        overtime = self.plant.overtime[self.machine, period]
        wait = min(self._time_until(firm[0], period), self.left[period] - overtime - needed)
        if wait > 1e-6:
            self.left[period] -= wait

    def _setup_between(self, before: int, source: int) -> Setup | None:
        return self.plant.instance.setup(self.machine, *self.sources.product[[before, source]])

    def _bridge(self, source: int, period: int) -> None:
        """Where its changeover is forbidden, runs the fewest small lots that lead to a source."""
        if self._setup(source, period) is not None:
            return
        sources, barred = self.sources, self._barred
        others = [int(s) for s in self.own if sources.usable[s, 0] and not sources.firm[s]]
        others.sort(key=self._next_needed)  # so that nothing needless is made
        paths = [[other] for other in others if self._setup(other, period) is not None]
        unseen = [other for other in others if [other] not in paths]
        for path in paths:
            ruled_out = barred.get(path[-1], ())
            if source not in ruled_out:
                for other in path:
                    units = min(self.so_far[other, -1] - self.started[other], self.usual[other] / 4)
                    self._start(other, period, self._size(other, period, units, True), True)
                return
            paths += [[*path, other] for other in unseen if other not in ruled_out]
            unseen = [other for other in unseen if other in ruled_out]

    def _next_needed(self, source: int) -> int:
        """The first period whose planned units have not all been started."""
        return int(self.so_far[source].searchsorted(self.started[source] * (1 + 1e-9), "right"))

    def _owed(self, source: int, period: int) -> float:
        """Up to the end of a lot that starts in the period."""
        while self.runs_on[source, period]:
            period += 1
        return float(self.so_far[source, period] - self.started[source])

    def _is_due(self, source: int, period: int, again: bool = False) -> bool:
        expected = not again and (self.planned[source, period] > 0 or self.runs_on[source, period])
        noise = 1e-6 if not self.guide else 2e-3 if expected else 0.3
        return self._owed(source, period) > noise * self.usual[source]

    def _priority(self, source: int, period: int, waiting: list[int]) -> tuple[float, ...]:
        """As the guide likes. Else what bars the fewest others, has waited longest, is nearest."""
        since = self._next_needed(source)
        if (setup := self._setup(source, period)) is None:
            return math.inf, since
        barred = len(self._barred[source].intersection(waiting)) if self._barred else 0
        if self.guide:
            liking = self.guide.liking(self._before(period), source, period)
            return barred, self.runs_on[source, period], -liking, setup.cost
        return barred, since, setup.cost, setup.hours

    @cached_property
    def _barred(self) -> dict[int, set[int]]:
        """The sources that may not follow each, where the order matters."""
        if self.machine not in self.plant.sequenced:
            return {}
        products, table = self.plant.changeover_table(self.machine)
        nodes = np.searchsorted(products, self.sources.product[self.own])
        forbidden = np.isinf(table[nodes[:, None], nodes, 0])
        rows = zip(self.own.tolist(), forbidden, strict=True)
        return {source: set(self.own[row].tolist()) for source, row in rows}

    def _size(self, source: int, period: int, units: float, pending: bool) -> float:
        """The units that fit, with the next period's if the lot would run on into it anyway."""
        routing, setup = self.sources.routings[source], self._setup(source, period)
        hours = self.left[period] - (setup.hours if setup else 0)
        later = period + 1
        if self.spans and not pending and later < self.plant.periods:
            regular = hours - self.plant.overtime[self.machine, period]
            if not self.guide and units * routing.hours_per_unit >= regular - 1e-6:
                units = self._owed(source, later)
            hours += self.left[later:].sum() if self.guide else self.left[later]
        least = max(routing.min_lot, min(1, self.usual[source] / 8))
        units = min(units, routing.max_lot)
        fits = hours / routing.hours_per_unit if routing.hours_per_unit else math.inf
        if multiple := routing.lot_multiple:
            pallets = math.ceil(units / multiple - (0.05 if self.guide else 1e-9))
            return float(max(least, multiple * min(pallets, np.floor(fits / multiple + 1e-9))))
        return float(max(least, min(units, fits)))

    def _before(self, period: int) -> int | None:
        if not self.lots:
            running = self.plant.instance.machines[self.machine].running_now
            return running if self.spans or period == 0 else None
        return self.lots[-1].product if self.spans or period == self.lots[-1].period else None

    def _setup(self, source: int, period: int) -> Setup | None:
        product, before = int(self.sources.product[source]), self._before(period)
        if not self.lots and period == 0 and before == product:
            return Setup(0, 0)
        return self.plant.instance.setup(self.machine, before, product)

    def _is_free(self, period: int) -> bool:
        return not self.lots or self.lots[-1].period + len(self.lots[-1].parts) - 1 <= period

    def _start(self, source: int, period: int, units: float, pending: bool = False) -> bool:
        """Runs a lot, if it fits, and ends in its period if others are `pending`."""
        setup, routing = self._setup(source, period), self.sources.routings[source]
        if setup is None or setup.hours > self.left[period] or not self._is_free(period):
            return False
        left, parts, rest, per_unit = self.left.copy(), [], units, routing.hours_per_unit
        left[period] -= setup.hours
        for at in range(period, self.plant.periods if self.spans and not pending else period + 1):
            part = rest if rest * per_unit <= left[at] + 1e-9 else left[at] / per_unit
            if at == period and self.runs_on[source, at] and not pending:
                part = min(part, max(0, self.so_far[source, at] - self.started[source]))
            parts.append(float(part))
            left[at], rest = max(0, left[at] - part * per_unit), rest - part
            if rest <= 0:
                order = source - self.sources.first_firm if self.sources.firm[source] else None
                self.lots.append(Lot(routing.product, self.machine, period, tuple(parts), order))
                self.left = left
                self.started[source] += units
                return True
        return False
