"""Why taking turns is EF1, and which job a machine picks."""

from impl.mechanisms.reallocation import NOBODY
from impl.mechanisms.round_robin import round_robin
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.sums import one_term_changes
from proofs.tactics.proof import Fact, Facts, Proof, body_at
from proofs.trusted.logic.notation import every, implies, remainder, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import c, i, k, m, n

LITTLE, SIGNS = "all envy little", "no cost is negative, or for goods none is positive"


@hint(round_robin, LITTLE)
def _a_turn(proof: Proof, s: State) -> Facts:
    before = s.loops["while"].head

    def grows(holder: Term) -> Fact:
        old, new = (
            lambda j, owners=each: when(owners(j) == holder, c(i, j)) for each in (before.owners, s.owners)
        )
        return one_term_changes(f=new, g=old, k=s.pick)

    known = proof[LITTLE].at(i, k), proof[SIGNS].at(i, s.pick), "no item beats min"
    return proof.show("a pair", body_at(s.goal, i, k), grows(i), grows(k), known).for_all(i, k)


@pin(round_robin, "while")
def _takes_the_first_cheapest(s: State) -> Formulas:
    before = s.loops["while"].head

    def is_no_better(j: Term) -> Term:
        own, other = c(before.machine, s.pick), c(before.machine, j)
        return implies(before.owners(j) == NOBODY, when(j < s.pick, own < other, own <= other))

    return {
        "machine 0 begins": s.loops["while"].entry.machine == 0,
        "the pick is the first of the cheapest": every(n, is_no_better),
        "it goes to the machine whose turn it is": s.owners(s.pick) == before.machine,
        "the next machine follows": s.machine == remainder(before.machine + 1, m),
    }
