"""`fairspec.search`: answer one question within its time limit."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fairspec._searching.isolation import Ended, isolated
from fairspec._searching.question import Question, ask, notifier
from fairspec._searching.reasons import from_examination, from_price
from fairspec._searching.result import SearchResult
from fairspec._shared.options import NumberLike
from proofs.search.deadline import Deadline, supervise
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.simplifying import Simplifier

if TYPE_CHECKING:
    from fairspec._shared.progress import Progress
    from proofs.search.faults.examining import Examination

_SECONDS_TO_SIMPLIFY = 4
_GRACE_SECONDS = 1
_QUIET_SECONDS = 1
_INTERRUPTED = "The search was interrupted."


def search(
    machines: int,
    jobs: int,
    fairness: str | None = None,
    alpha: NumberLike = 1,
    goods: bool = False,
    normalized: bool = False,
    exceeds: NumberLike | None = None,
    mechanism: str | Callable[[Any], Any] | None = None,
    time_limit: float = 60,
    *,
    progress: "Callable[[Progress], None] | None" = None,
) -> SearchResult:
    """The price of fairness at one size, an instance on which it `exceeds` a ratio, or a mechanism's fault.

    `fairness` is `proportional` unless a built-in mechanism has a notion of its own. `mechanism` is a
    function of the costs as rows, `"FILE.py:FUNCTION"` or a method of `solve`.
    Ctrl-C gives what is known so far.

    >>> search(machines=3, jobs=3, fairness="envy-free").price
    Fraction(5, 3)
    >>> search(machines=2, jobs=2, exceeds="3/2").status
    'none'
    """
    question = ask(machines, jobs, fairness, alpha, goods, normalized, exceeds, mechanism, time_limit)
    notify = notifier(progress)
    return examine_mechanism(question, notify) if question.subject else find_price(question, notify)


def find_price(question: Question, notify: Callable[..., None] = notifier(None)) -> SearchResult:  # noqa: B008
    began, notes = time.monotonic(), []
    searching, shown = PriceSearch(question.setting, question.exceeds), None

    def tick() -> None:
        nonlocal shown
        bounds, elapsed = (searching.best.limit, searching.ceiling.ratio), time.monotonic() - began
        if bounds != shown and elapsed > _QUIET_SECONDS:
            finite = (None if bound == math.inf else bound for bound in bounds)
            notify(elapsed, f"{elapsed:.0f} s: the price is between {bounds[0]} and {bounds[1]}", *finite)
            shown = bounds

    try:
        supervise(
            searching.run, max(0.85 * question.time_limit, question.time_limit - _SECONDS_TO_SIMPLIFY), tick
        )
    except KeyboardInterrupt:
        notes.append(_INTERRUPTED)
    simplifier = Simplifier(question.setting, searching.best, question.exceeds if searching.found else None)
    left = question.time_limit - (time.monotonic() - began)
    with suppress(KeyboardInterrupt):
        supervise(simplifier.run, min(left, _GRACE_SECONDS if notes else _SECONDS_TO_SIMPLIFY))
    result = from_price(searching, simplifier)
    return replace(result, seconds=round(time.monotonic() - began, 2), notes=(*result.notes, *notes))


def _examinations(question: Question, end: float) -> "Iterator[Examination]":
    """Runs in the mechanism's process. `end` is on the wall clock, which both processes share."""
    from proofs.search.faults.examining import examine
    from proofs.search.faults.outcomes import Examiner

    subject, setting = question.subject, question.setting
    assert subject is not None
    examiner = Examiner(setting, subject.load(setting), question.exceeds)
    return examine(examiner, Deadline.after(end - time.time()), subject.rule(setting), subject.doubt)


def examine_mechanism(
    question: Question, notify: Callable[..., None], stop: threading.Event | None = None
) -> SearchResult:
    from proofs.search.faults.examining import Examination

    began, account, notes = time.monotonic(), Examination(), []
    limit, warned = question.time_limit, False
    try:
        for account in isolated(
            _examinations, question, time.time() + limit, seconds=limit + _GRACE_SECONDS, stop=stop
        ):
            if account.doubt and not warned:
                warned, notice = True, f"Sampling instead of following every path, since {account.doubt}."
                notify(time.monotonic() - began, notice, None, None)
    except Ended as error:
        notes.append(f"The mechanism's run was cut short: {error}.")
    except KeyboardInterrupt:
        notes.append(_INTERRUPTED)
    result = from_examination(question, account)
    return replace(result, seconds=round(time.monotonic() - began, 2), notes=(*result.notes, *notes))
