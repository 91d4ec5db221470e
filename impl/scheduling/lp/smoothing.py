"""Nearly optimal machine weights without an LP solver.

Each job spreads itself over the machines in proportion to (y_i·c_ij)^−β, and Newton's method on log y levels
the loads. As β grows this tends to the LP's dual, at the cost of a few passes over the table.
"""

import time

import numpy as np
from numpy.typing import NDArray

from impl.runtime.deadline import Deadline
from impl.scheduling.copies import Copies
from impl.scheduling.lp.linear import weighted_table
from impl.scheduling.scaled import Floats

_SHARPNESS = (2, 4, 8, 16, 32, 64, 128, 256, 512)
_STEPS_PER_SHARPNESS = 4
_LEVEL_ENOUGH = 0.1
_LEAST_SHARPNESS_FOR_NEWTON = 8
_DAMPING = 1e-3
# A Newton step may take this many multiplications, and as many again for each second that is left, up to a
# limit. Otherwise the step is diagonal, which is slow to level machines that compete only with neighbours.
_NEWTON_PRODUCTS, _MOST_NEWTON_SECONDS = 4e9, 5
# Smaller shares would be denormal numbers once multiplied, which are slow.
_LEAST_LOG_SHARE = -25.0
# In typical jobs, so that sums of sizes stay finite in 32 bits.
_LARGEST_SIZE = 1e25


def smoothed_weights(load: Floats, copies: Copies, goods: bool, deadline: Deadline) -> Floats:
    """Positive weights that sum to 1, as good as the deadline allows."""
    m, n = load.shape
    sign = -1 if goods else 1
    least = load.min(axis=0)
    if not least.any():
        return np.full(m, 1 / m)
    usable = np.isfinite(load) & (load != 0) & (least != 0)
    size = np.zeros((m, n), dtype=np.float32)
    with np.errstate(over="ignore"):
        np.divide(load, sign * np.abs(least).max(), out=size, where=usable, casting="same_kind")
    np.minimum(size, _LARGEST_SIZE, out=size)
    usable &= size > 0
    appeal = np.full((m, n), -1e4, dtype=np.float32)
    np.log(size, out=appeal, where=usable)
    np.multiply(appeal, -sign, out=appeal, where=usable)

    # A machine's typical cost says roughly how slow it is.
    guess = sign * appeal.sum(axis=1, where=usable) / np.maximum(usable.sum(axis=1), 1)
    found, is_finished = _follow_the_path(appeal, size, copies, sign, guess, deadline)
    # Equal weights, where they are best, are exact.
    logarithms = [found, np.zeros(m)]
    if not is_finished:
        # Among very many machines, each gets only the jobs that suit it best. Such weights tie many pairs
        # exactly, which slows the simplex method, so they only stand in for a path that was cut short.
        logarithms += [guess, sign * np.where(usable.any(axis=1), appeal.max(axis=1), 0).astype(np.float64)]
    unscaled = [np.exp(each - each.max()) for each in logarithms]
    candidates: list[Floats] = [weights / weights.sum() for weights in unscaled]
    return max(candidates, key=lambda weights: float(copies.least(weighted_table(load, weights)).sum()))


def _follow_the_path(
    appeal: NDArray[np.float32],
    size: NDArray[np.float32],
    copies: Copies,
    sign: int,
    log_weights: Floats,
    deadline: Deadline,
) -> tuple[Floats, bool]:
    """The logarithms of the weights, and whether the deadline let the path reach its end."""
    m, n = size.shape
    can_afford_newton = m * m * (n + m) <= _NEWTON_PRODUCTS * (1 + min(deadline.left, _MOST_NEWTON_SECONDS))
    step_seconds, levelled = 0.0, list[Floats]()
    for sharpness in _SHARPNESS:
        if len(levelled) >= 2 and deadline.left > step_seconds:
            # The solution moves like 1/β, so each doubling takes it half as far as the last.
            log_weights = levelled[-1] + (levelled[-1] - levelled[-2]) / 2
        is_newton = can_afford_newton and sharpness >= _LEAST_SHARPNESS_FOR_NEWTON
        for _ in range(_STEPS_PER_SHARPNESS):
            if deadline.left <= step_seconds:
                return log_weights, False
            began = time.monotonic()
            shares = _shares(appeal, copies, sign * log_weights, sharpness)
            step, imbalance = _levelling_step(
                shares, size, np.exp(log_weights - log_weights.max()), is_newton
            )
            log_weights = log_weights + sign * step / sharpness
            step_seconds = time.monotonic() - began
            if imbalance < _LEVEL_ENOUGH:
                break
        levelled.append(log_weights)
    return log_weights, True


def _shares(
    appeal: NDArray[np.float32], copies: Copies, handicap: Floats, sharpness: int
) -> NDArray[np.float32]:
    shares = appeal - handicap.astype(np.float32)[:, None]
    if len(copies.repeats):
        # Of copies that must be apart, only the last spreads itself, over the machines that the others leave.
        whole = np.flatnonzero(copies.ranks < copies.counts - 1)
        machines = copies.cheapest(-shares)[whole]
        shares[:, whole] = shares[machines, copies.lasts[whole]] = -np.inf
        shares[machines, whole] = 0
    shares -= shares.max(axis=0)
    shares *= sharpness
    np.exp(np.maximum(shares, _LEAST_LOG_SHARE, out=shares), out=shares)
    shares /= shares.sum(axis=0)
    return shares


def _levelling_step(
    shares: NDArray[np.float32], size: NDArray[np.float32], weights: Floats, is_newton: bool
) -> tuple[Floats, float]:
    """How far to lower each machine's log share, and how uneven the loads are now."""
    carried = shares * size
    loads = carried.sum(axis=1).astype(np.float64) + 1e-30
    surplus = np.clip(np.log(loads * weights.sum() / (weights @ loads)), -2, 2)
    step = surplus
    if is_newton:
        spill = (carried @ shares.T) / loads[:, None]
        step = np.linalg.solve((1 + _DAMPING) * np.eye(len(loads)) - spill, surplus)
        step -= np.median(step)
    return np.clip(step, -3, 3), float(np.abs(surplus).mean())
