"""`fairspec.prove`: check the claims for all sizes, at one size, or on one table."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from types import ModuleType
from typing import Any

from fairspec._extras import import_extra
from fairspec._options import listed, one_of, true_or_false, whole_number
from fairspec._proving.exporting import export_claim, make_folder
from fairspec._proving.report import ClaimReport, CodeRun, Counterexample, InstanceValues, ProofReport
from fairspec._reading import as_instance
from impl.errors import InputError
from impl.problem import Problem
from proofs.claim import Given, Setting
from proofs.claims import CLAIMS, load
from proofs.logic import kernel
from proofs.obligations import Obligation, second_opinion
from proofs.optimum import Optima, UndecidedError
from proofs.running import Failure
from proofs.verifying import verify

__all__ = ["SOLVERS", "ProofReport", "prove"]

SOLVERS = ("z3", "cvc5")
# Beyond these, the formulas alone take minutes to write out.
_MAX_MACHINES, _MAX_JOBS = 8, 50
_MAX_TABLE_MACHINES, _MAX_TABLE_ENTRIES = 20, 2000
_MAX_RESOURCE_LIMIT = 2**32 - 1


def prove(
    *claims: str | Iterable[str],
    machines: int | None = None,
    jobs: int | None = None,
    instance: Any = None,
    goods: bool = False,
    solver: str = "z3",
    export: str | os.PathLike[str] | None = None,
    resource_limit: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> ProofReport:
    """Prove the named claims, or all of them, for all sizes, and check the real code against them.

    With `machines` and `jobs`, check that one size directly. With `instance`, a cost table, decide the
    claims that apply to it. `solver="cvc5"` has cvc5 confirm each obligation after Z3, and `export` names
    a folder for them. `resource_limit` bounds each query, in Z3's steps. `progress` receives lines of text.

    >>> report = prove("lower-bound")
    >>> report.status, report.claims[0].scope
    ('proved', 'all')
    """
    names = _claim_names(claims)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function that takes a line of text, not {progress!r:.60}")
    limit = kernel.resource_limit.get() if resource_limit is None else _valid_limit(resource_limit)
    size, problem = _valid_size(machines, jobs, instance), _valid_problem(instance, goods)
    cvc5 = (
        import_extra("cvc5", "cvc5", "a second opinion")
        if one_of(solver, SOLVERS, "solver") == "cvc5"
        else None
    )
    run = _Run(names, cvc5, None if export is None else make_folder(export), progress or (lambda _: None))
    token = kernel.resource_limit.set(limit)
    try:
        return replace(run.on_table(problem) if problem else run.in_setting(size), solver=solver)
    finally:
        kernel.resource_limit.reset(token)


def _claim_names(claims: Sequence[Any]) -> list[str]:
    names = [
        name for each in claims for name in ([each] if isinstance(each, str) else listed(each, "the claims"))
    ]
    return list(dict.fromkeys(one_of(name, CLAIMS, "a claim") for name in names))


def _valid_limit(limit: object) -> int:
    if (steps := whole_number(limit, "the resource limit", 1)) > _MAX_RESOURCE_LIMIT:
        raise InputError(f"the resource limit must be at most {_MAX_RESOURCE_LIMIT:,}, not {steps:,}")
    return steps


def _valid_size(machines: object, jobs: object, instance: object) -> Setting | None:
    if machines is None and jobs is None:
        return None
    if instance is not None:
        raise InputError("give either an instance or a size (machines and jobs), not both")
    if machines is None or jobs is None:
        raise InputError("a size needs both the number of machines and the number of jobs")
    m, n = whole_number(machines, "the number of machines", 1), whole_number(jobs, "the number of jobs", 1)
    if m > _MAX_MACHINES or n > _MAX_JOBS:
        raise InputError(
            f"a direct check takes at most {_MAX_MACHINES} machines and {_MAX_JOBS} jobs; "
            "without a size, the claims are proved for all sizes"
        )
    return Setting(m, n)


def _valid_problem(instance: object, goods: object) -> Problem | None:
    if true_or_false(goods, "goods") and instance is None:
        raise InputError("goods says what an instance holds, and no instance was given")
    return None if instance is None else Problem(as_instance(instance), goods=bool(goods))


def _counterexample(failure: Failure) -> Counterexample:
    def text(value: Any) -> str:
        return f"[{', '.join(map(text, value))}]" if isinstance(value, list | tuple | range) else str(value)

    costs = failure.inputs.get("costs")
    complete = costs and all(entry is not None for row in costs for entry in row)
    table = tuple(tuple(map(Fraction, row)) for row in costs or ()) if complete else None
    others = tuple(
        (name, text(value)) for name, value in failure.inputs.items() if name != "costs" or not table
    )
    return Counterexample(failure.subject, failure.reason, table, others, failure.replay)


@dataclass(frozen=True)
class _Run:
    """`named` is empty if every claim that applies is wanted."""

    named: Sequence[str]
    cvc5: ModuleType | None
    folder: Path | None
    progress: Callable[[str], None]

    def in_setting(self, setting: Setting | None, shared: Sequence[Obligation] = ()) -> ProofReport:
        names = self.named or CLAIMS
        skipped = {name: why for name in names if setting and (why := load(name).misfit(setting))}
        if self.named and skipped:
            raise InputError("; ".join(f"{name} does not apply here: {why}" for name, why in skipped.items()))
        reports = tuple(self.claim(name, setting, shared) for name in names if name not in skipped)
        return ProofReport(reports, skipped=tuple(skipped.items()))

    def on_table(self, problem: Problem) -> ProofReport:
        (m, n), began = problem.shape, time.monotonic()
        values = InstanceValues(m, n, problem.goods)
        try:
            if m > _MAX_TABLE_MACHINES or m * n > _MAX_TABLE_ENTRIES:
                raise UndecidedError(
                    f"Z3 is not tried on more than {_MAX_TABLE_MACHINES} machines or {_MAX_TABLE_ENTRIES:,} entries"
                )
            self.progress("finding OPT")
            optima = Optima(problem)
            optimal = optima.shortest()
            fair = optima.shortest_mean_efficient(optimal)
        except UndecidedError as error:
            seconds, reason = round(time.monotonic() - began, 3), f"{error}; `solve` bounds larger tables"
            undecided = ClaimReport("optimum", "unknown", "this table", 0, seconds, undecided=(reason,))
            return ProofReport((undecided,), instance=values)
        rows = [[problem.in_money(cost) for cost in row] for row in problem.costs.tolist()]
        report = self.in_setting(
            Setting(m, n, Given(rows, problem.goods, problem.has_forbidden, optimal, fair)),
            optima.obligations,
        )
        best, fairest = (problem.in_money(problem.makespan(each)) for each in (optimal, fair))
        return replace(report, instance=InstanceValues(m, n, problem.goods, best, fairest, optimal, fair))

    def claim(self, name: str, setting: Setting | None, shared: Sequence[Obligation]) -> ClaimReport:
        def tell(text: str) -> None:
            self.progress(f"{name}: {text}")

        began = time.monotonic()
        outcome = verify(load(name), setting, tell)
        obligations = [*shared, *outcome.steps, *outcome.code.obligations]
        doubts, failure = list(dict.fromkeys([*outcome.doubts, *outcome.code.doubts])), outcome.code.failure
        if self.folder:
            tell("exporting")
            export_claim(self.folder / name, obligations, outcome.open_step)
        for obligation in obligations if self.cvc5 and not failure else ():
            tell(f"cvc5 on {obligation.name}")
            if self.cvc5 and (answer := second_opinion(self.cvc5, obligation.script())) != "unsat":
                doubts.append(f"cvc5 answered {answer} at '{obligation.name}'")
        return ClaimReport(
            id=name,
            status="refuted" if failure else "unknown" if doubts else "proved",
            scope="all" if setting is None else load(name).covers if setting.given else setting.size,
            obligations=len(obligations),
            seconds=round(time.monotonic() - began, 3),
            code=tuple(CodeRun(*key, paths) for key, paths in outcome.code.paths.items()),
            refuted_twins=tuple(outcome.refuted_twins),
            counterexample=failure and _counterexample(failure),
            undecided=tuple(doubts),
        )
