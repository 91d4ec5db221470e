"""A question as formulas over unknown costs: for each case, what would be a fault, and what is to be high."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from itertools import combinations, combinations_with_replacement, pairwise
from typing import Any, NamedTuple

import z3

from impl.spec.numbers import Costs, Number, Truth, all_schedules, select, smallest, some
from impl.spec.schedules import bundle_table, loads, makespan, total_cost
from proofs.search.deadline import Z3Deadline
from proofs.search.faults.following import Branch, Caller, Follower, Seen
from proofs.search.faults.outcomes import MAXIMIZE, Choices, Examiner, burden, grievances
from proofs.search.faults.sorting import NamesAJobError, follow_in_order, sorts_its_jobs
from proofs.search.formulas import any_of, is_unfair
from proofs.search.pieces import Quotient, quotients
from proofs.search.region import RegionQuery, unknown_costs
from proofs.search.setting import Schedule
from proofs.symbolic.numbers import Symbolic, formula, term

# The makespan of a schedule of Z3's choice is at most `_LENGTH`. `_SLACK` is at least 0.
_LENGTH, _SLACK, _LEVEL = "length", "slack", "level"
# With fewer, every order is soon followed, and the proof needs no argument on paper.
FEWEST_JOBS_TO_SORT = 5


@dataclass(frozen=True, eq=False)
class Ground:
    """Unknown `rows`, as `Examiner.trial` takes them, and what several cases assume of them.

    `optimality` may be assumed too, but is long and seldom needed. Its second part is only a wish.
    """

    rows: Costs
    facts: Sequence[z3.BoolRef]
    choices: Choices
    optimality: Callable[[], Sequence[z3.BoolRef]] = tuple


class Case(NamedTuple):
    """The tables that meet a `condition`. Each of the `amounts` is at most the one to be maximized.

    Their supremum is the same. A case that is one path has that as its `branch`.
    """

    ground: Ground
    condition: z3.BoolRef
    faults: Sequence[z3.BoolRef] = ()
    amounts: Sequence[Quotient] = ()
    branch: Branch | None = None


class EmptyError(Exception):
    """No table counts, as the lemmas show."""


class Cases:
    """Cases that cover the question. `lemmas` gets the queries for anything that they take as known."""

    def __init__(self, examiner: Examiner, follower: Follower) -> None:
        self.examiner, self.setting, self.follower = examiner, examiner.setting, follower
        self.deadline: Z3Deadline = follower.deadline
        self.lemmas: list[RegionQuery] = []
        self.has_unpaid_outcome = self.is_sorted = False
        # A rule sees only bundles, and so do the built-in tests, if they see no jobs.
        self.is_reduced = bool(examiner.rule) and not (examiner.region or examiner.own or examiner.truthful)

    def __iter__(self) -> Iterator[Case]:
        if self.examiner.is_a_price:
            return self._of_price()
        if self.examiner.truthful:
            return self._of_lies()
        return (case for start in self._starts() for case in self._of_paths(start))

    def _is_impossible(self, name: str, *formulas: z3.BoolRef) -> bool:
        solver = z3.SimpleSolver()
        solver.add(*formulas)
        if is_impossible := not self.deadline.satisfiable(solver):
            self.lemmas.append(RegionQuery.of(name, *formulas))
        return is_impossible

    def _admitted(self, costs: Costs) -> z3.BoolRef:
        region = self.examiner.region
        return region.of_table(costs) if region else formula(self.setting.admits(costs))

    @cached_property
    def _twins(self) -> list[int]:
        """For each machine, the first whose row Z3 shows to be the same throughout the region."""
        twins, region = list(range(self.setting.machines)), self.examiner.region
        if region and not self.examiner.truthful:
            for i, k in combinations(twins, 2):
                differ = any_of(a != b for a, b in zip(region.costs[i], region.costs[k], strict=True))
                name = f"rows {i} and {k} are the same"
                if (twins[i], twins[k]) == (i, k) and self._is_impossible(name, region.condition, differ):
                    twins[k] = i
        return twins

    def _table(self, jobs: int, name: str = "c") -> Costs:
        costs = unknown_costs(self.setting.machines, jobs, name)
        return [costs[twin] for twin in self._twins]

    def _starts(self) -> Iterator[Schedule | None]:
        setting = self.setting
        if self.is_reduced:
            choose: Any = combinations_with_replacement if setting.notion.sees_jobs else combinations
            return (start for start in choose(range(setting.machines), setting.essential_jobs))
        return all_schedules(setting.machines, setting.jobs) if self.examiner.takes_start else iter([None])

    def _rivals(self, costs: Costs) -> Iterator[Schedule]:
        for schedule in all_schedules(len(costs), len(costs[0])):
            self.deadline.check()
            yield schedule

    def _is_shortest(self, costs: Costs, start: Schedule) -> z3.BoolRef:
        longest = makespan(costs, start)
        return z3.And([any_of(x >= longest for x in loads(costs, other)) for other in self._rivals(costs)])

    def _is_taken_by_solve(self, costs: Costs, start: Schedule) -> z3.BoolRef:
        """Any other schedule is longer or dearer."""
        longest, total = makespan(costs, start), total_cost(costs, start)
        return z3.And(
            [
                any_of([some(x > longest for x in loads(costs, other)), total_cost(costs, other) > total])
                for other in self._rivals(costs)
                if other != start
            ]
        )

    def _above_optimum(self, costs: Costs, start: Schedule | None = None) -> list[Truth]:
        """`_LENGTH` may be as low as OPT but no lower. A start is a shortest schedule."""
        length, facts = Symbolic.named(_LENGTH), [Symbolic.named(_SLACK) >= 0]
        if not self.examiner.needs_optimum:
            return facts
        if start:
            return [*facts, *(load <= length for load in loads(costs, start))]
        runs = [[z3.Bool(f"runs_{i}_{j}") for j in range(len(row))] for i, row in enumerate(costs)]
        # An agent gains from a good, so there the schedule must also not hand one out twice.
        facts += [any_of(column) for column in zip(*runs, strict=True)]
        facts += [z3.Not(a & b) for column in zip(*runs, strict=True) for a, b in combinations(column, 2)]
        pairs = zip(runs, costs, strict=True)
        facts += [
            Symbolic(sum(select(x, c, 0) for x, c in zip(*row, strict=True))) <= length for row in pairs
        ]
        # Machines with one row can swap bundles, so they may get their first jobs in order.
        for twin in set(self._twins):
            for i, k in pairwise(i for i, each in enumerate(self._twins) if each == twin):
                facts += [any_of([z3.Not(x), *runs[i][:job]]) for job, x in enumerate(runs[k])]
        # These follow, but Z3 would find that out schedule by schedule.
        least = [
            smallest(row[job] for i, row in enumerate(costs) if self._twins[i] == i)
            for job in range(len(runs[0]))
        ]
        facts += [cost <= length for cost in least if not self.setting.goods]
        return [*facts, sum(least) <= len(costs) * length]

    def _of_length(self, case: Case, lengths: Sequence[Number]) -> Case:
        """The case, with what is asked of the ratio of the longest of these to OPT."""
        examiner, optimum, goods = self.examiner, Symbolic.named(_LENGTH), self.setting.goods
        if examiner.exceeds is not None:
            allowed = (1 / examiner.exceeds if goods else examiner.exceeds) * optimum
            return case._replace(faults=[*case.faults, any_of(each > allowed for each in lengths)])
        if not examiner.needs_optimum:
            return case
        # A divisor of 0 makes the ratio infinite. Here it is only approached, as it may be larger.
        amounts = [
            (-optimum, Symbolic.named(_SLACK) - each) if goods else (each, optimum) for each in lengths
        ]
        return case._replace(amounts=[Quotient(term(above), term(below)) for above, below in amounts])

    def _of_branch(self, ground: Ground, branch: Branch) -> Case:
        case, costs = Case(ground, branch.condition, branch=branch), self.examiner.tables(ground.rows)[0]
        if branch.seen is None:
            return case._replace(faults=[z3.BoolVal(True)])
        schedule, said = branch.seen.schedule, branch.seen.said
        self.has_unpaid_outcome |= branch.seen.payments is None
        if self.examiner.role != MAXIMIZE:
            case = case._replace(faults=[self._fails(costs, branch.seen)])
        elif type(said) is float and said == math.inf:
            case = case._replace(amounts=[Quotient(term(1), z3.Real(_SLACK))])
        elif said is not None:
            case = case._replace(amounts=quotients(term(said)))
        return self._of_length(case, loads(costs, schedule)) if schedule else case

    def _fails(self, costs: Costs, seen: Seen) -> z3.BoolRef:
        if self.examiner.own:
            return z3.Not(formula(seen.said))
        if seen.payments is None:
            return is_unfair(self.setting, costs, seen.schedule or ())
        return any_of(x > 0 for x in grievances(self.setting, costs, seen.schedule or (), seen.payments))

    def _observe(self, start: Schedule | None, caller: Caller, rows: Costs) -> Seen:
        if not (start and self.examiner.rule):
            return self.examiner.observe(caller, rows, start)
        owner = self.examiner.rule(bundle_table(self.examiner.tables(rows)[0], start))
        return self.examiner.observe(caller, rows, schedule=tuple(owner[machine] for machine in start))

    def _of_paths(self, start: Schedule | None) -> Iterator[Case]:
        examiner, jobs = self.examiner, len(start) if start else self.setting.jobs
        tables = [self._table(jobs, name) for name in ["c", *["other"] * examiner.takes_other]]
        costs, known = tables[0], [*map(self._admitted, tables)]
        # Most guarantees of a rule hold from any start.
        is_late = self.is_reduced and not examiner.maximizes
        if start and not is_late:
            known.append(self._is_shortest(costs, start))
        ground = Ground(
            [row for table in tables for row in table],
            [*known, *map(formula, self._above_optimum(costs, start))],
            Choices(start and (*start, *[0] * (self.setting.jobs - jobs))),
        )
        if start and is_late:
            stated = cache(lambda: [self._is_shortest(costs, start), self._is_taken_by_solve(costs, start)])
            ground = replace(ground, optimality=stated)
        observe, is_ours = partial(self._observe, start), bool(examiner.rule) and not examiner.own
        if self._may_sort(costs, known) and sorts_its_jobs(self.follower, observe, costs, known):
            with suppress(NamesAJobError):
                for branch in follow_in_order(self.follower, observe, costs, known):
                    yield self._of_branch(ground, branch)
                self.is_sorted = True
                return
        for branch in self.follower.follow(observe, ground.rows, known, is_ours=is_ours):
            yield self._of_branch(ground, branch)

    def _may_sort(self, costs: Costs, known: list[z3.BoolRef]) -> bool:
        """Whether there are many orders, and nothing but the mechanism can tell one job from another."""
        examiner = self.examiner
        if (
            examiner.own
            or examiner.truthful
            or examiner.takes_start
            or self.setting.jobs < FEWEST_JOBS_TO_SORT
        ):
            return False
        if not examiner.region:
            return True
        # Every renaming is made of these two.
        renamed = [[[row[1], row[0], *row[2:]] for row in costs], [[*row[1:], row[0]] for row in costs]]
        leaves = any_of(z3.Not(self._admitted(table)) for table in renamed)
        return self._is_impossible("renaming the jobs keeps the restriction", *known, leaves)

    def _of_price(self) -> Iterator[Case]:
        """Each schedule is followed alone, so the paths add up and do not multiply."""
        costs, level = self._table(self.setting.jobs), Symbolic.named(_LEVEL)
        known, fair_on, clauses = [self._admitted(costs)], [], []
        ground = Ground(costs, [*known, *map(formula, self._above_optimum(costs))], Choices())
        for schedule in self._rivals(costs):
            observe, ways = partial(self.examiner.observe, schedule=schedule), []
            if not self.examiner.own:
                ways.append(z3.Not(self._fails(costs, observe(Caller(), costs))))
            for branch in self.follower.follow(observe, costs, known) if self.examiner.own else ():
                if branch.seen is None or branch.is_in_doubt:
                    yield self._of_branch(ground, branch._replace(seen=None))
                else:
                    ways.append(branch.condition & formula(branch.seen.said))
            fair_on.append(is_fair := any_of(ways))
            clauses.append(any_of([z3.Not(is_fair), *(load >= level for load in loads(costs, schedule))]))
        if self._is_impossible("no table has a fair schedule", *known, any_of(fair_on)):
            raise EmptyError
        yield self._of_length(Case(ground, z3.And(any_of(fair_on), *clauses)), [level])

    def _of_lies(self) -> Iterator[Case]:
        """The mechanism is followed once. Its paths on a false table are the same, with one row renamed."""
        costs, outcomes = self._table(self.setting.jobs), list[tuple[Schedule | None, z3.BoolRef, Seen]]()
        for start in self._starts():
            for case in self._of_paths(start):
                yield case
                if case.branch and case.branch.seen:
                    is_shortest = [self._is_shortest(costs, start)] if start else []
                    outcomes.append((start, z3.And(case.condition, *is_shortest), case.branch.seen))
        if len({seen.payments is None for *_, seen in outcomes}) > 1:
            self.follower.signs.append("returns payments on some tables only")
        cases = [case for liar in range(len(costs)) for case in self._of_liar(liar, costs, outcomes)]
        yield from cases
        if not cases:
            raise EmptyError

    def _of_liar(
        self, liar: int, costs: Costs, outcomes: list[tuple[Schedule | None, z3.BoolRef, Seen]]
    ) -> Iterator[Case]:
        lie, lowered = unknown_costs(1, self.setting.jobs, "lie"), Symbolic.named("burden")
        told, pairs = self.examiner.tables([*costs, *lie], liar)[1], [*zip(costs[liar], *lie, strict=True)]
        facts = [self._admitted(costs), self._admitted(told), any_of(a != b for a, b in pairs)]
        if self._is_impossible(f"machine {liar} has no lie", *facts):
            return
        if self.has_unpaid_outcome and self.examiner.region:
            between = self.examiner.tables([*costs, [(a + b) / 2 for a, b in pairs]], liar)[1]
            name = f"the rows that machine {liar} can report are convex"
            if not self._is_impossible(name, *facts, z3.Not(self._admitted(between))):
                self.follower.signs.append(
                    "has no payments, and weak monotonicity shows that some exist only if the rows that a "
                    "machine can report are convex, which these are not"
                )

        def on_the_lie(node: Any) -> Any:
            return z3.substitute(node, *((term(a), term(b)) for a, b in pairs))

        # Outcomes that are alike to this machine are taken together.
        honest, lying = defaultdict[Any, list[z3.BoolRef]](list), defaultdict[Any, list[z3.BoolRef]](list)
        for start, condition, seen in outcomes:
            self.deadline.check()
            paid = seen.payments and [on_the_lie(term(seen.payments[liar]))] * len(costs)
            false = seen._replace(payments=paid and [*map(Symbolic, paid)])
            honest[start, _Key(burden(seen, costs, told, liar))].append(condition)
            lying[_Key(burden(false, costs, told, liar))].append(condition)
        facts.append(any_of(on_the_lie(any_of(on)) & (lowered.term >= key.term) for key, on in lying.items()))
        grounds = {start: Ground([*costs, *lie], facts, Choices(start, liar)) for start, _ in honest}
        for (start, key), on in honest.items():
            yield Case(grounds[start], any_of(on), [key.term > lowered.term])


class _Key:
    """A term, equal to those that Z3 simplifies alike."""

    def __init__(self, value: Number) -> None:
        self.term = z3.simplify(term(value), sort_sums=True)

    def __hash__(self) -> int:
        return int(self.term.get_id())

    def __eq__(self, other: object) -> bool:
        return hash(self) == hash(other)
