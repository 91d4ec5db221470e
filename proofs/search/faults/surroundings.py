"""What a function reaches besides its argument: each thing must be known to act alike on every run."""

import gc
import operator
import sys
from array import array
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import _lru_cache_wrapper, cache, partial
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

from proofs.search.faults import arrays
from proofs.search.faults.origins import OURS, at, is_standard, package_of
from proofs.search.faults.set_order import SETS, Sets

CHANCE, _WORLD = "draws random numbers", "reads the clock, a file or the system"
STATE = "may keep state from one call to the next"
IDENTITY = "asks for the type or the identity of a value"

# Of the standard library only these are taken: what they return depends on their arguments alone.
_PURE = (
    *("array", "bisect", "builtins", "cmath", "collections", "collections_abc", "contextlib", "copy"),
    *("dataclasses", "enum", "fractions", "functools", "graphlib", "heapq", "itertools", "json", "math"),
    *("numbers", "operator", "queue", "reprlib", "statistics", "string", "textwrap", "types"),
)
# These change inside, as caches and outputs do, but not in a way that they give back.
_OPAQUE = ("__future__", "abc", "icontract", "logging", "pprint", "re", "sitebuiltins", "typing", "warnings")
_HARMLESS_IN_SYS = ("exit", "float_info", "maxsize", "setrecursionlimit", "stderr", "stdout")
_REASONS = {
    **dict.fromkeys(["random", "secrets", "uuid"], CHANCE),
    **dict.fromkeys(["time", "datetime", "os", "posix", "nt", "io", "pathlib", "subprocess", "sys"], _WORLD),
    "threading": "starts threads",
    "z3": "calls Z3",
    "decimal": "uses Decimal",
}
_BUILT_INS = {
    "hash": "asks for a hash, which can differ from run to run",
    "id": IDENTITY,
    **dict.fromkeys(["input", "globals", "__import__", "breakpoint"], _WORLD),
}
_PLAIN = (int, bool, float, complex, str, bytes, range, type(None), CodeType)


@cache
def objection_to(module: str) -> str | None:
    """Why code of this module cannot be taken on trust, unless it can, or is Python that can be watched."""
    package = package_of(module)
    if package in _PURE or package in _OPAQUE or not (is_standard(module) or package in _REASONS):
        return None
    return _REASONS.get(package, f"uses the module {package}, which may act otherwise on another run")


def _home(value: Any) -> str:
    """The module that defines a class or function, or the class of any other value."""
    kind = type(value)
    if kind is FunctionType:
        return str(value.__globals__.get("__name__"))
    if issubclass(kind, ModuleType):
        return str(value.__name__)
    if kind is BuiltinFunctionType:
        return str(value.__module__ or _home(value.__self__))
    if kind.__name__ == "cython_function_or_method":
        return str(value.__module__)
    if kind.__name__.endswith("_descriptor") and kind.__module__ == "builtins" and callable(value):
        return _home(value.__objclass__)
    return str(getattr(value if issubclass(kind, type) else kind, "__module__", None))


def _is_taken_whole(value: Any) -> bool:
    return package_of(_home(value)) in (*OURS, *_OPAQUE)


def _is_library_code(value: Any) -> bool:
    """A module, class or function of the standard library, which holds nothing of the user's."""
    kind = type(value)
    if kind is BuiltinFunctionType:
        return issubclass(type(value.__self__), ModuleType) and is_standard(_home(value))
    is_code = issubclass(kind, type | ModuleType) or (
        kind is FunctionType and "__wrapped__" not in vars(value)
    )
    return is_code and is_standard(_home(value))


def is_fixed(value: Any) -> bool:
    """Whether it is code alone, so that nothing in it was computed when it was loaded."""
    if (
        value is None
        or _is_library_code(value)
        or arrays.is_covered(value)
        or package_of(_home(value)) in OURS
    ):
        return True
    return type(value) is FunctionType and not any(_parts(value))


def is_constant(value: Any) -> bool:
    if issubclass(type(value), tuple):
        return all(map(is_constant, value))
    return type(value) in (*_PLAIN, Fraction)


def _attributes(namespace: Any) -> list[Any]:
    """Without the data that Python itself adds under special names."""
    return [
        value
        for name, value in namespace.items()
        if str(name)[:2] + str(name)[-2:] != "____" or callable(value)
    ]


def _parts(value: Any) -> list[Any]:
    """What the value holds now, one level down."""
    kind = type(value)
    if issubclass(kind, ModuleType):
        return _attributes(vars(value))
    if issubclass(kind, type):
        return [*_attributes(vars(value)), *value.__bases__, kind]
    if kind is _lru_cache_wrapper or (kind is FunctionType and is_standard(_home(value))):
        return [value.__wrapped__]
    if kind is FunctionType:
        return [*(value.__closure__ or ()), value.__defaults__, value.__kwdefaults__, vars(value)]
    if arrays.is_plain_data(value):
        return list(value.flat) if arrays.holds_objects(value) else [sys.intern(value.tobytes().hex())]
    with suppress(AttributeError):
        object.__getattribute__(value, "__dict__")  # Until it is asked for, it may not exist.
    # The collector is not shown keys that are strings, nor numbers that are stored as bytes.
    keys = dict.keys(value) if issubclass(kind, dict) else ()
    packed = [sys.intern(bytes(value).hex())] if issubclass(kind, bytearray | array) else []
    return [*gc.get_referents(value), *keys, *packed]


def _is_bare(kind: Any) -> bool:
    return kind.__repr__ is object.__repr__


def _contents(value: Any) -> Iterator[Any]:
    """The value and all that it holds, but for classes, modules and what is taken whole."""
    seen, waiting = dict[int, Any](), [value]
    while waiting:
        kind = type(each := waiting.pop())
        if kind in _PLAIN or id(each) in seen or issubclass(kind, type | ModuleType):
            continue
        seen[id(each)] = each
        if not (_is_taken_whole(each) or (kind is BuiltinFunctionType and _is_library_code(each))):
            yield each
            waiting += _parts(each)


def shows_its_address(value: Any) -> bool:
    """Whether the text of this value, or of one that it holds, says where it lies in memory."""
    return any(_is_bare(type(x)) or callable(x) or hasattr(type(x), "__next__") for x in _contents(value))


def arrays_in(value: Any) -> list[tuple[Any, list[Any]]]:
    """Each array of objects that it holds, with the entries that this has now."""
    return [(each, list(each.flat)) for each in _contents(value) if arrays.holds_objects(each)]


class _Held(NamedTuple):
    now: Callable[[], list[Any]]
    before: list[Any]
    place: tuple[str, CodeType | None, int]


class Surroundings:
    """All that one run has reached, as it was when first reached. `cached` is the code whose results last.

    `place` is the name by which things are being reached, with the code and line that have it.
    """

    def __init__(self, note: Callable[[str], None], sets: Sets) -> None:
        self.note, self.sets = note, sets
        self.has_bare_objects = self.has_numpy = False
        self.cached: list[object] = []
        self.place: tuple[str, CodeType | None, int] = ("what it holds", None, 0)
        self._seen: dict[int, Any] = {}
        self._held: dict[int, _Held] = {}

    def hold(self, namespace: dict[str, Any]) -> None:
        """A module's variables must be the same after the run."""
        if id(namespace) not in self._held:
            now = partial(_attributes, namespace)
            self._held[id(namespace)] = _Held(
                now, now(), (f"the module {namespace.get('__name__')}", None, 0)
            )

    def has_reached(self, *values: Any) -> bool:
        return not self._seen.keys().isdisjoint(map(id, values))

    def change(self) -> str | None:
        """What is no longer as it was."""
        for now, before, (name, code, line) in self._held.values():
            if len(after := now()) != len(before) or not all(map(operator.is_, after, before)):
                return at(f"{STATE}: it changes {name}", code, line)
        return None

    def attribute(self, module: ModuleType, name: str) -> Any:
        """A module's attribute, or None for one that needs no look."""
        if _is_taken_whole(module) or (module is sys and name in _HARMLESS_IN_SYS):
            return None
        if package_of(module.__name__) == "numpy":
            return getattr(module, name, None)
        value = vars(module).get(name, module)
        # A number such as `math.inf` is a constant, but `sys.platform` is not.
        if (objection := objection_to(module.__name__)) and type(value) is not float:
            self.note(objection)
        self.hold(vars(module))
        return None if type(value) in _PLAIN and _is_library_code(module) else value

    def take_from(self, module_name: str, name: str) -> None:
        """Once plain data such as `sys.argv` is imported, nothing shows where it came from."""
        module = sys.modules.get(module_name)
        if module and type(vars(module).get(name)) in (*_PLAIN, list, tuple, dict) and name in vars(module):
            self.attribute(module, name)

    def reach(self, value: Any) -> None:
        """Look at the value, and at all that it holds."""
        waiting = [value]
        while waiting:
            if type(each := waiting.pop()) in _PLAIN or id(each) in self._seen:
                continue
            self._seen[id(each)] = each
            if issubclass(type(each), SETS):
                self.sets.follow(each)
            elif _is_taken_whole(each) or any(each is getattr(sys, name) for name in _HARMLESS_IN_SYS):
                # A contract wraps the user's own function.
                waiting += [vars(each).get("__wrapped__")] if type(each) is FunctionType else []
                continue
            elif package_of(_home(each)) == "numpy":
                self.has_numpy = True
                if not arrays.is_plain_data(each):
                    if not arrays.is_covered(each):
                        self.note(CHANCE if "random" in _home(each) else arrays.objection_to(each))
                    continue
            elif objection := _objection(each):
                self.note(objection)
                continue
            elif _is_library_code(each):
                continue
            self.has_bare_objects |= issubclass(type(each), type) and _is_bare(each)
            if type(each) is _lru_cache_wrapper:
                self.cached.append(getattr(each.__wrapped__, "__code__", None))
            self._held[id(each)] = _Held(partial(_parts, each), parts := _parts(each), self.place)
            waiting += parts


def _objection(value: Any) -> str | None:
    kind, home = type(value), _home(value)
    if objection := objection_to(home):
        return objection
    if value is operator.is_ or value is operator.is_not:
        return IDENTITY
    if kind is BuiltinFunctionType and home == "builtins":
        return _BUILT_INS.get(value.__name__)
    if home == "statistics" and getattr(value, "__name__", "NormalDist") in ("NormalDist", "kde_random"):
        return CHANCE
    is_compiled = kind is BuiltinFunctionType or kind.__name__.endswith(("_descriptor", "_or_method"))
    if is_compiled and not is_standard(home):
        return f"calls compiled code of {package_of(home)}"
    return STATE if hasattr(kind, "__next__") else None
