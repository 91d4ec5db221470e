"""What a reading has to tell: what it left out, what it needs to ask, and what it warns of."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

from impl.errors import InputError
from impl.model.instance import Instance, LeftOut

# By axis.
LINES: tuple[Literal["row"], Literal["column"]] = ("row", "column")
_MOST_QUESTIONS = 30


class ReadingWarning(UserWarning):
    """The table does not say which side is the machines, so the documented order was taken."""

    __module__ = "fairspec"


@dataclass
class Account:
    """After a question, reading goes on with the likelier answer, but only to find further questions."""

    # The name of the file, if it is one.
    source: str = ""
    left_out: list[LeftOut] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # The names in `ignore` and `keep` that were found.
    found: set[str] = field(default_factory=set)
    # While it is open which row is the header, a question cannot call a column by its heading.
    by_position: bool = False

    def leave_out(self, axis: int, name: str, reason: str) -> None:
        self.left_out.append(LeftOut(LINES[axis], name, reason))

    def ask(self, question: str) -> None:
        if question not in self.questions:
            self.questions.append(question)

    def close(self, reading: Callable[[], Instance]) -> Instance:
        """Run the reading. It gives a table only if it leaves no question open."""
        lead = self.source and f"{self.source}: "
        try:
            instance = reading()
        except InputError as error:
            self.ask(str(error))
        if len(self.questions) > 1:
            listed = [f"{number}. {text}" for number, text in enumerate(self.questions[:_MOST_QUESTIONS], 1)]
            raise InputError("\n".join([f"{lead}there are {len(self.questions)} things to settle:", *listed]))
        if self.questions:
            raise InputError(lead + self.questions[0])
        # A warning points at the line of the user's program that asked for the table.
        frame, level = inspect.currentframe(), 1
        while self.warnings and frame and frame.f_globals.get("__name__", "").partition(".")[0] == "fairspec":
            frame, level = frame.f_back, level + 1
        for warning in self.warnings:
            warnings.warn(lead + warning, ReadingWarning, stacklevel=level)
        return replace(instance, left_out=tuple(self.left_out)) if self.left_out else instance
