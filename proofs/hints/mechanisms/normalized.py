"""Why the two mechanisms for equal row sums give mean-efficient schedules."""

from impl.mechanisms.normalized import normalized_repair, shortest_then_cheapest
from proofs.hints.mechanisms.matching import cost_of, is_no_dearer
from proofs.hints.mechanisms.reallocation import step
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.schedules import LONGEST, total_by_jobs
from proofs.lemmas.trading import (
    a_matching_is_as_long_as_its_entries,
    a_trade_along_a_cycle,
    can_improve,
    matched,
    the_cheapest_of_its_length,
)
from proofs.tactics.proof import Facts, Proof, applied, case_by_case
from proofs.trusted.logic.notation import sum_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.normalized import is_cheapest_of_its_length
from proofs.trusted.verifier.values import listed, same
from proofs.trusted.words.variables import T, X, m


@hint(shortest_then_cheapest, "payments can make it proportional")
def _no_rival_beats_it(proof: Proof, s: State) -> Facts:
    best = proof["no item beats min"].formula
    cheapest = case_by_case(proof, best, is_cheapest_of_its_length(s.result), (X,))
    return cheapest, the_cheapest_of_its_length(A=s.result)


@hint(normalized_repair, "payments can make it proportional")
def _mean_efficient(proof: Proof, s: State) -> Facts:
    """Otherwise a trade along a cycle would give a cheaper matching among the same entries."""
    case, known = proof.supposing(wasteful=~s.goal), proof.facts("cheapest_matching: ")
    total = applied(proof, total_by_jobs(c=T, n=m, A=s.owners), known)
    trade = applied(case, a_trade_along_a_cycle(owner=s.owners), known, total, "is_normalized(table)")
    traded, better = case.obtain("a trade", can_improve(s.owners), trade)

    def all_are_matched(t: Term) -> Term:
        ours, theirs = (cost_of(each, t) == sum_of(t, matched(each)) for each in (s.owners, traded))
        return ours & theirs

    dearer = is_no_dearer(case, s.matching, LONGEST, traded, better)
    sums = case.up_to("all are matched", m, all_are_matched, known, better)
    return case.conclude("a contradiction", Term(False), dearer, better, sums)


@hint(normalized_repair, "the makespan is at most M")
def _one_entry_each(proof: Proof, s: State) -> Facts:
    short = a_matching_is_as_long_as_its_entries(owner=s.owners, M=LONGEST)
    return applied(proof, short, proof.facts("cheapest_matching: "))


@pin(normalized_repair)
def _steps(s: State) -> Formulas:
    moves = listed(m, lambda k: (k, s.owners(k)))
    return {"the one step is the matching": same(s.result.steps, (step("match", moves),))}
