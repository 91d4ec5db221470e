"""Why the functions of `impl.checking.verdicts` keep their contracts."""

from impl.checking.verdicts import Envy, worst_envy
from proofs.hints.writing import Formulas, State, pin
from proofs.trusted.verifier.values import either, same


@pin(worst_envy, "at")
def _keeps_the_first(s: State) -> Formulas:
    before = s.loops["at"].head.worst
    kept = either(s.amount > before.scaled, Envy(s.i, s.k, s.amount), before)
    return {"only a larger amount replaces the worst": same(s.worst, kept)}
