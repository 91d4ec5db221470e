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

from proofs.claims.envy_unbounded.harmonic import harmonic_grows
from proofs.lemmas.families import optimum_is_one
from proofs.lemmas.passing import passed_through, surcharge, through_the_stages
from proofs.lemmas.powers import powers_of_two
from proofs.lemmas.rings import envy_free_on_the_ring
from proofs.lemmas.schedules import job_within_makespan
from proofs.tactics.proof import Facts, Proof, lemma, proves, unfold
from proofs.trusted.logic.notation import implies, reals, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.envy_unbounded import CALL, LONG, SLOW, STATEMENT, harmonic
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_returned_by, two_to_the
from proofs.trusted.words.variables import A, X, c, i, j, m, n, p


def _saving(job: Any) -> Term:
    """g(j)."""
    return when(job < n - 1, (1 / (n - 1 - job)) * Fraction(1, 2))


@lemma(
    (c(i, j) >= Fraction(1, 2))
    & implies(
        (i < m - 1) & (c(i, j) < two_to_the(SLOW)),
        c(i + 1, j) - c(i, j) + _saving(j) <= surcharge(i, c(i, j), m, SLOW),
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
    powers = [powers_of_two(exponent) for exponent in (SLOW, i - n + 1, i - n + 2)]
    return size, half, step, none, powers, proof["entries"].at(i, j), proof["entries"].at(i + 1, j)


@lemma(2 * sum_of(n, _saving) == harmonic(n - 1), size=n >= 1)
def savings_are_harmonic(proof: Proof) -> Facts:
    return proof.up_to(
        "termwise",
        n,
        lambda t: 2 * sum_of(t, _saving) == harmonic(n - 1) - harmonic(n - 1 - t),
        each=lambda job: [unfold(harmonic(n - 1 - job)), unfold(harmonic(n - 2 - job))],
    ), unfold(harmonic(n - 1 - n))


@proves(STATEMENT)
def envy_freeness_has_no_constant_price(proof: Proof) -> Facts:
    entries, assigned, length = (
        proof["c is envy_unbounded_instance(m, n)"],
        proof["A is a schedule"],
        jobs.objective(A),
    )
    sign = proof.show("a sign", implies(within(i, m) & within(j, n), c(i, j) >= 0), one_job(), entries)
    signs = proof.show("signs", jobs.is_nonnegative(), sign.for_all(i, j))
    optimum = optimum_is_one(
        proof,
        entries,
        signs,
        lambda j: j,
        lambda i: i,
        n - 1,
        powers_of_two(SLOW),
        powers_of_two(X(n - 1) - n + 1),
    )

    short = proof.supposing(short=~LONG, fair=jobs.is_cyclic_envy_free(A, p, 1))
    alone = {"stage": lambda i: i, "first": lambda i: i, "beyond": lambda i: i + 1}
    saved = passed_through(
        short,
        through_the_stages(places=m, slow=SLOW, slack=lambda _: 0, weight=_saving, **alone),
        content=short["fair"].at(i),
        cheaper=[one_job(i=A(j)), entries, job_within_makespan(), assigned, assigned.at(j), signs],
        others=assigned,
    )
    no_slack = short.up_to("no envy", m, lambda t: sum_of(t, lambda _: 0) == 0)
    bound = short.conclude(
        "the harmonic bound", 8 * SLOW * length >= harmonic(n - 1), saved, no_slack, savings_are_harmonic()
    )
    exponent = 16 * SLOW * two_to_the(SLOW)
    sign = proof.show("the exponent", exponent >= 0, powers_of_two(SLOW))
    enough = proof.show("enough", implies(16 * SLOW * length >= exponent, LONG))
    large = proof.show(
        "at a large size",
        implies((n > two_to_the(exponent)) & (8 * SLOW * length >= harmonic(n - 1)), LONG),
        [harmonic_grows(n=n - 1, k=exponent), sign, enough],
    )
    return optimum, bound, large, envy_free_on_the_ring(alpha=1)
