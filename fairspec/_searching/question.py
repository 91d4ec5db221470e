"""What a search is asked, validated before any work is done."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairspec._output.layout import size_text
from fairspec._searching.restrictions import Restriction, as_restriction
from fairspec._searching.subjects import Subject, as_subject
from fairspec._shared.options import exact_number, one_of, seconds, true_or_false, valid_alpha, whole_number
from fairspec._shared.progress import Progress, require_listener
from fairspec._shared.writing import make_folder
from impl.errors import InputError
from impl.model.notions import NOTIONS, PROPORTIONAL
from proofs.search.setting import SearchSetting

_MAX_SCHEDULES = 10**9
_MAX_MACHINES = 64
_MAX_COSTS = 100_000
_MAX_UNKNOWNS = 1000


@dataclass(frozen=True)
class Question:
    setting: SearchSetting
    exceeds: Fraction | None
    subject: Subject | None
    time_limit: float
    restriction: Restriction | None = None
    export: Path | None = None

    @property
    def fields(self) -> dict[str, Any]:
        """What a result repeats of it."""
        names = {"mechanism": self.subject, "where": self.restriction}
        named = {field: each.name for field, each in names.items() if each}
        return {**vars(self.setting), "exceeds": self.exceeds, **named}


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
) -> Question:
    subject = None if mechanism is None else as_subject(mechanism)
    own_notion = subject.own_notion if subject else PROPORTIONAL.name
    notion = own_notion if fairness is None else one_of(fairness, tuple(NOTIONS), "fairness")
    for_goods = true_or_false(goods, "goods")
    setting = SearchSetting(
        whole_number(machines, "the number of machines", 1),
        whole_number(jobs, "the number of jobs", 1),
        notion,
        valid_alpha(alpha, notion, for_goods),
        for_goods,
        true_or_false(normalized, "normalized"),
    )
    ratio = None if exceeds is None else exact_number(exceeds, "the ratio to exceed")
    if ratio is not None and ratio < 1:
        raise InputError(f"the ratio to exceed must be at least 1, since nothing beats OPT, not {exceeds}")
    question = Question(setting, ratio, subject, seconds(time_limit))
    _refuse_if_too_large(question, restricted=where is not None)
    if subject:
        subject.require_fit(setting)
    restriction = None if where is None else as_restriction(where, setting.machines)
    folder = None if export is None else make_folder(export, "export")
    return replace(question, restriction=restriction, export=folder)


def _refuse_if_too_large(question: Question, *, restricted: bool) -> None:
    setting = question.setting
    m, n = setting.machines, setting.jobs
    refusal = f"a search of {size_text(m, n, setting.goods)} cannot fit in memory"
    most_costs = _MAX_UNKNOWNS if question.subject or restricted else _MAX_COSTS
    # A mechanism tells jobs apart, but its fairness alone needs no other schedule.
    jobs = (n if question.exceeds else 0) if question.subject else n if restricted else setting.essential_jobs
    if m * n > most_costs:
        raise InputError(f"{refusal}: it has {m * n:,} costs, and the most is {most_costs:,}")
    if m**jobs > _MAX_SCHEDULES:
        raise InputError(
            f"{refusal}: it may have to rule out each of {m}^{jobs} (about 10^{jobs * math.log10(m):.0f}) "
            f"schedules, and the most is {_MAX_SCHEDULES:,}"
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
