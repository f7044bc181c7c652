"""Branch and bound, for the many small subproblems of a search.

HiGHS's own takes longer to prepare than most of these need in all, starts each with no knowledge
of the last, and takes no lazy constraints.
"""

import copy
import heapq
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from fpr_xl.model.arrays import Array
from fpr_xl.model.mps.optimiser.milp.solver import Solver

_WHOLE = 1e-7
_MOST_LOSS = 0.02  # of the objective: no more is put down to one rounding


class PseudoCosts:
    """What rounding each column of a program down and up has cost so far, for each unit.

    `size` is that of the whole objective, and `shares` of it are the first guesses.
    """

    def __init__(self, shares: Array, size: float) -> None:
        self.size = size
        self.total = np.tile(shares * size / 2, (2, 1))
        self.count = np.full_like(self.total, 0.5)

    def copy(self) -> "PseudoCosts":
        return copy.deepcopy(self)

    def join(self, copies: Sequence["PseudoCosts"]) -> None:
        """Adds what each has recorded since it was copied."""
        self.total += sum(each.total - self.total for each in copies)
        self.count += sum(each.count - self.count for each in copies)

    def record(self, way: int, column: int, distance: float, loss: float) -> None:
        self.total[way, column] += min(max(0, loss), _MOST_LOSS * self.size) / max(distance, 0.05)
        self.count[way, column] += 1


class Outcome(NamedTuple):
    values: Array | None  # of the best solution under the cutoff
    bound: float  # the least that any solution costs
    finished: bool


class _Node(NamedTuple):
    estimate: float
    number: int
    bound: float
    lower: Array
    upper: Array
    branch: tuple[int, int, float] | None = None  # the way, the column and how far it was rounded


class BranchAndBound:
    """Plunges from the node with the best estimate. Each solution must gain `gap` on the last."""

    def __init__(self, solver: Solver, costs: PseudoCosts, cutoff: float, gap: float) -> None:
        self._solver, self._costs, self._cutoff, self._gap = solver, costs, cutoff - gap, gap
        self._columns = solver.problem.columns[solver.whole]
        self._waiting: list[_Node] = []
        self._numbers = count()
        self._best: Array | None = None

    def run(self, work: float) -> Outcome:
        solver, effort, waiting = self._solver, self._solver.effort, self._waiting
        node, until = None, effort.spent + work
        if (root := solver.relax(self._cutoff, work)) is not None:
            bounds = solver.problem.lower[solver.whole], solver.problem.upper[solver.whole]
            node = _Node(0, next(self._numbers), solver.objective(root), *bounds)
        until, plunging = max(until, effort.spent + work / 2), True
        while (node or waiting) and not effort.interrupted():
            if effort.spent > until + 2 * work * plunging:  # the first plunge is worth ending
                break
            node = self._explore(node or heapq.heappop(waiting))
            plunging &= node is not None
        left = [each.bound for each in (*waiting, node) if each and each.bound < self._cutoff]
        bound = min(left, default=self._cutoff) if solver.sure else -np.inf
        finished = solver.sure and not left
        return Outcome(None if self._best is None else solver.polish(self._best), bound, finished)

    def _explore(self, node: _Node) -> _Node | None:
        """Returns the node to plunge into."""
        solver = self._solver
        if node.bound >= self._cutoff:
            return None
        solution = solver.solve_within(node.lower, node.upper, self._cutoff)
        bound = self._cutoff if solution is None else solver.objective(solution)
        if node.branch:
            self._costs.record(*node.branch, bound - node.bound)
        if solution is None:
            return None
        value = solution[solver.whole].clip(node.lower, node.upper)
        if (abs(value - np.rint(value)) > _WHOLE).any():
            return self._branch(node._replace(bound=bound), value)
        if solver.add_lazy(solution):
            return node._replace(bound=bound, branch=None)
        self._best, self._cutoff = solution, bound - self._gap
        return None

    def _branch(self, node: _Node, value: Array) -> _Node:
        """On the column whose two pseudo-costs have the greatest product."""
        open_ = np.flatnonzero(abs(value - np.rint(value)) > _WHOLE)
        part, columns = value[open_] % 1, self._columns[open_]
        distance = np.array([part, 1 - part])
        losses = distance * self._costs.total[:, columns] / self._costs.count[:, columns]
        chosen = int((losses + 1e-8 * self._costs.size).prod(0).argmax())
        estimate = node.bound + losses.min(0).sum() - losses[:, chosen].min()
        lower, upper = self._fixed_by_reduced_cost(node, value)
        at, below, above = open_[chosen], upper.copy(), lower.copy()
        below[at], above[at] = np.floor(value[at]), np.ceil(value[at])
        children = [
            _Node(
                estimate + losses[way, chosen],
                next(self._numbers),
                node.bound,
                *bounds,
                (way, columns[chosen], distance[way, chosen]),
            )
            for way, bounds in enumerate([(lower, below), (above, upper)])
        ]
        first = children.pop(int(part[chosen] > 0.4))
        heapq.heappush(self._waiting, children[0])
        return first

    def _fixed_by_reduced_cost(self, node: _Node, value: Array) -> tuple[Array, Array]:
        reduced, room = self._solver.reduced_costs()[self._solver.whole], self._cutoff - node.bound
        stays, value = abs(reduced) > room + 1e-6, np.rint(value)
        return np.where(stays, value, node.lower), np.where(stays, value, node.upper)
