"""Envy under portions: each notion, judged on the paced costs, compares burdens for a portion of 1."""

from typing import Any

from impl.spec import envy
from impl.spec.schedules import bundle_table
from proofs.lemmas.shares import factor, scaling
from proofs.tactics.proof import Fact, Facts, Proof, alike, body_at, lemma, proves
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    reals,
    remainder,
    when,
    within,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.statements.portions import FORMULAS, does_not_envy, does_not_envy_without, is_content
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.pacing import NOTIONS, at_pace
from proofs.trusted.words.shares import POSITIVE
from proofs.trusted.words.variables import A, alpha, c, i, j, k, m, n, p, portion, q

shift, own, other = reals("shift own other")
pace, paced = family("pace", REAL), family("paced", REAL, 2)
_PACED = CostTerms(paced, m, n)
_IS_PACED = every(m, n, lambda i, j: paced(i, j) == c(i, j) * pace(A(j)))


@lemma(_PACED.cost(A, i, k) == jobs.cost(A, i, k) * pace(k), sizes=within(i, m) & (n >= 0), table=_IS_PACED)
def _paced_bundle(proof: Proof) -> Facts:
    """A bundle's paced cost is its cost times the pace of its holder."""
    return proof.up_to(
        "job by job",
        n,
        lambda t: CostTerms(paced, m, t).cost(A, i, k) == CostTerms(c, m, t).cost(A, i, k) * pace(k),
        each=lambda job: proof["table"].at(i, job),
    )


def _fits(i: Term) -> Term:
    return (portion(i) > 0) & (pace(i) * portion(i) == factor)


@lemma(own * pace(i) == own / portion(i) * factor, fits=_fits(i))
def _one_side(proof: Proof) -> Facts:
    return proof.show("the quotient", own / portion(i) * portion(i) == own)


@lemma(
    (own * pace(i) <= other * pace(k)) == (own / portion(i) <= other / portion(k)),
    fit=both(factor > 0, _fits(i), _fits(k)),
)
def _both_sides(proof: Proof) -> Facts:
    return _one_side(), _one_side(i=k, own=other), scaling(low=own / portion(i), high=other / portion(k))


_PACING = Statement(
    given={
        "sizes": SIZES & (factor > 0),
        "paces": every(m, _fits),
        "table": _IS_PACED,
        "payments": every(m, lambda i: q(i) == p(i) * pace(i) + shift),
    },
    then={name: holds(_PACED, q) == FORMULAS[name] for name, holds in NOTIONS.items()},
)


@proves(_PACING)
def _pacing(proof: Proof) -> Facts:
    pair, load, cost = proof.supposing(pair=within(i, m) & within(k, m)), jobs.load(A, i), jobs.cost(A, i, k)
    known = [
        pair.show(
            "a bundle", _PACED.cost(A, i, a) == jobs.cost(A, i, a) * pace(a), _paced_bundle(k=a), "table"
        )
        for a in (i, k)
    ]
    known += [pair.show("a payment", q(a) == p(a) * pace(a) + shift, proof["payments"].at(a)) for a in (i, k)]
    fit = pair.show("the paces", _fits(i) & _fits(k), [proof["paces"].at(a) for a in (i, k)])

    def compared(case: Proof, ours: Term, own: Term, other: Term, *by: Facts) -> Fact:
        left, right = own - p(i), other - p(k)
        factored = case.show("factored", ours == (left * pace(i) <= right * pace(k)), known, by)
        sides = _both_sides(own=left, other=right)
        return case.show("divided", ours == is_content(i, k, own, other), factored, sides, fit)

    bundles = meaning(bundle_table, _PACED.costs, sequence(n, A))
    ours = _PACED.does_not_envy(A, q, alpha, i, k)
    plain = pair.conclude("a pair", ours == does_not_envy(i, k), compared(pair, ours, alpha * load, cost))
    ours = meaning(envy.does_not_envy_without, bundles, sequence(m, q), for_goods, paced(i, j), i, k)
    cases = []
    for held, sides in (
        (for_goods & (A(j) == k), (load, cost - c(i, j))),
        (~for_goods & (A(j) == i), (load - c(i, j), cost)),
    ):
        case = pair.supposing(item=within(j, n) & held)
        shown = compared(case, ours, *sides, proof["table"].at(i, j))
        cases.append(case.conclude("an item", ours == does_not_envy_without(i, k, j), shown))
    droppable = within(j, n) & (A(j) == when(for_goods, k, i))
    item = implies(droppable, ours == does_not_envy_without(i, k, j))
    items = pair.conclude("any item", item, cases).for_all(j)
    up_to_one = items, plain(alpha=1)
    steps: list[tuple[tuple[Term, ...], Facts]] = [
        ((i, k), plain),
        ((i,), plain(k=remainder(i - 1, m))),
        ((i, k), up_to_one),
        ((i, k), up_to_one),
    ]
    pairs = zip(NOTIONS.items(), steps, strict=True)
    return [alike(proof, holds(_PACED, q), FORMULAS[name], *step) for (name, holds), step in pairs]


def as_formulas(proof: Proof, table: CostTerms, payments: Family, by: Facts, **values: Any) -> Fact:
    """That each notion holds of this table and these payments exactly when its formula does.

    `values` are the `pace`, its product `factor` with a portion, and any `shift` of the paced payments.
    """
    instance = _pacing(paced=table.entry, q=payments, **{"shift": 0, **values})
    given, then = instance.formula.arguments
    facts = []
    while given.head == "and" and (each := given.arguments[1]).head == "forall":
        variables = (i, j)[: len(each.arguments[0].parameters)]
        shown = proof.show("an entry", body_at(each, *variables), by)
        facts.append(proof.show("all entries", each, shown.for_all(*variables)))
        given = given.arguments[0]
    return proof.show("the formulas", then, instance, facts, proof.show("the factor", given, by))


def at_paces(proof: Proof, pace: Family, factor: Any) -> Fact:
    """`as_formulas` for the `verdicts` at these paces, in a proof that has what is `GIVEN`."""
    table, payments = jobs.paced(A, pace), at_pace(p, pace)
    return as_formulas(proof, table, payments, proof[POSITIVE].at(i), pace=pace, factor=factor)
