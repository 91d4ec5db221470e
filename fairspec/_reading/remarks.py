"""Telling the user what was left out of a table, and what had to be guessed."""

import inspect
import warnings


class ReadingWarning(UserWarning):
    """Part of a table was left out, or its shape was guessed. The message names an option."""

    __module__ = "fairspec"


def warn(remarks: list[str], source: str = "") -> None:
    """Each warning points at the line of the user's program that asked for the table."""
    frame, level = inspect.currentframe(), 1
    while remarks and frame and frame.f_globals.get("__name__", "").partition(".")[0] == "fairspec":
        frame, level = frame.f_back, level + 1
    for remark in dict.fromkeys(remarks):
        warnings.warn(f"{source}: {remark}" if source else remark, ReadingWarning, stacklevel=level)
