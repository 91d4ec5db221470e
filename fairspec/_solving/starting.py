"""A start from an earlier plan: the gaps filled, and what has changed since in words."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fairspec._output.words import TableWords
from fairspec._schedules.earlier import EarlierPlan
from fairspec._shared.text import counted, repeated, some_names
from impl.model.team import FREE
from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.problem import Problem

# No deadline watches the filling, so further jobs simply go to their cheapest machines.
_PLACED_WITH_CARE, _CELLS_WITH_CARE = 5000, 200_000


def completed(problem: Problem, plan: EarlierPlan) -> tuple[int, ...]:
    """A schedule within today's terms, in which as many jobs as may stay where they were."""
    (m, n), owners = problem.shape, np.array(plan.owners)
    stays = (owners != FREE) & problem.allowed[owners, np.arange(n)]
    if not stays.all():
        owners = np.where(stays, owners, problem.cheapest_schedule)
        gaps = np.flatnonzero(~stays)[: min(_PLACED_WITH_CARE, _CELLS_WITH_CARE // m)].tolist()
        paces = np.array(problem.whole.paces, dtype=object)
        finishes = np.array(problem.finishes(problem.loads(owners.tolist())), dtype=object)
        for job in gaps:
            finishes[owners[job]] -= paces[owners[job]] * problem.costs.item(owners[job], job)
        for job in gaps:
            able = np.flatnonzero(problem.allowed[:, job])
            if problem.team.distinct:
                near = slice(first := problem.first_copies[job], first + m)
                holders = owners[near][stays[near] & (problem.first_copies[near] == first)]
                able = others if len(others := np.setdiff1d(able, holders)) else able
            after, stays[job] = finishes + paces * problem.costs[:, job], True
            # A chore goes to whoever would end first, and a good to whoever has least.
            owners[job] = taker = able[(-finishes if problem.goods else after)[able].argmin()]
            finishes[taker] = after[taker]
    return tuple(within_job_limits(problem, owners).tolist())


def changes(words: TableWords, plan: EarlierPlan, assignment: Sequence[int]) -> tuple[str, ...]:
    """Sentences on what differs in the table, and in who has what."""
    originals = words.instance.copy_of or words.instance.jobs
    now, before = Counter(originals), plan.copies
    lists = {
        "New since the earlier plan": plan.new_machines + [job for job in now if job not in before],
        "Gone since the earlier plan": plan.gone_machines + [job for job in before if job not in now],
        "More or less often than in the earlier plan": [
            f"{job} ×{times:,} (was ×{before[job]:,})"
            for job, times in now.items()
            if before.get(job, times) != times
        ],
    }
    kept = dict.fromkeys(now, 0)
    for pair, times in Counter(zip(originals, assignment, strict=True)).items():
        kept[pair[0]] += min(times, plan.held.get(pair, 0))
    lost = ((job, min(now[job], before.get(job, 0)) - stayed) for job, stayed in kept.items())
    moved = [repeated(job, times) for job, times in lost if times]
    tally = (
        f"{sum(kept.values()):,} of {counted(now.total(), words.job)} stayed with the same {words.machine}"
    )
    return (
        *(f"{title}: {some_names(names)}." for title, names in lists.items() if names),
        f"{tally}; {some_names(moved)} changed hands." if moved else f"No {words.job} has changed hands.",
    )
