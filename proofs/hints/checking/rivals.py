"""The arbitrary schedule X, with payments q, that each certificate's checker promises not to be beaten by."""

from typing import Any

from impl.checking.rivals import (
    Verdict,
    are_paced_terms,
    asks_up_to_one,
    every_job_has_a_machine,
    implies_mean_efficiency,
    longest_possible,
    refuse,
)
from impl.spec.terms import Terms
from proofs.hints.pinning import returns
from proofs.lemmas import mean_efficiency
from proofs.tactics.proof import Proof, lemma, witness
from proofs.trusted.logic.notation import (
    both,
    every,
    implies,
    max_of,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, is_proportionable, jobs
from proofs.trusted.words.rivals import (
    ALPHA,
    BY_MACHINE,
    FAIRNESS,
    UNIT,
    allowed,
    busy,
    denominator,
    is_fair,
    numerator,
    pace,
    pinned,
)
from proofs.trusted.words.variables import X, c, i, m, n, portion, q

ARE_PACED = every(m, lambda i: both(portion(i) > 0, pace(i) > 0, pace(i) * portion(i) == UNIT))
SYMBOLS = {
    "allowed[][]": allowed,
    "paces[]": pace,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
    **{f"terms.{name}[]": each for name, each in zip(Terms._fields, (*BY_MACHINE, pinned), strict=True)},
}
ASKS_UP_TO_ONE = meaning(asks_up_to_one, FAIRNESS)
IMPLIES_MEAN_EFFICIENCY = meaning(implies_mean_efficiency, FAIRNESS)


@lemma(
    jobs.is_mean_efficient(X),
    sizes=SIZES & (denominator > 0) & IMPLIES_MEAN_EFFICIENCY,
    schedule=jobs.is_schedule(X),
    fair=is_fair(jobs),
)
def fair_is_mean_efficient(proof: Proof) -> Any:
    def beats_the_first(t: Term) -> Term:
        others = sum_of(t, lambda k: jobs.cost(X, i, k) - q(k))
        return implies(within(i, m), t * (jobs.load(X, i) - q(i)) <= others)

    case = proof.supposing(jobs.is_envy_free(X, q, ALPHA), ALPHA == 1)
    summed = case.up_to("sum over the others", m, beats_the_first, each=lambda k: case["this"].at(i, k))
    share = case.show(
        "a fair share",
        implies(within(i, m), m * (jobs.load(X, i) - q(i)) <= jobs.row(i) - sum_of(m, q)),
        [summed, mean_efficiency.share(A=X, p=q), "schedule"],
    )
    envy_free = case.conclude("without envy", jobs.is_proportional(X, q), share.for_all(i))
    one = proof.show("α is 1", implies(numerator == denominator, ALPHA == 1))
    return (
        proof.show("proportional", jobs.is_proportional(X, q), envy_free, one, "fair"),
        witness(is_proportionable(jobs, X), q),
        [mean_efficiency.theorem_6(A=X), "schedule"],
    )


def _are_paced_terms(s: Any) -> Term:
    lengths = [each.length == m for each in (*s.terms[:-1], s.paces)]
    return both(*lengths, s.terms.pinned.length == n, ARE_PACED)


def at_most(i: Any, size: Any = n) -> Any:
    """Machine i's load if it had every chore and no good."""
    return sum_of(size, lambda j: when(c(i, j) > 0, c(i, j)))


NOTES = {
    are_paced_terms: returns(_are_paced_terms, symbols=SYMBOLS),
    longest_possible: returns(
        lambda s: max_of(m, lambda i: pace(i) * (busy(i) + at_most(i))), symbols=SYMBOLS
    ),
    asks_up_to_one: returns(lambda s: FAIRNESS.ef1 | FAIRNESS.efx, symbols=SYMBOLS),
    refuse: returns(lambda s: Verdict(False, 0, s.fault)),
    every_job_has_a_machine: returns(
        lambda s: every(s.allowed(0).length, lambda j: some(s.allowed.length, lambda i: s.allowed(i, j)))
    ),
    implies_mean_efficiency: returns(
        lambda s: FAIRNESS.proportional | (FAIRNESS.envy_free & (numerator == denominator)), symbols=SYMBOLS
    ),
}
