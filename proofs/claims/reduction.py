"""Lemma 4.2: α-envy-free β-approximation is no easier on normalized instances than on general ones.

The table c is embedded in a normalized table d with one more machine and one more job, and a
β-approximate α-envy-free outcome on d maps back to one on c. The paper has row sum K = 1 and a small η,
and `impl.mechanisms.reduction` has η = 1 and a large K. The statement covers both. Any schedule B
may stand in for the optimal one in the choice of η.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.reduction import embed, map_back, separates, separating_total
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_table, unknowns
from proofs.execution.running import Check, call, demand, demand_conclusions, demand_hypotheses, demand_same
from proofs.execution.symbolic import Symbolic
from proofs.execution.unrolling import unroll
from proofs.logic.terms import REAL, Term
from proofs.theory.definitions import CostTerms, jobs
from proofs.theory.lemmas.choices import at_most_max
from proofs.theory.lemmas.schedules import load_covers_two_jobs, load_within_objective, objective_is_a_load
from proofs.theory.lemmas.sums import single_term, two_terms
from proofs.theory.notation import (
    Family,
    every,
    family,
    for_any,
    implies,
    max_of,
    reals,
    there_is,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, lemma, proves, unfold, witness
from proofs.theory.variables import A, B, X, alpha, c, i, j, k, m, n, p

eta, beta, K, longest = reals("eta beta K longest")
d = family("d", REAL, 2)
larger_instance = CostTerms(d, m + 1, n + 1)


def entry(i: Term, j: Term) -> Term:
    return when(i < m, when(j < n, eta * c(i, j), K - eta * jobs.row(i)), when(j < n, K / n, 0))


def is_small_enough(eta: Term, longest: Term) -> Term:
    """The paper's two conditions on η, where `longest` is β times a bound on OPT."""
    return (eta > 0) & (n * (eta * longest) < K) & every(m, lambda i: eta * (longest + jobs.row(i)) < K)


def approximates(table: CostTerms, schedule: Family) -> Term:
    return for_any(
        X, lambda X: implies(table.is_schedule(X), table.objective(schedule) <= beta * table.objective(X))
    )


EMBEDDING = {
    "sizes": (m >= 1) & (n >= 1),
    "no cost is negative": jobs.is_nonnegative(),
    "beta": beta >= 1,
    "B is a schedule": jobs.is_schedule(B),
    "η is small enough": is_small_enough(eta, beta * jobs.objective(B)),
    "d is the larger instance": every(m + 1, n + 1, lambda i, j: d(i, j) == entry(i, j)),
}
IS_NORMALIZED = Statement(
    given=EMBEDDING,
    then={
        "the larger instance has no negative cost": larger_instance.is_nonnegative(),
        "its rows all sum to K": every(m + 1, lambda i: larger_instance.row(i) == K),
    },
)
MAPS_BACK = Statement(
    given={
        **EMBEDDING,
        "A is a schedule of d": larger_instance.is_schedule(A),
        "A is β-approximate on d": approximates(larger_instance, A),
        "(A, p) is α-envy-free on d": larger_instance.is_envy_free(A, p, alpha),
    },
    then={
        "A is a schedule of c": jobs.is_schedule(A),
        "A is β-approximate on c": approximates(jobs, A),
        "(A, p/η) is α-envy-free on c": jobs.is_envy_free(A, lambda i: p(i) / eta, alpha),
    },
)


@lemma(
    there_is(eta, lambda eta: is_small_enough(eta, longest)),
    sizes=(m >= 1) & (n >= 1),
    signs=(K > 0) & (longest >= 0),
)
def a_small_enough_eta_exists(proof: Proof) -> Any:
    (room,) = reals("room")
    most = max_of(m, jobs.row)
    case = proof.supposing((room > n * longest) & (room > longest + most), (eta > 0) & (eta * room == K))
    row = case.show(
        "a row", implies(within(i, m), eta * (longest + jobs.row(i)) < K), at_most_max(n=m, k=i, f=jobs.row)
    )
    enough = case.conclude("small enough", is_small_enough(eta, longest), row.for_all(i))
    ample = 1 + n * longest + when(most > 0, most)
    large = proof.show("room", (ample > 0) & (ample > n * longest) & (ample > longest + most))
    return (
        enough(room=ample, eta=K / ample),
        large,
        witness(there_is(eta, lambda e: is_small_enough(e, longest)), K / ample),
    )


@lemma(jobs.objective(B) >= 0, sizes=(m >= 1) & (n >= 1), signs=jobs.is_nonnegative())
def _makespans_are_nonnegative(proof: Proof) -> Any:
    return load_covers_two_jobs(A=B, i=0, j=-1, k=-1), load_within_objective(jobs, B, 0), "signs"


@proves(IS_NORMALIZED)
def the_larger_instance(proof: Proof) -> Any:
    entries, signs = proof["d is the larger instance"], proof["no cost is negative"]
    limit = eta * (beta * jobs.objective(B))
    positive = proof.show(
        "signs", (eta > 0) & (limit >= 0) & (K > 0), _makespans_are_nonnegative(), signs, "η is small enough"
    )
    cell = proof.show(
        "an entry",
        implies(within(i, m + 1) & within(j, n + 1), d(i, j) >= 0),
        [positive, entries.at(i, j), signs.at(i, j), "η is small enough"],
    )
    old = proof.up_to(
        "the old jobs",
        n,
        lambda t: implies(
            within(i, m + 1),
            CostTerms(d, m, t).row(i) == when(i < m, eta * CostTerms(c, m, t).row(i), t * (K / n)),
        ),
        each=lambda job: entries.at(i, job),
    )
    row = proof.show(
        "a row",
        implies(within(i, m + 1), larger_instance.row(i) == K),
        old,
        unfold(larger_instance.row(i)),
        entries.at(i, n),
    )
    return cell.for_all(i, j), row.for_all(i)


@proves(MAPS_BACK)
def lemma_4_2(proof: Proof) -> Any:
    entries, small = proof["d is the larger instance"], proof["η is small enough"]
    positive = proof.show("η is positive", eta > 0, small)
    signs = proof.show("signs", larger_instance.is_nonnegative(), the_larger_instance(), EMBEDDING)

    def scaled(schedule: Family, i: Term, k: Term) -> list[Any]:
        """On the old machines, the old jobs cost η times as much."""

        def claim(t: Term) -> Term:
            return implies(
                within(i, m),
                CostTerms(d, m, t).cost(schedule, i, k) == eta * CostTerms(c, m, t).cost(plain, i, k),
            )

        plain = X if schedule is not A else A
        old = proof.up_to("scaled costs", n, claim, each=lambda job: entries.at(i, job))
        return [old, unfold(larger_instance.cost(schedule, i, k))]

    def extended(j: Term) -> Term:
        return when(j < n, X(j), m)

    rival = proof.supposing(jobs.is_schedule(X))
    idle = rival.show(
        "the new machine bears nothing",
        larger_instance.load(extended, m) == 0,
        [single_term(n=n + 1, k=n, f=lambda j: when(extended(j) == m, d(m, j))), entries.at(m, n), "this"],
    )
    bound = eta * jobs.objective(X)
    load = rival.show(
        "an extended schedule's loads",
        implies(within(i, m + 1), larger_instance.load(extended, i) <= bound),
        [scaled(extended, i, i), idle, positive, load_within_objective(jobs, X, i)],
        [_makespans_are_nonnegative(B=X), "no cost is negative"],
    )
    longer = rival.show(
        "its makespan",
        larger_instance.objective(extended) <= bound,
        load.for_all(i),
        objective_is_a_load(larger_instance, extended),
    )
    compared = rival.conclude(
        "A is within β of it",
        larger_instance.objective(A) <= beta * bound,
        longer,
        proof["A is β-approximate on d"].at(extended),
        "this",
    )

    at = A(j)
    placed = proof.show(
        "a job costs at most the makespan",
        implies(within(j, n + 1), within(at, m + 1) & (d(at, j) <= beta * (eta * jobs.objective(B)))),
        [
            compared(X=B),
            "B is a schedule",
            proof["A is a schedule of d"].at(j),
            load_within_objective(larger_instance, A, at),
        ],
        [two_terms(n=n + 1, k=j, f=lambda job: when(A(job) == at, d(at, job))), signs],
    )
    apart = proof.show(
        "old and new do not mix",
        implies(within(j, n + 1), within(at, m + 1) & ((at == m) == (j == n))),
        placed,
        entries.at(at, j),
        small,
    )
    costs = proof.show(
        "costs are scaled",
        implies(within(i, m) & within(k, m), larger_instance.cost(A, i, k) == eta * jobs.cost(A, i, k)),
        [scaled(A, i, k), apart(j=n)],
    )
    kept = proof.show(
        "a load",
        implies(within(i, m) & jobs.is_schedule(X), jobs.load(A, i) <= beta * jobs.objective(X)),
        [costs(k=i), compared, positive, load_within_objective(larger_instance, A, i)],
    )
    short = proof.show(
        "the makespan",
        implies(jobs.is_schedule(X), jobs.objective(A) <= beta * jobs.objective(X)),
        kept.for_all(i),
        objective_is_a_load(jobs, A),
    )
    own, other = reals("own other")
    unscaled = proof.show(
        "dividing by η",
        implies(
            eta * other - p(k) >= alpha * (eta * own) - p(i), other - p(k) / eta >= alpha * own - p(i) / eta
        ),
        positive,
    )
    content = proof.show(
        "no envy",
        implies(within(i, m) & within(k, m), jobs.does_not_envy(A, lambda i: p(i) / eta, alpha, i, k)),
        [costs, costs(k=i), proof["(A, p) is α-envy-free on d"].at(i, k)],
        unscaled(own=jobs.load(A, i), other=jobs.cost(A, i, k)),
    )
    return apart.for_all(j), short.for_all(X), content.for_all(i, k)


_DESCRIBED = Statement({"the row sum is large enough": is_small_enough(eta, longest)}, {})
_SHORT_AND_FAIR = (larger_instance.objective(A) <= longest) & larger_instance.is_envy_free(A, p, alpha)


def _run_embed(costs: Matrix, longest: Any, total: Any) -> None:
    values = {**on_table(costs), "eta": 1, "longest": longest}
    chosen = separating_total(costs, longest)
    embedded = {**values, "K": chosen, "d": embed(costs, chosen)}
    demand_conclusions(IS_NORMALIZED, **embedded)
    demand_hypotheses(_DESCRIBED, *_DESCRIBED.given, **embedded)
    demand_hypotheses(IS_NORMALIZED, "d is the larger instance", **embedded)
    theirs = unroll(_DESCRIBED.given["the row sum is large enough"], **values, K=total)
    demand_same("`separates` is the paper's condition", separates(costs, total, longest), theirs)


def _run_map_back(
    costs: Matrix, longest: Any, assignment: Sequence[int], payments: list[Any], alpha: Any
) -> None:
    total = separating_total(costs, longest)
    values = {**on_table(costs), "alpha": alpha, "longest": longest, "eta": 1}
    if unroll(_SHORT_AND_FAIR, **values, d=embed(costs, total), A=assignment, p=payments):
        schedule, paid = map_back(costs, total, assignment, payments, alpha)
        demand(
            "the outcome has the original's size", (len(paid), len(schedule)) == (len(costs), len(costs[0]))
        )
        demand_conclusions(
            MAPS_BACK, "A is a schedule of c", "(A, p/η) is α-envy-free on c", **values, A=schedule, p=paid
        )


def _checks(scope: Scope) -> Iterator[Check]:
    costs, limit = scope.costs(), Symbolic.named("longest")
    assuming, inputs = [*nonnegative(costs), limit >= 0], {"costs": costs, "longest": limit}
    yield Check(
        "embed",
        scope.size,
        _run_embed,
        {**inputs, "total": Symbolic.named("K")},
        assuming,
        lambda costs, **_: call("reduce_to_normalized", costs, beta=1),
    )
    if scope.given:
        schedules: Any = [(*each, scope.machines) for each in scope.schedules()]
    else:
        schedules = (
            (*old, new)
            for old in Scope(scope.machines + 1, scope.jobs).schedules()
            for new in range(scope.machines + 1)
        )
    for assignment in schedules:
        for discount in (Fraction(1), Fraction(2, 3)):
            outcome = {
                "assignment": assignment,
                "payments": unknowns("p", scope.machines + 1),
                "alpha": discount,
            }
            yield Check("map_back", scope.size, _run_map_back, {**inputs, **outcome}, assuming)


CLAIM = Claim(
    theorems=[the_larger_instance, lemma_4_2, a_small_enough_eta_exists],
    example={"m": 2, "n": 2, "alpha": 1, "beta": Fraction(3, 2), "eta": Fraction(1, 10), "K": 1},
    twins=[
        Twin(
            "any η > 0 will do",
            Statement({**MAPS_BACK.given, "η is small enough": eta > 0}, {"": jobs.is_schedule(A)}),
        ),
        Twin(
            "the payments need no scaling", Statement(MAPS_BACK.given, {"": jobs.is_envy_free(A, p, alpha)})
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 2)],
    misfit=needs,
    fixes=lambda _: "α = 1 and 2/3",
    covers="this table, at its optima",
)
