"""A tree for a small table on which envy binds. Column generation finds its prices."""

from collections.abc import Generator, Iterator

import numpy as np

from impl.checking.price_tree.cases import TreeStep
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.price_tree.cases import Case
from impl.scheduling.price_tree.envy_steps import closing_step
from impl.scheduling.price_tree.master import Master, Solution
from impl.scheduling.price_tree.parameters import MASTER, PRICING, SPLIT
from impl.scheduling.price_tree.tree import Tree
from impl.scheduling.price_tree.views import Span
from impl.scheduling.scaled import Floats

# So that a job is split even if the mix has decided all.
_LITTLE = 1e-4


class EnvyTree(Tree[Span]):
    """Each case is closed, or split on a job or a level."""

    def __init__(self, incumbent: Incumbent, master: Master, limit: int) -> None:
        super().__init__(incumbent, master.views.pool, limit)
        self.master, self.views = master, master.views
        self.open = [(self.first, Span(np.full(len(self.first.limits), -np.inf), self.first.limits + 1))]

    def settle_a_case(self) -> Iterator[float]:
        case, span = self.open[-1]
        yield PRICING.steps_per_case
        if case.plain_refusal:
            self.take(case.plain_refusal, [])
            return
        if solution := (yield from self._generate(case, span)):
            self._split(case, span, solution)

    def _generate(self, case: Case, span: Span) -> Generator[float, None, Solution | None]:
        """Add bundles until prices close the case, or it is plain that none will."""
        master, views = self.master, self.views
        master.keep_to(case, span)
        splits_jobs = not (self.steps or self.incumbent.found or views.drops.any())
        while True:
            breach, duals, enough = solution = (
                master.solve_with_split_jobs(case) if splits_jobs else master.solve()
            )
            offer = views.best_bundles(case, span, duals, enough)
            yield master.steps_per_round + MASTER.steps_per_choice * offer.tried
            gain = views.owed(duals, span) - offer.earned.sum()
            if gain > MASTER.least_gain and (closing := closing_step(views, case, span, duals, offer.earned)):
                self.take(closing[0], [], closing[1])
                return None
            is_near_enough = breach <= 0 and gain >= breach * MASTER.nearness
            if splits_jobs:
                splits_jobs = False
            elif is_near_enough or not master.take(offer.machines, offer.bundles):
                return solution

    def _split(self, case: Case, span: Span, solution: Solution) -> None:
        """On whatever the mix is least decided about, weighed by how much it matters to envy."""
        views, master, (mix, amounts) = self.views, self.master, self.master.mix()
        weights = (mix.machines == np.arange(len(case.limits))[:, None]) * amounts
        shares = weights @ mix.jobs
        self.incumbent.offer(case.copies.cheapest(-shares - case.usable))
        if self.incumbent.makespan < self.target:
            return
        envies = solution.duals.envies * (master.units * views.own)[:, None]
        envies /= envies.sum() or 1
        sizes = SPLIT.for_any_job * (master.sizes + _LITTLE) + envies.T / master.units @ views.worths
        scores = case.usable * (case.options > 1) * sizes * (np.abs(shares * (1 - shares)) + _LITTLE)
        levels, spreads = _levels_to_split(mix.levels, weights, span)
        level_scores = spreads / master.units * (SPLIT.for_any_level + envies.sum(axis=1))
        level_scores *= SPLIT.level_of_dropped_goods if views.drops[0, 1] else SPLIT.level
        if level_scores.max() > scores.max():
            machine = int(level_scores.argmax())
            floors, ceilings = span.floors.copy(), span.ceilings.copy()
            floors[machine] = ceilings[machine] = levels[machine]
            step = TreeStep(0, machine, (), (), (), (), level=(int(levels[machine]),))
            self.take(step, [(case, Span(floors, span.ceilings)), (case, Span(span.floors, ceilings))])
        elif scores.any():
            machine, job = divmod(int(scores.argmax()), shares.shape[1])
            step, there, elsewhere = case.split(job, machine)
            self.take(step, [(elsewhere, span), (there, span)])
        else:
            self.is_stuck = True


def _levels_to_split(levels: Floats, weights: Floats, span: Span) -> tuple[Floats, Floats]:
    """For each machine: a level that parts its bundles, and how far theirs are from their mean, or else 0."""
    means = weights @ levels / np.maximum(weights.sum(axis=1), _LITTLE)
    tops = np.where(weights > 0, levels, -np.inf).max(axis=1, initial=-np.inf)
    lowest = np.maximum(means, span.floors)
    rises = np.maximum(
        (tops - lowest) * SPLIT.towards_the_top, (span.ceilings - lowest) * SPLIT.towards_the_ceiling
    )
    parts = np.floor(lowest) < tops
    return np.minimum(np.floor(lowest + rises) + 1, span.ceilings - 1), (
        weights * np.abs(levels - means[:, None])
    ).sum(axis=1) * parts
