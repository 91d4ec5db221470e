"""Theorem 5: for goods with equal row sums, a proportional mechanism attains the optimal egalitarian welfare.

On the negated values, `shortest_then_cheapest` maximises min_i v_i(A_i) and, subject to that, Σ_i v_i(A_i).
Then the transfers q_i = v_i(A_i) − v_i([n])/m are proportional. This is Theorem 3 on negative costs.
"""

from typing import Any

from impl.mechanisms.normalized import shortest_then_cheapest
from proofs.claims import normalized
from proofs.claims.normalized import INSTANCE, RULE
from proofs.hints.mechanisms.normalized import BEST_TOTAL, SHORTEST
from proofs.lemmas.goods import (
    gives_fair_shares,
    has_the_mean_value,
    in_terms_of_values,
    negated_totals,
)
from proofs.tactics.proof import Fact, Proof, Statement, proves
from proofs.trusted.logic.notation import for_any, implies
from proofs.trusted.logic.terms import Term, substitution
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import as_chores, jobs
from proofs.trusted.words.variables import A, X, c

CALL = calling(
    shortest_then_cheapest, as_chores.costs, names={"result[]": A}, promises=(SHORTEST, BEST_TOTAL)
)
OPTIMAL = for_any(X, lambda X: implies(jobs.is_schedule(X), jobs.welfare(A) >= jobs.welfare(X)))
MOST_VALUABLE = for_any(
    X,
    lambda X: implies(
        jobs.is_schedule(X) & (jobs.welfare(X) >= jobs.welfare(A)), jobs.total(A) >= jobs.total(X)
    ),
)
ANY_TIE = Statement(
    given={**INSTANCE, "A is an allocation": jobs.is_schedule(A), RULE: MOST_VALUABLE},
    then={
        "the total value is at least the mean": has_the_mean_value(A),
        "the transfers are proportional": gives_fair_shares(A, jobs.paper_payments(A)),
    },
)
STATEMENT = Statement(
    given={**INSTANCE, "on the negated values, shortest_then_cheapest returns A": CALL.keeps_contract},
    then={
        "every good is assigned once": jobs.is_schedule(A),
        "no allocation has a higher egalitarian welfare": OPTIMAL,
        "none that is as good has a higher total value": MOST_VALUABLE,
        **ANY_TIE.then,
    },
)


def _negated(label: str) -> Term:
    """A conclusion of Theorem 3, about the negated values."""
    return substitution({c: as_chores.entry})(normalized.STATEMENT.then[label])


def _restated(proof: Proof, known: Term, wanted: Term) -> Fact:
    """That one comparison with every allocation gives the other, where only the signs differ."""
    case = proof.supposing(known)
    rival = case.show(
        "a rival", wanted.arguments[0](X), case["this"].at(X), negated_totals(), negated_totals(A=X)
    )
    return case.conclude("every rival", wanted, rival.for_all(X))


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Any:
    return (
        [normalized.however_ties_are_broken(c=as_chores.entry), in_terms_of_values(), proof.labels()],
        _restated(proof, MOST_VALUABLE, _negated(BEST_TOTAL)),
    )


@proves(STATEMENT)
def theorem_5(proof: Proof) -> Any:
    return (
        [however_ties_are_broken(), in_terms_of_values(), proof.labels()],
        _restated(proof, _negated(SHORTEST), OPTIMAL),
        _restated(proof, _negated(BEST_TOTAL), MOST_VALUABLE),
    )


CLAIM = normalized.claim(theorem_5, however_ties_are_broken, OPTIMAL, goods=True)
