"""Reading the products that share the machine."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fpr_xl.cells import Place
from fpr_xl.diagnostics import overrides
from fpr_xl.errors import Problem
from fpr_xl.model.arrays import UNSET, given, or_else, pick
from fpr_xl.model.cases import Cases, Customers, CustomerTotals
from fpr_xl.model.fields import BY_KEY, PLANT, PRODUCT
from fpr_xl.tables.reading.columns import Columns
from fpr_xl.tables.reading.customers import CustomerInput
from fpr_xl.tables.reading.overlay import Overlay
from fpr_xl.tables.reading.plant import PlantInput
from fpr_xl.tables.words.labels import same_name
from fpr_xl.tables.words.values import quote

_OF_THE_MACHINE = {
    "working_weeks_per_year": np.nan,
    "working_days_per_year": np.nan,
    "working_hours_per_year": np.nan,
    "max_machine_load": 1.0,
}


@dataclass
class ProductInput:
    """The products, with a value each in `cases`. With `problems`, these mean nothing."""

    names: list[str]
    columns: Columns
    cases: Cases
    problems: list[Problem]
    warnings: list[Problem] = field(default_factory=list)
    _overlay: Overlay | None = None

    def customers(self, product: int) -> Customers:
        assert self._overlay
        plant = {f.key: pick(getattr(self.cases, f.key), product) for f in PLANT}
        return self._overlay.customers.of_set(int(self._overlay.sets[product]), plant)

    def place(self, product: int, key: str) -> Place | None:
        """The cell that a product takes a field from, or else that of its name."""
        found = self._overlay.place(product, key) if self._overlay else None
        return found or self.columns.place(product, PRODUCT.key)


def read_products(
    columns: Columns,
    plant: PlantInput,
    customers: CustomerInput | None,
    general_errors: list[Problem],
    sets_in_scenarios: set[str],
) -> ProductInput:
    """There is no wheel if any product has an error, or a figure that we could not use."""
    names = columns.names(PRODUCT.key) or [""] * len(columns)
    problems = [*general_errors, *cell_problems(columns)]
    read = ProductInput(names, columns, Cases(CustomerTotals(*[UNSET] * 5)), problems)
    if customers is None:
        return read
    sets = {same_name(name): index for index, name in enumerate(customers.set_names) if name}
    problems += name_problems(names, columns, sets)
    planned = {same_name(name) for name in (*names, *sets_in_scenarios)}
    for name, index in sets.items():
        problems += customers.problems.get(index, []) if name in planned else []
        if name not in planned:
            place, spelled = customers.place_of_set(index), quote(customers.set_names[index])
            problems.append(overrides.SET_IS_NO_PRODUCT(place, name=spelled))
    if problems:
        return read

    own_sets = [sets[same_name(name)] for name in names]
    overlay = read._overlay = laid_over(plant, customers, columns, own_sets)
    read.cases = overlay.cases(slice(0, len(names)))
    problems += dict.fromkeys(problem for row in overlay.problems.values() for problem in row)
    problems += _check_machine(read)
    read.warnings += dict.fromkeys(warning for row in overlay.warnings.values() for warning in row)
    if "" in customers.set_names:
        read.warnings.append(
            overrides.CUSTOMERS_WITHOUT_PRODUCT(
                customers.place_of_set(customers.set_names.index(""))
            )
        )
    return read


def laid_over(
    plant: PlantInput, customers: CustomerInput, columns: Columns, sets: Sequence[int]
) -> Overlay:
    """The products' rows over the plant. A figure that the plant left out is an error for them."""
    unread = {key: why for key, why in plant.left_out.items() if not plant.is_lacking(key)}
    base = replace(plant, unreadable=unread | plant.unreadable)
    return Overlay(base, customers, columns, np.array(sets, np.intp), are_what_ifs=False)


def cell_problems(columns: Columns) -> list[Problem]:
    by_row = (*columns.problems.values(), *columns.left_out.values())
    return [*columns.general_errors, *(problem for row in by_row for problem in row)]


def name_problems(
    names: Sequence[str], columns: Columns, with_customers: Container[str] | None = None
) -> Iterator[Problem]:
    """`with_customers` has the levelled names of the customer sets, where products need one."""
    first: dict[str, int] = {}
    for row, name in enumerate(names):
        earlier = first.setdefault(same_name(name), row)
        if not name:
            problem = overrides.PRODUCT_WITHOUT_NAME()
        elif earlier != row:
            other = columns.place(earlier, PRODUCT.key)
            where = f", here and in {other}" if other else ""
            problem = overrides.PRODUCT_LISTED_TWICE(name=quote(name), where=where)
        elif with_customers is not None and same_name(name) not in with_customers:
            problem = overrides.PRODUCT_WITHOUT_CUSTOMERS(name=quote(name))
        else:
            continue
        yield problem.at(columns.place(row, PRODUCT.key))


def _check_machine(read: ProductInput) -> Iterator[Problem]:
    """The calendar and the load are the machine's, so they cannot differ by product."""
    for key, default in _OF_THE_MACHINE.items():
        values = np.atleast_1d(or_else(getattr(read.cases, key), default))
        known = np.flatnonzero(given(values))
        for row in known[values[known] != values[known[:1]]][:1].tolist():
            yield overrides.MACHINE_DIFFERS_BY_PRODUCT(
                read.place(row, key), label=BY_KEY[key].label
            )
