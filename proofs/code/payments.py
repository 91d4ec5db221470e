"""Why the payment rules keep their contracts."""

from typing import Any

from impl.mechanisms.payments import proportional_payments
from proofs.logic.terms import Term
from proofs.source.notes import Notes
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.notation import sum_of
from proofs.theory.tactics import Proof, lemma
from proofs.theory.variables import A, c, i, m, n


@lemma(m * (jobs.load(A, i) - jobs.paper_payments(A)(i)) == jobs.row(i), sizes=SIZES)
def load_less_payment(proof: Proof) -> Any:
    return []


@lemma(m * sum_of(m, jobs.paper_payments(A)) == m * jobs.total(A) - jobs.grand_total(), sizes=SIZES)
def paper_payments_sum(proof: Proof) -> Any:
    def adds_up(t: Term) -> Term:
        return m * sum_of(t, jobs.paper_payments(A)) == m * CostTerms(c, t, n).total(A) - sum_of(t, jobs.row)

    return proof.up_to("termwise", m, adds_up, each=lambda a: load_less_payment(i=a))


NOTES = {
    proportional_payments: Notes(
        hints={
            "on the whole the machines pay": lambda proof, s: paper_payments_sum(),
            "proportional": lambda proof, s: load_less_payment().for_all(i),
        }
    ),
}
