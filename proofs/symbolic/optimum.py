"""The best schedules of one table, found and shown optimal by Z3 alone."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import add

import z3

from impl.scheduling.problem import Problem
from proofs.symbolic.obligations import decide, script_of
from proofs.trusted.logic.confirming import Obligation

Schedule = tuple[int, ...]


class UndecidedError(Exception):
    """Z3 reached one of its limits."""


class Optima:
    """Questions about a problem's schedules. Each answer adds the obligation that shows it optimal."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.obligations: list[Obligation] = []
        machines, jobs = map(range, problem.shape)
        self.runs = [[z3.Int(f"x_{i}_{j}") for j in jobs] for i in machines]
        self.rules = [reduce(add, column) == 1 for column in zip(*self.runs, strict=True)]
        self.rules += [
            self.runs[i][j] >= 0 if problem.allowed[i, j] else self.runs[i][j] == 0
            for i in machines
            for j in jobs
        ]
        self.loads = [
            reduce(add, [cost * x for cost, x in zip(row, own, strict=True)])
            for row, own in zip(problem.costs.tolist(), self.runs, strict=True)
        ]
        self.total = reduce(add, self.loads)

    def shortest(self) -> Schedule:
        """Of the schedules of least makespan, one of least total cost."""
        problem = self.problem
        best = self._least(
            "no schedule is shorter", self.loads, [], problem.cheapest_schedule, problem.makespan
        )
        short = [load <= problem.makespan(best) for load in self.loads]
        return self._least(
            "no shortest schedule is cheaper", [self.total], short, best, lambda s: sum(problem.loads(s))
        )

    def shortest_mean_efficient(self, shortest: Schedule) -> Schedule:
        problem = self.problem
        if problem.can_be_fair(shortest):
            return shortest
        efficient = [problem.shape[0] * self.total <= sum(problem.row_sums)]
        name = "no mean-efficient schedule is shorter"
        return self._least(name, self.loads, efficient, problem.cheapest_schedule, problem.makespan)

    def _least(
        self,
        name: str,
        amounts: Sequence[z3.ArithRef],
        conditions: Sequence[z3.BoolRef],
        best: Schedule,
        largest: Callable[[Schedule], int],
    ) -> Schedule:
        """Lower the largest of the amounts, in strides that grow on success and shrink on failure."""
        known, stride = [*self.rules, *conditions], max(abs(largest(best)) // 4, 1)
        while True:
            below = [amount <= largest(best) - stride for amount in amounts]
            if not isinstance(model := decide([*known, *below]), str):
                columns = (
                    [model.eval(x, True).as_long() for x in column] for column in zip(*self.runs, strict=True)
                )
                best, stride = tuple(column.index(1) for column in columns), 2 * stride
            elif model != "unsat":
                limit = "reached the resource limit" if model == "unknown" else f"answered {model}"
                raise UndecidedError(f"Z3 {limit} before it showed that {name}")
            elif stride > 1:
                stride = max(stride // 4, 1)
            else:
                self.obligations.append(
                    Obligation(name, partial(script_of, known, [z3.Not(reduce(z3.And, below))]))
                )
                return best
