"""Fair scheduling with payments: solve, check, prove and search.

The names in `__all__` are the public interface. The rest is internal, as are `impl` and `proofs`.
"""

from importlib import import_module
from threading import RLock as _RLock
from typing import TYPE_CHECKING, Any

from fairspec._installation import require_own as _require_own
from fairspec._starting import expect_ctrl_c as _expect_ctrl_c
from fairspec._version import __version__

_expect_ctrl_c()
_require_own("impl")

__all__ = [
    "CheckReport",
    "InputError",
    "Instance",
    "NoSchedule",
    "Progress",
    "ProofReport",
    "ReadingWarning",
    "Reduction",
    "Result",
    "SearchResult",
    "SweepResult",
    "__version__",
    "check",
    "contracts",
    "generate",
    "mechanisms",
    "prove",
    "read",
    "reduce_to_normalized",
    "search",
    "solve",
    "spec",
    "sweep",
]

if TYPE_CHECKING:
    from fairspec import contracts, mechanisms, spec
    from fairspec._checking import check
    from fairspec._checking.report import CheckReport
    from fairspec._generating import generate
    from fairspec._proving import ProofReport, prove
    from fairspec._reading import ReadingWarning, read
    from fairspec._reducing import Reduction, reduce_to_normalized
    from fairspec._searching import SearchResult, SweepResult, search, sweep
    from fairspec._shared.progress import Progress
    from fairspec._solving import solve
    from fairspec._solving.result import Result
    from impl.errors import InputError, NoSchedule
    from impl.model.instance import Instance
else:
    # Loaded on first use, so that solving a small table never waits for Z3.
    _HOMES = {
        "InputError": "impl.errors",
        "NoSchedule": "impl.errors",
        "Instance": "impl.model.instance",
        "read": "fairspec._reading",
        "ReadingWarning": "fairspec._reading",
        "generate": "fairspec._generating",
        "solve": "fairspec._solving",
        "Result": "fairspec._solving.result",
        "Progress": "fairspec._shared.progress",
        "check": "fairspec._checking",
        "CheckReport": "fairspec._checking.report",
        "prove": "fairspec._proving",
        "ProofReport": "fairspec._proving",
        "search": "fairspec._searching",
        "sweep": "fairspec._searching",
        "SearchResult": "fairspec._searching",
        "SweepResult": "fairspec._searching",
        "reduce_to_normalized": "fairspec._reducing",
        "Reduction": "fairspec._reducing",
    }

    _MODULES = ("contracts", "mechanisms", "spec")

    # Threads that import a package and one of its modules at once can deadlock.
    _loading = _RLock()

    def _load(module: str) -> Any:
        with _loading:
            return import_module(module)

    def __getattr__(name: str) -> Any:
        if name in _MODULES:
            return _load(f"fairspec.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'fairspec' has no attribute {name!r}")
        # A program with a proofs.py of its own can use all the rest.
        if _HOMES[name].startswith(("fairspec._proving", "fairspec._searching")):
            _require_own("proofs")
        return getattr(_load(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
