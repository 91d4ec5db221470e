"""`fairspec.generate`: instances to try things on."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairspec._reading.limits import MAX_CELLS, MAX_DENOMINATOR_DIGITS, MAX_TABLE_DIGITS
from fairspec._shared.options import NumberLike, exact_number, one_of, valid_alpha, whole_number
from fairspec._shared.text import either
from impl import families
from impl.errors import InputError
from impl.model.instance import Instance

# The common denominator of envy-unbounded has about 0.43·n digits, and every cost is held over it.
MAX_UNBOUNDED_MACHINES = 1000
# With eight layers of the pyramid, that is a million cells.
MAX_PYRAMID_MACHINES = 500


def _need(sizes_fit: bool, family: str, sizes: str, m: int, n: int) -> None:
    if not sizes_fit:
        raise InputError(f"the {family} family needs {sizes}, not {m:,} machines and {n:,} jobs")


def _lower_bound(m: int, n: int, epsilon: NumberLike = Fraction(1, 10)) -> Instance:
    _need(n >= m >= 2, "lower-bound", "at least 2 machines and as many jobs", m, n)
    margin = _margin(epsilon, Fraction(1, 2))
    if 2 * margin.denominator > 10**MAX_DENOMINATOR_DIGITS:
        raise InputError(f"epsilon is too fine: a table's denominator is at most 10^{MAX_DENOMINATOR_DIGITS}")
    return Instance.from_rows(families.lower_bound_instance(m, n, margin))


def _goods_impossibility(m: int, n: int) -> Instance:
    _need(n >= m >= 2, "goods-impossibility", "at least 2 machines and as many jobs", m, n)
    return Instance.from_rows(families.goods_impossibility_instance(m, n))


def _envy_chain(m: int, n: int, epsilon: NumberLike | None = None, alpha: NumberLike = 1) -> Instance:
    _need(n >= m >= 2, "envy-chain", "at least 2 machines and as many jobs", m, n)
    widest = valid_alpha(alpha, "envy-free", goods=False) - Fraction(1, m)
    if widest <= 0:
        raise InputError(f"the envy-chain family needs alpha above 1/{m} with {m} machines, not {alpha}")
    return Instance.from_rows(families.envy_chain_instance(m, n, _gap(widest, epsilon, m * n)))


def _few_jobs(m: int, n: int, epsilon: NumberLike | None = None) -> Instance:
    _need(m >= n >= 2, "few-jobs", "at least 2 jobs and as many machines", m, n)
    widest = Fraction(n - 1, m + n - 2)
    return Instance.from_rows(families.few_jobs_instance(m, n, _gap(widest, epsilon, m * n)))


def _envy_unbounded(m: int, n: int) -> Instance:
    _need(m > n, "envy-unbounded", "more machines than jobs", m, n)
    _need(m <= MAX_UNBOUNDED_MACHINES, "envy-unbounded", f"at most {MAX_UNBOUNDED_MACHINES:,} machines", m, n)
    return Instance.from_rows(families.envy_unbounded_instance(m, n))


def _pyramid(m: int, n: int) -> Instance:
    _need(m <= MAX_PYRAMID_MACHINES, "pyramid", f"at most {MAX_PYRAMID_MACHINES:,} machines", m, n)
    fast = n // 8
    _need(
        n >= 8 and (n + 8).bit_count() == 1, "pyramid", "8, 24, 56, 120, … jobs, which fill its layers", m, n
    )
    _need(m > fast, "pyramid", f"at least {fast + 1:,} machines for so many jobs", m, n)
    return Instance.from_rows(families.pyramid_instance(m, fast, m - fast))


def _uniform(m: int, n: int, seed: int = 0) -> Instance:
    draws = np.random.default_rng(whole_number(seed or 0, "the seed", 0))
    return Instance.from_units(draws.integers(1, 100, size=(m, n), endpoint=True))


def _margin(epsilon: NumberLike, most: Fraction) -> Fraction:
    margin = exact_number(epsilon, "epsilon")
    if not 0 < margin <= most:
        raise InputError(f"epsilon must be above 0 and at most {most}, not {epsilon}")
    return margin


def _gap(widest: Fraction, epsilon: NumberLike | None, cells: int) -> Fraction:
    """What fairness is to cost: ε less than the `widest` gap, which the family only approaches."""
    digits = min(MAX_DENOMINATOR_DIGITS, MAX_TABLE_DIGITS // cells - 2)
    # The first test comes before ε is read, whose error prints `widest`.
    if widest.denominator <= 10**digits:
        gap = widest - (widest / 10 if epsilon is None else _margin(epsilon, widest))
        if gap.denominator <= 10**digits:
            return gap
    raise InputError(f"epsilon or alpha is too fine: this table's denominator is at most 10^{digits}")


class _Family(NamedTuple):
    make: Callable[..., Instance]
    options: tuple[str, ...] = ()


_FAMILIES = {
    "lower-bound": _Family(_lower_bound, ("epsilon",)),
    "goods-impossibility": _Family(_goods_impossibility),
    "envy-chain": _Family(_envy_chain, ("epsilon", "alpha")),
    "few-jobs": _Family(_few_jobs, ("epsilon",)),
    "envy-unbounded": _Family(_envy_unbounded),
    "pyramid": _Family(_pyramid),
    "uniform": _Family(_uniform, ("seed",)),
}
FAMILIES = tuple(_FAMILIES)


def generate(
    family: str,
    machines: int,
    jobs: int,
    *,
    epsilon: NumberLike | None = None,
    seed: int | None = None,
    alpha: NumberLike | None = None,
) -> Instance:
    """The hard instance of the claim that has the family's name, or a `uniform` one.

    The hard ones are `lower-bound` (Theorem 2), `goods-impossibility` (Theorem 4), `envy-chain` (for `alpha`,
    1 by default), `few-jobs`, `envy-unbounded` and `pyramid`. `epsilon` says how near `lower-bound`,
    `envy-chain` and `few-jobs` come to their bounds. `uniform` draws whole costs from 1 to 100 with `seed`.

    >>> [[str(cost) for cost in row] for row in generate("lower-bound", 2, 2).rows()]
    [['1', '29/20'], ['1/2', '1']]
    """
    chosen = _FAMILIES[one_of(family, FAMILIES, "the family")]
    m, n = whole_number(machines, "the number of machines", 1), whole_number(jobs, "the number of jobs", 1)
    if m * n > MAX_CELLS:
        raise InputError(f"{m:,} machines and {n:,} jobs make more than {MAX_CELLS:,} cells")
    options = {"epsilon": epsilon, "seed": seed, "alpha": alpha}
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if name not in chosen.options:
            takers = either([each for each, other in _FAMILIES.items() if name in other.options])
            raise InputError(f"the {family} family takes no {name}, which is for {takers}")
    return chosen.make(m, n, **given)
