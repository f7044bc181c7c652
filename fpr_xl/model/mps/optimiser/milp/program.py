"""A mixed-integer linear program (MILP), written a whole array of columns or rows at a time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fpr_xl.model.arrays import Array, Mask

Index: TypeAlias = NDArray[np.intp]
Term: TypeAlias = tuple[ArrayLike, ArrayLike]  # coefficients and columns, which broadcast

ZERO, ONE = 0, 1  # columns fixed at these values. ZERO stands wherever there is no variable.


class Rows(NamedTuple):
    """Constraints: their bounds, and the row, column and value of each coefficient."""

    lower: Array
    upper: Array
    row: Index
    column: Index
    value: Array

    def activity(self, values: Array) -> Array:
        return self.total(self.value * values[self.column])

    def total(self, per_entry: Array | Mask) -> Array:
        return np.bincount(self.row, per_entry, len(self.lower)).astype(float)

    def only(self, kept: Mask) -> "Rows":
        entries = kept[self.row]
        row = (np.cumsum(kept) - 1)[self.row[entries]]
        return Rows(
            self.lower[kept], self.upper[kept], row, self.column[entries], self.value[entries]
        )

    def joined(self, more: "Rows") -> "Rows":
        more = more._replace(row=more.row + len(self.lower))
        return Rows(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))


class Constraints:
    """Collects rows."""

    def __init__(self) -> None:
        self.count = 0
        self._bounds: list[tuple[Array, Array]] = [(np.zeros(0), np.zeros(0))]
        self._entries: list[tuple[Any, Any, Any]] = [(np.zeros(0, int),) * 2 + (np.zeros(0),)]

    def between(self, lower: ArrayLike, upper: ArrayLike, *terms: Term) -> Index:
        """A row for each element of the shape that all arguments broadcast to."""
        shape = np.broadcast(lower, upper, *(part for term in terms for part in term)).shape
        rows = self.count + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self.count += rows.size
        self._bounds.append((_flat(lower, shape), _flat(upper, shape)))
        for term in terms:
            self.add(rows, *term)
        return rows

    def at_most(self, upper: ArrayLike, *terms: Term) -> Index:
        return self.between(-np.inf, upper, *terms)

    def at_least(self, lower: ArrayLike, *terms: Term) -> Index:
        return self.between(lower, np.inf, *terms)

    def equal(self, value: ArrayLike, *terms: Term) -> Index:
        return self.between(value, value, *terms)

    def add(self, rows: ArrayLike, coefficients: ArrayLike, columns: ArrayLike) -> None:
        """More terms for rows that exist. A row that is named several times sums them."""
        row, column, value = np.broadcast_arrays(rows, columns, coefficients)
        real = (column != ZERO) & (value != 0)
        self._entries.append((row[real], column[real], value[real]))

    def rows(self) -> Rows:
        """With the entries in order of column, and those of one place added up."""
        lower, upper = map(np.concatenate, zip(*self._bounds, strict=True))
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        bounded = (np.isfinite(lower) | np.isfinite(upper))[row]
        places, place = np.unique((column * self.count + row)[bounded], return_inverse=True)
        value = np.bincount(place, value[bounded], len(places)).astype(float)
        column, row = np.divmod(places[value != 0], max(1, self.count))
        return Rows(lower, upper, row, column, value[value != 0])


@dataclass(frozen=True, eq=False)
class Program:
    """Every column lies between 0 and its `upper`. `scale` is the size of its usual values."""

    upper: Array
    cost: Array
    constant: float  # of the cost
    integer: Mask
    scale: Array
    rows: Rows
    first_entry: Index  # of each column, in `rows`

    def __len__(self) -> int:
        return len(self.cost)

    def allows(self, values: Array, limits: Array) -> bool:
        """Whether the rows lie within their `limits`, but for rounding."""
        activity = self.rows.activity(values)
        return bool((abs(activity - activity.clip(*limits)) <= self._tolerance).all())

    @cached_property
    def _tolerance(self) -> Array:
        return 1e-7 * self.rows.total(abs(self.rows.value) * self.scale[self.rows.column]) + 1e-9

    def entries(self, columns: Index) -> tuple[Index, Index]:
        """Those of some columns, and the place in `columns` that each belongs to."""
        first = self.first_entry[columns]
        counts = self.first_entry[columns + 1] - first
        owner = np.repeat(np.arange(len(columns)), counts)
        return np.arange(len(owner)) + (first - np.cumsum(counts) + counts)[owner], owner


class Builder(Constraints):
    """Collects columns too."""

    def __init__(self) -> None:
        super().__init__()
        self._columns: list[list[Array]] = []
        self._prices: list[tuple[Index, ArrayLike]] = []
        self.width = 0
        self.columns(np.ones(2))

    def columns(
        self, upper: ArrayLike, cost: ArrayLike = 0, integer: bool = False, scale: ArrayLike = 1
    ) -> Index:
        """A column for each element of `upper`, or ZERO where that is 0."""
        real = np.asarray(upper) > 0
        columns = np.full(real.shape, ZERO)
        columns[real] = self.width + np.arange(real.sum())
        self.width += int(real.sum())
        parts = (upper, cost, integer, scale)
        self._columns.append([_flat(part, real.shape)[real.ravel()] for part in parts])
        return columns

    def price(self, equations: Index, prices: ArrayLike) -> None:
        """Takes multiples of equations out of the costs, which changes no solution's cost.

        So what every solution pays becomes a constant, and cannot drown what is to be decided.
        """
        self._prices.append((equations, prices))

    def program(self) -> Program:
        upper, cost, integer, scale = map(np.concatenate, zip(*self._columns, strict=True))
        upper[ZERO] = 0
        rows = self.rows()
        first_entry = np.searchsorted(rows.column, np.arange(self.width + 1))
        prices = np.zeros(self.count)
        for equations, price in self._prices:
            prices[equations] = price
        left = cost - np.bincount(rows.column, rows.value * prices[rows.row], self.width)
        left[abs(left) < 1e-13 * abs(cost)] = 0
        constant = float((prices * np.where(prices != 0, rows.lower, 0)).sum())
        return Program(upper, left, constant, integer > 0, scale, rows, first_entry)


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    flat = np.empty(shape)
    flat[...] = values
    return flat.ravel()
