"""Lemma 4.2: α-envy-free β-approximation is no easier on normalized instances than on general ones.

`embed` puts the table c into a normalized table d, with one more machine and one more job, and `map_back`
turns a β-approximate α-envy-free outcome on d into one on c. Any schedule B may stand in for the optimal
one in the choice of the row sum K. The paper's d is ours in another unit, η = 1/K.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.reduction import embed, map_back, separates, separating_total
from impl.spec.schedules import makespan
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_table, unknowns
from proofs.hints.mechanisms.reduction import (
    CAN_EMBED,
    EMBEDDED,
    K,
    extending_a_schedule,
    is_separating,
    the_larger_instance,
)
from proofs.lemmas.schedules import makespan_is_nonnegative
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand, demand_conclusions
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import Family, for_any, implies, max_of, reals, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, B, X, alpha, c, i, k, m, n, p

eta, beta = reals("eta beta")
larger = CostTerms(EMBEDDED, m + 1, n + 1)
LIMIT = beta * jobs.objective(B)
TOTAL = calling(separating_total, jobs.costs, LIMIT)
BACK = calling(map_back, jobs.costs, K, sequence(n + 1, A), sequence(m + 1, p), alpha)
SCHEDULE, PAYMENTS = BACK.result


def approximates(table: CostTerms, schedule: Family) -> Term:
    return for_any(
        X, lambda X: implies(table.is_schedule(X), table.objective(schedule) <= beta * table.objective(X))
    )


LARGE = "K is separating_total(c, β times the makespan of B), or any other sum that separates"
ASSIGNED, FAIR = "the result is a schedule of c", "it is α-envy-free on c"
STATEMENT = Statement(
    given={
        "sizes": (m >= 1) & (n >= 1),
        "no cost is negative": jobs.is_nonnegative(),
        "beta": beta >= 1,
        "B is a schedule": jobs.is_schedule(B),
        LARGE: (TOTAL.result == K) | is_separating(LIMIT),
        "A is a schedule of d = embed(c, K)": larger.is_schedule(A),
        "A is β-approximate on d": approximates(larger, A),
        "(A, p) is α-envy-free on d": larger.is_envy_free(A, p, alpha),
        "separating_total keeps its contract": TOTAL.keeps_contract,
        "map_back(c, K, A, p, α) keeps its contract": BACK.keeps_contract,
    },
    then={
        "d is a normalized instance": larger.is_nonnegative() & larger.is_normalized(),
        "map_back accepts the outcome": BACK.requires,
        ASSIGNED: jobs.is_schedule(SCHEDULE),
        "it is β-approximate on c": approximates(jobs, SCHEDULE),
        FAIR: jobs.is_envy_free(SCHEDULE, PAYMENTS, alpha),
    },
)


@proves(STATEMENT)
def lemma_4_2(proof: Proof) -> Any:
    signs, schedule = "no cost is negative", "A is a schedule of d = embed(c, K)"
    positive = proof.show("the limit is not negative", LIMIT >= 0, makespan_is_nonnegative(A=B), signs)
    large = proof.show(
        "K separates", is_separating(LIMIT), positive, signs, LARGE, "separating_total keeps its contract"
    )
    room = proof.show("the rows fit", CAN_EMBED, large, positive, signs)
    normalized = proof.show(
        "normalized", STATEMENT.then["d is a normalized instance"], the_larger_instance(d=EMBEDDED), room
    )

    def extended(j: Term) -> Term:
        return when(j < n, X(j), m)

    rival = proof.supposing(jobs.is_schedule(X))
    as_long = rival.show(
        "a rival extends to d",
        larger.is_schedule(extended) & (larger.objective(extended) == jobs.objective(X)),
        [extending_a_schedule(d=EMBEDDED, A=extended), "this", signs],
    )
    compared = rival.conclude(
        "A is within β of it",
        larger.objective(A) <= beta * jobs.objective(X),
        [as_long, proof["A is β-approximate on d"].at(extended)],
    )
    within_limit = proof.show("A is short", larger.objective(A) <= LIMIT, compared(X=B), "B is a schedule")
    short = proof.show("short enough", is_separating(larger.objective(A)), within_limit, large)
    accepted = proof.show("accepted", BACK.requires, room, short, schedule, "(A, p) is α-envy-free on d")
    kept = proof.show(
        "the contract",
        BACK.keeps_contract.arguments[1],
        [accepted, "map_back(c, K, A, p, α) keeps its contract"],
    )
    bound = implies(jobs.is_schedule(X), jobs.objective(SCHEDULE) <= beta * jobs.objective(X))
    return normalized, accepted, kept, proof.show("the makespan", bound, compared, kept).for_all(X)


scaled = CostTerms(lambda i, j: eta * c(i, j), m, n)
UNIT = Statement(
    given={"sizes": SIZES, "eta": eta > 0},
    then={
        "makespans are η times as long": scaled.objective(A) == eta * jobs.objective(A),
        "p is α-envy-free on η·c exactly when p/η is on c": (
            scaled.is_envy_free(A, p, alpha) == jobs.is_envy_free(A, lambda i: p(i) / eta, alpha)
        ),
    },
)


@proves(UNIT)
def another_unit(proof: Proof) -> Any:
    cost = proof.up_to(
        "job by job",
        n,
        lambda t: CostTerms(scaled.entry, m, t).cost(A, i, k) == eta * CostTerms(c, m, t).cost(A, i, k),
    )
    longest = proof.up_to(
        "machine by machine",
        m,
        lambda t: max_of(t, lambda i: scaled.load(A, i)) == eta * max_of(t, lambda i: jobs.load(A, i)),
        cost(i=0, k=0),
        each=lambda a: cost(i=a, k=a),
    )
    own, other = reals("own other")
    divided = proof.show(
        "dividing by η",
        (alpha * (eta * own) - p(i) <= eta * other - p(k))
        == (alpha * own - p(i) / eta <= other - p(k) / eta),
    )
    pair = proof.show(
        "a pair",
        implies(
            within(i, m),
            scaled.does_not_envy(A, p, alpha, i, k)
            == jobs.does_not_envy(A, lambda i: p(i) / eta, alpha, i, k),
        ),
        [cost, cost(k=i), divided(own=jobs.load(A, i), other=jobs.cost(A, i, k))],
    )
    return longest, pair.for_all(i, k)


def _run_embed(costs: Matrix, longest: Any) -> None:
    total = separating_total(costs, longest)
    demand("each row sums to the total", all(sum(row) == total for row in embed(costs, total)))


def _run_map_back(
    costs: Matrix, longest: Any, assignment: Sequence[int], payments: list[Any], alpha: Any
) -> None:
    total = separating_total(costs, longest)
    values = {**on_table(costs), "alpha": alpha}
    is_fair = unroll(
        STATEMENT.given["(A, p) is α-envy-free on d"], **values, K=total, A=assignment, p=payments
    )
    if is_fair & (makespan(embed(costs, total), assignment) <= longest):
        schedule, paid = map_back(costs, total, assignment, payments, alpha)
        demand_conclusions(STATEMENT, ASSIGNED, FAIR, **values, A=schedule, p=paid)


def _checks(scope: Scope) -> Iterator[Check]:
    costs, limit = scope.costs(), Symbolic.named("longest")
    assuming, inputs = [*nonnegative(costs), limit >= 0], {"costs": costs, "longest": limit}
    yield Check(
        "embed",
        scope.size,
        _run_embed,
        inputs,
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
    theorems=[lemma_4_2, another_unit],
    example={"m": 2, "n": 2, "alpha": 1, "beta": Fraction(3, 2), "eta": Fraction(1, 10)},
    twins=[
        Twin(
            "any row sum that `embed` accepts will do",
            Statement({**STATEMENT.given, LARGE: CAN_EMBED}, {"": jobs.is_schedule(SCHEDULE)}),
        ),
        Twin(
            "the payments need no scaling",
            Statement(
                UNIT.given, {"": implies(scaled.is_envy_free(A, p, alpha), jobs.is_envy_free(A, p, alpha))}
            ),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 2)],
    code=[map_back, embed, separating_total, separates],
    misfit=needs,
    fixes=lambda _: "α = 1 and 2/3",
    covers="this table, at its optima",
)
