"""Which kind of walk runs next: chains do better while fairness is cheap, and bundles where envy binds."""

from typing import TypeAlias

from impl.scheduling.attempt import Attempt
from impl.scheduling.local.bundle_walks import BundleWalker, shared_rules
from impl.scheduling.local.parameters import SQUADS, START
from impl.scheduling.local.walks import Walker, shared_inputs
from impl.scheduling.lp.reduced import ReducedCosts

Squad: TypeAlias = list[Walker] | list[BundleWalker]


class Squads:
    """So many walks of each kind. Neither takes over the other's schedules, so a record shows the better."""

    def __init__(self, attempt: Attempt, count: int) -> None:
        self.attempt, self._count = attempt, count
        problem = attempt.problem
        self.chains: list[Walker] = []
        self._bundles: list[BundleWalker] = []
        self._sees_envy = problem.compares_bundles
        self.chains_lead = problem.money or not (self._sees_envy and attempt.incumbent.fairness_binds)
        self._chains_were_unfair, self._turns = False, 0

    def new_chains(self, reduced: ReducedCosts, fair: bool) -> list[Walker]:
        seed, start = self.attempt.limits.seed, self.attempt.incumbent.assignment
        inputs = shared_inputs(reduced, fair, seed)
        return [Walker(reduced, inputs, start, seed, index) for index in range(self._count)]

    def next_squad(self) -> Squad:
        self._turns += 1
        if self._turns % self._turns_for_one_of_the_chains() == 0:
            return self.chains
        if not self._bundles:
            seed, start = self.attempt.limits.seed, self.attempt.incumbent.assignment
            rules = shared_rules(self.attempt.scaled)
            self._bundles = [
                BundleWalker(self.attempt.problem, rules, start, seed, index) for index in range(self._count)
            ]
        return self._bundles

    def _turns_for_one_of_the_chains(self) -> int:
        attempt, makespan = self.attempt, self.attempt.incumbent.makespan
        if not (self._sees_envy and (self._bundles or attempt.clock.can_afford(START.passes_to_prepare))):
            return 1
        is_wide = SQUADS.wide_gap * (makespan - attempt.bound.value) > abs(makespan)
        if not self.chains_lead:
            return SQUADS.turns_of_the_leader if is_wide or self._chains_were_unfair else 2
        is_hampered = is_wide and any(walker.has_met_envy for walker in self.chains)
        return 2 if is_hampered or self._chains_were_unfair else 1

    def offer_best(self, squad: Squad) -> bool:
        """Offer the squad's best schedule, and say whether it was unfair."""
        incumbent, records = self.attempt.incumbent, [walker.record for walker in squad]
        before, is_fair = incumbent.makespan, True
        if (record := min(records)) < float("inf"):
            is_fair = incumbent.offer_and_repair(squad[records.index(record)].walk.best)
            if squad is self.chains:
                self._chains_were_unfair = not is_fair
        if is_fair and incumbent.makespan < before:
            self.chains_lead = squad is not self._bundles
        # From here on the incumbent's word is the record.
        for walker in squad:
            walker.record = float("inf")
        return not is_fair
