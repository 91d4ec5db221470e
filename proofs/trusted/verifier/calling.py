"""What a theorem may be given about a call of the real code."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from proofs.trusted.logic.notation import both, implies
from proofs.trusted.logic.terms import Symbol, Term, parts_of
from proofs.trusted.verifier.contracts import Calls, Code, contract, instance, typed_arguments
from proofs.trusted.verifier.state import Labelled
from proofs.trusted.verifier.values import Value, changed

# By the identity of a formula, which is kept so that no other takes its place.
_calls: dict[int, tuple[Term, Code]] = {}


class Call(NamedTuple):
    """`keeps_contract` says that `result` meets the postconditions, if the call met the preconditions."""

    result: Any
    requires: Term
    ensures: list[Labelled]
    keeps_contract: Term


def calling(function: Code, *arguments: Value, names: Mapping[str, Symbol] = {}) -> Call:
    """A call, with unknowns for its result. `names` offers symbols: {"result.assignment[]": owner}."""
    callee = contract(function)
    (values, are_tables), path = typed_arguments(callee, arguments), Calls(callee.source)
    if callee.source.is_ghost:
        path.refuse("a ghost function, which is never verified, in a theorem about a call")
    own = {symbol: path.renewed(symbol, names) for symbol in callee.chosen}
    change = instance(callee, values, own)
    result = changed(callee.result, change)
    requires = both(*are_tables, *(change(each) for _, each in callee.requires))
    ensures = [(label, change(fact)) for label, fact in callee.ensures]
    formula = implies(requires, both(*(fact for _, fact in ensures)))
    _calls[id(formula)] = formula, function
    return Call(result, requires, ensures, formula)


def called_in(hypotheses: Mapping[str, Term]) -> Iterator[Code]:
    """The functions that these hypotheses take to keep their contracts."""
    parts = (part for each in hypotheses.values() for part in parts_of(each))
    return (_calls[id(part)][1] for part in parts if id(part) in _calls)
