"""Fixed-size calls of the real contracted functions, for CrossHair.

Each call checks the function's contracts, and each harness also states a conclusion in its own words.
Costs are integers. A `Fraction` forks on each common divisor, so harnesses that meet one have few unknowns.
"""

from fractions import Fraction

from impl.contracts import ensure
from impl.mechanisms import on_jobs
from impl.mechanisms.anti_diagonal import anti_diagonal, settle_pair
from impl.mechanisms.auction import auction
from impl.mechanisms.cyclic import cyclic
from impl.mechanisms.envy_free_rounds import envy_free_rounds
from impl.mechanisms.heaviest_paths import has_payments
from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.normalized import normalized_repair, shortest_then_cheapest
from impl.mechanisms.payments import (
    balanced,
    least_subsidy,
    least_transfers,
    owed_by_portion,
    proportional_payments,
)
from impl.mechanisms.reallocation import Reallocation
from impl.mechanisms.reduction import embed, map_back, separating_total
from impl.mechanisms.round_robin import round_robin
from impl.spec.envy import EnvyGraph

HALF = Fraction(1, 2)


def _loads(table, assignment):
    return [sum(row[job] for job, at in enumerate(assignment) if at == i) for i, row in enumerate(table)]


def pair_step(a: int, b: int, c: int, d: int, longest: int) -> list[int]:
    """
    pre: 0 <= a <= longest and 0 <= d <= longest and b >= 0 and c >= 0
    post: 2 * _[0] <= 3 * longest and 2 * _[1] <= 3 * longest and _[0] + _[1] <= b + c
    """
    table = [[a, b], [c, d]]
    return _loads(table, settle_pair(table=table, i=0, j=1, longest=longest).owners)


def anti_diagonal_on_two(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: 2 * sum(_) <= a + b + c + d and 2 * max(_) <= 3 * max(a, d)
    """
    return _loads([[a, b], [c, d]], anti_diagonal(table=[[a, b], [c, d]]).assignment)


def normalized_repair_on_two(a: int, b: int, c: int) -> list[int]:
    """
    post: sum(_) <= a + b and max(_) <= max(a, a + b - c)
    """
    table = [[a, b], [c, a + b - c]]
    return _loads(table, normalized_repair(table=table).assignment)


def rounds_on_two(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: sum(_) == min(a + d, b + c)
    """
    return _loads([[a, b], [c, d]], envy_free_rounds(table=[[a, b], [c, d]]).assignment)


def heaviest_paths_on_a_ring(a: int, b: int, c: int) -> bool:
    """
    post: _ == (a + b + c > 0)
    """
    graph = EnvyGraph([[0, a, 0], [0, 0, b], [c, 0, 0]], [[1], [2], [0]])
    return not has_payments(graph=graph)


def second_prices(a: int, b: int, c: int, d: int) -> int:
    """
    post: _ == max(a, c) + max(b, d)
    """
    costs = [[a, b], [c, d]]
    return sum(second_price_payments(costs=costs, assignment=min_work(costs=costs)))


def separating_row_sum(a: int, b: int, longest: int) -> int:
    """
    pre: a >= 0 and b >= 0 and longest >= 0
    post: _ > 2 * longest and _ > longest + a + b
    """
    return separating_total(costs=[[a, b]], longest=longest)


def cyclic_on_two(a: int, b: int, c: int, d: int) -> tuple[int, ...]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: _ == (int(2 * c < a), int(2 * b >= d))
    """
    return cyclic(table=[[a, b], [c, d]], alpha=HALF).assignment


def auction_on_two(a: int, b: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0
    post: max(_) <= 6
    """
    # Machine 0 may win both bundles, and then goes up a level if they cost it more than the cap of 6.
    table = [[4, b], [a, 4]]
    return _loads(table, auction(table=table, alpha=Fraction(1, 6), rho=2).assignment)


def shortest_on_two(a: int, b: int, c: int) -> list[int]:
    """
    post: max(_) == min(max(a + b, 0), max(a, a + b - c), max(b, c)) and sum(_) <= a + b
    """
    costs = [[a, b], [c, a + b - c]]
    return _loads(costs, shortest_then_cheapest(costs=costs))


def taking_turns(a: int, b: int, c: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0
    post: _[0] >= min(a, b, c) and _[0] <= a + b + c - min(a, b, c) and _[1] in (1, 2)
    """
    costs = [[a, b, c], [1, 2, 3]]
    return _loads(costs, round_robin(costs=costs, goods=False))


def papers_payments(a: int, b: int) -> list[Fraction]:
    """
    pre: a <= b
    post: 2 * _[0] == a and 2 * _[1] == -b
    """
    return proportional_payments(costs=[[a], [b]], assignment=[0])


def owed_under_portions(a: int) -> list[Fraction]:
    """
    pre: a <= 6
    post: 3 * _[0] == a and _[1] == -2
    """
    return owed_by_portion(costs=[[a], [6]], assignment=[0], portions=[2, 1])


def subsidy(a: int) -> list[Fraction]:
    """
    pre: a <= 6
    post: _ == ([a, 0] if a >= 0 else [0, 0])
    """
    return least_subsidy(costs=[[a], [6]], assignment=[0], portions=[1, 1])


def transfers(a: int) -> list[Fraction]:
    """
    pre: 0 <= a <= 6
    post: 2 * _[0] == a and 2 * _[1] == -a
    """
    return least_transfers(costs=[[a], [6]], assignment=[0], portions=[1, 1])


def balancing(a: int, b: int) -> list[Fraction]:
    """
    post: 2 * _[0] == a - b and 2 * _[1] == b - a
    """
    return balanced(payments=[a, b], portions=[1, 1])


def there_and_back(a: int, paid: int) -> tuple:
    """
    pre: 0 <= a <= paid <= 10
    post: _ == ((0,), [paid])
    """
    # The new job costs the old machine 30 − a, and the new machine nothing.
    assert embed(costs=[[a]], total=30) == [[a, 30 - a], [30, 0]]
    return map_back(costs=[[a]], total=30, assignment=[0, 1], payments=[paid, 0], alpha=1)


def anti_diagonal_with_payments(a: int) -> tuple:
    """
    pre: a >= 0
    post: 2 * sum(_) == -abs(a - 4)
    """
    return on_jobs.anti_diagonal_on_jobs(costs=[[a], [4]], start=[0]).payments


def cyclic_with_payments(a: int) -> tuple:
    """
    pre: a >= 0
    post: _ == (0, 2) if a > 8 else 2 * _[0] == a and _[1] == 0
    """
    return on_jobs.cyclic_on_jobs(costs=[[a], [4]], start=[0], alpha=HALF).payments


def auction_with_payments(a: int) -> tuple:
    """
    pre: a >= 0
    post: _ == (0, 2) if a > 4 else 2 * _[0] == a and _[1] == 0
    """
    return on_jobs.auction_on_jobs(costs=[[a], [4]], start=[1], alpha=HALF).payments


def rounds_with_payments(a: int) -> Fraction:
    """
    pre: a >= 0
    post: _ == min(a, 4)
    """
    return sum(on_jobs.envy_free_rounds_on_jobs(costs=[[a], [4]], start=[0]).payments)


def reserves_with_payments(a: int) -> tuple[Fraction, ...]:
    """
    pre: a >= 0
    post: _ == ((a, 0) if a <= 4 else (0, 4))
    """
    return on_jobs.falling_reserves_on_jobs(costs=[[a], [4]], start=[0]).payments


def normalized_with_payments(a: int, goods: bool) -> Fraction:
    """
    pre: 0 <= a <= 6
    post: _ == -abs(a - 2)
    """
    return sum(on_jobs.normalized_on_jobs(costs=[[a, 6 - a], [2, 4]], start=[0, 1], goods=goods).payments)


def min_work_with_payments(a: int, b: int) -> tuple:
    """
    pre: a >= 0 and b >= 0
    post: _ == ((b, 0) if a <= b else (0, a))
    """
    return on_jobs.min_work_on_jobs(costs=[[a], [b]]).payments


def too_strong(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: 100 * max(_) <= 149 * max(a, d)
    """
    return _loads([[a, b], [c, d]], anti_diagonal(table=[[a, b], [c, d]]).assignment)


def breaks_a_contract(a: int, b: int, c: int, d: int) -> int:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: True
    """

    @ensure(lambda result: 2 * sum(_loads([[a, b], [c, d]], result.assignment)) <= a + b + c + d, "efficient")
    def changes_nothing(table):
        return Reallocation((0, 1), ())

    return len(changes_nothing(table=[[a, b], [c, d]]).assignment)


def vacuous(a: int) -> int:
    """
    pre: a < 0 < a
    post: False
    """
    return a
