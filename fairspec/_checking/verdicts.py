"""Whether an outcome meets a notion of fairness, and if not, the violation."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairspec._shared.text import amount_text, exact_text
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.problem import Problem
from impl.spec.efficiency import scaled_excess
from impl.spec.envy import cycle_weight
from impl.spec.numbers import Assignment


@dataclass(frozen=True)
class Violation:
    """Why a notion fails, and by what `amount`.

    Against given payments the `kind` is `share` (one machine) or `envy` (the envier, then the envied).
    Against all payments it is `excess` (over the mean) or `cycle` (machines that each look at the next).
    """

    kind: str
    machines: tuple[int, ...]
    amount: Fraction
    text: str

    def to_dict(self) -> dict[str, Any]:
        amount = exact_text(self.amount)
        return {"kind": self.kind, "machines": list(self.machines), "amount": amount, "text": self.text}


@dataclass(frozen=True)
class Verdict:
    """`holds` is about the given payments, or about the best ones if none were given.

    `witness` says why it does not hold, and `obstacle` why no payments at all would do.
    """

    witness: Violation | None
    obstacle: Violation | None

    @property
    def holds(self) -> bool:
        return self.witness is None

    @property
    def payments_exist(self) -> bool:
        return self.obstacle is None

    def __bool__(self) -> bool:
        return self.holds

    def to_dict(self) -> dict[str, Any]:
        return {
            "holds": self.holds,
            "witness": self.witness and self.witness.to_dict(),
            "payments_exist": self.payments_exist,
            "obstacle": self.obstacle and self.obstacle.to_dict(),
        }


def judge(problem: Problem, assignment: Assignment, payments: Sequence[Fraction] | None) -> Verdict:
    """The verdict on the problem's own notion."""
    if payments is None:
        obstacle = _obstacle(problem, assignment)
        return Verdict(obstacle, obstacle)
    violation = worst_violation(problem, assignment, payments)
    return Verdict(violation, violation and _obstacle(problem, assignment))


def worst_violation(
    problem: Problem, assignment: Assignment, payments: Sequence[Fraction]
) -> Violation | None:
    """The largest violation under these payments, if there is one."""
    names = problem.instance.machines
    if problem.notion.asks_nothing:
        return None
    if problem.notion.has_shares:
        overloads = problem.overloads(assignment, payments)
        worst = max(range(len(names)), key=overloads.__getitem__)
        amount = overloads[worst]
        text = f"{names[worst]} is {amount_text(amount)} worse off than its fair share"
        return Violation("share", (worst,), amount, text) if amount > 0 else None
    if not (envy := problem.envy_amounts(assignment, payments)):
        return None
    i, j = max(envy, key=envy.__getitem__)
    return Violation("envy", (i, j), envy[i, j], f"{names[i]} envies {names[j]} by {amount_text(envy[i, j])}")


def _obstacle(problem: Problem, assignment: Assignment) -> Violation | None:
    names, unit = problem.instance.machines, problem.instance.denominator
    if problem.notion.asks_nothing:
        return None
    if problem.notion.has_shares:
        excess = Fraction(scaled_excess(*problem.compact(assignment)), len(names) * unit)
        side = "value is {} below" if problem.goods else "cost is {} above"
        text = f"the total {side.format(amount_text(excess))} the mean row sum"
        return Violation("excess", (), excess, text) if excess > 0 else None
    arcs = problem.envy_graph(assignment)
    cycle = heaviest_paths(arcs).cycle
    if not cycle:
        return None
    weight = Fraction(cycle_weight(arcs, cycle), unit * problem.alpha.denominator)
    route = " → ".join(names[i] for i in (*cycle, cycle[0]))
    return Violation("cycle", cycle, weight, f"the envy around {route} sums to {amount_text(weight)}")
