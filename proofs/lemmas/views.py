"""What the views of the schedule X are, and why a fair one leaves each machine content with them."""

from typing import Any

from impl.checking.price_tree import views
from impl.checking.price_tree.views import Envy
from proofs.lemmas import under_terms
from proofs.lemmas.choices import at_most_max, first_is_least, max_is_attained
from proofs.lemmas.permutations import swapped
from proofs.lemmas.shares import scaling
from proofs.lemmas.swaps import EQUAL_JOBS, SWAPPED, a, b, swap_keeps_cost
from proofs.lemmas.under_terms import (
    ASKS_UP_TO_ONE,
    CAN_BE_FAIR,
    SETTING,
    UP_TO_ONE,
    are_up_to_one,
    envy_within_one_item,
    fair_up_to_one,
    may_drop,
    nobody_envies,
    payments_of,
)
from proofs.lemmas.up_to_one import is_affordable
from proofs.tactics.proof import Facts, Proof, applied, body_at, consequent, lemma, witness
from proofs.trusted.logic.notation import Family, both, every, family, first, implies, max_of, when, within
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.rivals import FAIRNESS, PACES, denominator, pace
from proofs.trusted.words.variables import X, c, i, j, k, m, n, q

own, other = family("own", REAL), family("other", REAL)
ENVY = Envy._make([FAIRNESS, sequence(m, own), sequence(m, other)])
PACED = meaning(views.envy_of, FAIRNESS, PACES)


def worth(i: Any, job: Any) -> Any:
    return meaning(views.worth, FAIRNESS.goods, c(i, job))


def drops(i: Any, k: Any) -> Any:
    return meaning(views.drops, FAIRNESS, i, k)


def looks(i: Any, k: Any) -> Any:
    return meaning(views.looks, FAIRNESS, m, i, k)


def relief(i: Any, k: Any, schedule: Family = X) -> Any:
    return meaning(views.relief, jobs.costs(i), FAIRNESS, sequence(n, schedule), i, k)


def view(i: Any, k: Any, schedule: Family = X) -> Any:
    return meaning(views.view, jobs.costs, FAIRNESS, sequence(n, schedule), i, k)


def is_content(envy: Envy, paid: Family, i: Any, k: Any, schedule: Family = X) -> Any:
    return meaning(views.is_content, jobs.costs, envy, sequence(n, schedule), sequence(m, paid), i, k)


def are_content(envy: Envy, paid: Family, schedule: Family = X) -> Term:
    return every(m, m, lambda i, k: implies(looks(i, k), is_content(envy, paid, i, k, schedule)))


def can_be_content(envy: Envy, schedule: Family = X) -> Term:
    return as_term(meaning(views.can_be_content, jobs.costs, envy, sequence(n, schedule)))


def _gives_relief(i: Any, k: Any, schedule: Family) -> Family:
    return lambda j: (schedule(j) == k) & (worth(i, j) == relief(i, k, schedule))


def dropped_job(i: Any, k: Any, schedule: Family = X) -> Term:
    """The job that i drops of bundle k, if it drops any."""
    return first(n, _gives_relief(i, k, schedule))


def _is_held(job: Term) -> Term:
    return within(job, n) & (X(job) == k)


_RELIEF, _DROPPED = relief(i, k), dropped_job(i, k)
_IS_EXTREME = when(FAIRNESS.efx, worth(i, j) >= _RELIEF, worth(i, j) <= _RELIEF)


@lemma(
    when(drops(i, k) & _is_held(_DROPPED), worth(i, _DROPPED) == _RELIEF, _RELIEF == 0)
    & implies(drops(i, k) & _is_held(j), _is_held(_DROPPED) & _IS_EXTREME),
    size=n >= 0,
)
def the_relief(proof: Proof) -> Facts:
    """It is 0, or the dropped job's worth: the most of any job j in the bundle, or for EFX the least."""

    def amounts(at: Term) -> Term:
        return when(at < 1, 0, when(X(at - 1) == k, when(FAIRNESS.goods, -c(i, at - 1), c(i, at - 1))))

    def spreads(at: Term) -> Term:
        return when(at < 1, 0, when(X(at - 1) == k, max_of(1 + n, amounts) - worth(i, at - 1)))

    places, known = [j + 1, as_term(0)], []
    for f in (amounts, spreads):
        attained = max_is_attained(n=1 + n, f=f)
        at, found = proof.obtain("its place", consequent(attained), attained)
        places.append(at)
        known.append(found)
    bounds = [at_most_max(n=1 + n, f=f, k=at) for f in (amounts, spreads) for at in places]
    return known, bounds, [first_is_least(P=_gives_relief(i, k, X), k=at - 1) for at in places]


@lemma(view(i, k, SWAPPED) == view(i, k), machine=within(i, m), equal=EQUAL_JOBS)
def swap_keeps_view(proof: Proof) -> Facts:
    """The job that is dropped before the swap, or its equal, is in the bundle afterwards, and the reverse."""
    moved = swapped(lambda job: job, a, b)
    reliefs = the_relief(j=moved(dropped_job(i, k, SWAPPED))), the_relief(X=SWAPPED, j=moved(_DROPPED))
    equal = proof.show("equal jobs", both(within(a, n), within(b, n), c(i, a) == c(i, b)), "equal")
    same = proof.show("the relief", relief(i, k, SWAPPED) == _RELIEF, reliefs, equal)
    return same, applied(proof, swap_keeps_cost(), "equal")


@lemma(can_be_content(ENVY, SWAPPED), equal=EQUAL_JOBS, content=can_be_content(ENVY))
def swap_keeps_content(proof: Proof) -> Facts:
    """The same payments serve."""
    paid, known = proof.obtain("the payments", can_be_content(ENVY), "content")
    before, goal = proof.show("before", are_content(ENVY, paid), known), are_content(ENVY, paid, SWAPPED)
    same = swap_keeps_view(), swap_keeps_view(k=i), "equal"
    pair = proof.show("a pair", body_at(goal, i, k), before.at(i, k), same)
    return known, pair.for_all(i, k), witness(can_be_content(ENVY, SWAPPED), paid)


_LOWEST = meaning(views.lowest_level, jobs.costs(i))


@lemma((view(i, i) >= _LOWEST) & (view(i, i) <= jobs.load(X, i)), size=n >= 0)
def level_is_bounded(proof: Proof) -> Facts:
    """Neither the load nor the relief is larger in size than the whole row."""

    def so_far(t: Term) -> Term:
        costs = CostTerms(c, m, t)
        lowest = meaning(views.lowest_level, costs.costs(i))
        return both(2 * costs.load(X, i) >= lowest, -2 * when(within(j, t), worth(i, j)) >= lowest)

    return proof.up_to("job by job", n, so_far)(j=dropped_job(i, i)), the_relief(k=i)


_PAIR = both(SIZES, within(i, m), within(k, m), i != k)


@lemma(
    is_content(PACED, q, i, k),
    pair=both(_PAIR, pace(i) > 0, pace(k) > 0),
    asked=ASKS_UP_TO_ONE,
    fair=are_up_to_one(q),
)
def _content_up_to_one(proof: Proof) -> Facts:
    holder = when(FAIRNESS.goods, k, i)
    spared, job = relief(i, holder), dropped_job(i, holder)
    most = pace(holder) * spared

    def compared(j: Term) -> Facts:
        amount = when(FAIRNESS.goods, -c(i, j), c(i, j))
        within_it = implies(amount <= spared, under_terms.relief(j) <= most)
        return proof.show("at its pace", within_it, scaling(factor=pace(holder), low=amount, high=spared))

    known = the_relief(k=holder)
    sign = proof.show("its sign", most >= 0, known, scaling(factor=pace(holder), low=0, high=spared))
    is_least = FAIRNESS.efx & may_drop(job)
    each = implies(may_drop(j) & ~is_least, under_terms.relief(j) <= most)
    bounds = [
        proof.show("each item", each, known, compared(j)).for_all(j),
        proof.show("the least", implies(is_least, under_terms.relief(job) <= most), known, compared(job)),
    ]
    return applied(proof, envy_within_one_item(most=most, item=job), sign, bounds, "fair")


@lemma(can_be_content(PACED), **SETTING, schedule=jobs.is_schedule(X), fair=CAN_BE_FAIR)
def fair_is_content(proof: Proof) -> Facts:
    """The payments that make X fair serve, once they are counted in the same units as the views."""
    goal, given = can_be_content(PACED), ("paces", "schedule", "fair")

    def conclude(case: Proof, paid: Family, unpaid: Facts, *by: Facts) -> Facts:
        pair = case.show("a pair", body_at(are_content(PACED, paid), i, k), by).for_all(i, k)
        affordable = case.show("no money", is_affordable(paid), unpaid)
        return case.conclude("it is content", goal, pair, affordable, witness(goal, paid))

    up_to_one, plain = proof.supposing(drops=ASKS_UP_TO_ONE), proof.supposing(keeps=~ASKS_UP_TO_ONE)
    paced, fair = up_to_one.obtain("the payments", UP_TO_ONE, fair_up_to_one(), given)
    signs = proof["paces"].at(i), proof["paces"].at(k)
    paid, known, unpaid = payments_of(plain)

    def in_units(i: Term) -> Any:
        return pace(i) * denominator * paid(i)

    nothing = plain.show("nothing", implies(~FAIRNESS.money & within(i, m), in_units(i) == 0), unpaid)
    looked = nobody_envies(q=paid)
    no_envy = plain.show("no envy", consequent(looked), looked, known, "paces")
    return (
        conclude(up_to_one, paced, fair, _content_up_to_one(q=paced), fair, signs),
        conclude(plain, in_units, nothing.for_all(i), no_envy),
    )
