"""Fair shares under portions: payments are proportional when each covers what its machine is owed.

Each product of unknowns is dealt with alone in its query, as solvers need.
"""

from typing import Any

from impl.spec.portions import overloads_by_portion
from proofs.lemmas.sums import f, smaller_sum
from proofs.tactics.proof import Fact, Facts, Proof, alike, body_at, lemma, witness
from proofs.trusted.logic.notation import Family, every, reals, sum_of
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.portions import OWED
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.shares import ARE_PORTIONS, CAN_BE_FAIR, EXCESS, POSITIVE, WHOLE, is_fair
from proofs.trusted.words.variables import A, i, m, n, p, portion

mean, factor, low, high = reals("mean factor low high")


def overload(payments: Family, i: Term, portions: Family = portion) -> Term:
    lists = sequence(n, A), sequence(m, payments), sequence(m, portions)
    return as_term(meaning(overloads_by_portion, jobs.costs, *lists)(i))


def covers(payments: Family, mean: Any) -> Term:
    """Each machine gets what it is owed, and `mean` more for each unit of its portion."""
    return every(m, lambda i: payments(i) >= OWED(i) + mean * portion(i))


def mean_of(payments: Family) -> Term:
    return sum_of(m, payments) / WHOLE


@lemma((low * factor <= high * factor) == (low <= high), positive=factor > 0)
def scaling(proof: Proof) -> Facts:
    """A positive factor keeps the order."""
    return ()


@lemma(factor * (high / factor) == high, positive=factor > 0)
def dividing(proof: Proof) -> Facts:
    """Multiplying undoes dividing."""
    return ()


@lemma(high * (1 / factor) == high / factor, positive=factor > 0)
def reciprocal(proof: Proof) -> Facts:
    """To multiply by 1/x is to divide by x."""
    ours, theirs = high * (1 / factor), high / factor
    same = proof.show("times the divisor", ours * factor == theirs * factor, dividing(), dividing(high=1))
    return same, scaling(low=ours, high=theirs), scaling(low=theirs, high=ours)


@lemma(sum_of(m, lambda i: factor * f(i)) == factor * sum_of(m, f), size=m >= 0)
def scaled_sum(proof: Proof) -> Facts:
    """A factor moves out of a sum."""
    return proof.up_to("termwise", m, lambda t: sum_of(t, lambda i: factor * f(i)) == factor * sum_of(t, f))


@lemma(sum_of(m, lambda i: p(i) + mean * portion(i)) == sum_of(m, p) + mean * WHOLE, size=m >= 0)
def shifted_sum(proof: Proof) -> Facts:
    """A shift by portion adds that multiple of Σs to the sum."""

    def adds_up(t: Term) -> Term:
        return sum_of(t, lambda i: p(i) + mean * portion(i)) == sum_of(t, p) + mean * sum_of(t, portion)

    return proof.up_to("termwise", m, adds_up)


@lemma(WHOLE > 0, size=m >= 1, portions=ARE_PORTIONS)
def whole_is_positive(proof: Proof) -> Facts:
    """Positive portions have a positive sum."""
    return proof.up_to(
        "termwise",
        m,
        lambda t: (sum_of(t, portion) >= 0) & ((t == 0) | (sum_of(t, portion) > 0)),
        each=proof["portions"].at,
    )


def positive_whole(proof: Proof) -> Fact:
    """For a proof that has what is `GIVEN`."""
    return proof.show("the whole", WHOLE > 0, whole_is_positive(), POSITIVE)


@lemma(WHOLE * OWED(i) == WHOLE * jobs.load(A, i) - portion(i) * jobs.row(i), positive=WHOLE > 0)
def _what_is_owed(proof: Proof) -> Facts:
    return dividing(factor=WHOLE, high=1)


@lemma(
    (WHOLE * sum_of(m, OWED) == EXCESS) & ((sum_of(m, OWED) <= 0) == (EXCESS <= 0)),
    sizes=SIZES,
    positive=WHOLE > 0,
)
def owed_in_all(proof: Proof) -> Facts:
    """What is owed sums to the excess over Σs."""

    def load(i: Term) -> Term:
        return jobs.load(A, i)

    def adds_up(t: Term) -> Term:
        weighted = sum_of(t, lambda i: portion(i) * jobs.row(i))
        return sum_of(t, lambda i: WHOLE * OWED(i)) == sum_of(t, lambda i: WHOLE * load(i)) - weighted

    termwise = proof.up_to("termwise", m, adds_up, each=lambda a: _what_is_owed(i=a))
    scaled = [scaled_sum(factor=WHOLE, f=each) for each in (OWED, load)]
    summed = proof.show("the sum", WHOLE * sum_of(m, OWED) == EXCESS, termwise, scaled)
    return summed, scaling(factor=WHOLE, low=sum_of(m, OWED), high=0)


@lemma(is_fair(p) == covers(p, mean), positive=WHOLE > 0, its_mean=WHOLE * mean == sum_of(m, p))
def fair_means_covered(proof: Proof) -> Facts:
    """Payments are proportional exactly when they cover what is owed, at their own mean."""
    due = OWED(i) + mean * portion(i)
    scaled = proof.show("an overload", overload(p, i) == due * WHOLE - p(i) * WHOLE, _what_is_owed())
    return alike(proof, is_fair(p), covers(p, mean), (i,), scaled, scaling(factor=WHOLE, low=due, high=p(i)))


def by_its_mean(payments: Family) -> list[Fact]:
    """`fair_means_covered`, at the payments' own mean."""
    its_mean = dividing(factor=WHOLE, high=sum_of(m, payments))
    return [its_mean, fair_means_covered(p=payments, mean=mean_of(payments))]


@lemma(
    is_fair(p),
    positive=WHOLE > 0,
    portions=ARE_PORTIONS,
    affords=sum_of(m, p) <= WHOLE * mean,
    covered=covers(p, mean),
)
def covering_is_fair(proof: Proof) -> Facts:
    """It is enough to cover what is owed at a mean that affords the payments."""
    own = mean_of(p)
    lower = proof.show(
        "their mean",
        own <= mean,
        dividing(factor=WHOLE, high=sum_of(m, p)),
        scaling(factor=WHOLE, low=own, high=mean),
    )
    one = proof.show(
        "a machine",
        body_at(covers(p, own), i),
        [
            lower,
            scaling(factor=portion(i), low=own, high=mean),
            proof["covered"].at(i),
            proof["portions"].at(i),
        ],
    )
    return proof.show("all machines", covers(p, own), one.for_all(i)), by_its_mean(p)


@lemma(is_fair(OWED), sizes=SIZES, portions=ARE_PORTIONS, efficient=EXCESS <= 0)
def what_is_owed_is_fair(proof: Proof) -> Facts:
    """Without an excess, paying each what it is owed is proportional."""
    positive = proof.show("the whole", WHOLE > 0, whole_is_positive(), "portions")
    total = proof.show("the sum", sum_of(m, OWED) <= 0, owed_in_all(), positive)
    return positive, total, proof.show("each", covers(OWED, 0)), covering_is_fair(p=OWED, mean=0), "portions"


@lemma(EXCESS <= 0, sizes=SIZES, portions=ARE_PORTIONS, fair=is_fair(p))
def fairness_needs_efficiency(proof: Proof) -> Facts:
    """Sum the machines' inequalities, and the payments cancel."""
    positive = proof.show("the whole", WHOLE > 0, whole_is_positive(), "portions")
    covered = proof.show("each is covered", covers(p, mean_of(p)), by_its_mean(p), positive, "fair")
    summed = smaller_sum(n=m, f=lambda i: OWED(i) + mean_of(p) * portion(i), g=p)
    shifted = shifted_sum(p=OWED, mean=mean_of(p)), dividing(factor=WHOLE, high=sum_of(m, p))
    return (
        proof.show("the sum", sum_of(m, OWED) <= 0, covered, summed, shifted, positive),
        owed_in_all(),
        positive,
    )


@lemma((EXCESS <= 0) == CAN_BE_FAIR, sizes=SIZES, portions=ARE_PORTIONS)
def when_payments_exist(proof: Proof) -> Facts:
    """Proportional payments exist exactly when there is no excess."""
    wasteful = proof.supposing(wasteful=EXCESS > 0)
    hopeless = wasteful.show("no payments help", ~is_fair(p), fairness_needs_efficiency(), "portions")
    none = wasteful.conclude("none exist", ~CAN_BE_FAIR, hopeless.for_all(p))
    return none, what_is_owed_is_fair(), witness(CAN_BE_FAIR, OWED), "portions"
