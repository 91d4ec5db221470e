import numpy as np
import pytest

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.scheduling.fast_envy import least_payments
from impl.spec.envy import EnvyGraph


@pytest.mark.parametrize("scale", [1, 10**17, 10**40])
def test_it_gives_what_the_verified_function_does(scale):
    noise, cycles = np.random.default_rng(0), 0
    for _ in range(300):
        m = noise.integers(1, 12)
        level = noise.integers(0, 40, m)
        weights = (level[:, None] - level - noise.integers(-1, 14, (m, m))) * (1 - np.eye(m, dtype=int))
        # The last digits decide a tie, and the leading bits cannot see them.
        weights = weights.astype(object) * scale + noise.integers(-1, 2, (m, m)) * (scale > 1) * (
            1 - np.eye(m, dtype=int)
        )
        paths = heaviest_paths(EnvyGraph(weights.tolist(), [range(m)] * m))
        assert least_payments(weights) == (None if paths.cycle else list(paths.payments))
        cycles += bool(paths.cycle)
    assert 50 < cycles < 250


def test_a_path_or_a_cycle_through_every_machine():
    m = 40
    weights = np.where(np.eye(m, k=1), 1, -m) * (1 - np.eye(m, dtype=int))
    assert least_payments(weights) == list(range(m))[::-1]
    weights[-1, 0] = 2 - m
    assert least_payments(weights) is None
