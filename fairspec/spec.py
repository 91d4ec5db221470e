"""The definitions that the mechanisms' contracts and the proofs use, in exact arithmetic.

`costs` is any table that `solve` takes. As lists or an array it may also hold negative numbers, or the
unknown ones that `search` passes to your function. `assignment` and `payments` are as in `check`, and
with `goods` the table holds values. A payment is money that the machine receives. `portions` are as in
`solve`: a list in the table's order, or a dict by name or index that leaves the others at 1.

Lists of integers and fractions go straight to the verified definition that `tied` names, so code that you
prove may call these. The bodies below serve all other arguments, and name what is wrong with them.

>>> costs = [[4, 5], [2, 4]]
>>> makespan(costs, [0, 1]), is_mean_efficient(costs, [0, 1]), is_proportional(costs, [1, 0], [1, -1])
(4, False, True)
"""

from collections.abc import Iterable, Iterator
from typing import Any

from fairspec import _shortcuts
from fairspec._arguments import Arguments
from fairspec._shared.options import NumberLike, few_enough_to_pair, listed, whole_number
from fairspec._tying import tied
from impl.contracts import known_as
from impl.errors import InputError
from impl.model.unknown import as_truth
from impl.spec import envy, numbers, public, schedules
from impl.spec.numbers import Number, Truth
from impl.spec.portions import excess_by_portion, is_proportional_by_portion

__all__ = [
    "all_schedules",
    "as_costs",
    "bundle_table",
    "bundles",
    "egalitarian_welfare",
    "every",
    "is_cyclic_envy_free",
    "is_ef1",
    "is_efx",
    "is_envy_free",
    "is_locally_efficient",
    "is_mean_efficient",
    "is_nonnegative",
    "is_normalized",
    "is_proportional",
    "is_schedule",
    "largest",
    "loads",
    "makespan",
    "maximin_share",
    "optimal_makespan",
    "select",
    "smallest",
    "some",
    "total_cost",
]


@known_as(numbers.every)
def every(conditions: Iterable[Any]) -> Truth:
    """`all`, as one formula: a search does not branch on it. Each condition is evaluated."""
    return numbers.every(map(as_truth, conditions))


@known_as(numbers.some)
def some(conditions: Iterable[Any]) -> Truth:
    """`any`, as one formula. Each condition is evaluated."""
    return numbers.some(map(as_truth, conditions))


@known_as(numbers.largest)
def largest(values: Iterable[Number]) -> Number:
    """`max` of some numbers, as one term."""
    return numbers.largest(values)


@known_as(numbers.smallest)
def smallest(values: Iterable[Number]) -> Number:
    """`min` of some numbers, as one term."""
    return numbers.smallest(values)


@known_as(numbers.select)
def select(condition: Any, if_true: Number, if_false: Number) -> Number:
    """`if_true if condition else if_false`, as one term. Both are evaluated.

    >>> select(some(cost > 4 for cost in [4, 5]), largest([4, 5]), 0)
    5
    """
    return numbers.select(as_truth(condition), if_true, if_false)


@tied(schedules.is_nonnegative)
def is_nonnegative(costs: Any) -> Truth:
    """No cost is negative (Definition 2.1)."""
    return schedules.is_nonnegative(Arguments(costs).rows)


@tied(public.is_normalized)
def is_normalized(costs: Any, *, goods: bool = False) -> Truth:
    """The rows have equal sums (Definition 2.1)."""
    return schedules.is_normalized(Arguments(costs, goods).rows)


@tied(schedules.as_costs)
def as_costs(values: Any) -> list[list[Number]]:
    """Goods as chores: the values, negated. A forbidden pair counts as its good's least allowed value."""
    return Arguments(values, goods=True).rows


@tied(schedules.is_schedule)
def is_schedule(costs: Any, assignment: Any) -> bool:
    """Every job goes to exactly one machine, which may run it."""
    given = Arguments(costs)
    try:
        given.schedule(assignment)
    except InputError:
        return False
    return True


@known_as(numbers.all_schedules)
def all_schedules(machines: int, jobs: int) -> Iterator[tuple[int, ...]]:
    """Each of the mⁿ assignments."""
    return numbers.all_schedules(whole_number(machines, "machines", 1), whole_number(jobs, "jobs", 0))


@tied(schedules.bundles)
def bundles(machines: int, assignment: Any) -> list[list[int]]:
    """The jobs of each machine, from a list with a machine's index for each job.

    >>> bundles(3, [0, 2, 0])
    [[0, 2], [], [1]]
    """
    count, owners = whole_number(machines, "machines", 1), []
    for job, given in enumerate(listed(assignment, "the assignment")):
        owners.append(whole_number(given, f"the machine of job {job}", 0))
        if owners[job] >= count:
            raise InputError(f"the machine of job {job} must be below {count}, not {owners[job]}")
    return schedules.bundles(count, owners)


@tied(schedules.bundle_table)
def bundle_table(costs: Any, assignment: Any) -> list[list[Number]]:
    """Entry (i, k) is what machine k's jobs would cost machine i."""
    given = _paired(costs, False, "the bundle table")
    return schedules.bundle_table(given.rows, given.schedule(assignment))


@tied(schedules.loads)
def loads(costs: Any, assignment: Any) -> list[Number]:
    """What each machine's own jobs cost it."""
    given = Arguments(costs)
    return schedules.loads(given.rows, given.schedule(assignment))


@tied(schedules.total_cost)
def total_cost(costs: Any, assignment: Any) -> Number:
    """The sum of the loads."""
    given = Arguments(costs)
    return schedules.total_cost(given.rows, given.schedule(assignment))


@tied(schedules.makespan)
def makespan(costs: Any, assignment: Any) -> Number:
    """The largest load."""
    given = Arguments(costs)
    return schedules.makespan(given.rows, given.schedule(assignment))


@tied(schedules.egalitarian_welfare)
def egalitarian_welfare(values: Any, assignment: Any) -> Number:
    """The least value that anyone receives."""
    given = Arguments(values)
    return schedules.egalitarian_welfare(given.rows, given.schedule(assignment))


@tied(schedules.optimal_makespan, _shortcuts.optimal_makespan)
def optimal_makespan(costs: Any) -> Number:
    """OPT, the least makespan of any schedule. This is an exact search, which may take mⁿ steps.

    >>> optimal_makespan([[4, 5], [2, 4]])
    4
    """
    given = Arguments(costs)
    return _shortcuts.optimal_makespan(given.rows, given.allowed)


@tied(schedules.maximin_share, _shortcuts.maximin_share)
def maximin_share(costs: Any, machine: int, *, goods: bool = False) -> Number:
    """The load of the worst bundle, if this machine splits the jobs into m bundles as well as it can.

    With `goods` it is the value of the worst. Like `optimal_makespan`, it may take mⁿ steps.

    >>> maximin_share([[3, 3, 1], [2, 2, 2]], 0), maximin_share([[3, 3, 1], [2, 2, 2]], 0, goods=True)
    (4, 3)
    """
    given = Arguments(costs, goods)
    table = schedules.signed(given.rows, given.goods)
    return _shortcuts.maximin_share(table, given.machine(machine), given.goods)


@tied(public.is_mean_efficient)
def is_mean_efficient(costs: Any, assignment: Any, *, goods: bool = False, portions: Any = None) -> Truth:
    """The total cost is at most the mean row sum (Definition 3.1), so payments can make it proportional.

    The mean is weighted by the `portions`.
    """
    given = Arguments(costs, goods)
    return excess_by_portion(given.rows, given.schedule(assignment), given.portions(portions)) <= 0


@tied(public.is_locally_efficient, _shortcuts.is_locally_efficient)
def is_locally_efficient(costs: Any, assignment: Any, alpha: NumberLike = 1, *, goods: bool = False) -> Truth:
    """No group of machines can cut its cost below α times the present one by trading whole bundles.

    Payments can then make it α-envy-free (Theorem 8).
    """
    given = _paired(costs, goods, "local efficiency")
    return _shortcuts.is_locally_efficient(given.rows, given.schedule(assignment), given.alpha(alpha))


@tied(public.is_proportional)
def is_proportional(
    costs: Any, assignment: Any, payments: Any, *, goods: bool = False, portions: Any = None
) -> Truth:
    """No machine's load, less its payment, exceeds 1/m of its row sum less all payments (Definition 2.4).

    With `portions`, its part of them all takes the place of 1/m.

    >>> is_proportional([[1, 1, 1]] * 2, [0, 0, 1], [0, 0], portions={1: "1/2"})
    True
    """
    given = Arguments(costs, goods)
    schedule, paid = given.schedule(assignment), given.payments(payments)
    return is_proportional_by_portion(given.rows, schedule, paid, given.portions(portions))


@tied(public.is_envy_free)
def is_envy_free(
    costs: Any,
    assignment: Any,
    payments: Any,
    alpha: NumberLike = 1,
    *,
    goods: bool = False,
    portions: Any = None,
) -> Truth:
    """No machine prefers another's jobs and payment, with its own jobs discounted by α (Definition 6.1).

    With `portions`, each bundle and its payment are divided by their holder's portion.
    """
    given = _paired(costs, goods, "envy-freeness")
    return envy.is_envy_free(*given.paced(assignment, payments, portions), given.alpha(alpha))


@tied(public.is_cyclic_envy_free)
def is_cyclic_envy_free(
    costs: Any,
    assignment: Any,
    payments: Any,
    alpha: NumberLike = 1,
    *,
    goods: bool = False,
    portions: Any = None,
) -> Truth:
    """`is_envy_free`, towards the machine in the row above only (Definition 6.4)."""
    given = Arguments(costs, goods)
    return envy.is_cyclic_envy_free(*given.paced(assignment, payments, portions), given.alpha(alpha))


@tied(public.is_ef1)
def is_ef1(costs: Any, assignment: Any, payments: Any, *, goods: bool = False, portions: Any = None) -> Truth:
    """Envy-free once a machine drops its dearest job, or with `goods` the other's most valuable good."""
    given = _unsigned(costs, goods, "EF1")
    rows, schedule, paid = given.paced(assignment, payments, portions)
    return envy.removes_envy(envy.ef1_arcs(rows, schedule, given.goods), paid)


@tied(public.is_efx)
def is_efx(costs: Any, assignment: Any, payments: Any, *, goods: bool = False, portions: Any = None) -> Truth:
    """`is_ef1`, whichever item is dropped, even one of cost zero."""
    given = _unsigned(costs, goods, "EFX")
    rows, schedule, paid = given.paced(assignment, payments, portions)
    return envy.removes_envy(envy.efx_arcs(rows, schedule, given.goods), paid)


def _paired(costs: Any, goods: bool, purpose: str) -> Arguments:
    given = Arguments(costs, goods)
    few_enough_to_pair(len(given.rows), purpose)
    return given


def _unsigned(costs: Any, goods: bool, notion: str) -> Arguments:
    """Goods differ from chores by more than a sign here, so `as_costs(values)` would get a wrong verdict."""
    given = _paired(costs, goods, notion)
    if not schedules.is_nonnegative(schedules.as_costs(given.rows) if given.goods else given.rows):
        raise InputError(f"{notion} takes no negative numbers; for goods, pass their values with goods=True")
    return given
