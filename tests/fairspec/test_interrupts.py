"""Ctrl-C, pressed at the worst moments."""

import signal
import subprocess
import sys
import threading

import pytest
import z3

import fairspec
from proofs.symbolic.turns import z3_turn


@pytest.fixture(autouse=True)
def usual_handler():
    """A test run in the background starts with Ctrl-C ignored."""
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread receives signals")
    before, hook = signal.signal(signal.SIGINT, signal.default_int_handler), sys.unraisablehook
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert sys.unraisablehook is hook and signal.set_wakeup_fd(-1) == -1


def press():
    signal.raise_signal(signal.SIGINT)


def test_ctrl_c_in_a_finalizer_stops_a_proof():
    class Garbage:
        def __del__(self):
            press()

    lines = []

    def progress(line):
        lines.append(line)
        Garbage()

    with pytest.raises(KeyboardInterrupt):
        fairspec.prove("anti-diagonal", machines=2, jobs=2, progress=progress)
    assert len(lines) == 1


def test_ctrl_c_waits_until_z3s_wrapper_is_done(monkeypatch):
    steps, count = [], z3.z3.Z3_inc_ref

    def count_late(*arguments):
        if not steps:
            steps.append("pressed")
            press()
            steps.append("counted")
        count(*arguments)

    monkeypatch.setattr(z3.z3, "Z3_inc_ref", count_late)
    with pytest.raises(KeyboardInterrupt):
        fairspec.prove("anti-diagonal", machines=2, jobs=2, progress=steps.append)
    assert steps == ["pressed", "counted"]


@pytest.mark.skipif(sys.platform == "win32", reason="it signals one thread")
def test_ctrl_c_ends_a_query_that_would_take_ages_and_z3_recovers():
    overdue = threading.Event()
    timer = threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt), z3_turn(ends_on_ctrl_c=True):
        pigeons, solver = [[z3.Bool(f"{i}_{j}") for j in range(16)] for i in range(17)], z3.SimpleSolver()
        solver.add(*map(z3.Or, pigeons))
        for hole in zip(*pigeons, strict=True):
            solver.add(*(z3.Not(a & b) for at, a in enumerate(hole) for b in hole[:at]))
        last_resort = threading.Timer(120, lambda: (overdue.set(), solver.interrupt()))
        last_resort.start()
        timer.start()
        solver.check()
        timer.join()
    last_resort.cancel()
    assert not overdue.is_set()
    assert z3.simplify(z3.RealVal(1) + 1).as_long() == 2


def test_a_handler_of_the_users_own_decides_what_ctrl_c_means():
    heard = []
    signal.signal(signal.SIGINT, lambda *_: heard.append(1))
    try:
        report = fairspec.prove("anti-diagonal", machines=2, jobs=2, progress=lambda _: press())
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    assert report.ok and heard


@pytest.mark.parametrize(
    ("module", "arguments", "status"),
    [("click", ["prove"], -signal.SIGINT), ("numpy", ["--help"], 130), ("z3", ["prove"], 130)],
)
@pytest.mark.skipif(sys.platform == "win32", reason="there a signal is no exit status")
def test_ctrl_c_while_the_command_starts_gives_no_traceback(module, arguments, status):
    # Compiled modules turn an interruption into an ImportError.
    program = f"""
import signal, sys
def press(event, details):
    if event == "import" and details[0] == {module!r}:
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise {"KeyboardInterrupt" if module == "click" else "ImportError"}
sys.addaudithook(press)
sys.argv = ["fairspec", *{arguments}]
from fairspec._cli import main
main()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (status, "interrupted\n")
