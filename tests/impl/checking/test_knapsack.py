"""The knapsacks' checks against brute force: they show all that is true, and nothing false."""

import random
from itertools import compress, groupby, product

import pytest

from impl.checking.price_tree.knapsack import loses_at_least, merged
from impl.checking.price_tree.ordered_knapsack import earns_at_most

PLENTY = 10**9


def least_loss(items, slope, limit):
    """None if no bundle is within the limit."""
    bundles = [list(compress(items, taken)) for taken in product((0, 1), repeat=len(items))]
    profits = [
        sum(surplus + slope * cost for cost, surplus in bundle)
        for bundle in bundles
        if sum(cost for cost, _ in bundle) <= limit
    ]
    return slope * limit + sum(max(surplus, 0) for _, surplus in items) - max(profits) if profits else None


@pytest.mark.parametrize(("low", "high"), [(0, 3), (1, 30), (-30, 0), (-6, 6)])
def test_it_shows_exactly_the_true_losses(low, high):
    chance = random.Random(high)
    for _ in range(500):
        spread, slope = chance.choice([0, 2, 40]), chance.randint(0, 4)
        items = [
            (chance.randint(low, high), chance.randint(-spread, spread)) for _ in range(chance.randint(0, 8))
        ]
        limit = chance.randint(4 * low - 1, 4 * high)
        least = least_loss(items, slope, limit)
        for loss in (-1, 0, 1000) if least is None else (least - 1, least, least + 1, least + 50):
            finding = loses_at_least(items, slope, limit, loss, PLENTY)
            assert finding.shown == (least is None or loss <= least), (items, slope, limit, loss)


def profits_of(items, kinds, limit, ceiling):
    """Those of the bundles that fit, and have an item but no kind twice."""
    for taken in product((0, 1), repeat=len(items)):
        bundle = list(compress(items, taken))
        load, is_distinct = sum(item[0] for item in bundle), len({*compress(kinds, taken)}) == len(bundle)
        if bundle and is_distinct and load <= limit and load - bundle[-1][3] < ceiling:
            yield sum(item[1] for item in bundle) + bundle[-1][2]


@pytest.mark.parametrize("has_copies", [False, True])
@pytest.mark.parametrize(("low", "high"), [(0, 3), (1, 30), (-30, 0), (-6, 6)])
def test_with_a_bonus_for_the_last_item_it_shows_exactly_the_true_profits(low, high, has_copies):
    chance = random.Random(high)
    for _ in range(400):
        ranges = (low, high), (-20, 20), (-5, 15), (0, high - low)
        items = [tuple(chance.randint(*each) for each in ranges) for _ in range(chance.randint(0, 7))]
        slope, limit, ceiling = chance.randint(0, 4), *(chance.randint(4 * low - 1, 4 * high) for _ in "lc")
        kinds = [chance.randint(0, 2) if has_copies else at for at in range(len(items))]
        # A kind that comes back after another starts a new run.
        runs = [run for run, (_, copies) in enumerate(groupby(kinds)) for _ in copies]
        profits = list(profits_of(items, runs, limit, ceiling))
        best = max(profits, default=-1000)
        for most in (best - 50, best - 1, best, best + 1):
            finding = earns_at_most(items, kinds, slope, limit, ceiling, most, PLENTY)
            assert finding.shown == (not profits or most >= best), (items, kinds, slope, limit, ceiling, most)


def test_a_copy_pays_for_the_choices_from_before_its_run():
    # Without the item that is too heavy all 64 choices are hopeless, but its copies are still tried on each.
    start = [(2**at, 2**at, 0, 0) for at in range(6)]

    def needed(copies):
        items = [*start, (1000, 1000, 0, 0), *[(1000, 0, 0, 0)] * copies]
        finding = earns_at_most(items, [*range(6), *[6] * (1 + copies)], 0, 63, 999, 200, PLENTY)
        assert finding.shown
        return PLENTY - finding.steps_left

    assert needed(10) - needed(0) >= 10 * 64


def test_a_merge_keeps_just_the_choices_that_no_other_beats():
    chance = random.Random(0)

    def front():
        size = chance.randint(0, 6)
        return list(zip(*(sorted(chance.sample(range(9), size)) for _ in "lp"), strict=True))

    for _ in range(1000):
        cap, floor = chance.randint(0, 9), chance.randint(-1, 4)
        first, second = front(), [each for each in front() if each[0] <= cap]
        useful = {each for each in first + second if each[0] <= cap and each[1] > floor}
        unbeaten = [a for a in useful if not any(b[0] <= a[0] and b[1] >= a[1] for b in useful - {a})]
        assert merged(first, second, cap, floor) == sorted(unbeaten)


def test_it_needs_just_the_steps_that_it_counts():
    question = [(2 * cost, 0) for cost in range(1, 12)], 1, 61, 1
    needed = PLENTY - loses_at_least(*question, PLENTY).steps_left
    assert loses_at_least(*question, needed) == (True, 0)
    assert loses_at_least(*question, needed - 1) == (False, -1)


def test_choices_that_double_use_up_the_steps():
    items = [(2 * (2**60 + 2**at), 0) for at in range(50)]
    finding = loses_at_least(items, 1, 50 * 2**60 + 1, 1, 100_000)
    assert not finding.shown and finding.steps_left < 0
