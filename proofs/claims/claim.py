"""What goes with a claim's statements: their proofs, twins that must fail, and checks of the code."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from proofs.symbolic.running import Check, Failure, Findings
from proofs.symbolic.scopes import Scope
from proofs.tactics.proof import Lemma
from proofs.trusted.judging import Stop
from proofs.trusted.logic import kernel
from proofs.trusted.logic.statement import Statement


class Twin(NamedTuple):
    """A statement a little stronger than a theorem. Z3 must find it false at the claim's example."""

    description: str
    statement: Statement
    example: Mapping[str, Any] = {}


class Explainer(Protocol):
    """Looks for faults in a user's function, and puts doubts in the user's words. It can remove none."""

    def example(self) -> Mapping[str, Any] | None:
        """Arguments that seem to meet the preconditions."""

    def quick_look(self) -> Failure | None:
        """A failure that a few calls show."""

    def explain(self, stop: Stop | None, doubts: Sequence[str]) -> Findings:
        """Why the proof for all sizes did not go through. With no `stop`, it was for these `doubts`."""

    def retell(self, findings: Findings) -> Findings:
        """Why the check at one size did not go through."""


@dataclass(frozen=True)
class Claim:
    """What the claim says is in `proofs.trusted.statements`, and `proofs` has a lemma for each statement.

    `example` fixes the sizes at which the hypotheses are shown satisfiable. `checks` run the code on unknown
    numbers: in a scope that a user asks for, and at each of `sizes` to find an instance once a proof has
    failed. A claim with no verified code always runs them at `sizes`. `misfit` says why a claim does not
    apply in a scope, `fixes` which parameters are not left unknown at one size, and `covers` what it says of
    a given table. A claim with a `tutor` is a user's.
    """

    proofs: Sequence[Lemma]
    example: Mapping[str, Any]
    twins: Sequence[Twin]
    checks: Callable[[Scope], Iterable[Check]]
    sizes: Sequence[tuple[int, int]]
    misfit: Callable[[Scope], str | None] = lambda _: None
    fixes: Callable[[Scope], str | None] = lambda _: None
    covers: str = "this table, from OPT"
    tutor: Explainer | None = None

    def prove(self, statement: Statement) -> kernel.Theorem:
        (lemma,) = (each for each in self.proofs if each.statement is statement)
        return lemma().theorem
