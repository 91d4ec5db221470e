"""`fairspec.sweep`: many searches, as independent tasks on an executor."""

import math
import os
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from fairspec._searching.answering import answer
from fairspec._searching.executors import Cancellation, Venue, venue
from fairspec._searching.question import Question, ask, notifier
from fairspec._searching.result import SearchResult
from fairspec._searching.store import DamagedCell, Store
from fairspec._searching.sweep_result import SweepResult, cell_name, cell_text, reasons
from fairspec._shared.options import NumberLike, whole_number
from impl.errors import InputError
from impl.model.notions import NOTIONS
from impl.runtime.cores import usable_cores
from impl.runtime.interrupts import interrupts_deferred
from impl.runtime.processes.running import isolated
from impl.runtime.processes.worker import Lost

if TYPE_CHECKING:
    from fairspec._shared.progress import Progress

_MAX_CELLS = 10_000
_SECONDS_TO_START = 30
_SECONDS_BETWEEN_LOOKS = 2


def sweep(
    machines: int | Iterable[int],
    jobs: int | Iterable[int] | None = None,
    fairness: str | Callable[..., Any] | Iterable[str | Callable[..., Any]] | None = None,
    alpha: NumberLike | Iterable[NumberLike] = 1,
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
    store: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: "Callable[[Progress], None] | None" = None,
) -> SweepResult:
    """`search` for every combination of notions, values of α and sizes, with `time_limit` for each.

    Without `jobs` there are as many as machines. Cells run in `workers` local processes, on the Dask cluster
    whose `scheduler` has this address, or on your own `executor`. Each is saved in the folder `store` as
    soon as it is finished, and is not computed again.
    """
    began, notify = time.monotonic(), notifier(progress)
    axes = (
        _axis(fairness, "fairness"),
        _axis(alpha, "alpha"),
        _axis(machines, "machines"),
        _axis(jobs, "jobs"),
    )
    if len(combinations := list(islice(product(*axes), _MAX_CELLS + 1))) > _MAX_CELLS:
        raise InputError(f"a sweep takes at most {_MAX_CELLS:,} cells")
    # Beside notions that α relaxes, the others go without it. On their own they refuse it.
    with_alpha = [name for name, notion in NOTIONS.items() if notion.takes_alpha]
    relaxed = [name for name in axes[0] if name in with_alpha] or axes[0]
    questions = dict.fromkeys(
        ask(
            m,
            m if n is None else n,
            notion,
            each if notion in relaxed else 1,
            goods,
            normalized,
            exceeds,
            mechanism,
            time_limit,
            where,
            conjecture=conjecture,
            maximize=maximize,
            truthful=truthful,
            payments=payments,
        )
        for notion, each, m, n in combinations
    )
    _refuse_namesakes(questions)
    if sum(choice is not None for choice in (workers, scheduler, executor)) > 1:
        raise InputError("give only one of workers, scheduler and executor")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"the executor must be a concurrent.futures.Executor, not {executor!r:.60}")
    count = usable_cores() if workers is None else whole_number(workers, "the number of workers", 1)
    saved = None if store is None or all(each.has_code for each in questions) else Store(store)
    cells: dict[Question, SearchResult] = {}

    def tell(notice: str) -> None:
        notify(time.monotonic() - began, notice, None, None)

    def finish(question: Question, cell: SearchResult, remark: str) -> None:
        cells[question] = cell
        line = f"[{len(cells)}/{len(questions)}] {cell_name(cell)}: {cell_text(cell)} ({remark})"
        tell(" ".join([line, *reasons(cell)]))

    for question in questions:
        try:
            if saved and (cell := saved.load(question)):
                finish(question, cell, "saved earlier")
        except DamagedCell as damage:
            tell(str(damage))
    if waiting := [question for question in questions if question not in cells]:
        with venue(count, scheduler, executor, waiting[0].time_limit, tell) as place:
            _run_cells(place, waiting, saved, finish)
    return SweepResult(tuple(cells[question] for question in questions))


def _axis(values: object, name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if not (items := list(islice(values, _MAX_CELLS + 1))):
        raise InputError(f"the sweep has no value for {name}")
    return items


def _refuse_namesakes(questions: Iterable[Question]) -> None:
    """Cells are told apart by name, so one would hide the other in the table."""
    names = Counter(own.name for own in {each.own for each in questions} if own)
    if twice := [name for name, count in names.items() if count > 1]:
        raise InputError(f"two notions are called {twice[0]}: give each function a __name__ of its own")


def _price_in_child(question: Question) -> Iterator[SearchResult]:
    yield answer(question, notifier(None))


def run_cell(question: Question, stop: threading.Event | None = None) -> SearchResult | str:
    """One task: the answer, or why there is none. Z3 gets a process to itself, whatever the executor is."""
    if not question.is_reducible:
        return answer(question, notifier(None), stop)
    try:
        [cell] = isolated(
            _price_in_child, question, seconds=question.time_limit + _SECONDS_TO_START, stop=stop
        )
    except Lost as error:
        return str(error)
    return cell


_Task = Future[SearchResult | str]


def _run_cells(
    place: Venue,
    waiting: list[Question],
    saved: Store | None,
    finish: Callable[[Question, SearchResult, str], None],
) -> None:
    """However this ends, the cells that are finished are saved, and the others are cancelled."""
    stop, tasks = Cancellation(), dict[_Task, Question]()

    def keep(task: _Task, announce: bool = True) -> None:
        question, cell = tasks.pop(task), _outcome(task, place)
        try:
            if saved and not isinstance(cell, str):
                saved.save(question, cell)
        finally:
            # A full disk must not cost the user this answer.
            if announce:
                cell = _lost(question, cell) if isinstance(cell, str) else cell
                finish(question, cell, f"{cell.seconds:.1f} s")

    try:
        for question in waiting:
            try:
                tasks[place.executor.submit(run_cell, question, stop)] = question
            except Exception as error:  # Each executor has its own for being broken.
                finish(question, _lost(question, f"{type(error).__name__}: {error}"), "not begun")
        while tasks:
            done, _ = wait(tasks, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            for task in done:
                keep(task)
            if not done and (why := place.why_hopeless()):
                if len(tasks) == len(waiting):
                    raise InputError(why)
                # An error would cost the user the cells that are finished.
                for question in tasks.values():
                    finish(question, _lost(question, why), "not finished")
                return
    finally:
        with interrupts_deferred():
            finished = [task for task in tasks if not task.cancel() and task.done()]
            stop.set()
        for task in finished:
            with suppress(Exception):
                keep(task, announce=False)


def _outcome(task: _Task, place: Venue) -> SearchResult | str:
    try:
        return task.result()
    except (InputError, AssertionError):
        raise
    except CancelledError:
        return place.why_cancelled
    except Exception as error:  # Each executor has its own for a worker that died.
        return f"{type(error).__name__}: {error}"


def _lost(question: Question, reason: str) -> SearchResult:
    note = f"The cell was lost: {reason.rstrip('.')}."
    lost = SearchResult(**question.fields, status="unknown", notes=(note,))
    if question.restriction or not question.is_reducible:
        return lost
    return replace(
        lost, status="unknown" if question.exceeds else "bounds", lower=Fraction(1), upper=math.inf
    )
