"""Follow a mechanism that sorts its jobs through one order, and not n!, if it cannot tell the orders apart.

It is given a *hidden* table, whose costs are unknowns of their own. When it sorts the jobs' numbers by a key
of their columns, it gets a token for each place in the order. A token reads a cost of the *shown* table,
which is sorted. It is also an index into `[x] * len(row)`, and may be kept in a bundle. Any other use ends
the attempt, and so does a path or a payment that depends on a hidden cost. The run on any table is then that
on the sorted one, with the jobs renamed.
"""

import builtins
import operator
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NoReturn

import z3

from impl.spec.numbers import Costs, Number, every
from proofs.search.faults import instructions
from proofs.search.faults.following import Branch, Follower, Observing
from proofs.search.faults.operands import Token
from proofs.search.faults.sealed import Sealed, unsealed
from proofs.search.faults.stand_ins import standing_in
from proofs.search.region import unknown_costs
from proofs.symbolic.numbers import Symbolic, term

_len = len


class NamesAJobError(Exception):
    """The mechanism may act on a job's number, so each order must be followed."""


class _OutOfOrderError(Exception):
    """The table is not sorted. A renaming of it is."""


@dataclass
class _Run:
    """One call. Its first `error` counts, even if the mechanism catches that."""

    hidden: Costs
    shown: Costs
    sort: Callable[..., list[Any]]
    order: "list[_Job]" = field(default_factory=list)
    error: Exception | None = None

    @property
    def jobs(self) -> int:
        return _len(self.shown[0])

    def end(self, error: Exception) -> NoReturn:
        self.error = self.error or error
        raise self.error


_run: ContextVar[_Run] = ContextVar("run")


def _give_up(*_: object) -> NoReturn:
    _run.get().end(NamesAJobError())


class _Token(Token):
    __slots__ = ()

    @staticmethod
    def unmask() -> None:
        with suppress(NamesAJobError, _OutOfOrderError):
            _give_up()


class _Opaque(_Token):
    """Each use of it gives up."""

    __slots__ = ()


_OPERATORS = "add sub mul truediv floordiv mod divmod pow and or xor lshift rshift"
_OTHER_USES = (
    "eq ne lt le gt ge hash bool neg pos abs invert index int float complex round floor ceil trunc "
    "repr str format reduce_ex dir getattribute iter reversed contains len getitem setitem delitem"
)
for _name in [*_OTHER_USES.split(), *(side + each for each in _OPERATORS.split() for side in ("", "r"))]:
    setattr(_Opaque, f"__{_name}__", _give_up)


def _inside(token: _Opaque) -> Any:
    return object.__getattribute__(token, "content")


class _Job(_Opaque):
    """Its content is its place in the order."""

    __slots__ = ("content",)

    def __init__(self, place: int) -> None:
        self.content = place


def _place(job: object) -> int:
    return int(_inside(job)) if type(job) is _Job else _give_up()


class _ByJob(_Opaque, Sequence[Any]):
    """A list with an item for each job. Its content has them in the order."""

    __slots__ = ("content",)

    def __init__(self, items: list[Any]) -> None:
        self.content = items

    def __len__(self) -> int:
        return _len(_inside(self))

    def __getitem__(self, job: Any) -> Any:
        return _inside(self)[_place(job)]

    def __setitem__(self, job: object, value: object) -> None:
        _inside(self)[_place(job)] = value


class _Count(int, _Token):
    """The number of jobs."""

    def __rmul__(self, other: Any) -> Any:
        if type(other) is not list or _len(other) != 1:
            return NotImplemented
        frame = sys._getframe(1)
        step = instructions.read(frame.f_code).steps.get(frame.f_lasti)
        # `*=` must change the list itself.
        return _ByJob(other * int(self)) if step and step.instruction.argrepr == "*" else NotImplemented

    __class__ = property(lambda _: int)
    __hash__ = _give_up  # A cache would keep it beyond the run.


class _Row(list[Any], _Token):
    __slots__ = ("machine",)

    def __init__(self, machine: int, costs: Sequence[Number]) -> None:
        super().__init__(costs)
        self.machine = machine

    def __getitem__(self, job: Any) -> Any:
        if type(job) is not _Job:
            return super().__getitem__(job)
        run = _run.get()
        if [*map(id, self)] != [*map(id, run.hidden[self.machine])]:
            _give_up()  # It has been changed.
        return run.shown[self.machine][_place(job)]

    __class__ = property(lambda _: list)
    __reduce_ex__ = _give_up


def _length(items: Any, /) -> int:
    count = _len(items)
    return _Count(count) if type(items) in (_Row, _ByJob) and count == _run.get().jobs else count


def _are_all_jobs(items: list[Any], jobs: int) -> bool:
    return {*map(type, items)} == {int} and items == [*range(jobs)]


def _renamed(node: z3.ExprRef, old: Sequence[Number], new: Sequence[Number]) -> Any:
    pairs = zip(old, new, strict=True)
    return z3.substitute(node, *((term(unsealed(a)), term(unsealed(b))) for a, b in pairs))


def _depends_on(node: z3.ExprRef, table: Costs) -> bool:
    cells = [cost for row in table for cost in row]
    return not _renamed(node, cells, [0] * _len(cells)).eq(node)


def _without_tie_break(key: Any, job: int) -> Any:
    """A stable sort already breaks ties by the job's number."""
    return key[0] if type(key) is tuple and [*map(type, key)] == [Sealed, int] and key[1] == job else key


def _sorted(items: Any, /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    run, items = _run.get(), [*items]
    if run.order or key is None or not _are_all_jobs(items, run.jobs):
        return run.sort(items, key=key, reverse=reverse)
    keys = [key(job) if reverse else _without_tie_break(key(job), job) for job in items]
    if {*map(type, keys)} != {Sealed}:
        _give_up()
    hidden, shown = ([*zip(*table, strict=True)] for table in (run.hidden, run.shown))
    terms = [term(unsealed(each)) for each in keys]
    # Each key must be the same function of its own column. Any other cost in it would show in the path.
    ranks = [_renamed(terms[0], hidden[0], column) for column in shown]
    is_alike = all(
        _renamed(terms[0], hidden[0], column).eq(x) for column, x in zip(hidden, terms, strict=True)
    )
    if not is_alike:
        _give_up()
    if not every((operator.ge if reverse else operator.le)(*pair) for pair in pairwise(map(Symbolic, ranks))):
        run.end(_OutOfOrderError())
    run.order = [*map(_Job, items)]
    return run.order.copy()


def _numbered(schedule: Any) -> Any:
    """The same lists, with places for tokens. None if any job is named by its own number."""
    if type(schedule) is _ByJob:
        return _inside(schedule) if {*map(type, _inside(schedule))} == {int} else None
    if type(schedule) not in (list, tuple, dict):
        return None
    bundles = [*(schedule.values() if type(schedule) is dict else schedule)]
    if not all(type(each) in (list, tuple) and {*map(type, each)} <= {_Job} for each in bundles):
        return None
    if sum(map(_len, bundles)) != _run.get().jobs:
        return None
    bundles = [[*map(_place, each)] for each in bundles]
    return dict(zip(schedule, bundles, strict=True)) if type(schedule) is dict else type(schedule)(bundles)


def sorts_its_jobs(follower: Follower, observe: Observing, costs: Costs, facts: Sequence[z3.BoolRef]) -> bool:
    """Whether it does on its first path. This only decides whether an attempt is made."""
    sorts = []

    def call(mechanism: Callable[..., Any], rows: Costs) -> Any:
        def spy(items: Any, /, **options: Any) -> Any:
            sorts.append(_are_all_jobs(items := [*items], _len(costs[0])) and "key" in options)
            return sort(items, **options)

        sort = sorted
        with standing_in([(builtins, "sorted", spy)]):
            return mechanism(rows)

    next(replace(follower, covers=None).follow(observe, costs, facts, call=call), None)
    return any(sorts) and not follower.signs


def follow_in_order(
    follower: Follower, observe: Observing, costs: Costs, facts: Sequence[z3.BoolRef]
) -> Iterator[Branch]:
    """The paths on the tables that are sorted, each a real one. If they end, they stand for all tables."""
    hidden = unknown_costs(_len(costs), _len(costs[0]), "hidden")

    def call(mechanism: Callable[..., Any], rows: Costs) -> Any:
        run = _Run([[Sealed(cost, follower.signs) for cost in row] for row in hidden], rows, sorted)
        _run.set(run)  # It stays, since payments are read after the call.
        with standing_in([(builtins, "sorted", _sorted), (builtins, "len", _length)]):
            result = mechanism([_Row(*each) for each in enumerate(run.hidden)])
        if (schedule := _numbered(result)) is not None:
            return schedule
        if type(result) is not tuple or _len(result) != 2 or (schedule := _numbered(result[0])) is None:
            _give_up()
        return schedule, result[1]

    def observe_sorted(*given: Any) -> Any:
        seen = observe(*given)
        if _run.get().error or any(_depends_on(term(each), hidden) for each in seen.payments or ()):
            raise NamesAJobError
        return seen

    signs = (cost.term >= 0 for row in hidden for cost in row)
    for branch in follower.follow(observe_sorted, costs, [*facts, *signs], call=call, is_tentative=True):
        if branch.is_in_doubt or _depends_on(branch.condition, hidden):
            raise NamesAJobError
        if branch.seen:
            yield branch
        elif type(branch.error) is not _OutOfOrderError:
            raise NamesAJobError
