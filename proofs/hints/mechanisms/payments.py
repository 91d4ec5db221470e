"""Why the payment rules keep their contracts."""

from typing import Any

from impl.mechanisms.payments import (
    balanced,
    least_subsidy,
    least_transfers,
    owed_by_portion,
    proportional_payments,
)
from proofs.lemmas.shares import (
    by_its_mean,
    covering_is_fair,
    covers,
    dividing,
    fair_means_covered,
    mean_of,
    owed_in_all,
    scaled_sum,
    scaling,
    what_is_owed_is_fair,
    whole_is_positive,
)
from proofs.lemmas.sums import smaller_sum, two_terms
from proofs.tactics.proof import Fact, Proof, lemma
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    reals,
    sum_of,
    symbol_of,
    when,
)
from proofs.trusted.logic.terms import INT, REAL, Term, as_term
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.pending_payment_schemes import LEAST, LOWEST, TRANSFERS, is_subsidy, received
from proofs.trusted.words.shares import ARE_PORTIONS, EXCESS, OWED, WHOLE, is_fair, mean
from proofs.trusted.words.variables import A, c, i, m, n, p, portion, q


@lemma(m * (jobs.load(A, i) - jobs.paper_payments(A)(i)) == jobs.row(i), sizes=SIZES)
def load_less_payment(proof: Proof) -> Any:
    return []


@lemma(m * sum_of(m, jobs.paper_payments(A)) == m * jobs.total(A) - jobs.grand_total(), sizes=SIZES)
def paper_payments_sum(proof: Proof) -> Any:
    def adds_up(t: Term) -> Term:
        return m * sum_of(t, jobs.paper_payments(A)) == m * CostTerms(c, t, n).total(A) - sum_of(t, jobs.row)

    return proof.up_to("termwise", m, adds_up, each=lambda a: load_less_payment(i=a))


higher, part = reals("higher part")
d = family("d", REAL)


def _subsidy(mean: Any, owed: Family = d) -> Family:
    return lambda i: when(owed(i) + mean * portion(i) <= 0, 0, owed(i) + mean * portion(i))


def _shortfall(mean: Any, owed: Family = d, size: Any = m) -> Term:
    return as_term(sum_of(size, _subsidy(mean, owed)) - sum_of(size, portion) * mean)


def _unpaid(mean: Any, owed: Family = d, size: Any = m) -> Term:
    """The portions of the machines that get nothing."""
    return sum_of(size, lambda i: when(owed(i) + mean * portion(i) < 0, portion(i)))


def _count(mean: Any, owed: Family = d, size: Any = m) -> Term:
    """The number of those machines."""
    return sum_of(size, lambda i: when(owed(i) + mean * portion(i) < 0, 1), INT)


@lemma(
    (_count(mean) >= 0) & implies(_shortfall(mean) > sum_of(m, d), _unpaid(mean) > 0),
    size=m >= 0,
    portions=ARE_PORTIONS,
)
def _someone_is_unpaid(proof: Proof) -> Any:
    def claim(t: Term) -> Term:
        unpaid = _unpaid(mean, d, t)
        signs = (_count(mean, d, t) >= 0) & (unpaid >= 0)
        return signs & implies(unpaid == 0, _shortfall(mean, d, t) == sum_of(t, d))

    return proof.up_to("termwise", m, claim, each=proof["portions"].at)


# What the shortfall would be at `higher`, if the same machines were unpaid as at `mean`.
_TANGENT = _shortfall(mean) - _unpaid(mean) * (higher - mean)


def _paid_on_the_tangent(size: Any) -> Term:
    return sum_of(size, lambda i: when(d(i) + mean * portion(i) < 0, 0, d(i) + higher * portion(i)))


@lemma(_paid_on_the_tangent(m) - WHOLE * higher == _TANGENT, size=m >= 0)
def _the_tangent(proof: Proof) -> Any:
    def if_paid(i: Term) -> Term:
        return when(d(i) + mean * portion(i) < 0, 0, portion(i))

    def adds_up(t: Term) -> Term:
        rise = sum_of(t, lambda i: (higher - mean) * if_paid(i))
        return _paid_on_the_tangent(t) == sum_of(t, _subsidy(mean)) + rise

    split = proof.up_to(
        "paid or not", m, lambda t: sum_of(t, if_paid) == sum_of(t, portion) - _unpaid(mean, d, t)
    )
    return proof.up_to("termwise", m, adds_up), split, scaled_sum(factor=higher - mean, f=if_paid)


@lemma(_shortfall(higher) >= _TANGENT, size=m >= 0)
def _the_shortfall_is_convex(proof: Proof) -> Any:
    above = proof.up_to("termwise", m, lambda t: sum_of(t, _subsidy(higher)) >= _paid_on_the_tangent(t))
    return above, _the_tangent()


@lemma(
    (_count(higher) < _count(mean)) | ((_count(higher) == _count(mean)) & (_shortfall(higher) == _TANGENT)),
    size=m >= 0,
    rises=mean <= higher,
    portions=ARE_PORTIONS,
)
def _raising_the_mean(proof: Proof) -> Any:
    def fewer_or_on_the_tangent(t: Term) -> Term:
        before, after = _count(mean, d, t), _count(higher, d, t)
        return (after < before) | (
            (after == before) & (sum_of(t, _subsidy(higher)) == _paid_on_the_tangent(t))
        )

    def rises(a: Term) -> Any:
        return proof["portions"].at(a), scaling(factor=portion(a), low=mean, high=higher)

    return proof.up_to("termwise", m, fewer_or_on_the_tangent, each=rises), _the_tangent()


def _is_below(mean: Term) -> Term:
    return every(m, lambda i: _subsidy(mean, OWED)(i) <= q(i))


RIVAL_MEAN = mean_of(q)


@lemma(
    _is_below(RIVAL_MEAN) & (_shortfall(RIVAL_MEAN, OWED) <= 0) & (RIVAL_MEAN >= 0),
    sizes=SIZES & (WHOLE > 0),
    fair=is_fair(q),
    signs=every(m, lambda i: q(i) >= 0),
)
def _any_subsidy_has_no_shortfall(proof: Proof) -> Any:
    covered = proof.show("each is covered", covers(q, RIVAL_MEAN), by_its_mean(q), "fair")
    one = proof.show("a machine", _is_below(RIVAL_MEAN).arguments[0](i), covered.at(i), proof["signs"].at(i))
    below = proof.show("all machines", _is_below(RIVAL_MEAN), one.for_all(i))
    total = proof.up_to("the sum", m, lambda t: sum_of(t, q) >= 0, each=proof["signs"].at)
    its_mean = dividing(factor=WHOLE, high=sum_of(m, q))
    sign = proof.show("the mean", RIVAL_MEAN >= 0, total, its_mean)
    return below, smaller_sum(n=m, f=_subsidy(RIVAL_MEAN, OWED), g=q), its_mean, sign


gap, unpaid = reals("gap unpaid")


@lemma(mean + gap * (1 / unpaid) <= higher, sign=unpaid > 0, affordable=gap <= unpaid * (higher - mean))
def _no_overshoot(proof: Proof) -> Any:
    step = gap * (1 / unpaid)
    return proof.show("the step", step * unpaid == gap), scaling(factor=unpaid, low=step, high=higher - mean)


@lemma(
    (higher >= mean) & (unpaid * (higher - mean) == gap),
    signs=(unpaid > 0) & (gap > 0),
    step=higher == mean + gap * (1 / unpaid),
)
def _spreading(proof: Proof) -> Any:
    return []


def _lengths(proof: Proof, s: Any) -> Fact:
    lengths = (s.assignment.length == n) & (s.portions.length == m)
    return proof.show(
        "the lengths", lengths, "is_schedule(costs, assignment)", "are_portions(costs, portions)"
    )


def _portions(proof: Proof, s: Any) -> Fact:
    return proof.show("the portions", ARE_PORTIONS, "are_portions(costs, portions)")


def _setting(proof: Proof, s: Any) -> Fact:
    """What the preconditions say, with m and n for the lengths of the lists."""
    lengths = _lengths(proof, s)
    positive = proof.show("the whole", WHOLE > 0, whole_is_positive(), _portions(proof, s))
    return proof.show("the setting", both(lengths.formula, positive.formula, EXCESS <= 0), lengths, positive)


def _of_the_rival(proof: Proof, s: Any, conclusion: Term) -> Fact:
    return proof.show(
        "q", implies(is_subsidy(q), conclusion), _setting(proof, s), _any_subsidy_has_no_shortfall()
    )


def _is_unpaid(proof: Proof, s: Any) -> Fact:
    before, setting = s.loops[0].head.mean, _setting(proof, s)
    owed = proof.show("what is owed", sum_of(m, OWED) <= 0, setting, owed_in_all())
    unpaid = _someone_is_unpaid(d=OWED, mean=before), _portions(proof, s)
    goal = both(_unpaid(before, OWED) > 0, _count(before, OWED) >= 0, s.shortfall == _shortfall(before, OWED))
    return proof.show("someone is unpaid", goal & (s.unpaid == _unpaid(before, OWED)), setting, owed, unpaid)


def _still_lowest(proof: Proof, s: Any) -> Any:
    before = s.loops[0].head.mean
    return proof.show(
        "the new mean",
        s.goal,
        [_of_the_rival(proof, s, _shortfall(RIVAL_MEAN, OWED) <= 0), _is_unpaid(proof, s)],
        _the_shortfall_is_convex(d=OWED, mean=before, higher=RIVAL_MEAN),
        _no_overshoot(mean=before, higher=RIVAL_MEAN, gap=s.shortfall, unpaid=s.unpaid),
    )


def _ends(proof: Proof, s: Any) -> Any:
    """Either a machine more is paid, or the shortfall is gone."""
    before = s.loops[0].head.mean
    spread = _spreading(mean=before, higher=s.mean, gap=s.shortfall, unpaid=s.unpaid)
    raised = _raising_the_mean(d=OWED, mean=before, higher=s.mean), _portions(proof, s)
    return proof.show("it falls", s.goal, _is_unpaid(proof, s), spread, raised)


def _subsidy_is_fair(proof: Proof, s: Any) -> Any:
    setting = _setting(proof, s)
    covered = proof.show("each is covered", covers(s.payments, s.mean), setting)
    fair = covering_is_fair(p=s.payments, mean=s.mean), _portions(proof, s)
    return proof.show("the shares", is_fair(s.payments), covered, fair, setting), setting


def _least(s: Any) -> Formulas:
    return {LEAST: implies(is_subsidy(q), every(m, lambda i: s.result(i) <= q(i)))}


def _a_lower_mean_pays_less(proof: Proof, s: Any) -> Any:
    rival = proof.supposing(is_subsidy(q))
    below = rival.show("q", _is_below(RIVAL_MEAN), _of_the_rival(proof, s, _is_below(RIVAL_MEAN)), "this")
    lower = rival.show("its mean", s.mean <= RIVAL_MEAN, LOWEST, "this")
    scaled = _portions(proof, s).at(i), scaling(factor=portion(i), low=s.mean, high=RIVAL_MEAN)
    less = s.goal.arguments[1]
    one = rival.show("a machine", less.arguments[0](i), below.at(i), lower, scaled, _lengths(proof, s))
    return rival.conclude("all machines", less, one.for_all(i))


def _settled(part: Any, owed: Family = d) -> Family:
    return lambda i: when(owed(i) > 0, owed(i), owed(i) * part)


def _part(owed: Family) -> Term:
    spare = received(owed) - sum_of(m, owed)
    return when(spare > 0, received(owed) * (1 / spare))


@lemma(
    (sum_of(m, _settled(part)) == received(d) - part * (received(d) - sum_of(m, d))) & (received(d) >= 0),
    size=m >= 0,
)
def _settled_sum(proof: Proof) -> Any:
    def below(i: Term) -> Term:
        return when(d(i) > 0, 0, d(i))

    def adds_up(t: Term) -> Term:
        return both(
            sum_of(t, _settled(part)) == received(d, t) + sum_of(t, lambda i: part * below(i)),
            sum_of(t, below) == sum_of(t, d) - received(d, t),
            received(d, t) >= 0,
        )

    return proof.up_to("termwise", m, adds_up), scaled_sum(factor=part, f=below)


def _settles(owed: Family, paid: Family) -> Term:
    def is_in_range(i: Term) -> Term:
        return when(owed(i) > 0, paid(i) == owed(i), (owed(i) <= paid(i)) & (paid(i) <= 0))

    nothing = implies(received(owed) == 0, every(m, lambda i: paid(i) == 0))
    return both(sum_of(m, paid) == 0, every(m, is_in_range), nothing)


@lemma(_settles(d, _settled(_part(d))), size=m >= 0, affordable=sum_of(m, d) <= 0)
def _settling(proof: Proof) -> Any:
    needed, spare, named = received(d), received(d) - sum_of(m, d), proof.supposing(part == _part(d))
    sign = proof.show("what is needed", needed >= 0, _settled_sum())
    raised = named.show("it raises what is needed", part * spare == needed, sign)
    bounds = [scaling(factor=spare, low=low, high=high) for low, high in ((0, part), (part, 0), (part, 1))]
    fits = named.show(
        "the part", both(part >= 0, part <= 1, implies(needed == 0, part == 0)), raised, sign, bounds
    )
    goal = _settles(d, _settled(part))
    (_, in_range), (_, all_zero) = (each.arguments for each in goal.arguments)
    pays = scaling(factor=-d(i), low=part, high=1), scaling(factor=-d(i), low=0, high=part)
    one = named.show("a machine", in_range.arguments[0](i), fits, pays)
    its_need = two_terms(n=m, j=i, k=-1, f=lambda i: when(d(i) > 0, d(i)))
    zero = named.show("nothing is needed", implies(needed == 0, all_zero.arguments[0](i)), fits, its_need)
    settled = named.conclude("all machines", goal, raised, _settled_sum(), one.for_all(i), zero.for_all(i))
    return settled(part=_part(d))


@lemma(_settles(OWED, TRANSFERS), sizes=SIZES & (WHOLE > 0), efficient=EXCESS <= 0)
def what_is_transferred(proof: Proof) -> Any:
    owed = proof.show("what is owed", sum_of(m, OWED) <= 0, owed_in_all())
    return owed, _settling(d=OWED)


def _transfers_are_fair(proof: Proof, s: Any) -> Any:
    setting = _setting(proof, s)
    known = proof.show(
        "the transfers", *what_is_transferred.statement.then.values(), setting, what_is_transferred()
    )
    covered = proof.show("each is covered", covers(TRANSFERS, 0), known)
    fair = fair_means_covered(p=TRANSFERS, mean=0)
    return proof.show("the shares", is_fair(TRANSFERS), setting, known, covered, fair), setting


def _whole_is_positive(proof: Proof, s: Any) -> Fact:
    return proof.show("the whole", WHOLE > 0, whole_is_positive(), proof.labels())


def _sums_to_zero(proof: Proof, s: Any) -> Any:
    def adds_up(t: Term) -> Term:
        lowered = sum_of(t, lambda i: p(i) - part * portion(i))
        return lowered == sum_of(t, p) - part * sum_of(t, portion)

    lowered = proof.up_to("termwise", m, adds_up)(part=s.mean)
    return lowered, _whole_is_positive(proof, s), dividing(factor=WHOLE, high=1)


_SYMBOLS = {"portions[]": portion}
NOTES = {
    proportional_payments: Notes(
        hints={
            "on the whole the machines pay": lambda proof, s: paper_payments_sum(),
            "proportional": lambda proof, s: load_less_payment().for_all(i),
        }
    ),
    owed_by_portion: Notes(
        hints={
            "the divisor in Fraction(1, sum(portions)) is not zero": _setting,
            "proportional": lambda proof, s: [
                _setting(proof, s),
                _portions(proof, s),
                what_is_owed_is_fair(),
            ],
            "on the whole the machines pay": lambda proof, s: [_setting(proof, s), owed_in_all()],
        },
        symbols=_SYMBOLS,
    ),
    least_subsidy: Notes(
        [
            Loop(
                lambda s, t: {LOWEST: implies(is_subsidy(q), s.mean <= RIVAL_MEAN)},
                variant=lambda s: _count(s.mean, OWED) + when(_shortfall(s.mean, OWED) > 0, 1),
            )
        ],
        promises=_least,
        hints={
            f"{LOWEST}, at first": lambda proof, s: _of_the_rival(proof, s, RIVAL_MEAN >= 0),
            "the divisor in Fraction(1, unpaid) is not zero": _is_unpaid,
            LOWEST: _still_lowest,
            "the loop ends": _ends,
            "proportional": _subsidy_is_fair,
            LEAST: _a_lower_mean_pays_less,
        },
        symbols=_SYMBOLS,
    ),
    least_transfers: Notes(
        hints={
            "proportional": _transfers_are_fair,
            "the payments sum to zero": lambda proof, s: [_setting(proof, s), what_is_transferred()],
        },
        symbols=_SYMBOLS,
    ),
    balanced: Notes(
        hints={
            "the divisor in Fraction(1, sum(portions)) is not zero": _whole_is_positive,
            "the payments sum to zero": _sums_to_zero,
        },
        symbols={**_SYMBOLS, "len(payments)": symbol_of(m)},
    ),
}
