"""Ask Z3 of each case whether it has a fault, and raise a supremum until no case is above it."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

import z3

from impl.spec.numbers import Costs
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import as_integers, with_all_jobs
from proofs.search.faults.cases import Case, Cases, EmptyError, Ground
from proofs.search.faults.following import Follower
from proofs.search.faults.origins import raised_at
from proofs.search.faults.outcomes import Choices, Examiner, Trial
from proofs.search.faults.sealed import why_not_linear
from proofs.search.formulas import any_of, linear_solver, suits_linear_solver
from proofs.search.pieces import Climb, climb
from proofs.search.region import NotLinearError, RegionQuery
from proofs.search.setting import Ratio, SearchSetting
from proofs.search.shrinking import bulk
from proofs.symbolic.numbers import formula, value_in

_INTEGER_BOUNDS = (3, 10, 100, 10**4, 10**6)
_SECONDS_FOR_INTEGERS = 0.5
_SECONDS_FOR_AN_INTERIOR = 5
_MOST_DOUBTS = 20
_TIED_TABLES = 100


@dataclass
class Findings:
    """What is known so far. `proved` means that no table has a fault, or an amount above `lower`.

    Otherwise there may be a `finding`, or a `doubt` that says why no proof is possible. `lower` is the limit
    of the amounts on some tables, of which `best` is one. It is `empty` if no table counts.
    """

    finding: Trial | None = None
    proved: bool = False
    doubt: str | None = None
    is_cut_short: bool = False
    lower: Ratio | None = None
    best: Trial | None = None
    empty: bool = False
    is_reduced: bool = False
    is_sorted: bool = False
    has_unpaid_outcome: bool = True
    is_one_draw: bool = False
    paths: int = 0
    samples: int = 0
    queries: Sequence[RegionQuery] = ()

    def record(self, trial: Trial) -> None:
        """Take note of a real run."""
        if trial.fault:
            self.finding = self.finding or trial
        elif trial.ratio is not None:
            self.best = max(self.best or trial, trial, key=_merit)
            self.lower = trial.ratio if self.lower is None else max(self.lower, trial.ratio)


def _merit(trial: Trial) -> tuple[Any, ...]:
    """Of two equal amounts, the one on smaller numbers reads better."""
    return trial.ratio, *(-size for size in bulk(trial.rows))


def is_near(value: Ratio | None, limit: Ratio) -> bool:
    """Whether a witness with this value may stand for a supremum that it does not attain."""
    return value is not None and value > (1000 if limit == math.inf else limit - Fraction(1, 1000))


class _Judge:
    """Decides the cases on one ground."""

    def __init__(self, examiner: Examiner, ground: Ground, deadline: Z3Deadline, report: Findings) -> None:
        self.examiner, self.setting, self.ground = examiner, examiner.setting, ground
        self.deadline, self.report = deadline, report
        self.is_linear = suits_linear_solver(*ground.facts)
        self.solvers = {True: linear_solver(), False: z3.SimpleSolver()}
        for solver in self.solvers.values():
            solver.add(*ground.facts)
        self.cells = [cost for row in ground.rows for cost in row]
        self.assumed: Sequence[z3.BoolRef] = ()

    def model(self, deadline: Z3Deadline, *conditions: z3.BoolRef) -> z3.ModelRef | None:
        return deadline.model(self.solvers[self.is_linear and suits_linear_solver(*conditions)], *conditions)

    def rows_in(self, model: z3.ModelRef) -> Costs:
        return [[value_in(model, cost) for cost in row] for row in self.ground.rows]

    def instance(self, deadline: Z3Deadline, *conditions: z3.BoolRef) -> Costs | None:
        model = self.model(deadline, *conditions)
        return None if model is None else self.rows_in(model)

    def run(self, rows: Costs, choices: Choices | None = None) -> Trial:
        rows = with_all_jobs(self.setting, rows)
        return self.examiner.trial(rows, self.deadline, self.ground.choices if choices is None else choices)

    def first_fault(self, tables: Iterable[Costs]) -> Trial | None:
        """A built-in mechanism is first left to take its own start, as it does in `solve`."""
        ways = [*[self.ground.choices._replace(start=None)] * bool(self.examiner.rule), self.ground.choices]
        return next((trial for rows in tables for way in ways if (trial := self.run(rows, way)).fault), None)

    def confirm(self, example: Costs, *conditions: z3.BoolRef) -> Trial | None:
        """A real run with a fault, on an instance like `example`, and in small integers if there are any."""
        whole = z3.And(*(z3.IsInt(cost.term) for cost in self.cells))
        candidates: list[Costs] = []
        with suppress(Undecided):
            soon = self.deadline.within(_SECONDS_FOR_INTEGERS)
            for bound in _INTEGER_BOUNDS:
                small = z3.And(*(formula(self.setting.sign * cost <= bound) for cost in self.cells))
                if found := self.instance(soon, *conditions, whole, small):
                    candidates.append(found)
                    break
        # A fault need not survive scaling, nor the rounding in a division of integers.
        candidates += [as_integers(example), example]
        inside = iter(()) if self.examiner.rule else self._interior(z3.And(*conditions))
        return self.first_fault(chain(candidates, inside))

    def _interior(self, region: z3.BoolRef) -> Iterator[Costs]:
        """Instances at which each cost can move a little. Z3's own lie on an edge, where rounding decides."""
        cells, soon = self.cells, self.deadline.within(_SECONDS_FOR_AN_INTERIOR)
        with suppress(Undecided):
            for room in (Fraction(1, 1000**k) for k in range(7)):
                moved = (z3.substitute(region, (c.term, (c + d).term)) for c in cells for d in (room, -room))
                small = (formula(self.setting.sign * cost <= 10**6 * room) for cost in cells)
                if found := self.instance(soon, region, *moved, *small):
                    yield found

    def settle(self, case: Case) -> Trial | str | None:
        """A confirmed fault, the reason why the case stays in doubt, or None if it is proved to have none."""
        branch, self.assumed = case.branch, ()
        if branch and branch.is_in_doubt:
            return self.confirm(branch.example, case.condition) or "cannot be followed"
        for fault in case.faults:
            if z3.is_false(fault) or not (example := self.instance(self.deadline, case.condition, fault)):
                continue
            optimality = self.ground.optimality()
            self.assumed = optimality[:1]
            for given in [optimality, self.assumed] if optimality else [()]:
                example = self.instance(self.deadline, case.condition, fault, *given) if given else example
                if example and (trial := self.confirm(example, case.condition, fault, *given)):
                    return trial
            if example and branch and branch.error:
                error = branch.error.__cause__ or branch.error
                return raised_at(f"raises {type(error).__name__} on unknown numbers alone", error)
            if example:
                return "has a fault on exact real numbers that a real run does not repeat"
        if branch and self.examiner.tests_rounding and not self.examiner.rule:
            # Integers round when they are divided, which no path shows.
            return self.first_fault([as_integers(branch.example)])
        return None

    def exhaust(self, case: Case) -> Iterator[None]:
        """Raise the lower bound until the case has nothing above it, nor at it if no table is known to be."""
        report = self.report
        while case.amounts and report.lower != math.inf and not report.finding:
            bound = None if report.lower is None else Fraction(report.lower)
            is_open = not report.best or report.best.ratio != bound
            tests = [amount.beats(bound, or_equals=is_open) for amount in case.amounts]
            if (model := self.model(self.deadline, case.condition, any_of(tests))) is None:
                return
            report.record(self.run(self.rows_in(model)))
            at = [z3.is_true(model.eval(test, model_completion=True)) for test in tests].index(True)
            self._follow(climb(model, [*self.ground.facts, case.condition], case.amounts[at], self.deadline))
            has_risen = report.lower != bound or (is_open and report.best and report.best.ratio == bound)
            if not (report.finding or has_risen):
                raise _NotRepeatedError
            yield

    def _follow(self, ascent: Climb) -> None:
        """Believe the limit once a real run near it has given at least what the formula says."""

        def rows_at(k: int | None) -> Costs:
            point = ascent.point(k)
            return [[point.get(cost.term.decl().name(), 0) for cost in row] for row in self.ground.rows]

        k = 1
        while not is_near(ascent.value(k), ascent.limit):
            k *= 2
        for rows in (rows_at(None), rows_at(k)):
            self.report.record(self.run(as_integers(rows)))
            self.report.record(trial := self.run(rows))
        if not trial.fault and (trial.ratio is None or trial.ratio < ascent.value(k)):
            raise _NotRepeatedError
        self.report.lower = max(ascent.limit, -math.inf if self.report.lower is None else self.report.lower)


class _NotRepeatedError(Exception):
    """A real run gave less than the formula."""


def decide(
    examiner: Examiner, deadline: Z3Deadline, report: Findings, *, exporting: bool = False
) -> Iterator[None]:
    """Fill in the report, with a pause whenever its bound has risen."""
    follower = Follower(deadline, [] if exporting else None)
    cases, cleared = Cases(examiner, follower), list[tuple[Case, Sequence[z3.BoolRef]]]()
    judge, doubts, signs = None, 0, follower.signs
    try:
        for case in cases:
            if not judge or judge.ground is not case.ground:
                judge = _Judge(examiner, case.ground, deadline, report)
            # After a sign no proof is possible, but a later case may still lead to a fault.
            if isinstance(verdict := judge.settle(case), Trial):
                report.finding = verdict
            elif verdict:
                signs.append(verdict)
                doubts += 1
            elif not signs:
                yield from judge.exhaust(case)
                cleared += [(case, judge.assumed)] * exporting
            if report.finding or doubts > _MOST_DOUBTS:
                return
    except EmptyError:
        report.empty = not signs
    except NotLinearError:
        cause = why_not_linear() or "has a restriction or a formula that is not linear"
        signs.append(f"{cause}, and must be linear but for one last division")
    except _NotRepeatedError:
        signs.append("gives less in a real run than on exact real numbers")
    finally:
        report.paths, report.doubt = follower.paths, signs[0] if signs else None
    if examiner.tests_rounding and not examiner.rule:
        tied = map(partial(examiner.trial, deadline=deadline), _tied_tables(examiner.setting))
        report.finding = next((trial for trial in tied if trial.fault), None)
    if report.doubt or report.finding:
        return
    report.proved, report.empty = True, report.empty or (examiner.maximizes and report.lower is None)
    report.is_reduced, report.has_unpaid_outcome = cases.is_reduced, cases.has_unpaid_outcome
    report.is_sorted = cases.is_sorted
    if exporting:
        queries = (_query(at, *each, report.lower) for at, each in enumerate(cleared, 1))
        report.queries = [*queries, *(follower.covers or ()), *cases.lemmas]


def _query(at: int, case: Case, assumed: Sequence[z3.BoolRef], lower: Ratio | None) -> RegionQuery:
    bound = None if lower is None or lower == math.inf else Fraction(lower)
    higher = [amount.beats(bound) for amount in case.amounts if lower != math.inf]
    name = f"case {at} has no fault" + f" and nothing above {bound}" * bool(higher)
    wrong = any_of([*case.faults, *higher])
    return RegionQuery.of(name, *case.ground.facts, *assumed, case.condition, wrong)


def _tied_tables(setting: SearchSetting) -> Iterator[Costs]:
    """Small whole costs with many ties, where a rounding error decides a comparison."""
    draw = random.Random(0)
    for largest in range(_TIED_TABLES):
        yield [[setting.sign * largest] * setting.jobs] * setting.machines
        row = [setting.sign * draw.randint(0, 1 + largest % 9) for _ in range(setting.jobs)]
        pick = draw.sample if setting.normalized else draw.choices
        yield [pick(row, k=setting.jobs) for _ in range(setting.machines)]
