"""What the machines make: the variables and constraints of lots, by source and period."""

import numpy as np

from fpr_xl.model.arrays import Array, Mask
from fpr_xl.model.mps.optimiser.milp.program import ZERO, Builder, Index, Term
from fpr_xl.model.mps.optimiser.plant import Plant, summed


class Lots:
    """Lot sizing with setup carry-over, in which a product may start several times a period.

    units    the units started
    setup    1 if a lot is set up; `repeats` counts the further ones
    carried  1 if a lot runs on into the period; it has one more period, for the horizon's end
    through  1 if that lot also runs on into the next
    open     the units so far of the lot that runs on into the period
    pallets  the lot multiples in the lots that end in the period
    """

    def __init__(self, plant: Plant, builder: Builder) -> None:
        self.plant, self._builder = plant, builder
        self._sources = sources = plant.sources
        self.sequenced = np.isin(sources.machine, plant.sequenced)[:, None]
        self._room = (plant.hours + plant.overtime)[sources.machine]
        self.setup_hours = sources.setup_hours * ~self.sequenced
        setup_cost = sources.setup_cost * ~self.sequenced
        scale = plant.usual_units[sources.product]
        may_set_up = sources.may_start & (self.setup_hours <= self._room)
        may_carry = self._may_carry()
        self.most_lots = self._count_lots()
        self._most_units = np.minimum(self._fit(self._room), self._enough(self.most_lots))
        self.most_made = np.maximum(self._most_units, self._fit(plant.hours[sources.machine], 0))
        active = may_set_up | may_carry[:, :-1]

        self.units = builder.columns(np.where(active, np.inf, 0), sources.cost, scale=scale)
        self.setup = builder.columns(may_set_up, setup_cost, integer=True)
        self.repeats = builder.columns(may_set_up * (self.most_lots - 1), setup_cost, integer=True)
        self.carried = builder.columns(may_carry, integer=True)
        self.through = builder.columns(may_carry[:, :-1] & may_carry[:, 1:])
        may_be_open = may_carry & sources.limited & (np.arange(plant.periods + 1) > 0)
        self.open = builder.columns(np.where(may_be_open, sources.max_lot, 0), scale=scale)
        on_pallets = active & (sources.multiple > 0)
        self.pallets = builder.columns(np.where(on_pallets, np.inf, 0), integer=True)
        self.overtime = builder.columns(plant.overtime, plant.overtime_cost)
        self.unbroken = builder.columns(summed(self.through, sources.machine, plant.machines) > 0)
        self.unkept = builder.columns(sources.firm)

        self.load = self._machine_hours()
        self._units_need_a_setup()
        self._repeats_follow_a_setup()
        self._one_lot_runs_on()
        self._a_lot_that_runs_through_has_the_machine()
        self._lot_limits()
        self._open_lots()
        self._firm_orders_are_kept()
        self.least_lot = np.minimum(1, scale / 8)
        self.least_units = np.maximum(sources.min_lot, self.least_lot * self.sequenced)
        self.no_empty_lots = self._no_empty_lots()

    @property
    def by_period(self) -> list[Index]:
        lots = [self.units, self.setup, self.repeats, self.carried, self.through, self.open]
        return [*lots, self.pallets, self.overtime, self.unbroken]

    def _machine_hours(self) -> Index:
        sources, add = self._sources, self._builder.add
        load = self._builder.at_most(self.plant.hours, (-1, self.overtime))
        add(load[sources.machine], sources.hours, self.units)
        add(load[sources.machine], self.setup_hours, self.setup)
        add(load[sources.machine], self.setup_hours, self.repeats)
        return load

    def _units_need_a_setup(self) -> None:
        most, largest = self._most_units, self._sources.max_lot
        after_setup = np.minimum(most, self._fit(self._room - self.setup_hours))
        self._builder.at_most(
            0,
            (1, self.units),
            (-after_setup, self.setup),
            (-np.minimum(most, largest), self.carried[:, :-1]),
            (most - self.most_made, self.through),
        )

    def _repeats_follow_a_setup(self) -> None:
        self._builder.at_most(0, (1, self.repeats), (1 - self.most_lots, self.setup))

    def _one_lot_runs_on(self) -> None:
        builder = self._builder
        rows = builder.at_most(np.ones((self.plant.machines, self.plant.periods + 1)))
        builder.add(rows[self._sources.machine], 1, self.carried)
        builder.at_most(0, (1, self.carried[:, 1:]), (-1, self.setup), (-1, self.through))

    def _a_lot_that_runs_through_has_the_machine(self) -> None:
        """And fills the period, unless it is the lot that was running at the start."""
        builder, machine = self._builder, self._sources.machine
        builder.at_most(0, (1, self.through), (-1, self.carried[:, :-1]))
        builder.at_most(0, (1, self.through), (-1, self.carried[:, 1:]))
        builder.add(builder.equal(0, (-1, self.unbroken))[machine], 1, self.through)
        builder.at_most(1, (1, self.setup), (1, self.unbroken[machine]))
        filled = (self._sources.hours, self.units[:, 1:])
        builder.at_least(0, filled, (-self.plant.hours[machine, 1:], self.through[:, 1:]))

    def _lot_limits(self) -> None:
        sources, builder = self._sources, self._builder
        ended: list[Term] = [(1, self.open[:, :-1]), (1, self.units), (-1, self.open[:, 1:])]
        floor = np.where(sources.limited, 0, -np.inf)
        builder.at_least(floor, *ended, *self._lots_ended(-sources.min_lot))
        capped = np.isfinite(sources.max_lot)
        largest = np.where(capped, sources.max_lot, 0)
        builder.at_most(np.where(capped, 0, np.inf), *ended, *self._lots_ended(-largest))
        slack = np.where(sources.multiple > 0, 0, np.inf)
        builder.between(-slack, slack, *ended, (-sources.multiple, self.pallets))

    def _open_lots(self) -> None:
        """A lot left open was started after the period's whole lots, unless it ran through."""
        sources, builder, after = self._sources, self._builder, self.open[:, 1:]
        only = np.where(after != ZERO, 0, np.inf)
        most = np.minimum(sources.max_lot, self._most_units)
        longest = np.maximum(most, np.minimum(sources.max_lot, self.most_made.cumsum(1)))
        builder.at_most(
            only, (1, after), (-most, self.carried[:, 1:]), (most - longest, self.through)
        )
        builder.at_most(
            only,
            (1, after),
            (-1, self.units),
            (sources.min_lot, self.setup),
            (sources.min_lot, self.repeats),
            (-sources.min_lot, self.carried[:, 1:]),
            (sources.min_lot - longest, self.through),
        )
        ended: list[Term] = [(1, self.open[:, :-1]), (1, self.units), (-1, after)]
        uncapped = np.where(np.isinf(sources.max_lot), only, np.inf)
        builder.at_most(uncapped, *ended, *self._lots_ended(-longest))

    def _firm_orders_are_kept(self) -> None:
        firm = self._sources.firm
        rows = self._builder.equal(1, (1, self.unkept[firm]), (1, self.carried[firm, 0]))
        self._builder.add(rows[:, None], 1, self.setup[firm])

    def _no_empty_lots(self) -> Index:
        """Else an empty lot could serve as a cheap way from one product to another.

        The rules allow any lot above nothing, so the lower bound leaves these rows out.
        """
        applies = self.sequenced & (self._sources.min_lot == 0)
        terms = (1, self.units), *self._lots_ended(-self.least_lot)
        return self._builder.at_least(np.where(applies, 0, -np.inf), *terms)[applies[:, 0]].ravel()

    def _lots_ended(self, times: Array) -> list[Term]:
        started = [(times, self.setup), (times, self.repeats)]
        return [*started, (times, self.carried[:, :-1]), (-times, self.carried[:, 1:])]

    def _may_carry(self) -> Mask:
        sources, instance = self._sources, self.plant.instance
        running = [instance.machines[r.machine].running_now == r.product for r in sources.routings]
        may = np.zeros((len(sources), self.plant.periods + 1), bool)
        may[:, 0] = sources.may_start[:, 0] & np.array(running, bool)
        if instance.lots_span_periods:
            started = sources.may_start.cumsum(1) > 0
            filled = (self.plant.hours[sources.machine] * (started & ~sources.may_start)).cumsum(1)
            unfinished = filled <= sources.max_lot * np.maximum(sources.hours, 1e-300) + 1e-9
            may[:, 1:-1] = (started & unfinished)[:, :-1]
        return may

    def _fit(self, hours: Array, if_instant: float = np.inf) -> Array:
        """The units that take so many hours."""
        per_unit = self._sources.hours
        units = np.maximum(hours, 0) / np.where(per_unit > 0, per_unit, 1)
        return np.where(per_unit > 0, units, if_instant)

    def _enough(self, lots: Array | int) -> Array:
        """With more units than these in a period, one of its lots could be smaller at no loss."""
        sources, plant = self._sources, self.plant
        needed = plant.demand.sum(1, keepdims=True) + plant.safety_stock.max(1, keepdims=True)
        needed = np.maximum(needed - plant.on_hand, 0)[sources.product]
        spare = (lots + 1) * (np.maximum(sources.min_lot, 1) + sources.multiple)
        enough = needed / np.where(sources.usable, sources.good, 1) + spare
        enough = np.where((sources.cost < 0) & (sources.hours > 0), np.inf, enough)
        return np.where(sources.firm[:, None], sources.max_lot, enough)

    def _count_lots(self) -> Array:
        """The most lots that can be worth setting up in a period."""
        sources = self._sources
        units = np.minimum(self._fit(self._room), self._enough(1))
        capped = np.isfinite(sources.max_lot) & sources.usable
        full = np.ceil(units * capped / np.where(capped, sources.max_lot, 1)) + 1
        firm_orders = summed(sources.firm_units > 0, sources.machine, self.plant.machines)
        full += firm_orders[sources.machine]  # each may part a lot in two
        full[sources.firm] = 1
        between_others = summed(full, sources.machine, self.plant.machines)[sources.machine]
        return np.where(self.sequenced & ~sources.firm[:, None], between_others, full)
