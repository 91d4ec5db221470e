"""The families beyond Theorems 2 and 4, against brute force and through `generate`."""

import random
from fractions import Fraction

import pytest

import fairspec
from impl.families import envy_chain_instance, envy_unbounded_instance, few_jobs_instance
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


@pytest.mark.parametrize(
    ("family", "machines", "jobs", "ratio"),
    [("envy-chain", 3, 4, 1), ("few-jobs", 4, 3, Fraction(34, 25)), ("envy-unbounded", 5, 3, 1)],
)
def test_a_printed_table_is_recognised_by_its_claim(family, machines, jobs, ratio, tmp_path):
    table = tmp_path / "table.csv"
    assert run("generate", family, "--machines", machines, "--jobs", jobs, "-o", table).exit_code == 0
    assert fairspec.read(table) == fairspec.generate(family, machines, jobs)
    report = fairspec.prove(family, instance=fairspec.read(table))
    assert report.ok and report.instance.ratio == ratio
