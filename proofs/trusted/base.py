"""The trusted base: the files in which a fault could make a false claim pass for all sizes.

An import rule keeps `proofs.trusted` from the rest of `proofs`. A test shows that all else that it imports is
verified, or listed here.
"""

from pathlib import Path

ROOT = Path(__file__).parents[2]
PARTS = {
    "logic": ("proofs/trusted/logic",),
    "verifier": (
        "proofs/trusted/verifier",
        "impl/contracts.py",
        "fairspec/_tying.py",
        "fairspec/_shortcuts.py",
        "fairspec/spec.py",
        "fairspec/mechanisms.py",
    ),
    "definitions": ("impl/spec", "impl/model/notions.py", "proofs/trusted/words"),
    "statements": ("proofs/trusted/statements",),
    "verdict": ("proofs/trusted/*.py", "fairspec/_proving", "fairspec/_cli/prove.py"),
    "processes": (
        "impl/runtime/processes",
        "impl/runtime/deadline.py",
        "impl/runtime/interrupts.py",
        "impl/errors.py",
    ),
}


def files_of(part: str) -> list[Path]:
    patterns = (each if each.endswith(".py") else f"{each}/**/*.py" for each in PARTS[part])
    return [file for pattern in patterns for file in sorted(ROOT.glob(pattern))]


def lines_by_part() -> dict[str, int]:
    """All lines that are not blank, comments and docstrings included."""
    return {
        part: sum(bool(line.strip()) for file in files_of(part) for line in file.read_bytes().splitlines())
        for part in PARTS
    }
