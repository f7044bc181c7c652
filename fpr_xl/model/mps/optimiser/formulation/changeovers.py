"""The order of the lots on a machine whose setups depend on it."""

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.formulation.lots import Lots
from fpr_xl.model.mps.optimiser.formulation.walks import Setups, Walks
from fpr_xl.model.mps.optimiser.milp.program import ONE, ZERO, Builder, Index


class Changeovers(Walks):
    """In each period, a walk through the machine's `products`."""

    def __init__(self, machine: int, lots: Lots, builder: Builder) -> None:
        self.machine, self._lots, self._builder = machine, lots, builder
        plant = lots.plant
        self.sources = own = np.flatnonzero(plant.sources.machine == machine)
        self.products, table = plant.changeover_table(machine)
        node = np.searchsorted(self.products, plant.sources.product[own])
        self._price(table)
        opening, closing = self._states()
        possible = self.hours <= (plant.hours + plant.overtime)[machine]
        possible[-1] &= opening[-1] != ZERO
        setups = Setups(node, lots.setup[own], lots.repeats[own])
        super().__init__(builder, setups, (opening, closing), possible, self.cost)

        builder.add(lots.load[machine], self.hours, self.arcs)
        self._each_period_has_one_end()
        self._the_last_lot_runs_on()
        self._units_need_the_machine_set_up()

    @property
    def by_period(self) -> list[Index]:
        return [self.arcs, self.entries, self.closing]

    def _price(self, table: Array) -> None:
        instance, count = self._lots.plant.instance, len(self.products)
        running = instance.machines[self.machine].running_now
        by_period = np.repeat(table[:-1, :, None], len(instance.horizon), 2)
        if not instance.lots_span_periods:
            by_period[count, :, 1:] = table[-1, :, None]
        self.hours, self.cost = by_period[..., 0], by_period[..., 1]
        self.first_node = self.products.index(running) if running in self.products else count

    def _states(self) -> tuple[Index, Index]:
        plant = self._lots.plant
        may_close = np.ones((len(self.products) + 1, plant.periods), bool)
        spans = plant.instance.lots_span_periods
        may_close[-1] = self.first_node == len(self.products) or not spans
        closing = self._builder.columns(may_close)
        opening = np.full_like(closing, ZERO)
        opening[self.first_node, 0] = ONE
        if spans:
            opening[:, 1:] = closing[:, :-1]
        else:
            opening[-1, 1:] = ONE
        return opening, closing

    def _each_period_has_one_end(self) -> None:
        """It follows from the walks, but without it a first-order method lets the machine grow."""
        self._builder.add(self._builder.equal(np.ones(self.closing.shape[1])), 1, self.closing)

    def _the_last_lot_runs_on(self) -> None:
        rows = self._builder.at_most(0, (-1, self.opening[:-1]))
        self._builder.add(rows[self.node], 1, self._lots.carried[self.sources, :-1])

    def _units_need_the_machine_set_up(self) -> None:
        """Whole solutions obey these anyway, but they tighten the relaxation."""
        plant, builder, lots = self._lots.plant, self._builder, self._lots
        opening, room = self.opening[:-1], (plant.hours + plant.overtime)[self.machine]
        rows = builder.at_most(0, (-room, opening), (-room, self.entries))
        builder.add(rows[self.node], plant.sources.hours[self.sources], lots.units[self.sources])
        there = [(-1, opening[self.node]), (-1, self.entries[self.node])]
        builder.at_most(0, (1, self.setup), *there)
