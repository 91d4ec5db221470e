"""Why no schedule is shorter than the time that `count_jobs` finds."""

from impl.checking.counting_bound.checker import count_jobs, room
from proofs.automation import auto
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas.integers import floor
from proofs.lemmas.schedules import load_within_objective
from proofs.lemmas.sums import group_sizes
from proofs.tactics.proof import Facts, Proof
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import count_of, implies, quotient, some, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import CostTerms
from proofs.trusted.words.rivals import units, whole
from proofs.trusted.words.variables import X, i, m, n

BOUNDS = "no schedule beats an accepted bound"
with_symbols({"costs[][]": units}, count_jobs)


@hint(count_jobs, BOUNDS, unless="enough")
@for_any_schedule()
def _no_load_is_negative(proof: Proof, s: State) -> Facts:
    return auto(proof, "the makespan", s.goal, proof.facts())


@hint(count_jobs, BOUNDS, where="enough")
@for_any_schedule()
def _too_many_jobs(proof: Proof, s: State) -> Facts:
    def held(t: Term) -> Term:
        return sum_of(t, lambda j: when(X(j) == i, 1), INT)

    def is_covered(t: Term) -> Term:
        load = sum_of(t, lambda j: when(X(j) == i, units(i, j)), INT)
        are_whole = (count_of(t, lambda j: X(j) == i) == held(t)) & (
            CostTerms(units, m, t).load(X, i) == load
        )
        return implies(within(i, m), are_whole & (held(t) * s.cheapest(i) <= load))

    covered = proof.up_to("a load", n, is_covered, each=lambda job: proof["no item beats min"].at(i, job))
    short = proof.supposing(short=~s.goal)
    fits = implies(within(i, m), count_of(n, lambda j: X(j) == i) <= quotient(s.too_short, s.cheapest(i)))
    by = covered, load_within_objective(whole, X, i), floor(a=held(n), b=s.too_short, d=s.cheapest(i))
    each = short.show("a machine's jobs fit", fits, by, proof.facts("not ")).for_all(i)
    counts = sum_of(m, lambda i: count_of(n, lambda j: X(j) == i))
    summed = auto(short, "all jobs fit", counts <= meaning(room, s.cheapest, s.too_short), each)
    return short.conclude("yet there is no room", Term(False), summed, group_sizes(A=X), "schedule")


@pin(count_jobs)
def _is_the_least_time(s: State) -> Formulas:
    bound, free = s.result.bound, some(m, lambda i: s.cheapest(i) == 0)
    least = (meaning(room, s.cheapest, bound - 1) < n) & (meaning(room, s.cheapest, bound) >= n)
    return {
        "it accepts exactly the chores": s.result.accepted == whole.is_nonnegative(),
        "the bound is the least time with room": when(s.result.accepted & ~free, least, bound == 0),
    }
