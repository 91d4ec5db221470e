"""What the proofs share: a short fair outcome X, p on the new table would give one, `back`, on the old."""

from collections.abc import Callable
from typing import Any

from impl.model.notions import Notion
from proofs.tactics.proof import Fact, Proof, instance, lemma
from proofs.trusted.logic.notation import (
    Family,
    implies,
    remainder,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.search_reductions import (
    FORCES,
    ROWS,
    after,
    before,
    definitions,
    forces,
    is_fair,
    is_lined_up,
    level,
    normalized,
    notion_is,
    order,
    reaches,
    unit,
    x,
    y,
)
from proofs.trusted.words.definitions import CostTerms, maps_into
from proofs.trusted.words.variables import B, X, alpha, i, k, m, p


def by_index(proof: Proof, name: str, universal: Term, *by: Any, indices: tuple[Term, ...] = (i, k)) -> Fact:
    """A universal formula, from facts about its instance at the first of these indices."""
    body = universal.arguments[0]
    used = indices[: len(body.parameters)]
    return proof.show(name, body(*used), by).for_all(*used)


def rows_stay_equal(proof: Proof, table: CostTerms, *by: Any) -> Fact:
    case = proof.supposing(normalized)
    equal = case.show("the rows before", before.is_normalized(), ROWS)
    whole = table.is_normalized()
    return case.conclude("equal rows", whole, by_index(case, "a row", whole, equal, by))


@lemma(implies(x == y, unit * x == unit * y))
def _equal_products(proof: Proof) -> Any:
    return ()


def fairness_returns(
    proof: Proof,
    table: CostTerms,
    back: tuple[Family, Family],
    hints: Callable[[Notion], Any],
    name: Family = lambda machine: machine,
) -> list[Fact]:
    """Where X and p are fair on `table`, the outcome `back` is fair on c, in which i is called name(i)."""
    shown, goals = [], definitions(before, *back)
    for one, met in definitions(table, X, p).items():
        case = proof.supposing(notion_is(one), met)
        at = case["this'"].at(*map(name, (i, k)[: len(met.arguments[0].parameters)]))
        # cvc5 does not see for itself that equal factors give equal products.
        new, old = table.load(X, name(i)), before.load(back[0], i)
        products = (
            _equal_products(unit=m, x=new - p(name(i)), y=old - back[1](i))
            if one.has_shares
            else _equal_products(unit=alpha, x=new, y=old)
        )
        each = by_index(case, one.name, goals[one], at, products, hints(one))
        shown.append(case.conclude(one.name, goals[one], each))
    return shown


def any_fair_outcome(proof: Proof, table: CostTerms, level: Any = level) -> tuple[Proof, Proof]:
    """Two nested parts: X and p are fair on the table, and then X is also shorter than the level."""
    fair = proof.supposing(table.is_schedule(X), is_fair(table, X, p))
    return fair, fair.supposing(~reaches(table, X, level))


def refuted(proof: Proof, back: tuple[Family, Family]) -> list[Fact]:
    """That the outcome `back` on c is unfair or reaches the level."""
    return [proof[FORCES], instance(forces(before), *back)]


def first_jobs(table: CostTerms, size: Any) -> CostTerms:
    return CostTerms(table.entry, m, size)


def previous(machine: Any) -> Term:
    return remainder(machine - 1, m)


def keeps_the_line(proof: Proof, A: Family, new_order: Family, *by: Any) -> Fact:
    case, goal = (
        proof.supposing(maps_into(order, m, m), is_lined_up(before, B, order)),
        is_lined_up(after, A, new_order),
    )
    was = case["this"].at(i), case["this"].at(k), case["this'"].at(i, k)
    return case.conclude("the line", goal, by_index(case, "two in line", goal, was, by))


def still_forces(fair: Proof, short: Proof, table: CostTerms, back: Any, *by: Any, new: Any = level) -> Fact:
    absurd = short.conclude("a contradiction", Term(False), refuted(short, back), fair["this'"], by)
    return fair.conclude("the level is forced", reaches(table, X, new), absurd).for_all(X, p)


def is_short(short: Proof, back: Any, *by: Any) -> Fact:
    return by_index(short, "it is as short", reaches(before, back[0], level).arguments[0], "this", by)
