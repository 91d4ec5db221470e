"""The proof of `mean-efficiency`."""

from proofs.lemmas.goods import in_terms_of_values, negated_payments
from proofs.lemmas.mean_efficiency import share, theorem_6
from proofs.tactics.proof import Facts, Proof, applied, body_at, proves, witness
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.mean_efficiency import (
    AS_IN_THE_PAPER,
    DEFINITION,
    FOR_GOODS,
    HAS_TRANSFERS,
    PAYMENTS,
)
from proofs.trusted.words.definitions import as_chores, is_proportionable, jobs
from proofs.trusted.words.goods import gives_fair_shares, has_the_mean_value
from proofs.trusted.words.variables import A, i, p, q


@proves(DEFINITION)
def definition_2_4(proof: Proof) -> Facts:
    ours, theirs = (body_at(each, i) for each in (jobs.is_proportional(A, p), AS_IN_THE_PAPER))
    shared = applied(proof, share(), "A is a schedule")
    return proof.show("a machine", ours == theirs, shared).for_all(i)


@proves(PAYMENTS)
def the_payments(proof: Proof) -> Facts:
    return proof.facts()


@proves(FOR_GOODS)
def corollary_5_4(proof: Proof) -> Facts:
    def paid(i: Term) -> Term:
        return -q(i)

    negated = theorem_6(c=as_chores.entry), in_terms_of_values(), "A is a schedule"
    unfair = proof.supposing(poor=~has_the_mean_value(A))
    hopeless = unfair.show(
        "no transfers help",
        ~gives_fair_shares(A, q),
        [negated, negated_payments(p=paid), witness(is_proportionable(as_chores, A), paid)],
    )
    return (
        unfair.conclude("not proportionable", ~HAS_TRANSFERS, hopeless.for_all(q)),
        [negated, negated_payments(p=paid), witness(HAS_TRANSFERS, jobs.paper_payments(A))],
    )
