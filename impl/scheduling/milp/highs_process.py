"""HiGHS's MILP solver in a process of its own, since only a process can be stopped on time."""

import queue
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from impl.runtime.processes.worker import Reply, Worker
from impl.scheduling.highs import Highs, Rejected

Model: TypeAlias = dict[str, Any]
# `closed` means that HiGHS ruled out anything better than the last solution that it sent.
Ending: TypeAlias = Literal["closed", "stopped"]
Message: TypeAlias = NDArray[np.float64] | Ending


class HighsProcess:
    """Solves one model at a time. If the process cannot start or dies, its model counts as stopped."""

    def __init__(self) -> None:
        self._inbox: queue.SimpleQueue[Reply] = queue.SimpleQueue()
        self._worker: Worker | None = None

    def submit(self, model: Model) -> None:
        self._worker = self._worker or Worker(self._inbox, {"OPENBLAS_NUM_THREADS": "1"})
        self._worker.submit(_solve, model)

    def receive(self, seconds: float) -> Message | None:
        """The next message, if one comes in time."""
        try:
            reply = self._inbox.get(timeout=seconds)
        except queue.Empty:
            return None
        if reply.kind not in ("message", "done"):
            self.close()
            return "stopped"
        message: Message = reply.content
        return message

    def close(self) -> None:
        """End the process and forget its messages. The next model starts another."""
        worker, self._worker = self._worker, None
        if worker:
            self._inbox = queue.SimpleQueue()
            worker.close()


def _solve(send: Callable[[Message], None], model: Model) -> Ending:
    count, rows = len(model["cost"]), (model["row_lower"], model["row_upper"], len(model["values"]))
    try:
        highs = Highs(**model["options"])
        highs.addCols(count, model["cost"], model["lower"], model["upper"], 0, [], [], [])
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), model["integer"])
        highs.addRows(len(rows[0]), *rows, model["starts"], model["columns"], model["values"])
        highs.cbMipImprovingSolution.subscribe(lambda event: send(np.array(event.data_out.mip_solution)))
        outcome = highs.outcome()
    except Rejected:
        return "stopped"
    if highs.getSolution().value_valid:
        send(np.array(highs.getSolution().col_value))
    return "closed" if outcome in ("kOptimal", "kInfeasible") else "stopped"
