"""What `check` is asked, and what a result may add to that.

A result says which problem it answers: chores or goods, α, the terms and the rate. That is taken from it only
as long as nobody has asked for a notion or for payments. From then on the caller alone says what it is.
"""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from fairspec._checking.assertions import Assertion
from fairspec._output.layout import shortened
from fairspec._reading.rate import at_rate
from fairspec._shared.options import (
    TERM_FLAGS,
    exact_number,
    holds_values,
    one_of,
    true_or_false,
    valid_alpha,
)
from fairspec._shared.text import exact_text, some_names
from fairspec._shared.units import Units
from fairspec._terms import with_terms
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.notions import ENVY_FREE, NONE, NOTIONS, Notion
from impl.model.payment_schemes import NO_MONEY
from impl.model.request import Request
from impl.model.team import TERMS, Team

_FLAGS_SHOWN = 12
_UNSET = {"portions": 1, "busy": 0, "min_jobs": 0, "copies": 1}


@dataclass(frozen=True)
class CheckQuestion:
    """The arguments of `check`, as they were given. `terms` are by keyword."""

    payments: Any
    goods: object
    fairness: object
    alpha: object
    terms: Mapping[str, object]
    rate: object = None

    @property
    def is_complete(self) -> bool:
        """Whether what it does not say is the default, and not the result's to choose."""
        return self.fairness is not None or self.payments is not None


@dataclass(frozen=True)
class Reconciled:
    """The `request` that the result's own claims are about, and the `notion` and `alpha` that are required.

    `overruled` names each term in which the result gave way to the question. `units` have its rate, if any.
    """

    request: Request
    notion: Notion
    alpha: Fraction
    overruled: tuple[Assertion, ...]
    units: Units | None


def stated_terms(
    table: Instance, question: CheckQuestion, brought: Mapping[str, object], jobs_listed: int
) -> tuple[Instance, Team]:
    """The table with its copies and the terms, if the result had the last word."""
    return with_terms(table, dict(table.listed_terms), question.terms, brought, jobs_listed=jobs_listed)


def reconcile(
    table: Instance, question: CheckQuestion, document: Mapping[str, Any], instance: Instance, stated: Team
) -> Reconciled:
    """`instance` and `stated` are the `stated_terms`. The two sides may differ too much to go on."""
    goods = _goods(table, question, document)
    required = None if question.fairness is None else one_of(question.fairness, tuple(NOTIONS), "fairness")
    # If the result names no notion, its word on money, cents or a bound is about the one that is required.
    own = NOTIONS[one_of(document.get("fairness", required or NONE.name), tuple(NOTIONS), '"fairness"')]
    notion = NOTIONS[required] if required else own
    alpha = Fraction(1)
    if question.alpha is not None:
        # With no notion required, α is for the verdicts alone.
        alpha = valid_alpha(question.alpha, (ENVY_FREE if notion.asks_nothing else notion).name, goods)
    unsaid_alpha = alpha if own.takes_alpha and "fairness" not in document else 1
    own_alpha = valid_alpha(document.get("alpha", unsaid_alpha), own.name, goods)
    team = _asked_terms(table, question, document.get("terms", {}), stated)
    other = {name: _term_flags(table, instance, name, stated, team) for name in _differing(stated, team)}
    units = None if question.rate is None else at_rate(table, question.rate)
    if "rate" in document and (units or question.is_complete):
        rate = exact_number(document["rate"], '"rate"')
        if not (units and units.rate == rate):
            other["rate"] = f"--rate {exact_text(rate)}"
    if question.is_complete:
        if question.goods is None and (goods or table.currency):
            other["goods"] = f"--{_side(goods)}"
        if question.alpha is None and own_alpha < 1 and notion.takes_alpha:
            other["alpha"] = f"--alpha {exact_text(own_alpha)}"
    if {"copies", "rate"} & other.keys() or (other and question.is_complete):
        raise InputError(_disagreement(other, question))
    if question.alpha is None and not question.is_complete:
        alpha = own_alpha
    money = document.get("scheme") != NO_MONEY or own.asks_nothing
    overruled = (
        Assertion(name, False, f"the result was made for other terms; if those are agreed, give {flags}")
        for name, flags in other.items()
    )
    return Reconciled(
        Request(instance, own.name, own_alpha, goods, team, money), notion, alpha, tuple(overruled), units
    )


def _goods(table: Instance, question: CheckQuestion, document: Mapping[str, Any]) -> bool:
    said = true_or_false(document["goods"], '"goods"') if "goods" in document else None
    goods = holds_values(said if question.goods is None else question.goods, table.currency)
    if said not in (None, goods):
        raise InputError(
            f"the result is for {_side(not goods)}, but it was to be checked as {_side(goods)}; "
            f"if the result is right, give --{_side(not goods)} (goods={said})"
        )
    return goods


def _side(goods: bool) -> str:
    return "goods" if goods else "chores"


def _asked_terms(
    table: Instance, question: CheckQuestion, brought: Mapping[str, object], stated: Team
) -> Team:
    """The terms, if the question has the last word."""
    asked, jobs = (dict(table.listed_terms), question.terms), sum(stated.copies)
    if not brought:
        return stated
    if question.is_complete:
        return with_terms(table, *asked, jobs_listed=jobs)[1]
    if all(term is None for source in asked for term in source.values()):
        return stated
    # The result's pins are for its own copies, which need not be those that were asked for.
    _, team = with_terms(table, {**brought, "pinned": None}, *asked, jobs_listed=jobs)
    if team.copies != stated.copies or not team.pinned:
        return replace(team, pinned=stated.pinned)
    pins = zip(team.pinned, stated.pinned, strict=True)
    return replace(team, pinned=tuple(theirs if ours is None else ours for ours, theirs in pins))


def _differing(stated: Team, asked: Team) -> list[str]:
    return [name for name in TERMS if getattr(stated, name) != getattr(asked, name)]


def _term_flags(table: Instance, copied: Instance, name: str, stated: Team, asked: Team) -> str:
    """The flags that turn the asked term into the stated one."""
    if name == "distinct":
        return TERM_FLAGS[name] if stated.distinct else f"no {TERM_FLAGS[name]}"
    names = {"copies": table.jobs, "pinned": copied.jobs}.get(name, table.machines)
    unset = (_UNSET.get(name),) * len(names)
    wanted, given = getattr(stated, name) or unset, getattr(asked, name)
    rows = zip(names, wanted, given if len(given) == len(names) else unset, strict=True)
    changes = [(key, value) for key, value, now in rows if value != now and value is not None]

    def text(value: Any) -> str:
        if name == "pinned":
            return table.machines[int(value)]
        # A decimal such as 1.250 could be taken for thousands.
        return f"{value}{' s' * table.in_seconds}" if name == "busy" else exact_text(value)

    if name != "pinned" and len(changes) == len(names) and len(set(wanted)) == 1:
        words = [text(wanted[0])]
    else:
        words = [f"{key}={text(value)}" for key, value in changes[:_FLAGS_SHOWN]]
    flags = " ".join(f"{TERM_FLAGS[name]} {shlex.quote(shortened(word, 200))}" for word in words)
    rest = len(changes) - _FLAGS_SHOWN if len(words) == _FLAGS_SHOWN else 0
    return flags + f" (and {rest:,} more, or {TERM_FLAGS[name]}-from)" * (rest > 0)


def _disagreement(flags: Mapping[str, str], question: CheckQuestion) -> str:
    rule = "With --fairness or --payments, it may not choose its own. " * question.is_complete
    keywords = ", ".join(f"{name}=" for name in flags)
    unrelaxed = ". To judge it with no such allowance, give --alpha 1" * ("alpha" in flags)
    return (
        f"the result answers another question than yours: it differs in {some_names(list(flags))}. {rule}"
        f"If the result is as you agreed, give {' '.join(flags.values())} (in Python: {keywords}){unrelaxed}"
    )
