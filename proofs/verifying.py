"""Put a claim through its checks of the code, its proofs for all sizes, and its twins."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import z3

from proofs.claim import STATEMENT_ALONE, Claim, Scope, Stop, Tutor, unknown_table
from proofs.diagnosis.faults import failing_example
from proofs.symbolic.examples import is_allowed
from proofs.symbolic.numbers import NotSymbolicError, formula, value_in
from proofs.symbolic.obligations import Obligation, decide
from proofs.symbolic.running import Failure, Findings, run_checks
from proofs.symbolic.subjects import Subject
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Lemma, queries
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import called_in
from proofs.trusted.verifier.contracts import Code, contract
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.reading import UnsupportedError
from proofs.trusted.words.variables import c


class Tie(NamedTuple):
    """How a function is tied to the theorems for all sizes, and how many paths its body has."""

    function: str
    how: str
    paths: int


@dataclass
class Outcome:
    """A claim is proved if `code` has no failure and there are no doubts, in `code` or here."""

    code: Findings = field(default_factory=Findings)
    ties: dict[Code, Tie] = field(default_factory=dict)
    steps: list[Obligation] = field(default_factory=list)
    refuted_twins: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    open_step: Obligation | None = None
    stop: Stop | None = None
    # Arguments that meet the preconditions of a user's function.
    example: Mapping[str, Any] | None = None
    # Ways to look for an instance behind each doubt.
    leads: list[Callable[[], Failure | None]] = field(default_factory=list)

    @contextmanager
    def trying(self, doubt: str, lead: Callable[[], Failure | None] = lambda: None) -> Iterator[None]:
        """Whatever goes wrong in a proof leaves a doubt. Edited code may even lack the hints' variables."""
        try:
            yield
        except kernel.UnprovedError as error:
            self.open_step = self.open_step or Obligation(error.query.name, partial(str, error.query.script))
            self.doubts.append(f"{doubt} ({error})")
            self.leads.append(lead)
        except Exception as error:
            self.doubts.append(misfit_text(doubt, error))
            self.leads.append(lead)


def misfit_text(doubt: str, error: Exception) -> str:
    if isinstance(error, UnsupportedError):
        return str(error)
    return f"{doubt} (the proof does not fit the code: {type(error).__name__}: {error})"


def closed_theorem(lemma: Lemma) -> kernel.Theorem:
    """The lemma's theorem, once it is seen to rest on no supposition and to be the statement itself."""
    theorem = lemma().theorem
    restated = kernel.prove(f"{lemma.name}: the statement as written", lemma.statement.formula, [theorem])
    if kernel.record(restated).suppositions:
        raise kernel.RuleError(f"{lemma.name} rests on an open supposition")
    return restated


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


def functions_of(claim: Claim) -> list[Code]:
    """Every function that the claim rests on, each after those that it calls."""
    roots = [*claim.code, *(each for lemma in claim.theorems for each in called_in(lemma.statement.given))]
    return list(dict.fromkeys(each for root in roots for each in claim.verifier.needed(root)))


def _verify_source(verifier: Verifier, function: Code, outcome: Outcome) -> list[kernel.Theorem]:
    """The theorems of its conditions, up to the first that stays open."""
    source, theorems = contract(function).source, []
    for condition in verifier.conditions(function):
        place = f"{source.name} ({source.place}, line {condition.line})"
        with outcome.trying(
            f"in {place} it was not shown that {condition.label}", partial(failing_example, function)
        ):
            try:
                theorems.append(verifier.theorem(function, condition))
            except Exception as error:
                outcome.stop = Stop(function, condition, error)
                raise
            continue
        return theorems
    # Its proof takes the contracts of those that it calls for granted.
    if all(each is function or each in outcome.ties for each in verifier.needed(function)):
        how = "certified" if source.is_certified else "verified"
        outcome.ties[function] = Tie(source.name, how, verifier.paths(function))
    return theorems


def _false_at_example(lemma: Lemma, example: Mapping[str, Any]) -> Failure | None:
    """A table on which the statement itself is false. What is given of a call need not be what it returns."""
    if any(called_in(lemma.statement.given)) or c not in lemma.statement.formula.free or "n" not in example:
        return None
    costs = unknown_table(example["m"], example["n"])
    if (model := _model(~lemma.statement.formula, {**example, "c": costs})) is None:
        return None
    table = [[value_in(model, entry) for entry in row] for row in costs]
    return Failure(STATEMENT_ALONE, f"'{lemma.name}' is false on this table", {"costs": table}, None, 0)


def verify(claim: Claim, scope: Scope | None, progress: Callable[[str], None] = lambda _: None) -> Outcome:
    """In a scope, the code is run on unknown numbers. Without one, the claim is proved for all sizes."""
    if scope:
        found = run_checks(claim.checks(scope), progress)
        if claim.tutor and (found.failure or found.doubts):
            found = _instead(found, claim.tutor.retell(found))
        return Outcome(found)
    if claim.tutor:
        return _prove_contract(claim, claim.tutor, progress)
    outcome = _prove(claim, progress)
    if outcome.doubts or not claim.code:
        checks = (check for size in claim.sizes for check in claim.checks(Scope(*size)))
        with outcome.trying("the code could not be run on unknown numbers"):
            outcome.code = run_checks(checks, progress)
        outcome.code.failure = outcome.code.failure or next(
            filter(None, (each() for each in outcome.leads)), None
        )
    return outcome


def _instead(found: Findings, told: Findings) -> Findings:
    """What a tutor tells of what was found, unless that would pass for a proof."""
    return told if told.failure or told.doubts else found


def _prove_contract(claim: Claim, tutor: Tutor, progress: Callable[[str], None]) -> Outcome:
    progress("a few small inputs")
    if failure := tutor.quick_look():
        return Outcome(Findings(failure=failure))
    outcome = _prove(claim, progress)
    if not outcome.doubts:
        example = tutor.example()
        if example is not None and is_allowed(Subject(*claim.code), example):
            return replace(outcome, example=example)
        outcome.doubts.append("no input was found that meets its precondition")
    progress("looking for the reason")
    with outcome.trying("the reason was not found"):
        outcome.code = _instead(Findings(doubts=outcome.doubts), tutor.explain(outcome.stop, outcome.doubts))
        outcome.doubts = []
    ties = {function: tie for function, tie in outcome.ties.items() if function not in claim.code}
    return replace(outcome, ties=ties)


def _prove(claim: Claim, progress: Callable[[str], None]) -> Outcome:
    outcome, theorems = Outcome(doubts=[] if claim.theorems or claim.tutor else ["it states no theorem"]), []
    with outcome.trying("its source could not be read"):
        for function in functions_of(claim):
            progress(f"the source of {function.__name__}")
            theorems += _verify_source(claim.verifier, function, outcome)
            # For a user one open condition is enough to work on, and each takes some seconds.
            if claim.tutor and outcome.stop:
                break
    # The report opens with the function that the claim is about.
    outcome.ties = dict(sorted(outcome.ties.items(), key=lambda each: each[0] not in claim.code[:1]))
    for lemma in claim.theorems:
        progress(f"{lemma.name}, for all sizes")
        with outcome.trying(
            f"'{lemma.name}' was not shown", partial(_false_at_example, lemma, claim.example)
        ):
            theorems.append(closed_theorem(lemma))
        if not can_hold(both(*lemma.statement.given.values()), claim.example):
            outcome.doubts.append(f"the hypotheses of '{lemma.name}' were not shown to be satisfiable")
    outcome.steps = [Obligation(query.name, partial(str, query.script)) for query in queries(*theorems)]
    for twin in claim.twins:
        if can_hold(~twin.statement.formula, {**claim.example, **twin.example}):
            outcome.refuted_twins.append(twin.description)
        else:
            outcome.doubts.append(f"the too-strong twin '{twin.description}' was not refuted")
    return outcome
