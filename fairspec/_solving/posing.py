"""From the options of `solve` to a problem that the chosen method can take."""

from fairspec._checking.verdicts import broken_term
from fairspec._schedules import forbidden_use
from fairspec._schedules.earlier import EarlierPlan
from fairspec._shared.options import few_enough_to_pair, one_of, valid_alpha
from fairspec._shared.text import amount_text, either
from fairspec._solving.starting import completed
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.notions import NOTIONS, Notion
from impl.model.team import NO_TERMS, Team
from impl.scheduling.planning import Method, methods
from impl.scheduling.problem import Problem


def notion_for(table: Instance, method: Method, fairness: str | None, money: bool) -> Notion:
    """The notion that is asked for, if the table has few enough machines for it."""
    notion = method.own_notion if fairness is None else NOTIONS[one_of(fairness, tuple(NOTIONS), "fairness")]
    if notion.is_envy or method.pairs_machines or not (money or notion.asks_nothing):
        few_enough_to_pair(table.shape[0], f"the method {method.name} with {notion.name} fairness")
    return notion


def pose(
    instance: Instance,
    method: Method,
    fairness: str | None,
    alpha: object,
    goods: bool,
    *,
    team: Team = NO_TERMS,
    money: bool = True,
    ties: str | None = None,
) -> Problem:
    """The problem that these options describe, if the method can solve it."""
    notion = notion_for(instance, method, fairness, money).name
    money = money or NOTIONS[notion].asks_nothing
    problem = Problem(instance, notion, valid_alpha(alpha, notion, goods), goods, team, money, ties)
    if fault := _misfit(method, problem):
        raise InputError(f"the method {method.name} {fault}")
    return problem


def valid_start(problem: Problem, method: Method, start: EarlierPlan | tuple[int, ...]) -> tuple[int, ...]:
    if not method.takes_start:
        raise InputError(f"the method {method.name} builds its own schedule, and takes no start")
    assignment = completed(problem, start) if isinstance(start, EarlierPlan) else start
    if fault := forbidden_use(problem.instance, assignment) or broken_term(
        problem.instance, problem.team, assignment
    ):
        raise InputError(f"in the start, {fault}")
    return assignment


def _misfit(method: Method, problem: Problem) -> str | None:
    mechanism = method.mechanism
    if (refused := method.refused_terms(problem.team)) or not (method.takes_terms or problem.money):
        fault = f"cannot honour {either(refused)}" if refused else "needs payments"
        return f"{fault}; use {either([name for name, each in methods().items() if each.takes_terms])}"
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
