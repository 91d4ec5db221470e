"""`fairspec.reduce_to_normalized`: Lemma 4.2, there and back."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairspec._checking.verdicts import worst_violation
from fairspec._reading import as_instance
from fairspec._schedules import as_assignment, as_payments
from fairspec._shared.options import NumberLike, exact_number, valid_alpha
from fairspec._shared.text import amount_text
from impl.errors import InputError
from impl.mechanisms.reduction import embed, map_back, separates, separating_total
from impl.model.instance import Instance
from impl.scheduling.problem import Problem


@dataclass(frozen=True)
class Reduction:
    """A normalized `instance` with one more machine and one more job than the `original`."""

    original: Instance
    instance: Instance

    def map_back(
        self, assignment: Any, payments: Any, *, alpha: NumberLike = 1
    ) -> tuple[tuple[int, ...], tuple[Fraction, ...]]:
        """From a short α-envy-free outcome on `instance`, one on `original` with the same makespan."""
        problem = Problem(self.instance, "envy-free", valid_alpha(alpha, "envy-free", goods=False))
        schedule, paid = as_assignment(self.instance, assignment), as_payments(self.instance, payments)
        costs, total = self.original.rows(), problem.in_money(problem.row_sums[0])
        makespan = problem.in_money(problem.makespan(schedule))
        if not separates(costs, total, makespan):
            raise InputError(f"the makespan {amount_text(makespan)} is more than beta times the optimum")
        if witness := worst_violation(problem.ledger(schedule), paid):
            raise InputError(f"the outcome is not envy-free at this alpha: {witness.text}")
        kept, kept_payments = map_back(costs, total, schedule, paid, problem.alpha)
        return kept, tuple(kept_payments)


def reduce_to_normalized(costs: Any, beta: NumberLike) -> Reduction:
    """Embed a table in one with equal row sums, whose β-approximate envy-free outcomes map back.

    >>> reduction = reduce_to_normalized([[4, 5], [2, 4]], beta=2)
    >>> [[str(cost) for cost in row] for row in reduction.instance.rows()]
    [['4', '5', '16'], ['2', '4', '19'], ['25/2', '25/2', '0']]
    """
    original, factor = as_instance(costs), exact_number(beta, "beta")
    problem = Problem(original)
    if factor < 1:
        raise InputError(f"beta must be at least 1, not {beta}")
    if problem.has_forbidden:
        raise InputError("the reduction needs finite costs, and this table has forbidden pairs")
    # Any schedule bounds OPT from above, so no solver is needed.
    longest = factor * problem.in_money(problem.makespan(problem.cheapest_schedule))
    rows = original.rows()
    embedded = embed(rows, separating_total(rows, longest))
    machines, jobs = (
        _with_one_more(original.machines, "added machine"),
        _with_one_more(original.jobs, "added job"),
    )
    return Reduction(original, Instance.from_rows(embedded, machines, jobs))


def _with_one_more(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return _with_one_more(names, f"{name}+") if name in names else (*names, name)
