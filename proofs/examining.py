"""Besides a claim's proof: can its hypotheses hold, do its twins fail, and where is a fault?

This can add doubts to the judge's, and put those in other words. It cannot remove a gap.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import z3

from proofs.claims.checks import STATEMENT_ALONE
from proofs.claims.claim import Claim, Explainer
from proofs.diagnosis.faults import failing_example
from proofs.symbolic.examples import is_allowed
from proofs.symbolic.numbers import NotSymbolicError, formula, value_in
from proofs.symbolic.obligations import decide
from proofs.symbolic.running import Failure, Findings, run_checks
from proofs.symbolic.scopes import Scope, unknown_table
from proofs.symbolic.subjects import Subject
from proofs.symbolic.unrolling import unroll
from proofs.trusted.judging import Gap, Stop
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements import Wording
from proofs.trusted.verifier.calling import called_in
from proofs.trusted.verifier.contracts import contract
from proofs.trusted.verifier.reading import UnsupportedError
from proofs.trusted.words.variables import c

Progress = Callable[[str], None]


@dataclass
class Examination:
    """`example` has arguments that meet the preconditions of a user's function."""

    found: Findings = field(default_factory=Findings)
    refuted_twins: list[str] = field(default_factory=list)
    example: Mapping[str, Any] | None = None


def doubt_text(doubt: str, error: Exception) -> str:
    if isinstance(error, UnsupportedError):
        return str(error)
    if isinstance(error, kernel.UnprovedError):
        return f"{doubt} ({error})"
    return f"{doubt} (the proof does not fit the code: {type(error).__name__}: {error})"


def _gap_text(gap: Gap) -> str:
    if isinstance(gap, Stop):
        source = contract(gap.function).source
        place = f"{source.name} ({source.place}, line {gap.condition.line})"
        doubt = f"in {place} it was not shown that {gap.condition.label}"
    else:
        doubt = f"'{gap.theorem}' was not shown" if gap.theorem else "its source could not be read"
    return doubt_text(doubt, gap.error)


def _model(condition: Term, example: Mapping[str, Any]) -> z3.ModelRef | None:
    try:
        # In a context of its own, the answer does not depend on what was asked before.
        model = decide([formula(unroll(condition, **example)).translate(z3.Context())])
    except (NotSymbolicError, IndexError, ZeroDivisionError):
        return None
    return None if isinstance(model, str) else model.translate(z3.main_ctx())


def can_hold(condition: Term, example: Mapping[str, Any]) -> bool:
    """Whether Z3 finds values that make it true, at the example's sizes."""
    return _model(condition, example) is not None


def _false_at_example(name: str, statement: Statement, example: Mapping[str, Any]) -> Failure | None:
    """A table on which the statement itself is false. What is given of a call need not be what it returns."""
    if any(called_in(statement.given)) or c not in statement.formula.free or "n" not in example:
        return None
    costs = unknown_table(example["m"], example["n"])
    if (model := _model(~statement.formula, {**example, "c": costs})) is None:
        return None
    table = [[value_in(model, entry) for entry in row] for row in costs]
    return Failure(STATEMENT_ALONE, f"'{name}' is false on this table", {"costs": table}, None, 0)


def _failure_behind(gap: Gap, claim: Claim, wording: Wording) -> Failure | None:
    if isinstance(gap, Stop):
        return failing_example(gap.function)
    return (
        _false_at_example(gap.theorem, wording.theorems[gap.theorem], claim.example) if gap.theorem else None
    )


def _instead(found: Findings, told: Findings) -> Findings:
    """What a tutor tells of what was found, unless that would pass for a proof."""
    return told if told.failure or told.doubts else found


def examine_in(scope: Scope, claim: Claim, progress: Progress) -> Examination:
    """Run the code on unknown numbers."""
    found = run_checks(claim.checks(scope), progress)
    if claim.tutor and (found.failure or found.doubts):
        found = _instead(found, claim.tutor.retell(found))
    return Examination(found)


def examine(claim: Claim, wording: Wording, gaps: tuple[Gap, ...], progress: Progress) -> Examination:
    """After the judge has left these gaps in the proof for all sizes."""
    if claim.tutor:
        return _examine_contract(claim.tutor, wording, gaps, progress)
    doubts, found, refuted = [*map(_gap_text, gaps)], Findings(), []
    for name, statement in wording.theorems.items():
        if not can_hold(both(*statement.given.values()), claim.example):
            doubts.append(f"the hypotheses of '{name}' were not shown to be satisfiable")
    for twin in claim.twins:
        if can_hold(~twin.statement.formula, {**claim.example, **twin.example}):
            refuted.append(twin.description)
        else:
            doubts.append(f"the too-strong twin '{twin.description}' was not refuted")
    if doubts or not wording.code:
        try:
            found = run_checks(
                (each for size in claim.sizes for each in claim.checks(Scope(*size))), progress
            )
        except Exception as error:
            doubts.append(doubt_text("the code could not be run on unknown numbers", error))
        leads = (_failure_behind(gap, claim, wording) for gap in gaps)
        found.failure = found.failure or next(filter(None, leads), None)
    found.doubts[:0] = doubts
    return Examination(found, refuted)


def _examine_contract(
    tutor: Explainer, wording: Wording, gaps: tuple[Gap, ...], progress: Progress
) -> Examination:
    if not (doubts := [*map(_gap_text, gaps)]):
        example = tutor.example()
        if example is not None and is_allowed(Subject(*wording.code), example):
            return Examination(example=example)
        doubts.append("no input was found that meets its precondition")
    progress("looking for the reason")
    stop = next((gap for gap in gaps if isinstance(gap, Stop)), None)
    try:
        return Examination(_instead(Findings(doubts=doubts), tutor.explain(stop, doubts)))
    except Exception as error:
        return Examination(Findings(doubts=[*doubts, doubt_text("the reason was not found", error)]))
