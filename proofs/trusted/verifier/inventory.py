"""The modules in which every function must be verified."""

import inspect
import pkgutil
from importlib import import_module
from types import ModuleType

from impl import contracts
from proofs.trusted.verifier.contracts import Code

_PACKAGES = ("impl.spec", "impl.mechanisms", "impl.checking")
# The words that the verifier itself gives a meaning, the modules that only point to verified functions, and
# one that only certified functions call.
_EXEMPT = ("numbers", "catalogue", "record", "arguments", "ledger", "paying", "rent", "market")


def verified_modules() -> list[ModuleType]:
    found = (
        each for name in _PACKAGES for each in pkgutil.walk_packages(import_module(name).__path__, f"{name}.")
    )
    names = [each.name for each in found if not each.ispkg and each.name.rpartition(".")[2] not in _EXEMPT]
    return [*map(import_module, (*names, "impl.families"))]


def functions_in(module: ModuleType) -> list[Code]:
    """All but the ghost functions, which are never run."""
    own = [each for each in vars(module).values() if getattr(each, "__module__", None) == module.__name__]
    # From 3.14 on, Python adds `__annotate__` to a module that has annotations.
    functions = [each for each in own if inspect.isfunction(each) and each.__name__ != "__annotate__"]
    return [each for each in functions if not contracts.is_ghost(each)]
