"""A second solver's opinion of an obligation.

On products of unknowns cvc5 may heed none of its own limits, and it lets no other thread run. So it is asked
in the process that asks Z3, which the operating system ends at a limit on processor time or memory.
"""

import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import NamedTuple

from impl.runtime.processes.worker import Lost
from proofs.trusted.logic import asking, limits
from proofs.trusted.logic.kernel import resource_limit

# cvc5 counts coarser steps than Z3 does.
_Z3_STEPS_IN_ONE_OF_CVC5 = 300
# Ways to treat quantifiers and products, tried in turn until one decides, each with its part of the time.
# The second answers at once or never.
_CVC5_OPTIONS = (
    ({"nl-cov": "false", "nl-ext-tplanes": "true"}, 1),
    ({"nl-cov": "true", "nl-ext": "none"}, 1 / 8),
    ({"nl-cov": "true", "enum-inst": "true"}, 1),
)
_LEAST_SECONDS, _STEPS_A_SECOND = 8, 40_000
# Where processor time cannot be limited, the clock on the wall ends the process, this many times later.
_WALL_FACTOR = 10


@contextmanager
def _ended_beyond(seconds: float, megabytes: int) -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    import resource

    memory = resource.getrlimit(resource.RLIMIT_DATA)
    with suppress(ValueError):  # A lower limit is in force.
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20, memory[1]))
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        resource.setrlimit(resource.RLIMIT_DATA, memory)


def _decide(
    _: Callable[[str], None], script: str, options: Mapping[str, str], seconds: float, megabytes: int
) -> str:
    import cvc5

    # Short of memory, cvc5 may raise any error of its own.
    answer = ""
    with _ended_beyond(seconds, megabytes), suppress(RuntimeError):
        solver = cvc5.Solver(cvc5.TermManager())
        for name, value in options.items():
            solver.setOption(name, value)
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
        while not (command := parser.nextCommand()).isNull():
            answer += command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


# Claims share many lemmas and functions.
@lru_cache(maxsize=20_000)
def _answer(script: str, steps: int) -> str:
    seconds = max(_LEAST_SECONDS, steps / _STEPS_A_SECOND)
    for way, part in _CVC5_OPTIONS:
        options = {"incremental": "false", "rlimit-per": str(steps), **way}
        with suppress(Lost):
            answer = asking.PROCESS.run(
                _decide, script, options, part * seconds, limits.MEGABYTES, seconds=_WALL_FACTOR * seconds
            )
            if answer in ("sat", "unsat"):
                return answer
    return "unknown"


def second_opinion(script: str) -> str:
    """What cvc5 answers: unsat, sat or unknown."""
    return _answer(script, max(resource_limit.get() // _Z3_STEPS_IN_ONE_OF_CVC5, 1))


class Obligation(NamedTuple):
    """A query that Z3 found unsatisfiable. Most are never written out, so `script` is a function."""

    name: str
    script: Callable[[], str]
