"""One case under Z3: find an instance that beats a ratio, and push it as far as its polyhedron goes."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise

import z3

from impl.spec.numbers import Costs, Truth
from impl.spec.schedules import loads
from proofs.search.deadline import Z3Deadline
from proofs.search.evaluation import as_integers, schedules_below
from proofs.search.formulas import linear_solver
from proofs.search.obstacles import obstacle, why_unfair
from proofs.search.price.clauses import group_clauses, reassignments, schedule_clause
from proofs.search.price.reductions import ReducedCase
from proofs.search.price.witnesses import Approach, Ray, follow
from proofs.search.region import closed_piece
from proofs.search.setting import Schedule, SearchSetting
from proofs.symbolic.numbers import formula, value_in

_BATCH = 8


def _refuters(setting: SearchSetting, costs: Costs, level: Fraction, deadline: Z3Deadline) -> list[Schedule]:
    """A few of the fair schedules that are shorter than `level`."""
    *whole, (ceiling, *_) = as_integers([*costs, [level]])
    short = schedules_below(setting, whole, lambda: ceiling, deadline)
    return list(islice((each for each, _ in short if why_unfair(setting, whole, each) is None), _BATCH))


class Hunt:
    """An incremental solver that learns a schedule's clause only once that schedule refutes a candidate.

    It may be interrupted by its deadline and asked again, about any ratio, without losing what it learnt.
    """

    def __init__(self, setting: SearchSetting, case: ReducedCase, *, in_groups: bool = False) -> None:
        self.setting, self.case, self.in_groups = setting, case, in_groups
        self.solver = linear_solver()
        # The solver rewrites what it is given, and an export is to show the original.
        self.facts: list[z3.BoolRef] = []
        self.stated: set[Schedule] = set()
        self._add(*map(formula, case.assumptions), *([] if case.within is None else [case.within]))

    def _add(self, *facts: z3.BoolRef) -> None:
        self.solver.add(*facts)
        self.facts += facts

    def beat(self, ratio: Fraction, deadline: Z3Deadline) -> Approach | None:
        """Instances whose ratios tend to more than `ratio`, or None if Z3 proves that this case has none."""
        higher = formula(self.case.level > self.setting.level(ratio))
        while deadline.satisfiable(self.solver, higher):
            costs, level = self._read(self.solver.model())
            refuters = _refuters(self.setting, costs, level, deadline)
            if not refuters:
                approach = self._climb(costs, level, deadline)
                if approach.limit <= ratio:
                    raise AssertionError(f"exact evaluation does not confirm Z3's instance {costs}")
                return approach
            if self.stated.issuperset(refuters):
                raise AssertionError(f"the clauses disagree with exact evaluation on {costs}")
            for schedule in refuters:
                deadline.check()
                self._state(schedule)
        return None

    def _read(self, model: z3.ModelRef) -> tuple[Costs, Fraction]:
        costs = [[value_in(model, cost) for cost in row] for row in self.case.costs]
        return costs, value_in(model, self.case.level)

    def _state(self, schedule: Schedule) -> None:
        if schedule in self.stated:
            return
        if self.in_groups and (group := reassignments(self.setting, schedule)):
            self._add(*group_clauses(self.setting, self.case, group))
            self.stated.update(group)
        else:
            self._add(schedule_clause(self.setting, self.case, schedule))
            self.stated.add(schedule)

    def _climb(self, costs: Costs, level: Fraction, deadline: Z3Deadline) -> Approach:
        """Maximise the level while each schedule stays long or unfair for the reason that it is at `costs`.

        That is a linear program, once strict inequalities are made weak. Its best vertex need not be a
        witness, but every other point between it and `costs` is. Its rows too are added as they are broken.
        """
        setting, case, nudge = self.setting, self.case, as_integers(costs)
        program = z3.Optimize()
        program.add(*map(formula, [*case.assumptions, *self._same_order(nudge)]))
        program.add(formula(case.level <= (0 if setting.goods else setting.machines)))
        if case.within is not None:
            program.add(*closed_piece(case.within, self.solver.model()))
        program.maximize(case.level.term)
        kept: set[Schedule] = set()
        broken = [schedule for schedule in self.stated if max(loads(costs, schedule)) < level]
        while True:
            kept.update(broken)
            program.add(*(formula(self._reason(nudge, schedule)) for schedule in broken))
            if not deadline.satisfiable(program):
                raise AssertionError(f"{costs} lies outside its own polyhedron")
            vertex, top = self._read(program.model())
            *base, (whole_top,) = as_integers([*vertex, [top]])
            ray = Ray(tuple(base), nudge)
            far = ray.far(setting)
            # Half a step below the top lies above every length that tends to less than it.
            broken = _refuters(setting, ray.at(far), far * (whole_top - Fraction(1, 2)), deadline)
            if not broken:
                return follow(setting, ray, deadline)
            if kept.issuperset(broken):
                raise AssertionError(f"the polyhedron of {costs} disagrees with exact evaluation")

    def _reason(self, whole: Costs, schedule: Schedule) -> Truth:
        """Why the schedule does not refute the instance, as a weak inequality. Unfairness is preferred."""
        if (cycle := why_unfair(self.setting, whole, schedule)) is not None:
            return obstacle(self.setting, self.case.costs, schedule, cycle) >= 0
        load = loads(whole, schedule)
        return loads(self.case.costs, schedule)[load.index(max(load))] >= self.case.level

    def _same_order(self, costs: Costs) -> Iterator[Truth]:
        """Keep each row sorted as it is, so that the job which EF1 or EFX drops stays the same."""
        if self.setting.notion.sees_jobs:
            for known, unknown in zip(costs, self.case.costs, strict=True):
                jobs = sorted(range(len(known)), key=known.__getitem__)
                yield from (unknown[a] <= unknown[b] for a, b in pairwise(jobs))
