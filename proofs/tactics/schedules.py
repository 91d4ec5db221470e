"""Proving something of all schedules, by proving it of one, X."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeAlias

from proofs.tactics.proof import Fact, Facts, Proof, body_at, instance
from proofs.trusted.logic.terms import Term, parts_of
from proofs.trusted.words.variables import X

_Hint: TypeAlias = Callable[[Proof, SimpleNamespace], Any]


def _is_about_all(formula: Term) -> bool:
    return formula.head == "forall" and formula.arguments[0].signature == [(X.sort, X.domain)]


def instances_at_x(formula: Term) -> list[Fact]:
    """That each statement about all schedules within the formula, such as a call's promise, holds of X."""
    return [instance(part, X) for part in parts_of(formula, ("forall", "recursion")) if _is_about_all(part)]


def _parts(conjunction: Term, count: int) -> list[Term]:
    return (
        [conjunction.arguments[0], *_parts(conjunction.arguments[1], count - 1)]
        if count > 1
        else [conjunction]
    )


def _at_x(fact: Fact) -> Fact:
    formula = fact.formula
    if formula.head == "and" and _is_about_all(universal := formula.arguments[1]):
        of_x = formula.arguments[0] & body_at(universal, X)
        return Proof("a fact about all schedules", {}).show("of X", of_x, fact, instance(universal, X))
    return fact.at(X) if _is_about_all(formula) else fact


def _is_a_refusal(goal: Term) -> bool:
    """It begins `not accepted or`, on a path where that is plainly true."""
    return (
        goal.head == "or" and goal.arguments[0].head == "not" and goal.arguments[0].arguments[0].head is False
    )


def for_any_schedule(*names: str) -> Callable[[_Hint], _Hint]:
    """A hint for `all(P for X in all_schedules(m, n) if Q)`, from one for P. An `and` or `or` may precede it.

    There `proof["schedule"]` says that X is one, and the `names` stand for the parts of Q that `and` joins.
    A fact about all schedules, unless it stands after an `or`, speaks of X under its old label.
    """

    def general(hint: _Hint, proof: Proof, s: SimpleNamespace) -> Facts:
        if _is_a_refusal(s.goal):
            return ()
        universal = s.goal if _is_about_all(s.goal) else s.goal.arguments[1]
        given = {"otherwise": ~s.goal.arguments[0]} if s.goal.head == "or" else {}
        given["schedule"], goal = body_at(universal, X).arguments
        if names:
            kept, goal = goal.arguments
            given |= dict(zip(names, _parts(kept, len(names)), strict=True))
        case = proof.restated(_at_x)
        case = case.supposing(**given)
        shown = case.conclude("of X", goal, hint(case, SimpleNamespace(**{**vars(s), "goal": goal})), given)
        denied = proof.supposing(denied=~s.goal)
        each = denied.show("of any schedule", body_at(universal, X), shown, "denied")
        return denied.conclude("of all", universal, each.for_all(X))

    return lambda hint: lambda proof, s: general(hint, proof, s)
