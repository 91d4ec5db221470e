"""Show a mechanism's contract as icontract would, so that CrossHair and similar tools can read it.

icontract itself enforces nothing here, as it skips checks in a call from `asyncio.to_thread`.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial, wraps
from typing import Any, TypeVar, cast

import numpy as np

from fairspec._shared.options import exact_number
from fairspec._tying import PublicTwin, tied
from impl.contracts import Stated, ensure, stated
from impl.errors import InputError
from impl.mechanisms.on_jobs import Outcome

F = TypeVar("F", bound=Callable[..., Any])


class IcontractCondition:
    """The attributes of one of icontract's conditions."""

    error = location = None

    def __init__(self, condition: Callable[..., Any], names: Sequence[str], description: str | None) -> None:
        self.condition, self.description = condition, description
        self.condition_args = self.mandatory_args = list(names)
        self.condition_arg_set = set(names)


def exposed(verified: Callable[..., Any]) -> Callable[[F], F]:
    """`tied`, with the conditions that each call checks. Arguments that are not plain pass them."""
    return partial(_expose, verified)


def _made_plain(name: str, value: Any) -> Any:
    if type(value) is np.ndarray and (name == "start" or value.dtype == object):
        return value.tolist()
    if name == "alpha" and type(value) in (str, float):
        with suppress(InputError):
            return exact_number(value, name)
    return value.assignment if name == "start" and type(value) is Outcome else value


def _expose(verified: Callable[..., Any], converting: F) -> F:
    tie = PublicTwin(verified, converting)
    names = list(tie.signature.parameters)

    @wraps(converting)
    def without_the_reader(*arguments: Any, **named: Any) -> Any:
        """The reader takes no unknown numbers, so a search needs whatever can be made plain to go past it."""
        given = {name: _made_plain(name, value) for name, value in tie.by_name(arguments, named).items()}
        if (own := tie.for_verified(given)) is not None:
            return verified(**own)
        return converting(*arguments, **named)

    public = tied(verified)(cast(F, without_the_reader))

    def are_converted(**given: Any) -> bool:
        return not tie.are_plain(given)

    def guarded(promise: Stated) -> IcontractCondition:
        def holds(**given: Any) -> bool:
            return are_converted(**given) or bool(promise.value(given))

        return IcontractCondition(holds, [*names, "result"], promise.description)

    # One group of preconditions must hold. These are tuples, so that icontract's decorators fail on this
    # function: to lists they would add conditions that nothing checks.
    vars(public).update(
        __preconditions__=(
            (IcontractCondition(are_converted, names, "the arguments are not plain lists and numbers"),),
            tuple(
                IcontractCondition(each.condition, each.names, each.description) for each in tie.preconditions
            ),
        ),
        __postconditions__=tuple(guarded(each) for each in stated(verified) if each.kind is ensure),
        __postcondition_snapshots__=(),
    )
    return public
