"""The orders that are to be kept: Firm orders, and the marked and frozen rows of the last plan."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime

from fpr_xl.cells import Cell, Grid
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError
from fpr_xl.model.mps.instance import Order
from fpr_xl.model.mps.orders import UNSTAMPED, Stamp, Unplanned
from fpr_xl.model.mps.periods import Horizon
from fpr_xl.tables.reading.declared import Record, TableInput
from fpr_xl.tables.reading.schedule.shop import Shop
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words import order_sheet as words
from fpr_xl.tables.words.values import quote

_NOT_MARKED = ("", "no", "n", "false", "0", "-", "nein", "non")
_STAMP_ROWS = 4  # it stands above the header


@dataclass
class KeptOrders:
    shop: Shop
    horizon: Horizon
    firm: list[Order] = field(default_factory=list)
    unplanned: list[Unplanned] = field(default_factory=list)
    earlier: list[Order] = field(default_factory=list)  # all of the last plan's
    stamp: Stamp = UNSTAMPED
    _strays: list[Unplanned] = field(default_factory=list)  # its unmarked rows that fit no more

    def add_last_plan(self, table: TableInput | None) -> None:
        """A slip in a row that is not marked costs nothing, since the row is planned anew."""
        for block in () if table is None else table.found:
            if block.problems:  # without its header, the marks would be lost unseen
                raise InputError(*block.problems)
            self.stamp = Stamp(*(_noted(block.grid, label) for label in words.STAMP))
        for record in table or ():
            is_marked = record.name(f.FIRM).casefold() not in _NOT_MARKED
            if is_marked and (problems := record.columns.problems.get(record.row)):
                raise InputError(*problems)
            order = self._order(record, is_marked)
            if isinstance(order, Order):
                self.earlier.append(order := _as_planned(order, record))
            elif order.number and not is_marked:
                self._strays.append(order)
            if is_marked:
                self._keep(replace(order, listed=False) if isinstance(order, Order) else order)

    def add_firm_orders(self, table: TableInput | None, may_wait: bool) -> None:
        """A row of Firm orders is on the last plan too, and may have been marked there."""
        marked, planned = list(self.firm), [row for row in self.earlier if row.listed]
        for record in table or ():
            self.shop.product(record.name(f.PRODUCT), record.place(f.PRODUCT))
            order = self._order(record, is_marked=False)
            if isinstance(order, Order):
                order = replace(order, listed=True, may_wait=may_wait)
            if isinstance(order, Order) and (twin := self._twin(order, marked)):
                marked.remove(twin)
                self.firm.remove(twin)
                number = order.number or twin.number
                order = replace(order, number=number, marked=True, may_wait=False)
            if isinstance(order, Order) and (row := self._twin(order, planned)):
                planned.remove(row)
                order = replace(order, starts=row.starts if row.day == order.day else None)
            self._keep(order)

    def freeze(self, days: float) -> None:
        """Keep the last plan's orders that start in the first days, unless they are kept anyway.

        One that came from Firm orders follows that table, where it may since have been edited.
        What a Solve has added around the frozen orders is a draft, until the fence moves.
        """
        fence = f"{days:g} from {self.horizon.start}" if self.earlier else ""
        is_draft, self.stamp = fence == self.stamp.fence, self.stamp._replace(fence=fence)
        listed = [order for order in self.firm if not order.marked]
        numbers = {order.number for order in self.firm if order.number}
        rows = [order for order in self.earlier if not (order.marked or order.number in numbers)]
        candidates: list[Order | Unplanned] = [row._replace(frozen=True) for row in self._strays]
        for row in sorted(rows, key=lambda row: not row.listed):
            if twin := self._twin(row, listed):
                listed.remove(twin)
            elif not (row.listed or (row.proposed and is_draft)):
                candidates.append(row)
        for order in candidates:
            if order.day and 0 <= (order.day - self.horizon.start).days < days:
                self._keep(order)

    def _twin(self, order: Order, others: list[Order]) -> Order | None:
        def traits(of: Order) -> tuple[object, ...]:
            return of.product, of.machine, self.horizon.period_of(of.day), round(of.units)

        return next((other for other in others if traits(other) == traits(order)), None)

    def _keep(self, order: Order | Unplanned) -> None:
        if isinstance(order, Unplanned):
            self.unplanned.append(order)
        elif reason := self._obstacle(order):
            product, machine = self.shop.products[order.product], self.shop.machines[order.machine]
            rest = order.day, order.units, reason, order.marked, order.place, order.frozen
            self.unplanned.append(Unplanned(order.number, product.name, machine.name, *rest))
        else:
            self.firm.append(order)

    def _obstacle(self, order: Order) -> str | None:
        if order.day < self.horizon.start:
            return "its date has passed"
        if order.day > self.horizon.end:
            return "its date lies beyond the plan's end"
        is_routed = any(route[:2] == (order.product, order.machine) for route in self.shop.routes)
        return None if is_routed else "its product does not run on that machine"

    def _order(self, record: Record, is_marked: bool) -> Order | Unplanned:
        number, product, machine = (record.name(each) for each in (f.ORDER, f.PRODUCT, f.MACHINE))
        day, units, place = record.day(f.DAY), record.number(f.UNITS), record.place(f.DAY)

        def unplanned(reason: str) -> Unplanned:
            return Unplanned(number, product, machine, day, units, reason, is_marked, place)

        try:
            made = self.shop.product(product, place)
        except InputError:
            return unplanned(f"{quote(product)} is not one of the products")
        try:
            on = self.shop.machine(machine, place) if machine else self._only_machine(made, record)
        except InputError:
            if not machine and f.FIRM not in record.names:
                raise
            return unplanned(f"{quote(machine)} is not one of the machines")
        if not isinstance(day, date) or not units:
            return unplanned("it has no date or no quantity")
        return Order(made, on, day, units, number, place, marked=is_marked)

    def _only_machine(self, product: int, record: Record) -> int:
        machines = [route.machine for route in self.shop.routes if route.product == product]
        if len(machines) > 1:
            raise InputError(said.MACHINE_NOT_NAMED(record.place(f.MACHINE)))
        return machines[0]


def _as_planned(order: Order, record: Record) -> Order:
    """With what the columns that we wrote say of it."""
    table = record.columns.table

    def under(header: str) -> Cell:
        ours = (cells for cells in table.grid.columns if cells[table.header or 0] == header)
        return next((cells[table.rows[record.row]] for cells in ours), None)

    status, start, end = str(under(words.STATUS)), under(words.START), under(words.END)
    # A row whose date was edited has lost its place in the running order.
    is_off_day = words.LATE in status or words.EARLY in status
    return replace(
        order,
        listed=status.startswith(words.LISTED),
        proposed=status.startswith(words.PLANNED),
        starts=start
        if isinstance(start, datetime) and (start.date() == order.day or is_off_day)
        else None,
        ends=end.date() if isinstance(end, datetime) else None,
    )


def _noted(grid: Grid, label: str) -> str:
    for across, cells in enumerate(grid.columns):
        if label in (top := list(cells[:_STAMP_ROWS])):
            _, row, column, _ = grid.place(top.index(label), across)
            return str(grid.at(row, column + 2) or "")
    return ""
