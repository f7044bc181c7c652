"""The running order of given lots, against trying every order."""

import math
import random
from itertools import chain, permutations, product

import pytest

from fpr_xl.model.mps.instance import Setup
from fpr_xl.model.mps.optimiser.construction.ordering import reordered
from fpr_xl.model.mps.optimiser.plant import Plant
from fpr_xl.model.mps.replay.projection import setups_of
from tests.support.schedules import firm, lot, plant


def changing_over(draw, **fields):
    setups = (None, *(Setup(0, cost) for cost in range(10, 90, 10)))
    changeovers = {(0, *pair): draw.choice(setups) for pair in permutations(range(5), 2)}
    return plant(*[[0, 0, 0]] * 5, changeovers=changeovers, **fields)


def cost(instance, lots):
    return sum(setup.cost if setup else math.inf for setup in setups_of(instance, lots))


@pytest.mark.parametrize("spans", [True, False])
@pytest.mark.parametrize("seed", range(5))
def test_three_weeks_lots_are_put_in_their_cheapest_order(seed, spans):
    instance = changing_over(draw := random.Random(seed), lots_span_periods=spans)
    weeks = [[lot(at, t, 1) for at in draw.sample(range(5), n)] for t, n in enumerate((4, 2, 4))]
    orders = (list(chain(*order)) for order in product(*map(permutations, weeks)))
    found = reordered(Plant(instance), given := list(chain(*weeks)))
    assert cost(instance, found) == min(cost(instance, order) for order in orders)
    assert (sorted(found), [each.period for each in found]) == (
        sorted(given),
        [each.period for each in given],
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_week_with_a_firm_order_stays_as_it_is_and_a_lot_that_runs_on_stays_last(seed):
    instance = changing_over(random.Random(seed), firm_orders=[firm(1, 0, 1)])
    kept = [lot(0, 0, 1), lot(1, 0, 1, firm=0), lot(2, 0, 1)]
    found = reordered(Plant(instance), [*kept, lot(0, 1, 1), lot(3, 1, 1), lot(4, 1, 1, 1)])
    assert (found[:3], found[-1]) == (kept, lot(4, 1, 1, 1))
