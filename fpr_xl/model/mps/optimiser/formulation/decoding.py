"""From the values of the MILP's columns to a schedule's decisions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.decisions import Decisions, Lot
from fpr_xl.model.mps.optimiser.formulation.model import Model
from fpr_xl.model.mps.optimiser.formulation.walks import Walks
from fpr_xl.model.mps.optimiser.milp.program import Index

_NOISE = 1e-8  # of a product's usual quantity


@dataclass
class _Run:
    source: int
    period: int
    parts: list[float]
    gap: int | None = None  # where it runs in the period at hand, if that has firm orders


def decode(model: Model, values: Array) -> Decisions:
    plant = model.plant
    lots = [lot for at in range(plant.machines) for lot in _Machine(model, values, at).lots()]
    noise = _NOISE * plant.usual_units[plant.lanes.product]
    shipments = values[model.stocks.shipped]
    return Decisions(lots, _without_noise(np.where(shipments > noise, shipments, 0)))


class _Machine:
    def __init__(self, model: Model, values: Array, machine: int) -> None:
        self.plant, self.values, self.machine = model.plant, values, machine
        self.columns, self.sources = model.lots, model.plant.sources
        self.own = np.flatnonzero(self.sources.machine == machine)
        self.gaps = next((d.gaps for d in model.firm_days if d.gaps.machine == machine), None)
        self.changeovers = next((c for c in model.changeovers if c.machine == machine), None)

    def lots(self) -> Iterator[Lot]:
        opening = self._carried_into(0)
        runs = [] if opening is None else [_Run(opening, 0, [])]
        for period in range(self.plant.periods):
            carried = runs[-1:] if self._carried_into(period) is not None else []
            started = list(self._started(period, carried))
            runs += started
            running = carried + started
            open_run = running[-1] if self._carried_into(period + 1) is not None else None
            for source in dict.fromkeys(run.source for run in running):
                self._share(source, period, [r for r in running if r.source == source], open_run)
        for run in runs:
            noise = _NOISE * self.plant.usual_units[self.sources.product[run.source], 0]
            parts = [
                part if part > noise else 0.0
                for part in _without_noise(np.array(run.parts)).tolist()
            ]
            while parts and not parts[-1]:
                parts.pop()
            if parts:
                firm = run.source - self.sources.first_firm
                product = int(self.sources.product[run.source])
                yield Lot(
                    product, self.machine, run.period, tuple(parts), None if firm < 0 else firm
                )

    def _carried_into(self, period: int) -> int | None:
        carried = self.own[self.values[self.columns.carried[self.own, period]] > 0.5]
        return int(carried[0]) if len(carried) else None

    def _started(self, period: int, carried: list[_Run]) -> Iterator[_Run]:
        """The lots that are set up in a period, in running order."""
        gaps, columns, last = self.gaps, self.columns, self._carried_into(period + 1)
        own_gaps = np.flatnonzero(gaps.period == period).tolist() if gaps else []
        for run in carried:
            run.gap = own_gaps[0] if own_gaps and not self.sources.firm[run.source] else None
        if not gaps or not own_gaps:
            counts = columns.setup[self.own], columns.repeats[self.own]
            for source in self._in_order(self.own, counts, self.changeovers, period, last):
                yield _Run(source, period, [])
            return
        for gap in own_gaps:
            for source in self._in_order(
                gaps.other, (gaps.setup, gaps.repeats), gaps.walks, gap, last
            ):
                yield _Run(source, period, [], gap)
            for source in gaps.firm[gaps.before == gap].tolist():
                if self.values[columns.setup[source, period]] > 0.5:
                    yield _Run(source, period, [])

    def _in_order(
        self,
        sources: Index,
        counts: tuple[Index, Index],
        walks: Walks | None,
        stretch: int,
        last: int | None,
    ) -> list[int]:
        """The sources of the lots that are set up in a period or gap."""
        lots = np.rint(sum(self.values[columns[:, stretch]] for columns in counts)).astype(int)
        started: list[int] = np.repeat(sources, lots).tolist()
        if not walks:
            return sorted(started, key=lambda source: source == last)
        order = [int(sources[walks.node == node][0]) for node in _walk(walks, self.values, stretch)]
        assert sorted(order) == started, "a subtour"
        return order

    def _share(self, source: int, period: int, runs: list[_Run], open_run: _Run | None) -> None:
        """Shares a source's units among its lots: by their gaps, and as evenly as limits allow."""
        routing, limited = self.sources.routings[source], self.sources.limited[source, 0]
        units = float(self.values[self.columns.units[source, period]])
        in_gap = {run.gap: self._units_in(source, run.gap, units) for run in runs}
        least = float(self.columns.least_units[source, 0])
        if runs[-1] is open_run:
            part = float(self.values[self.columns.open[source, period + 1]])
            if not limited and runs[-2:][0].gap != open_run.gap:
                part = min(in_gap[open_run.gap], units - least * (len(runs) - 1))
            runs.pop().parts.append(part := part if runs else units)
            units, in_gap[open_run.gap] = units - part, in_gap[open_run.gap] - part
        for at, run in enumerate(runs):
            earlier, later = sum(run.parts) * bool(limited), len(runs) - at - 1
            count, there = [other.gap for other in runs[at:]].count(run.gap), in_gap[run.gap]
            size = max(earlier + there / count * (not routing.min_lot), (earlier + there) / count)
            room = later * routing.max_lot if later else 0
            size = max(size, least, earlier + units - room)
            size = min(size, routing.max_lot, earlier + units - later * least)
            if multiple := routing.lot_multiple:
                size = multiple * math.ceil(size / multiple - 1e-6)
            run.parts.append(part := float(size - earlier))
            units, in_gap[run.gap] = units - part, there - part

    def _units_in(self, source: int, gap: int | None, in_all: float) -> float:
        if not self.gaps or gap is None:
            return in_all
        return float(self.values[self.gaps.units[np.searchsorted(self.gaps.other, source), gap]])


def _walk(walks: Walks, values: Array, stretch: int) -> list[int]:
    """The nodes that a stretch's changeovers lead to, in order, by Hierholzer's algorithm."""
    arcs = np.rint(values[walks.arcs[..., stretch]]).astype(int)
    path, done = [int(values[walks.opening[:, stretch]].argmax())], []
    while path:
        if len(onward := np.flatnonzero(arcs[path[-1]])):
            arcs[path[-1], onward[0]] -= 1
            path.append(int(onward[0]))
        else:
            done.append(path.pop())
    return done[-2::-1]


def _without_noise(units: Array) -> Array:
    """So that 1199.9999999998 reads 1200."""
    rounded = np.round(units, 3)
    return np.where(abs(units - rounded) < 1e-10 * abs(units), rounded, units)
