"""`fairspec.search`: answer one question within its time limit."""

import math
import os
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from fairspec._proving.exporting import export_claim
from fairspec._searching.question import Question, ask, notifier
from fairspec._searching.reasons import from_examination, from_price
from fairspec._searching.restrictions import recheck
from fairspec._searching.result import SearchResult
from fairspec._shared.options import NumberLike
from impl.errors import InputError
from impl.runtime.processes.running import isolated
from impl.runtime.processes.worker import Lost
from proofs.search.deadline import Undecided, Z3Deadline, supervise
from proofs.search.evaluation import as_integers
from proofs.search.faults.deciding import Findings
from proofs.search.faults.examining import examine
from proofs.search.faults.outcomes import Examiner
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.ceilings import Z3
from proofs.search.price.simplifying import Simplifier
from proofs.search.price.witnesses import Approach, Ray, follow
from proofs.search.region import NotLinearError, Region, RegionQuery
from proofs.symbolic.turns import z3_turn
from proofs.trusted.logic.confirming import Obligation

if TYPE_CHECKING:
    from fairspec._shared.progress import Progress

_SECONDS_TO_SIMPLIFY = 4
_GRACE_SECONDS = 1
_QUIET_SECONDS = 1
_INTERRUPTED = "The search was interrupted."


def search(
    machines: int,
    jobs: int,
    fairness: str | Callable[..., Any] | None = None,
    alpha: NumberLike = 1,
    goods: bool = False,
    normalized: bool = False,
    exceeds: NumberLike | None = None,
    mechanism: str | Callable[..., Any] | None = None,
    time_limit: float = 60,
    *,
    conjecture: str | Callable[..., Any] | None = None,
    maximize: str | Callable[..., Any] | None = None,
    truthful: bool = False,
    payments: str | None = None,
    where: str | Callable[[Any], bool] | None = None,
    export: str | os.PathLike[str] | None = None,
    progress: "Callable[[Progress], None] | None" = None,
) -> SearchResult:
    """The price of fairness at one size, an instance on which it `exceeds` a ratio, or a mechanism's fault.

    `fairness` is `proportional` unless a built-in mechanism has a notion of its own. `mechanism` is a
    function of the costs as rows, `"FILE.py:FUNCTION"` or a method of `solve`.
    Ask your own question with a `conjecture`, a function to `maximize` (or `"ratio"`, for a mechanism), a
    function for `fairness`, `payments="none"` or `truthful`.
    `where` keeps to the tables on which such a function is true, or that are `"identical"`, or have speeds
    as in `"related:1,2,4"`. `export` is a folder for Z3's final queries. Ctrl-C gives what is known so far.

    >>> search(machines=3, jobs=3, fairness="envy-free").price
    Fraction(5, 3)
    >>> search(machines=2, jobs=2, exceeds="3/2").status
    'none'
    """
    own = {"conjecture": conjecture, "maximize": maximize, "truthful": truthful, "payments": payments}
    question = ask(
        machines,
        jobs,
        fairness,
        alpha,
        goods,
        normalized,
        exceeds,
        mechanism,
        time_limit,
        where,
        export,
        **own,
    )
    return answer(question, notifier(progress))


class _Answer(NamedTuple):
    result: SearchResult
    queries: Sequence[RegionQuery] = ()


@dataclass
class _Start:
    """What is known of the tables that meet the restriction. One of them is where a price starts from."""

    region: Region | None = None
    approach: Approach | None = None
    is_met: bool = False
    emptiness: RegionQuery | None = None
    notes: tuple[str, ...] = ()


def answer(
    question: Question, notify: Callable[..., None], stop: threading.Event | None = None
) -> SearchResult:
    began, limit, start = time.monotonic(), Z3Deadline.after(question.time_limit), _Start()
    if question.restriction:
        try:
            _restrict(question, start, limit, stop)
        except KeyboardInterrupt:
            start = _Start(notes=(_INTERRUPTED,))
    if start.emptiness:
        size = question.setting.machines, question.setting.jobs
        found = _Answer(
            SearchResult(**question.fields, status="empty", proof=Z3, z3_size=size), [start.emptiness]
        )
    elif question.restriction and not start.is_met:
        why = () if start.notes else ("The restriction was not followed to the end.",)
        found = _Answer(SearchResult(**question.fields, status="unknown", notes=why))
    elif not question.is_reducible:
        found = _examine_functions(question, start.region, began, limit, notify, stop)
    else:
        with z3_turn(limit):
            found = _find_price(question, start, began, limit, notify)
    result, notes = found.result, (*start.notes, *_export(question, found.queries))
    for table in (result.instance, result.other):
        if question.restriction and table:
            recheck(question.restriction, table)
    return replace(result, seconds=round(time.monotonic() - began, 2), notes=(*result.notes, *notes))


def _export(question: Question, queries: Sequence[RegionQuery]) -> list[str]:
    if question.export is None:
        return []
    export_claim(question.export, [Obligation(name, partial(str, script)) for name, script in queries], None)
    return [] if queries else ["No query is exported, since no proof by Z3 is part of this answer."]


def _restrict(question: Question, start: _Start, limit: Z3Deadline, stop: threading.Event | None) -> None:
    setting, restriction = question.setting, question.restriction
    assert restriction is not None
    if (region := restriction.region(setting, limit, stop)) is None:
        return

    def look_inside(deadline: Z3Deadline) -> None:
        if (example := region.example(deadline)) is None:
            start.emptiness = RegionQuery.of("no table meets the restriction", region.condition)
            return
        if not any(map(any, example)):
            start.notes = ("Only the table of zeros meets the restriction.",)
        if question.is_reducible:
            region.multiple(example)  # This refuses a region that is not linear.
            start.approach = follow(setting, Ray(as_integers(example), as_integers(example)), deadline)
        start.region, start.is_met = region, True

    def heed_stop() -> None:
        if stop and stop.is_set():
            raise Undecided

    try:
        with z3_turn(limit), suppress(Undecided):
            supervise(look_inside, limit.left, heed_stop)
    except NotLinearError:
        raise InputError(
            f"the restriction {restriction.name} {region.product or 'is not linear'}, and a price "
            "needs a linear one: write a <= 2 * b for a / b <= 2"
        ) from None


def _find_price(
    question: Question, start: _Start, began: float, limit: Z3Deadline, notify: Callable[..., None]
) -> _Answer:
    region, notes = start.region, []
    searching, shown = PriceSearch(question.setting, question.exceeds, region, start.approach), None

    def tick() -> None:
        nonlocal shown
        bounds, elapsed = (searching.best.limit, searching.ceiling.ratio), time.monotonic() - began
        if bounds != shown and elapsed > _QUIET_SECONDS:
            finite = (None if bound == math.inf else bound for bound in bounds)
            notify(elapsed, f"{elapsed:.0f} s: the price is between {bounds[0]} and {bounds[1]}", *finite)
            shown = bounds

    left = limit.left
    try:
        if supervise(searching.run, max(0.85 * left, left - _SECONDS_TO_SIMPLIFY), tick):
            notes.append("The search stopped early, since Z3 ran out of memory.")
            searching.release()
    except KeyboardInterrupt:
        notes.append(_INTERRUPTED)
    goal = question.exceeds if searching.found else None
    simplifier = Simplifier(question.setting, searching.best, goal, region)
    with suppress(KeyboardInterrupt):
        supervise(simplifier.run, min(limit.left, _GRACE_SECONDS if notes else _SECONDS_TO_SIMPLIFY))
    witness = simplifier.witness
    if region:
        if (costs := region.multiple(witness.costs)) is None:
            raise AssertionError(f"a fault in fairspec: {witness.costs} has left the restriction")
        witness = replace(witness, costs=costs)
    queries = searching.queries() if question.export and not searching.found else []
    result = from_price(question, searching, witness, simplifier.ray)
    return _Answer(replace(result, notes=(*result.notes, *notes)), queries)


def _examinations(question: Question, region: Region | None, end: float) -> Iterator[Findings]:
    """Runs in the functions' process. `end` is on the wall clock, which both processes share."""
    subject, setting = question.subject, question.setting
    mechanism, takes_start = subject.load(setting) if subject else (None, False)
    examiner = Examiner(
        setting,
        mechanism,
        question.exceeds,
        region,
        question.own.load(subject) if question.own else None,
        maximizes=question.maximizes,
        truthful=question.truthful,
        money=question.money,
        takes_start=takes_start,
        rule=subject.rule(setting) if subject else None,
    )
    deadline = Z3Deadline.after(end - time.time())
    return examine(examiner, deadline, subject.doubt if subject else None, exporting=bool(question.export))


def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """For Hypothesis, which would otherwise write in the user's folder."""
    try:
        return tempfile.TemporaryDirectory(prefix="fairspec-", ignore_cleanup_errors=True)
    except OSError as error:
        raise InputError(
            f"cannot make a temporary folder: {error.strerror}; set TMPDIR to a folder that can be written in"
        ) from error


def _examine_functions(
    question: Question,
    region: Region | None,
    began: float,
    limit: Z3Deadline,
    notify: Callable[..., None],
    stop: threading.Event | None,
) -> _Answer:
    account, notes = Findings(), []
    warned, shown, scratch = False, None, _scratch_folder()
    accounts = isolated(
        _examinations,
        question,
        region,
        time.time() + limit.left,
        seconds=limit.left + _GRACE_SECONDS,
        stop=stop,
        environment={"HYPOTHESIS_STORAGE_DIRECTORY": scratch.name},
    )
    try:
        with scratch, closing(accounts):
            for account in accounts:
                if account.doubt and not warned:
                    notice = f"Sampling instead of following every path, since it {account.doubt}."
                    notify(time.monotonic() - began, notice, None, None)
                    warned = True
                elif (
                    account.lower not in (None, shown)
                    and (elapsed := time.monotonic() - began) > _QUIET_SECONDS
                ):
                    shown, finite = account.lower, None if account.lower == math.inf else account.lower
                    notify(elapsed, f"{elapsed:.0f} s: the supremum is at least {shown}", finite, None)
    except Lost as error:
        notes.append(f"The run was cut short: {error}.")
    except KeyboardInterrupt:
        notes.append(_INTERRUPTED)
    result = from_examination(question, account)
    return _Answer(replace(result, notes=(*result.notes, *notes)), account.queries if result.proof else ())
