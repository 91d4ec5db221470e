"""The proof of `envy-unbounded`.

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

As H(2^k) ≥ k/2, that is 2^ℓ once n > 2^(16ℓ·2^ℓ).
"""

from fractions import Fraction
from typing import Any

from proofs.claims.envy_unbounded.harmonic import harmonic_grows, powers_of_two
from proofs.lemmas.families import optimum_is_one
from proofs.lemmas.rings import envy_free_on_the_ring, passed_on, passing_on_saves_little
from proofs.lemmas.schedules import job_within_makespan, load_within_objective
from proofs.lemmas.sums import regroup
from proofs.tactics.proof import Facts, Proof, lemma, proves, unfold
from proofs.trusted.logic.notation import implies, power, reals, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.envy_unbounded import CALL, FAIR, LONG, SLOW, STATEMENT, harmonic, two_to_the
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_returned_by
from proofs.trusted.words.variables import A, c, i, j, k, m, n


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
    sizes=STATEMENT.given["sizes"] & within(i, m) & within(j, n),
    entries=is_returned_by(CALL),
)
def one_job(proof: Proof) -> Facts:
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
def savings_are_harmonic(proof: Proof) -> Facts:
    return proof.up_to(
        "termwise",
        n,
        lambda t: 2 * sum_of(t, _saving) == harmonic(n - 1) - harmonic(n - 1 - t),
        each=lambda job: [unfold(harmonic(n - 1 - job)), unfold(harmonic(n - 2 - job))],
    ), unfold(harmonic(n - 1 - n))


(longest,) = reals("longest")


@lemma(
    sum_of(n, lambda j: _at_the_end(A(j), c(A(j), j))) <= SLOW * longest,
    sizes=STATEMENT.given["sizes"] & (longest == jobs.objective(A)),
    schedule=jobs.is_schedule(A),
)
def the_end_bears_little(proof: Proof) -> Facts:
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
def envy_freeness_has_no_constant_price(proof: Proof) -> Facts:
    entries, assigned, length = (
        proof["c is envy_unbounded_instance(m, n)"],
        proof["A is a schedule"],
        jobs.objective(A),
    )
    sign = proof.show("a sign", implies(within(i, m) & within(j, n), c(i, j) >= 0), one_job(), entries)
    signs = proof.show("signs", jobs.is_nonnegative(), sign.for_all(i, j))
    positive = proof.show(
        "the powers",
        implies(k >= 0, power(as_term(Fraction(2)), k) >= 1),
        powers_of_two(),
    )
    optimum = optimum_is_one(proof, entries, signs, lambda j: j, lambda i: i, n - 1, positive.for_all(k))

    short = proof.supposing(short=~LONG)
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
