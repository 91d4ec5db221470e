"""MinWork with second prices is envy-free, and within min(m, n) times any schedule's makespan.

With at least two machines it is truthful. A lone one is paid what it reports. Only the makespan needs costs
of one sign, so the rest holds of goods too.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.on_jobs import min_work_on_jobs
from impl.spec.numbers import every as all_hold
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_table
from proofs.hints.mechanisms.min_work import (
    CHEAPEST,
    cheapest_is_short,
    no_other_bid_is_lower,
    paid,
    price,
    the_price_covers_the_cost,
    the_price_is_another_bid,
)
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import every, family, implies, when, within
from proofs.trusted.logic.terms import REAL, Symbol, Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, B, X, c, i, j, k, m, n, p

d = family("d", REAL, 2)  # the table as it is reported, if machine k lies
reported = CostTerms(d, m, n)
ASSIGNS, ASSIGNS_REPORTED = (
    calling(min_work, table.costs, names={"result[]": schedule})
    for table, schedule in ((jobs, A), (reported, B))
)
PAYS, PAYS_REPORTED = (
    calling(second_price_payments, table.costs, sequence(n, schedule))
    for table, schedule in ((jobs, A), (reported, B))
)
HONEST, LYING = "min_work(c) returns A", "min_work(d) returns B"
_GIVEN = {"sizes": SIZES, HONEST: ASSIGNS.keeps_contract}

FAIR = Statement(
    given={**_GIVEN, "second_price_payments(c, A) keeps its contract": PAYS.keeps_contract},
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the second prices are envy-free": jobs.is_envy_free(A, PAYS.result),
    },
)
NO_GAIN = PAYS_REPORTED.result(k) - jobs.load(B, k) <= PAYS.result(k) - jobs.load(A, k)
TRUTHFUL = Statement(
    given={
        **_GIVEN,
        "there is another machine": m >= 2,
        "k is a machine": within(k, m),
        "d differs from c only in row k": every(m, n, lambda i, j: (i == k) | (d(i, j) == c(i, j))),
        LYING: ASSIGNS_REPORTED.keeps_contract,
    },
    then={"its payment less its true load is no more than if it is honest": NO_GAIN},
)
FACTOR = when(m <= n, m, n)
IS_SHORT = jobs.objective(A) <= FACTOR * jobs.objective(X)
SHORT = Statement(
    given={**_GIVEN, "no cost is negative": jobs.is_nonnegative(), "X is a schedule": jobs.is_schedule(X)},
    then={"the makespan is at most min(m, n) times that of X": IS_SHORT},
)


@proves(FAIR)
def envy_freeness(proof: Proof) -> Any:
    return [*FAIR.given]


def _is_cheapest(proof: Proof) -> Any:
    return proof.show("cheapest", jobs.is_schedule(A) & CHEAPEST, HONEST)


@proves(TRUTHFUL)
def truthfulness(proof: Proof) -> Any:
    """Job by job: the price does not depend on the winner's report, and honesty wins whenever that pays."""
    honest = _is_cheapest(proof)
    no_dearer = proof.show(
        "a lie does not raise the price",
        implies(within(j, n), price(reported, k, j) <= price(jobs, k, j)),
        [the_price_is_another_bid(), no_other_bid_is_lower(c=d).for_all(i), "d differs from c only in row k"],
    )
    job = proof.show(
        "a job",
        implies(
            within(j, n),
            when(B(j) == k, price(reported, B(j), j) - c(k, j))
            <= when(A(j) == k, price(jobs, A(j), j) - c(k, j)),
        ),
        [no_dearer, the_price_covers_the_cost(), no_other_bid_is_lower(i=A(j)), honest],
    )

    def gain(table: CostTerms, schedule: Symbol, size: Term) -> Term:
        return paid(table, schedule, k, size) - CostTerms(c, m, size).load(schedule, k)

    return proof.up_to(
        "job by job", n, lambda t: gain(reported, B, t) <= gain(jobs, A, t), each=lambda a: job(j=a)
    )


@proves(SHORT)
def the_makespan(proof: Proof) -> Any:
    return cheapest_is_short(), _is_cheapest(proof), "X is a schedule", "no cost is negative"


_IS_FAIR = jobs.is_envy_free(A, p)
# Each comparison of two unknown costs doubles the paths.
_MAX_COMPARISONS = 6


def _run(costs: Matrix, rivals: Sequence[Sequence[int]]) -> None:
    assignment = min_work(costs)
    values = {**on_table(costs), "A": assignment}
    demand("the prices are envy-free", unroll(_IS_FAIR, **values, p=second_price_payments(costs, assignment)))
    short = (unroll(IS_SHORT, **values, X=rival) for rival in rivals)
    demand("the makespan is at most min(m, n) times that of any schedule", all_hold(short))


def _run_lie(costs: Matrix, liar: int, lie: Any) -> None:
    def gain(table: Matrix) -> Any:
        (winner,) = assignment = min_work(table)
        return second_price_payments(table, assignment)[liar] - (costs[liar][0] if winner == liar else 0)

    demand("no machine gains by a lie", gain([*costs[:liar], [lie], *costs[liar + 1 :]]) <= gain(costs))


def _jobs_run(scope: Scope) -> int:
    most = max(_MAX_COMPARISONS // max(scope.machines - 1, 1), 1)
    return scope.jobs if scope.given else min(scope.jobs, most)


def _checks(scope: Scope) -> Iterator[Check]:
    part = Scope(scope.machines, _jobs_run(scope), scope.given)
    costs, goods = part.signed_costs(), bool(scope.given and scope.given.goods)
    inputs: dict[str, Any] = {"costs": costs, "rivals": () if goods else tuple(part.schedules())}
    yield Check("min_work", part.size, _run, inputs, () if goods else nonnegative(costs))
    for job in range(scope.jobs if scope.given else 1):
        for liar in range(scope.machines if scope.machines > 1 else 0):
            inputs = {"costs": [[row[job]] for row in costs], "liar": liar, "lie": Symbolic.named("lie")}
            yield Check("second_price_payments, after a lie", f"{scope.machines}×1", _run_lie, inputs)


def _fixes(scope: Scope) -> str | None:
    if _jobs_run(scope) < scope.jobs:
        return f"only {_jobs_run(scope)} of the jobs, lies on one"
    return "lies on one job" if scope.jobs > 1 else None


CLAIM = Claim(
    theorems=[envy_freeness, truthfulness, the_makespan],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "the makespan is at most 99/100 of min(m, n) times that of any schedule",
            Statement(SHORT.given, {"": 100 * jobs.objective(A) <= 99 * FACTOR * jobs.objective(X)}),
        ),
        Twin(
            "a lone machine gains nothing by a lie",
            Statement({**TRUTHFUL.given, "there is another machine": m >= 1}, TRUTHFUL.then),
            {"m": 1, "n": 1, "k": 0},
        ),
        Twin(
            "it is truthful if a machine is paid its reported load",
            Statement(TRUTHFUL.given, {"": reported.load(B, k) <= jobs.load(B, k)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[min_work, min_work_on_jobs],
    misfit=lambda scope: needs(scope, goods=None),
    fixes=_fixes,
    covers="this table, lies on one job",
)
