"""Whether a claim is proved for all sizes: each condition of its code, and each of its statements."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from proofs.trusted.logic import kernel
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements import Wording
from proofs.trusted.verifier.calling import called_in
from proofs.trusted.verifier.contracts import Code, contract
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.state import Condition


class Tie(NamedTuple):
    """How a function is tied to the theorems for all sizes, and how many paths its body has."""

    function: str
    how: str
    paths: int


class Stop(NamedTuple):
    """The first condition of a function that stayed open, and the error that left it so."""

    function: Code
    condition: Condition
    error: Exception


class Unshown(NamedTuple):
    """A theorem that stayed open. With none, the code could not be read."""

    theorem: str | None
    error: Exception


Gap: TypeAlias = Stop | Unshown


class Judgement(NamedTuple):
    """The claim is proved if there is no gap. The `queries` are those that Z3 found unsatisfiable."""

    gaps: tuple[Gap, ...]
    ties: tuple[tuple[Code, Tie], ...]
    queries: tuple[kernel.Query, ...]


def functions_of(wording: Wording, verifier: Verifier) -> list[Code]:
    """Every function that the claim rests on, each after those that it calls."""
    called = (each for statement in wording.theorems.values() for each in called_in(statement.given))
    return list(dict.fromkeys(each for root in (*wording.code, *called) for each in verifier.needed(root)))


def closed_theorem(name: str, statement: Statement, theorem: kernel.Theorem) -> kernel.Theorem:
    """The statement itself, once it is seen to follow from the theorem and to rest on no supposition."""
    restated = kernel.prove(f"{name}: the statement as written", statement.formula, [theorem])
    if kernel.record(restated).suppositions:
        raise kernel.RuleError(f"{name} rests on an open supposition")
    return restated


def judge(
    wording: Wording,
    verifier: Verifier,
    prove: Callable[[Statement], kernel.Theorem],
    progress: Callable[[str], None],
) -> Judgement:
    """`prove` is not trusted. Whatever goes wrong in it, or in the verifier's assistant, leaves a gap."""
    gaps, ties, theorems = list[Gap](), dict[Code, Tie](), list[kernel.Theorem]()
    try:
        functions = functions_of(wording, verifier)
    except Exception as error:
        gaps, functions = [Unshown(None, error)], []
    for function in functions:
        progress(f"the source of {function.__name__}")
        for condition in verifier.conditions(function):
            try:
                theorems.append(verifier.theorem(function, condition))
            except Exception as error:
                gaps.append(Stop(function, condition, error))
                break
        else:
            # Its proof takes the contracts of those that it calls for granted.
            if all(each is function or each in ties for each in verifier.needed(function)):
                source = contract(function).source
                how = "certified" if source.is_certified else "verified"
                ties[function] = Tie(source.name, how, verifier.paths(function))
        # For a user one open condition is enough to work on, and each takes some seconds.
        if gaps and not wording.theorems:
            break
    for name, statement in wording.theorems.items():
        progress(f"{name}, for all sizes")
        try:
            theorems.append(closed_theorem(name, statement, prove(statement)))
        except Exception as error:
            gaps.append(Unshown(name, error))
    main_first = sorted(ties.items(), key=lambda each: each[0] not in wording.code[:1])
    return Judgement(tuple(gaps), tuple(main_first), tuple(kernel.queries(*theorems)))
