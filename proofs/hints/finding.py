"""The verifier's `Assistant`: it finds the proof of a condition, with the function's hints if it has any."""

from contextlib import suppress
from contextvars import copy_context
from importlib import import_module
from importlib.util import find_spec

from proofs.automation import find_proof
from proofs.automation.rewriting import is_plain
from proofs.hints.writing import HELP, Formulas, Help, State
from proofs.tactics.proof import Proof, unfoldings
from proofs.trusted.logic import kernel
from proofs.trusted.logic.terms import Symbol
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.reading import is_ours
from proofs.trusted.verifier.state import Condition

# Z3's steps for a first try without the automation. Nearly all of our own conditions need no more.
_FIRST_TRY = 100_000


def help_for(function: Code) -> Help:
    """Its hints are in the module that mirrors its own. A user's function has none."""
    module = function.__module__.replace("impl", "proofs.hints", 1)
    if is_ours(function) and find_spec(module):
        import_module(module)
    return HELP.get(function) or Help()


def symbols(function: Code) -> dict[str, Symbol]:
    return help_for(function).symbols


def pins(function: Code, loop: str | None, state: State) -> Formulas:
    own = [each.written(state) for each in help_for(function).pins if each.applies(loop, state)]
    return {label: formula for formulas in own for label, formula in formulas.items()}


def _in_one_query(proof: Proof, condition: Condition, *facts: object) -> kernel.Theorem:
    goal, turns = condition.goal, condition.turns
    unfolded = () if turns is None else unfoldings(goal, lambda count: count is turns)
    return proof.finish(condition.label, goal, proof.facts(), facts, unfolded).theorem


def _at_first_try(name: str, condition: Condition) -> kernel.Theorem:
    kernel.resource_limit.set(min(kernel.resource_limit.get(), _FIRST_TRY))
    if is_plain(condition.goal):
        # Most conditions are about an index, and far quicker to ask without the rest.
        with suppress(kernel.UnprovedError):
            plain = [each for each in condition.facts if is_plain(each[1])]
            return Proof(name, plain).show(condition.label, condition.goal).theorem
    return _in_one_query(Proof(name, condition.facts), condition)


def prove(function: Code, condition: Condition) -> kernel.Theorem:
    name = f"{function.__name__}, line {condition.line}"
    own = help_for(function).hints
    if hints := [each.written for each in own if each.applies(condition.label, condition.state)]:
        proof = Proof(name, condition.facts)
        state = State(**{**vars(condition.state), "goal": condition.goal})
        return _in_one_query(proof, condition, [each(proof, state) for each in hints])
    if is_ours(function):
        with suppress(kernel.UnprovedError):
            return copy_context().run(_at_first_try, name, condition)
        name += f": {condition.label}"
    return find_proof(name, [fact for _, fact in condition.facts], condition.goal)
