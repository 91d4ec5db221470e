"""Goods in the paper's own terms, where c holds values."""

from proofs.trusted.logic.notation import Family, every, sum_of
from proofs.trusted.logic.terms import BOOL, Symbol, Term
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import m

for_goods = Symbol("goods", BOOL)()


def gives_fair_shares(A: Family, q: Family) -> Term:
    """Proportionality in the paper's terms for goods, where agent i pays q_i."""
    return every(m, lambda i: m * (jobs.load(A, i) - q(i)) >= jobs.row(i) - sum_of(m, q))


def has_the_mean_value(A: Family) -> Term:
    """The total value is at least what all the goods are worth to an average agent."""
    return m * jobs.total(A) >= jobs.grand_total()
