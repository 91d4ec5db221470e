"""Put a claim through its checks of the code, its proofs for all sizes, and its twins."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import z3

from proofs.claim import Claim, Setting
from proofs.execution import agreement
from proofs.execution.obligations import Obligation, solver_for
from proofs.execution.running import Check, Findings, run_checks
from proofs.execution.symbolic import formula
from proofs.execution.unrolling import unroll
from proofs.logic import kernel
from proofs.logic.terms import Term
from proofs.theory.notation import both
from proofs.theory.tactics import Lemma, queries


@dataclass
class Outcome:
    """A claim is proved if `code` has no failure and there are no doubts, in `code` or here."""

    code: Findings
    steps: list[Obligation] = field(default_factory=list)
    refuted_twins: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    open_step: Obligation | None = None


def _checks(claim: Claim, setting: Setting | None) -> Iterator[Check]:
    for each in [setting] if setting else [Setting(*size) for size in claim.sizes]:
        yield from claim.checks(each)
    if setting is None or setting.given is None:
        for size in agreement.SIZES:
            yield from agreement.checks(claim.definitions, Setting(*size))
    of_one_size = setting and not setting.given and (setting.machines, setting.jobs) not in agreement.SIZES
    if setting and of_one_size and "bundle_table" in claim.definitions:
        yield from agreement.checks(["bundle_table"], setting)


def closed_theorem(lemma: Lemma) -> kernel.Theorem:
    """The lemma's theorem, once it is seen to rest on no supposition and to be the statement itself."""
    theorem = lemma().theorem
    restated = kernel.prove(f"{lemma.name}: the statement as written", lemma.statement.formula, [theorem])
    if kernel.record(restated).suppositions:
        raise kernel.RuleError(f"{lemma.name} rests on an open supposition")
    return restated


def can_hold(condition: Term, example: Mapping[str, Any]) -> bool:
    """Whether Z3 finds values that make it true, at the example's sizes."""
    return bool(solver_for([formula(unroll(condition, **example))]).check() == z3.sat)


def verify(
    claim: Claim, setting: Setting | None, progress: Callable[[str], None] = lambda _: None
) -> Outcome:
    """In a setting, only the code is checked. Without one, the claim is proved for all sizes as well."""
    outcome = Outcome(run_checks(_checks(claim, setting), progress))
    if setting or outcome.code.failure:
        return outcome
    theorems = []
    for lemma in claim.theorems:
        progress(f"{lemma.name}, for all sizes")
        try:
            theorems.append(closed_theorem(lemma))
        except kernel.UnprovedError as error:
            outcome.doubts.append(str(error))
            outcome.open_step = Obligation(error.query.name, partial(str, error.query.script))
        if not can_hold(both(*lemma.statement.given.values()), claim.example):
            outcome.doubts.append(f"the hypotheses of '{lemma.name}' were not shown to be satisfiable")
    outcome.steps = [Obligation(query.name, partial(str, query.script)) for query in queries(*theorems)]
    for twin in claim.twins:
        if can_hold(~twin.statement.formula, {**claim.example, **twin.example}):
            outcome.refuted_twins.append(twin.description)
        else:
            outcome.doubts.append(f"the too-strong twin '{twin.description}' was not refuted")
    return outcome
