"""Whether a schedule can be EF1 or EFX does not depend on the unit of its costs."""

from typing import Any

from impl.checking.rivals import has_payments_up_to_one
from impl.spec import envy
from proofs.lemmas.shares import factor, scaling
from proofs.tactics.proof import Facts, Lemma, Proof, body_at, lemma, proves, witness
from proofs.trusted.logic.notation import Family, both, every, family, implies, within
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.verifier.contracts import Code, meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import A, B, c, i, j, k, m, n, p

e = family("e", REAL, 2)
_scaled = CostTerms(e, m, n)


def holds(notion: Code, costs: CostTerms, schedule: Family, payments: Family) -> Term:
    return as_term(meaning(notion, costs.costs, sequence(n, schedule), sequence(m, payments), FAIRNESS.goods))


def is_affordable(payments: Family) -> Term:
    return as_term(FAIRNESS.money | every(m, lambda i: payments(i) == 0))


def can_be_up_to_one(costs: CostTerms, schedule: Family) -> Term:
    return as_term(meaning(has_payments_up_to_one, costs.costs, sequence(n, schedule), FAIRNESS))


def agree(one: Family, other: Family) -> Term:
    return every(n, lambda j: one(j) == other(j))


def dropped(costs: CostTerms, schedule: Family, payments: Family, item: Any) -> Term:
    """Machine i does not envy k once it drops an item of this cost."""
    table = CostTerms(lambda i, k: costs.cost(schedule, i, k), m, m).costs
    paid = sequence(m, payments)
    return as_term(meaning(envy.does_not_envy_without, table, paid, FAIRNESS.goods, item, i, k))


_RESCALED = {
    "sizes": SIZES & (factor > 0),
    "costs": every(m, n, lambda i, j: e(i, j) == factor * c(i, j)),
    "same": agree(A, B),
}


@lemma(implies(within(i, m), _scaled.cost(B, i, k) == factor * jobs.cost(A, i, k)), **_RESCALED)
def _rescaled_cost(proof: Proof) -> Facts:
    """Each bundle's cost is scaled too."""
    return proof.up_to(
        "job by job",
        n,
        lambda t: implies(
            within(i, m), CostTerms(e, m, t).cost(B, i, k) == factor * CostTerms(c, m, t).cost(A, i, k)
        ),
        each=lambda job: [proof["costs"].at(i, job), proof["same"].at(job)],
    )


_raised = family("raised", REAL)
_PAIR = within(i, m) & within(k, m)
_ALIKE = both(
    jobs.does_not_envy(A, p, 1, i, k) == _scaled.does_not_envy(B, _raised, 1, i, k),
    every(n, lambda j: dropped(jobs, A, p, c(i, j)) == dropped(_scaled, B, _raised, e(i, j))),
)


@lemma(_ALIKE, **_RESCALED, pair=_PAIR, paid=(_raised(i) == factor * p(i)) & (_raised(k) == factor * p(k)))
def _rescaled_envy(proof: Proof) -> Facts:
    """With the payments scaled too, i envies k just as before, with or without an item."""
    costs = [
        proof.show(
            "a bundle", _scaled.cost(B, i, a) == factor * jobs.cost(A, i, a), _rescaled_cost(k=a), _RESCALED
        )
        for a in (i, k)
    ]
    amount = jobs.cost(A, i, i) - p(i) - jobs.cost(A, i, k) + p(k)
    whole, without = _ALIKE.arguments
    items = [scaling(low=amount, high=item) for item in (c(i, j), -c(i, j))]
    return (
        proof.show("with every item", whole, costs, scaling(low=amount, high=0)),
        proof.show("without one", body_at(without, j), costs, items, proof["costs"].at(i, j)).for_all(j),
    )


def _carries_over(notion: Code) -> Lemma:
    before, after = holds(notion, jobs, A, p), holds(notion, _scaled, B, _raised)
    given = {"same": agree(A, B), "alike": _ALIKE, "before": body_at(before, i, k)}

    @proves(Statement(given, {"after": body_at(after, i, k)}), notion.__name__)
    def a_pair_keeps(proof: Proof) -> Facts:
        return proof.facts()

    return a_pair_keeps


_CARRIED = {notion: _carries_over(notion) for notion in (envy.is_ef1, envy.is_efx)}


@lemma(can_be_up_to_one(_scaled, B), **_RESCALED, fair=can_be_up_to_one(jobs, A))
def rescaled_up_to_one(proof: Proof) -> Facts:
    """A positive multiple of the costs keeps a schedule able to be EF1 or EFX."""
    paid, known = proof.obtain("the payments", can_be_up_to_one(jobs, A), "fair")

    def raised(machine: Any) -> Any:
        return factor * paid(machine)

    notions = []
    for notion, pair_keeps in _CARRIED.items():
        case, goal = proof.supposing(holds=holds(notion, jobs, A, paid)), holds(notion, _scaled, B, raised)
        lemmas = [each(p=paid, raised=raised) for each in (_rescaled_envy, pair_keeps)]
        pair = case.show("a pair", body_at(goal, i, k), lemmas, _RESCALED, case["holds"].at(i, k))
        notions.append(case.conclude("all pairs", goal, pair.for_all(i, k)))
    unpaid = proof.show("no money", implies(is_affordable(paid), is_affordable(raised)))
    return known, notions, unpaid, witness(can_be_up_to_one(_scaled, B), raised)
