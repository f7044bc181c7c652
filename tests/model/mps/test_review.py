"""Causes, cures and simpler rules. A week has 40 hours: a setup of 2, and 380 units."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fpr_xl.model.mps.replay import broken_rules
from fpr_xl.model.mps.requirements import Requirements
from fpr_xl.model.mps.review.baselines import baselines
from fpr_xl.model.mps.review.horizon import weeks_to_plan
from fpr_xl.tables.results.schedule_review import comparison_table
from fpr_xl.tables.results.schedule_tables import schedule_headline
from tests.support import mps_cases, mps_plants
from tests.support.schedules import A, B, C, firm, lot, plant, said, scheduled


def test_a_sound_schedule_has_no_warning():
    assert scheduled(plant([100, 100]), [lot(A, 0, 200)]).warnings == []


def test_a_shortage_names_who_what_when_and_the_hours_missing():
    instance = plant([430, 500, 0], transit=0)
    schedule = scheduled(instance, [lot(A, 0, 380, 400, 150)], [[380, 400, 150]])
    assert [(each.period, each.units, each.cause) for each in schedule.shortages] == [
        (0, 50, "machine hours"),
        (1, 150, "machine hours"),
    ]
    [warning] = schedule.warnings
    assert warning.text.startswith(
        "Acme is short of up to 150 A from 8 Jan 2027, and is caught up by 22 Jan 2027. About 15 "
        "hours are missing on Press, 5 of them by 8 Jan 2027."
    )


def test_a_product_that_is_not_made_at_all_lacks_a_setup_too():
    schedule = scheduled(plant([380], [100]), [lot(A, 0, 380)], [[380], [0]])
    assert schedule.warnings[0].text.startswith(
        "The plant is short of 100 B from 8 Jan 2027, and is not caught up within the horizon. "
        "About 12 hours are missing on Press by 8 Jan 2027."
    )


def test_the_largest_shortage_comes_first_and_separate_spells_stay_apart():
    instance = plant([10, 0, 30, 0, 20], transit=0, product={"on_hand": 60})
    [warning] = scheduled(instance, [], [[0, 10, 0, 30, 0]]).warnings
    assert warning.text.startswith(
        "Acme is short of 30 A from 22 Jan 2027, and is caught up by 29 Jan 2027. Acme is short of "
        "20 A from 5 Feb 2027, and is not caught up within the horizon. The table of shortages "
        "lists 1 more with this cause."
    )


def test_a_backlog_keeps_its_cause_while_it_is_worked_off():
    schedule = scheduled(plant([500, 0, 0]), [lot(A, 0, 380, 100), lot(A, 2, 20)], [[380, 100, 20]])
    assert [each.cause for each in schedule.shortages] == ["machine hours"] * 2


@pytest.mark.parametrize(
    ("forbidden", "cause"), [([(B, A)], "search"), ([(B, A), (B, C)], "forbidden changeover")]
)
def test_forbidden_changeovers_are_blamed_only_if_no_other_product_leads_round_them(
    forbidden, cause
):
    changeovers = {(0, *pair): None for pair in forbidden}
    instance = plant([100], [0], [0], machine={"running_now": B}, changeovers=changeovers)
    assert [each.cause for each in scheduled(instance, [], [[0]] * 3).shortages] == [cause]


@pytest.mark.parametrize(
    ("instance", "code"),
    [
        (plant([100], transit=2), "short-for-transit"),
        (plant([100], transit=9), "short-for-transit"),
        (replace(plant([100]), routings=[]), "short-of-a-machine"),
        (plant([100], routing={"min_lot": 390}), "short-of-hours"),
        (
            plant([100], [0], machine={"running_now": B}, changeovers={(0, B, A): None}),
            "short-for-changeovers",
        ),
        (plant([100], product={"safety_stock": 5}), "short-unexplained"),
    ],
)
def test_each_cause_of_a_shortage_gives_one_message(instance, code):
    schedule = scheduled(instance, [], [[0]] * len(instance.lanes))
    assert [warning.code for warning in schedule.warnings] == [code]


@pytest.mark.parametrize(
    ("given", "lots", "code"),
    [
        ({"product": {"shelf_life": 7, "on_hand": 300}}, [], "on-hand"),
        ({"firm_orders": [firm(A, 0, 300)]}, [lot(A, 0, 300, firm=0)], "firm-order"),
        ({"routing": {"min_lot": 300}}, [lot(A, 0, 300)], "lot-size"),
        ({"routing": {"lot_multiple": 150}}, [lot(A, 0, 300)], "lot-size"),
        ({}, [lot(A, 0, 300)], "built-ahead"),
    ],
)
def test_stock_that_outlasts_its_shelf_life_is_named_with_its_cause(given, lots, code):
    instance = plant([100] * 3, **{"product": {"shelf_life": 7}} | given)
    [warning] = scheduled(instance, lots).warnings
    assert warning.code == f"shelf-life-{code}"
    assert "100 A on 8 Jan 2027" in warning.text


def test_an_overflowing_store_is_told_the_space_that_would_do():
    instance = plant([100] * 3, product={"space_per_unit": 2}, storage_space=150)
    assert said(scheduled(instance, [lot(A, 0, 300)])) == {
        "storage-overflows": "The stock passes the Storage space of 150 by up to 250 from 8 Jan "
        "2027 to 15 Jan 2027, mainly as stock must be built ahead to avoid a shortage (A). Find "
        "space for 400, or add hours to the periods that follow."
    }


@pytest.mark.parametrize(
    ("demand", "product", "space", "code", "cure"),
    [
        (350, {}, np.inf, "hours", "about 2 more hours on Press, the first by 8 Jan 2027"),
        (210, {"shelf_life": 1}, np.inf, "shelf-life", "Lower Safety stock by that much"),
        (100, {}, 30, "space", "Raise Storage space to 50"),
    ],
)
def test_missing_safety_stock_is_named_with_its_cause(demand, product, space, code, cure):
    instance = plant([demand], product={"safety_stock": 50} | product, storage_space=space)
    [warning] = scheduled(instance, [lot(A, 0, demand + 30)]).warnings
    assert warning.code == f"safety-stock-{code}"
    assert "20 A on 8 Jan 2027" in warning.text
    assert cure in warning.text


def test_a_breach_that_comes_and_goes_is_not_called_one_spell():
    instance = plant([100] * 3, product={"safety_stock": 50})
    [warning] = scheduled(instance, [lot(A, 0, 100), lot(A, 1, 200)]).warnings
    assert "50 A in 2 periods between 8 Jan 2027 and 22 Jan 2027" in warning.text


@pytest.mark.parametrize(("holding_cost", "weeks"), [(36.5, 4), (365, None)])
def test_a_short_horizon_is_told_the_weeks_that_hold_two_economic_lots(holding_cost, weeks):
    """A cycle lasts sqrt(2 * 100 / (0.7 * 100)) = 1.7 weeks, or 0.5 at ten times the holding."""
    assert weeks_to_plan(plant([100] * 2, product={"holding_cost": holding_cost}), [A]) == weeks


def test_an_early_stop_is_reported():
    schedule = scheduled(plant([0]), [], stopped="Esc was pressed")
    assert "Esc was pressed" in said(schedule)["stopped-early"]


def test_the_bound_is_at_least_the_unavoidable_cost_if_all_demand_is_met():
    schedule = scheduled(plant([100]), [lot(A, 0, 100)])
    assert (schedule.cost, schedule.lower_bound, schedule.gap) == (200, 100, 1)
    assert scheduled(plant([100]), [lot(A, 0, 50)], [[50]]).lower_bound == 0


def test_simpler_rules_are_priced_and_their_larger_closing_stock_is_pointed_out():
    instance = plant([100] * 3, product={"current_lot_size": 250})
    assert [row[:4] + row[5:] for row in comparison_table(scheduled(instance, [lot(A, 0, 300)]))][
        1:
    ] == [
        ["This schedule", approx(300 + 100 + 300 * 0.7), 1, 0, 0, ""],
        ["Lot-for-lot", approx(300 + 3 * 100), 3, 0, 0, ""],
        [
            "Today's lot sizes",
            approx(500 + 2 * 100 + (150 + 50 + 200) * 0.7),
            2,
            0,
            200,
            "It ends with 200 more units in stock, and so pays 200 more for making.",
        ],
    ]


def test_lot_for_lot_starts_earlier_where_its_machine_is_full():
    instance = plant([0, 300], [0, 200])
    [(_, plan)] = baselines(instance, [], Requirements(instance))
    assert plan.lateness == 0
    assert plan.made == approx(np.array([[120, 180], [0, 200]]))


def test_a_simpler_rule_that_is_late_says_so():
    instance = plant([190, 200, 0], [170, 180, 0])
    lots = [lot(A, 0, 190), lot(B, 0, 170, 180), lot(A, 1, 200)]
    assert comparison_table(scheduled(instance, lots))[2][-1] == "It is later."


@pytest.mark.parametrize("seed", range(40))
def test_simpler_rules_keep_every_rule(seed):
    draw = random.Random(seed)
    kinds = [kind for kind in mps_plants.KINDS if draw.random() < 0.4]
    tables = mps_plants.invented(seed, 4, 2, seed % 3, 6, kinds, draw.choice((0.5, 0.9, 1.6)))
    instance = mps_cases.instance(tables)
    products = [
        replace(each, current_lot_size=draw.randint(1, 9) * 999) for each in instance.products
    ]
    instance = replace(instance, products=products)
    for _, plan in baselines(instance, [], Requirements(instance)):
        assert broken_rules(instance, plan.decisions) == []


def test_the_headline_names_the_overtime_that_has_to_be_arranged_now():
    instance = plant([430, 400], machine={"overtime": np.full(2, 10.0)})
    headline = schedule_headline(scheduled(instance, [lot(A, 0, 430), lot(A, 1, 400)]))
    assert "The first period needs 5 h of overtime." in headline
    assert "overtime" not in schedule_headline(scheduled(plant([100]), [lot(A, 0, 100)]))


def test_the_headline_counts_the_first_periods_nearly_empty_trucks():
    instance = plant([5, 5], transit=0, product={"on_hand": 10}, lane={"truck_load": 100})
    assert "needs 1 nearly empty truck." in schedule_headline(scheduled(instance, []))
