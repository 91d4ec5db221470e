"""Standard output and error that may be full or closed. The command still finishes, and saves its files."""

import errno
import io
import os
from typing import Any, TextIO


class Outlet(io.RawIOBase):
    """Passes bytes on until that fails, and drops them from then on. `failure` says why."""

    def __init__(self, target: Any) -> None:
        self._target = target
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._target is not None and bool(self._target.isatty())

    def fileno(self) -> int:
        return super().fileno() if self._target is None else int(self._target.fileno())

    def write(self, content: Any) -> int:
        try:
            if self.failure is None and len(content):
                if self._target is None:
                    raise OSError(errno.EBADF, "it is closed")
                if (written := self._target.write(content)) is None:
                    raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))
                return int(written)
        except OSError as error:
            self.failure = error
        return len(content)


def guarded(stream: TextIO | None) -> tuple[TextIO, Outlet]:
    """A stream to use in place of this one, and the outlet that it writes to."""
    if stream is not None and not isinstance(stream, io.TextIOWrapper):
        return stream, Outlet(None)  # A program that calls us has put its own in place.
    if stream is not None:
        stream.flush()
    outlet = Outlet(stream and getattr(stream.buffer, "raw", stream.buffer))
    encoding = stream.encoding if stream else "utf-8"
    # Names and signs such as ≈ must not crash a console whose encoding lacks them.
    text = io.TextIOWrapper(io.BufferedWriter(outlet), encoding, "backslashreplace", line_buffering=True)
    return text, outlet
