"""Why taking turns is EF1.

A machine likes its pick at least as much as any later one. So each of its picks answers the other machine's
next, and only its own last chore, or the other's first good, may be left over.
"""

from fractions import Fraction
from typing import Any

from impl.mechanisms.round_robin import NOBODY, round_robin
from proofs.lemmas.sums import one_term_changes, two_terms
from proofs.tactics.proof import Fact, Proof, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    implies,
    integers,
    remainder,
    some,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.round_robin import BOUNDED, HAS_SIGNS, SIGNS, no_payments
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1
from proofs.trusted.words.variables import A, c, i, k, m, n

machine, pick = integers("machine pick")
OWNED = "each job has a machine or nobody"


def _envy(owners: Family, i: Term, k: Term) -> Term:
    return jobs.load(owners, i) - jobs.cost(owners, i, k)


def _is_ready(owners: Family, machine: Term, i: Term, k: Term, envy: Term) -> Term:
    """If k picks before i does again, any pick of k will end this envy. Otherwise there is none."""
    is_sooner = remainder(k - machine, m) < remainder(i - machine, m)
    return when(is_sooner, every(n, lambda j: implies(owners(j) == NOBODY, envy <= c(i, j))), envy <= 0)


def _has_a_chore_to_drop(owners: Family, i: Term, k: Term) -> Term:
    return some(n, lambda j: (owners(j) == i) & (_envy(owners, i, k) <= c(i, j)))


def _has_a_good_to_hide(owners: Family, machine: Term, i: Term, k: Term) -> Term:
    def will_do(j: Term) -> Term:
        envy = _envy(owners, i, k) + c(i, j)
        return both(owners(j) == k, envy <= 0, _is_ready(owners, machine, i, k, envy))

    return some(n, will_do)


def _is_bounded(owners: Family, machine: Term, i: Term, k: Term) -> Term:
    envy = _envy(owners, i, k)
    chores = _is_ready(owners, machine, i, k, envy) & ((envy <= 0) | _has_a_chore_to_drop(owners, i, k))
    is_empty = every(n, lambda j: owners(j) != k)
    goods = (is_empty & (envy <= 0)) | _has_a_good_to_hide(owners, machine, i, k)
    return implies(i != k, when(for_goods, goods, chores))


def _all_are_bounded(owners: Family, machine: Term) -> Term:
    return every(m, m, lambda i, k: _is_bounded(owners, machine, i, k))


def _after(j: Term) -> Term:
    return when(j == pick, machine, A(j))


_NEXT = remainder(machine + 1, m)


@lemma(
    jobs.cost(_after, i, k) == jobs.cost(A, i, k) + when(k == machine, c(i, pick)),
    picked=within(pick, n) & (A(pick) == NOBODY) & (k >= 0),
)
def _a_bundle_grows(proof: Proof) -> Any:
    def held(owners: Family) -> Family:
        return lambda j: when(owners(j) == k, c(i, j))

    return one_term_changes(f=held(_after), g=held(A), k=pick)


@lemma(
    _is_bounded(_after, _NEXT, i, k),
    ranges=both(within(i, m), within(k, m), within(machine, m), within(pick, n), A(pick) == NOBODY),
    signs=HAS_SIGNS,
    cheapest=every(n, lambda j: implies(A(j) == NOBODY, c(machine, pick) <= c(machine, j))),
    before=_is_bounded(A, machine, i, k),
)
def _one_turn(proof: Proof) -> Any:
    change = when(i == machine, c(i, pick)) - when(k == machine, c(i, pick))
    envy = proof.show(
        "the envy", _envy(_after, i, k) == _envy(A, i, k) + change, _a_bundle_grows(), _a_bundle_grows(k=i)
    )
    known, goal = [envy, proof["signs"].at(i, pick), "cheapest"], _is_bounded(_after, _NEXT, i, k)
    chores, hides = proof.supposing(~for_goods), _has_a_good_to_hide(_after, _NEXT, i, k)
    dropped = witness(_has_a_chore_to_drop(_after, i, k), pick)
    hidden = proof.supposing(for_goods & (i != k), _has_a_good_to_hide(A, machine, i, k))
    first, will_do = hidden.obtain("the first good", _has_a_good_to_hide(A, machine, i, k), "this'")
    empty = proof.supposing(for_goods, every(n, lambda j: A(j) != k) & (_envy(A, i, k) <= 0))
    return (
        chores.conclude("chores", goal, known, dropped, "before"),
        hidden.conclude("it still does", hides, known, will_do, witness(hides, first)),
        empty.conclude("no good so far", goal, known, "this'", witness(hides, pick)),
        "before",
    )


@lemma(is_ef1(no_payments), sizes=SIZES, signs=HAS_SIGNS, bounded=_all_are_bounded(A, machine))
def _bounded_envy_is_ef1(proof: Proof) -> Any:
    pair = is_ef1(no_payments).arguments[0](i, k)
    return proof.show("a pair", pair, proof["bounded"].at(i, k), "signs").for_all(i, k)


def _invariant(s: Any, t: Term) -> Formulas:
    return {
        "it is a machine's turn": within(s.machine, m) & implies(t == 0, s.machine == 0),
        OWNED: every(n, lambda j: (s.owners(j) == NOBODY) | within(s.owners(j), m)),
        BOUNDED: _all_are_bounded(s.owners, s.machine),
    }


def _takes_the_first_cheapest(before: Any, now: Any) -> Formulas:
    def is_no_better(j: Term) -> Term:
        own, other = c(before.machine, now.pick), c(before.machine, j)
        return implies(before.owners(j) == NOBODY, when(j < now.pick, own < other, own <= other))

    return {
        "the pick is the first of the cheapest": every(n, is_no_better),
        "it goes to the machine whose turn it is": now.owners(now.pick) == before.machine,
        "the next machine follows": now.machine == remainder(before.machine + 1, m),
    }


def _nobody_envies(proof: Proof, s: Any) -> Any:
    def is_empty(t: Term) -> Term:
        return implies(k >= 0, CostTerms(c, m, t).cost(lambda _: as_term(NOBODY), i, k) == 0)

    empty = proof.up_to("no jobs yet", n, is_empty)
    return proof.show("a pair", s.goal.arguments[0](i, k), empty, empty(k=i), SIGNS).for_all(i, k)


def _stays_bounded(proof: Proof, s: Any) -> Any:
    before = s.loops[0].head
    turn = _one_turn(A=before.owners, machine=before.machine, pick=s.pick)
    known = proof[BOUNDED].at(i, k), SIGNS, "no item beats min"
    return proof.show("a pair", s.goal.arguments[0](i, k), turn, known).for_all(i, k)


def _remaining(owners: Family) -> Term:
    return count_of(n, lambda j: owners(j) == NOBODY)


def _one_job_fewer(proof: Proof, s: Any) -> Any:
    def remains(owners: Family) -> Family:
        return lambda j: when(owners(j) == NOBODY, Fraction(1))

    before, after = remains(s.loops[0].head.owners), remains(s.owners)
    return proof.show(
        "it falls", s.goal, one_term_changes(f=after, g=before, k=s.pick), two_terms(f=before, j=-1, k=-1)
    )


def _is_ef1(proof: Proof, s: Any) -> Fact:
    return proof.show(
        "the bounds", s.goal, _bounded_envy_is_ef1(A=s.owners, machine=s.machine), SIGNS, BOUNDED
    )


NOTES = {
    round_robin: Notes(
        [Loop(_invariant, variant=lambda s: _remaining(s.owners), turn=_takes_the_first_cheapest)],
        hints={
            f"{BOUNDED}, at first": _nobody_envies,
            BOUNDED: _stays_bounded,
            "the loop ends": _one_job_fewer,
            "EF1 without payments": _is_ef1,
        },
        symbols={"goods": symbol_of(for_goods)},
    )
}
