"""A user's own `impl` or `proofs` hides ours, and the error names it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(folder, *arguments, first=()):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (*first, ROOT)))}
    return subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def obstacle(folder, name):
    """A module or a package, which must not be run."""
    path = folder / name
    if not path.suffix:
        path.mkdir()
    (path if path.suffix else path / "__init__.py").write_text("print('the obstacle ran')\n")
    return f"{str(path.resolve())!r} hides fairspec's own package `{path.stem}`"


@pytest.mark.parametrize("name", ["impl.py", "impl", "proofs.py", "proofs"])
def test_a_script_is_told_what_is_in_the_way(tmp_path, name):
    message = obstacle(tmp_path, name)
    (tmp_path / "script.py").write_text("from fairspec import search\n")
    outcome = run(tmp_path, sys.executable, "script.py")
    assert outcome.stderr.splitlines()[-1].startswith(f"ImportError: {message}") and not outcome.stdout


def test_a_module_that_is_already_imported_is_named_too(tmp_path):
    message = obstacle(tmp_path, "impl.py")
    assert message in run(tmp_path, sys.executable, "-c", "import impl, fairspec").stderr


@pytest.mark.parametrize("name", ["impl.py", "proofs"])
@pytest.mark.parametrize(
    "command", [(sys.executable, "-m", "fairspec"), (Path(sys.executable).with_name("fairspec"),)]
)
def test_the_command_names_it_without_a_traceback(tmp_path, name, command):
    message = obstacle(tmp_path, name)
    outcome = run(tmp_path, *command, "prove", "lower-bound", first=[tmp_path.resolve()])
    assert (outcome.returncode, outcome.stdout) == (2, "") and outcome.stderr.startswith(f"error: {message}")


def test_solving_needs_no_proofs(tmp_path):
    obstacle(tmp_path, "proofs.py")
    script = "import fairspec; print(fairspec.solve([[4, 5], [2, 4]]).objective)"
    assert run(tmp_path, sys.executable, "-c", script).stdout == "5\n"
