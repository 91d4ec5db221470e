"""Every envy notion, as one kind of graph.

An arc (i, j) of weight w says that machine i must be paid at least w more than machine j.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias

from impl.contracts import assumes
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth, every, largest, smallest
from impl.spec.schedules import bundle_table, bundles, is_schedule

Arcs: TypeAlias = Mapping[tuple[int, int], Number]

ENVY_NOTIONS = ("envy-free", "cyclic", "ef1", "efx")


def envy_arcs(costs: Costs, assignment: Assignment, alpha: Number = 1) -> Arcs:
    """α-envy-freeness: α·c_i(A_i) − p_i ≤ c_i(A_j) − p_j (Definition 6.1)."""
    table = bundle_table(costs, assignment)
    own = [alpha * row[i] for i, row in enumerate(table)]
    return {(i, j): own[i] - other for i, row in enumerate(table) for j, other in enumerate(row) if i != j}


def cyclic_arcs(costs: Costs, assignment: Assignment, alpha: Number = 1) -> Arcs:
    """α-cyclic envy-freeness: each machine looks only at the one before it (Definition 6.4)."""
    held = bundles(len(costs), assignment)
    return {
        (i, j): alpha * sum(row[job] for job in held[i]) - sum(row[job] for job in held[j])
        for i, row in enumerate(costs)
        if (j := (i - 1) % len(costs)) != i
    }


def _arcs_up_to_one(
    costs: Costs, assignment: Assignment, goods: bool, pick: Callable[[Iterable[Number]], Number]
) -> Arcs:
    # More than a sign differs here: a machine drops one of its own chores, but one of the other's goods.
    held = bundles(len(costs), assignment)
    arcs = envy_arcs(costs, assignment)
    if goods:
        return {(i, j): w - pick([-costs[i][g] for g in held[j]] or [0]) for (i, j), w in arcs.items()}
    dropped = [pick([row[job] for job in jobs] or [0]) for row, jobs in zip(costs, held, strict=True)]
    return {(i, j): weight - dropped[i] for (i, j), weight in arcs.items()}


def ef1_arcs(costs: Costs, assignment: Assignment, goods: bool = False) -> Arcs:
    """Envy-freeness once the largest item is dropped. With `goods`, `costs` are the negated values."""
    return _arcs_up_to_one(costs, assignment, goods, largest)


def efx_arcs(costs: Costs, assignment: Assignment, goods: bool = False) -> Arcs:
    """Envy-freeness whichever item is dropped, even one of cost zero."""
    return _arcs_up_to_one(costs, assignment, goods, smallest)


def envy_graph(
    notion: str, costs: Costs, assignment: Assignment, alpha: Number = 1, goods: bool = False
) -> Arcs:
    """The arcs of one of `ENVY_NOTIONS`."""
    if notion in ("envy-free", "cyclic"):
        return {"envy-free": envy_arcs, "cyclic": cyclic_arcs}[notion](costs, assignment, alpha)
    return {"ef1": ef1_arcs, "efx": efx_arcs}[notion](costs, assignment, goods)


def unmet_envy(arcs: Arcs, payments: Payments) -> Arcs:
    """By how much the payments fall short on each arc."""
    return {(i, j): weight - (payments[i] - payments[j]) for (i, j), weight in arcs.items()}


def removes_envy(arcs: Arcs, payments: Payments) -> Truth:
    """The payments meet every arc."""
    return every(shortfall <= 0 for shortfall in unmet_envy(arcs, payments).values())


def cycle_weight(arcs: Arcs, cycle: Sequence[int]) -> Number:
    """The weight of cycle[0] → cycle[1] → … → cycle[0]. If it is positive, no payments meet those arcs."""
    return sum(arcs[arc] for arc in zip(cycle, [*cycle[1:], cycle[0]], strict=True))


@assumes(lambda table, payments: len(table[0]) == len(payments) == len(table))
@assumes(lambda table, i, k: 0 <= i < len(table) and 0 <= k < len(table))
def does_not_envy(table: Costs, payments: Payments, alpha: Number, i: int, k: int) -> Truth:
    """α·c_i(A_i) − p_i ≤ c_i(A_k) − p_k, on the bundle table."""
    return alpha * table[i][i] - payments[i] <= table[i][k] - payments[k]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def is_envy_free(costs: Costs, assignment: Assignment, payments: Payments, alpha: Number = 1) -> Truth:
    """No machine prefers another's jobs and payment to its own, with its own jobs discounted by α.

    >>> is_envy_free([[2], [3]], [0], [2, 0]), is_envy_free([[2], [3]], [0], [4, 0])
    (True, False)
    """
    table, machines = bundle_table(costs, assignment), range(len(costs))
    return every(does_not_envy(table, payments, alpha, i, k) for i in machines for k in machines)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def is_cyclic_envy_free(costs: Costs, assignment: Assignment, payments: Payments, alpha: Number = 1) -> Truth:
    """`is_envy_free`, towards the previous machine only."""
    table, m = bundle_table(costs, assignment), len(costs)
    return every(does_not_envy(table, payments, alpha, i, (i - 1) % m) for i in range(m))


def is_ef1(costs: Costs, assignment: Assignment, payments: Payments, goods: bool = False) -> Truth:
    """Envy-free up to one item.

    >>> is_ef1([[1, 5], [1, 5]], [0, 0], [1, 0]), is_efx([[1, 5], [1, 5]], [0, 0], [1, 0])
    (True, False)
    """
    return removes_envy(ef1_arcs(costs, assignment, goods), payments)


def is_efx(costs: Costs, assignment: Assignment, payments: Payments, goods: bool = False) -> Truth:
    """Envy-free up to any item."""
    return removes_envy(efx_arcs(costs, assignment, goods), payments)
