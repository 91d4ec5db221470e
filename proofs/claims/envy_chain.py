"""For n ≥ m ≥ 2, the price of α-envy-freeness is at least 1 + α − 1/m. So is that of α-cyclic envy-freeness.

Take any gap t with 0 ≤ t < α − 1/m. Job j < m costs 1 on machine j, t on machine j + 1, and 1 + t elsewhere.
Any further job costs nothing. Job m − 1 has no next machine and costs at least 1, so OPT is 1.

A schedule shorter than 1 + t has job m − 1 on machine m − 1. That leaves no room there for job m − 2, which
is therefore on machine m − 2, and so on down: each machine has its own job, and the total cost is m.

Suppose that under some payments no machine α-envies the one before it, nor the first the last. Sum these m
inequalities, and the payments cancel: αm ≤ (m − 1)t + (1 + t). That contradicts t < α − 1/m. So every fair
schedule has makespan at least 1 + t, and t may be as near α − 1/m as we like. (If α ≤ 1/m, the bound is at
most 1 and says nothing.)
"""

from collections.abc import Iterator
from typing import Any

from impl.families import envy_chain_instance
from proofs.claim import Claim, Scope, Twin, needs, on_table, unknowns
from proofs.lemmas.families import is_an_instance_of_optimum_one, is_returned_by, optimum_is_one
from proofs.lemmas.rings import envy_free_on_the_ring, passed_on, passing_on_saves_little
from proofs.lemmas.schedules import load_covers_two_jobs, load_within_objective
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import every, implies, reals, sum_of, when
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, alpha, c, m, n, p

(gap,) = reals("gap")
CALL = calling(envy_chain_instance, m, n, gap)
ENTRIES = "c is envy_chain_instance(m, n, t)"
LONG = jobs.objective(A) >= 1 + gap
BOUNDS = {
    "no α-envy-free schedule is shorter than 1 + t": implies(jobs.is_envy_free(A, p, alpha), LONG),
    "nor is an α-cyclic-envy-free one": implies(jobs.is_cyclic_envy_free(A, p, alpha), LONG),
}
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "0 ≤ t < α − 1/m": (gap >= 0) & (m * gap < m * alpha - 1),
        ENTRIES: is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={**is_an_instance_of_optimum_one(CALL), **BOUNDS},
)


@proves(STATEMENT)
def the_chain_of_envy(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(proof, entries, signs, lambda j: when(j < m, j, 0), lambda i: i, m - 1)

    def placing(job: Any) -> list[Any]:
        """The job's machine bears that job, and its own job if it has that too."""
        at = A(job)
        bears = load_covers_two_jobs(i=at, j=job, k=at), signs, load_within_objective(jobs, A, at)
        return [bears, assigned.at(job), entries.at(at, job), entries.at(at, at)]

    short = proof.supposing(~LONG)
    forced = short.up_to(
        "from the last job down, each is on its own machine",
        m,
        lambda t: every(m, lambda j: implies(j >= m - t, A(j) == j)),
        each=lambda done: placing(m - 1 - done),
    )
    own = short.show("each is on its own machine", every(m, lambda j: A(j) == j), forced)
    now = short.up_to(
        "the total is m",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) == when(t < m, t, m),
        each=lambda j: [own.at(j), assigned.at(j), entries.at(A(j), j)],
    )
    later = short.up_to(
        "passed on, the total is mt + 1",
        n,
        lambda t: sum_of(t, lambda j: c(passed_on(j), j)) == when(t < m, t * gap, m * gap + 1),
        each=lambda j: [own.at(j), assigned.at(j), entries.at(passed_on(j), j)],
    )
    unfair = short.conclude(
        "someone envies",
        ~jobs.is_cyclic_envy_free(A, p, alpha),
        now,
        later,
        passing_on_saves_little(),
        assigned,
    )
    return optimum, unfair, envy_free_on_the_ring()


def _run(machines: int, jobs: int, gap: Any, **values: Any) -> None:
    table = on_table(envy_chain_instance(machines, jobs, gap))
    demand_conclusions(STATEMENT, "no schedule is shorter than 1", *BOUNDS, **table, gap=gap, **values)


def _checks(scope: Scope) -> Iterator[Check]:
    t = Symbolic(scope.given.rows[1][0]) if scope.given else Symbolic.named("gap")
    discount, payments = Symbolic.named("alpha"), unknowns("p", scope.machines)
    inputs = {"machines": scope.machines, "jobs": scope.jobs, "gap": t, "alpha": discount, "p": payments}
    assuming = [t >= 0, scope.machines * t < scope.machines * discount - 1]
    for assignment in scope.schedules(in_any_order=True):
        yield Check("envy_chain_instance", scope.size, _run, {**inputs, "A": assignment}, assuming)


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 machines, and as many jobs"
    if (given := scope.given) and given.rows != envy_chain_instance(
        scope.machines, scope.jobs, given.rows[1][0]
    ):
        return "it is about the envy-chain family"
    return needs(scope)


CLAIM = Claim(
    theorems=[the_chain_of_envy],
    example={"m": 3, "n": 3},
    twins=[
        Twin(
            "the bound holds at t = α − 1/m too",
            Statement(
                {**STATEMENT.given, "0 ≤ t < α − 1/m": (gap >= 0) & (m * gap == m * alpha - 1)}, BOUNDS
            ),
            {"alpha": 1},
        )
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3)],
    code=[envy_chain_instance],
    misfit=_misfit,
    covers="this table, at its optima",
)
