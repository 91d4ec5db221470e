"""A folder of finished cells, one file each, so that a sweep resumes."""

import hashlib
import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from fairspec._searching.question import NO_MONEY, Question
from fairspec._searching.result import SearchResult, from_document
from fairspec._shared.tables import json_text
from fairspec._shared.writing import make_folder, write_atomically
from proofs.search.basis import of_ceiling
from proofs.search.price.ceilings import known_ceiling


class DamagedCell(Exception):
    """A file in a cell's place is not what was written there."""


def _digest(document: Any) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _key(question: Question) -> dict[str, Any]:
    """All that the answer depends on. The time limit only decides whether there is one."""
    exceeds = question.exceeds and str(question.exceeds)
    key = {**vars(question.setting), "alpha": str(question.setting.alpha), "exceeds": exceeds}
    return key if question.money else {**key, "payments": NO_MONEY}


def _with_known_ceiling(question: Question, cell: SearchResult) -> SearchResult:
    """The cell, with any better theorem that was added since it was saved. That may even decide it."""
    ceiling = known_ceiling(question.setting)
    if not question.money or cell.upper is None or cell.upper <= ceiling.ratio:
        return cell
    cell = replace(
        cell,
        upper=ceiling.ratio,
        proof=ceiling.proof,
        **of_ceiling(question.setting, ceiling.proof)._asdict(),
    )
    if cell.decided or ceiling.ratio > (cell.exceeds or cell.lower or 1):
        return cell
    return replace(cell, status="none" if cell.exceeds else "exact")


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = make_folder(folder, "the store")

    def path(self, question: Question) -> Path:
        setting, digest = question.setting, _digest([1, _key(question)])
        return self.folder / f"{setting.fairness}-{setting.machines}x{setting.jobs}-{digest[:12]}.json"

    def save(self, question: Question, result: SearchResult) -> None:
        """No key could cover code. And without money, an undecided cell may be one whose process was lost."""
        if question.has_code or not (question.money or result.decided):
            return
        cell = {"format": 1, "question": _key(question), "time_limit": question.time_limit}
        cell["result"] = result.to_dict()
        write_atomically(self.path(question), json_text({**cell, "sha256": _digest(cell)}))

    def load(self, question: Question) -> SearchResult | None:
        """The saved answer, unless it is undecided and there is now more time for it."""
        if question.has_code:
            return None
        path = self.path(question)
        try:
            cell = json.loads(path.read_bytes())
            if (
                cell.pop("sha256") != _digest(cell)
                or cell["format"] != 1
                or cell["question"] != _key(question)
            ):
                raise ValueError("its content was changed")
            result = _with_known_ceiling(question, from_document(cell["result"]))
            return result if result.decided or cell["time_limit"] >= question.time_limit else None
        except FileNotFoundError:
            return None
        except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise DamagedCell(f"{path} is not a cell as it was saved, and is computed again") from error
