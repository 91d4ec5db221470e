"""Signs that a function's answer depends on more than the costs, so that no set of paths covers it.

Each instruction of the function is watched, in its helpers and in installed packages too, and so is the
import of the user's own modules. `surroundings` judges what it reaches, `set_order` its use of sets, and
`arrays` that of NumPy.
"""

import gc
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from inspect import CO_OPTIMIZED
from itertools import accumulate, starmap
from operator import and_, or_, sub, xor
from types import FrameType, ModuleType
from typing import Any, TypeVar

from impl.model.unknown import Unknown, UnknownTruth
from proofs.search.faults import arrays, instructions, operands, sealed, set_order
from proofs.search.faults.instructions import ATTRIBUTE, GLOBAL, Operand, Step
from proofs.search.faults.origins import (
    callers,
    is_installed,
    is_passed_over,
    located,
    module_of,
    package_of,
)
from proofs.search.faults.stand_ins import StandIn, standing_in
from proofs.search.faults.surroundings import (
    IDENTITY,
    STATE,
    Surroundings,
    arrays_in,
    is_constant,
    is_fixed,
    objection_to,
    shows_its_address,
)

_Result = TypeVar("_Result")

_ADDRESS = "may use the text of an object, which holds its address unless its class has a __repr__"
_INNARDS = ("__hash__", "__globals__", "__subclasses__", "__builtins__", "cache_info", "f_globals")
_TEXT_METHODS = ("format", "format_map", "__format__", "__repr__", "__str__")
_TEXT_MAKERS = (id(str), id(repr), id(ascii), id(format))


@dataclass(frozen=True)
class Loaded:
    """A user's function. If loading it gave a `sign`, nothing that was `computed` then may be relied on."""

    function: Callable[..., Any]
    name: str
    sign: str | None = None
    computed: frozenset[str] = frozenset()

    def __call__(self, *given: Any, **named: Any) -> Any:
        return self.function(*given, **named)


def _imports_a_package(frame: FrameType) -> bool:
    """Whether an import is under way, with none of the user's own code between it and this frame."""
    for each in callers(frame):
        if package_of(module := module_of(each)) == "importlib":
            return True
        if not (is_passed_over(module) or is_installed(each)):
            break
    return False


class _Watch:
    """One call, or else the loading of a function, which is told by `subject` being None."""

    def __init__(self, subject: Loaded | None) -> None:
        self.subject, self.signs = subject, list[str]()
        self.sets = set_order.Sets(self._note)
        self.surroundings = Surroundings(self._note, self.sets)
        self.computed, self.imported = list[str](), list[str]()
        self.has_views = self.is_defining = False
        self.text: str | None = None
        self.manner = sealed.Manner()
        self.last: Step | None = None
        self.truncation = ""
        self.written: list[tuple[Any, list[Any]]] = []

    def _note(self, deed: str) -> None:
        self.signs.append(located(deed))

    def run(self, work: Callable[[], _Result]) -> _Result:
        before, collecting = sys.gettrace(), gc.isenabled()
        gc.disable()  # Other people's finalizers and callbacks would be taken for the function's doing.
        gc.collect(0)
        sys._getframe().f_trace_opcodes = True  # Python 3.12 announces no instruction otherwise.
        token = sealed.manner.set(self.manner)
        try:
            if self.subject:
                self._rely_on(self.subject.name.partition(".")[0], self.subject.function)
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
        signs = (
            not is_unbroken and "could not be watched to its end",
            self.subject is not None and self.surroundings.change(),
            self.surroundings.has_bare_objects and self.text,
            self.surroundings.has_numpy and self.manner.unlike_numpy,
        )
        self.signs += (sign for sign in signs if sign)

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        module, code = frame.f_globals.get("__name__"), frame.f_code
        if code.co_name == "<module>" or (not self.subject and package_of(module) == "icontract"):
            self.is_defining = True
        if is_passed_over(module) or _imports_a_package(frame):
            return None
        if objection := objection_to(str(module)):
            self._note(objection)
            return None
        reading = instructions.read(code)
        if not self.subject:
            self.computed += instructions.computed_names(code)
        elif code.co_flags & CO_OPTIMIZED:
            self.surroundings.hold(frame.f_globals)
            if reading.tests_for_a_bool:
                self.manner.forks_at_once = True
                sealed.note_unlike_numpy("has `is True` or `is False`")
        self.imported += (name for name in reading.imported if name not in self.imported)
        self.last = None
        # Python 3.13 needs these in this order.
        frame.f_trace = partial(self._on_event, reading.steps)
        frame.f_trace_lines, frame.f_trace_opcodes = False, True
        return frame.f_trace

    def _on_event(self, steps: dict[int, Step], frame: FrameType, event: str, result: object) -> None:
        try:
            last, step = self.last, steps[frame.f_lasti] if event == "opcode" else None
            self.last = step
            if self.is_defining:
                gc.collect(0)  # What is made for a module, a class or a contract is not the function's.
                self.is_defining = False
            elif not last or last.may_make_a_set:
                self.sets.look()
            if self.written:
                self._after_a_store()
            if last and last.instruction.opname == "STORE_FAST_LOAD_FAST":
                self._on_variables(frame, last)  # Only now has its variable a value.
            if step:
                if look := _LOOKS.get(step.instruction.opname):
                    look(self, frame, step)
                elif step.loads and self.imported:
                    self._on_variables(frame, step)
            elif not frame.f_code.co_flags & CO_OPTIMIZED:
                self.is_defining = event == "return"
            elif event == "return" and frame.f_code in self.surroundings.cached and not is_constant(result):
                self._note("may keep state between calls, as it caches something that can be changed")
        except Exception as error:
            self._note(f"could not be watched: {type(error).__name__}")

    def _on_variables(self, frame: FrameType, step: Step) -> None:
        for operand in step.loads:
            is_outside = step.instruction.opname in GLOBAL and operand.variable != "__annotations__"
            if is_outside or operand.variable in self.imported:
                self._load(frame, step, operand)

    def _on_attribute(self, frame: FrameType, step: Step) -> None:
        name = step.instruction.argval
        if name in ("keys", "items") and not self.has_views:
            self.has_views = True
            self._check_map()
        if name in _INNARDS and frame.f_code.co_name != "__hash__":
            self._note(f"uses {name}, which can differ from run to run")
        if name in _TEXT_METHODS:
            self._on_text(frame, step)
        if name == "argsort":
            self._on_argsort(step)
        if (
            name in arrays.NOT_COVERED
            and self.surroundings.has_numpy
            and not operands.has_a_users_owner(frame, step)
        ):
            self._note(f"uses .{name} beside NumPy, where it may act otherwise on integers")

    def _on_argsort(self, step: Step) -> None:
        words = [each.instruction.argval for each in step.line if type(each.instruction.argval) is str]
        if sum(map(words.count, arrays.STABLE)) < (words.count("argsort") or 1):
            self._note(arrays.UNSTABLE)

    def _on_constant(self, frame: FrameType, step: Step) -> None:
        value = frame.f_code.co_consts[step.instruction.arg or 0]
        if type(value) is frozenset and not step.is_only_searched:
            self.sets.follow(value)
        elif (
            type(value) is tuple
            and self.surroundings.has_numpy
            and (names := arrays.KEYWORDS.intersection(value))
        ):
            self._note(f"passes {names.pop()}= beside NumPy, where it may cut a number off")

    def _on_store(self, frame: FrameType, step: Step) -> None:
        if self.surroundings.has_numpy:
            self.written = arrays_in([*frame.f_locals.values()])
            self.truncation = located(arrays.TRUNCATES) if self.written else ""

    def _after_a_store(self) -> None:
        if any(arrays.has_taken_a_fraction(*each) for each in self.written):
            self.signs.append(self.truncation)
        self.written = []

    def _on_global(self, frame: FrameType, step: Step) -> None:
        if self.subject and frame.f_code.co_flags & CO_OPTIMIZED:
            self._note(f"{STATE}: it sets {step.instruction.argval}")

    def _on_identity(self, frame: FrameType, step: Step) -> None:
        values = operands.identified(frame, step)
        kinds = [type(value) for value in values if value is not operands.UNBOUND]
        if StandIn in kinds:
            self._note("compares one of Python's own functions with `is`: write ==")
        if not self.subject or not all(map(operands.may_be_a_number, values)):
            return
        if len(kinds) == 2 and not any(issubclass(kind, Unknown | UnknownTruth) for kind in kinds):
            return
        if not step.has_a_bool:
            self._note("compares with `is`, which can tell equal numbers apart")
        elif self.manner.has_deferred and (not kinds or sealed.SealedTruth in kinds):
            self._note("tests an earlier comparison with `is True` or `is False`: leave that out")

    def _on_class(self, frame: FrameType, _: Step) -> None:
        self.surroundings.has_bare_objects |= bool(frame.f_code.co_flags & CO_OPTIMIZED)

    def _on_import(self, _: FrameType, step: Step) -> None:
        self.surroundings.take_from(step.last_import, step.instruction.argval)

    def _on_operator(self, frame: FrameType, step: Step) -> None:
        if step.instruction.argrepr.startswith("%"):
            constants = (x.instruction.argval for x in step.line if x.instruction.opname == "LOAD_CONST")
            if str in map(type, [*constants, *operands.named_on_the_line(frame, step)]):
                self._on_text(frame, step)

    def _on_text(self, frame: FrameType, step: Step) -> None:
        self.text = self.text or located(_ADDRESS)
        if shows_its_address(operands.named_on_the_line(frame, step)):
            self._note(_ADDRESS)

    def _load(self, frame: FrameType, step: Step, operand: Operand) -> None:
        name, value, attributes = (
            operand.variable,
            operands.variable(frame, operand),
            list(operand.attributes),
        )
        while attributes and issubclass(type(value), ModuleType):
            self._rely_on(name, None)
            value = self.surroundings.attribute(value, name := attributes.pop(0))
        # What a class hashes by shows only in the order of a set.
        if value is operands.UNBOUND or (
            frame.f_code.co_name == "__hash__" and (value is hash or value is id)
        ):
            return
        if (value is set or value is frozenset) and operands.is_called(step):
            value = None  # The set that it makes will be seen.
        if (
            value is type
            and self.subject
            and all(map(operands.may_be_a_number, operands.identified(frame, step)))
        ):
            self._note(IDENTITY)
        if value is arrays.ARGSORT:
            self._on_argsort(step)
            value = arrays.SORT  # Anywhere else argsort is not covered, as its kind cannot be seen.
        self.surroundings.has_bare_objects |= value is object
        self.surroundings.place = name, frame.f_code, frame.f_lineno
        self._rely_on(name, value)
        if id(value) in _TEXT_MAKERS and not (value is str and operands.names_a_type(step)):
            self._on_text(frame, step)

    def _rely_on(self, name: str, value: Any) -> None:
        if not self.surroundings.has_reached(value):
            self.surroundings.reach(value)
            self._check_map()
        if (subject := self.subject) and subject.sign and (name in subject.computed or not is_fixed(value)):
            self.signs.append(
                f"{located(f'uses {name}')}, which is set on import, by code that {subject.sign}"
            )

    def _check_map(self) -> None:
        """These can make a set and use it with no instruction in between."""
        makers = (set, frozenset, *((and_, or_, sub, xor) if self.has_views else ()))
        if self.surroundings.has_reached(map, starmap, accumulate) and self.surroundings.has_reached(*makers):
            self._note("may have `map` make sets, which cannot be watched: use a comprehension")


_LOOKS: dict[str, Callable[[_Watch, FrameType, Step], None]] = {
    **dict.fromkeys(GLOBAL, _Watch._on_variables),
    **dict.fromkeys(ATTRIBUTE, _Watch._on_attribute),
    **dict.fromkeys(["LOAD_CONST", "KW_NAMES"], _Watch._on_constant),
    **dict.fromkeys(["STORE_SUBSCR", "STORE_SLICE"], _Watch._on_store),
    **dict.fromkeys(["FORMAT_VALUE", "FORMAT_SIMPLE", "FORMAT_WITH_SPEC", "CONVERT_VALUE"], _Watch._on_text),
    "STORE_GLOBAL": _Watch._on_global,
    "IS_OP": _Watch._on_identity,
    "LOAD_BUILD_CLASS": _Watch._on_class,
    "IMPORT_FROM": _Watch._on_import,
    "BINARY_OP": _Watch._on_operator,
}


def loaded(load: Callable[[], Callable[[Any], Any]], name: str) -> Loaded:
    """The function of this name that `load` returns, with what was seen meanwhile."""
    function = (watch := _Watch(None)).run(load)
    sign = next((sign for sign in watch.signs if STATE not in sign), None)
    return Loaded(function, name, sign, frozenset(watch.computed))


def watched(function: Callable[[Any], Any], work: Callable[[], _Result], signs: list[str]) -> _Result:
    """The result of `work`, which calls the function. The first sign that it gives is put in `signs`."""
    if signs:
        with standing_in():
            return work()
    watch = _Watch(function if isinstance(function, Loaded) else Loaded(function, ""))
    try:
        with standing_in():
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
    return all(set_order.ORDER in "".join(watch.signs) for watch in watches.values())
