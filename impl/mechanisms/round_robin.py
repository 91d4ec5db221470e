"""Taking turns, which is EF1 without any money."""

from impl.contracts import ensure, ghost, invariant, promises, require, variant
from impl.mechanisms.reallocation import NOBODY
from impl.spec.envy import is_ef1
from impl.spec.numbers import Assignment, Costs, Number, Truth, every
from impl.spec.schedules import bundle_table, is_schedule


@ghost
def _is_answered(costs: Costs, owners: Assignment, machine: int, i: int, k: int, envy: Number) -> Truth:
    """If k picks before i does again, any pick of k will end this envy. Otherwise there is none."""
    is_sooner = (k - machine) % len(costs) < (i - machine) % len(costs)
    return all(envy <= costs[i][j] for j, at in enumerate(owners) if at == NOBODY) if is_sooner else envy <= 0


@ghost
def _envies_little(costs: Costs, goods: bool, owners: Assignment, machine: int, i: int, k: int) -> Truth:
    """Each pick of i is answered by k's next. Only i's last chore, or k's first good, may be left over."""
    row, jobs, held = costs[i], range(len(owners)), bundle_table(costs, owners)[i]
    envy = held[i] - held[k]
    if goods:
        return (envy <= 0 and k not in owners) or any(
            envy + row[j] <= 0 and _is_answered(costs, owners, machine, i, k, envy + row[j])
            for j in jobs
            if owners[j] == k
        )
    can_drop = envy <= 0 or any(envy <= row[j] for j in jobs if owners[j] == i)
    return can_drop and _is_answered(costs, owners, machine, i, k, envy)


@ghost
def _all_envy_little(costs: Costs, goods: bool, owners: Assignment, machine: int) -> Truth:
    """So it is for each two machines, when it is the turn of `machine`."""
    machines = range(len(costs))
    return all(
        _envies_little(costs, goods, owners, machine, i, k) for i in machines for k in machines if i != k
    )


@require(
    lambda costs, goods: every(cost <= 0 if goods else cost >= 0 for row in costs for cost in row),
    "no cost is negative, or for goods none is positive",
)
@ensure(lambda costs, result: is_schedule(costs, result), "every job is assigned once")
@promises(lambda costs, goods, result: is_ef1(costs, result, [0] * len(costs), goods), "EF1 without payments")
def round_robin(costs: Costs, goods: bool) -> tuple[int, ...]:
    """From machine 0 on, each in its turn takes the first of its cheapest remaining jobs.

    With `goods`, `costs` are the negated values. That changes what EF1 means, and no pick.

    >>> round_robin([[2, 1, 1], [5, 1, 4]], goods=False)
    (0, 0, 1)
    """
    jobs = range(len(costs[0]))
    owners = [NOBODY] * len(jobs)
    machine = 0
    while NOBODY in owners:
        invariant(lambda: 0 <= machine < len(costs))
        invariant(lambda: all(NOBODY <= at < len(costs) for at in owners))
        invariant(lambda: _all_envy_little(costs, goods, owners, machine), "all envy little")
        variant(lambda: owners.count(NOBODY))
        pick = min((job for job in jobs if owners[job] == NOBODY), key=lambda job: costs[machine][job])
        owners[pick] = machine
        machine = (machine + 1) % len(costs)
    return tuple(owners)
