"""A schedule within the terms has no copy on the machine that another is pinned to."""

from impl.checking.copies import apart_from_pins, are_copies, has_copies, taken_by_pins
from proofs.hints.writing import State, hint, returns, with_symbols
from proofs.lemmas.copies import parted
from proofs.tactics.proof import Fact, Proof, body_at
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import some, symbol_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import Value
from proofs.trusted.words.variables import X, j, m, n

with_symbols({"len(usable)": symbol_of(m), "len(usable[])": symbol_of(n)}, apart_from_pins)


def _the_pins_of_the_others(s: State) -> Value:
    def pin(at: Term) -> Term:
        other = s.first_copies(s.job) + at
        return when((other != s.job) & meaning(are_copies, s.first_copies, s.job, other), s.pinned(other), -1)

    return sequence(when(meaning(has_copies, s.first_copies, s.job), s.machines, 0), pin)


returns(taken_by_pins, _the_pins_of_the_others)


@hint(apart_from_pins, "a schedule within the terms keeps its pairs", where="taken")
@for_any_schedule("usable", "pins", "apart")
def _no_pin_takes_its_machine(proof: Proof, s: State) -> Fact:
    is_taken = some(s.taken(j).length, lambda at: X(j) == s.taken(j, at))
    case = proof.supposing(job=within(j, n), taken=is_taken)
    at, known = case.obtain("the pinned copy", is_taken, "taken")
    other = s.first_copies(j) + at
    by = (
        known,
        parted(case, s.first_copies, X, j, other, "apart"),
        proof["pins"].at(other),
        proof["schedule"].at(j),
    )
    free = case.conclude("it is not taken", ~is_taken, by)
    return proof.show("a job", body_at(s.goal, j), free, proof["usable"].at(j)).for_all(j)
