"""From the options of `solve` to a problem that the chosen method can take."""

from fairspec._schedules import forbidden_use
from fairspec._schedules.documents import as_start
from fairspec._shared.options import few_enough_to_pair, one_of, valid_alpha
from fairspec._shared.text import amount_text, either
from impl.errors import InputError
from impl.instance import Instance
from impl.problem import Problem
from impl.scheduling.planning import SOLVABLE_NOTIONS, Method, methods


def pose(instance: Instance, method: Method, fairness: str | None, alpha: object, goods: bool) -> Problem:
    """The problem that these options describe, if the method can solve it."""
    notion = method.own_notion.name if fairness is None else one_of(fairness, SOLVABLE_NOTIONS, "fairness")
    problem = Problem(instance, notion, valid_alpha(alpha, notion, goods), goods)
    if fault := _misfit(method, problem):
        raise InputError(f"the method {method.name} {fault}")
    if problem.notion.is_envy or method.pairs_machines:
        few_enough_to_pair(problem.shape[0], f"the method {method.name} with {notion} fairness")
    return problem


def valid_start(problem: Problem, method: Method, start: object) -> tuple[int, ...]:
    if not method.takes_start:
        raise InputError(f"the method {method.name} builds its own schedule, and takes no start")
    assignment = as_start(problem.instance, start)
    if fault := forbidden_use(problem.instance, assignment):
        raise InputError(f"in the start, {fault}")
    return assignment


def _misfit(method: Method, problem: Problem) -> str | None:
    mechanism = method.mechanism
    if mechanism and not mechanism.delivers(problem.notion, problem.alpha):
        return f"gives {mechanism.notion.name} fairness, not {problem.fairness}"
    if problem.goods and not method.takes_goods:
        advised = [
            name
            for name, each in methods().items()
            if each.takes_goods and (each.mechanism is None or each.mechanism.goods_theorem)
        ]
        return f"is for chores only; for goods use {either(advised)}"
    if mechanism and mechanism.needs_alpha and problem.alpha == 1:
        return f"needs an alpha below 1, as {mechanism.needs_alpha_because}"
    if mechanism and mechanism.needs_equal_rows and not problem.is_normalized:
        other = next(i for i, total in enumerate(problem.row_sums) if total != problem.row_sums[0])
        sums = (
            f"{problem.instance.machines[i]!r} has {amount_text(problem.in_money(problem.row_sums[i]))}"
            for i in (0, other)
        )
        return f"needs equal row sums, but {' and '.join(sums)}"
    return None
