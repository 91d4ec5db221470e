"""The price of envy-freeness grows without bound: the lower bound in the paper's Table 1.

The result is Cohen, Feldman, Fiat, Kaplan and Olonetsky's (EC 2010). This construction is a reconstruction,
and its constants are not taken from their text. There are n jobs and m = n + ℓ machines, counted from 0.

- Machine i < n is fast. Job i costs it 1, a job j > i costs 2^ℓ, and a job j < i costs
  1 − (i − j)/(2(n − 1 − j)), which falls in equal steps to 1/2 on the last fast machine.
- The other ℓ are slow: every job costs machine n − 1 + s exactly 2^s, for s = 1, …, ℓ.

The last job costs at least 1, so OPT is 1. Take a schedule of makespan L < 2^ℓ, with payments under which no
machine envies the one before it, nor the first the last. Summing these inequalities cancels the payments, so
passing every bundle to the next machine does not lower the total cost.

The last machine is idle, and no job j is on a machine before j. Let g(j) = 1/(2(n − 1 − j)) ≤ 1/2, and
g(n − 1) = 0. When it is passed on, a job that costs c

- on a machine before n − 1 gets cheaper by g(j);
- on machine n − 1, where c ≥ 1/2, gets dearer by 2 − c ≤ 4c − g(j);
- on a slow machine, where c ≥ 2, gets dearer by c ≤ 4c − g(j).

The ℓ machines of the last two cases bear at most ℓL, and the g sum to H(n − 1)/2, where H is the harmonic
number. So H(n − 1) ≤ 8ℓL: every envy-free schedule has makespan at least min(2^ℓ, H(n − 1)/(8ℓ)).

As H(2^k) ≥ k/2, that is 2^ℓ once n > 2^(16ℓ·2^ℓ). At the least such n, 2^ℓ is of the order log m/log log m,
a remark that the theorem does not state. No table that fits in a computer is so large.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.families import envy_unbounded_instance
from proofs.claim import Claim, Scope, Twin, needs, on_table, unknowns
from proofs.lemmas.families import is_an_instance_of_optimum_one, is_returned_by, optimum_is_one
from proofs.lemmas.harmonic import harmonic, harmonic_grows, powers_of_two, two_to_the
from proofs.lemmas.rings import envy_free_on_the_ring, passed_on, passing_on_saves_little
from proofs.lemmas.schedules import job_within_makespan, load_within_objective
from proofs.lemmas.sums import regroup
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, lemma, proves, unfold
from proofs.trusted.logic.notation import implies, power, reals, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, c, i, j, k, m, n, p

SLOW = m - n
CALL = calling(envy_unbounded_instance, m, n)
ENTRIES = "c is envy_unbounded_instance(m, n)"
GIVEN = {
    "sizes": (m > n) & (n >= 1),
    ENTRIES: is_returned_by(CALL),
    "A is a schedule": jobs.is_schedule(A),
}
FAIR = jobs.is_envy_free(A, p) | jobs.is_cyclic_envy_free(A, p, 1)
LONG = jobs.objective(A) >= two_to_the(SLOW)
AT_ANY_SIZE = "no envy-free or cyclic-envy-free schedule is shorter than both 2^ℓ and H(n − 1)/(8ℓ)"
STATEMENT = Statement(
    given=GIVEN,
    then={
        **is_an_instance_of_optimum_one(CALL),
        AT_ANY_SIZE: implies(FAIR, LONG | (8 * SLOW * jobs.objective(A) >= harmonic(n - 1))),
        "if n > 2^(16ℓ·2^ℓ), none is shorter than 2^ℓ": implies(
            FAIR & (n > two_to_the(16 * SLOW * two_to_the(SLOW))), LONG
        ),
    },
)


def _saving(job: Any) -> Term:
    """g(j)."""
    return when(job < n - 1, (1 / (n - 1 - job)) * Fraction(1, 2))


def _at_the_end(machine: Any, amount: Any) -> Term:
    """The amount, on the last fast machine and on all slow ones but the last."""
    return when((machine >= n - 1) & (machine < m - 1), amount)


def _doubling(exponent: Any) -> list[Any]:
    two = as_term(Fraction(2))
    return [powers_of_two(k=exponent), powers_of_two(k=exponent - 1), unfold(power(two, exponent))]


@lemma(
    (c(i, j) >= Fraction(1, 2))
    & implies(
        (i < m - 1) & (c(i, j) < two_to_the(SLOW)),
        c(i + 1, j) - c(i, j) + _saving(j) <= 4 * _at_the_end(i, c(i, j)),
    )
    & implies(i == m - 1, c(i, j) == two_to_the(SLOW)),
    sizes=GIVEN["sizes"] & within(i, m) & within(j, n),
    entries=GIVEN[ENTRIES],
)
def one_job(proof: Proof) -> Any:
    """The three cases, for job j on machine i."""

    def discount(machine: Any) -> Any:
        return (machine - j) / (2 * (n - 1 - j))

    size = proof.show("the saving", _saving(j) <= Fraction(1, 2))
    half = proof.show("the discount", implies((j < i) & (i < n), discount(i) <= Fraction(1, 2)))
    top, bottom = reals("top bottom")
    scaled = Proof(proof.name, {"positive": bottom > 0})
    quotient = scaled.conclude("a quotient", top / (2 * bottom) == top * (1 / bottom) * Fraction(1, 2))
    step = proof.show(
        "equal steps",
        implies(j < n - 1, discount(i + 1) - discount(i) == _saving(j)),
        [quotient(top=machine - j, bottom=n - 1 - j) for machine in (i, i + 1)],
    )
    none = proof.show("the first step", implies((j < n - 1) & (i == j), discount(i) == 0))
    powers = _doubling(SLOW), _doubling(i - n + 1), _doubling(i + 1 - n + 1), unfold(two_to_the(0))
    return size, half, step, none, powers, proof["entries"].at(i, j), proof["entries"].at(i + 1, j)


@lemma(2 * sum_of(n, _saving) == harmonic(n - 1), size=n >= 1)
def savings_are_harmonic(proof: Proof) -> Any:
    return proof.up_to(
        "termwise",
        n,
        lambda t: 2 * sum_of(t, _saving) == harmonic(n - 1) - harmonic(n - 1 - t),
        each=lambda job: [unfold(harmonic(n - 1 - job)), unfold(harmonic(n - 2 - job))],
    ), unfold(harmonic(n - 1 - n))


(longest,) = reals("longest")


@lemma(
    sum_of(n, lambda j: _at_the_end(A(j), c(A(j), j))) <= SLOW * longest,
    sizes=GIVEN["sizes"] & (longest == jobs.objective(A)),
    schedule=jobs.is_schedule(A),
)
def the_end_bears_little(proof: Proof) -> Any:
    def borne(machine: Any, size: Any = n) -> Term:
        return sum_of(size, lambda j: when(A(j) == machine, _at_the_end(machine, c(machine, j))))

    load = proof.up_to(
        "a machine",
        n,
        lambda t: borne(k, t) == _at_the_end(k, sum_of(t, lambda j: when(A(j) == k, c(k, j)))),
    )
    summed = proof.up_to(
        "machine by machine",
        m,
        lambda t: sum_of(t, borne) <= when(t < n, 0, when(t < m, (t - n + 1) * longest, SLOW * longest)),
        each=lambda a: [load(k=a), load_within_objective(jobs, A, a)],
    )
    return summed, regroup(h=lambda machine, j: _at_the_end(machine, c(machine, j))), "schedule"


@proves(STATEMENT)
def envy_freeness_has_no_constant_price(proof: Proof) -> Any:
    entries, assigned, length = proof[ENTRIES], proof["A is a schedule"], jobs.objective(A)
    sign = proof.show("a sign", implies(within(i, m) & within(j, n), c(i, j) >= 0), one_job(), entries)
    signs = proof.show("signs", jobs.is_nonnegative(), sign.for_all(i, j))
    positive = proof.show(
        "the powers",
        implies(k >= 0, power(as_term(Fraction(2)), k) >= 1),
        powers_of_two(),
    )
    optimum = optimum_is_one(proof, entries, signs, lambda j: j, lambda i: i, n - 1, positive.for_all(k))

    short = proof.supposing(~LONG)
    change = short.show(
        "a job is passed on",
        implies(
            within(j, n), c(passed_on(j), j) - c(A(j), j) + _saving(j) <= 4 * _at_the_end(A(j), c(A(j), j))
        ),
        [one_job(i=A(j)), entries, job_within_makespan(), assigned, assigned.at(j), signs],
    )
    changes = short.up_to(
        "all are passed on",
        n,
        lambda t: (
            sum_of(t, lambda j: c(passed_on(j), j)) - sum_of(t, lambda j: c(A(j), j)) + sum_of(t, _saving)
            <= 4 * sum_of(t, lambda j: _at_the_end(A(j), c(A(j), j)))
        ),
        each=lambda job: change(j=job),
    )
    bound = short.conclude(
        "the harmonic bound",
        implies(FAIR, 8 * SLOW * length >= harmonic(n - 1)),
        [changes, savings_are_harmonic(), the_end_bears_little(longest=length), assigned],
        [envy_free_on_the_ring(alpha=1), passing_on_saves_little(alpha=1)],
    )
    exponent = 16 * SLOW * two_to_the(SLOW)
    large = proof.show(
        "at a large size",
        implies((n > two_to_the(exponent)) & (8 * SLOW * length >= harmonic(n - 1)), LONG),
        [harmonic_grows(n=n - 1, k=exponent), powers_of_two(k=SLOW)],
    )
    return optimum, bound, large


def _run(machines: int, jobs: int, **values: Any) -> None:
    table = on_table(envy_unbounded_instance(machines, jobs))
    demand_conclusions(STATEMENT, "no schedule is shorter than 1", AT_ANY_SIZE, **table, **values)


def _checks(scope: Scope) -> Iterator[Check]:
    inputs = {"machines": scope.machines, "jobs": scope.jobs, "p": unknowns("p", scope.machines)}
    for assignment in scope.schedules(in_any_order=True):
        yield Check("envy_unbounded_instance", scope.size, _run, {**inputs, "A": assignment})


def _misfit(scope: Scope) -> str | None:
    if not scope.machines > scope.jobs:
        return "it needs more machines than jobs"
    if scope.given and scope.given.rows != envy_unbounded_instance(scope.machines, scope.jobs):
        return "it is about the envy-unbounded family"
    return needs(scope)


CLAIM = Claim(
    theorems=[envy_freeness_has_no_constant_price],
    example={"m": 3, "n": 2},
    twins=[
        Twin(
            "no envy-free schedule is shorter than 2^ℓ, at any size",
            Statement(GIVEN, {"": implies(FAIR, LONG)}),
        )
    ],
    checks=_checks,
    sizes=[(2, 1), (3, 2), (4, 2), (4, 3)],
    code=[envy_unbounded_instance],
    misfit=_misfit,
    covers="this table, at its optima",
)
