"""The families beyond Theorems 2 and 4, against brute force and through `generate`."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest

import fairspec
from impl.families import (
    envy_chain_instance,
    envy_unbounded_instance,
    few_jobs_instance,
    layers_instance,
    pyramid_instance,
)
from tests.oracles import oracle
from tests.running import run

TINY = Fraction(1, 1000)


@pytest.mark.parametrize(("machines", "jobs"), [(2, 2), (2, 4), (3, 3), (3, 4), (4, 4)])
@pytest.mark.parametrize("alpha", [Fraction(3, 5), 1])
@pytest.mark.parametrize("notion", ["envy-free", "cyclic"])
def test_envy_chain_costs_its_gap_up_to_the_bound(machines, jobs, alpha, notion):
    widest = alpha - Fraction(1, machines)
    costs = fairspec.generate("envy-chain", machines, jobs, alpha=alpha, epsilon=TINY).rows()
    assert (oracle.best(costs), oracle.best(costs, notion, alpha)) == (1, 1 + widest - TINY)
    assert oracle.best(envy_chain_instance(machines, jobs, widest), notion, alpha) == 1


@pytest.mark.parametrize(("machines", "jobs"), [(2, 2), (3, 2), (3, 3), (5, 3), (5, 4), (7, 2)])
def test_few_jobs_costs_its_gap_up_to_the_bound(machines, jobs):
    widest = Fraction(jobs - 1, machines + jobs - 2)
    costs = fairspec.generate("few-jobs", machines, jobs, epsilon=TINY).rows()
    assert (oracle.best(costs), oracle.best(costs, "proportional")) == (1, 1 + widest - TINY)
    assert oracle.best(few_jobs_instance(machines, jobs, widest), "proportional") == 1


@pytest.mark.parametrize(("machines", "jobs"), [(3, 2), (4, 2), (4, 3)])
def test_no_table_with_few_jobs_costs_more(machines, jobs):
    """Random tables seldom cost anything, so these lie around the worst one."""
    widest, chance, ratios = Fraction(jobs - 1, machines + jobs - 2), random.Random(0), []
    for _ in range(60):
        worst = few_jobs_instance(machines, jobs, widest)
        costs = [[int(100 * cost) + chance.randint(-4, 4) for cost in row] for row in worst]
        ratios.append(Fraction(oracle.best(costs, "proportional"), oracle.best(costs)))
    assert 1 + widest * Fraction(3, 4) < max(ratios) <= 1 + widest


@pytest.mark.parametrize(("machines", "jobs"), [(2, 1), (4, 3), (5, 3), (6, 4)])
def test_envy_unbounded_is_the_table_of_its_claim(machines, jobs):
    """The bound says nothing at these sizes, so test its step: what passing the bundles on must save."""
    costs, slow = fairspec.generate("envy-unbounded", machines, jobs).rows(), machines - jobs
    assert costs == envy_unbounded_instance(machines, jobs) and oracle.best(costs) == 1
    harmonic = sum(Fraction(1, k) for k in range(1, jobs))
    short = [each for each in oracle.schedules(costs) if oracle.objective(costs, each) < 2**slow]
    for schedule in short:
        load, passed_on = oracle.loads(costs, schedule), oracle.loads(costs, [i + 1 for i in schedule])
        assert sum(passed_on) - sum(load) <= 4 * sum(load[jobs - 1 :]) - harmonic / 2
    assert short


def test_envy_unbounded_makes_its_optimum_unfair_from_five_jobs_on():
    """Passing the diagonal on saves H(n − 1)/2 and costs 1, and H(3) < 2 < H(4)."""
    fair = [oracle.can_be_fair(envy_unbounded_instance(n + 1, n), range(n), "cyclic") for n in (4, 5)]
    assert fair == [True, False]


def pyramid_cost(stage, layer, slow):
    """What a job of this layer costs in layer `stage`, or on the s-th slow machine if `stage` is −s."""
    if stage < 0:
        return 2**-stage
    return 2**slow if stage > layer else (1 + Fraction(1, 2 ** (layer - stage))) / 2


@pytest.mark.parametrize(("height", "slow"), [(1, 1), (2, 3), (4, 2)])
def test_the_pyramid_is_the_table_of_its_claim(height, slow):
    layers = [layer for layer in range(height) for _ in range(2**layer)]
    stages, jobs = [*layers, *range(-1, -slow - 1, -1)], sorted(8 * layers)
    costs = [[pyramid_cost(stage, layer, slow) for layer in jobs] for stage in stages]
    assert fairspec.generate("pyramid", len(stages), len(jobs)).rows() == costs
    assert pyramid_instance(len(stages) + 2, len(layers), slow) == [*costs, costs[-1], costs[-1]]
    assert oracle.objective(costs, [job // 8 for job in range(len(jobs))]) == 8


def heaviest_bundles(chance, height, slow, reach):
    """Of a schedule below 2^ℓ, a bundle from each stage, as the number of jobs that it has of each layer.

    The machines of a stage take alike from the `reach` next layers, and share what is left of their own.
    """
    left, bundles = [8 * 2**layer for layer in range(height)], {}
    for stage in range(1 - slow, height):
        width, bundle = 2 ** max(stage, 0), Counter()
        if stage >= 0:
            bundle[stage] = -(-left[stage] // width)
        load, later = bundle[stage], range(max(stage + 1, 0), min(max(stage, 0) + 1 + reach, height))
        for layer in chance.choices(later, k=40) if later else ():
            cost = pyramid_cost(stage, layer, slow)
            if left[layer] >= width and load + cost < 2**slow:
                left[layer], bundle[layer], load = left[layer] - width, bundle[layer] + 1, load + cost
        bundles[stage] = +bundle
    return bundles


@pytest.mark.parametrize(("slow", "reach"), [(4, 0), (4, 1), (4, 2), (4, 9), (5, 3)])
def test_a_tall_pyramid_leaves_envy_round_the_cycle(slow, reach):
    """At the height that the claim asks for, only counts of jobs can be written down."""
    height = 5 * slow * 2**slow
    bundles = heaviest_bundles(random.Random(0), height, slow, reach)

    def cost(stage, bundle):
        return sum(count * pyramid_cost(stage, layer, slow) for layer, count in bundle.items())

    length = max(cost(stage, bundle) for stage, bundle in bundles.items())
    saved = sum(cost(stage, bundle) - cost(stage - 1, bundle) for stage, bundle in bundles.items())
    dropped = sum(
        max((pyramid_cost(stage, layer, slow) for layer in bundle), default=0)
        for stage, bundle in bundles.items()
    )
    assert length < 2**slow and saved >= 2 * height - 4 * slow * length
    assert saved - dropped >= height - 5 * slow * length > 0


def crowded_schedule(chance, layers, table, length):
    """A schedule below `length` that moves to earlier layers all that fits."""
    load, schedule = [1] * len(layers), [*range(len(layers))]
    for job, home in enumerate(layers):
        roomy = [i for i in range(layers.index(home)) if load[i] + table[i][job] < length]
        if roomy:
            load[job] -= 1
            schedule[job] = chance.choice(roomy)
            load[schedule[job]] += table[schedule[job]][job]
    return schedule


@pytest.mark.parametrize(
    ("alpha", "length", "cheap", "growth", "height", "gain"),
    [
        (Fraction(1, 2), Fraction(8, 5), Fraction(1, 6), 11, 2, Fraction(1, 30)),
        (Fraction(9, 10), Fraction(3), Fraction(1, 2), 7, 3, Fraction(1, 5)),
    ],
)
def test_each_layer_adds_its_gain_to_the_envy_round_the_cycle(alpha, length, cheap, growth, height, gain):
    layers = [layer for layer in range(height) for _ in range((growth - 1) * growth**layer)]
    table = layers_instance(len(layers), growth, cheap, length)
    assert table == [[1 if i == j else cheap if i < j else length for j in layers] for i in layers]
    schedule = crowded_schedule(random.Random(1), layers, table, length)
    assert oracle.objective(table, schedule) < length
    kept = [machine for machine, layer in zip(schedule, layers, strict=True) if layers[machine] == layer]
    picked = [next(i for i in kept if layers[i] == at) for at in range(height)]
    for taker, giver in pairwise(picked):
        # Round a cycle, each bundle counts once as its holder weighs it, and once as its taker does.
        held, passed = (oracle.worth(table[machine], schedule, giver) for machine in (giver, taker))
        assert alpha * held - passed >= gain


@pytest.mark.parametrize(
    ("family", "machines", "jobs", "ratio"),
    [
        ("envy-chain", 3, 4, 1),
        ("few-jobs", 4, 3, Fraction(34, 25)),
        ("envy-unbounded", 5, 3, 1),
        ("pyramid", 3, 8, 1),
    ],
)
def test_a_printed_table_is_recognised_by_its_claim(family, machines, jobs, ratio, tmp_path):
    table = tmp_path / "table.csv"
    assert run("generate", family, "--machines", machines, "--jobs", jobs, "-o", table).exit_code == 0
    assert fairspec.read(table) == fairspec.generate(family, machines, jobs)
    report = fairspec.prove(family, instance=fairspec.read(table))
    assert report.ok and report.instance.ratio == ratio
