"""Signs that a function's answer depends on more than the costs, so that no set of paths covers it.

Each instruction of the function is watched, in its helpers and in installed packages too, and so is the
import of the user's own modules. `surroundings` judges what it reaches, and `set_order` its use of sets.
"""

import builtins
import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from inspect import CO_OPTIMIZED
from itertools import accumulate, starmap
from operator import and_, or_, sub, xor
from types import FrameType, ModuleType
from typing import Any, TypeVar

from proofs.search.faults import instructions, sealed, set_order
from proofs.search.faults.instructions import ATTRIBUTE, GLOBAL, LoadingInstruction
from proofs.search.faults.surroundings import (
    OURS,
    STATE,
    Surroundings,
    is_constant,
    is_fixed,
    is_standard,
    objection_to,
    package_of,
    shows_its_address,
)

_Result = TypeVar("_Result")

_ADDRESS = "may use the text of an object, which holds its address unless its class has a __repr__"
_INNARDS = ("__hash__", "__globals__", "__subclasses__", "__builtins__", "cache_info", "f_globals")
_TEXT_METHODS = ("format", "format_map", "__format__", "__repr__", "__str__")
_TEXT_MAKERS = (str, repr, ascii, format)
_MAKE_NO_SET = (
    "LOAD_FAST",
    "LOAD_GLOBAL",
    "LOAD_DEREF",
    "LOAD_CONST",
    "STORE_",
    "POP_",
    "JUMP_",
    "PUSH_NULL",
)
_UNBOUND = object()
_print = print


def _muted(*values: object, file: Any = None, **options: Any) -> None:
    if file not in (None, sys.stdout, sys.stderr):
        _print(*values, file=file, **options)


@contextmanager
def muted_print() -> Iterator[None]:
    """Let a mechanism print its costs without turning them into text that it could read back."""
    before, builtins.print = builtins.print, _muted
    try:
        yield
    finally:
        builtins.print = before


@dataclass(frozen=True)
class Loaded:
    """A user's function. If loading it gave a `sign`, nothing that was `computed` then may be relied on."""

    function: Callable[..., Any]
    name: str
    sign: str | None = None
    computed: frozenset[str] = frozenset()

    def __call__(self, *given: Any, **named: Any) -> Any:
        return self.function(*given, **named)


@cache
def _is_passed_over(module: str) -> bool:
    return is_standard(module) or package_of(module) in (*OURS, "z3", "cloudpickle")


def _is_installed(frame: FrameType) -> bool:
    """Or else made by a library, as the methods of a named tuple are."""
    file = frame.f_code.co_filename
    return file.startswith("<") or "site-packages" in file or "dist-packages" in file


def _imports_a_package(frame: FrameType | None) -> bool:
    """Whether an import is under way, with none of the user's own code between it and this frame."""
    while frame and frame.f_code is not _Watch.run.__code__:
        module = str(frame.f_globals.get("__name__"))
        if package_of(module) == "importlib":
            return True
        if not (_is_passed_over(module) or _is_installed(frame)):
            return False
        frame = frame.f_back
    return False


def _value(frame: FrameType, step: LoadingInstruction, name: str) -> Any:
    is_global = step.instruction.opname == "LOAD_GLOBAL"
    scopes = ({} if is_global else frame.f_locals, frame.f_globals, frame.f_builtins)
    return next((scope[name] for scope in scopes if name in scope), _UNBOUND)


class _Watch:
    """One call, or else the loading of a function, which is told by `subject` being None."""

    def __init__(self, subject: Loaded | None) -> None:
        self.subject, self.signs = subject, list[str]()
        self.sets = set_order.Sets(self.signs.append)
        self.surroundings = Surroundings(self.signs.append, self.sets)
        self.computed, self.imported = list[str](), list[str]()
        self.has_made_text = self.has_views = self.is_defining = False
        self.manner = sealed.Manner()
        self.last: LoadingInstruction | None = None

    def run(self, work: Callable[[], _Result]) -> _Result:
        before, collecting = sys.gettrace(), gc.isenabled()
        gc.disable()  # Other people's finalizers and callbacks would be taken for the function's doing.
        gc.collect(0)
        sys._getframe().f_trace_opcodes = True  # Python 3.12 announces no instruction otherwise.
        token = sealed.manner.set(self.manner)
        try:
            if self.subject:
                self._rely_on(self.subject.name, self.subject.function)
            sys.settrace(self._on_call)
            return work()
        finally:
            is_unbroken = sys.gettrace() == self._on_call
            sys.settrace(before)
            sealed.manner.reset(token)
            if collecting:
                gc.enable()
            self._conclude(is_unbroken)

    def _conclude(self, is_unbroken: bool) -> None:
        if not is_unbroken:
            self.signs.append("could not be watched to its end")
        if self.subject and self.surroundings.has_changed():
            self.signs.append(STATE)
        if self.has_made_text and self.surroundings.has_bare_objects:
            self.signs.append(_ADDRESS)
        # These can make a set and use it with no instruction in between.
        makers = (set, frozenset, *((and_, or_, sub, xor) if self.has_views else ()))
        if self.surroundings.has_reached(map, starmap, accumulate) and self.surroundings.has_reached(*makers):
            self.signs.append("may have `map` make sets, which cannot be watched: use a comprehension")

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        module, code = str(frame.f_globals.get("__name__")), frame.f_code
        self.is_defining |= code.co_name == "<module>"
        if _is_passed_over(module) or _imports_a_package(frame):
            return None
        if objection := objection_to(module):
            self.signs.append(objection)
            return None
        if not self.subject:
            self.computed += instructions.computed_names(code)
        elif code.co_flags & CO_OPTIMIZED:
            self.signs += filter(None, [instructions.tells_numbers_apart(code)])
            self.surroundings.hold(frame.f_globals)
            if instructions.tests_for_a_bool(code):
                self.manner.forks_at_once = True
                self.signs += ["compares with `is True` or `is False`"] * self.manner.has_deferred
        self.imported += (name for name in instructions.imported_locally(code) if name not in self.imported)
        self.last = None
        # Python 3.13 needs these in this order.
        frame.f_trace = partial(self._on_event, instructions.steps(code))
        frame.f_trace_lines, frame.f_trace_opcodes = False, True
        return frame.f_trace

    def _on_event(
        self, steps: dict[int, LoadingInstruction], frame: FrameType, event: str, result: object
    ) -> None:
        try:
            last, step = self.last, steps[frame.f_lasti] if event == "opcode" else None
            kind, self.last = last.instruction.opname if last else "", step
            if self.is_defining:
                gc.collect(0)  # What Python makes for a module or a class is not the function's.
                self.is_defining = False
            elif not kind.startswith(_MAKE_NO_SET):
                self.sets.look()
            if last and kind == "STORE_FAST_LOAD_FAST":
                self._before(frame, last)  # Only now has its variable a value.
            if step:
                self._before(frame, step)
            elif not frame.f_code.co_flags & CO_OPTIMIZED:
                self.is_defining = event == "return"
            elif event == "return" and frame.f_code in self.surroundings.cached and not is_constant(result):
                self.signs.append(f"{STATE}: {frame.f_code.co_name} caches something that can be changed")
        except Exception as error:
            self.signs.append(f"could not be watched: {type(error).__name__}")

    def _before(self, frame: FrameType, step: LoadingInstruction) -> None:
        kind, name = step.instruction.opname, step.instruction.argval
        if step.variables:
            for name in step.variables:
                if kind in GLOBAL or name in self.imported:
                    self._load(frame, step, name)
        elif kind in ATTRIBUTE:
            self.has_views |= name in ("keys", "items")
            if name in _INNARDS and frame.f_code.co_name != "__hash__":
                self.signs.append(f"uses {name}, which can differ from run to run")
            if name in _TEXT_METHODS:
                self._make_text(frame, step)
        elif kind == "LOAD_CONST":
            if type(name) is frozenset and not step.is_only_searched:
                self.sets.follow(name)
        elif kind == "LOAD_BUILD_CLASS":
            self.surroundings.has_bare_objects |= bool(frame.f_code.co_flags & CO_OPTIMIZED)
        elif kind == "IMPORT_FROM":
            self.surroundings.take_from(step.last_import, name)
        elif kind.startswith(("FORMAT_", "CONVERT_VALUE")):
            self._make_text(frame, step)
        elif kind == "BINARY_OP" and step.instruction.argrepr.startswith("%"):
            constants = (
                each.instruction.argval for each in step.line if each.instruction.opname == "LOAD_CONST"
            )
            if str in map(type, [*constants, *self._named_on_the_line(frame, step)]):
                self._make_text(frame, step)

    def _load(self, frame: FrameType, step: LoadingInstruction, name: str) -> None:
        value = _value(frame, step, name)
        attributes = list(step.attributes if name == step.variables[-1] else ())
        while attributes and issubclass(type(value), ModuleType):
            self._rely_on(name, None)
            value = self.surroundings.attribute(value, name := attributes.pop(0))
        # What a class hashes by shows only in the order of a set.
        if value is _UNBOUND or (frame.f_code.co_name == "__hash__" and (value is hash or value is id)):
            return
        if (value is set or value is frozenset) and _is_called(step):
            value = None  # The set that it makes will be seen.
        self.surroundings.has_bare_objects |= value is object
        self._rely_on(name, value)
        if any(value is maker for maker in _TEXT_MAKERS) and not (value is str and _names_a_type(step)):
            self._make_text(frame, step)

    def _rely_on(self, name: str, value: Any) -> None:
        self.surroundings.reach(value)
        if (subject := self.subject) and subject.sign and (name in subject.computed or not is_fixed(value)):
            self.signs.append(f"uses {name}, which is set when it is loaded, by code that {subject.sign}")

    def _named_on_the_line(self, frame: FrameType, step: LoadingInstruction) -> list[Any]:
        """But for the functions that are called there, and a comprehension's own iterator."""
        steps = (each for each in step.line if not _is_called(each))
        values = (
            _value(frame, each, name) for each in steps for name in each.variables if name.isidentifier()
        )
        return [value for value in values if value is not _UNBOUND]

    def _make_text(self, frame: FrameType, step: LoadingInstruction) -> None:
        self.has_made_text = True
        if shows_its_address(self._named_on_the_line(frame, step)):
            self.signs.append(_ADDRESS)


def _is_called(step: LoadingInstruction) -> bool:
    return "NULL" in step.instruction.argrepr


def _names_a_type(step: LoadingInstruction) -> bool:
    """Whether `str` is here an annotation, a base class or the subject of `isinstance`."""
    kinds = [each.instruction.opname for each in step.line]
    is_called = any(kind.startswith("CALL") for kind in kinds) and "LOAD_BUILD_CLASS" not in kinds
    is_tested = any("isinstance" in each.variables for each in step.line)
    return is_tested if step.instruction.opname == "LOAD_GLOBAL" else not is_called


def loaded(load: Callable[[], Callable[[Any], Any]], name: str) -> Loaded:
    """The function of this name that `load` returns, with what was seen meanwhile."""
    function = (watch := _Watch(None)).run(load)
    sign = next((sign for sign in watch.signs if sign != STATE), None)
    return Loaded(function, name, sign, frozenset(watch.computed))


def watched(function: Callable[[Any], Any], work: Callable[[], _Result], signs: list[str]) -> _Result:
    """The result of `work`, which calls the function. The first sign that it gives is put in `signs`."""
    if signs:
        return work()
    watch = _Watch(function if isinstance(function, Loaded) else Loaded(function, ""))
    try:
        return watch.run(work)
    finally:
        signs += watch.signs[:1]
        if not signs and not _sees_the_order_of_sets():
            signs.append("cannot be watched in this version of Python")


@cache
def _sees_the_order_of_sets() -> bool:
    """The watch leans on how CPython works, so it is tried before it is believed."""
    watches = {
        text: _Watch(None)
        for text in ("[*{'a', 'b'}]", "[*frozenset('ab')]", "[*dict(a=0, b=0).keys() - ()]")
    }
    for text, watch in watches.items():
        watch.run(eval(f"lambda: {text}", {"__name__": "trial"}))
    return all(set_order.ORDER in watch.signs for watch in watches.values())
