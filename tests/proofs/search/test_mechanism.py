"""Examining a mechanism: `none` only by proof, and `found` only with an instance that shows it."""

import dis
import gc
import math
import time
from fractions import Fraction

import pytest

import fairspec
from proofs.search.deadline import Z3Deadline
from proofs.search.faults import instructions, purity
from proofs.search.faults.examining import examine
from proofs.search.faults.outcomes import Examiner
from proofs.search.setting import SearchSetting
from tests.oracles import oracle
from tests.proofs.search import subjects
from tests.proofs.search.confirming import SMALL, brute_ratio, explored


def finding(mechanism, setting=SMALL, exceeds=None):
    *_, last = examine(Examiner(setting, mechanism, exceeds and Fraction(exceeds)), Z3Deadline.after(600))
    return last.finding


@pytest.mark.parametrize("mechanism", [subjects.cheapest, subjects.paid, subjects.untidy, subjects.squares])
def test_a_sound_mechanism_is_proved(mechanism):
    report = explored(mechanism, exceeds=2)
    assert (report.proved, report.doubt, report.finding) == (True, None, None)
    assert report.paths >= 4


@pytest.mark.slow
def test_the_garbage_collector_is_not_blamed_on_the_mechanism():
    def wasteful(costs):
        return subjects.cheapest([costs, [[] for _ in range(5000)]][0])

    gc.callbacks.append(lambda *_: time.time())
    try:
        assert explored(wasteful).proved
    finally:
        gc.callbacks.pop()


def test_goods_arrive_as_values():
    goods = SearchSetting(2, 2, "envy-free", goods=True)
    assert explored(subjects.dearest, goods).proved
    assert finding(subjects.cheapest, goods).fault == "unfair"
    assert finding(subjects.dearest, goods, exceeds=1000).ratio > 1000


def test_a_good_counts_once_in_the_optimum():
    assert explored(lambda values: [0], SearchSetting(2, 1, "none", goods=True), exceeds=1).proved


@pytest.mark.parametrize(
    ("mechanism", "fault", "detail"),
    [
        (subjects.dearest, "unfair", ""),
        (subjects.unpaid, "unfair", ""),
        (subjects.thin, "unfair", ""),
        (subjects.tiny, "unfair", ""),
        (subjects.tolerant, "unfair", ""),
        (subjects.numpy_dearest, "unfair", ""),
        (subjects.divides, "raises", "ZeroDivisionError"),
        (subjects.divides, "raises", "(subjects.py, line "),
        (subjects.exits, "raises", "SystemExit"),
        (subjects.short, "invalid", "length 1"),
        (subjects.negative, "invalid", "goes to -1"),
        (subjects.pays_nan, "invalid", "not a finite number"),
    ],
)
def test_a_fault_is_found(mechanism, fault, detail):
    trial = finding(mechanism)
    assert trial.fault == fault and detail in trial.detail
    if fault == "unfair" and trial.payments:
        assert not oracle.is_fair(trial.costs, trial.schedule, trial.payments, "proportional")
    elif fault == "unfair":
        assert not oracle.can_be_fair(trial.costs, list(mechanism(trial.costs)), "proportional")
    assert mechanism is subjects.thin or max(map(max, trial.costs)) <= 7


@pytest.mark.parametrize("cause", subjects.OPAQUE)
def test_what_paths_cannot_cover_is_never_proved(cause):
    report = explored(subjects.OPAQUE[cause])
    assert (report.proved, report.finding) == (False, None)
    assert cause in report.doubt


@pytest.mark.parametrize(
    ("expression", "is_pure"),
    [
        ("(best is None, best is not None, best is True, best is False)", True),
        (
            "all(c >= 0 for c in row), any(c < 0 for c in row), tuple(c for c in row), list(c for c in row)",
            True,
        ),
        ("row[0] is 0", False),
        ("row[0] is -1", False),
        ("row[0] is 1000", False),
        ("row[0] is (row[1] if row else None)", False),
        ("[c is best for c in row], row[0] is row, type(row), row[0].__class__ is row[1].__class__", True),
        ("[c is row[0] for c in row]", False),
        ("[type(c) for c in row]", False),
        ("list(map(type, row))", False),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_identity_is_judged_alike_however_this_python_compiles_it(expression, is_pure):
    signs = []
    function = eval(f"lambda row, best=None: ({expression})", {"__name__": "mine"})
    purity.watched(function, lambda: function([1, 2]), signs)
    assert (not signs) == is_pure


@pytest.mark.parametrize(
    ("instruction", "shown", "is_no_number"),
    [
        ("LOAD_COMMON_CONSTANT", "None", True),
        ("LOAD_COMMON_CONSTANT", "<built-in function all>", True),
        ("LOAD_COMMON_CONSTANT", "-1", False),
        ("LOAD_SMALL_INT", "", False),
    ],
)
def test_the_constants_of_later_pythons_are_known(instruction, shown, is_no_number):
    step = next(dis.get_instructions("None"))._replace(opname=instruction, argval=3, argrepr=shown)
    assert instructions.is_no_number(step) == is_no_number


def test_a_fault_that_only_rounding_causes_is_found():
    assert explored(subjects.below_the_mean, SearchSetting(6, 1)).finding.detail.startswith("StopIteration")


def test_rounding_in_float_payments_is_no_fault():
    examiner = Examiner(SearchSetting(3, 1), subjects.numpy_paid, None)
    assert [examiner.trial([[cost]] * 3, Z3Deadline(math.inf)).fault for cost in range(1, 30)] == [None] * 29


@pytest.mark.slow
def test_a_sound_numpy_mechanism_stays_unknown(capfd):
    result = fairspec.search(2, 2, mechanism=subjects.numpy_paid, time_limit=3)
    assert (result.status, result.proof) == ("unknown", None)
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_sampling_tries_an_instance_that_no_fair_schedule_serves():
    result = fairspec.search(2, 2, mechanism="exact", exceeds="1.49999", time_limit=600)
    assert (result.status, result.fault, result.samples) == ("found", "exceeds", 1)
    assert "NumPy" in result.notes[0]


def test_a_function_from_a_notebook_is_taken(capfd):
    result = fairspec.search(
        2, 3, "none", mechanism=lambda costs: print(1) or [0, 0, 0], exceeds=3, time_limit=600
    )
    assert result.status == "found" and brute_ratio(result, [0, 0, 0]) == result.ratio > 3
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_the_time_limit_holds_against_a_mechanism_that_never_returns():
    began = time.monotonic()
    result = fairspec.search(2, 2, mechanism=subjects.stubborn, time_limit=3)
    assert time.monotonic() - began < 60
    assert result.status == "unknown"


def test_a_crash_is_not_ours():
    result = fairspec.search(2, 2, mechanism=f"{subjects.__file__}:crashes", time_limit=600)
    assert result.status == "unknown" and "status 7" in result.notes[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "size", "options", "holds", "breaks"),
    [
        ("anti-diagonal", (3, 4), {}, "3/2", "1.499"),
        ("anti-diagonal", (3, 2), {}, "3/2", "4/3"),
        ("cyclic", (3, 3), {"alpha": "1/2"}, "7/4", "1.749"),
        ("auction", (2, 2), {"alpha": "1/3"}, "63/40", "1.574"),
        ("envy-free-rounds", (2, 2), {}, "2", "1.9"),
        ("falling-reserves", (2, 2), {}, "2", "1.9"),
        ("min-work", (2, 3), {}, "2", "1.99"),
    ],
)
def test_built_in_mechanisms_meet_their_factor_and_no_better(method, size, options, holds, breaks):
    options = {**options, "mechanism": method, "time_limit": 600}
    assert fairspec.search(*size, exceeds=holds, **options).status == "none"
    found = fairspec.search(*size, exceeds=breaks, **options)
    solved = fairspec.solve(found.instance, method=method, alpha=found.alpha)
    assert found.fault == "exceeds" and brute_ratio(found, solved.assignment) == found.ratio > Fraction(
        breaks
    )


@pytest.mark.slow
def test_a_built_in_mechanism_is_judged_by_the_notion_that_is_asked():
    found = fairspec.search(3, 3, "envy-free", mechanism="anti-diagonal", time_limit=600)
    assert not oracle.can_be_fair(found.instance, found.assignment, "envy-free")
    proved = fairspec.search(
        2, 3, goods=True, normalized=True, exceeds=1, mechanism="normalized", time_limit=600
    )
    assert proved.status == "none"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def other(costs): pass", "has no function 'f'; it defines other"),
        ("def f(:", "SyntaxError"),
        ("raise SystemExit", "SystemExit"),
        ("def f(costs, more): pass", "must take one argument"),
    ],
)
def test_a_file_that_gives_no_mechanism_is_bad_input(tmp_path, source, message):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.search(2, 2, mechanism=f"{tmp_path / 'mine.py'}:f", time_limit=600)
    assert [path.name for path in tmp_path.iterdir()] == ["mine.py"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mechanism": "best"}, "FILE.py:FUNCTION or one of auto"),
        ({"mechanism": "missing.py:f"}, "no such file"),
        ({"mechanism": "normalized"}, "--normalized"),
        ({"mechanism": "cyclic"}, "alpha below 1"),
        ({"mechanism": "anti-diagonal", "goods": True}, "chores only"),
    ],
)
def test_a_mechanism_that_does_not_fit_is_refused(options, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.search(2, 2, **options)
