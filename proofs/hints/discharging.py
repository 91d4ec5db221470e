"""The search for a condition's proof. It is not trusted: `Verifier.theorem` looks at what it returns."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

from proofs.tactics.automation import find_proof
from proofs.tactics.automation.rewriting import is_plain
from proofs.tactics.proof import Proof, unfoldings
from proofs.trusted.logic import kernel
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.verifier.reading import is_ours
from proofs.trusted.verifier.state import Condition, Labelled


def _by_label(facts: Iterable[Labelled]) -> dict[str, Term]:
    """The latest fact of a label has it to itself, the one before has a prime added, and so on."""
    found: dict[str, Term] = {}
    for label, fact in reversed(list(facts)):
        while label in found:
            label += "'"
        found[label] = fact
    return dict(reversed(found.items()))


def attempt(function: Callable[..., Any], condition: Condition, notes: Notes) -> kernel.Theorem:
    name, hints = f"{function.__name__}, line {condition.line}", notes.hints
    if not is_ours(function):
        return find_proof(name, [fact for _, fact in condition.facts], condition.goal)
    goal, facts = condition.goal, _by_label(condition.facts)
    if is_plain(goal) and condition.label not in hints:
        # Most conditions are about an index, and far quicker to ask without the rest.
        plain = {label: fact for label, fact in facts.items() if is_plain(fact)}
        with suppress(kernel.UnprovedError):
            return Proof(name, plain).show(condition.label, goal).theorem
    proof, state = Proof(name, facts), SimpleNamespace(**{**vars(condition.state), "goal": goal})
    given = [hints[label](proof, state) for label in ("*", condition.label) if label in hints]
    unfolded = () if condition.turns is None else unfoldings(goal, lambda count: count is condition.turns)
    return proof.finish(condition.label, goal, facts, given, unfolded).theorem
