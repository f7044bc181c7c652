"""Where a machine's other lots run, in the periods in which it has firm orders."""

import numpy as np

from fpr_xl.model.mps.optimiser.formulation.changeovers import Changeovers
from fpr_xl.model.mps.optimiser.formulation.lots import Lots
from fpr_xl.model.mps.optimiser.formulation.walks import Setups, Walks
from fpr_xl.model.mps.optimiser.milp.program import ZERO, Builder, Index


class Gaps:
    """The `firm` sources run in turn. Each has a gap before it, and a period's last one after it.

    setup, repeats, units  those of `Lots`, shared out among the gaps, for the `other` sources
    walks                  the order within each gap, where the setups depend on it
    into                   the changeover that leads from a gap's last node to the firm order
    """

    def __init__(
        self, machine: int, lots: Lots, changeovers: Changeovers | None, builder: Builder
    ) -> None:
        self.machine, self.changeovers = machine, changeovers
        self._lots, self._builder, sources = lots, builder, lots.plant.sources
        self.firm = sources.firm_on(machine)
        self.other = np.flatnonzero((sources.machine == machine) & ~sources.firm)
        self.firm_period = sources.firm_period[self.firm]
        self.periods, rank = np.unique(self.firm_period, return_inverse=True)
        self.before = np.arange(len(rank)) + rank  # the gap before each firm order
        self.rank = np.sort(np.append(rank, np.arange(len(self.periods))))  # of each gap's period
        self.period = self.periods[self.rank]
        self.is_first = np.diff(self.rank, prepend=-1) > 0
        self.is_last = np.diff(self.rank, append=len(self.periods)) > 0

        self._cells = cells = np.ix_(self.other, self.period)
        self._most_lots = lots.most_lots[cells]
        self.setup = builder.columns(lots.setup[cells] != ZERO, integer=True)
        self.repeats = builder.columns((self.setup != ZERO) * (self._most_lots - 1), integer=True)
        scale = lots.plant.usual_units[sources.product[self.other]]
        self.units = builder.columns(np.where(lots.units[cells] != ZERO, np.inf, 0), scale=scale)
        self._carried_in = np.where(self.is_first, lots.carried[cells], ZERO)
        self._carried_out = np.where(self.is_last, lots.carried[:, 1:][cells], ZERO)

        self._gaps_add_up_to_their_period()
        self._lots_keep_their_limits()
        self._the_lot_that_runs_on_is_last()
        self._nothing_passes_a_firm_lot_that_runs_on()
        self.walks: Walks | None = None
        self.into: Index | None = None
        if changeovers:
            self.walks, self.into = self._in_order(changeovers)

    @property
    def by_gap(self) -> list[Index]:
        walks = self.walks
        inner = [walks.arcs, walks.entries] if walks else []
        return [self.setup, self.repeats, self.units, *inner]

    def _gaps_add_up_to_their_period(self) -> None:
        lots, builder, cells = self._lots, self._builder, np.ix_(self.other, self.periods)
        rows = builder.equal(0, (-1, lots.setup[cells]), (-1, lots.repeats[cells]))[:, self.rank]
        builder.add(rows, 1, self.setup)
        builder.add(rows, 1, self.repeats)
        builder.add(builder.equal(0, (-1, lots.units[cells]))[:, self.rank], 1, self.units)
        builder.at_most(0, (1, self.setup), (-1, lots.setup[self._cells]))
        builder.at_most(0, (1, self.repeats), (1 - self._most_lots, self.setup))

    def _lots_keep_their_limits(self) -> None:
        lots, builder, sources = self._lots, self._builder, self._lots.plant.sources
        most = np.minimum(lots.most_made[self._cells], sources.max_lot[self.other])
        begun = self.setup, self.repeats, self._carried_in
        builder.at_most(0, (1, self.units), *((-most, columns) for columns in begun))
        least = lots.least_units[self.other]
        whole = (-least, self.setup), (-least, self.repeats), (least, self._carried_out)
        builder.at_least(0, (1, self.units), *whole)

    def _the_lot_that_runs_on_is_last(self) -> None:
        """Unless it runs through the whole period, in place of all the firm orders."""
        through = self._lots.through[self._cells]
        only = np.where(self._carried_out != ZERO, 0, np.inf)
        self._builder.at_most(only, (1, self._carried_out), (-1, through), (-1, self.setup))

    def _nothing_passes_a_firm_lot_that_runs_on(self) -> None:
        """Into the next period, or from before the start."""
        lots, builder = self._lots, self._builder
        # A firm order's place lies between those of its two gaps.
        places = np.append(np.arange(len(self.period)), self.before + 0.5)
        near = np.append(self.period, self.firm_period)[:, None] == self.firm_period
        away = np.sign(places[:, None] - self.before - 0.5) * near
        by_gap = builder.at_most(1, (1, self.setup))
        by_order = builder.at_most(0, (-1, lots.unkept[self.firm]))
        for side, period in ((1, self.firm_period + 1), (-1, self.firm_period)):
            barred, carried = away == side, lots.carried[self.firm, period]
            builder.add(by_gap[..., None], barred[: len(self.period)], carried)
            builder.add(by_order[:, None], barred[len(self.period) :], carried)

    def _in_order(self, changeovers: Changeovers) -> tuple[Walks, Index]:
        builder, sources, before = self._builder, self._lots.plant.sources, self.before
        node = np.searchsorted(changeovers.products, sources.product)
        opening, closing = changeovers.opening[:, self.period], changeovers.closing[:, self.period]
        inner = np.ones((len(opening), len(before)))
        closing[:, before], opening[:, before + 1] = builder.columns(inner), builder.columns(inner)
        setups = Setups(node[self.other], self.setup, self.repeats)
        possible = changeovers.arcs[..., self.period] != ZERO
        walks = Walks(builder, setups, (opening, closing), possible)
        into = builder.columns(possible[:, node[self.firm], before])

        setup = self._lots.setup[self.firm, self.firm_period]
        builder.add(builder.equal(0, (-1, setup)), 1, into)
        builder.at_most(0, (1, into), (-1, closing[:, before]))
        rows = builder.equal(0, (1, opening[:, before + 1]), (-1, closing[:, before]), (1, into))
        builder.add(rows[node[self.firm], np.arange(len(before))], -1, setup)
        totals = builder.equal(0, (-1, changeovers.arcs[..., self.periods]))
        builder.add(totals[..., self.rank], 1, walks.arcs)
        builder.add(totals[:, node[self.firm], self.rank[before]], 1, into)
        return walks, into
