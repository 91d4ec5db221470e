"""Fair scheduling with payments: solve, check, prove and search.

The names in `__all__` are the public interface. Everything else, with the packages `impl` and `proofs`, is not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fairspec._version import __version__
from impl.errors import InputError

# Loaded on first use, so that solving a small table never waits for Z3.
_HOMES = {
    "Instance": "impl.instance",
    "read": "fairspec._reading",
    "prove": "fairspec._proving",
    "ProofReport": "fairspec._proving",
    "search": "fairspec._searching",
    "sweep": "fairspec._searching",
    "SearchResult": "fairspec._searching",
    "SweepResult": "fairspec._searching",
}

__all__ = ["InputError", "__version__"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'fairspec' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)
