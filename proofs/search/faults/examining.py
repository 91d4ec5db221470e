"""Answer a question about functions: on every path if they can be followed, and on samples if not."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import copy

from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import FrozenCosts
from proofs.search.faults.deciding import Findings, decide, is_near
from proofs.search.faults.outcomes import Examiner, Trial
from proofs.search.faults.sealed import why_not_linear
from proofs.search.faults.surroundings import CHANCE
from proofs.search.shrinking import shrink

_SECONDS_TO_SIMPLIFY = 3
_REPEATS = 10


def examine(
    examiner: Examiner, deadline: Z3Deadline, doubt: str | None = None, *, exporting: bool = False
) -> Iterator[Findings]:
    """Ever better accounts, of which the last is the answer. A function that hangs leaves an earlier one.

    With a `doubt` known beforehand, no path is followed.
    """
    report = Findings(doubt=doubt)
    if doubt is None:
        try:
            for _ in decide(examiner, deadline.share(0.75), report, exporting=exporting):
                yield copy(report)
        except Undecided:
            within = "within Z3's memory limit" if deadline.switch.is_out_of_memory else "in time"
            report.is_cut_short = not report.doubt
            cause = f"{product}, and " if (product := why_not_linear()) else ""
            report.doubt = report.doubt or f"{cause}has paths that were not decided {within}"
    if report.doubt and not report.is_cut_short:
        report.lower = report.best.ratio if report.best else None  # A limit rests on the paths.
    report.is_one_draw = CHANCE in (report.doubt or "")
    if report.finding:
        report.doubt = None
    yield copy(report)
    if report.doubt:
        from proofs.search.faults.sampling import sample

        with suppress(Undecided):
            sample(examiner, deadline, report)
        yield copy(report)
    soon = deadline.within(_SECONDS_TO_SIMPLIFY)
    if finding := report.finding:
        with suppress(Undecided):
            again = (examiner.trial(finding.rows, soon, finding.choices) for _ in range(_REPEATS))
            report.is_one_draw |= any(each.schedule != finding.schedule for each in again)
        report.finding = _simplified(examiner, finding, soon, lambda trial: _kind(trial) == _kind(finding))
    elif (best := report.best) and (limit := report.lower) is not None:
        report.best = _simplified(
            examiner,
            best,
            soon,
            lambda trial: trial.ratio == limit if best.ratio == limit else is_near(trial.ratio, limit),
        )
    yield report


def _kind(trial: Trial) -> tuple[str | None, str]:
    return trial.fault, trial.detail.partition(":")[0] if trial.fault == "raises" else ""


def _simplified(
    examiner: Examiner, witness: Trial, deadline: Z3Deadline, serves: Callable[[Trial], bool]
) -> Trial:
    simplest = [witness]

    def holds(rows: FrozenCosts) -> bool:
        trial = examiner.trial(rows, deadline, witness.choices)
        if does := serves(trial):
            simplest.append(trial)
        return does

    with suppress(Undecided):
        shrink(examiner.setting, witness.rows, holds)
    return simplest[-1]
