"""The solver that the search talks to. It sees each quantifier as a bare name, so it never instantiates.

Z3 is quick on linear formulas, and on a few with products, but not on many with products. So a question is
put with one factor of each product fixed. If that leads to a contradiction, only the formulas that took part
in it are asked about again, with the factors free.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import z3

from proofs.automation.rewriting import parts
from proofs.trusted.logic.limits import Limits
from proofs.trusted.logic.smtlib import Writer
from proofs.trusted.logic.terms import BOOL, Function, Symbol, Term

_STEPS_OF_A_QUESTION, _SECONDS_OF_A_QUESTION = 300_000, 5
# What Python's share of the work counts for, in Z3's steps.
_COST_OF_A_FORMULA, _COST_OF_A_QUESTION = 2_000, 5_000
_FIRST_VALUE, _VALUES_TRIED = 3, 5


class ExhaustedError(Exception):
    """The search has done all the work that it may."""


class Refutation(NamedTuple):
    """These of the formulas, by their numbers, contradict these of the assumptions."""

    numbers: list[int]
    assumed: list[Term]


# None is for a question that Z3 leaves open.
Answer: TypeAlias = Refutation | z3.ModelRef | None


class _Naming(Writer):
    def quantifier(self, body: Function, scope: Mapping[Symbol, str], depth: int) -> str:
        names = {parameter: f"v{depth + at}" for at, parameter in enumerate(body.parameters)}
        text = f"(forall {len(names)} {self.text(body.body, {**scope, **names}, depth + len(names))})"
        return text if scope else self.declare(text, "all", [], BOOL)


class Ground:
    """`work` counts steps and not seconds, so a busy machine gives the same verdicts."""

    def __init__(self) -> None:
        self.budget = self.work = self._z3_steps = 0
        self._writer, self._declared = _Naming(), 0
        self._formulas: list[tuple[z3.BoolRef, z3.BoolRef]] = []
        self._numbers: dict[int, int] = {}
        self._expressions: dict[str, z3.ExprRef] = {}
        self._fixed: dict[Symbol, Term] = {}
        # The writer knows terms by their addresses, which must not be used again.
        self._alive: dict[int, Term] = {}

    @cached_property
    def _context(self) -> z3.Context:
        """In a context of its own, the search does not depend on what was asked before."""
        return z3.Context()

    @cached_property
    def _parser(self) -> z3.ParserContext:
        return z3.ParserContext(self._context)

    @cached_property
    def _whole(self) -> z3.Solver:
        return self._solver_of([])

    def _solver_of(self, numbers: Iterable[int], steps: int = _STEPS_OF_A_QUESTION) -> z3.Solver:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(rlimit=steps, ctrl_c=False)
        for number in numbers:
            solver.assert_and_track(*self._formulas[number])
        return solver

    def key(self, term: Term) -> str:
        """The same text for terms that are written alike."""
        self._alive[id(term)] = term
        return self._writer.text(term, {})

    def _expression(self, term: Term) -> z3.ExprRef:
        if (key := self.key(term)) not in self._expressions:
            news = self._writer.declarations[self._declared :]
            self._declared += len(news)
            (equation,) = self._parser.from_string(f"{''.join(news)}(assert (= {key} {key}))")
            self._expressions[key] = equation.arg(0)
        return self._expressions[key]

    def spend(self, cost: int = _COST_OF_A_FORMULA) -> None:
        self.work += cost
        if self.work > self.budget:
            raise ExhaustedError

    def add(self, formula: Term) -> None:
        flag = z3.Bool(f"formula {len(self._formulas)}", self._context)
        self._numbers[flag.get_id()] = len(self._formulas)
        self._formulas.append((self._expression(formula), flag))
        self._whole.assert_and_track(*self._formulas[-1])

    def note_product(self, term: Term) -> None:
        """Fix the symbols of a factor that reads no list, or of a divisor."""
        factors = term.arguments[term.head != "*" :]
        if not all(map(_is_unknown, factors)):
            return
        for factor in factors:
            if all(part.head != "recursion" for part in parts(factor)) and not any(
                s.domain for s in factor.free
            ):
                for part in parts(factor):
                    if isinstance(part.head, Symbol) and part.sort != BOOL:
                        self._fixed.setdefault(part.head, part == _FIRST_VALUE)
                return

    def check(self, assumed: Sequence[Term] = ()) -> Answer:
        relevant: set[int] = set()
        for _ in range(_VALUES_TRIED):
            found = self._ask(self._whole, [*assumed, *self._fixed.values()])
            if not isinstance(found, Refutation):
                return found
            blamed = {s for s, fixed in self._fixed.items() if any(fixed is each for each in found.assumed)}
            if not blamed:
                return found
            relevant.update(found.numbers)
            few = self._solver_of(sorted(relevant))
            if not isinstance(found := self._ask(few, assumed), z3.ModelRef):
                return found
            self._fixed |= {s: s() == self.value(found, s()) for s in self._fixed if s in blamed}
        return self._ask(self._whole, assumed)

    def _ask(self, solver: z3.Solver, assumed: Sequence[Term]) -> Answer:
        self.spend(_COST_OF_A_QUESTION)
        expressions = list(map(self._expression, assumed))
        answer = Limits(_SECONDS_OF_A_QUESTION).check(solver, *expressions)
        steps = int(solver.statistics().get_key_value("rlimit count"))
        self.work, self._z3_steps = self.work + steps - self._z3_steps, steps
        if answer == "unsat":
            core = {each.get_id() for each in solver.unsat_core()}
            used = [term for term, each in zip(assumed, expressions, strict=True) if each.get_id() in core]
            return Refutation(sorted(self._numbers[each] for each in core & self._numbers.keys()), used)
        if answer not in ("sat", "unknown"):
            raise ExhaustedError
        return solver.model() if answer == "sat" else None

    def widest(self, refutation: Refutation, optional: Sequence[Term]) -> Refutation:
        """The refutation, with as few of these assumptions as will do."""
        for dropped in optional:
            fewer = [each for each in refutation.assumed if each is not dropped]
            if len(fewer) < len(refutation.assumed) and isinstance(found := self.check(fewer), Refutation):
                refutation = found
        return refutation

    def fewest(self, refutation: Refutation) -> list[int]:
        """The formulas of a refutation, less those that it can do without. Any solver can then follow it."""
        needed, assumed = refutation
        for number in reversed(refutation.numbers):
            self.budget = self.work + _STEPS_OF_A_QUESTION
            if number in needed and len(needed) > 1:
                solver = self._solver_of(
                    (each for each in needed if each != number), _STEPS_OF_A_QUESTION // 10
                )
                found = self._ask(solver, [*assumed, *self._fixed.values()])
                if isinstance(found, Refutation) and self._fixed:
                    found = self._ask(solver, assumed)
                needed = found.numbers if isinstance(found, Refutation) else needed
        return needed

    def holds(self, model: z3.ModelRef, formula: Term) -> bool:
        return bool(z3.is_true(model.eval(self._expression(formula), model_completion=True)))

    def value(self, model: z3.ModelRef, term: Term) -> Fraction:
        """Models only guide the search, so an irrational value is rounded, and 1/0 is 0."""
        found = model.eval(self._expression(term), model_completion=True)
        found = found.approx() if z3.is_algebraic_value(found) else found
        return (
            Fraction(found.as_string()) if z3.Z3_is_numeral_ast(found.ctx_ref(), found.ast) else Fraction(0)
        )


def _is_unknown(factor: Term) -> bool:
    """It is neither a number nor a choice between numbers."""
    if factor.head in ("ite", "to_real", "*", "-"):
        return any(map(_is_unknown, factor.arguments[factor.head == "ite" :]))
    return bool(factor.free)
