"""Prices for one case from its linear program. They start the ascent, which is slow among many cuts."""

import numpy as np

from impl.scheduling.highs import Highs, Rejected
from impl.scheduling.price_tree.cases import Case, Point
from impl.scheduling.price_tree.pricing import pairs_of
from impl.scheduling.scaled import Floats


def relaxed(case: Case, start: Point) -> tuple[Point, float, Floats] | None:
    """The duals, the least breach of the limits and the start's cuts by split jobs, and each pair's share."""
    pairs, (m, n), count = pairs_of(case, start), case.usable.shape, len(case.jobs)
    typical = float(np.abs(case.costs).mean()) or 1.0
    rows = np.zeros((n + m + len(start.cuts), count + 1))
    rows[case.jobs, np.arange(count)] = 1
    rows[n + case.machines, np.arange(count)] = case.costs / typical
    rows[n + m :, :count], rows[n:, count] = pairs.weight.reshape(-1, count), -1
    upper = np.concatenate([pairs.demand[:n], case.room / typical, -pairs.demand[n:]])
    lower, (row, column) = np.where(np.arange(len(rows)) < n, upper, -np.inf), np.nonzero(rows)
    starts = np.searchsorted(row, np.arange(len(rows))).astype(np.int32)
    try:
        highs = Highs(solver="simplex", presolve="off")
        highs.addVars(count, np.zeros(count), np.where(case.copies.counts[case.jobs] > 1, 1, np.inf))
        highs.addCol(1, -np.inf, np.inf, 0, np.empty(0, np.int32), np.empty(0))
        highs.addRows(len(rows), lower, upper, len(row), starts, column.astype(np.int32), rows[row, column])
        if highs.outcome() != "kOptimal":
            return None
    except Rejected:
        return None
    solution = highs.getSolution()
    duals, (*shares, breach) = np.array(solution.row_dual) * typical, solution.col_value
    return (
        Point(duals[case.copies.leads], start.cuts, np.maximum(-duals[n + m :], 0)),
        breach * typical,
        np.maximum(shares, 0),
    )
