"""Look for a fault in a mechanism: on every path if it can be followed, and on samples if not."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import FrozenCosts
from proofs.search.faults.outcomes import Examiner, Trial
from proofs.search.faults.paths import BundleRule, Exploration, explore_bundle_rule, explore_function
from proofs.search.region import RegionQuery
from proofs.search.shrinking import shrink

_SECONDS_TO_SIMPLIFY = 3


@dataclass(frozen=True)
class FaultFindings:
    """`proved` means that no instance has a fault. `doubt` says why the paths could not show that."""

    finding: Trial | None = None
    proved: bool = False
    paths: int = 0
    samples: int = 0
    doubt: str | None = None
    queries: tuple[RegionQuery, ...] = ()


def examine(
    examiner: Examiner,
    deadline: Z3Deadline,
    rule: BundleRule | None = None,
    doubt: str | None = None,
    *,
    exporting: bool = False,
) -> Iterator[FaultFindings]:
    """Ever better accounts, of which the last is the answer. A mechanism that hangs leaves an earlier one.

    `rule` is what a built-in mechanism does to bundles. With a `doubt` known beforehand, no path is followed.
    """
    paths = Exploration(doubt=doubt, exporting=exporting)
    if doubt is None:
        try:
            if rule is None:
                explore_function(examiner, deadline.share(0.75), paths)
            else:
                explore_bundle_rule(examiner, rule, deadline.share(0.75), paths)
        except Undecided:
            within = "within Z3's memory limit" if deadline.switch.is_out_of_memory else "in time"
            paths.doubt = paths.doubt or f"its paths were not all decided {within}"
    account = FaultFindings(
        paths.finding,
        paths.complete,
        paths.paths,
        0,
        None if paths.finding else paths.doubt,
        tuple(paths.queries) if paths.complete else (),
    )
    yield account
    if not account.proved and not account.finding:
        from proofs.search.faults.sampling import Sampling, sample

        samples = Sampling()
        with suppress(Undecided):
            sample(examiner, deadline, samples)
        yield (account := replace(account, finding=samples.finding, samples=samples.runs))
    if account.finding:
        yield replace(account, finding=_simplified(examiner, account.finding, deadline))


def _simplified(examiner: Examiner, finding: Trial, deadline: Z3Deadline) -> Trial:
    simplest, soon = [finding], deadline.within(_SECONDS_TO_SIMPLIFY)

    def kind(trial: Trial) -> tuple[str | None, str]:
        return trial.fault, trial.detail.partition(":")[0] if trial.fault == "raises" else ""

    def same_fault(costs: FrozenCosts) -> bool:
        trial = examiner.trial(costs, soon)
        if same := kind(trial) == kind(finding):
            simplest.append(trial)
        return same

    with suppress(Undecided):
        shrink(examiner.setting, finding.costs, same_fault)
    return simplest[-1]
