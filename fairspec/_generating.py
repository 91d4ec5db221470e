"""`fairspec.generate`: instances to try things on."""

from fractions import Fraction

import numpy as np

from fairspec._reading.limits import MAX_CELLS, MAX_DENOMINATOR_DIGITS
from fairspec._shared.options import NumberLike, exact_number, one_of, whole_number
from impl.errors import InputError
from impl.families import goods_impossibility_instance, lower_bound_instance
from impl.instance import Instance

FAMILIES = ("lower-bound", "goods-impossibility", "uniform")


def generate(
    family: str, machines: int, jobs: int, *, epsilon: NumberLike | None = None, seed: int | None = None
) -> Instance:
    """The instance of Theorem 2 (`lower-bound`) or Theorem 4 (`goods-impossibility`), or a `uniform` one.

    `epsilon` is Theorem 2's, 1/10 by default. `uniform` draws whole costs from 1 to 100 with `seed`.

    >>> [[str(cost) for cost in row] for row in generate("lower-bound", 2, 2).rows()]
    [['1', '29/20'], ['1/2', '1']]
    """
    family = one_of(family, FAMILIES, "the family")
    m, n = whole_number(machines, "the number of machines", 1), whole_number(jobs, "the number of jobs", 1)
    if m * n > MAX_CELLS:
        raise InputError(f"{m:,} machines and {n:,} jobs make more than {MAX_CELLS:,} cells")
    if epsilon is not None and family != "lower-bound":
        raise InputError(f"epsilon belongs to the lower-bound family, and means nothing for {family}")
    if seed is not None and family != "uniform":
        raise InputError(f"the {family} family is not random, and takes no seed")
    if family == "uniform":
        draws = np.random.default_rng(whole_number(seed or 0, "the seed", 0))
        return Instance.from_units(draws.integers(1, 100, size=(m, n), endpoint=True))
    if not n >= m >= 2:
        raise InputError(f"the {family} family needs at least 2 machines and as many jobs, not {m} and {n}")
    if family == "goods-impossibility":
        return Instance.from_rows(goods_impossibility_instance(m, n))
    gap = Fraction(1, 10) if epsilon is None else exact_number(epsilon, "epsilon")
    if not 0 < gap <= Fraction(1, 2):
        raise InputError(f"epsilon must be above 0 and at most 1/2, not {epsilon}")
    if 2 * gap.denominator > 10**MAX_DENOMINATOR_DIGITS:
        raise InputError(f"epsilon is too fine: a table's denominator is at most 10^{MAX_DENOMINATOR_DIGITS}")
    return Instance.from_rows(lower_bound_instance(m, n, gap))
