"""The highest bound so far: the LP's, that of counting jobs, or a price tree's."""

from contextlib import suppress

from impl.checking.price_tree.record import MAX_STEPS, PriceTree
from impl.runtime.alarm import OutOfTime, in_time
from impl.scheduling.clock import Clock, Reserve
from impl.scheduling.fast_bounds import counting_bound
from impl.scheduling.lp.relaxation import Relaxation

_MAX_DUAL_UPDATES = 4
# A tree whose check takes no longer than this is always worth it.
_QUICK_CHECK = 0.1
# A tree is checked twice: here, and by the audit. One that leaves a gap may take a part of the run for that:
# so many times the relative gap, but between these two.
_SHARE_FOR_A_TREE, _LEAST_SHARE, _MOST_SHARE = 5, 0.05, 0.3
_SECONDS_PER_STEP_OF_A_CHECK = 1e-6


class LowerBound:
    """No fair schedule is shorter than `value`. A tree's is taken on trust until `checked_tree`."""

    def __init__(self, relaxation: Relaxation, clock: Clock) -> None:
        self._relaxation, self._problem, self._clock = relaxation, relaxation.problem, clock
        problem = relaxation.problem
        self._counted = None if problem.goods or not problem.is_plain else counting_bound(problem)
        self._dual_updates = 0
        self.trees: list[PriceTree] = []
        self._for_trees = Reserve(clock.deadline)

    @property
    def value(self) -> int:
        if self.trees:
            return self.trees[-1].target
        relaxed = self._relaxation.bound
        return relaxed if self._counted is None else max(relaxed, self._counted)

    def update_duals(self, makespan: int) -> bool:
        """Bring the LP's duals up to date with the makespan, and say whether they changed."""
        if self._dual_updates == _MAX_DUAL_UPDATES or not self._clock.can_afford(passes=100):
            return False
        changed = self._relaxation.update_duals(makespan, self._clock.deadline.share(0.2))
        self._dual_updates += changed
        return changed

    def can_check(self, seconds: float, target: int, makespan: int) -> bool:
        """Whether a tree for this target is worth a check that takes so long, and leaves time for it."""
        most = self._clock.deadline.left + self._for_trees.seconds + _QUICK_CHECK
        if target < makespan:
            gap = (makespan - self.value) / max(abs(makespan), abs(self.value))
            share = min(max(_SHARE_FOR_A_TREE * gap, _LEAST_SHARE), _MOST_SHARE)
            most = min(most, max(_QUICK_CHECK, share * self._clock.whole_seconds))
        return 2 * seconds <= min(most, MAX_STEPS * _SECONDS_PER_STEP_OF_A_CHECK)

    def offer_tree(self, tree: PriceTree, seconds: float) -> None:
        """Keep the tree if its bound is higher, and this much time for each check of it."""
        if tree.target > self.value:
            self.trees.append(tree)
            self._for_trees.keep(2 * seconds)

    def checked_tree(self) -> PriceTree | None:
        """The best tree, or else the one before it, if the verified checker accepts it in time."""
        accepted = (tree for tree in reversed(self.trees[-2:]) if tree.bound(self._problem) == tree.target)
        if self.trees:
            with suppress(OutOfTime):
                return in_time(lambda: next(accepted, None), self._clock.due, 2 * _QUICK_CHECK)
        return None
