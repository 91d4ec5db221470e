"""What a claim consists of, and the scopes in which its code is run."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple, Protocol

from impl.spec.numbers import Truth
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, Failure, Findings, call, demand
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Lemma, Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.functions import VERIFIER, Verifier
from proofs.trusted.verifier.state import Condition
from proofs.trusted.words.definitions import LONGEST

Matrix = list[list[Any]]

STATEMENT_ALONE, SAMPLED = "the statement", ", on samples only"
FIXED_PORTIONS = "portions 1, 2, …"
_FEW_SCHEDULES = 30


def unknowns(name: str, count: int) -> list[Symbolic]:
    return [Symbolic.named(f"{name}_{at}") for at in range(count)]


def unknown_table(machines: int, jobs: int) -> Matrix:
    return [unknowns(f"c_{row}", jobs) for row in range(machines)]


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
    return {**values, "M": unroll(LONGEST, **values), "owner": owners}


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


@dataclass(frozen=True)
class Given:
    """A user's table, with what Z3 found for it. For goods, `rows` holds the values."""

    rows: list[list[Fraction]]
    goods: bool
    has_forbidden: bool
    optimal: tuple[int, ...]  # of the best schedules, one of best total
    fair: tuple[int, ...]  # the best mean-efficient schedule

    @property
    def is_normalized(self) -> bool:
        return len(set(map(sum, self.rows))) == 1


@dataclass(frozen=True)
class Scope:
    """Every real table of one size, or one given table."""

    machines: int
    jobs: int
    given: Given | None = None

    @property
    def size(self) -> str:
        return f"{self.machines}×{self.jobs}"

    @property
    def square(self) -> str:
        """The size of the bundle table, which does not depend on the number of jobs."""
        return f"{self.machines}×{self.machines}"

    def costs(self) -> Matrix:
        if self.given:
            return [[Symbolic(entry) for entry in row] for row in self.given.rows]
        return unknown_table(self.machines, self.jobs)

    def signed_costs(self) -> Matrix:
        """The same, with goods as negative costs."""
        return (
            [[-x for x in row] for row in self.costs()] if self.given and self.given.goods else self.costs()
        )

    def schedules(self, in_any_order: bool = False) -> Iterator[tuple[int, ...]]:
        """All schedules, or when they are many, all up to the order of the jobs, whose costs are unknown.

        `in_any_order` is for tables whose columns cannot stand in for one another.
        """
        if self.given:
            return iter(dict.fromkeys([self.given.optimal, self.given.fair]))
        if in_any_order or self.machines**self.jobs <= _FEW_SCHEDULES:
            return product(range(self.machines), repeat=self.jobs)
        return combinations_with_replacement(range(self.machines), self.jobs)

    def bundle_table(self) -> Matrix:
        """That of any start, or for a given table, that of its optimal schedule."""
        if not self.given:
            return unknown_table(self.machines, self.machines)
        held = [[j for j, at in enumerate(self.given.optimal) if at == k] for k in range(self.machines)]
        return [[Symbolic(sum(row[j] for j in bundle)) for bundle in held] for row in self.given.rows]


class Twin(NamedTuple):
    """A statement a little stronger than a theorem. Z3 must find it false at the claim's example."""

    description: str
    statement: Statement
    example: Mapping[str, Any] = {}


class Stop(NamedTuple):
    """The first condition of a function that stayed open, and the error that left it so."""

    function: Code
    condition: Condition
    error: Exception


class Tutor(Protocol):
    """Looks for faults in a user's function, and puts doubts in the user's words. It can remove none."""

    def example(self) -> Mapping[str, Any] | None:
        """Arguments that seem to meet the preconditions."""

    def quick_look(self) -> Failure | None:
        """A failure that a few calls show."""

    def explain(self, stop: Stop | None, doubts: Sequence[str]) -> Findings:
        """Why the proof for all sizes did not go through. With no `stop`, it was for these `doubts`."""

    def retell(self, findings: Findings) -> Findings:
        """Why the check at one size did not go through."""


@dataclass(frozen=True)
class Claim:
    """Theorems for all sizes, twins that must fail, and the code that the theorems speak of.

    `example` fixes the sizes at which the hypotheses are shown satisfiable. `code` is verified from its
    source, with all that it calls. `checks` run the code on unknown numbers: in a scope that a user asks
    for, and at each of `sizes` to find an instance once a proof has failed. A claim without `code` always
    runs them at `sizes`. `misfit` says why a claim does not apply in a scope, `fixes` which parameters are
    not left unknown at one size, and `covers` what it says of a given table.

    A claim with a `tutor` is a user's. Its theorem is the contract of its one function.
    """

    theorems: Sequence[Lemma]
    example: Mapping[str, Any]
    twins: Sequence[Twin]
    checks: Callable[[Scope], Iterable[Check]]
    sizes: Sequence[tuple[int, int]]
    code: Sequence[Callable[..., Any]]
    misfit: Callable[[Scope], str | None] = lambda _: None
    fixes: Callable[[Scope], str | None] = lambda _: None
    covers: str = "this table, from OPT"
    verifier: Verifier = VERIFIER
    tutor: Tutor | None = None


def needs(scope: Scope, goods: bool | None = False, normalized: bool = False) -> str | None:
    """Why a theorem that bounds the objective does not apply to a given table. `goods=None` takes both."""
    given = scope.given
    if given and goods is not None and given.goods != goods:
        return f"it is about {'goods' if goods else 'chores'}"
    if given and given.has_forbidden:
        return "it assumes that no pair is forbidden"
    return "it needs equal row sums" if given and normalized and not given.is_normalized else None
