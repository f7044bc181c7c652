"""There is always a schedule, it is the same each time, and it is never silly."""

import random
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fpr_xl.model.mps.instance import Instance, Lane, Machine, Product, Routing, Setup
from fpr_xl.model.mps.optimiser import optimise, simplifying
from fpr_xl.model.mps.optimiser.plant import Plant
from fpr_xl.model.mps.replay import broken_rules, project
from fpr_xl.progress import Monitor
from tests.support import mps_cases
from tests.support.mps_plants import KINDS, START, invented
from tests.support.odd_plants import odd_plant


def plant(*size, seed=0, **options):
    return mps_cases.instance(invented(seed, *size, **options), "quick")


def replayed(instance, found):
    assert broken_rules(instance, found.decisions) == []
    projection = project(instance, found.decisions)
    assert projection.cost == pytest.approx(found.cost, abs=1e-3)
    assert -np.inf < found.lower_bound <= found.cost
    return projection


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_an_odd_plant_gets_a_schedule_that_keeps_the_rules(seed):
    replayed(instance := odd_plant(seed, periods=4), optimise(instance))


@pytest.mark.slow
def test_a_plant_too_large_to_prove_gets_the_same_schedule_twice_and_reports_its_progress():
    instance, reports = plant(9, 2, 3, 12, kinds=("calendar", "transit")), []
    first, second = optimise(instance, Monitor(reports.append)), optimise(instance)
    projection = replayed(instance, first)
    assert (projection.lateness, first.stopped) == (0, None)
    assert first.cost - first.lower_bound < 0.15 * (first.cost - projection.unavoidable_cost)
    assert first.decisions.lots == second.decisions.lots
    assert np.array_equal(first.decisions.shipments, second.decisions.shipments)
    assert len(reports) > 2
    assert [report.done for report in reports] == sorted(report.done for report in reports)


@pytest.mark.parametrize("polls", [0, 2])
def test_a_search_that_is_stopped_keeps_its_best_schedule_and_says_why(polls):
    instance = plant(25, 3, 8, 26, kinds=set(KINDS) - {"no spanning"}, load=0.6)
    reasons = iter([None] * polls)
    found = optimise(instance, Monitor(stop_reason=lambda: next(reasons, "Esc was pressed")))
    projection = replayed(instance, found)
    assert found.stopped == "Esc was pressed"
    assert projection.units_short < 0.1 * instance.demand.sum()
    assert [lot.firm for lot in found.decisions.lots].count(0) == 1


def test_a_product_with_no_routing_is_late_and_the_others_are_not():
    instance = plant(3, 1, 0, 5)
    instance = replace(instance, routings=instance.routings[1:])
    backlog = replayed(instance, optimise(instance)).backlog
    unmet = np.maximum(0, instance.demand[0].cumsum() - instance.products[0].on_hand)
    assert backlog[0] == pytest.approx(unmet)
    assert not backlog[1:].any()


def test_with_no_demand_nothing_is_made_or_sent():
    instance = plant(3, 1, 2, 5)
    instance = replace(instance, lanes=[replace(n, demand=0 * n.demand) for n in instance.lanes])
    found = optimise(instance)
    assert (list(found.decisions.lots), found.decisions.shipments.any()) == ([], False)
    assert found.lower_bound == pytest.approx(found.cost, abs=0.1)


@pytest.mark.parametrize("scrap_cost", [0, -500])
def test_nothing_is_left_over_when_making_and_holding_are_free_or_earn_money(scrap_cost):
    instance = plant(2, 1, 2, 5, load=0.4)
    instance = replace(
        instance,
        products=[replace(product, holding_cost=0) for product in instance.products],
        routings=[
            replace(routing, unit_cost=0, rework_cost=0, scrap_cost=scrap_cost)
            for routing in instance.routings
        ],
        lanes=[replace(lane, holding_cost=0, freight=0) for lane in instance.lanes],
    )
    projection = replayed(instance, optimise(instance))
    assert (projection.lateness, projection.closing_stock) == pytest.approx((0, 0), abs=1e-3)


def test_a_firm_order_that_cannot_fit_is_left_unkept_and_one_under_the_min_lot_is_kept():
    instance = plant(3, 1, 2, 5, kinds=("pallets", "firm"))
    order = instance.firm_orders[0]
    instance = replace(instance, firm_orders=[replace(order, units=units) for units in (1e9, 7)])
    replayed(instance, found := optimise(instance))
    kept = {lot.firm: lot.units for lot in found.decisions.lots if lot.firm is not None}
    assert kept == pytest.approx({1: 7})


@pytest.mark.slow
def test_highs_is_not_loaded_until_a_schedule_is_wanted():
    code = "import sys, fpr_xl.cli, fpr_xl.model.mps.planner; sys.exit('highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_first_schedule_goes_round_a_forbidden_changeover_by_a_third_product():
    instance = plant(3, 1, 0, 8, load=0.4)
    bridge = instance.lanes[2]
    instance = replace(
        instance,
        lanes=[*instance.lanes[:2], replace(bridge, demand=0 * bridge.demand)],
        changeovers={(0, 0, 1): None, (0, 1, 0): None},
    )
    found = optimise(instance, Monitor(stop_reason=lambda: "Esc"))
    assert replayed(instance, found).lateness == 0


@pytest.mark.slow
@pytest.mark.parametrize("most_arcs", [1000, 400])
def test_a_plant_with_too_many_changeovers_is_cut_down_and_its_bound_still_holds(
    monkeypatch, most_arcs
):
    instance = plant(14, 2, 2, 8, kinds=("changeovers",), load=0.5)
    known = optimise(instance, Monitor(stop_reason=lambda: "Esc")).cost
    monkeypatch.setattr(simplifying, "MOST_ARCS", most_arcs)
    assert simplifying.arcs(Plant(instance)) > most_arcs
    projection = replayed(instance, found := optimise(instance))
    assert projection.lateness == 0
    assert projection.unavoidable_cost < found.lower_bound < found.cost < known


@pytest.mark.slow
def test_annealing_finds_the_best_order_where_each_week_makes_one_batch():
    """The optimum is found by dynamic programming over the batches made and the last product."""
    draw, weeks, products = random.Random(0), 30, range(4)
    costs = {(a, b): draw.randint(50, 150) * (a != b) for a in products for b in products}
    demand = np.zeros((4, weeks))
    for week in draw.sample(range(4, weeks), 22):
        demand[draw.choice(products), week] = 1

    @cache
    def least(week, made, last):
        if week == weeks:
            return 0
        options = [(made, last, 0)]
        for at in products:
            if made[at] < demand[at].sum():
                more = tuple(units + (each == at) for each, units in enumerate(made))
                options.append((more, at, costs.get((last, at), 0)))
        stocks = [np.subtract(more, demand[:, : week + 1].sum(1)) for more, _, _ in options]
        totals = (
            cost + 10 * stock.sum() + least(week + 1, more, at)
            for (more, at, cost), stock in zip(options, stocks, strict=True)
            if stock.min() >= 0
        )
        return min(totals, default=np.inf)

    instance = Instance(
        mps_cases.weeks(START, weeks),
        [Product(f"P{at}", 10 * 365 / 7) for at in products],
        [Machine("Line", np.tile([1.0, 0, 0, 0, 0, 0, 0], weeks), np.zeros(weeks))],
        [Routing(at, 0, Setup(0, 0), run_hours=1, lot_multiple=1) for at in products],
        [Lane(at, None, demand[at]) for at in products],
        changeovers={(0, *pair): Setup(0, cost) for pair, cost in costs.items()},
        effort="quick",
    )
    found, optimum = optimise(instance), least(0, (0, 0, 0, 0), None)
    assert replayed(instance, found).lateness == 0
    assert found.lower_bound <= optimum + 1e-6
    assert found.cost <= 1.01 * optimum


@pytest.mark.slow
def test_even_a_quick_search_leaves_no_whole_pallet_over_and_keeps_the_safety_stock():
    instance = plant(16, 2, 4, 16, seed=8, kinds=("pallets", "stock limits"), load=0.6)
    projection = replayed(instance, optimise(instance))
    over = projection.stock[:, -1] - instance.safety_stock[:, -1]
    pallets = {routing.product: routing.lot_multiple for routing in instance.routings}
    assert not projection.under_safety.any()
    assert [at for at, units in enumerate(over) if units >= pallets[at]] == []
