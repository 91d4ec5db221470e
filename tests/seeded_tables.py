"""Tables made from a seed, for the tests and the benchmarks of the exact solver."""

import math
from fractions import Fraction

import numpy as np

_NOTIONS = ("none", "proportional", "envy-free", "cyclic")
# A notion, α, and whether the table holds goods.
QUESTIONS = [
    *((notion, 1, goods) for notion in _NOTIONS for goods in (False, True)),
    *((notion, Fraction(9, 10), False) for notion in ("envy-free", "cyclic")),
]


def household(machines, jobs, seed):
    """Sizes from 5 to 120, times a factor for each cell (even seeds), or for each machine (odd seeds)."""
    noise = np.random.default_rng([machines, jobs, seed])
    sizes = noise.integers(5, 121, jobs)
    if seed % 2 == 0:
        factors = noise.uniform(0.6, 1.5, (machines, jobs))
    else:
        factors = noise.uniform(0.5, 2, (machines, 1)) * noise.uniform(0.9, 1.1, (machines, jobs))
    return np.rint(sizes * factors).astype(int).tolist()


def uneven_speeds(machines, jobs, seed):
    """Sizes from 5 to 120, times a factor from 0.5 to 2 for each machine, with noise of ±10%."""
    return household(machines, jobs, 2 * seed + 1)


def ranked_goods(machines, jobs, seed):
    """`uneven_speeds` as values, with about 30% of them zero. Every good is worth something to someone."""
    noise = np.random.default_rng([machines, jobs, seed, 2])
    is_wanted = noise.random((machines, jobs)) >= 0.3
    unwanted = np.flatnonzero(~is_wanted.any(axis=0))
    is_wanted[noise.integers(machines, size=len(unwanted)), unwanted] = True
    return (uneven_speeds(machines, jobs, seed) * is_wanted).tolist()


def reviews(machines, jobs, copies, seed, has_terms):
    """A `household` whose jobs each go to several people, and its keywords of `solve`.

    With terms, the portions are 2, 3 or 4, and about a tenth of the pairs are forbidden.
    """
    noise, table = np.random.default_rng([machines, jobs, seed, 3]), household(machines, jobs, seed)
    portions = noise.choice([2, 3, 4] if has_terms else [1], machines).tolist()
    for job in range(jobs) if has_terms else ():
        for machine in noise.permutation(machines)[: min(noise.binomial(machines, 0.1), machines - copies)]:
            table[machine][job] = math.inf
    return table, {"portions": portions, "copies": [copies] * jobs, "distinct": True}


def four_kinds_of_job(machines, jobs, seed):
    kinds = np.random.default_rng(seed).integers(0, 4, jobs)
    return np.array(household(machines, 4, seed))[:, kinds].tolist()


def binding_table(seed, goods=False):
    """A table for brute force on which fairness often binds. Some have equal jobs or forbidden pairs."""
    noise = np.random.default_rng(seed)
    machines, jobs = [(2, 7), (3, 5), (3, 6), (4, 5)][seed % 4]
    if goods:
        table = noise.integers(0, 40, jobs) * noise.integers(1, 6, (machines, 1))
    else:
        # Theorem 2's instance, beside a few small jobs.
        i, j = np.indices((machines, jobs))
        table = np.where(j >= machines, 0, np.where(i == j, 100, np.where(j < i, 45, 130)))
    table = table + noise.integers(0, 12, table.shape)
    if seed % 5 == 0:
        table[:, -2:] = table[:, noise.integers(jobs - 2, size=2)]
    table = table.tolist()
    for job in range(jobs) if seed % 3 == 0 else ():
        if noise.random() < 0.5:
            table[noise.integers(machines)][job] = math.inf
    return table


def team_terms(machines, jobs, seed):
    """Keywords of `solve`: portions, and each other term half of the time. Some schedule meets them."""
    noise, mean = np.random.default_rng([seed, machines, jobs, 1]), jobs // machines
    drawn = {
        "busy": (noise.integers(0, 90, machines) * (noise.random(machines) < 0.4)).tolist(),
        "min_jobs": [mean - 1] * machines,
        "max_jobs": [3, *(mean + 2 + noise.integers(0, 2, machines - 1)).tolist()],
        "pinned": {job: int(noise.integers(machines)) for job in (1, 2)},
        "copies": {0: 4},
    }
    terms = {name: values for name, values in drawn.items() if noise.random() < 0.5}
    if "min_jobs" in terms:
        terms["min_jobs"][0] = min(mean - 1, 3)
    return {"portions": [Fraction(int(x), 4) for x in noise.choice([2, 3, 4, 4], machines)], **terms}
