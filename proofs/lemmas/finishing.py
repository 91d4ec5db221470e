"""The checkers' objective, the largest pace·(busy + load): what it is in `latest_finish`, and its most."""

from typing import Any

from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.products import multiple, scaled_maximum, x, y
from proofs.lemmas.shares import factor, scaling
from proofs.tactics.proof import Fact, Facts, Proof, lemma
from proofs.trusted.logic.notation import both, every, implies, max_of, some, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.rivals import busy, in_units, longest, pace
from proofs.trusted.words.variables import X, c, i, m, n, portion

# What the checkers count for one unit of `latest_finish`.
UNIT = pace(0) * portion(0)
ARE_PACED = every(m, lambda i: both(portion(i) > 0, pace(i) > 0, pace(i) * portion(i) == UNIT))


def at_most(i: Term, size: Term = n) -> Term:
    """Machine i's load if it had every chore and no good."""
    return sum_of(size, lambda j: when(c(i, j) > 0, c(i, j)))


def finish(i: Any, costs: CostTerms = jobs) -> Term:
    return as_term(pace(i) * (busy(i) + costs.load(X, i)))


def latest(costs: CostTerms = jobs) -> Term:
    return max_of(m, lambda i: finish(i, costs))


def finish_within_latest(machine: Any, costs: CostTerms = jobs) -> Fact:
    return at_most_max(n=m, k=machine, f=lambda i: finish(i, costs))


def rate(i: Any) -> Term:
    return as_term(1 / portion(i))


@lemma((UNIT > 0) & (pace(i) > 0) & (pace(i) == UNIT * rate(i)), machine=within(i, m), paces=ARE_PACED)
def pace_is_a_rate(proof: Proof) -> Facts:
    """A pace is the unit over the portion, and both are positive."""
    quotient = proof.show("a quotient", implies((y > 0) & (x * y == factor), x == factor * (1 / y)))
    positive = proof.show("a product", implies((x > 0) & (y > 0), x * y > 0))
    its = {"x": pace(i), "y": portion(i)}
    return proof["paces"].at(i), positive(**its), quotient(**its, factor=UNIT)


@lemma(latest() == in_units(), sizes=SIZES, paces=ARE_PACED)
def latest_in_units(proof: Proof) -> Facts:
    """The largest pace·(busy + load) is `latest_finish`, in the checkers' unit."""

    def work(i: Any) -> Any:
        return busy(i) + jobs.load(X, i)

    each = proof.show(
        "a machine",
        implies(within(i, m), finish(i) == UNIT * (work(i) * rate(i))),
        [pace_is_a_rate(), "paces", multiple(x=pace(i), y=UNIT * rate(i), z=work(i))],
    )
    positive = proof.show("the unit", UNIT > 0, pace_is_a_rate(i=0), "paces")
    return each.for_all(i), positive, scaled_maximum(f=finish, g=lambda i: work(i) * rate(i), factor=UNIT)


@lemma(latest() <= longest().result, sizes=SIZES, paces=ARE_PACED)
def none_is_longer(proof: Proof) -> Facts:
    """No schedule exceeds `longest_possible`."""
    last, known = proof.obtain(
        "the last machine", some(m, lambda i: finish(i) == latest()), max_is_attained(n=m, f=finish)
    )
    load = proof.up_to("its load", n, lambda t: CostTerms(c, m, t).load(X, last) <= at_most(last, t))
    return (
        [known, load, proof["paces"].at(last)],
        scaling(factor=pace(last), low=busy(last) + jobs.load(X, last), high=busy(last) + at_most(last)),
        at_most_max(n=m, k=last, f=lambda i: pace(i) * (busy(i) + at_most(i))),
    )
