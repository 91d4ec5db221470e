"""The price of fairness at one size: instances raise a lower bound until a proof meets it."""

import math
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain, tee

import z3

from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.price.ceilings import BORROWED, TRIVIAL, Z3, Ceiling, known_ceiling
from proofs.search.price.guesses import enlarged, guesses, known_family
from proofs.search.price.hunting import Hunt
from proofs.search.price.reductions import ReducedCase, cases, level_variable
from proofs.search.price.witnesses import Approach, Ray, follow
from proofs.search.region import Region, RegionQuery
from proofs.search.setting import Ratio, SearchSetting

# Thresholds on the number of schedules. They decide how the time is spent, and never what is true.
_NEEDS_NO_GUESS = 32
_NEEDS_NO_THEOREM = 256
_WITHIN_REACH = 50_000
_FIRST_TURN_SECONDS = 0.5


def _simple_between(low: Fraction, high: Fraction) -> Fraction:
    """A fraction of small denominator near the middle."""
    scale = 2 ** math.ceil(4 / (high - low)).bit_length()
    return Fraction(math.floor((low + high) / 2 * scale), scale)


class PriceSearch:
    """`best` and `ceiling` bound the price at every moment, so the search can be stopped at any.

    With `exceeds` it ends as soon as they are on one side of that ratio. A `region` comes with the approach
    to `start` from. The setting's ceilings hold in it, but its guesses and reductions are of no use there.
    """

    def __init__(
        self,
        setting: SearchSetting,
        exceeds: Fraction | None = None,
        region: Region | None = None,
        start: Approach | None = None,
    ) -> None:
        self.setting, self.exceeds, self.region = setting, exceeds, region
        self._schedules = setting.machines**setting.jobs if region else setting.schedules
        one_job, nothing = ((setting.sign,),) * setting.machines, ((0,),) * setting.machines
        self.best = start or follow(setting, enlarged(setting, Ray(one_job, nothing)), Z3Deadline(math.inf))
        self.ceiling = known_ceiling(setting)
        self._cases = cases(setting, region)
        # What Z3 was told in each case that is done, and in each case of the proof of `ceiling`.
        self._exhausted: list[list[z3.BoolRef]] = []
        self._proof: list[list[z3.BoolRef]] = []
        self._hunt: Hunt | None = None
        self._guesses = iter(()) if region else guesses(setting)
        self._unfinished: deque[Hunt] = deque()
        strictest = setting.envy_free
        is_quick = setting != strictest and strictest.schedules <= _NEEDS_NO_THEOREM
        # Borrowing pays where the best theorem for this notion is merely one for envy-freeness, at any α.
        is_loose = setting.notion is strictest.notion or self.ceiling == known_ceiling(strictest)
        pays = 1 < self.ceiling.ratio < math.inf and is_loose
        self._strictest = PriceSearch(strictest) if is_quick and pays and not region else None

    @property
    def target(self) -> Ratio:
        """The ratio that a new instance has to beat."""
        return max(self.best.limit, self.exceeds or 1)

    @property
    def found(self) -> bool:
        return self.best.limit > self.exceeds if self.exceeds else self.best.limit == math.inf

    @property
    def decided(self) -> bool:
        return self.found or self.ceiling.ratio <= self.target

    def queries(self) -> list[RegionQuery]:
        """The queries that prove the ceiling, if Z3 does."""
        if not self._proof:
            return []
        above = level_variable() > self.setting.level(Fraction(self.ceiling.ratio))
        return [
            RegionQuery.of(
                f"case {at} of {len(self._proof)} has no ratio above {self.ceiling.ratio}", *facts, above
            )
            for at, facts in enumerate(self._proof, 1)
        ]

    def release(self) -> None:
        """Give back the memory of Z3's solvers. The bounds stay, but the search cannot go on."""
        self._hunt = self._strictest = None
        self._unfinished.clear()

    def _finished(self) -> bool:
        # Where Z3 is quick, it has the last word even if a theorem has spoken.
        quick = self._schedules <= _NEEDS_NO_THEOREM and self.ceiling.proof not in (Z3, BORROWED, TRIVIAL)
        return self.found or (self.decided and not quick)

    def run(self, deadline: Z3Deadline) -> None:
        """Give guesses and the proof turns of growing length. What time remains goes to a weaker proof."""
        within_reach = self._schedules <= _WITHIN_REACH
        main = deadline.share(0.8 if within_reach and self.exceeds is None else 1)
        turn = _FIRST_TURN_SECONDS
        if self._schedules > _NEEDS_NO_THEOREM and not self.region and (family := known_family(self.setting)):
            with suppress(Undecided):
                self._record(follow(self.setting, family, main.share(0.5)))
        while main.left and not self._finished():
            if self._schedules > _NEEDS_NO_GUESS and not self.decided:
                self._guess(turn, main.within(turn if within_reach else 8 * turn))
            with suppress(Undecided):
                self._prove(main.within(4 * turn if within_reach else turn))
            with suppress(Undecided):
                self._borrow_ceiling(main.within(4 * turn))
            turn *= 2
        with suppress(Undecided):
            if not self.decided:
                self._lower_the_ceiling(deadline)
            self._prove(deadline)

    def _record(self, approach: Approach) -> None:
        if approach.limit > self.ceiling.ratio:
            raise AssertionError(f"{approach} contradicts {self.ceiling}")
        if approach.limit > self.best.limit:
            self.best = approach

    def _exhaust(self, hunt: Hunt, deadline: Z3Deadline, above: Ratio = 1) -> None:
        """Raise the lower bound until nothing in this case beats it, or beats `above`."""
        while not self.found and (approach := hunt.beat(Fraction(max(self.target, above)), deadline)):
            if hunt.setting == self.setting:
                self._record(approach)
            else:
                above = approach.limit
                self._record(follow(self.setting, enlarged(self.setting, approach.ray), deadline))
                if above == math.inf:
                    return

    def _guess(self, seconds_each: float, deadline: Z3Deadline) -> None:
        with suppress(Undecided):
            while deadline.left and not self.decided:
                if fresh := next(self._guesses, None):
                    self._unfinished.appendleft(Hunt(*fresh))
                if not self._unfinished:
                    return
                hunt = self._unfinished.popleft()
                try:
                    self._exhaust(hunt, deadline.within(seconds_each))
                except Undecided:
                    self._unfinished.append(hunt)

    def _new_hunts(self, remaining: Iterator[ReducedCase]) -> Iterator[Hunt]:
        return (Hunt(self.setting, case, in_groups=True) for case in remaining)

    def _prove(self, deadline: Z3Deadline) -> None:
        """Exhaust the cases in turn. The target only rises, so a case that is done stays done."""
        while not self._finished():
            deadline.check()
            self._hunt = self._hunt or next(self._new_hunts(self._cases), None)
            if self._hunt is None:
                self.ceiling, self._proof = Ceiling(self.target, Z3), self._exhausted
                return
            self._exhaust(self._hunt, deadline)
            self._exhausted.append(self._hunt.facts)
            self._hunt = None

    def _borrow_ceiling(self, deadline: Z3Deadline) -> None:
        """No notion costs more than envy-freeness, whose price is easier to prove."""
        if self._strictest and not self.decided:
            self._strictest._prove(deadline)
            if self._strictest.ceiling.ratio < self.ceiling.ratio:
                self.ceiling = Ceiling(self._strictest.ceiling.ratio, BORROWED)
                self._proof = self._strictest._proof

    def _lower_the_ceiling(self, deadline: Z3Deadline) -> None:
        """Bisect. A ratio far above the price is much easier to rule out than the price itself."""
        too_hard = self.target
        while not self.decided:
            deadline.check()
            low = Fraction(max(too_hard, self.target))
            high = Fraction(min(self.ceiling.ratio, 4 * low))
            if high - low < Fraction(1, 50):
                return
            ratio, turn = _simple_between(low, high), deadline.share(0.5)
            self._cases, remaining = tee(self._cases)
            proof = self._exhausted.copy()
            try:
                for hunt in chain(filter(None, [self._hunt]), self._new_hunts(remaining)):
                    self._exhaust(hunt, turn, above=ratio)
                    proof.append(hunt.facts)
            except Undecided:
                too_hard = ratio
            else:
                if not self.found:
                    self.ceiling, self._proof = Ceiling(max(ratio, self.target), Z3), proof
