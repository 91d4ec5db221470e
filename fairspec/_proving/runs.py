"""One call of `prove`: each claim in turn, or side by side, with its export and its second opinion."""

import re
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from numbers import Rational
from pathlib import Path
from typing import Any

from fairspec._proving.exporting import export_claim
from fairspec._proving.naming import Named
from fairspec._proving.report import (
    ClaimReport,
    CodeRun,
    ContractReport,
    Counterexample,
    InstanceValues,
    ProofReport,
)
from impl.errors import InputError
from impl.runtime.processes.running import side_by_side
from impl.runtime.processes.worker import Lost
from impl.scheduling.problem import Problem
from proofs.claims.claim import Claim
from proofs.diagnosis.quoting import condition_of, values_text
from proofs.examining import Examination, doubt_text, examine, examine_in
from proofs.symbolic.optimum import Optima, UndecidedError
from proofs.symbolic.running import Failure, Findings
from proofs.symbolic.scopes import Given, Scope
from proofs.symbolic.subjects import Subject
from proofs.trusted.judging import Judgement
from proofs.trusted.logic import kernel
from proofs.trusted.logic.confirming import Obligation, second_opinion
from proofs.trusted.statements import CLAIMS, Wording
from proofs.trusted.verifier.reading import UnsupportedError

# Beyond these, the formulas alone take minutes to write out.
_MAX_TABLE_MACHINES, _MAX_TABLE_ENTRIES = 20, 2000


def be_silent(_: str) -> None:
    """The progress callback of those who gave none."""


def _scope(claim: Claim, scope: Scope | None) -> str:
    if scope is None:
        return "all"
    return claim.covers if scope.given else ", ".join(filter(None, [scope.size, claim.fixes(scope)]))


def _misfit(named: Named, scope: Scope) -> str | None:
    try:
        return named.load()[1].misfit(scope)
    except UnsupportedError:
        return None


def _counterexample(failure: Failure) -> Counterexample:
    def text(value: Any) -> str:
        return f"[{', '.join(map(text, value))}]" if isinstance(value, list | tuple | range) else str(value)

    costs = failure.inputs.get("costs")
    # A user's parameter of that name may be anything.
    rows = costs if isinstance(costs, list | tuple) else ()
    complete = rows and all(
        isinstance(row, list | tuple) and all(isinstance(x, Rational | float) for x in row) for row in rows
    )
    table = tuple(tuple(map(Fraction, row)) for row in rows) if complete else None
    others = tuple(
        (name, text(value)) for name, value in failure.inputs.items() if name != "costs" or not table
    )
    return Counterexample(
        failure.subject, failure.reason, table, others, failure.replay, tuple(failure.observed)
    )


def _contract(wording: Wording, example: Mapping[str, Any] | None) -> ContractReport:
    subject = Subject(*wording.code)
    clauses = tuple((each.kind.__name__, condition_of(each)[2]) for each in subject.clauses)
    return ContractReport(clauses, values_text(example) if example and subject.before else None)


def _obligation(query: kernel.Query) -> Obligation:
    return Obligation(query.name, partial(str, query.script))


def _judged(named: Named, scope: Scope | None, tell: Callable[[str], None]) -> tuple[Judgement, Examination]:
    """In a scope the code is only run, and a user's function that fails at once is not proved either."""
    (wording, claim), unjudged = named.load(), Judgement((), (), ())
    if scope:
        return unjudged, examine_in(scope, claim, tell)
    if named.own and claim.tutor:
        tell("a few small inputs")
        if failure := claim.tutor.quick_look():
            return unjudged, Examination(Findings(failure=failure))
    judgement = named.judge(tell)
    return judgement, examine(claim, wording, judgement.gaps, tell)


@dataclass(frozen=True)
class Run:
    """`named` is empty if every claim that applies is wanted."""

    named: Sequence[Named]
    solver: str
    folder: Path | None
    progress: Callable[[str], None]

    @property
    def wanted(self) -> Sequence[Named]:
        return self.named or [*map(Named, CLAIMS)]

    def _folder_name(self, named: Named) -> str:
        """That of a user's function is its name, with a number if another claim would have it too."""

        def plain(each: Named) -> str:
            return re.sub("[^a-z0-9_-]+", "-", each.name.rpartition(":")[2].lower())[:80]

        # Ours keep their names. The number is set off by a dot, which no plain name has.
        rivals = sorted(
            (each for each in self.wanted if plain(each) == plain(named)), key=lambda x: bool(x.own)
        )
        at = [each.own is named.own for each in rivals].index(True)
        return f"{plain(named)}.{at + 1}" if at else plain(named)

    def in_scope(self, scope: Scope | None, shared: Sequence[Obligation] = ()) -> ProofReport:
        skipped = {each.name: why for each in self.wanted if scope and (why := _misfit(each, scope))}
        if self.named and skipped:
            raise InputError("; ".join(f"{name} does not apply here: {why}" for name, why in skipped.items()))
        reports = tuple(self.claim(each, scope, shared) for each in self.wanted if each.name not in skipped)
        return ProofReport(reports, skipped=tuple(skipped.items()))

    def side_by_side(self, workers: int) -> ProofReport:
        """The claims for all sizes, each in one of several processes."""
        names, reports = [each.name for each in self.wanted], {}
        self.progress(f"starting {workers} workers")
        work = partial(replace(self, progress=be_silent)._in_worker, kernel.resource_limit.get())
        with closing(side_by_side(work, names, workers)) as finished:
            for name, report in finished:
                if isinstance(report, Lost):
                    doubt = f"its worker was lost twice, and the second time {report}"
                    reports[name] = ClaimReport(name, "unknown", "all", 0, 0.0, undecided=(doubt,))
                else:
                    reports[name] = report
                self.progress(f"{name} is {reports[name].status} ({len(reports)} of {len(names)})")
        return ProofReport(tuple(reports[name] for name in names))

    def _in_worker(self, limit: int, name: str) -> ClaimReport:
        kernel.resource_limit.set(limit)
        return self.claim(Named(name))

    def on_table(self, problem: Problem) -> ProofReport:
        (m, n), began = problem.shape, time.monotonic()
        values = InstanceValues(m, n, problem.goods)
        try:
            if m > _MAX_TABLE_MACHINES or m * n > _MAX_TABLE_ENTRIES:
                raise UndecidedError(
                    f"Z3 is not tried beyond {_MAX_TABLE_MACHINES} machines or {_MAX_TABLE_ENTRIES:,} entries"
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
        report = self.in_scope(
            Scope(m, n, Given(rows, problem.goods, problem.has_forbidden, optimal, fair)),
            optima.obligations,
        )
        best, fairest = (problem.in_money(problem.makespan(each)) for each in (optimal, fair))
        return replace(report, instance=InstanceValues(m, n, problem.goods, best, fairest, optimal, fair))

    def claim(
        self, named: Named, scope: Scope | None = None, shared: Sequence[Obligation] = ()
    ) -> ClaimReport:
        def tell(text: str) -> None:
            self.progress(f"{name}: {text}")

        name, began = named.name, time.monotonic()
        try:
            wording, claim = named.load()
        except Exception as error:
            # A claim's statements are read from the source as it is loaded.
            doubt = doubt_text("it could not be stated", error)
            return ClaimReport(name, "unknown", scope.size if scope else "all", 0, 0.0, undecided=(doubt,))
        judgement, examined = _judged(named, scope, tell)
        found, gaps = examined.found, judgement.gaps
        obligations = [*shared, *map(_obligation, judgement.queries), *found.obligations]
        doubts, failure = list(dict.fromkeys(found.doubts)), found.failure
        if gaps and not (doubts or failure):
            doubts.append("its proof has a gap")
        if self.folder:
            tell("exporting")
            open_steps = (
                _obligation(gap.error.query) for gap in gaps if isinstance(gap.error, kernel.UnprovedError)
            )
            export_claim(self.folder / self._folder_name(named), obligations, next(open_steps, None))
        for obligation in obligations if self.solver == "cvc5" and not (failure or doubts) else ():
            tell(f"cvc5 on {obligation.name}")
            if (answer := second_opinion(obligation.script())) != "unsat":
                doubts.append(f"cvc5 answered {answer} at '{obligation.name}'")
                break
        # A user's function counts as verified only once an input has met its precondition.
        withheld = wording.code if named.own and examined.example is None else ()
        ties = [
            CodeRun(tie.function, "all", tie.paths, tie.how) for f, tie in judgement.ties if f not in withheld
        ]
        runs = [CodeRun(*key, paths) for key, paths in found.paths.items()]
        return ClaimReport(
            id=name,
            status="refuted" if failure else "unknown" if doubts else "proved",
            scope=_scope(claim, scope),
            obligations=len(obligations),
            seconds=round(time.monotonic() - began, 3),
            # The main function comes first, and a user's is run only if it is not verified.
            code=(*runs, *ties) if named.own else (*ties, *runs),
            refuted_twins=tuple(examined.refuted_twins),
            counterexample=_counterexample(failure) if failure else None,
            undecided=tuple(doubts),
            contract=_contract(wording, examined.example) if named.own else None,
        )
