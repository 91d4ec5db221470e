"""Moves and swaps between two machines, in NumPy alone: to shorten a schedule, and to break ties."""

import numpy as np

from impl.runtime.deadline import Deadline
from impl.scheduling.problem import EVEN
from impl.scheduling.scaled import Floats, Indices, Scaled

_MAX_EXCHANGES = 200
# One look weighs so many of a machine's jobs against all others, or fewer if that is more pairs than this.
_MAX_JOBS_WEIGHED, _MAX_PAIRS = 32, 1_000_000
# Ties are broken in at most so many looks at a machine, and each look tries so many exchanges for fairness.
_MAX_LOOKS, _TRIES_PER_LOOK = 3000, 4
# A smaller gain, as a part of the makespan, may be an error of rounding.
_LEAST_GAIN = 1e-13


class _Exchanges:
    """Each machine also holds an empty job, so that a plain move is an exchange too."""

    def __init__(self, scaled: Scaled, assignment: tuple[int, ...]) -> None:
        self.scaled, (self.m, self.n) = scaled, scaled.load.shape
        self.costs = np.hstack([scaled.load, np.zeros((self.m, 1))])
        self.at = np.append(assignment, np.arange(self.m))
        self._columns = np.minimum(np.arange(self.n + self.m), self.n)
        self._weigh()

    def _weigh(self) -> None:
        self.burden = self.costs[self.at, self._columns]
        self.finishes = np.bincount(self.at, self.burden, self.m) + self.scaled.starts

    @property
    def schedule(self) -> tuple[int, ...]:
        return tuple(self.at[: self.n].tolist())

    def of(self, machine: int, shift: int = 0) -> tuple[Indices, Floats, Floats]:
        """Some of its jobs, and both machines' finishes if each changes places with each other job."""
        at, burden, problem = self.at, self.burden, self.scaled.problem
        held, count = (
            np.flatnonzero(at[: self.n] == machine),
            min(_MAX_JOBS_WEIGHED, 2 + _MAX_PAIRS // len(at)),
        )
        mine = np.append(np.roll(held, shift * count)[1 - count :], self.n + machine)
        here = self.finishes[machine] - burden[mine, None] + self.costs[machine, self._columns]
        there = self.finishes[at] - burden + self.costs[:, self._columns[mine]].T[:, at]
        here[:, at == machine] = np.inf
        if problem.team.has_limits:
            counts = np.bincount(at[: self.n], minlength=self.m)
            may_give, may_take = counts > problem.terms.min_jobs, counts < problem.terms.max_jobs
            here[:-1, self.n :][:, ~(may_take & may_give[machine])] = np.inf
            here[-1, : self.n][~(may_give[at[: self.n]] & may_take[machine])] = np.inf
        if problem.team.distinct:
            holds, firsts = (
                np.zeros(self.costs.shape, np.bool_),
                np.append(problem.first_copies, self.n)[self._columns],
            )
            holds[at[: self.n], problem.first_copies] = True
            here[holds[machine, firsts] | holds[:, firsts[mine]].T[:, at]] = np.inf
        return mine, here, there

    def after(self, job: int, other: int) -> Indices:
        at = self.at.copy()
        for moved, machine in ((job, self.at[other]), (other, self.at[job])):
            if moved < self.n:
                at[moved] = machine
        return at

    def go_to(self, at: Indices) -> None:
        self.at = at
        self._weigh()


def descend(scaled: Scaled, assignment: tuple[int, ...], deadline: Deadline) -> tuple[int, ...]:
    """Relieve the longest machine by its best move or swap, for as long as one helps."""
    exchanges = _Exchanges(scaled, assignment)
    for _ in range(_MAX_EXCHANGES):
        longest = int(exchanges.finishes.argmax())
        mine, here, there = exchanges.of(longest)
        worse = np.maximum(here, there)
        row, taken = divmod(int(worse.argmin()), worse.shape[1])
        if not worse[row, taken] < exchanges.finishes[longest] or not deadline.left:
            break
        exchanges.go_to(exchanges.after(mine[row], taken))
    return exchanges.schedule


def break_ties(scaled: Scaled, assignment: tuple[int, ...], deadline: Deadline) -> tuple[int, ...]:
    """Make a fair schedule more even, or cheaper, by exchanges that keep it fair and no longer."""
    problem, exchanges = scaled.problem, _Exchanges(scaled, assignment)

    def rank(at: Indices) -> list[int]:
        loads = problem.loads(at[: exchanges.n])
        finishes = sorted(problem.finishes(loads), reverse=True)
        return finishes if problem.ties == EVEN else [finishes[0], sum(loads)]

    best, waiting = rank(exchanges.at), np.ones(exchanges.m, dtype=np.bool_)
    has_changed = False
    for look in range(_MAX_LOOKS):
        if has_changed and not waiting.any():
            waiting[:], has_changed = True, False
        if not (waiting.any() and deadline.left):
            break
        machine = int(np.where(waiting, exchanges.finishes, -np.inf).argmax())
        mine, gains = _gains(exchanges, machine, look)
        waiting[machine] = False
        for _ in range(_TRIES_PER_LOOK):
            row, taken = divmod(int(gains.argmax()), gains.shape[1])
            if not gains[row, taken] > 0:
                break
            at, gains[row, taken] = exchanges.after(mine[row], taken), 0
            if (ranked := rank(at)) < best and problem.can_be_fair(at[: exchanges.n]):
                waiting[[machine, exchanges.at[taken]]] = has_changed = True
                best = ranked
                exchanges.go_to(at)
                break
    return exchanges.schedule


def _gains(exchanges: _Exchanges, machine: int, shift: int) -> tuple[Indices, Floats]:
    """Positive where an exchange makes the two machines more even, or their work cheaper."""
    mine, here, there = exchanges.of(machine, shift)
    own, others, scaled = exchanges.finishes[machine], exchanges.finishes[exchanges.at], exchanges.scaled
    later, noise = np.maximum(here, there), _LEAST_GAIN * np.abs(exchanges.finishes).max()
    if scaled.problem.ties == EVEN:
        first, second = np.maximum(own, others) - later, np.minimum(own, others) - np.minimum(here, there)
        return mine, np.where(np.abs(first) > noise, first, np.minimum(second - noise, noise))
    saved = (own - here) / scaled.paces[machine] + (others - there) / scaled.paces[exchanges.at]
    return mine, np.where(later <= exchanges.finishes.max() + noise, saved, 0)
