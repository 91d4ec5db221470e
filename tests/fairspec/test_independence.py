"""`check`, and the audit in `solve`, rest on nothing that the schedulers work out."""

from math import inf

import numpy as np
import pytest

import fairspec
from fairspec._solving import auditing
from fairspec._solving.workload import Workload
from impl.scheduling.problem import Problem

TABLE = np.random.default_rng(0).integers(1, 100, (4, 12)).tolist()
FORBIDDING = [
    [inf if (i + j) % 5 == 0 else cost for j, cost in enumerate(row)] for i, row in enumerate(TABLE)
]
SMALL = [row[:5] for row in FORBIDDING]
SHARED = (
    "costs",
    "loads",
    "makespan",
    "bundle_table",
    "ledger",
    "envy_weights",
    "can_be_fair",
    "row_sums",
    "grid",
)
CASES = {
    "proportional": (TABLE, {"payments": "balanced", "cents": True}),
    "subsidy": (FORBIDDING, {"payments": "subsidy"}),
    "goods": (FORBIDDING, {"goods": True, "fairness": "envy-free"}),
    "a repair": (TABLE, {"method": "cyclic", "alpha": "1/2", "payments": "paper", "start": [0] * 12}),
    "second prices": (TABLE, {"method": "min-work", "payments": "paper"}),
    "counting": ([[10] * 21, [11] * 21], {"method": "min-work"}),
    "an exact search": (SMALL, {"fairness": "envy-free"}),
}
BUNDLE_TABLE = Problem.bundle_table
FAULTS = {
    "a transposed bundle table": (
        "bundle_table",
        lambda self, assignment: np.transpose(BUNDLE_TABLE(self, assignment)).tolist(),
    ),
    "goods with the wrong sign": ("costs", property(lambda self: self.instance.units)),
}


def solved(table, **options):
    return fairspec.solve(table, **{"method": "exact", "work_limit": 1, **options})


@pytest.mark.parametrize("case", CASES)
def test_check_asks_the_problem_for_no_figure(case, monkeypatch):
    table, options = CASES[case]
    result = solved(table, **options)
    report = fairspec.check(table, result)
    for name in SHARED:
        monkeypatch.setattr(Problem, name, property(lambda self, name=name: pytest.fail(f"it used {name}")))
    assert report.ok and fairspec.check(table, result) == report


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_numpy_code_leaves_check_unmoved_and_fails_the_audit(fault, monkeypatch):
    table = [row[:6] for row in TABLE]
    result = solved(table, goods=True)
    report = fairspec.check(table, result)
    monkeypatch.setattr(Problem, *FAULTS[fault])
    assert report.ok and fairspec.check(table, result) == report
    with pytest.raises(AssertionError, match="its own result failed the check"):
        solved(table, goods=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "limit", "audited"),
    [
        ((50, 1000), {"time_limit": 0.001}, True),
        ((50, 8000), {"time_limit": 0.1}, False),
        ((50, 8000), {"time_limit": 2}, True),
        ((50, 8000), {"time_limit": 0.1, "work_limit": 1}, True),
    ],
)
def test_a_result_says_whether_it_was_audited(shape, limit, audited):
    table = fairspec.generate("uniform", *shape)
    result = fairspec.solve(table, method="min-work", **limit)
    assert result.audited is result.to_dict()["audited"] is audited
    assert ("no room for the verified check" in " ".join(result.notes)) is not audited
    assert fairspec.check(table, result).ok


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_a_result_that_is_not_audited_is_still_checked(case, monkeypatch):
    table, options = CASES[case]
    monkeypatch.setattr(Workload, "audit_seconds", lambda *_: None)
    monkeypatch.setattr("impl.checking.ledger.tables_of", lambda *_: pytest.fail("it took the slow way"))
    assert solved(table, **options).notes[-1] == auditing.NOT_AUDITED
    monkeypatch.setattr("fairspec._solving.payments_for", lambda ledger, *_: [1000, *[0] * (len(table) - 1)])
    with pytest.raises(AssertionError, match="its own result failed the check"):
        solved(table, **{**options, "cents": False})


def test_the_time_for_the_audit_is_kept_from_the_search(monkeypatch):
    offered = []

    def with_bound(problem, plan, limits):
        offered.append(limits.deadline.left)
        raise InterruptedError

    monkeypatch.setattr("impl.scheduling.planning.with_bound", with_bound)
    monkeypatch.setattr(Workload, "audit_seconds", lambda *_: 400)
    with pytest.raises(InterruptedError):
        fairspec.solve(TABLE, method="min-work", time_limit=1000)
    assert 500 < offered[0] <= 600
