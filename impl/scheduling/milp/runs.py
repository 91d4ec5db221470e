"""MILPs over the pairs of low reduced cost: a few of them to improve a schedule, or all to close the gap."""

import math
from collections.abc import Sequence
from contextlib import closing

import numpy as np

from impl.scheduling.incumbent import Incumbent
from impl.scheduling.local.parameters import ROUND
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.milp.highs_process import HighsProcess
from impl.scheduling.milp.model import ScheduleModel
from impl.scheduling.outcome import Found, Listener, RunLimits
from impl.scheduling.price_tree.prover import Prover
from impl.scheduling.problem import Problem

# A larger model takes longer to build than a time limit may be overrun, and HiGHS gets nowhere on it.
_MAX_ENTRIES = 1_000_000
_SECONDS_BETWEEN_LOOKS = 0.05


def milp_schedule(
    problem: Problem, limits: RunLimits, start: Sequence[int] | None = None, listener: Listener | None = None
) -> Found:
    """Give HiGHS the whole problem, less the pairs that no better schedule can use."""
    incumbent = Incumbent(problem, limits, listener)

    def branch_and_bound() -> None:
        incumbent.searched = True
        reduced = ReducedCosts(incumbent.relaxation, incumbent.relaxation.duals)
        with closing(Milp(incumbent, reduced, limits.seed)) as milp:
            milp.begin(nodes=limits.work)
            while milp.running and incumbent.deadline.left and not incumbent.settled:
                milp.collect(min(_SECONDS_BETWEEN_LOOKS, incumbent.deadline.left))
                incumbent.report()
        # Only a certificate can show that no schedule exists, and HiGHS has no rows for EF1 and EFX.
        if not incumbent.found:
            Prover(incumbent).advance(incumbent.deadline, (limits.work or math.inf) * ROUND.steps_per_unit)

    return incumbent.run(start, branch_and_bound)


class Milp:
    """Runs models in the background, and hands their schedules to the incumbent.

    `closed` says that the last model holds nothing better. That settles the run only if it had every pair
    that a better schedule could use. The envy rows are added once a schedule has needed them.
    """

    def __init__(self, incumbent: Incumbent, reduced: ReducedCosts, seed: int) -> None:
        self.incumbent, self.reduced, self.seed = incumbent, reduced, seed
        self.process = HighsProcess()
        self.running = False
        self.closed = False
        self._with_envy = False

    def begin(self, spare_pairs: float = math.inf, nodes: int | None = None) -> None:
        """Start on each job's best pair, the incumbent's pairs, and the `spare_pairs` next cheapest."""
        incumbent, table = self.incumbent, self.reduced.table
        m, n = table.shape
        self._request = spare_pairs, nodes
        useful = self.reduced.useful_pairs(incumbent.makespan)
        if not useful.any(axis=0).all():
            incumbent.solver_optimal = True
            return
        if self._with_envy and m * (n + 3 * m) > _MAX_ENTRIES:
            return
        most = n + int(min(spare_pairs, _MAX_ENTRIES // (m + 3 if self._with_envy else 3)))
        self._whole = bool(useful.sum() <= most)
        pairs = useful
        if not self._whole:
            pairs = np.zeros_like(useful)
            candidates = np.flatnonzero(useful)
            pairs.flat[candidates[np.argpartition(table[useful], most)[:most]]] = True
            pairs[np.where(useful, table, np.inf).argmin(axis=0), np.arange(n)] = True
            pairs[incumbent.assignment, np.arange(n)] = True
            pairs &= useful
        bound = incumbent.relaxation.bound
        self._model = ScheduleModel(incumbent.scaled, pairs, bound, incumbent.makespan, self._with_envy)
        limit = {} if nodes is None else {"mip_max_nodes": min(nodes, 2**31 - 1)}
        self.process.submit(self._model.for_highs(random_seed=self.seed % 2**31, **limit))
        self.running, self.closed, self._last_was_fair = True, False, True

    def collect(self, seconds: float) -> None:
        """Wait this long for news, and take all that there is."""
        incumbent = self.incumbent
        while self.running and (message := self.process.receive(seconds)) is not None:
            seconds = 0
            if not isinstance(message, str):
                self._last_was_fair = incumbent.offer(self._model.schedule(message))
                notion = incumbent.problem.notion
                if not (self._last_was_fair or self._with_envy) and notion.is_envy and not notion.sees_jobs:
                    self._with_envy = True
                    self.close()
                    self.begin(*self._request)
                continue
            self.running, self.closed = False, message == "closed"
            if self.closed and self._whole and self._last_was_fair:
                incumbent.solver_optimal = True

    def close(self) -> None:
        self.running = False
        self.process.close()
