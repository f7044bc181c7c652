"""Tiny plants with round figures, and schedules for them whose lots a test lays down itself.

A machine works 8 hours a day from Monday to Friday and makes 10 units an hour. A setup takes 2
hours and costs 100, a unit costs 1 to make and 0.7 to hold for a week, and a truck costs 50.
"""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from fpr_xl.model.mps.decisions import Decisions, Lot, Optimised
from fpr_xl.model.mps.instance import (
    Customer,
    Instance,
    Lane,
    Machine,
    Order,
    Product,
    Routing,
    Setup,
)
from fpr_xl.model.mps.planner import schedule_of
from fpr_xl.model.mps.replay import project
from fpr_xl.model.mps.requirements import Requirements
from fpr_xl.model.mps.review.baselines import baselines
from tests.support.mps_cases import weeks

MONDAY = date(2027, 1, 4)
A, B, C = range(3)


def day(number):
    """Day 0 is the first Monday."""
    return MONDAY + timedelta(number)


def plant(*demands, product=(), routing=(), machine=(), lane=(), transit=None, **fields):
    """A product, A, B and so on, for each list of weekly demands. With `transit`, Acme buys."""
    horizon, count = weeks(MONDAY, len(demands[0])), range(len(demands))
    hours = np.tile([8.0] * 5 + [0] * 2, len(horizon))
    buyer = None if transit is None else 0
    return Instance(
        horizon,
        [replace(Product(chr(ord("A") + at), 36.5), **dict(product)) for at in count],
        [replace(Machine("Press", hours, np.zeros(len(horizon))), **dict(machine))],
        [replace(Routing(at, 0, Setup(2, 100), 0.1, 1), **dict(routing)) for at in count],
        [replace(Lane(at, buyer, np.array(demands[at], float)), **dict(lane)) for at in count],
        [] if transit is None else [Customer("Acme", 50, transit)],
        **fields,
    )


def lot(product, week, *parts, firm=None):
    return Lot(product, 0, week, parts, firm)


def firm(product, on, units, number="", marked=False):
    return Order(product, 0, day(on), units, number, marked=marked)


def decided(instance, lots, sent=None):
    """Unless told, each week's demand is sent in that week."""
    sent = [lane.demand for lane in instance.lanes] if sent is None else sent
    return Decisions(lots, np.array(sent, float))


def scheduled(instance, lots, sent=None, stopped=None, **last_plan):
    decisions = decided(instance, lots, sent)
    optimised = Optimised(decisions, project(instance, decisions).cost, 0, stopped)
    return schedule_of(instance, optimised, **last_plan)


def lot_for_lot(instance, **last_plan):
    """A schedule for a plant of any size, with no search."""
    plan = baselines(instance, [], Requirements(instance))[0].projection
    optimised = Optimised(plan.decisions, plan.cost, plan.unavoidable_cost)
    return schedule_of(instance, optimised, **last_plan)


def as_released(schedule):
    """The orders as next week's solve reads them."""
    return [
        Order(*order.lot[:2], order.day, order.quantity, order.number, starts=order.times.start.at)
        for order in schedule.orders
    ]


def said(schedule):
    return {warning.code: warning.text for warning in schedule.warnings}
