"""Queries that must be unsatisfiable, as SMT-LIB 2."""

from collections.abc import Sequence
from functools import reduce

import z3

from proofs.trusted.logic.kernel import resource_limit
from proofs.trusted.logic.limits import Limits, seconds_for


def decide(formulas: Sequence[z3.BoolRef], share: int = 1, seconds: float | None = None) -> z3.ModelRef | str:
    """A model of the formulas, or else Z3's answer, within one `share`-th of the resource limit."""
    solver = z3.SimpleSolver(ctx=formulas[0].ctx if formulas else None)
    steps = max(resource_limit.get() // share, 1)
    solver.set(rlimit=steps, ctrl_c=False)
    solver.add(*formulas)
    answer = Limits(seconds or seconds_for(steps)).check(solver)
    return solver.model() if answer == "sat" else answer


def script_of(known: Sequence[z3.BoolRef], goals: Sequence[z3.BoolRef]) -> str:
    """The script that is unsatisfiable if what is known implies every goal."""
    denial = z3.Not(reduce(z3.And, goals))
    facts = (z3.Ast * len(known))(*(each.as_ast() for each in known))
    text: str = z3.Z3_benchmark_to_smtlib_string(
        denial.ctx_ref(), "", "ALL", "unknown", "", len(known), facts, denial.as_ast()
    )
    return text[text.index("(set-logic") :]
