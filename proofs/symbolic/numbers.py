"""Run ordinary Python on unknown real numbers, over every path.

A `Symbolic` wraps a Z3 real. Comparing two gives a `SymbolicTruth`, and branching on that forks the run.

>>> x = Symbolic.named("x")
>>> [(path.condition, path.result) for path in explore(lambda: "big" if x > 1 else "small")]
[(1 < x, 'big'), (Not(1 < x), 'small')]
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from numbers import Rational
from typing import Any, Generic, NamedTuple, NoReturn, TypeVar

import z3

from impl.model.floats import meant
from impl.model.unknown import Unknown, UnknownTruth, exact_or_unknown
from impl.spec.numbers import Costs, Number, Truth, all_schedules, every, largest, select, smallest, some
from impl.spec.schedules import loads
from proofs.trusted.logic.limits import OUT_OF_MEMORY, OUT_OF_TIME, Limits, seconds_for

Result = TypeVar("Result")


class NotSymbolicError(Exception):
    """The code did something that has no meaning for an unknown number, so its path decides nothing."""


class EndlessPathError(NotSymbolicError):
    """A path made more comparisons than `explore` was told to allow."""


class _Abandon(BaseException):
    """Unwinds a path. It is no `Exception`, so that the code under test does not catch it."""


def _refuse(reason: str) -> NoReturn:
    error = NotSymbolicError(reason)
    if run := _current_run.get():
        run.refusal = run.refusal or error  # The code under test may swallow the exception.
    raise error


@lru_cache(maxsize=4096)
def _numeral(value: Fraction) -> z3.ArithRef:
    return z3.RealVal(str(value))


def term(value: Number) -> z3.ArithRef:
    """The Z3 real for a number of any supported type. A float is taken as `meant`."""
    if isinstance(value, Symbolic):
        return value.term
    if isinstance(value, z3.ArithRef):
        return z3.ToReal(value) if value.is_int() else value
    if isinstance(value, Rational):
        return _numeral(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, float) and math.isfinite(value):
        return _numeral(meant(value))
    if isinstance(value, SymbolicTruth):
        return z3.If(value.formula, term(1), term(0))
    _refuse(f"{value!r} is not a real number")


def formula(value: Truth) -> z3.BoolRef:
    """The Z3 formula for a truth value of any supported type."""
    if isinstance(value, SymbolicTruth):
        return value.formula
    return value if isinstance(value, z3.BoolRef) else z3.BoolVal(bool(value))


def value_in(model: z3.ModelRef, value: Number) -> Fraction:
    """What a number is in a model. An irrational one is rounded, so check any witness made from it."""
    found = model.eval(term(value), model_completion=True)
    return Fraction((found.approx(30) if z3.is_algebraic_value(found) else found).as_string())


def _unsupported(what: str) -> Callable[..., NoReturn]:
    def method(*_: object) -> NoReturn:
        _refuse(f"{what} needs a known number; use +, -, *, / and comparisons")

    return method


def _is_number(value: object) -> bool:
    return isinstance(value, Symbolic | int | float | Rational | z3.ArithRef | SymbolicTruth)


def _is_infinite(value: object) -> bool:
    return isinstance(value, float) and math.isinf(value)


_MAX_REMEMBERED = 100_000
_remembered: dict[tuple[object, ...], tuple[Any, ...]] = {}


def _remembering(build: Callable[[Any, Any, Any], Any]) -> Callable[[Any, Any, Any], Any]:
    """Every path repeats the work of the one before, and a look-up is far cheaper than a call of Z3."""

    def remembered(make: Any, left: Any, right: Any) -> Any:
        key = (build, id(make), _identity(left), _identity(right))
        if (entry := _remembered.get(key)) is None:
            if len(_remembered) == _MAX_REMEMBERED:
                _remembered.clear()
            # The entry keeps the operands alive, so that no other object can take their ids.
            entry = _remembered[key] = build(make, left, right), make, left, right
        return entry[0]

    return remembered


def _identity(value: Any) -> object:
    if type(value) is int:
        return (value,)
    return value.as_integer_ratio() if type(value) is Fraction else id(value)


@dataclass(frozen=True)
class _Table:
    """Equal to a table of the very same numbers. It keeps them alive, so that nothing takes their ids."""

    identities: tuple[tuple[object, ...], ...]
    rows: Costs = field(compare=False)


@lru_cache(maxsize=256)
def _optimum(table: _Table) -> Symbolic:
    """Schedules with the very same loads count once, which spares Z3 the m! orders of identical machines."""
    each = (loads(table.rows, x) for x in all_schedules(len(table.rows), len(table.rows[0])))
    distinct = list({frozenset(map(id, own)): own for own in each}.values())
    return Symbolic(smallest(map(largest, distinct)), distinct)


# Z3's own operators spend most of their time coercing sorts, which are all real here.
@_remembering
def _arithmetic(make: Any, left: Number, right: Number) -> Any:
    if not (_is_number(left) and _is_number(right)):
        return NotImplemented
    a, b = term(left), term(right)
    factor = exact_or_unknown(left) if make is z3.Z3_mk_mul and right.schedules else None
    is_scaled = isinstance(factor, int | Fraction) and factor > 0
    schedules = [[factor * load for load in own] for own in right.schedules] if is_scaled else ()
    return Symbolic(z3.ArithRef(make(a.ctx_ref(), 2, (z3.Ast * 2)(a.ast, b.ast)), a.ctx), schedules)


@_remembering
def _compare(make: Any, left: Number, right: Number) -> Any:
    if not (_is_number(left) and _is_number(right)):
        return NotImplemented
    if _is_infinite(left) or _is_infinite(right):
        return make is not z3.Z3_mk_eq and bool(right > 0 if _is_infinite(right) else left < 0)
    if (
        make is not z3.Z3_mk_eq
        and type(right) is Symbolic
        and right.schedules
        and len(right.schedules[0]) > 2
    ):
        # From three machines on, Z3 refutes this far sooner than a comparison with the nested term.
        return every(some(_compare(make, left, load) for load in own) for own in right.schedules)
    a, b = term(left), term(right)
    return SymbolicTruth(z3.BoolRef(make(a.ctx_ref(), a.ast, b.ast), a.ctx))


def _divide(left: Number, right: Number) -> Any:
    if not (_is_number(left) and _is_number(right)):
        return NotImplemented
    if right == 0:
        raise ZeroDivisionError("division by zero")
    return _quotient(None, left, right)


@_remembering
def _quotient(_: None, left: Number, right: Number) -> Symbolic:
    return Symbolic(term(left) / term(right))


@_remembering
def _negative(_: None, number: Symbolic, __: None) -> Symbolic:
    return Symbolic(-number.term)


def _subterms(root: z3.ExprRef) -> Iterator[z3.ExprRef]:
    """Each part of the term, once."""
    seen, waiting = set[int](), [root]
    while waiting:
        if (part := waiting.pop()).get_id() not in seen:
            seen.add(part.get_id())
            yield part
            waiting += part.children()


@_remembering
def _is_whole(_: None, number: Symbolic, __: None) -> bool:
    return not any(
        z3.is_div(part) or (z3.is_rational_value(part) and part.denominator_as_long() != 1)
        for part in _subterms(number.term)
    )


def is_whole(number: Symbolic) -> bool:
    """Whether it is sure to be an integer when its variables are."""
    return bool(_is_whole(None, number, None))


class Symbolic(Unknown):
    """An unknown real number. A multiple of OPT also has the loads of its `schedules`, times that factor."""

    __slots__ = ("schedules", "term")

    def __init__(self, value: Number, schedules: Costs = ()) -> None:
        self.schedules = schedules
        self.term: z3.ArithRef = term(value) if type(value) is not z3.ArithRef or value.is_int() else value

    @classmethod
    def named(cls, name: str) -> Symbolic:
        """The variable of this name."""
        return cls(z3.Real(name))

    def optimal_makespan(self, table: Costs) -> Number:
        rows = tuple(map(tuple, table))
        return _optimum(_Table(tuple(tuple(map(_identity, row)) for row in rows), rows))

    def __repr__(self) -> str:
        return f"Symbolic({self.term.sexpr()})"

    def __deepcopy__(self, memo: object) -> Symbolic:
        return self

    def __add__(self, other: Number) -> Any:
        if type(other) is int and other == 0:
            return self
        return other if _is_infinite(other) else _arithmetic(z3.Z3_mk_add, self, other)

    def __sub__(self, other: Number) -> Any:
        return -other if _is_infinite(other) else _arithmetic(z3.Z3_mk_sub, self, other)

    def __rsub__(self, other: Number) -> Any:
        return other if _is_infinite(other) else _arithmetic(z3.Z3_mk_sub, other, self)

    def __mul__(self, other: Number) -> Any:
        return _arithmetic(z3.Z3_mk_mul, other, self)

    def __truediv__(self, other: Number) -> Any:
        return _divide(self, other)

    def __rtruediv__(self, other: Number) -> Any:
        return _divide(other, self)

    def __neg__(self) -> Any:
        return _negative(None, self, None)

    def __pos__(self) -> Symbolic:
        return self

    def __abs__(self) -> Symbolic:
        return Symbolic(z3.If(self.term >= 0, self.term, -self.term))

    def __pow__(self, exponent: object) -> Any:
        if type(exponent) is not int or exponent < 0:
            _refuse("a power needs a known exponent that is not negative")
        return math.prod([self] * exponent)

    def __lt__(self, other: Number) -> Truth:
        return _compare(z3.Z3_mk_lt, self, other)

    def __le__(self, other: Number) -> Truth:
        return _compare(z3.Z3_mk_le, self, other)

    def __gt__(self, other: Number) -> Truth:
        return _compare(z3.Z3_mk_lt, other, self)

    def __ge__(self, other: Number) -> Truth:
        return _compare(z3.Z3_mk_le, other, self)

    def __eq__(self, other: object) -> Truth:
        return _compare(z3.Z3_mk_eq, self, other)

    def __ne__(self, other: object) -> Truth:
        equal = self == other
        return ~equal if isinstance(equal, SymbolicTruth) else not equal

    def __bool__(self) -> bool:
        return bool(self != 0)

    __radd__ = __add__
    __rmul__ = __mul__
    __float__ = _unsupported("float()")
    __int__ = _unsupported("int()")
    __index__ = _unsupported("an index")
    __hash__ = _unsupported("a set member or dictionary key")
    __round__ = __floor__ = __ceil__ = __trunc__ = _unsupported("rounding")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = _unsupported("// or %")
    __rpow__ = _unsupported("an exponent")


def _as_integer(name: str) -> Callable[..., Any]:
    """A method that forks, and then acts as the `bool` would: in a sum, a sort key or an index."""

    def method(self: SymbolicTruth, *others: Any) -> Any:
        known = [int(bool(each)) if isinstance(each, SymbolicTruth) else each for each in (self, *others)]
        if all(isinstance(each, int) for each in known):
            return getattr(int, name)(*known)
        return getattr(Symbolic(known[0]), name)(*known[1:])

    return method


class SymbolicTruth(UnknownTruth):
    """An unknown truth value. `&`, `|` and `~` build a formula; `if`, `and`, `or` and `not` fork."""

    def __init__(self, value: z3.BoolRef) -> None:
        self.formula = value

    @cached_property
    def key(self) -> int:
        """The same for equal formulas."""
        return int(self.formula.get_id())

    def __repr__(self) -> str:
        return f"SymbolicTruth({self.formula.sexpr()})"

    def _join(self, make: Any, other: Truth) -> SymbolicTruth:
        # The truth of anything else may depend on the path, or change.
        joined: SymbolicTruth = _joined(
            make, self, other if isinstance(other, SymbolicTruth | z3.BoolRef) else bool(other)
        )
        return joined

    def __and__(self, other: Truth) -> SymbolicTruth:
        return self._join(z3.Z3_mk_and, other)

    def __or__(self, other: Truth) -> SymbolicTruth:
        return self._join(z3.Z3_mk_or, other)

    def __invert__(self) -> SymbolicTruth:
        inverted: SymbolicTruth = _inverted(None, self, None)
        return inverted

    def __bool__(self) -> bool:
        run = _current_run.get()
        if run is None:
            _refuse("only a function that `explore` runs can branch on an unknown number")
        return run.decide(self)

    __rand__ = __and__
    __ror__ = __or__
    __eq__, __ne__, __lt__, __le__ = map(_as_integer, ("__eq__", "__ne__", "__lt__", "__le__"))
    __gt__, __ge__, __add__, __radd__ = map(_as_integer, ("__gt__", "__ge__", "__add__", "__radd__"))
    __sub__, __rsub__, __mul__, __rmul__ = map(_as_integer, ("__sub__", "__rsub__", "__mul__", "__rmul__"))
    __neg__, __index__, __hash__ = map(_as_integer, ("__neg__", "__index__", "__hash__"))


def _negation(value: z3.BoolRef) -> z3.BoolRef:
    return z3.BoolRef(z3.Z3_mk_not(value.ctx_ref(), value.ast), value.ctx)


@_remembering
def _joined(make: Any, left: SymbolicTruth, right: Truth) -> SymbolicTruth:
    a, b = left.formula, formula(right)
    return SymbolicTruth(z3.BoolRef(make(a.ctx_ref(), 2, (z3.Ast * 2)(a.ast, b.ast)), a.ctx))


@_remembering
def _inverted(_: None, condition: SymbolicTruth, __: None) -> SymbolicTruth:
    return SymbolicTruth(_negation(condition.formula))


@_remembering
def _selected(condition: SymbolicTruth, if_true: Number, if_false: Number) -> Symbolic:
    return Symbolic(_select_term(condition.formula, if_true, if_false))


@select.register(z3.BoolRef)
def _select_term(condition: z3.BoolRef, if_true: Number, if_false: Number) -> z3.ArithRef:
    a, b = term(if_true), term(if_false)
    return z3.ArithRef(z3.Z3_mk_ite(a.ctx_ref(), condition.ast, a.ast, b.ast), a.ctx)


@select.register(SymbolicTruth)
def select_symbolic(condition: SymbolicTruth, if_true: Number, if_false: Number) -> Any:
    return _selected(condition, if_true, if_false)


class Decision(NamedTuple):
    """A formula that holds on a path. It is forced if Z3 showed that it follows from what came before."""

    holds: z3.BoolRef
    forced: bool


@dataclass(frozen=True)
class Path(Generic[Result]):
    """One way through a function, which ends in `result`, or in `error` if that is not None.

    A `NotSymbolicError` means that the path was cut short, and says nothing about the function.
    `feasible` is False if Z3 could not tell whether any input takes the path.
    The first `shared` decisions also begin the path before this one.
    """

    decisions: tuple[Decision, ...]
    result: Result | None
    error: Exception | None
    feasible: bool
    shared: int

    @property
    def branches(self) -> list[z3.BoolRef]:
        """The decisions that could have gone the other way."""
        return [decision.holds for decision in self.decisions if not decision.forced]

    @property
    def condition(self) -> z3.BoolRef:
        """Among the inputs that meet the assumptions, exactly those that take this path."""
        branches = self.branches
        return branches[0] if len(branches) == 1 else z3.And(*branches, *[True][len(branches) :])


@dataclass
class _Fork:
    question: SymbolicTruth
    answer: bool
    forced: bool
    feasible: bool
    other_side_feasible: bool | None  # None once there is no other side left to run.

    @cached_property
    def holds(self) -> z3.BoolRef:
        return (self.question if self.answer else ~self.question).formula


def _assume(solver: z3.Solver, fact: z3.BoolRef) -> None:
    z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, fact.ast)


class Guide(NamedTuple):
    """How long all the paths may still take, and what adds the present line to a reason for giving one up."""

    seconds_left: Callable[[], float] = lambda: math.inf
    located: Callable[[str], str] = str


class _Run:
    """One call of the function. It repeats the answers on `trail`, and extends it past its end."""

    def __init__(
        self, solver: z3.Solver, limits: Limits, trail: list[_Fork], max_decisions: int, guide: Guide
    ) -> None:
        self.guide = guide
        self.solver, self.limits, self.trail, self.remaining = solver, limits, trail, max_decisions
        self.is_at_a_limit = False
        self.answers: dict[int, bool] = {}
        self.refusal: NotSymbolicError | None = None

    def abandon(self, reason: str, kind: type[NotSymbolicError] = NotSymbolicError) -> NoReturn:
        self.refusal = self.refusal or kind(self.guide.located(reason))
        raise _Abandon

    def decide(self, question: SymbolicTruth) -> bool:
        self.remaining -= 1
        if self.remaining < 0:
            self.abandon("a path makes too many comparisons, and may never end", EndlessPathError)
        key = question.key
        if key not in self.answers:
            if len(self.answers) == len(self.trail):
                self.trail.append(self.fork(question))
            fork = self.trail[len(self.answers)]
            if fork.question.key != key:
                self.abandon("the function did not repeat itself on the same input")
            self.answers[key] = fork.answer
        return self.answers[key]

    def check(self, extra: z3.BoolRef) -> str:
        context, solver, assumed = self.solver.ctx, self.solver.solver, (z3.Ast * 1)(extra.ast)
        self.limits.seconds = min(self.limits.seconds, self.guide.seconds_left())
        answer = OUT_OF_TIME
        if self.limits.seconds:
            answer = self.limits.answer(
                context,
                lambda: z3.CheckSatResult(z3.Z3_solver_check_assumptions(context.ref(), solver, 1, assumed)),
            )
        if answer in (OUT_OF_TIME, OUT_OF_MEMORY):
            self.is_at_a_limit = True
            self.abandon(f"Z3 answered {answer} at a comparison")
        return answer

    def fork(self, question: SymbolicTruth) -> _Fork:
        feasible = not self.trail or self.trail[-1].feasible
        if (no := self.check((~question).formula)) == "unsat":
            return _Fork(question, True, True, feasible, None)
        if (yes := self.check(question.formula)) == "unsat":
            return _Fork(question, False, True, feasible, None)
        self.solver.push()
        _assume(self.solver, question.formula)
        return _Fork(question, True, False, yes == "sat", no == "sat")


_current_run: ContextVar[_Run | None] = ContextVar("current_run", default=None)


def explore(
    function: Callable[[], Result],
    assuming: Iterable[Truth] = (),
    *,
    resource_limit: int = 20_000_000,
    max_decisions: int = 10_000,
    seconds: float | None = None,
    guide: Guide | None = None,
) -> Iterator[Path[Result]]:
    """Call `function` once for each path that an input meeting `assuming` can take, depth first.

    The paths' conditions are disjoint and cover the assumptions. A branch is left out only if Z3 shows
    that it is impossible; `resource_limit` and `seconds` bound a query. The function must be deterministic.
    If Z3 runs out of time or memory, the last path ends in a `NotSymbolicError`, and no other follows.
    """
    solver, limits = z3.SimpleSolver(), Limits(seconds or seconds_for(resource_limit))
    # Z3 would otherwise swallow Ctrl-C and answer unknown.
    solver.set(rlimit=resource_limit, ctrl_c=False)
    solver.add(*map(formula, assuming))
    if limits.check(solver) == "unsat":
        return
    trail: list[_Fork] = []
    while True:
        run, shared = _Run(solver, limits, trail, max_decisions, guide or Guide()), max(len(trail) - 1, 0)
        result, error = None, None
        token = _current_run.set(run)
        try:
            result = function()
        except _Abandon:
            pass
        except Exception as raised:
            error = raised
        finally:
            _current_run.reset(token)
        if len(run.answers) < len(trail):
            run.refusal = run.refusal or NotSymbolicError(
                "the function did not repeat itself on the same input"
            )
        decisions = tuple(Decision(fork.holds, fork.forced) for fork in trail)
        feasible = not trail or trail[-1].feasible
        yield Path(decisions, None if run.refusal else result, run.refusal or error, feasible, shared)
        while trail and trail[-1].other_side_feasible is None:
            if not trail.pop().forced:
                solver.pop()
        if not trail or run.is_at_a_limit:
            return
        trail[-1] = _Fork(trail[-1].question, False, False, bool(trail[-1].other_side_feasible), None)
        solver.pop()
        solver.push()
        _assume(solver, trail[-1].holds)
