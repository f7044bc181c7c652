"""The products, the machines, and which product runs on which machine at what rates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fpr_xl.cells import Place
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError
from fpr_xl.model import fields
from fpr_xl.model.arrays import UNSET, Array, pick, shared
from fpr_xl.model.cases import Cases, Customers
from fpr_xl.model.quality.history import History
from fpr_xl.tables.reading.customers import CustomerInput
from fpr_xl.tables.reading.declared import Record
from fpr_xl.tables.reading.inputs import Inputs
from fpr_xl.tables.reading.overlay import DROPPED_BY
from fpr_xl.tables.reading.products import cell_problems, laid_over, name_problems
from fpr_xl.tables.reading.schedule.settings import Settings
from fpr_xl.tables.reading.schedule.working_week import WorkingWeek
from fpr_xl.tables.schema import policy, schedule
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words.names import Names
from fpr_xl.tables.words.values import quote

_NOBODY = Customers([""], *[np.ones(1)] * 5)  # customers play no part in how a product is made
_ANY_CUSTOMERS = _NOBODY.totals()


@dataclass
class ShopProduct:
    name: str
    figures: dict[str, Array]  # by the keys of `Cases`, as stated
    settings: Settings
    places: dict[str, Place | None]  # of the figures, and of the name
    history: History

    def place(self, key: str) -> Place | None:
        return self.places.get(key) or self.places.get(fields.PRODUCT.key)

    @property
    def cases(self) -> Cases:
        return Cases(_ANY_CUSTOMERS, history=self.history, **self.figures)


class Route(NamedTuple):
    product: int
    machine: int
    there: ShopProduct  # with the figures that hold on this machine


@dataclass
class Shop:
    products: list[ShopProduct]
    machines: list[WorkingWeek]
    routes: list[Route]

    @classmethod
    def read(cls, inputs: Inputs) -> Shop:
        """Raises InputError. The errors of the tables' cells are for the caller to raise first."""
        products = _products(inputs) if inputs.product_columns else [_only_product(inputs)]
        routings = list(inputs.declared.get(schedule.ROUTINGS, ()))
        machines = [*map(WorkingWeek.read, inputs.declared.get(schedule.MACHINES, ()))]
        if not machines:
            named = [each.settings.name(f.MACHINE) for each in products]
            names = [*Names([*named, *(r.name(f.MACHINE) for r in routings)])] or ["Machine"]
            plant = {k: float(v) for k, v in products[0].figures.items() if np.isfinite(v).all()}
            machines = [WorkingWeek.usual(name, plant) for name in names]
        shop = cls(products, machines, [])
        shop.routes += shop._routes(routings)
        return shop

    def product(self, name: str, place: Place | None) -> int:
        """A name may be left out where there is one product."""
        found = self._products.find(name)
        if found is None and not (len(self.products) == 1 and not name):
            problem = said.NOT_A_PRODUCT(name=quote(name)) if name else said.PRODUCT_NOT_NAMED()
            raise InputError(problem.at(place))
        return self._product_at[found] if found else 0

    def machine(self, name: str, place: Place | None) -> int:
        if (found := self._machines.find(name)) is None:
            listed = ", ".join(quote(machine.name) for machine in self.machines[:8])
            raise InputError(said.NOT_A_MACHINE(place, name=quote(name), machines=listed))
        return self._machine_at[found]

    def running_now(self, machine: int) -> int | None:
        week = self.machines[machine]
        return self.product(week.running_now, week.place) if week.running_now else None

    def __post_init__(self) -> None:
        self._product_at = {product.name: at for at, product in enumerate(self.products)}
        self._machine_at = {machine.name: at for at, machine in enumerate(self.machines)}
        self._products, self._machines = Names(self._product_at), Names(self._machine_at)

    def _routes(self, routings: list[Record]) -> Iterator[Route]:
        """A product runs where Routings says, and on its own Machine; with neither, anywhere."""
        listed: dict[int, dict[int, Record]] = {}
        for row in routings:
            at = self.product(row.name(f.PRODUCT), row.place(f.PRODUCT))
            listed.setdefault(at, {})[self.machine(row.name(f.MACHINE), row.place(f.MACHINE))] = row
        for at, product in enumerate(self.products):
            rows, home = listed.get(at, {}), product.settings.name(f.MACHINE)
            own = {self.machine(home, product.settings.place(f.MACHINE))} if home else set()
            for machine in sorted(rows.keys() | own) or range(len(self.machines)):
                yield Route(at, machine, _on_machine(product, rows.get(machine)))


def _only_product(inputs: Inputs) -> ShopProduct:
    """With no Products table the plant is the product, under any name that the tables give it."""
    plant, customers = inputs.plant, inputs.customers
    if unusable := [*plant.unreadable.values(), *plant.left_out.values(), *plant.lacking.values()]:
        raise InputError(*unusable)
    tables = (inputs.declared.get(table, ()) for table in (schedule.FORECAST, schedule.ROUTINGS))
    names = [record.name(f.PRODUCT) for table in tables for record in table]
    if customers and customers.base_set is None:
        names += customers.set_names
    if len(distinct := [*Names(names)]) > 1:
        raise InputError(said.PRODUCTS_NOT_LISTED(names=", ".join(map(quote, distinct[:3]))))
    name = next(filter(None, [*distinct, *(customers.set_names[:1] if customers else ())]), "")
    stated = Cases.single(plant.values, _ANY_CUSTOMERS, plant.log)
    settings = Settings.of_plant(inputs.declared)
    figures = _figures(stated, 0)
    return ShopProduct(name or "Product", figures, settings, dict(plant.places), stated.history)


def _products(inputs: Inputs) -> list[ShopProduct]:
    columns, plant = inputs.product_columns, inputs.plant
    assert columns
    names = columns.names(fields.PRODUCT.key) or []
    overlay = laid_over(plant, CustomerInput.grouped(_NOBODY, None), columns, [0] * len(names))
    cases = overlay.cases(slice(0, len(names)))
    of_figures = (problem for row in overlay.problems.values() for problem in row)
    if problems := [*cell_problems(columns), *of_figures, *name_problems(names, columns)]:
        raise InputError(*problems)
    added = {record.row: record for record in inputs.declared.get(policy.PRODUCTS, ())}
    keys = [fields.PRODUCT.key, *(field.key for field in fields.PLANT)]
    return [
        ShopProduct(
            name,
            _figures(cases, row),
            Settings.of_plant(inputs.declared).under(added.get(row)),
            {key: overlay.place(row, key) for key in keys},
            cases.history.pick(row),
        )
        for row, name in enumerate(names)
    ]


def _figures(cases: Cases, row: int) -> dict[str, Array]:
    return {field.key: pick(getattr(cases, field.key), row) for field in fields.PLANT}


def _on_machine(product: ShopProduct, routing: Record | None) -> ShopProduct:
    if routing is None:
        return product
    figures, places = dict(product.figures), dict(product.places)
    given = [field for field in schedule.ROUTINGS.fields if routing.number(field) is not None]
    for key, others in DROPPED_BY.items():
        if any(field.key in others for field in given):
            figures[key] = UNSET
    for field in given:
        if (value := routing.number(field, product.figures)) is None:
            raise InputError(routing.columns.readings[field.key].missing_basis)
        figures[field.key], places[field.key] = (
            field.kind.meant(shared(value)),
            routing.place(field),
        )
    return replace(product, figures=figures, places=places)
