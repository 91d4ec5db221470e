"""Which theorem covers a result, in a sentence."""

from fractions import Fraction

import numpy as np

from fairspec._shared.text import notion_text, short_text
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.scheduling.planning import Method, Plan
from impl.scheduling.problem import Problem
from impl.scheduling.repair import guaranteed_mechanism

_FORBIDDEN = "No theorem bounds the loss from fairness here: they assume that no pair is forbidden."


def guarantee(problem: Problem, method: Method, plan: Plan, optimal: bool) -> str:
    if problem.goods and method.mechanism and method.mechanism.picks_cheapest:
        terms = " under these terms" * bool(problem.team.pinned)
        return f"The total value is the largest possible{terms}. Nothing is guaranteed of the least value."
    if not problem.is_plain and (method.mechanism or not problem.notion.asks_nothing):
        asked = "under these terms" if problem.team.binding else "without money"
        return f"The mechanisms' factors do not hold {asked}, so no theorem bounds the loss from fairness."
    mechanism = MECHANISMS[plan.repair.mechanism] if plan.repair else method.mechanism
    if mechanism:
        return _by_mechanism(problem, mechanism, plan)
    if plan.base_factor:
        return f"{_within(problem, plan.base_factor, 'OPT')} ({method.citation})."
    return method.disclaimer or _about_the_best(problem, optimal)


def _by_mechanism(problem: Problem, mechanism: Mechanism, plan: Plan) -> str:
    theorem = mechanism.theorem_for(problem.goods)
    if theorem is None:
        return "Nothing is guaranteed of the least value."
    factor = plan.repair.factor if plan.repair else plan.base_factor
    if factor is None:
        return f"{_FORBIDDEN} The mechanism chose such a pair, and was overruled."
    text = f"{_within(problem, factor, 'that of the start' if plan.repair else 'OPT')} ({theorem.citation})"
    if plan.repair and plan.base_factor:
        text += f", so {_times(problem, factor * plan.base_factor, 'OPT')}"
    return f"{text}."


def _about_the_best(problem: Problem, optimal: bool) -> str:
    if problem.notion.asks_nothing:
        return "No fairness was asked for, so the bound is on OPT itself."
    if problem.has_forbidden:
        return _FORBIDDEN
    mechanism = guaranteed_mechanism(problem)
    if mechanism is None or (theorem := mechanism.theorem_for(problem.goods)) is None:
        return "For these goods no theorem bounds the loss from fairness: it can be total (Theorem 4)."
    limit = _times(problem, mechanism.stated_factor(*problem.shape, problem.alpha), "OPT")
    source = theorem.citation
    if optimal:
        return f"The {_objective(problem)} is {limit}, the best without fairness ({source})."
    best = f"The best {notion_text(problem.fairness, problem.alpha)} {_objective(problem)}"
    return f"{best} is {limit}, the best without fairness ({source}), and this one is within its gap of that."


def _objective(problem: Problem) -> str:
    return "least value" if problem.goods else "makespan"


def _times(problem: Problem, factor: Fraction, reference: str) -> str:
    shown = str(factor) if factor.denominator < 100 else short_text(factor)
    return f"at {'least' if problem.goods else 'most'} {'' if factor == 1 else f'{shown} times '}{reference}"


def _within(problem: Problem, factor: Fraction, reference: str) -> str:
    return f"The {_objective(problem)} is {_times(problem, factor, reference)}"


def left_with_nothing(problem: Problem, loads: tuple[Fraction, ...], bound: Fraction) -> str:
    """Why an allocation of goods has least value zero: fairness, the goods themselves, or the search."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    empty_handed = [name for name, load in zip(problem.instance.machines, loads, strict=True) if load == 0]
    others = f" and {len(empty_handed) - 1} more get" if len(empty_handed) > 1 else " gets"
    fact = f"{empty_handed[0]}{others} nothing of value."
    valued = csr_array((problem.instance.units > 0).astype(np.int8))
    if (maximum_bipartite_matching(valued, perm_type="column") < 0).any():
        return f"{fact} Fairness is not the cause: no allocation gives everyone something that they value."
    if bound == 0:
        return (
            f"{fact} Fairness is the cause: everyone could have something, "
            "but every fair allocation leaves someone with nothing."
        )
    return (
        f"{fact} A fair allocation that gives everyone something may exist; this run has not ruled one out."
    )
