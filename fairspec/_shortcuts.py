"""Faster ways to the value of a definition that tries every trade or every schedule.

Each runs verified code. The claims `envy-freeable` and `exact-search` say why the value is the same.
Unknown numbers get one formula, where these would branch.
"""

from collections.abc import Sequence

from impl.checking.exact_search.checker import search_below
from impl.mechanisms.heaviest_paths import has_payments
from impl.model.unknown import unknowns_in
from impl.spec import public
from impl.spec.envy import envy_arcs
from impl.spec.numbers import Assignment, Costs, Number, Truth
from impl.spec.rivals import Fairness
from impl.spec.schedules import signed
from impl.spec.terms import Terms

_ANY_SCHEDULE = Fairness(proportional=False, envy_free=False, cyclic=False, numerator=1, denominator=1)


def is_locally_efficient(costs: Costs, assignment: Assignment, alpha: Number, goods: bool = False) -> Truth:
    if unknowns_in(costs):
        return public.is_locally_efficient(costs, assignment, alpha, goods=goods)
    return has_payments(envy_arcs(signed(costs, goods), assignment, alpha))


def optimal_makespan(costs: Costs, allowed: Sequence[Sequence[bool]] | None = None) -> Number:
    if unknowns := unknowns_in(costs):
        return unknowns[0].optimal_makespan(costs)
    m, n = len(costs), len(costs[0])
    allowed = allowed or [[True] * n] * m
    # The search places the last job first, and prunes soonest if that is the largest.
    order = sorted(range(n), key=lambda job: abs(min(row[job] for row in costs)))
    costs, allowed = ([[row[job] for job in order] for row in table] for table in (costs, allowed))
    # Some schedule reaches this ceiling, so it is OPT if none is below it.
    loads: list[Number] = [0] * m
    for job in reversed(range(n)):
        load, machine = min((loads[i] + costs[i][job], i) for i in range(m) if allowed[i][job])
        loads[machine] = load
    no_terms = Terms([1] * m, [0] * m, [0] * m, [n] * m, [-1] * n)
    try:
        return search_below(costs, allowed, _ANY_SCHEDULE, no_terms, [1] * m, [], max(loads)).makespan
    except RecursionError:
        raise RecursionError(
            f"the exact search over {n:,} jobs ran out of stack; for bounds on OPT, use solve(costs, 'none')"
        ) from None


def maximin_share(costs: Costs, machine: int, goods: bool) -> Number:
    longest = optimal_makespan(signed([costs[machine]] * len(costs), goods))
    return -longest if goods else longest
