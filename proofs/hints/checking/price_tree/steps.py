"""A step is refused just if it is not sound."""

from functools import partial

from impl.checking.price_tree.cases import is_sibling, split_level
from impl.checking.price_tree.envy_knapsack import prices_envy
from impl.checking.price_tree.prices import is_priced
from impl.checking.price_tree.steps import follow
from proofs.hints.checking.price_tree.cases import IN_SETTING
from proofs.hints.writing import Formulas, State, pin, with_symbols
from proofs.trusted.logic.notation import both, every, implies, within
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.values import same
from proofs.trusted.words.variables import m, n

with_symbols(IN_SETTING, follow)


@pin(follow, unless="finding")
def _splits_or_refuses(s: State) -> Formulas:
    step, can_swap = s.step, partial(meaning, is_sibling, s.setting, s.case.pairs, s.step)
    siblings = every(step.siblings.length, lambda at: can_swap(step.siblings(at)))
    named = both(within(step.job, n), within(step.machine, m), siblings)
    priced = meaning(is_priced, s.setting, step) & (
        (step.envies.length == 0) | meaning(prices_envy, s.setting, step)
    )
    is_split = (step.level.length > 0) | ((step.prices.length == 0) & named)
    sides = meaning(split_level, s.setting, step.machine, step.level(0), s.case)
    return {
        "the first level counts": implies(step.level.length > 0, same(s.result.cases, sides)),
        "only a split is shown at once": s.result.finding.shown == is_split,
        "sound prices are not refused": is_split | (step.prices.length == 0) | ~priced,
    }


@pin(follow, where="finding")
def _prices(s: State) -> Formulas:
    return {"it is no split": (s.step.level.length == 0) & (s.step.prices.length > 0)}
