"""What the claims' checks at one size share."""

from collections.abc import Callable, Sequence
from typing import Any

from impl.spec.numbers import Truth
from proofs.lemmas.schedules import LONGEST
from proofs.symbolic.running import Check, call, demand
from proofs.symbolic.scopes import Matrix
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.terms import Term

STATEMENT_ALONE, SAMPLED = "the statement", ", on samples only"
FIXED_PORTIONS = "portions 1, 2, …"


def unequal_portions(machines: int) -> list[int]:
    """Unknown ones would make each question nonlinear."""
    return [*range(1, machines + 1)]


def nonnegative(table: Matrix) -> list[Truth]:
    return [entry >= 0 for row in table for entry in row]


def equal_rows(table: Matrix) -> list[Truth]:
    return [sum(row) == sum(table[0]) for row in table[1:]]


def on_table(costs: Matrix) -> dict[str, Any]:
    """The values of the statements' symbols for this table."""
    return {"m": len(costs), "n": len(costs[0]), "c": costs}


def on_bundles(table: Matrix, owners: Sequence[int]) -> dict[str, Any]:
    """The same for a bundle table, which is an instance in which machine k starts with job k."""
    values = {**on_table(table), "T": table, "B": range(len(table))}
    return {**values, "M": unroll(LONGEST, **values), "owner": owners, "len(result.assignment)": len(owners)}


def replay_of(method: str, **options: Any) -> Callable[..., str]:
    """The call that runs a mechanism alone on a bundle table."""
    return lambda costs, **more: call(
        "solve", costs, method=method, start=[*range(len(costs))], **options, **more
    )


def statement_check(claimed: Term, size: str, costs: Matrix, *assuming: Truth, **values: Any) -> Check:
    """A check of the statement alone, written out at one size. Symbols without a value are unknown."""

    def run(costs: Matrix) -> None:
        demand("the statement holds at this size", unroll(claimed, **on_table(costs), **values))

    return Check(STATEMENT_ALONE, size, run, {"costs": costs}, assuming)
