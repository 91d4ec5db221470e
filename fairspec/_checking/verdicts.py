"""Whether an outcome meets a notion of fairness, and if not, the violation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from fairspec._shared.text import counted, exact_text
from fairspec._shared.units import Units
from impl.checking.ledger import Ledger
from impl.checking.paying import payments_for
from impl.checking.verdicts import first_misplaced, first_outside_limits, first_repeat, usable_pairs
from impl.model.instance import Instance
from impl.model.team import Team, filled_in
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

    If no payments were given, two more questions are answered, and otherwise their answers are None.
    `holds_without_money` says whether the schedule is fair as it stands, and `witness_without_money` why not.
    `needed_payments` make it fair, if any do: they sum to zero, and are all zero if no money is needed.
    """

    witness: Violation | None
    obstacle: Violation | None
    holds_without_money: bool | None = None
    witness_without_money: Violation | None = None
    needed_payments: tuple[Fraction, ...] | None = None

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
            "holds_without_money": self.holds_without_money,
            "witness_without_money": self.witness_without_money and self.witness_without_money.to_dict(),
            "needed_payments": self.needed_payments and list(map(exact_text, self.needed_payments)),
        }


def judge(ledger: Ledger, payments: Sequence[Fraction] | None) -> Verdict:
    """The verdict on the ledger's own notion."""
    if payments is None:
        obstacle = _obstacle(ledger)
        return Verdict(obstacle, obstacle)
    violation = worst_violation(ledger, payments)
    return Verdict(violation, violation and _obstacle(ledger))


def judge_in_full(ledger: Ledger, payments: Sequence[Fraction] | None) -> Verdict:
    """Without payments, also whether none are needed, and else which would do."""
    verdict = judge(ledger, payments)
    if payments is not None:
        return verdict
    nothing = (Fraction(0),) * len(ledger.costs)
    needed = None
    if not (unpaid := worst_violation(ledger, nothing)):
        needed = nothing
    elif verdict.payments_exist:
        needed = tuple(payments_for(ledger, "needed", None))
    return replace(
        verdict, holds_without_money=not unpaid, witness_without_money=unpaid, needed_payments=needed
    )


def worst_violation(ledger: Ledger, payments: Sequence[Fraction]) -> Violation | None:
    """The largest violation under these payments, if there is one."""
    if (found := ledger.shortfall(payments)) is None:
        return None
    names = [ledger.instance.machines[i] for i in found.machines]
    amount = Units(ledger.instance).amount(found.amount)
    if ledger.notion.has_shares:
        return Violation("share", *found, f"{names[0]} is {amount} worse off than a fair share")
    item = "good" if ledger.goods else ledger.instance.job_word or "job"
    left = f" even after a {item} is dropped" * ledger.notion.sees_jobs
    return Violation("envy", *found, f"{names[0]} envies {names[1]} by {amount}{left}")


def broken_term(instance: Instance, team: Team, assignment: Assignment) -> str | None:
    """The first term that the schedule does not keep to, in words."""
    if not team.restricts:
        return None
    (m, n), terms, names = instance.shape, filled_in(team, *instance.shape), instance.machines
    if team.pinned and (job := first_misplaced(usable_pairs([[True] * n] * m, terms.pinned), assignment)) < n:
        holder, pin = names[assignment[job]], names[terms.pinned[job]]
        return f"{instance.jobs[job]!r} is on {holder!r}, but is pinned to {pin!r}"
    if (job := first_repeat(terms.first_copies, assignment)) < len(terms.first_copies):
        holder, original = names[assignment[job]], instance.copy_of[job]
        return f"{holder!r} has two copies of {original!r}, but they must go to different people"
    if (i := first_outside_limits(terms, assignment)) == m:
        return None
    count, least = list(assignment).count(i), terms.min_jobs[i]
    limit = f"must have at least {least}" if count < least else f"may have at most {terms.max_jobs[i]}"
    return f"{names[i]!r} has {counted(count, instance.job_word or 'job')}, but {limit}"


def _obstacle(ledger: Ledger) -> Violation | None:
    if (found := ledger.obstacle) is None:
        return None
    names = [ledger.instance.machines[i] for i in found.machines]
    amount = Units(ledger.instance).amount(found.amount)
    if ledger.notion.has_shares:
        side = f"value is {amount} below" if ledger.goods else f"cost is {amount} above"
        return Violation(
            "excess",
            *found,
            f"the total {side} the mean row sum{', weighted by portion' * bool(ledger.team.portions)}",
        )
    return Violation("cycle", *found, f"the envy around {' → '.join([*names, names[0]])} sums to {amount}")
