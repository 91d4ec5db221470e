"""The `exact-search` claim: the best fair makespan of a small instance."""

from dataclasses import dataclass

from impl.bounds.checkers.branch_and_bound import search_below
from impl.bounds.record import CertificateRecord, NoBound, fairness_of, tables_of
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.problem import Problem
from impl.spec.envy import envy_arcs
from impl.spec.schedules import makespan
from impl.verdicts import relaxed_table

# Stored results that rest on an exact search are checked by repeating it, so this may only grow.
MAX_SCHEDULES = 150_000


@dataclass(frozen=True)
class ExactSearch(CertificateRecord):
    """Every schedule was looked at. To check that is to look again."""

    kind = "exact-search"
    source = "by repeating the exact search"

    def bound(self, problem: Problem) -> int | NoBound:
        if problem.notion.sees_jobs or not is_small(problem):
            reach = f"it takes up to {MAX_SCHEDULES:,} schedules, and not EF1 or EFX"
            reason = f"there are no weights, and the exact search was not repeated: {reach}"
            return NoBound(reason, undecided=True)
        return _best_makespan(problem)


def is_small(problem: Problem) -> bool:
    """Whether at most `MAX_SCHEDULES` schedules avoid the forbidden pairs."""
    schedules = 1
    for options in problem.allowed.sum(axis=0).tolist():
        schedules *= options
        if schedules > MAX_SCHEDULES:
            return False
    return True


def _best_makespan(problem: Problem) -> int:
    """Whatever ceiling and trades are proposed here, no fair schedule beats what `search_below` returns.

    A fair schedule also reaches it: the cheapest one, or the first that is found and has no cycle of envy.
    """
    (costs, allowed), fairness = tables_of(problem), fairness_of(problem)
    m, jobs = len(costs), range(len(costs[0]))
    schedule = [min((costs[i][job], i) for i in range(m) if allowed[i][job])[1] for job in jobs]
    ceiling, trades = makespan(costs, schedule), list[list[int]]()
    free = (problem.allowed.sum(axis=0) > 1).nonzero()[0].tolist()
    while (found := search_below(costs, allowed, fairness, trades, ceiling)).machines and fairness.envy_free:
        for job, machine in zip(free, found.machines, strict=True):
            schedule[job] = machine
        table = relaxed_table(costs, schedule, fairness.numerator, fairness.denominator)
        if not (cycle := heaviest_paths(envy_arcs(table, range(m))).cycle):
            break
        taker = dict(zip([*cycle[1:], cycle[0]], cycle, strict=True))
        trades.append([taker.get(holder, holder) for holder in range(m)])
    return int(found.makespan)
