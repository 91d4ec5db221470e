"""`fairspec.sweep`: many searches, as independent tasks on an executor."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from fairspec._output.layout import size_text
from fairspec._searching.answering import answer
from fairspec._searching.isolation import Ended, isolated
from fairspec._searching.question import Question, ask, notifier
from fairspec._searching.result import SearchResult
from fairspec._searching.store import DamagedCell, Store
from fairspec._searching.sweep_result import SweepResult, cell_text
from fairspec._shared.extras import import_extra
from fairspec._shared.options import NumberLike, whole_number
from fairspec._shared.text import notion_text
from impl.cores import usable_cores
from impl.errors import InputError
from impl.notions import NOTIONS

if TYPE_CHECKING:
    from fairspec._shared.progress import Progress

_MAX_CELLS = 10_000
_SECONDS_TO_START = 30
_SECONDS_TO_CONNECT = 10


def sweep(
    machines: int | Iterable[int],
    jobs: int | Iterable[int] | None = None,
    fairness: str | Iterable[str] | None = None,
    alpha: NumberLike | Iterable[NumberLike] = 1,
    goods: bool = False,
    normalized: bool = False,
    exceeds: NumberLike | None = None,
    mechanism: str | Callable[[Any], Any] | None = None,
    time_limit: float = 60,
    *,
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
        )
        for notion, each, m, n in combinations
    )
    if sum(choice is not None for choice in (workers, scheduler, executor)) > 1:
        raise InputError("give only one of workers, scheduler and executor")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"the executor must be a concurrent.futures.Executor, not {executor!r:.60}")
    count = usable_cores() if workers is None else whole_number(workers, "the number of workers", 1)
    # With a mechanism or a restriction, an answer may depend on code that no key could cover.
    saved = Store(store) if store is not None and mechanism is None and where is None else None
    cells: dict[Question, SearchResult] = {}

    def finish(question: Question, cell: SearchResult, remark: str) -> None:
        cells[question] = cell
        name = f"{size_text(cell.machines, cell.jobs, cell.goods)}; {notion_text(cell.fairness, cell.alpha)}"
        notice = f"[{len(cells)}/{len(questions)}] {name}: {cell_text(cell)} ({remark})"
        notify(time.monotonic() - began, notice, None, None)

    for question in questions:
        try:
            if saved and (cell := saved.load(question)):
                finish(question, cell, "saved earlier")
        except DamagedCell as damage:
            notify(time.monotonic() - began, str(damage), None, None)
    if waiting := [question for question in questions if question not in cells]:
        with _submitter(count, scheduler, executor) as submit:
            for question, cell in _completed(submit, waiting, saved):
                finish(question, cell, f"{cell.seconds:.1f} s")
    return SweepResult(tuple(cells[question] for question in questions))


def _axis(values: object, name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if not (items := list(islice(values, _MAX_CELLS + 1))):
        raise InputError(f"the sweep has no value for {name}")
    return items


def _price_in_child(question: Question) -> Iterator[SearchResult]:
    yield answer(question, notifier(None))


def run_cell(question: Question, stop: threading.Event | None = None) -> SearchResult | str:
    """One task: the answer, or why there is none. Z3 gets a process to itself, whatever the executor is."""
    if question.subject:
        return answer(question, notifier(None), stop)
    try:
        [cell] = isolated(
            _price_in_child, question, seconds=question.time_limit + _SECONDS_TO_START, stop=stop
        )
    except Ended as error:
        return str(error)
    return cell


_Submit = Callable[[Question], Future[SearchResult | str]]


def _completed(
    submit: _Submit, waiting: list[Question], saved: Store | None
) -> Iterator[tuple[Question, SearchResult]]:
    futures = {submit(question): question for question in waiting}

    def keep(future: Future[SearchResult | str]) -> SearchResult:
        question = futures[future]
        try:
            cell = future.result()
        except (InputError, AssertionError):
            raise
        except Exception as error:  # Each executor has its own for a worker that died.
            cell = f"{type(error).__name__}: {error}"
        if isinstance(cell, str):
            lost = SearchResult(**question.fields, status="unknown", notes=(f"The cell was lost: {cell}.",))
            if question.restriction:
                return lost
            status = "unknown" if question.exceeds else "bounds"
            return replace(lost, status=status, lower=Fraction(1), upper=math.inf)
        if saved:
            saved.save(question, cell)
        return cell

    try:
        for future in as_completed(list(futures)):
            yield futures[future], keep(future)
            del futures[future]
    finally:
        for future in futures:
            if not future.cancel() and future.done():
                with suppress(Exception):
                    keep(future)


@contextmanager
def _submitter(workers: int, scheduler: str | None, executor: Executor | None) -> Iterator[_Submit]:
    if executor is not None:
        yield lambda question: executor.submit(run_cell, question)
    elif scheduler is not None:
        with _connect(scheduler) as client:
            cluster = client.get_executor(pure=False)
            yield lambda question: cluster.submit(run_cell, question)
    else:
        # Each thread only waits for its cell's process, and ends it when the sweep is interrupted.
        stop, pool = threading.Event(), ThreadPoolExecutor(workers, "fairspec-cell")
        try:
            yield lambda question: pool.submit(run_cell, question, stop)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def _connect(scheduler: str) -> Any:
    distributed = import_extra("distributed", "dask", "a sweep on a cluster")
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"the scheduler must be an address such as tcp://host:8786, not {scheduler!r:.60}")
    try:
        return distributed.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from error
