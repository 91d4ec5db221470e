"""Small functions, each of which needs one more of the automation's rules."""

# ruff: noqa: B023
from fractions import Fraction

from fairspec import spec
from fairspec.contracts import Costs, Number, ensure, invariant, promises, require, variant


@require(lambda m, owners: m >= 1 and all(0 <= i < m for i in owners))
@ensure(lambda owners, result: sum(result) == len(owners))
def exchanged_counts(m: int, owners: list[int]) -> list[int]:
    return [owners.count(i) for i in range(m)]


@ensure(lambda xs, result: result == sum(xs))
def filtered_lists(xs: list[Number]) -> Number:
    gains, losses = [x for x in xs if x > 0], [x for x in xs if x <= 0]
    return sum(gains) + sum(losses)


@require(lambda xs, k: 0 <= k <= len(xs))
@ensure(lambda xs, result: result == sum(xs))
def slices_and_reversal(xs: list[Number], k: int) -> Number:
    return sum(xs[:k]) + sum(reversed(xs[k:]))


@ensure(lambda xs, result: result == sum(xs))
def sorted_list(xs: list[int]) -> int:
    return sum(sorted(xs))


@require(lambda weights: len(weights) >= 1 and all(w > 0 for w in weights))
@ensure(lambda amount, result: sum(result) == amount)
def positive_sum(weights: list[Number], amount: Number) -> list[Number]:
    return [Fraction(amount * w, sum(weights)) for w in weights]


@require(lambda n, m: n >= 0 and m >= 1)
@ensure(lambda n, result: sum(result) == n and max(result) - min(result) <= 1)
def threshold(n: int, m: int) -> list[int]:
    return [n // m + (1 if i < n % m else 0) for i in range(m)]


@ensure(lambda xs, result: result == sum(xs))
def popped_anywhere(xs: list[Number]) -> Number:
    left, total = list(xs), 0
    while left:
        invariant(lambda: total + sum(left) == sum(xs))
        variant(lambda: len(left))
        largest = left.pop(left.index(max(left)))
        total += largest
    return total


@ensure(lambda costs, result: result == sum(min(column) for column in zip(*costs, strict=True)))
def lists_of_bundles(costs: Costs) -> Number:
    held = [[] for _ in costs]
    for job in range(len(costs[0])):
        invariant(lambda: all(0 <= j < job for bundle in held for j in bundle))
        invariant(
            lambda: (
                sum(sum(costs[i][j] for j in bundle) for i, bundle in enumerate(held))
                == sum(min(row[j] for row in costs) for j in range(job))
            )
        )
        held[min(range(len(costs)), key=lambda i: costs[i][job])].append(job)
    return sum(sum(costs[i][j] for j in bundle) for i, bundle in enumerate(held))


@require(lambda costs: spec.is_nonnegative(costs))
@promises(lambda costs, result: result <= spec.maximin_share(costs, 0))
def maximin_share(costs: Costs) -> Number:
    return Fraction(sum(costs[0]), len(costs))


@require(lambda costs, owners, paid: spec.is_schedule(costs, owners) and len(paid) == len(costs))
@require(lambda costs, owners, paid: spec.is_proportional(costs, owners, paid))
@ensure(lambda costs, owners: spec.is_mean_efficient(costs, owners))
def summed_hypothesis(costs: Costs, owners: list[int], paid: list[Number]) -> None:
    pass


@require(lambda xs: len(xs) >= 1)
@ensure(lambda xs, result: result == xs[min(range(len(xs)), key=lambda i: xs[i])])
def best_index(xs: list[Number]) -> Number:
    return min(xs)


@require(lambda xs, k: 0 <= k < len(xs) and all(x > 0 for x in xs))
@ensure(lambda xs, k: sum(xs[:k]) + xs[k] <= sum(xs) and (k != 1 or sum(xs[:k]) == xs[0]))
def prefix_and_next(xs: list[Number], k: int) -> None:
    pass


@require(lambda xs, ys: len(xs) == len(ys) > 0 and all(x < y for x, y in zip(xs, ys, strict=True)))
@ensure(lambda xs, ys: sum(xs) < sum(ys))
def strictly_smaller(xs: list[Number], ys: list[Number]) -> None:
    pass
