"""Fair scheduling with payments: solve, check, prove and search.

The names in `__all__` are the public interface. The rest is internal, as are `impl` and `proofs`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fairspec._version import __version__
from impl.errors import InputError

__all__ = [
    "CheckReport",
    "InputError",
    "Instance",
    "Progress",
    "ProofReport",
    "Reduction",
    "Result",
    "SearchResult",
    "SweepResult",
    "__version__",
    "check",
    "generate",
    "prove",
    "read",
    "reduce_to_normalized",
    "search",
    "solve",
    "sweep",
]

if TYPE_CHECKING:
    from fairspec._checking import check
    from fairspec._checking.report import CheckReport
    from fairspec._generating import generate
    from fairspec._proving import ProofReport, prove
    from fairspec._reading import read
    from fairspec._reducing import Reduction, reduce_to_normalized
    from fairspec._searching import SearchResult, SweepResult, search, sweep
    from fairspec._shared.progress import Progress
    from fairspec._solving import solve
    from fairspec._solving.result import Result
    from impl.instance import Instance
else:
    # Loaded on first use, so that solving a small table never waits for Z3.
    _HOMES = {
        "Instance": "impl.instance",
        "read": "fairspec._reading",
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

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'fairspec' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
