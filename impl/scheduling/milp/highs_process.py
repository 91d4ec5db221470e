"""HiGHS's MILP solver in a process of its own, since only a process can be stopped on time.

This file is also the program that the process runs, so it imports nothing else of the package.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Model: TypeAlias = dict[str, Any]
# `closed` means that HiGHS ruled out anything better than the last solution that it sent.
Message: TypeAlias = NDArray[np.float64] | Literal["closed", "stopped"]


class HighsProcess:
    """Solves one model at a time. If the process cannot start or dies, its model counts as stopped."""

    def __init__(self) -> None:
        self._messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._courier: threading.Thread | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self.broken = False

    def submit(self, model: Model) -> None:
        try:
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", __file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,
            )
        except OSError:
            self._give_up()
            return
        self._courier = threading.Thread(target=self._carry, args=(self._process, model), daemon=True)
        self._courier.start()

    def receive(self, seconds: float) -> Message | None:
        """The next message, if one comes in time."""
        try:
            return self._messages.get(timeout=seconds)
        except queue.Empty:
            return None

    def close(self) -> None:
        """End the process and forget its messages. The next model starts another."""
        process, self._process = self._process, None
        if process is None:
            return
        process.kill()
        process.wait()
        if self._courier and self._courier.is_alive():
            self._courier.join()
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()
        self._messages, self.broken = queue.SimpleQueue(), False

    def _carry(self, process: "subprocess.Popen[bytes]", model: Model) -> None:
        assert process.stdin is not None and process.stdout is not None
        try:
            pickle.dump(model, process.stdin)
            process.stdin.flush()
            while not isinstance(message := pickle.load(process.stdout), str):
                self._messages.put(message)
            self._messages.put("closed" if message == "closed" else "stopped")
        except (OSError, EOFError, pickle.UnpicklingError):
            self._give_up()

    def _give_up(self) -> None:
        self.broken = True
        self._messages.put("stopped")


def _serve() -> None:
    import highspy

    # HiGHS now and then prints despite its options, so the replies get a descriptor of their own.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    models: queue.SimpleQueue[Model] = queue.SimpleQueue()

    def listen() -> None:
        # The pipe closes however the caller ends, and this process must not outlive it.
        try:
            while True:
                models.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    def reply(message: Message) -> None:
        pickle.dump(message, replies)
        replies.flush()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        model, highs = models.get(), highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in {"output_flag": False, "threads": 1, **model["options"]}.items():
            highs.setOptionValue(name, value)
        count = len(model["cost"])
        highs.addCols(count, model["cost"], model["lower"], model["upper"], 0, [], [], [])
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), model["integer"])
        rows = model["row_lower"], model["row_upper"], len(model["values"])
        highs.addRows(len(rows[0]), *rows, model["starts"], model["columns"], model["values"])
        highs.cbMipImprovingSolution.subscribe(lambda event: reply(np.array(event.data_out.mip_solution)))
        highs.run()
        if highs.getSolution().value_valid:
            reply(np.array(highs.getSolution().col_value))
        reply("closed" if highs.getModelStatus().name in ("kOptimal", "kInfeasible") else "stopped")


if __name__ == "__main__":
    _serve()
