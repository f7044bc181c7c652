"""Orders one machine's jobs by simulated annealing, of a population that numpy moves at once."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.milp.effort import Effort
from fpr_xl.model.mps.optimiser.milp.program import Index

_POPULATION, _STAGES = 48, 150
_HOT, _COLD = 0.25, 0.03  # temperatures, as shares of a usual changeover's cost
_MOVES = 20_000  # drawn beforehand


class Jobs(NamedTuple):
    """In order of product and deadline. Times are the machine's hours from the start.

    The changeovers are by the job before, and last for none, and then by the job.
    """

    product: Index
    hours: Array
    deadline: Array
    holding: Array  # the cost of being an hour early
    changeover_hours: Array
    changeover_cost: Array


def annealed(jobs: Jobs, random: np.random.Generator, effort: Effort, work: float) -> Index:
    """The cheapest order found, if each job is run as late as it can be."""
    count, price = len(jobs.hours), _Prices(jobs)
    moves = _moves(count, random)
    orders = np.tile(np.argsort(jobs.deadline, kind="stable"), (_POPULATION, 1))
    costs, offsets = price(orders), np.arange(_POPULATION)[:, None] * count
    best, least = orders[0].copy(), costs[0]
    step_work = 3e-5 + 2.2e-8 * orders.size
    steps = int(min(work / step_work, 25 * count**2) / _STAGES) + 1
    temperatures = price.usual_changeover * np.geomspace(_HOT, _COLD, _STAGES + 1)
    for temperature, cooler in pairwise(temperatures):
        if effort.interrupted():
            break
        effort.spent += steps * step_work
        allowances = random.exponential(temperature, (steps, _POPULATION))
        draws = random.integers(_MOVES, size=allowances.shape)
        for drawn, allowed in zip(draws, allowances, strict=True):
            trials = orders.take(moves[drawn] + offsets)
            trial_costs = price(trials)
            kept = np.flatnonzero(trial_costs < costs + allowed)
            orders[kept], costs[kept] = trials[kept], trial_costs[kept]
        # Each product's jobs go back into the order of their deadlines, which cannot be dearer.
        places = np.argsort(jobs.product[orders], axis=1, kind="stable")
        np.put_along_axis(orders, places, np.arange(count), 1)
        costs = price(orders)
        if costs.min() < least:
            best, least = orders[costs.argmin()].copy(), costs.min()
        survivors = _resampled(costs * 2 * (1 / cooler - 1 / temperature), random)
        orders, costs = orders[survivors], costs[survivors]
    return best


def _resampled(energies: Array, random: np.random.Generator) -> Index:
    """As in population annealing: the lower a member's energy, the more copies of it go on."""
    fitness = np.exp(energies.min() - energies).cumsum()
    evenly = (np.arange(len(fitness)) + random.random()) * fitness[-1] / len(fitness)
    return np.searchsorted(fitness, evenly)


class _Prices:
    def __init__(self, jobs: Jobs) -> None:
        allowed = np.isfinite(jobs.changeover_cost)
        paid = jobs.changeover_cost[allowed & (jobs.changeover_cost > 0)]
        self.usual_changeover = (
            float(np.median(paid)) if len(paid) else float(jobs.holding @ jobs.hours) + 1e-9
        )
        barred = 10 * max(paid.max(initial=0), self.usual_changeover)
        self._jobs, self._overrun = jobs, barred / max(jobs.hours.mean(), 1e-9)
        self._cost = np.where(allowed, jobs.changeover_cost, barred).ravel()
        self._hours = (np.where(allowed, jobs.changeover_hours, 0) + jobs.hours).ravel()

    def __call__(self, orders: Index) -> Array:
        """Up to a constant. An order that would have to begin before the start is penalised."""
        count, pairs = orders.shape[1], orders.copy()
        pairs[:, 1:] += orders[:, :-1] * count
        pairs[:, 0] += count * count
        unbroken = self._hours.take(pairs).cumsum(1)
        slack = self._jobs.deadline.take(orders) - unbroken
        idle = np.minimum.accumulate(slack[:, ::-1], axis=1)[:, ::-1]
        costs = self._cost.take(pairs) - self._jobs.holding.take(orders) * (unbroken + idle)
        return costs.sum(1) - self._overrun * np.minimum(idle[:, 0], 0)


def _moves(count: int, random: np.random.Generator) -> Index:
    """Permutations that exchange two short runs of jobs, one of which may be empty."""
    first = random.geometric(0.45, _MOVES)
    second = random.geometric(0.45, _MOVES) * (random.random(_MOVES) < 0.4)
    between = random.geometric(1 / 8, _MOVES)
    first, second = np.where(random.random(_MOVES) < 0.5, [first, second], [second, first])
    between = between % np.maximum(1, count + 1 - first - second)
    length = first + between + second
    start = (random.random(_MOVES) * (count + 1 - length)).astype(int)
    first, between, second, length = (each[:, None] for each in (first, between, second, length))
    at = np.arange(count) - start[:, None]
    shift = np.select(
        [at < second, at < second + between], [first + between, first - second], -second - between
    )
    return np.arange(count) + shift * ((at >= 0) & (at < length) & (length <= count))
