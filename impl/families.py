"""The instances behind the lower bounds on the price of fairness."""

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


@require(lambda machines, jobs: jobs >= machines >= 1)
@require(lambda gap: gap >= 0)
@equals(
    lambda machines, jobs, gap: [
        [0 if j >= machines else 1 if i == j else gap if i == j + 1 else 1 + gap for j in range(jobs)]
        for i in range(machines)
    ]
)
def envy_chain_instance(machines: int, jobs: int, gap: Number) -> list[list[Number]]:
    """OPT is 1, and if gap < α − 1/m, no α-envy-free schedule is shorter than 1 + gap.

    >>> [[str(cost) for cost in row] for row in envy_chain_instance(3, 4, Fraction(1, 2))]
    [['1', '3/2', '3/2', '0'], ['1/2', '1', '3/2', '0'], ['3/2', '1/2', '1', '0']]
    """
    dear, padding = 1 + gap, [0] * (jobs - machines)
    others = [[*[dear] * (i - 1), gap, 1, *[dear] * (machines - i - 1), *padding] for i in range(1, machines)]
    return [[1, *[dear] * (machines - 1), *padding], *others]


@require(lambda machines, jobs: machines >= jobs >= 1)
@require(lambda gap: gap >= 0)
@equals(
    lambda machines, jobs, gap: [
        [
            (1 if j == jobs - 1 else gap) if i == machines - 1 else (1 + gap if j == jobs - 1 else 1)
            for j in range(jobs)
        ]
        for i in range(machines)
    ]
)
def few_jobs_instance(machines: int, jobs: int, gap: Number) -> list[list[Number]]:
    """OPT is 1, and if gap < (n − 1)/(m + n − 2), no proportional schedule is shorter than 1 + gap.

    >>> [[str(cost) for cost in row] for row in few_jobs_instance(3, 2, Fraction(1, 4))]
    [['1', '5/4'], ['1', '5/4'], ['1/4', '1']]
    """
    dear = 1 + gap
    return [*([*[1] * (jobs - 1), dear] for _ in range(machines - 1)), [*[gap] * (jobs - 1), 1]]


@require(lambda machines, jobs: machines > jobs >= 1)
@equals(
    lambda machines, jobs: [
        [
            2 ** (i - jobs + 1)
            if i >= jobs
            else (
                1 - Fraction(i - j, 2 * (jobs - 1 - j)) if j < i else 1 if j == i else 2 ** (machines - jobs)
            )
            for j in range(jobs)
        ]
        for i in range(machines)
    ]
)
def envy_unbounded_instance(machines: int, jobs: int) -> list[list[Number]]:
    """OPT is 1, and with ℓ = m − n and n large enough, no envy-free schedule is shorter than 2^ℓ.

    >>> [[str(cost) for cost in row] for row in envy_unbounded_instance(5, 3)]
    [['1', '4', '4'], ['3/4', '1', '4'], ['1/2', '1/2', '1'], ['2', '2', '2'], ['4', '4', '4']]
    """
    spare = machines - jobs
    fast = [
        [*(1 - Fraction(i - j, 2 * (jobs - 1 - j)) for j in range(i)), 1, *[2**spare] * (jobs - 1 - i)]
        for i in range(jobs)
    ]
    return [*fast, *([2 ** (rank + 1)] * jobs for rank in range(spare))]


@require(lambda index, growth: index >= 0 and growth >= 2)
def layer_of(index: int, growth: int) -> int:
    """The e for which growth^e ≤ index + 1 < growth^(e + 1).

    >>> [layer_of(index, 2) for index in range(8)]
    [0, 1, 1, 2, 2, 2, 2, 3]
    """
    return sum(growth ** (e + 1) <= index + 1 for e in range(index))


@require(lambda machines, fast, slow: fast >= 1 and slow >= 1 and machines >= fast + slow)
@equals(
    lambda machines, fast, slow: [
        [
            2 ** min(i - fast + 1, slow)
            if i >= fast
            else 2**slow
            if layer_of(i, 2) > layer_of(j // 8, 2)
            else (1 + Fraction(2 ** layer_of(i, 2), 2 ** layer_of(j // 8, 2))) / 2
            for j in range(8 * fast)
        ]
        for i in range(machines)
    ]
)
def pyramid_instance(machines: int, fast: int, slow: int) -> list[list[Number]]:
    """OPT is at most 8, and with enough fast machines, no EF1 schedule is shorter than 2^slow.

    Each fast machine has eight jobs of its own, which are alike.

    >>> [[str(cost) for cost in row[::8]] for row in pyramid_instance(5, 3, 2)]
    [['1', '3/4', '3/4'], ['4', '1', '1'], ['4', '1', '1'], ['2', '2', '2'], ['4', '4', '4']]
    """
    layers, dear = [layer_of(i, 2) for i in range(fast)], 2**slow
    costs = [[dear if e > d else (1 + Fraction(2**e, 2**d)) / 2 for d in layers] for e in layers]
    others = [[2 ** min(rank + 1, slow)] * (8 * fast) for rank in range(machines - fast)]
    return [*([row[j // 8] for j in range(8 * fast)] for row in costs), *others]


@require(lambda machines, growth: machines >= 1 and growth >= 2)
@require(lambda cheap, dear: 0 < cheap <= 1 <= dear)
@equals(
    lambda machines, growth, cheap, dear: [
        [
            1
            if layer_of(i, growth) == layer_of(j, growth)
            else (cheap if layer_of(i, growth) < layer_of(j, growth) else dear)
            for j in range(machines)
        ]
        for i in range(machines)
    ]
)
def layers_instance(machines: int, growth: int, cheap: Number, dear: Number) -> list[list[Number]]:
    """OPT is 1, and if dear < 1/(1 − α), enough steep layers leave no α-envy-free schedule below `dear`.

    >>> [[str(cost) for cost in row] for row in layers_instance(3, 2, Fraction(1, 4), 2)]
    [['1', '1/4', '1/4'], ['2', '1', '1'], ['2', '1', '1']]
    """
    layers = [layer_of(i, growth) for i in range(machines)]
    return [[cheap if e < d else dear if e > d else 1 for d in layers] for e in layers]
