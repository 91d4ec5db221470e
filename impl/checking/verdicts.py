"""What `check` decides, from plain lists. The claim `verdicts` ties each answer to its definition."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from impl.checking.units import WholeTerms, is_for, over_one_denominator, to_units
from impl.contracts import assumes, equals, ghost, invariant, promises
from impl.spec.envy import EnvyGraph, cycle_weight, ef1_arcs, efx_arcs, is_ef1, is_efx, is_graph, removes_envy
from impl.spec.numbers import Assignment, Costs, Number, Payments, all_payments
from impl.spec.portions import excess_by_portion, overloads_by_portion, paced_costs, paced_payments
from impl.spec.rivals import Fairness
from impl.spec.schedules import as_costs, bundle_table, is_schedule
from impl.spec.terms import Terms, is_repeat, job_counts


class Shortfall(NamedTuple):
    """The money by which fairness is missed, if the amount is positive, and the machines concerned.

    Under portions, envy is the money that the envier lacks, and that around a cycle is for a portion of 1.
    """

    machines: tuple[int, ...]
    amount: Number


class Envy(NamedTuple):
    """An arc, and a multiple of the amount by which the payments fall short on it."""

    envier: int
    envied: int
    scaled: Number


@assumes(lambda entries, allowed: len(allowed) == len(entries))
@assumes(lambda entries, allowed: all(len(row) == len(entries[0]) for row in allowed))
@assumes(lambda entries, allowed: all(any(row[job] for row in allowed) for job in range(len(entries[0]))))
@promises(
    lambda entries, result: len(result) == len(entries) and len(result[0]) == len(entries[0]),
    "the table keeps its size",
)
@promises(
    lambda entries, allowed, goods, result: all(
        result[i][job] == (-entry if goods else entry)
        for i, row in enumerate(entries)
        for job, entry in enumerate(row)
        if allowed[i][job]
    ),
    "an allowed pair has its cost, or minus its value",
)
@promises(
    lambda allowed, result: all(
        all(row[job] <= cost for row in result)
        and any(allowed[k][job] and row[job] == cost for k, row in enumerate(result))
        for i, own in enumerate(result)
        for job, cost in enumerate(own)
        if not allowed[i][job]
    ),
    "a forbidden pair counts as its job's dearest allowed one",
)
def judged_costs(entries: Costs, allowed: Sequence[Sequence[bool]], goods: bool) -> Costs:
    """The table on which fairness is judged, from a user's costs or values.

    >>> judged_costs([[0, 2], [3, 4], [5, 6]], [[False, True], [True, True], [True, True]], goods=True)
    [[-3, -2], [-3, -4], [-5, -6]]
    """
    signed = as_costs(entries) if goods else entries
    if all(all(row) for row in allowed):
        return signed
    machines, jobs = range(len(entries)), range(len(entries[0]))
    dearest = [max(signed[i][job] for i in machines if allowed[i][job]) for job in jobs]
    return [
        [cost if may else other for cost, may, other in zip(row, permits, dearest, strict=True)]
        for row, permits in zip(signed, allowed, strict=True)
    ]


@assumes(lambda allowed, assignment: all(len(row) == len(assignment) for row in allowed))
@promises(lambda assignment, result: 0 <= result <= len(assignment), "it is a job, or their number")
@promises(
    lambda allowed, assignment, result: all(
        0 <= assignment[job] < len(allowed) and allowed[assignment[job]][job] for job in range(result)
    ),
    "each earlier job is on a machine that may run it",
)
@promises(
    lambda allowed, assignment, result: (
        result == len(assignment)
        or not (0 <= assignment[result] < len(allowed) and allowed[assignment[result]][result])
    ),
    "this job is not",
)
def first_misplaced(allowed: Sequence[Sequence[bool]], assignment: Assignment) -> int:
    """The first job that is not on a machine that may run it. If there is none, the number of jobs.

    >>> first_misplaced([[True, False], [True, True]], [0, 0])
    1
    """
    for job, machine in enumerate(assignment):
        invariant(
            lambda: all(0 <= i < len(allowed) and allowed[i][j] for j, i in enumerate(assignment[:job]))
        )
        if not (0 <= machine < len(allowed) and allowed[machine][job]):
            return job
    return len(assignment)


@assumes(lambda allowed, pinned: all(len(row) == len(pinned) for row in allowed))
def usable_pairs(allowed: Sequence[Sequence[bool]], pinned: Sequence[int]) -> list[list[bool]]:
    """The allowed pairs that no pin rules out.

    >>> usable_pairs([[True, True], [False, True]], [-1, 1])
    [[True, False], [False, True]]
    """
    return [
        [may and (pin < 0 or pin == i) for may, pin in zip(row, pinned, strict=True)]
        for i, row in enumerate(allowed)
    ]


@assumes(lambda terms: len(terms.min_jobs) == len(terms.max_jobs))
@assumes(lambda terms, assignment: all(0 <= machine < len(terms.min_jobs) for machine in assignment))
@promises(lambda terms, result: 0 <= result <= len(terms.min_jobs), "it is a machine, or their number")
@promises(
    lambda terms, assignment, result: all(
        (terms.min_jobs[i] <= count and count <= terms.max_jobs[i]) == (i < result)
        for i, count in enumerate(job_counts(len(terms.min_jobs), assignment))
        if i <= result
    ),
    "each earlier machine is within its limits, and this one is not",
)
def first_outside_limits(terms: Terms, assignment: Assignment) -> int:
    """The first machine with too few or too many jobs. If there is none, the number of machines."""
    counts = job_counts(len(terms.min_jobs), assignment)
    for i, count in enumerate(counts):
        invariant(lambda: all(terms.min_jobs[k] <= counts[k] <= terms.max_jobs[k] for k in range(i)))
        if count < terms.min_jobs[i] or count > terms.max_jobs[i]:
            return i
    return len(terms.min_jobs)


@assumes(lambda first_copies, assignment: len(first_copies) <= len(assignment))
@promises(lambda first_copies, result: 0 <= result <= len(first_copies), "it is a job, or their number")
@promises(
    lambda first_copies, assignment, result: all(
        is_repeat(first_copies, assignment, job) == (job == result)
        for job in range(len(first_copies))
        if job <= result
    ),
    "no earlier job is a repeat, and this one is",
)
def first_repeat(first_copies: Sequence[int], assignment: Assignment) -> int:
    """The first job whose machine has an earlier copy of it. If there is none, `len(first_copies)`."""
    for job in range(len(first_copies)):
        invariant(
            lambda: all(not is_repeat(first_copies, assignment, other) for other in range(job)),
            "no repeat so far",
        )
        if is_repeat(first_copies, assignment, job):
            return job
    return len(first_copies)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, paces: len(paces) == len(costs))
@equals(lambda costs, assignment, paces: paced_costs(costs, assignment, paces))
def _paced(costs: Costs, assignment: Assignment, paces: Sequence[int]) -> Costs:
    """Without a copy of the table where it would be the same."""
    return costs if all(pace == 1 for pace in paces) else paced_costs(costs, assignment, paces)


def asks_one_notion(fairness: Fairness) -> bool:
    """Or none at all."""
    notions = fairness.proportional + fairness.envy_free + fairness.cyclic + fairness.ef1 + fairness.efx
    return notions <= 1


def graph_unit(fairness: Fairness) -> int:
    """What a unit of the table weighs in `envy_graph`, at a pace of 1. With it, α needs no fraction."""
    return 1 if fairness.ef1 or fairness.efx else fairness.denominator


@assumes(lambda costs, assignment, paces: is_schedule(costs, assignment) and len(paces) == len(costs))
@assumes(lambda fairness: asks_one_notion(fairness))
@promises(lambda costs, result: len(result.weights) == len(costs) and is_graph(result), "it is a graph")
@promises(
    lambda costs, assignment, fairness, paces, result: (
        not fairness.ef1
        or all(
            removes_envy(result, paid)
            == is_ef1(paced_costs(costs, assignment, paces), assignment, paid, fairness.goods)
            for paid in all_payments(len(costs))
        )
    ),
    "for EF1 it agrees with the definition",
)
@promises(
    lambda costs, assignment, fairness, paces, result: (
        not fairness.efx
        or all(
            removes_envy(result, paid)
            == is_efx(paced_costs(costs, assignment, paces), assignment, paid, fairness.goods)
            for paid in all_payments(len(costs))
        )
    ),
    "for EFX it agrees with the definition",
)
@promises(
    lambda costs, fairness, result: (
        fairness.ef1
        or fairness.efx
        or all(
            len(seen) == (len(costs) if fairness.envy_free else 1 if fairness.cyclic else 0)
            and all(k == ((i - 1) % len(costs) if fairness.cyclic else at) for at, k in enumerate(seen))
            for i, seen in enumerate(result.looks_at)
        )
    ),
    "otherwise a machine looks at all, at the one before it, or at none",
)
@promises(
    lambda costs, assignment, fairness, paces, result: (
        not (fairness.envy_free or fairness.cyclic)
        or all(
            result.weights[i][k]
            == fairness.numerator * paces[i] * row[i] - fairness.denominator * paces[k] * cost
            for i, row in enumerate(bundle_table(costs, assignment))
            for k, cost in enumerate(row)
        )
    ),
    "and an arc weighs its α-envy",
)
def envy_graph(costs: Costs, assignment: Assignment, fairness: Fairness, paces: Sequence[int]) -> EnvyGraph:
    """The notion's graph on the paced costs, in `graph_unit`. It has no arcs unless the notion is of envy.

    >>> envy_graph([[1, 2, 3], [4, 5, 6]], [0, 1, 0], Fairness(False, False, True, 1, 10), [1, 1])
    EnvyGraph(weights=[[-36, -16], [-95, -45]], looks_at=[[1], [0]])
    """
    if fairness.ef1:
        return ef1_arcs(_paced(costs, assignment, paces), assignment, fairness.goods)
    if fairness.efx:
        return efx_arcs(_paced(costs, assignment, paces), assignment, fairness.goods)
    m = len(costs)
    if not (fairness.envy_free or fairness.cyclic):
        nothing = [0] * m
        return EnvyGraph([nothing for _ in costs], [range(0) for _ in costs])
    table = bundle_table(costs, assignment)
    own = [fairness.numerator * paces[i] * row[i] for i, row in enumerate(table)]
    rates = [fairness.denominator * pace for pace in paces]
    weights = [[own[i] - rates[k] * cost for k, cost in enumerate(row)] for i, row in enumerate(table)]
    return EnvyGraph(weights, [[(i - 1) % m] if fairness.cyclic else range(m) for i in range(m)])


@assumes(lambda payments, whole: len(payments) == len(whole.paces))
def on_graph(payments: Payments, whole: WholeTerms, fairness: Fairness) -> list[Number]:
    """What the user's money weighs in `envy_graph`."""
    unit = graph_unit(fairness)
    return paced_payments([unit * payment for payment in to_units(payments, whole)], whole.paces)


@ghost
def _is_worst_before(
    graph: EnvyGraph, paid: Payments, scale: Number, worst: Envy, row: int, end: int
) -> bool:
    """It is nothing or an arc, and none falls shorter that comes before the place `end` of this row."""
    envier, envied, amount = worst
    is_arc = 0 <= envier < len(paid) and envied in graph.looks_at[envier]
    is_its = (
        amount > 0
        and is_arc
        and amount == scale * graph.weights[envier][envied] - paid[envier] + paid[envied]
    )
    return (is_its or amount == envier == envied == 0) and all(
        scale * weights[k] - paid[i] + paid[k] <= amount
        for i, weights in enumerate(graph.weights)
        for at, k in enumerate(graph.looks_at[i])
        if (i, at) < (row, end)
    )


@assumes(lambda graph: is_graph(graph))
@assumes(lambda graph, paid: len(paid) == len(graph.weights))
@promises(
    lambda result: result.scaled > 0 or result.scaled == result.envier == result.envied == 0,
    "the amount is positive, or all is 0",
)
@promises(
    lambda graph, paid, scale, result: all(
        scale * row[k] - paid[i] + paid[k] <= result.scaled
        for i, row in enumerate(graph.weights)
        for k in graph.looks_at[i]
    ),
    "no arc falls shorter",
)
@promises(
    lambda graph, paid, scale, result: (
        result.scaled == 0
        or (
            0 <= result.envier < len(paid)
            and result.envied in graph.looks_at[result.envier]
            and result.scaled
            == scale * graph.weights[result.envier][result.envied] - paid[result.envier] + paid[result.envied]
        )
    ),
    "a positive amount is that of its arc",
)
def worst_envy(graph: EnvyGraph, paid: Payments, scale: Number) -> Envy:
    """The first arc on which the payments `paid` / `scale` fall shortest. The amount is 0 if they meet all.

    >>> worst_envy(EnvyGraph([[0, 2], [-3, 0]], [[1], [0]]), [1, 0], 2)
    Envy(envier=0, envied=1, scaled=3)
    """
    worst = Envy(0, 0, 0)
    for i, row in enumerate(graph.weights):
        invariant(lambda: _is_worst_before(graph, paid, scale, worst, i, 0), "the worst so far")
        for at, k in enumerate(graph.looks_at[i]):
            if TYPE_CHECKING:
                invariant(lambda: _is_worst_before(graph, paid, scale, worst, i, at), "the worst so far")
            amount = scale * row[k] - paid[i] + paid[k]
            if amount > worst.scaled:
                worst = Envy(i, k, amount)
    return worst


@ghost
def _is_worst_share(
    costs: Costs, assignment: Assignment, payments: Payments, whole: WholeTerms, found: Shortfall
) -> bool:
    """It names the first of the machines that are furthest over their fair shares, and by how much money."""
    portions, worst = whole.terms.portions, found.machines[0]
    overloads = overloads_by_portion(costs, assignment, to_units(payments, whole), portions)
    return (
        len(found.machines) == 1
        and 0 <= worst < len(costs)
        and found.amount * sum(portions) * whole.denominator == overloads[worst]
        and all(x < overloads[worst] if i < worst else x <= overloads[worst] for i, x in enumerate(overloads))
    )


@ghost
def _is_worst_arc(
    graph: EnvyGraph, payments: Payments, whole: WholeTerms, fairness: Fairness, found: Shortfall
) -> bool:
    """It names an arc on which the payments fall shortest, and the money that the envier lacks."""
    paid, envier, envied = on_graph(payments, whole, fairness), found.machines[0], found.machines[1]
    lack = found.amount * whole.denominator * graph_unit(fairness) * whole.paces[envier]
    is_arc = envied in graph.looks_at[envier]
    return (
        len(found.machines) == 2
        and 0 <= envier < len(paid)
        and (
            lack == 0
            or (lack > 0 and is_arc and lack == graph.weights[envier][envied] - paid[envier] + paid[envied])
        )
        and all(
            row[k] - paid[i] + paid[k] <= lack
            for i, row in enumerate(graph.weights)
            for k in graph.looks_at[i]
        )
    )


@assumes(lambda costs, assignment, whole: is_schedule(costs, assignment) and is_for(costs, whole))
@assumes(lambda costs, payments, graph: len(payments) == len(graph.weights) == len(costs) and is_graph(graph))
@assumes(lambda fairness: fairness.denominator > 0)
@promises(
    lambda costs, assignment, payments, whole, fairness, result: (
        not fairness.proportional or _is_worst_share(costs, assignment, payments, whole, result)
    ),
    "the worst share",
)
@promises(
    lambda payments, whole, fairness, graph, result: (
        fairness.proportional or _is_worst_arc(graph, payments, whole, fairness, result)
    ),
    "the worst arc",
)
def shortfall(
    costs: Costs,
    assignment: Assignment,
    payments: Payments,
    whole: WholeTerms,
    fairness: Fairness,
    graph: EnvyGraph,
) -> Shortfall:
    """How far the user's payments are from fair. `graph` is the schedule's `envy_graph`."""
    if fairness.proportional:
        portions = whole.terms.portions
        overloads = overloads_by_portion(costs, assignment, to_units(payments, whole), portions)
        worst = max(range(len(costs)), key=lambda i: overloads[i])
        return Shortfall((worst,), overloads[worst] / Fraction(sum(portions) * whole.denominator))
    # Over one denominator, so that the m² comparisons are between integers.
    numerators, scale = over_one_denominator(payments)
    envier, envied, scaled = worst_envy(graph, on_graph(numerators, whole, fairness), scale)
    unit = scale * whole.denominator * graph_unit(fairness) * whole.paces[envier]
    return Shortfall((envier, envied), scaled / Fraction(unit))


@assumes(lambda costs, assignment, whole: is_schedule(costs, assignment) and is_for(costs, whole))
@assumes(lambda graph, cycle: is_graph(graph) and all(0 <= i < len(graph.weights) for i in cycle))
@assumes(lambda fairness: fairness.denominator > 0)
def obstacle(
    costs: Costs,
    assignment: Assignment,
    whole: WholeTerms,
    fairness: Fairness,
    graph: EnvyGraph,
    cycle: tuple[int, ...],
) -> Shortfall:
    """Why no payments are fair: the excess over the mean row sum, or the envy around the graph's cycle."""
    portions = whole.terms.portions
    amount = (
        excess_by_portion(costs, assignment, portions) / Fraction(sum(portions) * whole.denominator)
        if fairness.proportional
        else cycle_weight(graph, cycle) * whole.unit / Fraction(graph_unit(fairness))
    )
    return Shortfall(cycle, amount)
