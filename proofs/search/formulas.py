"""Unfairness on unknown costs, as a formula for Z3, and a solver for such formulas."""

from collections.abc import Iterable

import z3

from impl.spec.numbers import Assignment, Costs, Truth
from proofs.search.obstacles import arcs, obstacles
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import Symbolic, formula

_MOST_BUSY_FOR_CYCLES = 4


def linear_solver() -> z3.Solver:
    """An incremental solver for linear real arithmetic."""
    solver = z3.SimpleSolver()
    solver.set("arith.solver", 2)  # The older simplex is several times faster on these small dense systems.
    solver.set(relevancy=0)
    return solver


def suits_linear_solver(*formulas: z3.BoolRef) -> bool:
    """Whether they have no product of unknowns, and no integers.

    >>> a, b = z3.Reals("a b")
    >>> [suits_linear_solver(each) for each in (z3.If(a < b, -a, a - b) / 3 < 1, a * b < 1, z3.IsInt(a))]
    [True, False, False]
    """
    goal = z3.Goal()
    goal.add(*map(z3.simplify, formulas))
    return bool(z3.Probe("is-qflra")(goal))


def any_of(conditions: Iterable[Truth]) -> z3.BoolRef:
    """One flat disjunction. `z3.Or` spends most of its time coercing sorts."""
    parts = [formula(condition) for condition in conditions]
    if not parts:
        return z3.BoolVal(False)
    context = z3.main_ctx()
    array = (z3.Ast * len(parts))(*(part.ast for part in parts))
    return z3.BoolRef(z3.Z3_mk_or(context.ref(), len(parts), array), context)


def is_unfair(setting: SearchSetting, costs: Costs, schedule: Assignment) -> z3.BoolRef:
    """No payments make the schedule fair. With many busy machines it has new variables: do not negate it."""
    if not has_many_cycles(setting, schedule):
        return any_of(amount > 0 for amount in obstacles(setting, costs, schedule))
    # A positive cycle is a set of machines, and payments, at which each of them envies another of them.
    machines = range(setting.machines)
    paid, member = [Symbolic(z3.FreshReal()) for _ in machines], [z3.FreshBool() for _ in machines]
    weights = arcs(setting, costs, schedule).weights
    envies = [
        any_of((weights[i][j] > paid[i] - paid[j]) & member[j] for j in machines if j != i) for i in machines
    ]
    return z3.And(any_of(member), *map(z3.Implies, member, envies))


def has_many_cycles(setting: SearchSetting, schedule: Assignment) -> bool:
    return setting.notion.compares_all_pairs and len(set(schedule)) > _MOST_BUSY_FOR_CYCLES
