"""A query that Z3 does not finish ends undecided, and leaves Z3 fit for the next."""

import math
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing
from itertools import combinations, pairwise

import pytest
import z3

import fairspec
from impl.runtime.processes import worker
from proofs.search import deadline
from proofs.search.price.hunting import Hunt
from proofs.symbolic.numbers import NotSymbolicError, SymbolicTruth, explore
from proofs.trusted.logic import asking, confirming, kernel, limits
from proofs.trusted.logic.limits import OUT_OF_MEMORY, OUT_OF_TIME, Limits, is_out_of_memory
from proofs.trusted.logic.notation import both, integers
from proofs.trusted.logic.smtlib import script

XS = integers(" ".join(f"x{at}" for at in range(40)))
# Z3 works out 3 to the power 2³⁹, and neither counts steps nor heeds an interruption meanwhile.
SQUARES = ~both(XS[0] == 3, *(b == a * a for a, b in pairwise(XS)))


@pytest.fixture(autouse=True)
def nothing_remembered(monkeypatch):
    monkeypatch.setattr(asking, "_remembered", asking.PROCESS.ask)
    with closing(asking.PROCESS):
        yield


def pigeons():
    """Seventeen in sixteen holes, which takes Z3 ages to rule out."""
    sits = [[z3.Bool(f"{pigeon}_{hole}") for hole in range(16)] for pigeon in range(17)]
    apart = [z3.Not(a & b) for hole in zip(*sits, strict=True) for a, b in combinations(hole, 2)]
    return z3.And(*map(z3.Or, sits), *apart)


def is_fit():
    kernel.prove("true", XS[0] <= XS[0], [])
    with pytest.raises(kernel.UnprovedError, match="answered sat"):
        kernel.prove("false", XS[0] <= XS[1], [])
    return z3.simplify(z3.RealVal(1) + 1).as_long() == 2


def test_the_kernel_gives_up_where_z3_would_never_stop(monkeypatch):
    monkeypatch.setattr(limits, "seconds_for", lambda steps: 0.5)
    with pytest.raises(kernel.UnprovedError, match=OUT_OF_TIME):
        kernel.prove("squares", SQUARES, [])
    assert is_fit()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="other systems may not enforce these limits")
@pytest.mark.parametrize(("seconds", "megabytes"), [(0.2, 2048), (600, 1)])
def test_cvc5_is_ended_where_it_would_never_stop(seconds, megabytes, monkeypatch):
    monkeypatch.setattr(confirming, "_CVC5_OPTIONS", confirming._CVC5_OPTIONS[:1])
    with monkeypatch.context() as patch:
        patch.setattr(confirming, "_LEAST_SECONDS", seconds)
        patch.setattr(limits, "MEGABYTES", megabytes)
        assert confirming._answer.__wrapped__(script([~SQUARES]), 1000) == "unknown"
    assert confirming._answer.__wrapped__(script([XS[0] < XS[0]]), 1000) == "unsat"


def test_the_kernel_has_a_limit_on_memory(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(kernel.UnprovedError, match=OUT_OF_MEMORY):
        patch.setattr(limits, "MEGABYTES", -1)
        kernel.prove("squares", SQUARES, [])
    assert is_fit()


@pytest.mark.skipif(sys.platform == "win32", reason="it signals one thread")
def test_the_answer_to_an_interrupted_question_is_not_taken_for_the_next():
    def give_up(*_):
        raise TimeoutError

    before = signal.signal(signal.SIGUSR1, give_up)
    threading.Timer(0.3, signal.pthread_kill, [threading.get_ident(), signal.SIGUSR1]).start()
    with pytest.raises(TimeoutError):
        kernel.prove("squares", SQUARES, [])
    signal.signal(signal.SIGUSR1, before)
    assert is_fit()


def test_a_lost_process_is_started_again_and_proves_nothing_if_it_cannot_be(monkeypatch):
    assert is_fit()
    asking.PROCESS.worker._process.kill()
    assert is_fit()
    asking.PROCESS.close()
    monkeypatch.setattr(worker, "_BOOT", "raise SystemExit(7)")
    with pytest.raises(kernel.UnprovedError, match="status 7"):
        kernel.prove("true", XS[0] <= XS[0], [])


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_copy_has_a_process_of_its_own():
    assert is_fit()
    (child := multiprocessing.get_context("fork").Process(target=is_fit, daemon=True)).start()
    child.join(120)
    assert child.exitcode == 0 and is_fit()


def test_waiting_for_a_processor_costs_none_of_the_limit():
    assert Limits(0.3).answer(z3.main_ctx(), lambda: time.sleep(0.6) or z3.unsat) == "unsat"


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "answer"), [((0.1,), OUT_OF_TIME), ((math.inf, -(2**20)), OUT_OF_MEMORY)])
@pytest.mark.parametrize("kind", [z3.SimpleSolver, z3.Optimize])
def test_a_query_in_this_process_is_interrupted(kind, limit, answer):
    solver, limit = kind(ctx=z3.Context()), Limits(*limit)
    solver.add(pigeons().translate(solver.ctx))
    assert limit.check(solver) == answer
    assert z3.simplify(z3.RealVal(1, solver.ctx) + 1).as_long() == 2


def test_the_paths_end_in_doubt_at_a_limit(monkeypatch):
    monkeypatch.setattr("proofs.symbolic.numbers.seconds_for", lambda steps: 0.1)
    easy, hard = SymbolicTruth(z3.Bool("easy")), SymbolicTruth(pigeons())
    [path] = explore(lambda: bool(easy) and bool(hard), resource_limit=0)
    assert isinstance(path.error, NotSymbolicError) and OUT_OF_TIME in str(path.error)


def exhausted(*_):
    raise z3.Z3Exception(b"out of memory")


@pytest.mark.parametrize(
    "fault", [(deadline, "MEGABYTES", -(2**20)), (z3.Solver, "check", None), (Hunt, "_add", exhausted)]
)
def test_a_search_keeps_its_bounds_when_memory_runs_out(fault, monkeypatch):
    owner, name, value = fault
    check = z3.Solver.check
    monkeypatch.setattr(owner, name, value or (lambda self, *given: exhausted() if given else check(self)))
    settings = [z3.get_param(each) for each in ("memory_max_size", "memory_high_watermark", "timeout")]
    result = fairspec.search(5, 5, "envy-free", time_limit=600)
    assert result.status == "bounds" and 1 < result.lower < result.upper == 2 and result.instance
    assert "ran out of memory" in result.notes[0]
    assert settings == [
        z3.get_param(each) for each in ("memory_max_size", "memory_high_watermark", "timeout")
    ]


@pytest.mark.parametrize(("cause", "expected"), [(b"out of memory", True), (b"no model", False)])
def test_running_out_of_memory_for_a_model_is_recognised(cause, expected, monkeypatch):
    def fail(*_):
        raise z3.Z3Exception(cause)

    monkeypatch.setattr("z3.z3.Z3_solver_get_model", fail)
    with pytest.raises(z3.Z3Exception, match="not available") as raised:
        z3.Solver().model()
    assert is_out_of_memory(raised.value) is expected


def test_a_search_keeps_its_bounds_under_the_users_own_cap():
    program = """
import fairspec, z3
z3.main_ctx()
z3.set_param("memory_max_size", z3.Z3_get_estimated_alloc_size() // 2**20 + 6)
result = fairspec.search(5, 5, "envy-free", time_limit=600)
print(result.status, result.upper, result.notes)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    assert done.stdout.startswith("bounds 2 ") and "out of memory" in done.stdout, done.stderr
