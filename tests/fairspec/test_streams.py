"""Output that cannot be written, and other failures. None may pass for "refuted"."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from fairspec._cli import generate, main

TABLE = ["generate", "uniform", "--machines", "2", "--jobs", "2"]

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is full")


def shell(arguments, redirection="", **options):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", sys.executable, "-m", "fairspec", *arguments]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run(command, text=True, timeout=300, **options)


@pytest.mark.parametrize(
    ("redirection", "cause"), [(">/dev/full", "No space left on device"), (">&-", "it is closed")]
)
def test_output_that_is_full_or_closed_exits_2_with_the_cause(redirection, cause):
    done = shell(["--version"], redirection)
    assert (done.returncode, done.stderr) == (2, f"error: cannot write to standard output: {cause}\n")


def test_a_closed_pipe_exits_2_in_silence():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as pipe:
        done = shell(TABLE, stdout=pipe)
    assert (done.returncode, done.stderr) == (2, "")


def test_messages_that_cannot_be_written_do_not_cost_the_answer(tmp_path):
    done = shell([*TABLE, "--json", "-o", tmp_path / "table.json"], "2>/dev/full")
    assert (done.returncode, done.stdout) == (0, (tmp_path / "table.json").read_text())


@pytest.mark.parametrize(
    ("error", "text"),
    [
        (BrokenPipeError(32, "Broken pipe"), "error: [Errno 32] Broken pipe"),
        (EOFError("cut short"), "error: cut short"),
        (MemoryError(), "error: out of memory"),
        (AssertionError("a fault"), "Traceback"),
    ],
)
def test_no_failure_exits_1(error, text, monkeypatch, capsys):
    def fail(**_):
        raise error

    monkeypatch.setattr(generate, "generate", fail)
    with pytest.raises(SystemExit) as ending:
        main(TABLE)
    assert ending.value.code == 2 and capsys.readouterr().err.startswith(text)
