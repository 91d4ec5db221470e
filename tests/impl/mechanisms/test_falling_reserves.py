"""`falling_reserves`, against brute force, with several rounds and with several seats."""

import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate, product
from math import prod

import pytest

from impl.contracts import ViolationError
from impl.mechanisms.falling_reserves import falling_reserves
from impl.mechanisms.placement import Placement, cheapest_placement, is_cleared, only_full_machines_charge
from impl.mechanisms.plans import Round, best_plan, places_all, plan_factor
from tests.oracles import oracle
from tests.strategies import tree_table


def served(plan):
    return prod(sum(seats**power for power in range(reserve + 1)) for seats, reserve in plan) - 1


def factor(plan):
    return max(used * each[1] for used, each in zip(accumulate(each[0] for each in plan), plan, strict=True))


def random_plan(chance, machines):
    plan = []
    while not plan or served(plan) < machines:
        plan.append(Round(chance.randint(1, 2), chance.choice([1, 1, 2, 3])))
    return plan


def checked(table, plan):
    """The result, once it is seen to be fair, within the factor, and what its steps say."""
    result, longest = falling_reserves(table, plan), max(row[i] for i, row in enumerate(table))
    assert oracle.is_fair(table, result.assignment, result.payments, "envy-free")
    assert oracle.objective(table, result.assignment) <= factor(plan) * longest
    assert sorted(move for step in result.steps for move in step.moves) == [*enumerate(result.assignment)]
    for step, (seats, reserve) in zip(result.steps, plan, strict=False):
        assert max(Counter(i for _, i in step.moves).values()) <= seats
        assert all(table[i][bundle] <= reserve * longest for bundle, i in step.moves)
    return result


def test_falling_reserves_is_fair_over_several_rounds_and_seats():
    chance, seen = random.Random(0), Counter()
    for _ in range(150):
        table = tree_table(chance, m := chance.randint(1, 24))
        for plan in (best_plan(m), random_plan(chance, m)):
            assignment, steps, _ = checked(table, plan)
            seen[f"{len(steps)} rounds"] += 1
            seen["two seats, then more"] += len(steps) > 1 and len(steps[0].moves) > len(
                dict(map(reversed, steps[0].moves))
            )
            loads = oracle.loads(table, assignment)
            seen["the fees matter"] += not oracle.is_fair(table, assignment, loads, "envy-free")
    assert (
        min(seen[each] for each in ("2 rounds", "3 rounds", "two seats, then more", "the fees matter")) >= 3
    )


def test_zeros_ties_and_fractions():
    chance = random.Random(1)
    for _ in range(200):
        m, longest = chance.randint(1, 6), chance.randint(0, 2)
        table = [[Fraction(chance.randint(0, 4), 3) for _ in range(m)] for _ in range(m)]
        for k in range(m):
            table[k][k] = Fraction(longest, 3)
        checked(table, random_plan(chance, m))


def least_fees(table, waiting, owners, leaving):
    """Raise each fee until no bundle would rather move there."""
    fees = [0] * len(table)
    for _, (k, i), j in product(table, enumerate(owners), range(len(table))):
        if waiting[k]:
            fees[j] = max(fees[j], (table[i][k] + fees[i] if i >= 0 else leaving) - table[j][k])
    return fees


def test_a_round_is_cheapest_and_then_places_the_most():
    chance, decided_by_number = random.Random(2), 0
    for _ in range(150):
        m, seats, reserve = chance.randint(2, 4), chance.randint(1, 2), chance.randint(1, 3)
        table = [[chance.randint(0, 5) if i != k else reserve for k in range(m)] for i in range(m)]
        waiting = [chance.random() < 0.9 for _ in range(m)]
        ranks = {
            owners: (sum(table[i][k] - reserve for k, i in enumerate(owners) if i >= 0), owners.count(-1))
            for owners in product(*(range(-1, m if waits else 0) for waits in waiting))
            if all(owners.count(i) <= seats for i in range(m))
        }
        best = min(ranks.values())
        owners, fees = cheapest_placement(table, waiting, seats, reserve)
        assert ranks[owners] == best
        rises = [Fraction(cost - best[0], best[1] - left) for cost, left in ranks.values() if left < best[1]]
        assert list(fees) == least_fees(table, waiting, owners, reserve + min([reserve, *rises]))
        decided_by_number += (best[0], best[1] + 1) in ranks.values()
    assert decided_by_number > 30


@pytest.mark.parametrize(
    ("owners", "fees", "accepted"),
    [
        ((-1, 0, 1), (1, 1, 0), True),
        ((-1, 0, 1), (0, 0, 0), False),  # Bundle 0 is not above the reserve at home.
        ((-1, 0, 1), (9, 1, 0), False),  # Bundle 1 would rather be at home.
        ((-1, 0, 1), (1, 1, 1), False),  # Machine 2 charges for a free seat.
        ((0, 0, 1), (0, 0, 0), False),  # Machine 0 has one seat.
        ((0, -1, 1), (2, 1, 0), False),  # Machine 0 passed over a cheaper bundle.
    ],
)
def test_a_false_certificate_is_refused(owners, fees, accepted):
    table, placement = [[2, 0, 9], [9, 2, 0], [9, 9, 2]], Placement(owners, fees)
    assert (
        only_full_machines_charge(placement, 1) and is_cleared(table, [True] * 3, placement, 2)
    ) is accepted


def plans_of(most, used=0):
    """Each plan within this factor whose reserves are as high as that allows."""
    for seats in range(1, most - used + 1):
        first = Round(seats, most // (used + seats))
        yield [first]
        yield from ([first, *rest] for rest in plans_of(most, used + seats))


@pytest.mark.parametrize("most", range(1, 14))
def test_no_plan_has_a_lesser_factor_than_the_default(most):
    machines = max(map(served, plans_of(most)))
    assert [plan_factor(best_plan(machines + more)) for more in (0, 1)] == [most, most + 1]
    assert served(best_plan(machines)) == machines and factor(best_plan(machines)) == most


def test_a_second_seat_first_lowers_the_factor_at_1_048_320_machines():
    one_seat = [served([(1, most // t) for t in range(1, most + 1)]) for most in range(1, 13)]
    assert [plan_factor(best_plan(machines + 1)) for machines in one_seat] == [*range(2, 13), 12]
    assert one_seat[-1] + 1 == 1_048_320


@pytest.mark.parametrize("ell", range(1, 6))
def test_the_default_plan_has_the_rate(ell):
    assert plan_factor(best_plan(2 ** (ell * 2 ** (ell - 1)))) <= 2 ** (ell + 1)


def test_a_huge_reserve_takes_no_huge_sum():
    assert places_all([Round(2, 10**12)], 50)


@pytest.mark.parametrize("plan", [[], [Round(1, 1)], [Round(0, 9)], [Round(1, 9), Round(1, 0)]])
def test_a_plan_outside_the_theorem_is_refused(plan):
    with pytest.raises(ViolationError):
        falling_reserves([[1, 1], [1, 1]], plan)
