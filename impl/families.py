"""The instances that make the paper's bounds tight."""

from fractions import Fraction

from impl.contracts import equals, require
from impl.spec.numbers import Number


@require(lambda machines, jobs: jobs >= machines >= 2)
@require(lambda epsilon: 0 < 2 * epsilon <= 1)
@equals(
    lambda machines, jobs, epsilon: [
        [
            0 if j >= machines else 1 if j == i else (1 if j < i else 3 - epsilon) * Fraction(1, 2)
            for j in range(jobs)
        ]
        for i in range(machines)
    ]
)
def lower_bound_instance(machines: int, jobs: int, epsilon: Number) -> list[list[Number]]:
    """Theorem 2: OPT is 1, and every mean-efficient schedule is longer than 3/2 − ε.

    >>> [[str(cost) for cost in row] for row in lower_bound_instance(2, 3, Fraction(1, 5))]
    [['1', '7/5', '0'], ['1/2', '1', '0']]
    """
    half = Fraction(1, 2)
    above, padding = (3 - epsilon) * half, [0] * (jobs - machines)
    return [[*[half] * i, 1, *[above] * (machines - i - 1), *padding] for i in range(machines)]


@require(lambda agents, goods: goods >= agents >= 2)
@equals(
    lambda agents, goods: [
        [
            (1 if j == agents - 1 else 0)
            if i == 0 or j >= agents
            else (Fraction(agents * (agents + 1), agents - 1) if j == agents - 1 else 1)
            for j in range(goods)
        ]
        for i in range(agents)
    ]
)
def goods_impossibility_instance(agents: int, goods: int) -> list[list[Number]]:
    """Theorem 4: everyone can have value 1, yet every mean-efficient allocation leaves an agent with 0.

    >>> [[str(value) for value in row] for row in goods_impossibility_instance(2, 3)]
    [['0', '1', '0'], ['1', '6', '0']]
    """
    prize, padding = Fraction(agents * (agents + 1), agents - 1), [0] * (goods - agents)
    first = [*[0] * (agents - 1), 1, *padding]
    return [first, *([*[1] * (agents - 1), prize, *padding] for _ in range(agents - 1))]
