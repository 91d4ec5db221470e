"""Run a mechanism on unknown costs, and ask Z3 of every path whether it can end in a fault."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, combinations, combinations_with_replacement
from typing import Any

import z3

from impl.model.returned import exact_payment, unpack
from impl.spec.numbers import Assignment, Costs, Number, Truth, all_schedules, select, some
from impl.spec.schedules import bundle_table, loads, makespan, total_cost
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import as_integers, with_all_jobs
from proofs.search.faults.outcomes import Examiner, Trial, grievances
from proofs.search.faults.purity import muted_print, watched
from proofs.search.faults.sealed import Sealed, unsealed
from proofs.search.formulas import any_of, is_unfair
from proofs.search.region import RegionQuery, unknown_costs
from proofs.search.setting import Schedule, SearchSetting
from proofs.symbolic.numbers import NotSymbolicError, Path, Symbolic, explore, formula, value_in

Outcome = tuple[Schedule, Sequence[Number] | None]
BundleRule = Callable[[Costs], Assignment]

_INTEGER_BOUNDS = (3, 10, 100, 10**4, 10**6)
_SECONDS_FOR_INTEGERS = 0.5
_SECONDS_FOR_AN_INTERIOR = 5
_MOST_DOUBTS = 20
_TIED_TABLES = 100


@dataclass
class Exploration:
    """`complete` means that no path has a fault. If that is not shown, `doubt` may say why.

    With `exporting`, the queries that show it are kept.
    """

    paths: int = 0
    finding: Trial | None = None
    doubt: str | None = None
    complete: bool = False
    exporting: bool = False
    queries: list[RegionQuery] = field(default_factory=list)


def _any_makespan(costs: Costs) -> tuple[Symbolic, list[Truth]]:
    """An unknown that may be as low as OPT but no lower, as a schedule of Z3's choice must fit under it."""
    length = Symbolic.named("length")
    runs = [[z3.Bool(f"runs_{i}_{j}") for j in range(len(row))] for i, row in enumerate(costs)]
    # An agent gains from a good, so there the schedule must also not hand one out twice.
    once = [any_of(column) for column in zip(*runs, strict=True)]
    once += [z3.Not(a & b) for column in zip(*runs, strict=True) for a, b in combinations(column, 2)]
    load = [sum(select(x, c, 0) for x, c in zip(*row, strict=True)) for row in zip(runs, costs, strict=True)]
    return length, [*once, *(Symbolic(each) <= length for each in load)]


def _first_fault(examiner: Examiner, tables: Iterable[Costs], deadline: Z3Deadline) -> Trial | None:
    return next((trial for table in tables if (trial := examiner.trial(table, deadline)).fault), None)


class _Judge:
    """Decides the paths over one table of unknowns. `optimum` is OPT, or anything above it."""

    def __init__(
        self, examiner: Examiner, costs: Costs, optimum: Number, facts: list[Truth], *, may_round: bool
    ) -> None:
        self.may_round = may_round
        self.examiner, self.setting, self.costs, self.optimum = examiner, examiner.setting, costs, optimum
        self.solver = z3.SimpleSolver()
        self.facts = [*map(formula, [examiner.admits(costs), *facts])]
        self.solver.add(*self.facts)
        # Each path that has no fault, with what else was assumed to show that.
        self.cleared: dict[int, tuple[Path[Outcome], tuple[z3.BoolRef, ...]]] = {}

    def queries(self, first: int) -> Iterator[RegionQuery]:
        """That each path, numbered from `first`, has no fault, and that there is no other path."""
        for at, (path, given) in enumerate(self.cleared.values(), first):
            faults = any_of(self.faults(*path.result)) if path.result else True
            yield RegionQuery.of(f"path {at} has no fault", *self.facts, *given, path.condition, faults)
        elsewhere = (z3.Not(path.condition) for path, _ in self.cleared.values())
        name = f"paths {first} to {first + len(self.cleared) - 1} cover every table"
        yield RegionQuery.of(name, self.facts[0], *elsewhere)

    def faults(self, schedule: Schedule, payments: Sequence[Number] | None) -> Iterator[z3.BoolRef]:
        if payments is None:
            yield is_unfair(self.setting, self.costs, schedule)
        else:
            yield any_of(x > 0 for x in grievances(self.setting, self.costs, schedule, payments))
        if (ratio := self.examiner.exceeds) is not None:
            allowed = (1 / ratio if self.setting.goods else ratio) * self.optimum
            yield any_of(load > allowed for load in loads(self.costs, schedule))

    def instance(self, deadline: Z3Deadline, *conditions: z3.BoolRef) -> Costs | None:
        if not deadline.satisfiable(self.solver, *conditions):
            return None
        model = self.solver.model()
        return with_all_jobs(self.setting, [[value_in(model, cost) for cost in row] for row in self.costs])

    def confirm(self, example: Costs, deadline: Z3Deadline, *conditions: z3.BoolRef) -> Trial | None:
        """A real run with a fault, on an instance like `example`, and in small integers if there are any."""
        cells = [cost for row in self.costs for cost in row]
        whole = z3.And(*(z3.IsInt(cost.term) for cost in cells))
        candidates: list[Costs] = []
        with suppress(Undecided):
            soon = deadline.within(_SECONDS_FOR_INTEGERS)
            for bound in _INTEGER_BOUNDS:
                small = z3.And(*(formula(self.setting.sign * cost <= bound) for cost in cells))
                if found := self.instance(soon, *conditions, whole, small):
                    candidates.append(found)
                    break
        # A fault need not survive scaling, nor the rounding in a division of integers.
        candidates += [as_integers(example), example]
        inside = self._interior(z3.And(*conditions), deadline) if self.may_round else iter(())
        return _first_fault(self.examiner, chain(candidates, inside), deadline)

    def _interior(self, region: z3.BoolRef, deadline: Z3Deadline) -> Iterator[Costs]:
        """Instances at which each cost can move a little. Z3's own lie on an edge, where rounding decides."""
        cells, soon = [cost for row in self.costs for cost in row], deadline.within(_SECONDS_FOR_AN_INTERIOR)
        with suppress(Undecided):
            for room in (Fraction(1, 1000**k) for k in range(7)):
                moved = (z3.substitute(region, (c.term, (c + d).term)) for c in cells for d in (room, -room))
                small = (formula(self.setting.sign * cost <= 10**6 * room) for cost in cells)
                if found := self.instance(soon, region, *moved, *small):
                    yield found

    def settle(self, path: Path[Outcome], deadline: Z3Deadline, *given: z3.BoolRef) -> Trial | str | None:
        """A confirmed fault, the reason why the path stays in doubt, or None if it is proved to have none."""
        if isinstance(path.error, NotSymbolicError):
            return f"it cannot be followed: {path.error}"
        for fault in self.faults(*path.result) if path.result else [z3.BoolVal(True)]:
            if example := self.instance(deadline, path.condition, fault, *given):
                if trial := self.confirm(example, deadline, path.condition, fault, *given):
                    return trial
                if path.error:
                    return f"it raises {type(path.error).__name__} on unknown numbers alone"
                return "it has a fault on exact real numbers that a real run does not repeat"
        self.cleared[id(path)] = path, given
        return None


def explore_function(examiner: Examiner, deadline: Z3Deadline, report: Exploration) -> None:
    """Follow a user's function. Each path is also run on known numbers, where it must do the same."""
    setting, mechanism = examiner.setting, examiner.mechanism
    costs, misuses, signs = unknown_costs(setting.machines, setting.jobs), list[str](), list[str]()
    judge = _Judge(examiner, costs, *(_any_makespan(costs) if examiner.exceeds else (0, [])), may_round=True)

    def run() -> Outcome:
        deadline.check()
        rows = examiner.rows(costs, lambda cost: Sealed(cost, misuses))
        try:
            with muted_print():
                schedule, paid = watched(
                    mechanism, lambda: unpack(mechanism(rows), setting.machines, setting.jobs), signs
                )
        except (SystemExit, KeyboardInterrupt, GeneratorExit) as error:
            raise RuntimeError from error
        return schedule, paid and [unsealed(p) if type(p) is Sealed else exact_payment(p) for p in paid]

    def replay(path: Path[Outcome]) -> Trial | str | None:
        if not path.result or not (example := judge.instance(deadline, path.condition)):
            return None
        trial = examiner.trial(example, deadline, as_fractions=True)
        if not trial.fault and trial.schedule == path.result[0]:
            # Integers round when they are divided, which no path shows.
            return _first_fault(examiner, [as_integers(example)], deadline)
        return judge.confirm(example, deadline, path.condition) or "it acts otherwise on known numbers"

    doubts = 0
    for path in explore(run, [examiner.admits(costs)]):
        if misuses or signs:
            report.doubt = report.doubt or f"it {[*misuses, *signs][0]}"
        if misuses:
            return
        # After a sign no proof is possible, but a later path may still lead to a fault.
        verdict = judge.settle(path, deadline) or replay(path)
        if isinstance(verdict, Trial):
            report.finding = verdict
            return
        if verdict:
            report.doubt, doubts = report.doubt or verdict, doubts + 1
            if doubts > _MOST_DOUBTS:
                return
        report.paths += 1
    report.finding = _first_fault(examiner, _tied_tables(setting), deadline)
    report.complete = not report.doubt and not report.finding
    if report.complete and report.exporting:
        report.queries += judge.queries(1)


def _tied_tables(setting: SearchSetting) -> Iterator[Costs]:
    """Small whole costs with many ties, where a rounding error decides a comparison."""
    draw = random.Random(0)
    for largest in range(_TIED_TABLES):
        yield [[setting.sign * largest] * setting.jobs] * setting.machines
        row = [setting.sign * draw.randint(0, 1 + largest % 9) for _ in range(setting.jobs)]
        pick = draw.sample if setting.normalized else draw.choices
        yield [pick(row, k=setting.jobs) for _ in range(setting.machines)]


def _starts(setting: SearchSetting) -> Iterator[Schedule]:
    """Enough starts for a rule that sees only their bundles: jobs can be renamed, and mostly merged."""
    choose: Any = combinations_with_replacement if setting.notion.sees_jobs else combinations
    yield from choose(range(setting.machines), setting.essential_jobs)


def explore_bundle_rule(
    examiner: Examiner, rule: BundleRule, deadline: Z3Deadline, report: Exploration
) -> None:
    """Follow a built-in mechanism, which moves the bundles of a shortest schedule."""
    setting = examiner.setting
    for start in all_schedules(setting.machines, setting.jobs) if examiner.region else _starts(setting):
        _explore_from(start, examiner, rule, deadline, report)
        if report.finding:
            return
    report.complete = not report.doubt


def _explore_from(
    start: Schedule, examiner: Examiner, rule: BundleRule, deadline: Z3Deadline, report: Exploration
) -> None:
    setting, costs = examiner.setting, unknown_costs(examiner.setting.machines, len(start))
    longest, table = makespan(costs, start), bundle_table(costs, start)
    judge, optimality = _Judge(examiner, costs, longest, [], may_round=False), list[z3.BoolRef]()

    def run() -> Outcome:
        deadline.check()
        owner = rule(table)
        return tuple(owner[machine] for machine in start), None

    def state_optimality() -> list[z3.BoolRef]:
        """That the start is shortest, and that it is the one that `solve` takes: the cheapest of those."""
        weak, strict = [], []
        for other in all_schedules(setting.machines, len(start)):
            deadline.check()
            weak.append(no_shorter := any_of(load >= longest for load in loads(costs, other)))
            if other != start:
                dearer = total_cost(costs, other) > total_cost(costs, start)
                longer = some(load > longest for load in loads(costs, other))
                strict.append(any_of([longer, no_shorter & formula(dearer)]))
        return [z3.And(*weak), z3.And(*strict)]

    for path in explore(run, [examiner.admits(costs)]):
        # Most guarantees hold from any start, and then its optimality need not be stated.
        verdict = judge.settle(path, deadline)
        if isinstance(verdict, str):
            optimality = optimality or state_optimality()
            verdict = judge.settle(path, deadline, *optimality) or judge.settle(path, deadline, optimality[0])
        if isinstance(verdict, Trial):
            report.finding = verdict
            return
        report.doubt, report.paths = report.doubt or verdict, report.paths + 1
    if report.exporting and not report.doubt:
        report.queries += judge.queries(report.paths + 1 - len(judge.cleared))
