"""`heaviest_paths` among all pairs of machines, at NumPy's speed. The audit compares the two."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.model.instance import INT64_ROOM


def least_payments(weights: NDArray[Any]) -> list[int] | None:
    """The least payments ≥ 0 with each p_i ≥ weights[i, k] + p_k, or None. The diagonal must be zero.

    >>> least_payments(np.array([[0, 2], [-3, 0]])), least_payments(np.array([[0, 2], [-1, 0]]))
    ([2, 0], None)
    """
    successor, longest = (
        np.arange(len(weights)),
        2 * len(weights) * max(int(weights.max()), -int(weights.min())),
    )
    # Long numbers are slow, so their leading bits do most of the work. To round down makes no cycle positive.
    shift = (longest // (INT64_ROOM // 2)).bit_length()
    payments = _follow_envy((weights >> shift).astype(np.int64), successor)
    if shift and payments is not None:
        payments = _follow_envy(weights.astype(object), successor)
    return None if payments is None else payments.tolist()


def _follow_envy(weights: NDArray[Any], successor: NDArray[np.intp]) -> NDArray[Any] | None:
    """Howard's policy iteration, from successors that form no cycle. It improves them in place.

    A machine is paid the weight of its path of successors, which ends at one that follows itself. Each then
    turns to whom it envies most. Bellman-Ford would take a round for each link in a chain of envy.
    """
    machines = np.arange(len(weights))
    while True:
        payments, ends = weights[machines, successor], successor
        for _ in range((len(weights) - 1).bit_length()):
            payments, ends = payments + payments[ends], ends[ends]
        # Only a gain makes a machine turn, so a cycle is positive.
        if (successor[ends] != ends).any():
            return None
        needs = weights + payments
        needs[machines, machines] = 0
        envied = needs.argmax(axis=1)
        if not (rises := needs[machines, envied] > payments).any():
            return payments
        successor[rises] = envied[rises]
