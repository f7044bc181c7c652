"""Walks through a machine's products, one for each of some stretches of its time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fpr_xl.model.arrays import Mask
from fpr_xl.model.mps.optimiser.milp.program import Builder, Index


class Setups(NamedTuple):
    """The columns that count the lots which are set up, by source and stretch."""

    node: Index  # of each source
    setup: Index
    repeats: Index


class Walks:
    """The nodes are the products, and last a machine that is set up for none. Cuts bar subtours.

    opening  1 for the node at which a stretch's walk begins; `closing`, where it ends
    arcs     the changeovers from each node to each product
    entries  those into a product from the other nodes
    """

    def __init__(
        self,
        builder: Builder,
        setups: Setups,
        ends: tuple[Index, Index],
        possible: Mask,
        cost: ArrayLike = 0,
    ) -> None:
        self.node, self.setup, self._repeats = setups
        self.opening, self.closing = ends
        self.arcs = builder.columns(np.where(possible, np.inf, 0), cost, integer=True)
        self.entries = builder.columns(np.full(possible.shape[1:], np.inf))
        self._between_products = 1 - np.eye(*possible.shape[:2])[..., None]
        self._each_lot_has_a_changeover(builder)
        self._the_walk_goes_on(builder)

    def _each_lot_has_a_changeover(self, builder: Builder) -> None:
        nodes = np.arange(len(self.entries))
        rows = builder.equal(0, (1, self.entries), (1, self.arcs[nodes, nodes]))
        builder.add(rows[self.node], -1, self.setup)
        builder.add(rows[self.node], -1, self._repeats)
        builder.add(builder.equal(0, (-1, self.entries)), self._between_products, self.arcs)

    def _the_walk_goes_on(self, builder: Builder) -> None:
        rows = builder.equal(0, (1, self.opening), (-1, self.closing))
        builder.add(rows[:-1], 1, self.entries)
        builder.add(rows[:, None], -self._between_products, self.arcs)
