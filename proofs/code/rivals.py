"""The arbitrary schedule X, with payments q, that each certificate's checker promises not to be beaten by."""

from typing import Any

from impl.bounds.checkers.rivals import (
    Fairness,
    Verdict,
    every_job_has_a_machine,
    implies_mean_efficiency,
    refuse,
)
from proofs.claims import mean_efficiency
from proofs.code.pinning import returns
from proofs.logic.terms import BOOL, INT, Term
from proofs.source.contracts import meaning, table
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.notation import (
    Family,
    both,
    every,
    family,
    implies,
    integers,
    some,
    sum_of,
    symbol_of,
    within,
)
from proofs.theory.tactics import Proof, lemma, witness
from proofs.theory.variables import X, i, m, n, q

units, allowed = family("units", INT, 2), family("allowed", BOOL, 2)
# A table of integers, where `jobs` is one of reals.
whole = CostTerms(units, m, n)
numerator, denominator = integers("numerator denominator")
_ASKED = [family(name, BOOL, 0)() for name in Fairness._fields[:3]]
FAIRNESS: Any = Fairness._make([*_ASKED, numerator, denominator])
ALPHA = numerator / denominator
SYMBOLS = {
    "allowed[][]": allowed,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
}
IMPLIES_MEAN_EFFICIENCY = meaning(implies_mean_efficiency, FAIRNESS)
ALLOWED = table(m, n, allowed)


def uses_only(pairs: Family) -> Term:
    return every(n, lambda j: pairs(X(j), j))


def is_fair(costs: CostTerms) -> Term:
    return both(
        implies(FAIRNESS.proportional, costs.is_proportional(X, q)),
        implies(FAIRNESS.envy_free, costs.is_envy_free(X, q, ALPHA)),
        implies(FAIRNESS.cyclic, costs.is_cyclic_envy_free(X, q, ALPHA)),
    )


def rival(costs: CostTerms) -> dict[str, Term]:
    return {
        "X is a schedule": costs.is_schedule(X),
        "X uses allowed pairs only": uses_only(allowed),
        "the payments q make X fair": is_fair(costs),
    }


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
        witness(mean_efficiency.is_proportionable(jobs, X), q),
        [mean_efficiency.theorem_6(A=X), "schedule"],
    )


NOTES = {
    refuse: returns(lambda s: Verdict(False, 0, s.fault)),
    every_job_has_a_machine: returns(
        lambda s: every(s.allowed(0).length, lambda j: some(s.allowed.length, lambda i: s.allowed(i, j)))
    ),
    implies_mean_efficiency: returns(
        lambda s: FAIRNESS.proportional | (FAIRNESS.envy_free & (numerator == denominator)), symbols=SYMBOLS
    ),
}
