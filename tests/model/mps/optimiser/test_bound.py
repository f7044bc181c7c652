"""The relaxation and its cuts, which give the bound of any plant that is not proved outright."""

import numpy as np
import pytest

from fpr_xl.model.mps.optimiser.construction import construct
from fpr_xl.model.mps.optimiser.formulation.encoding import encode
from fpr_xl.model.mps.optimiser.formulation.model import COST, OFF_DAY, Model
from fpr_xl.model.mps.optimiser.milp.branching import BranchAndBound, PseudoCosts
from fpr_xl.model.mps.optimiser.milp.effort import Effort
from fpr_xl.model.mps.optimiser.milp.solver import Solver
from fpr_xl.model.mps.optimiser.plant import Plant
from fpr_xl.model.mps.optimiser.search.incumbent import Incumbent
from fpr_xl.model.mps.optimiser.search.relaxation import no_worse
from tests.support import brute_force, mps_cases, mps_plants
from tests.support.odd_plants import odd_plant


def first_incumbent(instance):
    model = Model(plant := Plant(instance))
    return Incumbent(model, encode(model, construct(plant)), Effort(1e9, 1e9, lambda: None))


class OnlySubtours:
    def __init__(self, separator):
        self.lazy = separator.lazy

    def cuts(self, values, reach):
        return self.lazy(values)


def exact(incumbent):
    """The least cost with no more breach, by branch and bound with none of the cuts in doubt."""
    model = incumbent.model
    problem = incumbent.subproblem(np.ones(len(model.program), bool), held=COST, relaxed=True)
    separator = OnlySubtours(incumbent.separator(problem))
    solver = Solver(problem, model.program.cost, separator, incumbent.effort)
    costs = PseudoCosts(np.full(len(model.program), 0.01), 1e4)
    found = BranchAndBound(solver, costs, np.inf, 1e-4).run(work=5)
    assert found.finished
    return found.values


def bound_and_optimum(instance):
    incumbent = first_incumbent(instance)
    model, best = incumbent.model, exact(incumbent)
    (relaxation := no_worse(incumbent)).tighten(work=0.2)
    rows, values = relaxation.lp.rows, best[relaxation.problem.columns] / relaxation.problem.scale
    assert (rows.activity(values) >= rows.lower - 1e-4).all(), "a cut cuts off the optimum"
    return relaxation.lower_bound(), model.price(best), model.controllable(best)


@pytest.mark.slow
@pytest.mark.parametrize("kind", mps_plants.KINDS)
def test_the_bound_of_an_invented_plant_is_under_its_optimum_and_near_it(kind):
    tables = mps_plants.invented(3, products=2, machines=2, weeks=4, kinds=[kind], load=0.5)
    bound, optimum, controllable = bound_and_optimum(mps_cases.instance(tables))
    assert optimum - 0.35 * controllable < bound <= optimum + 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_bound_pays_for_changing_over_between_two_families(seed):
    """Within a family a changeover is cheap, and a half of the machine could stay in each."""
    tables = mps_plants.invented(seed, products=4, customers=0, weeks=3, load=0.5)
    names = [row["Product"] for row in tables["Products"]]
    for row in tables["Products"]:
        row |= {"On hand": 0, "Holding cost": 20}
    tables["Changeovers"] = [
        {"From": before, "To": name, "Setup cost": 20 if (a < 2) == (b < 2) else 2000}
        for a, before in enumerate(names)
        for b, name in enumerate(names)
    ]
    bound, optimum, controllable = bound_and_optimum(mps_cases.instance(tables))
    assert optimum - 0.15 * controllable < bound <= optimum + 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_the_bound_of_an_odd_plant_is_under_its_optimum(seed):
    bound, optimum, _ = bound_and_optimum(odd_plant(seed, periods=4))
    assert bound <= optimum + 1e-4


@pytest.mark.parametrize("kind", brute_force.KINDS)
def test_the_program_prices_a_schedule_as_the_replay_does(kind):
    instance = brute_force.tiny_plant(0, kind)
    incumbent = first_incumbent(instance)
    model, replayed = incumbent.model, brute_force.score(instance, construct(Plant(instance)))
    assert model.program.allows(incumbent.values, model.limits())
    priced = (*np.delete(incumbent.score.breaches, OFF_DAY), model.price(incumbent.values))
    assert priced == pytest.approx(replayed, abs=1e-3)
