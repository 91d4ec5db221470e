"""The harmonic numbers grow without bound."""

from proofs.lemmas.powers import powers_of_two
from proofs.tactics.proof import Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import implies
from proofs.trusted.statements.envy_unbounded import harmonic
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import i, j, k, n, t


@lemma(n * (harmonic(n) - harmonic(k)) >= n - k, sizes=(k >= 0) & (k <= n))
def _last_terms(proof: Proof) -> Facts:
    """Each term of H(n) is at least 1/n."""
    term = proof.show("a term", implies((i >= 0) & (i < n), n * (1 / (i + 1)) >= 1))
    return proof.up_to(
        "termwise",
        n,
        lambda t: implies(t >= k, n * (harmonic(t) - harmonic(k)) >= t - k),
        each=lambda a: term(i=a),
    )


@lemma(2 * harmonic(n) >= k, sizes=(k >= 0) & (n >= two_to_the(k)))
def harmonic_grows(proof: Proof) -> Facts:
    """Each doubling adds at least 1/2."""
    half = proof.show(
        "a doubling", implies(j >= 1, 2 * (harmonic(2 * j) - harmonic(j)) >= 1), _last_terms(n=2 * j, k=j)
    )
    rises = proof.show(
        "it never falls", implies((j >= 1) & (j <= n), harmonic(j) <= harmonic(n)), _last_terms(k=j)
    )
    doubled = proof.induct(
        "doubling by doubling",
        t,
        2 * harmonic(two_to_the(t)) >= t,
        [half(j=two_to_the(t - 1)), powers_of_two(t - 1), powers_of_two(0)],
        [unfold(harmonic(1)), unfold(harmonic(0))],
    )
    return doubled(t=k), rises(j=two_to_the(k)), powers_of_two(k)
