"""A targeted Hypothesis search for a fault or a high amount. It can never show that there is none."""

from contextlib import suppress
from fractions import Fraction
from itertools import count, pairwise

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings, target
from hypothesis import strategies as st

from impl.spec.efficiency import scaled_excess
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import FrozenCosts, as_integers, with_all_jobs
from proofs.search.faults.deciding import Findings
from proofs.search.faults.outcomes import Choices, Examiner, Trial, grievances
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.simplifying import Simplifier
from proofs.search.setting import SearchSetting

_LARGEST_COSTS = (4, 30, 1000, 10**6)
_ROUND = 200
_LARGEST_TARGET = 10**300
_SECONDS_FOR_A_HARD_INSTANCE = 3


class _Found(BaseException):
    """Leaves Hypothesis at once. Its own shrinking would take a random mechanism for a flaky test."""


def _instances(setting: SearchSetting, largest: int) -> st.SearchStrategy[FrozenCosts]:
    def signed(row: list[int]) -> tuple[int, ...]:
        if setting.normalized:
            row = [b - a for a, b in pairwise([0, *sorted(row[1:]), largest])]
        return tuple(setting.sign * cost for cost in row)

    row = st.lists(st.integers(0, largest), min_size=setting.jobs, max_size=setting.jobs).map(signed)
    return st.tuples(*[row] * setting.machines)


def _steer(setting: SearchSetting, trial: Trial) -> None:
    """Point Hypothesis towards long schedules and towards nearly unfair ones."""
    size = sum(abs(cost) for row in trial.costs for cost in row)
    if trial.ratio is not None and -_LARGEST_TARGET < trial.ratio < _LARGEST_TARGET:
        target(float(trial.ratio), label="ratio")
    if size and trial.schedule and not setting.notion.asks_nothing:
        amounts = [scaled_excess(trial.costs, trial.schedule)]
        if trial.payments:
            amounts = grievances(setting, trial.costs, trial.schedule, trial.payments) or amounts
        target(float(Fraction(max(*amounts, -size), size)), label="unfairness")


def _hard_instance(setting: SearchSetting, exceeds: Fraction, deadline: Z3Deadline) -> FrozenCosts | None:
    """An instance on which every fair schedule exceeds the ratio, so that every mechanism has a fault."""
    search = PriceSearch(setting, exceeds)
    search.run(deadline)
    if not search.found:
        return None
    simplifier = Simplifier(setting, search.best, exceeds)
    with suppress(Undecided):
        simplifier.run(deadline)
    return with_all_jobs(setting, as_integers(simplifier.witness.costs))


def sample(examiner: Examiner, deadline: Z3Deadline, report: Findings) -> None:
    """Run seeded rounds until a fault is found or the time is up."""
    setting = examiner.setting

    def inside(costs: FrozenCosts) -> FrozenCosts:
        return examiner.region.near(costs, deadline) if examiner.region else costs

    def attempt(costs: FrozenCosts, other: FrozenCosts, liar: int | None) -> Trial:
        rows = costs = inside(costs)
        if liar is not None:
            rows += (inside(examiner.tables([*costs, other[liar]], liar)[1])[liar],)
        elif examiner.takes_other:
            rows += inside(other)
        trial = examiner.trial(rows, deadline, Choices(liar=liar))
        report.samples += 1
        if trial.fault or examiner.maximizes:
            report.record(trial)
        if trial.fault:
            raise _Found
        return trial

    def steered(costs: FrozenCosts, other: FrozenCosts, liar: int | None) -> None:
        _steer(setting, attempt(costs, other, liar))

    options = settings(
        max_examples=_ROUND,
        database=None,
        derandomize=False,
        deadline=None,
        phases=[Phase.generate, Phase.target],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    with suppress(_Found):
        soon = deadline.share(0.3).within(_SECONDS_FOR_A_HARD_INSTANCE)
        if examiner.exceeds and (hard := _hard_instance(setting, examiner.exceeds, soon)):
            attempt(hard, hard, None)
        for number in count():
            instances = _instances(setting, _LARGEST_COSTS[number % len(_LARGEST_COSTS)])
            others = instances if examiner.truthful or examiner.takes_other else st.just(())
            liars = st.integers(0, setting.machines - 1) if examiner.truthful else st.none()
            seed(number)(options(given(instances, others, liars)(steered)))()
