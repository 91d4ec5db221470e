"""Obligations as SMT-LIB 2 files, a folder for each claim."""

import re
from collections.abc import Sequence
from pathlib import Path

from fairspec._shared.writing import make_folder, write_atomically
from proofs.trusted.logic.confirming import Obligation

_OWN_FILE = re.compile(r"(\d{5}|open)-[a-z0-9-]*\.smt2")


def export_claim(folder: Path, obligations: Sequence[Obligation], open_step: Obligation | None) -> None:
    """Write a file for each, and remove those of an earlier export, which would pass for part of this one."""
    make_folder(folder, "export")
    labelled = [(f"{at:05}", each) for at, each in enumerate(obligations, 1)]
    written = set()
    for label, (name, script) in labelled + ([("open", open_step)] if open_step else []):
        words = re.sub("[^a-z0-9]+", "-", name.lower().replace("×", "x"))[:80].strip("-")
        logic, _, rest = script().partition("\n")
        status = "unknown" if label == "open" else "unsat"
        comment = name.replace("×", "x").encode("ascii", "namereplace").decode()
        written.add(path := folder / f"{label}-{words}.smt2")
        write_atomically(path, f"; {comment}\n{logic}\n(set-info :status {status})\n{rest}")
    for path in folder.iterdir():
        if _OWN_FILE.fullmatch(path.name) and path not in written and path.is_file():
            path.unlink()
