"""From a user's function of the costs to the region on which it is true, by following every path."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from impl.spec.numbers import Costs, Truth
from proofs.search.deadline import Z3Deadline
from proofs.search.faults.following import EXITS, Caller, Follower, Seen, WrongKindError, as_verdict, shown
from proofs.search.faults.sealed import why_not_linear
from proofs.search.formulas import any_of
from proofs.search.region import Region
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import formula

Predicate = Callable[[Any], Any]


class RestrictionError(Exception):
    """No formula is known to say what the function says. The text completes "the restriction …"."""


def _observe(predicate: Predicate, goods: bool, caller: Caller, costs: Costs) -> Seen:
    rows = caller.rows(costs, goods)
    return Seen(said=caller.run(predicate, lambda: as_verdict(predicate(rows))))


def meets(predicate: Predicate, costs: Costs) -> bool:
    """What the function says of these signed costs, in exact arithmetic and without Z3."""
    try:
        return bool(_observe(predicate, False, Caller(), [[*map(abs, row)] for row in costs]).said)
    except WrongKindError as error:
        raise RestrictionError(str(error)) from None
    except (Exception, *EXITS) as error:
        raise RestrictionError(f"raises {type(error).__name__} on {shown(costs)}: {error!s:.200}") from None


def region_of(predicate: Predicate, setting: SearchSetting, deadline: Z3Deadline) -> Region:
    follower, observe = Follower(deadline), partial(_observe, predicate, setting.goods)

    def condition(costs: Costs) -> Truth:
        true_on = []
        for branch in follower.follow(observe, costs, [formula(setting.admits(costs))]):
            if branch.seen is None or branch.is_in_doubt:
                meets(predicate, branch.example)
                follower.signs.append(f"acts otherwise on the known numbers {shown(branch.example)}")
            elif (said := branch.seen.said) is not False:
                true_on.append(branch.condition if said is True else branch.condition & formula(said))
            if follower.signs:
                break
        if follower.signs:
            raise RestrictionError(f"cannot be followed on unknown numbers, since it {follower.signs[0]}")
        return any_of(true_on)

    return replace(Region.of(setting, condition), product=why_not_linear())
