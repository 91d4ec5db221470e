"""A user's function as a method of `solve`. Nothing that it returns is taken on trust."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from fairspec._checking.verdicts import broken_term, judge, worst_violation
from fairspec._schedules import forbidden_use
from fairspec._shared.text import notion_text
from fairspec._shared.user_function import UserFunction, name_of, require_one_argument
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.returned import InvalidOutcome, exact_payment, unpack
from impl.runtime.deadline import Deadline
from impl.scheduling.outcome import Listener, RunLimits
from impl.scheduling.planning import Method, Plan, Start, methods, with_bound
from impl.scheduling.problem import Problem


def function_method(given: object) -> Method:
    """From a function or FILE.py:FUNCTION."""
    if callable(given):
        # The brackets keep a function called `cyclic` from passing for the mechanism.
        name, function = f"{name_of(given)}()", given
        require_one_argument(function, name)
    else:
        in_file = UserFunction.of(given, "method", methods())
        name, function = in_file.name, in_file.function()
    return Method(
        name,
        partial(_plan, name, function),
        takes_start=False,
        disclaimer=f"The schedule is that of {name}, so no factor is guaranteed.",
    )


def _plan(
    name: str,
    function: Callable[[Any], Any],
    problem: Problem,
    start: Start,
    limits: RunLimits,
    listener: Listener | None,
) -> Plan:
    rows, left = _rows(problem.instance), limits.deadline.left
    try:
        assignment, paid = unpack(function(rows), *problem.shape)
        payments = None if paid is None else tuple(map(exact_payment, paid))
    except InvalidOutcome as error:
        raise InputError(f"{name} returned an invalid answer: {error}") from None
    except (Exception, SystemExit) as error:
        from proofs.search.faults.origins import described  # A run that succeeds imports nothing of `proofs`.

        raise InputError(f"{name} raised {described(error)}") from error
    if fault := forbidden_use(problem.instance, assignment) or broken_term(
        problem.instance, problem.team, assignment
    ):
        raise InputError(f"{name} returned an invalid answer: {fault}")
    ledger, notion = problem.ledger(assignment), notion_text(problem.fairness, problem.alpha)
    if not problem.money and (violation := worst_violation(ledger, [Fraction(0)] * problem.shape[0])):
        raise InputError(f"{name} returned a schedule that is not {notion} without money: {violation.text}")
    if obstacle := judge(ledger, None).obstacle:
        raise InputError(f"{name} returned a schedule that no payments make {notion}: {obstacle.text}")
    # The function's own time does not count.
    limits.deadline.end = Deadline.after(left).end
    return with_bound(problem, Plan(assignment, payments=payments), limits)


def _rows(instance: Instance) -> list[list[Any]]:
    """As in a search: `int` if all costs are whole, which every library takes, and otherwise `Fraction`."""
    if instance.denominator > 1:
        return instance.rows()
    rows = zip(instance.units.tolist(), instance.allowed.tolist(), strict=True)
    return [[cost if allowed else math.inf for cost, allowed in zip(*row, strict=True)] for row in rows]
