"""What the proofs share: a short fair outcome X, p on the new table would give one, `back`, on the old."""

from collections.abc import Callable
from typing import TypeAlias

from impl.model.notions import Notion
from proofs.lemmas.products import multiple
from proofs.tactics.proof import Fact, Facts, Proof, body_at, instance
from proofs.trusted.logic.notation import Family, remainder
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
)
from proofs.trusted.words.definitions import CostTerms, maps_into
from proofs.trusted.words.variables import B, X, alpha, i, k, m, p

# A schedule and its payments.
Outcome: TypeAlias = tuple[Family, Family]


def by_index(
    proof: Proof, name: str, universal: Term, *by: Facts, indices: tuple[Term, ...] = (i, k)
) -> Fact:
    """A universal formula, from facts about its instance at the first of these indices."""
    used = indices[: len(universal.arguments[0].parameters)]
    return proof.show(name, body_at(universal, *used), by).for_all(*used)


def rows_stay_equal(proof: Proof, table: CostTerms, *by: Facts) -> Fact:
    """From facts that compare row i of the table with its first."""
    case = proof.supposing(asked=normalized)
    equal = case.show("the rows before", before.is_normalized(), ROWS)
    whole = table.is_normalized()
    return case.conclude("equal rows", whole, by_index(case, "a row", whole, equal, by))


def fairness_returns(
    proof: Proof,
    table: CostTerms,
    back: Outcome,
    hints: Callable[[Notion], Facts],
    name: Family = lambda machine: machine,
) -> list[Fact]:
    """Where X and p are fair on `table`, the outcome `back` is fair on c, in which i is called name(i)."""
    shown, goals = [], definitions(before, *back)
    for one, met in definitions(table, X, p).items():
        case = proof.supposing(notion=notion_is(one), met=met)
        at = case["met"].at(*map(name, (i, k)[: len(met.arguments[0].parameters)]))
        # cvc5 does not see for itself that equal factors give equal products.
        new, old = table.load(X, name(i)), before.load(back[0], i)
        products = (
            multiple(z=m, x=new - p(name(i)), y=old - back[1](i))
            if one.has_shares
            else multiple(z=alpha, x=new, y=old)
        )
        each = by_index(case, one.name, goals[one], at, products, hints(one))
        shown.append(case.conclude(one.name, goals[one], each))
    return shown


def any_fair_outcome(proof: Proof, table: CostTerms, level: Term = level) -> tuple[Proof, Proof]:
    """Two nested parts: X and p are fair on the table, and then X is also shorter than the level."""
    fair = proof.supposing(schedule=table.is_schedule(X), fair=is_fair(table, X, p))
    return fair, fair.supposing(short=~reaches(table, X, level))


def refuted(proof: Proof, back: Outcome) -> list[Fact]:
    """That the outcome `back` on c is unfair or reaches the level."""
    return [proof[FORCES], instance(forces(before), *back)]


def first_jobs(table: CostTerms, size: Term) -> CostTerms:
    return CostTerms(table.entry, m, size)


def previous(machine: Term) -> Term:
    return remainder(machine - 1, m)


def keeps_the_line(proof: Proof, A: Family, new_order: Family, *by: Facts) -> Fact:
    """From facts about the machines at places i and k."""
    case = proof.supposing(machines=maps_into(order, m, m), line=is_lined_up(before, B, order))
    was, goal = (
        (case["machines"].at(i), case["machines"].at(k), case["line"].at(i, k)),
        is_lined_up(after, A, new_order),
    )
    return case.conclude("the line", goal, by_index(case, "two in line", goal, was, by))


def still_forces(
    fair: Proof, short: Proof, table: CostTerms, back: Outcome, *by: Facts, new: Term = level
) -> Fact:
    """The table forces the `new` level, from facts that make `back` a fair and short outcome on c."""
    absurd = short.conclude("a contradiction", Term(False), refuted(short, back), "fair", by)
    return fair.conclude("the level is forced", reaches(table, X, new), absurd).for_all(X, p)


def is_short(short: Proof, back: Outcome, *by: Facts) -> Fact:
    return by_index(short, "it is as short", reaches(before, back[0], level).arguments[0], "short", by)
