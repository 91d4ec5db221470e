"""Why the payment rules keep their contracts."""

from typing import Any

from impl.mechanisms.payments import balanced, least_subsidy, proportional_payments
from proofs.logic.terms import INT, REAL, Term, as_term
from proofs.source.notes import Formulas, Loop, Notes
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.lemmas.sums import smaller_sum
from proofs.theory.notation import Family, every, family, implies, reals, sum_of, symbol_of, when, within
from proofs.theory.tactics import Proof, lemma
from proofs.theory.variables import A, c, i, m, n, p, q


@lemma(m * (jobs.load(A, i) - jobs.paper_payments(A)(i)) == jobs.row(i), sizes=SIZES)
def load_less_payment(proof: Proof) -> Any:
    return []


@lemma(m * sum_of(m, jobs.paper_payments(A)) == m * jobs.total(A) - jobs.grand_total(), sizes=SIZES)
def paper_payments_sum(proof: Proof) -> Any:
    def adds_up(t: Term) -> Term:
        return m * sum_of(t, jobs.paper_payments(A)) == m * CostTerms(c, t, n).total(A) - sum_of(t, jobs.row)

    return proof.up_to("termwise", m, adds_up, each=lambda a: load_less_payment(i=a))


shift, mean, higher = reals("shift mean higher")
d = family("d", REAL)


@lemma(sum_of(m, lambda i: p(i) - shift) == sum_of(m, p) - m * shift, size=m >= 0)
def _lowered_sum(proof: Proof) -> Any:
    return proof.up_to("termwise", m, lambda t: sum_of(t, lambda i: p(i) - shift) == sum_of(t, p) - t * shift)


def is_subsidy(payments: Family) -> Term:
    return jobs.is_proportional(A, payments) & every(m, lambda i: payments(i) >= 0)


def _subsidy(mean: Any, owed: Family = d) -> Family:
    return lambda i: when(owed(i) + mean <= 0, 0, owed(i) + mean)


def _shortfall(mean: Any, owed: Family = d, size: Any = m) -> Term:
    return as_term(sum_of(size, _subsidy(mean, owed)) - size * mean)


def _unpaid(mean: Any, owed: Family = d, size: Any = m) -> Term:
    return sum_of(size, lambda i: when(owed(i) + mean < 0, 1), INT)


@lemma((_unpaid(mean) >= 0) & implies(_shortfall(mean) > sum_of(m, d), _unpaid(mean) >= 1), size=m >= 0)
def _someone_is_unpaid(proof: Proof) -> Any:
    def claim(t: Term) -> Term:
        count = _unpaid(mean, d, t)
        return (count >= 0) & implies(count == 0, _shortfall(mean, d, t) == sum_of(t, d))

    return proof.up_to("termwise", m, claim)


def _tangent(size: Any = m) -> Term:
    """What the shortfall would be at `higher`, if the same machines were unpaid as at `mean`."""
    return _shortfall(mean, d, size) - _unpaid(mean, d, size) * (higher - mean)


@lemma(_shortfall(higher) >= _tangent(), size=m >= 0)
def _the_shortfall_is_convex(proof: Proof) -> Any:
    return proof.up_to("termwise", m, lambda t: _shortfall(higher, d, t) >= _tangent(t))


def _fewer_or_on_the_tangent(size: Any) -> Term:
    before, after = _unpaid(mean, d, size), _unpaid(higher, d, size)
    return (after < before) | ((after == before) & (_shortfall(higher, d, size) == _tangent(size)))


@lemma(_fewer_or_on_the_tangent(m), size=m >= 0, rises=mean <= higher)
def _raising_the_mean(proof: Proof) -> Any:
    return proof.up_to("termwise", m, _fewer_or_on_the_tangent)


OWED = jobs.paper_payments(A)


def _covers(payments: Family, mean: Term) -> Term:
    return every(m, lambda i: payments(i) >= OWED(i) + mean)


@lemma(jobs.is_proportional(A, p), sizes=SIZES, affords=sum_of(m, p) <= m * mean, covers=_covers(p, mean))
def _covering_is_proportional(proof: Proof) -> Any:
    share = m * (jobs.load(A, i) - p(i)) <= jobs.row(i) - sum_of(m, p)
    one = proof.show("a machine", implies(within(i, m), share), proof["covers"].at(i), load_less_payment())
    return one.for_all(i)


def _is_below(mean: Term) -> Term:
    return every(m, lambda i: _subsidy(mean, OWED)(i) <= q(i))


@lemma(
    _is_below(higher) & (_shortfall(higher, OWED) <= 0) & (higher >= 0),
    sizes=SIZES,
    its_mean=m * higher == sum_of(m, q),
    fair=jobs.is_proportional(A, q),
    signs=every(m, lambda i: q(i) >= 0),
)
def _any_subsidy_has_no_shortfall(proof: Proof) -> Any:
    covered = proof.show(
        "a machine", implies(within(i, m), q(i) >= OWED(i) + higher), proof["fair"].at(i), load_less_payment()
    )
    below = proof.show(
        "with its sign",
        implies(within(i, m), _subsidy(higher, OWED)(i) <= q(i)),
        covered,
        proof["signs"].at(i),
    ).for_all(i)
    total = proof.up_to("the sum", m, lambda t: sum_of(t, q) >= 0, each=proof["signs"].at)
    return below, smaller_sum(n=m, f=_subsidy(higher, OWED), g=q), proof.show("the mean", higher >= 0, total)


RIVAL_MEAN = sum_of(m, q) / m
LOWEST, LEAST = "no subsidy q has a lower mean", "no other such payments q are less for anyone"


def _of_the_rival(proof: Proof, conclusion: Term) -> Any:
    its_mean = proof.show("q's mean", m * RIVAL_MEAN == sum_of(m, q))
    return proof.show(
        "q", implies(is_subsidy(q), conclusion), its_mean, _any_subsidy_has_no_shortfall(higher=RIVAL_MEAN)
    )


excess, count = reals("excess count")


@lemma(mean + excess * (1 / count) <= higher, unpaid=count >= 1, affordable=excess <= count * (higher - mean))
def _no_overshoot(proof: Proof) -> Any:
    return []


@lemma(
    (higher >= mean) & (count * (higher - mean) == excess),
    signs=(count >= 1) & (excess > 0),
    step=higher == mean + excess * (1 / count),
)
def _spreading(proof: Proof) -> Any:
    return []


def _same_jobs(proof: Proof, s: Any) -> Any:
    return proof.show("the jobs", s.assignment.length == n, "is_schedule(costs, assignment)")


def _is_unpaid(proof: Proof, s: Any) -> Any:
    return _same_jobs(proof, s), _someone_is_unpaid(d=OWED, mean=s.loops[0].head.mean)


def _still_lowest(proof: Proof, s: Any) -> Any:
    before = s.loops[0].head.mean
    return proof.show(
        "the new mean",
        s.goal,
        [_of_the_rival(proof, _shortfall(RIVAL_MEAN, OWED) <= 0), _is_unpaid(proof, s)],
        _the_shortfall_is_convex(d=OWED, mean=before, higher=RIVAL_MEAN),
        LOWEST,
        _no_overshoot(mean=before, higher=RIVAL_MEAN, excess=s.shortfall, count=s.unpaid),
    )


def _ends(proof: Proof, s: Any) -> Any:
    """Either a machine more is paid, or the shortfall is gone."""
    before = s.loops[0].head.mean
    unpaid = proof.show("someone is unpaid", s.unpaid >= 1, _is_unpaid(proof, s))
    spread = _spreading(mean=before, higher=s.mean, excess=s.shortfall, count=s.unpaid)
    raised = _raising_the_mean(d=OWED, mean=before, higher=s.mean)
    return proof.show("it falls", s.goal, unpaid, spread, raised, _same_jobs(proof, s))


def _proportional(proof: Proof, s: Any) -> Any:
    covers = proof.show("each is covered", _covers(s.payments, s.mean), _same_jobs(proof, s))
    fair = _covering_is_proportional(p=s.payments, mean=s.mean)
    return proof.show("the shares", s.goal, covers, fair, _same_jobs(proof, s))


def _least(s: Any) -> Formulas:
    return {LEAST: implies(is_subsidy(q), every(m, lambda i: s.result(i) <= q(i)))}


NOTES = {
    proportional_payments: Notes(
        hints={
            "on the whole the machines pay": lambda proof, s: paper_payments_sum(),
            "proportional": lambda proof, s: load_less_payment().for_all(i),
        }
    ),
    least_subsidy: Notes(
        [
            Loop(
                lambda s, t: {LOWEST: implies(is_subsidy(q), s.mean <= RIVAL_MEAN)},
                variant=lambda s: _unpaid(s.mean, OWED) + when(_shortfall(s.mean, OWED) > 0, 1),
            )
        ],
        promises=_least,
        hints={
            f"{LOWEST}, at first": lambda proof, s: _of_the_rival(proof, RIVAL_MEAN >= 0),
            "the divisor in Fraction(1, unpaid) is not zero": _is_unpaid,
            LOWEST: _still_lowest,
            "the loop ends": _ends,
            "proportional": _proportional,
            LEAST: lambda proof, s: proof.show(
                "a lower mean pays less",
                s.goal,
                [_of_the_rival(proof, _is_below(RIVAL_MEAN)), LOWEST, _same_jobs(proof, s)],
            ),
        },
    ),
    balanced: Notes(
        hints={"the payments sum to zero": lambda proof, s: _lowered_sum(shift=s.mean)},
        symbols={"len(payments)": symbol_of(m)},
    ),
}
