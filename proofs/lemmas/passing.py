"""Passing bundles round a cycle of machines: if nobody is very envious, that saves little.

The cycle has places 0, …, `places` − 1. The bundle at each place goes to the next, and the last to the first.
"""

from typing import Any

from proofs.lemmas.blocks import (
    between,
    block_sum,
    constant_block,
    is_above_the_mean,
    some_term_reaches_the_mean,
)
from proofs.lemmas.choices import choose
from proofs.lemmas.schedules import load_within_objective
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import regroup
from proofs.tactics.proof import Fact, Facts, Proof, body_at, conjuncts, consequent, lemma
from proofs.trusted.logic.notation import every, family, implies, integers, reals, some, sum_of, when, within
from proofs.trusted.logic.terms import INT, REAL, Term
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, alpha, c, i, j, k, m, n, p, t

places, slow = integers("places slow")
picked, stage, first, beyond = (family(name, INT) for name in ("picked", "stage", "first", "beyond"))
slack, saving, weight = (family(name, REAL) for name in ("slack", "saving", "weight"))
(most,) = reals("most")


def after(place: Any, places: Any) -> Term:
    return when(place + 1 < places, place + 1, 0)


def envies_at_most(amount: Term, machine: Term, other: Term) -> Term:
    """Under A and p, the machine would gain no more than this from the other's bundle and payment."""
    return jobs.load(A, machine) - amount - p(machine) <= jobs.cost(A, machine, other) - p(other)


@lemma(
    envies_at_most(most, i, k),
    pair=within(i, m) & within(k, m) & (alpha < 1) & ((1 - alpha) * jobs.objective(A) <= most),
    fair=jobs.is_envy_free(A, p, alpha),
)
def discounted_envy(proof: Proof) -> Facts:
    """An α-envy-free machine envies by at most 1 − α times the makespan."""
    scaled = scaling(low=jobs.load(A, i), high=jobs.objective(A), factor=1 - alpha)
    return proof["fair"].at(i, k), load_within_objective(jobs, A, i), scaled


def saves(amount: Term, giver: Term, taker: Term) -> Term:
    """The giver's bundle costs the taker at least so much less."""
    return jobs.cost(A, taker, giver) <= jobs.load(A, giver) - amount


def _next(place: Any) -> Term:
    return after(place, places)


@lemma(
    sum_of(places, saving) <= sum_of(places, slack),
    size=places >= 1,
    content=every(places, lambda t: envies_at_most(slack(_next(t)), picked(_next(t)), picked(t))),
    cheaper=every(places, lambda t: saves(saving(t), picked(t), picked(_next(t)))),
)
def round_a_cycle(proof: Proof) -> Facts:
    """Passing bundles round a cycle saves no more than the envy along it, since the payments cancel."""

    def position(place: Any) -> Term:
        return p(picked(place)) - jobs.load(A, picked(place)) + slack(place)

    return proof.up_to(
        "place by place",
        places,
        lambda t: position(when(t < places, t, 0)) >= position(0) + sum_of(t, saving) - sum_of(t, slack),
        each=lambda t: [proof["content"].at(t), proof["cheaper"].at(t)],
    )


def _held(machine: Any, size: Any = n) -> Term:
    """The weight of this machine's jobs."""
    return sum_of(size, lambda j: when(A(j) == machine, weight(j)))


def surcharge(place: Any, amount: Any, places: Any, slow: Any) -> Term:
    """Four times the amount at the `slow` places before the last, and nothing elsewhere."""
    return when(between(place, places - 1 - slow, places - 1), 4 * amount)


def _width(place: Any) -> Term:
    return beyond(place) - first(place)


def _surcharge(place: Any, amount: Any) -> Term:
    return surcharge(place, amount, places, slow)


def _in_turn(giver: Any, taker: Any) -> Term:
    return stage(taker) == _next(stage(giver))


@lemma(
    sum_of(n, weight) <= 4 * slow * jobs.objective(A) + sum_of(places, slack),
    sizes=SIZES & within(slow, places),
    schedule=jobs.is_schedule(A),
    staged=every(m, lambda i: within(stage(i), places)),
    blocks=every(places, lambda t: (first(t) >= 0) & (first(t) < beyond(t)) & (beyond(t) <= m)),
    members=every(places, m, lambda t, i: (stage(i) == t) == between(i, first(t), beyond(t))),
    content=every(m, m, lambda i, k: implies(_in_turn(k, i), envies_at_most(slack(stage(i)), i, k))),
    cheaper=every(
        m,
        n,
        lambda i, j: implies(
            _in_turn(A(j), i),
            c(i, j) + _width(stage(A(j))) * weight(j) <= c(A(j), j) + _surcharge(stage(A(j)), c(A(j), j)),
        ),
    ),
)
def through_the_stages(proof: Proof) -> Facts:
    """The jobs weigh little, if passing one to the next stage saves its weight times its stage's width.

    A stage is a block of machines. Pick in each the machine that holds the most weight, and pass bundles
    round that cycle. Each saves the weight of its whole stage, but for a surcharge on `slow` of the loads.
    """
    length = jobs.objective(A)

    def is_heavy(place: Any, machine: Any) -> Term:
        return is_above_the_mean(machine, m, first(place), beyond(place), _held)

    def in_stage(place: Any, size: Any = m) -> Term:
        return block_sum(size, first(place), beyond(place), _held)

    def saved(place: Any) -> Term:
        return in_stage(place) - _surcharge(place, length)

    heavy = proof.show(
        "a heavy machine",
        implies(within(t, places), some(m, lambda i: is_heavy(t, i))),
        [some_term_reaches_the_mean(n=m, start=first(t), end=beyond(t), f=_held), proof["blocks"].at(t)],
    )
    heaviest, known = choose(proof, "one in each stage", places, m, is_heavy, heavy.for_all(t))

    pair = proof.supposing(pair=within(i, m) & within(k, m) & _in_turn(k, i))
    width = _width(stage(k))

    def passes(size: Any) -> Term:
        load, cost = (CostTerms(c, m, size).cost(A, machine, k) for machine in (k, i))
        return cost + width * _held(k, size) <= load + _surcharge(stage(k), load)

    job_by_job = pair.up_to("job by job", n, passes, each=lambda j: proof["cheaper"].at(i, j))
    bundle = pair.conclude("a bundle", passes(n), job_by_job)

    giver, taker = heaviest(t), heaviest(_next(t))
    staged = [[known.at(at), proof["members"].at(at, heaviest(at))] for at in (t, _next(t))]
    step = proof.show(
        "a place of the cycle",
        implies(
            within(t, places), envies_at_most(slack(_next(t)), taker, giver) & saves(saved(t), giver, taker)
        ),
        [staged, bundle(i=taker, k=giver), load_within_objective(jobs, A, giver)],
        proof["content"].at(taker, giver),
    )
    cycle = proof.show(
        "round the cycle",
        sum_of(places, saved) <= sum_of(places, slack),
        [round_a_cycle(picked=heaviest, saving=saved), step.for_all(t)],
    )

    def grouped(place: Any, size: Any = m) -> Term:
        return sum_of(size, lambda i: when(stage(i) == place, _held(i)))

    members = proof.up_to(
        "a stage's machines",
        m,
        lambda size: implies(within(k, places), in_stage(k, size) == grouped(k, size)),
        each=lambda i: proof["members"].at(k, i),
    )
    ends = places - 1 - slow, places - 1
    summed = proof.up_to(
        "stage by stage",
        places,
        lambda t: sum_of(t, saved) == sum_of(t, grouped) - block_sum(t, *ends, lambda _: 4 * length),
        each=lambda t: members(k=t),
    )
    all_weight = proof.show(
        "each job is in one stage",
        sum_of(places, grouped) == sum_of(n, weight),
        [regroup(m=places, n=m, A=stage, h=lambda _, i: _held(i)), regroup(h=lambda _, j: weight(j))],
        ["schedule", "staged"],
    )
    return cycle, summed, all_weight, constant_block(n=places, start=ends[0], end=ends[1], x=4 * length)


def passed_through(proof: Proof, passing: Fact, content: Facts, cheaper: Facts, others: Facts) -> Fact:
    """The conclusion of an instance of `through_the_stages`, from facts about the variables t, i, j and k.

    `content` shows that machine i envies k little, and `cheaper` what passing job j to machine i saves.
    """
    universal = conjuncts(passing.formula.arguments[0])[-5:]
    cases = [((i,), others), ((t,), others), ((t, i), others), ((i, k), content), ((i, j), cheaper)]
    shown = [
        proof.show("a hypothesis", body_at(hypothesis, *at), by).for_all(*at)
        for hypothesis, (at, by) in zip(universal, cases, strict=True)
    ]
    return proof.show("through the stages", consequent(passing), passing, shown, others)
