"""Work in other processes: it is answered, or lost with a reason, and nothing is left running."""

import os
import select
import signal
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest

from impl.errors import InputError
from impl.runtime.processes import worker
from impl.runtime.processes.running import isolated, side_by_side
from impl.runtime.processes.worker import Lost
from tests.impl.runtime import works

ROOT = Path(__file__).parents[3]
PATIENCE = 120

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these use signals and named pipes")


def chatter(**options):
    return list(isolated(works.chatter, 2, seconds=PATIENCE, **options))


def test_what_python_or_the_work_prints_is_no_reply(tmp_path, capfd):
    (tmp_path / "sitecustomize.py").write_text("print('hello', end='', flush=True)")
    assert chatter(environment={"PYTHONPATH": str(tmp_path)}) == [(0, ""), (1, "")]
    assert capfd.readouterr() == ("", "")


def test_a_worker_finds_us_whatever_has_become_of_the_path(tmp_path, monkeypatch):
    (tmp_path / "queue.py").write_text("raise SystemExit('an entry that import ignores was used')")
    others = [entry for entry in sys.path if Path(entry).resolve() != ROOT]
    monkeypatch.setattr(sys, "path", [tmp_path, lambda: None, *others])
    assert len(chatter(environment={"PYTHONPATH": ""})) == 2


@pytest.mark.parametrize(
    ("owner", "name", "value", "reason"),
    [
        (sys, "executable", "/absent/python", "could not be started: .*No such file"),
        (sys, "executable", None, "no Python interpreter"),
        (sys, "frozen", True, "no Python interpreter"),
        (worker, "_BOOT", "import absent", "status 1: ModuleNotFoundError: No module named 'absent'"),
    ],
)
def test_a_worker_that_cannot_start_says_why(owner, name, value, reason, monkeypatch):
    monkeypatch.setattr(owner, name, value, raising=False)
    with pytest.raises(Lost, match=reason):
        chatter()


@pytest.mark.parametrize(
    ("kind", "error", "text"),
    [("input", InputError, "^bad$"), ("memory", Lost, "out of memory"), ("fault", AssertionError, "oops")],
)
def test_an_error_reaches_the_parent(kind, error, text):
    with pytest.raises(error, match=text):
        list(isolated(works.fail, kind, seconds=PATIENCE))


def test_lost_work_gets_one_more_attempt(tmp_path):
    tasks = [(str(tmp_path / name), deaths) for name, deaths in {"a": 0, "b": 0, "c": 1, "d": 9}.items()]
    a, b, c, d = map(dict(side_by_side(works.die_at_first, tasks, 1)).get, tasks)
    assert a == b != c and isinstance(c, int)
    assert isinstance(d, Lost) and "signal 9" in str(d)
    assert [len(Path(path).read_text()) for path, _ in tasks] == [1, 1, 2, 2]


@pytest.fixture
def fifo(tmp_path):
    """A named pipe, and its next line. That is empty once every process that held it has ended."""
    os.mkfifo(path := tmp_path / "fifo")
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as pipe:

        def next_line():
            assert select.select([pipe], [], [], PATIENCE)[0]
            return pipe.read(100)

        yield str(path), next_line


def test_cancelled_work_ends_with_its_descendants(fifo):
    (path, next_line), stop = fifo, threading.Event()
    with closing(isolated(works.linger, path, seconds=600, stop=stop)) as messages:
        assert (next(messages), next_line()) == ("begun", b"begun\n")
        stop.set()
        with pytest.raises(Lost, match="cancelled"):
            next(messages)
        assert next_line() == b""


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_nothing_outlives_the_parent(fifo, ending):
    path, next_line = fifo
    program = (
        "from impl.runtime.processes.running import isolated; from tests.impl.runtime.works import linger\n"
        f"for message in isolated(linger, {path!r}, seconds=600): print(message, flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE) as parent:
        try:
            assert parent.stdout.readline() == next_line() == b"begun\n"
        finally:
            parent.send_signal(getattr(signal, ending))
    assert next_line() == b""
