"""Nearly optimal machine weights without an LP solver.

Each job spreads itself over the machines in proportion to (y_i·c_ij)^−β, and Newton's method on log y levels
the loads. As β grows this tends to the LP's dual, at the cost of a few passes over the table.
"""

import time

import numpy as np
from numpy.typing import NDArray

from impl.deadline import Deadline
from impl.scheduling.scaled import Floats

_SHARPNESS = (2, 4, 8, 16, 32, 64, 128, 256, 512)
_STEPS_PER_SHARPNESS = 4
_LEVEL_ENOUGH = 0.03
_DAMPING = 1e-3
# Beyond this many multiplications a Newton step costs more than it gains over a diagonal one.
_MAX_NEWTON_PRODUCTS = 2e9
# Smaller shares would be denormal numbers once multiplied, which are slow.
_LEAST_LOG_SHARE = -25.0


def smoothed_weights(load: Floats, goods: bool, deadline: Deadline) -> Floats:
    """Positive weights that sum to 1, as good as the deadline allows."""
    m, n = load.shape
    sign = -1 if goods else 1
    log_weights = np.zeros(m)
    least = load.min(axis=0)
    if not least.any():
        return np.full(m, 1 / m)
    usable = np.isfinite(load) & (load != 0) & (least != 0)
    size = np.zeros((m, n), dtype=np.float32)
    np.divide(load, sign * np.abs(least).max(), out=size, where=usable, casting="same_kind")
    usable &= size > 0
    appeal = np.full((m, n), -1e4, dtype=np.float32)
    np.log(size, out=appeal, where=usable)
    np.multiply(appeal, -sign, out=appeal, where=usable)

    step_seconds = 0.0
    for sharpness in _SHARPNESS:
        for _ in range(_STEPS_PER_SHARPNESS):
            if deadline.left <= step_seconds:
                break
            began = time.monotonic()
            shares = _shares(appeal, sign * log_weights, sharpness)
            step, imbalance = _levelling_step(shares, size, np.exp(log_weights))
            log_weights += sign * step / sharpness
            log_weights -= log_weights.max()
            step_seconds = time.monotonic() - began
            if imbalance < _LEVEL_ENOUGH:
                break
    weights = np.exp(log_weights)
    return np.asarray(weights / weights.sum())


def _shares(appeal: NDArray[np.float32], handicap: Floats, sharpness: int) -> NDArray[np.float32]:
    shares = appeal - handicap.astype(np.float32)[:, None]
    shares -= shares.max(axis=0)
    shares *= sharpness
    np.exp(np.maximum(shares, _LEAST_LOG_SHARE, out=shares), out=shares)
    shares /= shares.sum(axis=0)
    return shares


def _levelling_step(
    shares: NDArray[np.float32], size: NDArray[np.float32], weights: Floats
) -> tuple[Floats, float]:
    """How far to lower each machine's log share, and how uneven the loads are now."""
    m, n = shares.shape
    carried = shares * size
    loads = carried.sum(axis=1).astype(np.float64) + 1e-30
    surplus = np.clip(np.log(loads * weights.sum() / (weights @ loads)), -2, 2)
    step = surplus
    if m * m * n <= _MAX_NEWTON_PRODUCTS:
        spill = (carried @ shares.T) / loads[:, None]
        step = np.linalg.solve((1 + _DAMPING) * np.eye(m) - spill, surplus)
        step -= np.median(step)
    return np.clip(step, -3, 3), float(np.abs(surplus).mean())
