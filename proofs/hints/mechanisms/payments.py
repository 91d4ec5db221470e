"""Why the payment rules keep their contracts. Each product of unknowns is alone in its query."""

from impl.mechanisms.payments import balanced, least_subsidy, least_transfers, owed_by_portion
from proofs.hints.writing import State, hint, with_symbols
from proofs.lemmas.shares import (
    by_its_mean,
    covering_is_fair,
    covers,
    dividing,
    fair_means_covered,
    mean_of,
    owed_in_all,
    scaling,
    whole_is_positive,
)
from proofs.lemmas.sums import smaller_sum
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, lemma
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
    within,
)
from proofs.trusted.logic.terms import INT, REAL, Term, as_term
from proofs.trusted.statements.portions import OWED
from proofs.trusted.words.shares import ARE_PORTIONS, EXCESS, WHOLE, is_fair
from proofs.trusted.words.variables import i, m, n, portion, q

with_symbols({"portions[]": portion}, owed_by_portion, least_subsidy, least_transfers, balanced)
with_symbols({"len(payments)": symbol_of(m)}, balanced)

mean, rise, part = reals("mean rise part")
d = family("d", REAL)
_LOWEST, _PORTIONS = "no subsidy has a lower mean", "are_portions(costs, portions)"


@hint(owed_by_portion, "on the whole the machines pay")
def _setting(proof: Proof, s: State) -> Fact:
    """What the preconditions say, with m and n for the lengths of the lists."""
    lengths = (s.assignment.length == n) & (s.portions.length == m)
    sizes = proof.show("the lengths", lengths, "is_schedule(costs, assignment)", _PORTIONS)
    whole = applied(proof, whole_is_positive(), _PORTIONS)
    known = both(lengths, WHOLE > 0, EXCESS <= 0, sum_of(m, OWED) <= 0)
    return proof.show("the setting", known, sizes, whole, owed_in_all())


def _subsidy(mean: Term, owed: Family = d) -> Family:
    return lambda i: when(owed(i) + mean * portion(i) <= 0, 0, owed(i) + mean * portion(i))


def _shortfall(mean: Term, owed: Family = d, size: Term = m) -> Term:
    return as_term(sum_of(size, _subsidy(mean, owed)) - sum_of(size, portion) * mean)


def _unpaid(size: Term = m) -> Term:
    return sum_of(size, lambda i: when(d(i) + mean * portion(i) < 0, portion(i)))


def _count(mean: Term, size: Term = m) -> Term:
    return sum_of(size, lambda i: when(d(i) + mean * portion(i) < 0, 1), INT)


def _is_on_or_above_the_tangent(t: Term) -> Term:
    """The shortfall is convex, and straight while the same machines are unpaid."""
    tangent, later = _shortfall(mean, d, t) - _unpaid(t) * rise, _shortfall(mean + rise, d, t)
    fewer = _count(mean, t) - _count(mean + rise, t)
    return (later >= tangent) & implies(rise >= 0, (fewer > 0) | ((fewer == 0) & (later == tangent)))


def _is_owed_if_all_are_paid(t: Term) -> Term:
    signs = (_count(mean, t) >= 0) & (_unpaid(t) >= 0)
    return signs & implies(_unpaid(t) == 0, _shortfall(mean, d, t) == sum_of(t, d))


@lemma(_is_on_or_above_the_tangent(m) & _is_owed_if_all_are_paid(m), size=m >= 0, portions=ARE_PORTIONS)
def _raising_the_mean(proof: Proof) -> Facts:
    def rises(a: Term) -> Facts:
        return proof["portions"].at(a), scaling(factor=portion(a), low=0, high=rise)

    claims = _is_on_or_above_the_tangent, _is_owed_if_all_are_paid
    return [proof.up_to("termwise", m, claim, each=rises) for claim in claims]


@hint(least_subsidy, "the divisor in Fraction(1, unpaid) is not zero", "the loop ends")
def _newtons_step(proof: Proof, s: State) -> Facts:
    before, setting = s.loops["while"].head.mean, _setting(proof, s)
    raised = applied(proof, _raising_the_mean(d=OWED, mean=before), _PORTIONS)
    is_unpaid = proof.show("someone is unpaid", s.unpaid > 0, setting, raised(rise=0))
    step = s.shortfall * (1 / s.unpaid)
    spread = proof.show("the step", (step >= 0) & (s.unpaid * step == s.shortfall), is_unpaid)
    return proof.show("it falls", s.goal, setting, is_unpaid, spread, raised(rise=step))


@lemma(
    both(
        every(m, lambda i: _subsidy(mean_of(q), OWED)(i) <= q(i)),
        _shortfall(mean_of(q), OWED) <= 0,
        WHOLE * mean_of(q) == sum_of(m, q),
    ),
    sizes=(m >= 1) & (WHOLE > 0),
    fair=is_fair(q),
    signs=every(m, lambda i: q(i) >= 0),
)
def _any_subsidy_has_no_shortfall(proof: Proof) -> Facts:
    covered = proof.show("each is covered", covers(q, mean_of(q)), by_its_mean(q), "fair")
    paid, known = _subsidy(mean_of(q), OWED), (covered.at(i), proof["signs"].at(i))
    below = proof.show("a machine", implies(within(i, m), paid(i) <= q(i)), known).for_all(i)
    return below, smaller_sum(n=m, f=paid, g=q), dividing(factor=WHOLE, high=sum_of(m, q))


def _any_subsidy(proof: Proof, s: State) -> tuple[Proof, Term, Facts]:
    """For a goal about all subsidies: the case of one, q, what is to be shown of it, and what is known."""
    is_subsidy, goal = body_at(s.goal, q).arguments
    case, setting = proof.supposing(subsidy=is_subsidy), _setting(proof, s)
    return case, goal, (setting, applied(case, _any_subsidy_has_no_shortfall(), "subsidy", setting))


@hint(least_subsidy, _LOWEST)
def _no_overshoot(proof: Proof, s: State) -> Facts:
    (case, goal, known), before = _any_subsidy(proof, s), s.loops["while"].head.mean
    gap, step = mean_of(q) - before, s.shortfall * (1 / s.unpaid)
    raised = applied(proof, _raising_the_mean(d=OWED, mean=before, rise=gap), _PORTIONS)
    enough = case.show("by convexity", (s.unpaid > 0) & (s.shortfall <= gap * s.unpaid), raised, known)
    spread = case.show("the step", step * s.unpaid == s.shortfall, enough)
    lower = case.show(
        "its mean", s.mean <= mean_of(q), enough, spread, scaling(factor=s.unpaid, low=step, high=gap)
    )
    return case.conclude(
        "its sum", goal, lower, known, scaling(factor=WHOLE, low=s.mean, high=mean_of(q))
    ).for_all(q)


@hint(least_subsidy, "proportional")
def _subsidy_is_fair(proof: Proof, s: State) -> Facts:
    setting = _setting(proof, s)
    return setting, applied(proof, covering_is_fair(p=s.payments, mean=s.mean), setting, _PORTIONS)


@hint(least_subsidy, "no other such payments are less for anyone")
def _a_lower_mean_pays_less(proof: Proof, s: State) -> Facts:
    case, goal, known = _any_subsidy(proof, s)
    its_mean = case[_LOWEST].at(q), scaling(factor=WHOLE, low=s.mean, high=mean_of(q))
    lower = case.show("its mean", s.mean <= mean_of(q), its_mean, "subsidy", known)
    scaled = scaling(factor=portion(i), low=s.mean, high=mean_of(q)), _PORTIONS
    one = case.show("a machine", body_at(goal, i), known, lower, scaled)
    return case.conclude("all machines", goal, one.for_all(i)).for_all(q)


def _settled(i: Term) -> Term:
    return when(d(i) > 0, d(i), d(i) * part)


def _needed(size: Term = m) -> Term:
    return sum_of(size, lambda i: when(d(i) > 0, d(i)))


_SPARE = _needed() - sum_of(m, d)


@lemma(
    (sum_of(m, _settled) == 0) & (d(i) <= _settled(i)) & (_settled(i) <= when(d(i) > 0, d(i))),
    affordable=(m >= 0) & (sum_of(m, d) <= 0),
    part=part == when(_SPARE > 0, _needed() * (1 / _SPARE)),
)
def _settling(proof: Proof) -> Facts:
    def adds_up(t: Term) -> Term:
        return (sum_of(t, _settled) == _needed(t) - part * (_needed(t) - sum_of(t, d))) & (_needed(t) >= 0)

    sums = proof.up_to("termwise", m, adds_up)
    raised = proof.show("it raises what is needed", part * _SPARE == _needed(), sums)
    ends = (0, part), (part, 1)
    fits = proof.show(
        "the part",
        (part >= 0) & (part <= 1),
        raised,
        sums,
        [scaling(factor=_SPARE, low=a, high=b) for a, b in ends],
    )
    return sums, raised, fits, [scaling(factor=-d(i), low=a, high=b) for a, b in ends]


def _transfers(proof: Proof, s: State) -> tuple[Fact, Fact]:
    setting = _setting(proof, s)
    return setting, applied(proof, _settling(d=OWED, part=s.part), setting)


hint(least_transfers, "the payments sum to zero")(_transfers)


@hint(least_transfers, "proportional")
def _transfers_are_fair(proof: Proof, s: State) -> Facts:
    setting, settled = _transfers(proof, s)
    covered = proof.show("a machine", body_at(covers(s.result, 0), i), setting, settled).for_all(i)
    return setting, covered, applied(proof, fair_means_covered(p=s.result, mean=0), setting, settled)


@hint(least_transfers, "nobody receives less under other such payments")
def _others_cover_what_is_owed(proof: Proof, s: State) -> Facts:
    (are_transfers, goal), known = body_at(s.goal, q).arguments, _transfers(proof, s)
    case = proof.supposing(transfers=are_transfers)
    owed = case.show("q covers it", covers(q, 0), known[0], "transfers", fair_means_covered(p=q, mean=0))
    one = case.show("a machine", body_at(goal, i), owed.at(i), known)
    return case.conclude("all machines", goal, one.for_all(i)).for_all(q)
