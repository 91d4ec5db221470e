"""What a result says of a mechanism's run: its start, its factor and its steps."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from fairspec._checking.assertions import Assertion, difference, unless
from fairspec._schedules import as_assignment, forbidden_use
from fairspec._shared.options import exact_number, few_enough_to_pair, keyed, listed, one_of
from fairspec._shared.text import counted, either, short_text
from fairspec._shared.units import Units
from impl.checking.ledger import Ledger, Ledgers
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.mechanisms.reallocation import Reallocation
from impl.spec.schedules import bundle_table, is_normalized


class StoredRepair:
    """`after` is the ledger of the result's schedule, which is `assignment`."""

    def __init__(
        self, document: Mapping[str, Any], ledgers: Ledgers, after: Ledger, assignment: tuple[int, ...]
    ) -> None:
        self._stored = keyed(document["repair"], '"repair"', ("mechanism", "start", "factor", "steps"))
        self._method, self._after, self._assignment = str(document.get("method")), after, assignment
        name = self._stored.get("mechanism", document.get("method"))
        from_a_start = [each.name for each in MECHANISMS.values() if each.reallocate]
        self._mechanism = MECHANISMS[one_of(name, from_a_start, '"mechanism" in "repair"')]
        self._start = as_assignment(after.instance, self._stored.get("start"), '"start" in "repair"')
        self._before = ledgers(self._start)

    @cached_property
    def run(self) -> Reallocation | str:
        """A new run from the stored start, or why the result cannot have come from one."""
        mechanism, before = self._mechanism, self._before
        if self._method in MECHANISMS and self._method != mechanism.name:
            return f"the method is {self._method}, but the repair is by {mechanism.name}"
        if fault := forbidden_use(before.instance, self._start):
            return f"in the start, {fault}"
        if fault := _misfit(mechanism, before):
            return f"{mechanism.name} {fault}"
        few_enough_to_pair(len(before.costs), f"the mechanism {mechanism.name}")
        assert mechanism.reallocate is not None
        table = bundle_table(before.costs, before.assignment)
        moved = mechanism.reallocate(table, *mechanism.arguments(len(table), before.alpha))
        if self._chosen(moved) != self._assignment and not self._is_overruled(moved):
            return f"from this start, {mechanism.name} gives another schedule"
        return moved

    def _chosen(self, moved: Reallocation) -> tuple[int, ...]:
        return tuple(moved.assignment[bundle] for bundle in self._start)

    def _is_overruled(self, moved: Reallocation) -> bool:
        """A choice of a forbidden pair need not be the schedule."""
        return forbidden_use(self._after.instance, self._chosen(moved)) is not None

    def factor_assertions(self) -> Iterator[Assertion]:
        """These take no new run."""
        if "factor" not in self._stored:
            return
        said, mechanism = exact_number(self._stored["factor"], '"factor" in "repair"'), self._mechanism
        after, start = self._after, self._before.objective
        if fault := _misfit(mechanism, self._before):
            yield Assertion("factor", False, f"{mechanism.name} {fault}")
        elif said != (factor := mechanism.stated_factor(*after.instance.shape, after.alpha)):
            yield Assertion(
                "factor", False, f"that of {mechanism.name} {difference(said, factor, short_text)}"
            )
        else:
            holds = after.objective >= factor * start if after.goods else after.objective <= factor * start
            relation = f"{'within' if holds else 'not within'} {short_text(factor)} times"
            amount = Units(after.instance).amount(start)
            yield Assertion("factor", holds, f"the objective is {relation} the start's {amount}")

    def run_assertion(self) -> Assertion:
        name, said = self._mechanism.name, self._steps()
        if isinstance(run := self.run, str):
            return Assertion("repair", False, run)
        fault, overruled = None, self._is_overruled(run)
        if said not in (None, [(kind, list(map(list, moves))) for kind, moves in run.steps]):
            fault = f"from this start, {name} takes other steps"
        elif overruled and "factor" in self._stored:
            fault = f"from this start, {name} chooses a forbidden pair, and so has no factor"
        end = (
            "chooses a forbidden pair, so the schedule is not its own" if overruled else "gives this schedule"
        )
        return unless("repair", fault, f"run again, {name} takes {counted(len(run.steps), 'step')} and {end}")

    def _steps(self) -> list[tuple[object, list[list[object]]]] | None:
        if "steps" not in self._stored:
            return None
        steps = (
            keyed(each, "a step", ("kind", "moves")) for each in listed(self._stored["steps"], '"steps"')
        )
        return [
            (step.get("kind"), [listed(move, "a move") for move in listed(step.get("moves"), '"moves"')])
            for step in steps
        ]


def _misfit(mechanism: Mechanism, ledger: Ledger) -> str | None:
    """Why the mechanism does not take this problem."""
    if ledger.team.binding:
        return f"cannot honour {either(ledger.team.binding)}"
    if ledger.goods and not mechanism.takes_goods:
        return "is for chores only"
    if mechanism.needs_alpha and ledger.alpha == 1:
        return "needs an alpha below 1"
    if mechanism.needs_equal_rows and not is_normalized(ledger.costs):
        return "needs equal row sums"
    return None
