"""What one step of the tree, of any kind, leaves of a case."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.checking.cuts import fits
from impl.checking.price_tree.cases import (
    Case,
    Setting,
    TreeStep,
    hold_one,
    is_case,
    is_sibling,
    split,
    split_level,
)
from impl.checking.price_tree.envy_knapsack import prices_envy
from impl.checking.price_tree.envy_prices import apply_envies
from impl.checking.price_tree.knapsack import Finding
from impl.checking.price_tree.prices import apply_prices, is_priced
from impl.contracts import assumes, promises

_UNSOUND_ENVIES = (
    "a step's envies or floors are too many or too few, are negative, "
    "or price envy that the notion allows or that payments could offset"
)


class Followed(NamedTuple):
    """The cases that are left, if the step is shown to be sound. If not, its fault."""

    finding: Finding
    cases: Sequence[Case]
    fault: str


def _unsound(fault: str, steps: int) -> Followed:
    return Followed(Finding(False, steps), [], fault)


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result.cases), "cases")
@promises(
    lambda setting, case, result: (
        not (result.finding.shown and hold_one(setting, [case])) or hold_one(setting, result.cases)
    ),
    "one stays",
)
def follow(setting: Setting, step: TreeStep, case: Case, steps: int) -> Followed:
    if len(step.level) > 0:
        return Followed(Finding(True, steps), split_level(setting, step.machine, step.level[0], case), "")
    if len(step.prices) == 0:
        if not (0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)):
            return _unsound("a split names no pair of the table", steps)
        if not all(is_sibling(setting, case.pairs, step, other) for other in step.siblings):
            return _unsound("a split names a sibling that cannot swap with its job", steps)
        return Followed(Finding(True, steps), split(setting, step, case), "")
    if not is_priced(setting, step):
        return _unsound("a step has too many or too few numbers, or a negative slope or multiplier", steps)
    if len(step.envies) == 0:
        finding, left = apply_prices(setting, step, case, steps)
        return Followed(finding, left, "a machine can earn more than is claimed")
    if not prices_envy(setting, step):
        return _unsound(_UNSOUND_ENVIES, steps)
    finding, left = apply_envies(setting, step, case, steps)
    return Followed(finding, left, "a machine can earn more than is claimed, or its pivots are malformed")
