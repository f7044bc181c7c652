"""When a machine's firm orders start, and by how much they miss their days."""

import numpy as np

from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.gaps import Gaps
from fpr_xl.model.mps.optimiser.formulation.lots import Lots
from fpr_xl.model.mps.optimiser.milp.program import ZERO, Builder, Index

EARLY = 3  # an hour early counts as so many late, since the material may not be there


class FirmDays:
    """Times are the machine's working hours since its period began.

    start   that of each firm order's setup
    early   by how much it is before the order's day, times EARLY; `late`, after it
    busy    1 if the machine never idles in the period. Only then can there be overtime, which
            lengthens every day.

    The rules hold a firm order only to its period, so the lower bound leaves all this out: the
    `rows` and `columns`.
    """

    def __init__(
        self, machine: int, lots: Lots, changeovers: Changeovers | None, builder: Builder
    ) -> None:
        self._lots, self._builder, plant = lots, builder, lots.plant
        first_row, first_column = builder.count, builder.width
        self.gaps = gaps = Gaps(machine, lots, changeovers, builder)
        self._hours, self._overtime = plant.hours[machine], lots.overtime[machine]
        self._most_overtime = plant.overtime[machine]
        self._room = room = (self._hours + self._most_overtime)[gaps.firm_period]
        self.start = builder.columns(room, scale=8)
        self.early, self.late = builder.columns(EARLY * room), builder.columns(room)
        self.busy = builder.columns(self._most_overtime[gaps.periods] > 0, integer=True)

        self.turns = self._each_starts_when_all_before_it_is_done()
        self._each_starts_on_its_day()
        self._a_lot_that_runs_on_does_not_pause()
        self._overtime_needs_a_full_period()
        self.rows = np.arange(first_row, builder.count)
        self.columns = np.arange(first_column, builder.width)

    @property
    def dated(self) -> list[tuple[Index, Index]]:
        """All the columns, with their periods."""
        gaps, by_order = self.gaps, [self.start, self.early, self.late]
        if gaps.walks and gaps.into is not None:
            ends = gaps.walks.closing[:, gaps.before], gaps.walks.opening[:, gaps.before + 1]
            by_order += [gaps.into, *ends]
        return [
            *((columns, gaps.period) for columns in gaps.by_gap),
            *((columns, gaps.firm_period) for columns in by_order),
            (self.busy, gaps.periods),
        ]

    def _each_starts_when_all_before_it_is_done(self) -> Index:
        """A row for each gap, with the firm order before it. A period's last ends with it."""
        gaps, builder = self.gaps, self._builder
        overtime = np.where(gaps.is_last, self._overtime[gaps.period], ZERO)
        rows = builder.at_most(self._hours[gaps.period] * gaps.is_last, (-1, overtime))
        builder.add(rows[gaps.before], -1, self.start)
        builder.add(rows[gaps.before + 1], 1, self.start)
        self._add_the_gaps_work(rows)
        self._add_the_firm_work(rows[gaps.before + 1])
        return rows

    def _each_starts_on_its_day(self) -> None:
        gaps, builder, lots = self.gaps, self._builder, self._lots
        unkept, overtime = lots.unkept[gaps.firm], self._overtime[gaps.firm_period]
        day = lots.plant.windows.only(gaps.firm)
        early = (1 / EARLY, self.early), (-day.opening_drift, overtime), (self._room, unkept)
        builder.at_least(day.opens, (1, self.start), *early)
        late = (-1, self.late), (-day.closing_drift, overtime), (-self._room, unkept)
        waits = -day.grace, lots.carried[gaps.firm, gaps.firm_period + 1]
        builder.at_most(day.closes, (1, self.start), *late, waits)

    def _a_lot_that_runs_on_does_not_pause(self) -> None:
        gaps, lots = self.gaps, self._lots
        carried = lots.carried[gaps.firm, gaps.firm_period + 1]
        only = np.where((carried != ZERO) & ~lots.plant.sources.may_wait[gaps.firm], 0, -np.inf)
        ends = (1, self.start), (-self._hours[gaps.firm_period], carried)
        self._add_the_firm_work(self._builder.at_least(only, *ends))

    def _overtime_needs_a_full_period(self) -> None:
        gaps, builder, periods = self.gaps, self._builder, self.gaps.periods
        overtime = self._overtime[periods]
        builder.at_most(0, (1, overtime), (-self._most_overtime[periods], self.busy))
        only = np.where(self.busy != ZERO, 0, -np.inf)
        rows = builder.at_least(only, (-1, overtime), (-self._hours[periods], self.busy))
        self._add_the_gaps_work(rows[gaps.rank])
        self._add_the_firm_work(rows[gaps.rank[gaps.before]])

    def _add_the_gaps_work(self, rows: Index) -> None:
        """A period's first gap also holds the end of a firm lot that began before it."""
        gaps, lots, add = self.gaps, self._lots, self._builder.add
        hours = lots.plant.sources.hours
        add(rows, hours[gaps.other], gaps.units)
        add(rows, lots.setup_hours[gaps.other], gaps.setup)
        add(rows, lots.setup_hours[gaps.other], gaps.repeats)
        if gaps.changeovers and gaps.walks:
            add(rows, gaps.changeovers.hours[..., gaps.period], gaps.walks.arcs)
        ending = (gaps.firm_period[:, None] < gaps.period) & gaps.is_first
        add(rows, hours[gaps.firm] * ending, lots.units[np.ix_(gaps.firm, gaps.period)])

    def _add_the_firm_work(self, rows: Index) -> None:
        """That of each order within its first period."""
        gaps, lots, add = self.gaps, self._lots, self._builder.add
        cells, sources = (gaps.firm, gaps.firm_period), lots.plant.sources
        add(rows, sources.hours[gaps.firm, 0], lots.units[cells])
        add(rows, lots.setup_hours[gaps.firm, 0], lots.setup[cells])
        if gaps.changeovers and gaps.into is not None:
            node = np.searchsorted(gaps.changeovers.products, sources.product[gaps.firm])
            add(rows, gaps.changeovers.hours[:, node, gaps.firm_period], gaps.into)
