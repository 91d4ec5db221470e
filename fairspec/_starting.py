"""The command's first moments, in which it is still being imported and can catch nothing."""

import sys
from types import TracebackType

from fairspec._installation import is_the_command


def expect_ctrl_c() -> None:
    """Have the command answer Ctrl-C with a word, not a traceback. Other programs are left alone."""
    usual = sys.excepthook

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if kind is KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
        else:
            usual(kind, error, trace)

    if is_the_command():
        sys.excepthook = report
