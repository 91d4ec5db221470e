"""Every envy notion, as the paper defines it and as one kind of graph. The two are proved to agree."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import (
    Assignment,
    Costs,
    Number,
    Payments,
    Truth,
    all_payments,
    every,
    largest,
    smallest,
    some,
)
from impl.spec.schedules import bundle_table, bundles, is_schedule, loads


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


@assumes(lambda table, payments: len(table[0]) == len(payments) == len(table))
@assumes(lambda table, i, k: 0 <= i < len(table) and 0 <= k < len(table))
def does_not_envy_without(
    table: Costs, payments: Payments, goods: bool, cost: Number, i: int, k: int
) -> Truth:
    """Machine i does not envy k once it drops an item of this cost: its own chore, or k's good."""
    own, other = (table[i][i], table[i][k] - cost) if goods else (table[i][i] - cost, table[i][k])
    return own - payments[i] <= other - payments[k]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def is_ef1(costs: Costs, assignment: Assignment, payments: Payments, goods: bool = False) -> Truth:
    """Envy-free once some item is dropped, if there is one. With `goods`, `costs` are the negated values.

    This takes m²n steps. `ef1_arcs` gives the same verdict in mn + m².

    >>> is_ef1([[1, 5], [1, 5]], [0, 0], [1, 0]), is_efx([[1, 5], [1, 5]], [0, 0], [1, 0])
    (True, False)
    """
    table, machines = bundle_table(costs, assignment), range(len(costs))
    return every(
        some(
            does_not_envy_without(table, payments, goods, costs[i][job], i, k)
            for job, holder in enumerate(assignment)
            if holder == (k if goods else i)
        )
        if (k if goods else i) in assignment
        else does_not_envy(table, payments, 1, i, k)
        for i in machines
        for k in machines
    )


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def is_efx(costs: Costs, assignment: Assignment, payments: Payments, goods: bool = False) -> Truth:
    """`is_ef1`, whichever item is dropped, even one of cost zero."""
    table, machines = bundle_table(costs, assignment), range(len(costs))
    return every(
        every(
            does_not_envy_without(table, payments, goods, costs[i][job], i, k)
            for job, holder in enumerate(assignment)
            if holder == (k if goods else i)
        )
        if (k if goods else i) in assignment
        else does_not_envy(table, payments, 1, i, k)
        for i in machines
        for k in machines
    )


class EnvyGraph(NamedTuple):
    """Machine i must be paid at least `weights[i][k]` more than each k in `looks_at[i]`.

    Such a pair (i, k) is an arc. The weight of any other pair means nothing.
    """

    weights: Costs
    looks_at: Sequence[Sequence[int]]


def is_graph(graph: EnvyGraph) -> bool:
    """There is a weight for each pair of machines, and machines look only at machines."""
    m = len(graph.weights)
    return (
        len(graph.weights[0]) == m
        and len(graph.looks_at) == m
        and all(0 <= k < m for seen in graph.looks_at for k in seen)
    )


@assumes(lambda graph: is_graph(graph))
@assumes(lambda graph, payments: len(payments) == len(graph.weights))
def removes_envy(graph: EnvyGraph, payments: Payments) -> Truth:
    """The payments meet every arc."""
    return every(
        payments[i] >= row[k] + payments[k] for i, row in enumerate(graph.weights) for k in graph.looks_at[i]
    )


@assumes(lambda graph: is_graph(graph))
def is_cycle(graph: EnvyGraph, machines: Sequence[int]) -> bool:
    """Each of these machines looks at the next, and the last at the first."""
    return (
        len(machines) > 0
        and all(0 <= i < len(graph.weights) for i in machines)
        and all(machines[(at + 1) % len(machines)] in graph.looks_at[i] for at, i in enumerate(machines))
    )


@assumes(lambda graph: is_graph(graph))
@assumes(lambda graph, machines: all(0 <= i < len(graph.weights) for i in machines))
def cycle_weight(graph: EnvyGraph, machines: Sequence[int]) -> Number:
    """The weight of machines[0] → machines[1] → … → machines[0]. No payments meet a positive cycle."""
    return sum(graph.weights[i][machines[(at + 1) % len(machines)]] for at, i in enumerate(machines))


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def envy_arcs(costs: Costs, assignment: Assignment, alpha: Number = 1) -> EnvyGraph:
    """α-envy-freeness: each machine looks at all, itself included (Definition 6.1)."""
    table = bundle_table(costs, assignment)
    own = [alpha * row[i] for i, row in enumerate(table)]
    weights = [[own[i] - other for other in row] for i, row in enumerate(table)]
    return EnvyGraph(weights, [range(len(costs)) for _ in costs])


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def cyclic_arcs(costs: Costs, assignment: Assignment, alpha: Number = 1) -> EnvyGraph:
    """α-cyclic envy-freeness: each machine looks only at the one before it (Definition 6.4)."""
    m = len(costs)
    own, previous = loads(costs, assignment), loads(costs, [(machine + 1) % m for machine in assignment])
    # One arc leads to each machine, so all can share a row, and a ring takes m numbers rather than m².
    into = [alpha * own[(k + 1) % m] - previous[(k + 1) % m] for k in range(m)]
    return EnvyGraph([into for _ in costs], [[(i - 1) % m] for i in range(m)])


@assumes(lambda row, jobs: all(0 <= job < len(row) for job in jobs))
def _relief(row: Sequence[Number], jobs: Sequence[int], goods: bool, least: bool) -> Number:
    """The most, or the least, by which dropping one of these items lowers a machine's envy."""
    amounts = [-row[job] if goods else row[job] for job in jobs]
    return (smallest(amounts) if least else largest(amounts)) if jobs else 0


@ghost
def _is_relief(
    relief: Number, row: Sequence[Number], assignment: Assignment, holder: int, goods: bool, least: bool
) -> bool:
    """It is `_relief` of this machine's bundle."""
    amounts, jobs = [-cost if goods else cost for cost in row], range(len(row))
    is_bound = all(
        relief <= amounts[j] if least else relief >= amounts[j] for j in jobs if assignment[j] == holder
    )
    is_item = any(relief == amounts[j] for j in jobs if assignment[j] == holder)
    return is_bound and (is_item if holder in assignment else relief == 0)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@promises(lambda costs, result: len(result.weights) == len(costs), "a row for each machine")
@promises(lambda result: is_graph(result), "it is a graph")
@promises(
    lambda costs, result: all(list(seen) == list(range(len(costs))) for seen in result.looks_at),
    "each machine looks at all",
)
@promises(
    lambda costs, assignment, goods, least, result: all(
        _is_relief(envy - result.weights[i][k], costs[i], assignment, k if goods else i, goods, least)
        for i, row in enumerate(envy_arcs(costs, assignment).weights)
        for k, envy in enumerate(row)
    ),
    "an arc is the envy, less the item dropped",
)
def _arcs_up_to_one(costs: Costs, assignment: Assignment, goods: bool, least: bool) -> EnvyGraph:
    held, graph = bundles(len(costs), assignment), envy_arcs(costs, assignment)
    own = [_relief(row, held[i], goods, least) for i, row in enumerate(costs)]
    weights = [
        [envy - (_relief(costs[i], held[k], goods, least) if goods else own[i]) for k, envy in enumerate(row)]
        for i, row in enumerate(graph.weights)
    ]
    return EnvyGraph(weights, graph.looks_at)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@promises(lambda costs, result: len(result.weights) == len(costs), "a row for each machine")
@promises(lambda result: is_graph(result), "it is a graph")
@promises(
    lambda costs, assignment, goods, result: all(
        removes_envy(result, paid) == is_ef1(costs, assignment, paid, goods)
        for paid in all_payments(len(costs))
    ),
    "the arcs agree with the definition",
)
def ef1_arcs(costs: Costs, assignment: Assignment, goods: bool = False) -> EnvyGraph:
    """Envy-freeness once the largest item is dropped. With `goods`, `costs` are the negated values."""
    return _arcs_up_to_one(costs, assignment, goods, False)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@promises(lambda costs, result: len(result.weights) == len(costs), "a row for each machine")
@promises(lambda result: is_graph(result), "it is a graph")
@promises(
    lambda costs, assignment, goods, result: all(
        removes_envy(result, paid) == is_efx(costs, assignment, paid, goods)
        for paid in all_payments(len(costs))
    ),
    "the arcs agree with the definition",
)
def efx_arcs(costs: Costs, assignment: Assignment, goods: bool = False) -> EnvyGraph:
    """Envy-freeness once the smallest item is dropped, even one of cost zero."""
    return _arcs_up_to_one(costs, assignment, goods, True)
