"""Goods are negative costs. These lemmas say what that means for the values."""

from operator import eq

from impl.spec.schedules import signed
from proofs.tactics.proof import Facts, Proof, body_at, lemma
from proofs.trusted.logic.notation import both, every, max_of, sum_of, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, CostTerms, as_chores, jobs
from proofs.trusted.words.goods import for_goods, gives_fair_shares, has_the_mean_value
from proofs.trusted.words.variables import A, c, i, k, m, n, p, q


@lemma((as_chores.cost(A, i, k) == -jobs.cost(A, i, k)) & (as_chores.row(i) == -jobs.row(i)), sizes=SIZES)
def _negated_bundle(proof: Proof) -> Facts:
    """A bundle, or a row, costs minus what it is worth."""

    def negated(t: Term) -> Term:
        costs, values = CostTerms(as_chores.entry, m, t), CostTerms(c, m, t)
        return (costs.cost(A, i, k) == -values.cost(A, i, k)) & (costs.row(i) == -values.row(i))

    return proof.up_to("termwise", n, negated)


@lemma(
    both(
        as_chores.objective(A) == -jobs.welfare(A),
        as_chores.total(A) == -jobs.total(A),
        as_chores.grand_total() == -jobs.grand_total(),
    ),
    sizes=SIZES,
)
def negated_totals(proof: Proof) -> Facts:
    """The makespan is minus the welfare, and the totals change their signs."""

    def negated(t: Term) -> Term:
        return both(
            max_of(t, lambda i: as_chores.load(A, i)) == max_of(t, lambda i: -jobs.load(A, i)),
            sum_of(t, lambda i: as_chores.load(A, i)) == -sum_of(t, lambda i: jobs.load(A, i)),
            sum_of(t, as_chores.row) == -sum_of(t, jobs.row),
        )

    return proof.up_to(
        "termwise", m, negated, _negated_bundle(i=0, k=0), each=lambda a: _negated_bundle(i=a, k=a)
    )


as_signed = CostTerms(meaning(signed, jobs.costs, for_goods), m, n)


@lemma(
    (as_signed.is_normalized() == jobs.is_normalized())
    & (as_signed.objective(A) == when(for_goods, -jobs.welfare(A), jobs.objective(A))),
    sizes=SIZES,
)
def either_sign(proof: Proof) -> Facts:
    """`signed` keeps equal row sums, and gives the objective for chores or for goods."""

    def sums(t: Term) -> Term:
        costs, given = CostTerms(as_signed.entry, m, t), CostTerms(c, m, t)
        pairs = (costs.load(A, i), given.load(A, i)), (costs.row(i), given.row(i))
        return both(*(new == when(for_goods, -old, old) for new, old in pairs))

    def longest(t: Term) -> Term:
        of_goods, of_chores = max_of(t, lambda i: -jobs.load(A, i)), max_of(t, lambda i: jobs.load(A, i))
        return max_of(t, lambda i: as_signed.load(A, i)) == when(for_goods, of_goods, of_chores)

    each = proof.up_to("termwise", n, sums)
    return each.for_all(i), proof.up_to("the longest", m, longest, each(i=0), each=lambda a: each(i=a))


@lemma(
    as_chores.is_proportional(A, p) == gives_fair_shares(A, q),
    sizes=SIZES,
    opposite=every(m, lambda i: p(i) == -q(i)),
)
def negated_payments(proof: Proof) -> Facts:
    """Proportionality on the negated values is the paper's for goods, where the agents pay."""
    paid = proof.up_to("termwise", m, lambda t: sum_of(t, p) == -sum_of(t, q), each=proof["opposite"].at)
    inequalities = (body_at(each, i) for each in (as_chores.is_proportional(A, p), gives_fair_shares(A, q)))
    alike = proof.show("an agent", eq(*inequalities), paid, _negated_bundle(k=i), proof["opposite"].at(i))
    return alike.for_all(i)


@lemma(
    both(
        as_chores.is_normalized() == jobs.is_normalized(),
        as_chores.is_mean_efficient(A) == has_the_mean_value(A),
        as_chores.is_proportional(A, as_chores.paper_payments(A))
        == gives_fair_shares(A, jobs.paper_payments(A)),
    ),
    sizes=SIZES,
)
def in_terms_of_values(proof: Proof) -> Facts:
    """What equal rows, mean-efficiency and the paper's payments come to for goods."""
    paid, pays = as_chores.paper_payments(A), jobs.paper_payments(A)
    opposite = proof.show("a payment", paid(i) == -pays(i), _negated_bundle(k=i)).for_all(i)
    rows = proof.show("a row", as_chores.row(i) == -jobs.row(i), _negated_bundle()).for_all(i)
    return opposite, rows, negated_totals(), negated_payments(p=paid, q=pays)
