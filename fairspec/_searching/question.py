"""What a search is asked, validated before any work is done."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairspec._output.layout import size_text
from fairspec._searching.restrictions import Restriction, as_restriction
from fairspec._searching.subjects import MOST_LISTED_SCHEDULES, BuiltIn, OwnFunction, Subject, as_subject
from fairspec._shared.options import (
    RELAXABLE,
    exact_number,
    seconds,
    true_or_false,
    valid_alpha,
    whole_number,
)
from fairspec._shared.progress import Progress, require_listener
from fairspec._shared.user_function import names_a_function
from fairspec._shared.writing import make_folder
from impl.errors import InputError
from impl.model.notions import NONE, NOTIONS, PROPORTIONAL
from proofs.search.faults.outcomes import CONJECTURE, FAIRNESS, MAXIMIZE
from proofs.search.setting import SearchSetting

_MAX_SCHEDULES = 10**9
_MAX_MACHINES = 64
_MAX_COSTS = 100_000
_MAX_UNKNOWNS = 1000
RATIO, NO_MONEY = "ratio", "none"


@dataclass(frozen=True)
class Question:
    """A user's `own` function, or truthfulness, replaces the setting's notion, which is then none."""

    setting: SearchSetting
    exceeds: Fraction | None
    subject: Subject | None
    time_limit: float
    restriction: Restriction | None = None
    export: Path | None = None
    own: OwnFunction | None = None
    maximizes_ratio: bool = False
    truthful: bool = False
    money: bool = True

    @property
    def is_reducible(self) -> bool:
        """Whether it is about the price of a built-in notion with payments, which has its reductions."""
        return self.money and not (self.subject or self.own)

    @property
    def has_code(self) -> bool:
        """Whether the answer depends on more than the setting, so that no stored one may be taken for it."""
        return bool(self.subject or self.own or self.restriction)

    @property
    def is_a_price(self) -> bool:
        return not self.subject and (not self.own or self.own.role == FAIRNESS)

    @property
    def maximizes(self) -> bool:
        if self.is_a_price:
            return self.exceeds is None
        return self.maximizes_ratio or bool(self.own and self.own.role == MAXIMIZE)

    @property
    def fields(self) -> dict[str, Any]:
        """What a result repeats of it."""
        names = {"mechanism": self.subject, "where": self.restriction}
        named = {field: each.name for field, each in names.items() if each}
        named |= {self.own.role: self.own.name} if self.own else {}
        named |= {MAXIMIZE: RATIO} if self.maximizes_ratio else {}
        money = NO_MONEY if not self.money else None if self.own else "any"
        return {
            **vars(self.setting),
            "exceeds": self.exceeds,
            "truthful": self.truthful,
            "money": money,
            **named,
        }


def ask(
    machines: object,
    jobs: object,
    fairness: object,
    alpha: object,
    goods: object,
    normalized: object,
    exceeds: object,
    mechanism: object,
    time_limit: object,
    where: object = None,
    export: object = None,
    *,
    conjecture: object = None,
    maximize: object = None,
    truthful: object = False,
    payments: object = None,
) -> Question:
    subject = None if mechanism is None else as_subject(mechanism)
    is_truthful = true_or_false(truthful, "truthful")
    maximizes_ratio = isinstance(maximize, str) and maximize == RATIO
    own = _own_function(fairness, conjecture, None if maximizes_ratio else maximize, is_truthful)
    if own or is_truthful:
        notion = NONE.name
    elif fairness is None:
        notion = subject.own_notion if subject else PROPORTIONAL.name
    else:
        notion = _built_in_notion(fairness)
    for_goods = true_or_false(goods, "goods")
    with_alpha = notion
    if (own or is_truthful) and isinstance(subject, BuiltIn):
        with_alpha = subject.own_notion  # It takes α for itself, whatever is asked of it.
    elif (own or is_truthful) and exact_number(alpha, "alpha") != 1:
        asked = own.name if own else "truthful"
        raise InputError(f"alpha relaxes built-in {RELAXABLE} fairness, and means nothing for {asked}")
    setting = SearchSetting(
        whole_number(machines, "the number of machines", 1),
        whole_number(jobs, "the number of jobs", 1),
        notion,
        valid_alpha(alpha, with_alpha, for_goods),
        for_goods,
        true_or_false(normalized, "normalized"),
    )
    ratio = None if exceeds is None else exact_number(exceeds, "the ratio to exceed")
    if ratio is not None and ratio < 1:
        raise InputError(f"the ratio to exceed must be at least 1, since nothing beats OPT, not {exceeds}")
    if not ((money := payments is None) or (isinstance(payments, str) and payments == NO_MONEY)):
        raise InputError(f"payments must be '{NO_MONEY}', or be left out to allow them, not {payments!r:.60}")
    question = Question(
        setting,
        ratio,
        subject,
        seconds(time_limit),
        own=own,
        maximizes_ratio=maximizes_ratio,
        truthful=is_truthful,
        money=money,
    )
    _refuse_if_mixed(question)
    _refuse_if_too_large(question, restricted=where is not None)
    if subject:
        subject.require_fit(setting)
    restriction = None if where is None else as_restriction(where, setting.machines)
    folder = None if export is None else make_folder(export, "export")
    return replace(question, restriction=restriction, export=folder)


def _built_in_notion(fairness: object) -> str:
    if isinstance(fairness, str) and fairness in NOTIONS:
        return fairness
    raise InputError(
        f"fairness must be one of {', '.join(NOTIONS)}, or FILE.py:FUNCTION, not {fairness!r:.60}"
    )


def _own_function(
    fairness: object, conjecture: object, maximize: object, truthful: bool
) -> OwnFunction | None:
    is_notion = fairness is not None and not (isinstance(fairness, str) and fairness == NONE.name)
    given = {FAIRNESS: is_notion, CONJECTURE: conjecture is not None, MAXIMIZE: maximize is not None}
    if len(asked := [name for name, is_given in {**given, "truthful": truthful}.items() if is_given]) > 1:
        raise InputError(f"{asked[1]} takes the place of {asked[0]}: ask one at a time")
    if conjecture is not None:
        return OwnFunction.in_role(conjecture, CONJECTURE)
    if maximize is not None:
        return OwnFunction.in_role(maximize, MAXIMIZE, [RATIO])
    is_own = callable(fairness) or names_a_function(fairness)
    return OwnFunction.in_role(fairness, FAIRNESS, NOTIONS) if is_own else None


def _refuse_if_mixed(question: Question) -> None:
    is_about_costs = not (question.subject or question.is_a_price)
    if not question.subject and (question.truthful or question.maximizes_ratio):
        raise InputError(f"{'truthful' if question.truthful else 'maximize ratio'} needs a mechanism")
    if is_about_costs and (question.exceeds or not question.money):
        option = "exceeds" if question.exceeds else "payments"
        raise InputError(f"{option} does not apply to a function of the costs alone: leave it out")
    if question.maximizes and question.exceeds:
        raise InputError("maximize finds the bound that exceeds would test: give one of them")
    if question.maximizes_ratio and (question.truthful or (question.own and question.own.role == CONJECTURE)):
        raise InputError(f"give one of maximize and {'truthful' if question.truthful else CONJECTURE}")


def _refuse_if_too_large(question: Question, *, restricted: bool) -> None:
    setting = question.setting
    m, n = setting.machines, setting.jobs
    refusal = f"a search of {size_text(m, n, setting.goods)} cannot fit in memory"
    most_costs = _MAX_COSTS if question.is_reducible and not restricted else _MAX_UNKNOWNS
    # Without the reductions, a price has a clause for each schedule.
    most = MOST_LISTED_SCHEDULES if question.is_a_price and not question.is_reducible else _MAX_SCHEDULES
    if question.is_a_price:
        jobs = setting.essential_jobs if question.is_reducible and not restricted else n
    else:
        # A mechanism tells jobs apart, but its fairness alone needs no other schedule.
        jobs = n if question.exceeds or question.maximizes_ratio else 0
    if m * n > most_costs:
        raise InputError(f"{refusal}: it has {m * n:,} costs, and the most is {most_costs:,}")
    if m**jobs > most:
        count = f"{m**jobs:,}" if m**jobs < 100 * most else f"about 10^{jobs * math.log10(m):.0f}"
        raise InputError(
            f"{refusal}: it may have to rule out each of {m}^{jobs} ({count}) schedules, "
            f"and the most is {most:,}"
        )
    if m > _MAX_MACHINES:
        raise InputError(
            f"{refusal}: each schedule compares every two machines, and the most is {_MAX_MACHINES}"
        )


def notifier(progress: Any) -> Callable[[float, str, Fraction | None, Fraction | None], None]:
    """Turns seconds, a notice and two bounds into a call of the user's callback, if there is one."""
    if progress is None:
        return lambda *_: None
    require_listener(progress)
    return lambda elapsed, notice, lower, upper: progress(Progress(elapsed, lower, upper, notice))
