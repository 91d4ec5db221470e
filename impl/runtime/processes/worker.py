"""One other process, as its parent sees it."""

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Any, NamedTuple

from impl.errors import InputError
from impl.runtime.interrupts import interrupts_deferred
from impl.runtime.processes import serving

_BOOT = (
    "import os, pickle, sys; requests = os.fdopen(os.dup(0), 'rb'); sys.path[:] = pickle.load(requests); "
    f"from {serving.__name__} import serve; serve(requests)"
)
# A relative entry of `sys.path` may no longer lead to us, once the user has changed folders.
_HOME = os.path.abspath(os.path.join(__file__, *[os.pardir] * 4))
_SECONDS_TO_WIND_UP = 5


class Lost(Exception):
    """The process could not start, ended before its work did, or had to be ended."""


class Reply(NamedTuple):
    """`content` is a message, what the work returned when it is `done`, or else what went wrong."""

    sender: "Worker"
    kind: serving.Kind
    content: Any

    def raise_if_bad(self) -> None:
        if self.kind == "refused":
            raise InputError(self.content)
        if self.kind == "failed":
            raise AssertionError(f"a fault in fairspec:\n{self.content}")
        if self.kind == "lost":
            raise Lost(self.content)


class Worker:
    """A process that takes one request at a time, and replies to `inbox`, which several workers may share.

    It starts with its first request. Once it is lost or closed, it takes no other.
    """

    def __init__(
        self, inbox: "queue.SimpleQueue[Reply]", environment: Mapping[str, str] | None = None
    ) -> None:
        self._inbox, self._environment = inbox, {**os.environ, **(environment or {})}
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._process: subprocess.Popen[bytes] | None = None
        self._courier: threading.Thread | None = None
        self._ending = threading.Lock()

    def submit(self, work: Callable[..., Any], *arguments: Any, seconds: float = math.inf) -> None:
        """Begin `work(send, *arguments)`. Soon after `seconds`, the process ends of its own accord."""
        self._requests.put(pickle.dumps((work, arguments, seconds)))
        if self._process is None:
            try:
                with interrupts_deferred():
                    self._start()
            except (OSError, RuntimeError) as error:
                self.close()
                self._inbox.put(Reply(self, "lost", f"its process could not be started: {error}"))

    def close(self) -> None:
        """End the process, with any that it has started."""
        with interrupts_deferred():
            self._end()
            self._requests.put(None)
            if self._courier:
                # A descendant that has left the process group could keep the pipe open.
                self._courier.join(_SECONDS_TO_WIND_UP)

    def _start(self) -> None:
        if not sys.executable or getattr(sys, "frozen", False):
            raise RuntimeError("this program has no Python interpreter to run")
        flags = ["-E"] * sys.flags.ignore_environment + ["-B"] * sys.dont_write_bytecode
        # In a session of its own, Ctrl-C reaches only us, and the process can be ended with its children.
        self._process = subprocess.Popen(
            [sys.executable, *flags, "-P", "-c", _BOOT],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=self._environment,
            start_new_session=True,
        )
        # `import` ignores whatever is not a string.
        path = [*(str(entry) for entry in sys.path if isinstance(entry, str)), _HOME]
        pipes = self._process.stdin, self._process.stdout
        courier = threading.Thread(target=self._carry, args=(*pipes, path), daemon=True)
        courier.start()
        self._courier = courier

    def _carry(self, requests: IO[bytes], replies: IO[bytes], path: list[str]) -> None:
        """Runs on a thread of its own, since either pipe can block."""
        last_words = b""
        try:
            with suppress(OSError), requests, replies:
                with suppress(OSError):
                    pickle.dump(path, requests)
                    requests.flush()
                while (line := replies.readline()) and not line.endswith(serving.READY):
                    last_words = line
                if line:
                    last_words = b""
                    self._relay(requests, replies)
        finally:
            reason = ": ".join(filter(None, [self._end(), last_words.decode(errors="replace").strip()]))
            self._inbox.put(Reply(self, "lost", reason))

    def _relay(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while (request := self._requests.get()) is not None:
                pickle.dump(request, requests)
                requests.flush()
                while (reply := Reply(self, *pickle.load(replies))).kind == "message":
                    self._inbox.put(reply)
                self._inbox.put(reply)

    def _end(self) -> str:
        """Kill the process unless it has been waited for, when its id may be another's. Say how it ended."""
        if (process := self._process) is None:
            return ""
        with self._ending:
            if process.returncode is None:
                with suppress(OSError):
                    if sys.platform == "win32":
                        process.kill()
                    else:
                        os.killpg(process.pid, signal.SIGKILL)
            status = process.wait()
        return f"its process ended {f'by signal {-status}' if status < 0 else f'with status {status}'}"
