"""The modules in which every function must be verified."""

import inspect
import pkgutil
from importlib import import_module
from types import ModuleType

from proofs.trusted.verifier.contracts import Code

_PACKAGES = ("impl.spec", "impl.mechanisms")
_MODULES = (
    "impl.families",
    "impl.checking.verdicts",
    "impl.checking.rivals",
    "impl.checking.cuts",
    "impl.checking.counting_bound.checker",
    "impl.checking.dual_bound.checker",
    "impl.checking.exact_search.checker",
    "impl.checking.price_tree.checker",
    "impl.checking.price_tree.knapsack",
)
# The words that `expressions` itself gives a meaning, and the records that only point to functions.
_EXEMPT = ("impl.spec.numbers", "impl.mechanisms.catalogue")


def verified_modules() -> list[ModuleType]:
    folders = {package: import_module(package).__path__ for package in _PACKAGES}
    names = [
        f"{package}.{each.name}" for package, path in folders.items() for each in pkgutil.iter_modules(path)
    ]
    return [import_module(name) for name in (*names, *_MODULES) if name not in _EXEMPT]


def functions_in(module: ModuleType) -> list[Code]:
    own = [each for each in vars(module).values() if getattr(each, "__module__", None) == module.__name__]
    # From 3.14 on, Python adds `__annotate__` to a module that has annotations.
    return [each for each in own if inspect.isfunction(each) and each.__name__ != "__annotate__"]
