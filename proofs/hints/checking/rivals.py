"""The arbitrary schedule X, with payments q, that each certificate's checker promises not to be beaten by."""

from typing import Any

from impl.checking.rivals import (
    Fairness,
    Verdict,
    are_paced_terms,
    asks_up_to_one,
    every_job_has_a_machine,
    implies_mean_efficiency,
    longest_possible,
    refuse,
)
from impl.spec.terms import Terms
from proofs.claims import mean_efficiency
from proofs.hints.pinning import returns
from proofs.tactics.proof import Proof, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    integers,
    max_of,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import X, c, i, m, n, portion, q

units, allowed = family("units", INT, 2), family("allowed", BOOL, 2)
# A table of integers, where `jobs` is one of reals.
whole = CostTerms(units, m, n)
numerator, denominator = integers("numerator denominator")
_NUMBERS = {"numerator": numerator, "denominator": denominator}
FAIRNESS: Any = Fairness._make(_NUMBERS.get(name, family(name, BOOL, 0)()) for name in Fairness._fields)
ALPHA = numerator / denominator
busy = family("busy", REAL)
min_jobs, max_jobs, pinned, pace = (family(name, INT) for name in ("min_jobs", "max_jobs", "pinned", "pace"))
_BY_MACHINE = portion, busy, min_jobs, max_jobs
TERMS: Any = Terms._make([*(sequence(m, each) for each in _BY_MACHINE), sequence(n, pinned)])
PACES = sequence(m, pace)
# What the checkers count for one unit of `latest_finish`.
UNIT = pace(0) * portion(0)
ARE_PACED = every(m, lambda i: both(portion(i) > 0, pace(i) > 0, pace(i) * portion(i) == UNIT))
SYMBOLS = {
    "allowed[][]": allowed,
    "paces[]": pace,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
    **{f"terms.{name}[]": each for name, each in zip(Terms._fields, (*_BY_MACHINE, pinned), strict=True)},
}
ASKS_UP_TO_ONE = meaning(asks_up_to_one, FAIRNESS)
IMPLIES_MEAN_EFFICIENCY = meaning(implies_mean_efficiency, FAIRNESS)
ALLOWED = table(m, n, allowed)


def uses_only(pairs: Family) -> Term:
    return every(n, lambda j: pairs(X(j), j))


def is_fair(costs: CostTerms) -> Term:
    """With equal portions. The other fields of `Fairness` only ask for more, so they may have any values."""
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
