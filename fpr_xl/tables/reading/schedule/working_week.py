"""A machine's usual week."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fpr_xl.cells import Place
from fpr_xl.diagnostics import schedule_inputs as said
from fpr_xl.errors import InputError
from fpr_xl.model.fields import Field
from fpr_xl.tables.reading.declared import Record, TableInput
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.words.units import DAYS, HOURS, WEEKS

_USUAL_DAYS, _USUAL_DAY = 5, 8  # a week's days, and a day's hours
_ROUNDING = 0.01


@dataclass(frozen=True)
class WorkingWeek:
    """A machine with its usual hours."""

    name: str
    hours: float
    days: int
    overtime: float = 0
    overtime_cost: float = 0
    running_now: str = ""
    place: Place | None = None

    @classmethod
    def read(cls, record: Record) -> "WorkingWeek":
        days, ((source, hours), *others) = _days(record), _weekly_hours(record).items()
        for field, other in others:
            if not math.isclose(other, hours, rel_tol=_ROUNDING):
                figures = {"here": other, "there": hours, "days": days, "label": source.label}
                raise InputError(said.HOURS_DISAGREE(record.place(field), **figures))
        overtime, cost = record.number(f.OVERTIME) or 0, record.number(f.OVERTIME_COST)
        if hours > 24 * days or hours + overtime > 24 * 7:
            raise InputError(said.TOO_MANY_HOURS(record.place(source), days=days))
        if overtime and cost is None:
            raise InputError(said.OVERTIME_COST_MISSING(record.place(f.OVERTIME)))
        name, running, place = record.name(f.MACHINE), record.name(f.RUNNING_NOW), record.place
        return cls(name, hours, days, overtime, cost or 0, running, place(f.MACHINE))

    @classmethod
    def usual(cls, name: str, plant: Mapping[str, float]) -> "WorkingWeek":
        """A machine that Machines does not describe works one of the plant's working weeks."""
        weeks = plant.get(WEEKS.key, 52)
        days = plant.get(DAYS.key, weeks * _USUAL_DAYS)
        hours = plant.get(HOURS.key, _USUAL_DAY * days) / weeks
        return cls(name, hours, min(max(round(days / weeks), _days_for(hours)), 7))


def check_shifts(machines: TableInput | None) -> None:
    """Shifts and their length count only together. What is wrong is added to the table."""
    if not machines or machines.errors:
        return
    halves = (f.HOURS_PER_SHIFT, f.SHIFTS_PER_DAY), (f.SHIFTS_PER_DAY, f.HOURS_PER_SHIFT)
    for given, missing in halves:
        alone = [r for r in machines if r.number(given) is not None and r.number(missing) is None]
        if lacking := [record for record in alone if not _weekly_hours(record)]:
            machines.errors.append(said.SHIFTS_MISSING(lacking[0].place(given)))
        elif alone:
            labels = {"given": given.label, "missing": missing.label}
            machines.warnings.append(said.SHIFTS_NOT_USED(alone[0].place(given), **labels))


def year_of(machines: Iterable[Record]) -> dict[str, float]:
    """The plant's working hours and days, for where it states none: the machines' mean."""
    machines = list(machines)
    hours = [own for record in machines if (own := next(iter(_weekly_hours(record).values()), 0))]
    if not hours:
        return {}
    return {HOURS.key: 52 * sum(hours) / len(hours), DAYS.key: 52 * max(map(_days, machines))}


def _weekly_hours(record: Record) -> dict[Field, float]:
    """By each of the ways in which a row gives them."""
    days = _days(record)
    times: dict[Field, float] = {f.HOURS_PER_WEEK: 1, f.HOURS_PER_DAY: days}
    if (shifts := record.number(f.SHIFTS_PER_DAY)) is not None:
        times[f.HOURS_PER_SHIFT] = shifts * days
    given = {field: record.number(field) for field in times}
    return {field: hours * times[field] for field, hours in given.items() if hours is not None}


def _days(record: Record) -> int:
    return int(record.number(f.DAYS_PER_WEEK) or _days_for(record.number(f.HOURS_PER_WEEK) or 0))


def _days_for(hours: float) -> int:
    return max(_USUAL_DAYS, math.ceil(hours / 24))
