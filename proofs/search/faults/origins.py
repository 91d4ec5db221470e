"""Whose code something is, and which line of the user's own led to it."""

import os
import sys
from collections.abc import Iterator
from functools import cache
from traceback import walk_tb
from types import CodeType, FrameType

OURS = ("fairspec", "proofs", "impl")
# Their code is not watched. `arrays` says how much of NumPy a function may use.
_VOUCHED_FOR = ("icontract", "numpy")
_WATCH = "proofs.search.faults.purity"


@cache
def package_of(module: str | None) -> str:
    """The top of a module's name. A compiled half, such as `_heapq`, goes by the name of the whole."""
    top = str(module).partition(".")[0]
    is_half = top in sys.stdlib_module_names and not top.endswith("__")
    return top.lstrip("_").removeprefix("frozen_").removesuffix("_external") if is_half else top


def is_standard(module: object) -> bool:
    return str(module).partition(".")[0] in sys.stdlib_module_names


@cache
def is_passed_over(module: str | None) -> bool:
    is_generated = str(module).startswith("namedtuple_")
    return (
        is_generated
        or is_standard(module)
        or package_of(module) in (*OURS, *_VOUCHED_FOR, "z3", "cloudpickle")
    )


def module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def is_installed(frame: FrameType) -> bool:
    """Or else made by a library, as the methods of a dataclass are."""
    file = frame.f_code.co_filename
    return file.startswith("<") or "site-packages" in file or "dist-packages" in file


def callers(frame: FrameType | None) -> Iterator[FrameType]:
    """This frame and those that called it, as far as the start of the watch."""
    while frame and (frame.f_code.co_name != "run" or module_of(frame) != _WATCH):
        yield frame
        frame = frame.f_back


def _has_no_file(code: CodeType) -> bool:
    """As a function that was typed in, or sent here as a pickle, or made by a library."""
    return code.co_filename.startswith("<")


def at(deed: str, code: CodeType | None, line: int) -> str:
    if code is None:
        return deed
    return (
        f"{deed} ({code.co_name if _has_no_file(code) else os.path.basename(code.co_filename)}, line {line})"
    )


def _is_written_by_the_user(frame: FrameType) -> bool:
    return not (frame.f_code.co_name.startswith("__") if _has_no_file(frame.f_code) else is_installed(frame))


def _own(stack: list[FrameType]) -> FrameType | None:
    """The user's innermost frame, in a stack that has the innermost first."""
    watched = [frame for frame in stack if not is_passed_over(module_of(frame))]
    return next(filter(_is_written_by_the_user, watched), watched[-1] if watched else None)


def located(deed: str) -> str:
    """What is being done right now, with the user's line, and the package that does it for that line."""
    if not (own := _own(stack := list(callers(sys._getframe(1))))):
        return deed
    inner = [package_of(module_of(frame)) for frame in stack[: stack.index(own)]]
    if inner and inner[-1] not in ("proofs", "abc", package_of(module_of(own))):
        deed = f"calls {'fairspec' if inner[-1] in OURS else inner[-1]}, which {deed}"
    return at(deed, own.f_code, own.f_lineno)


def raised_at(deed: str, error: BaseException) -> str:
    """The deed, with the last line of the user's own that the error passed."""
    lines = dict(walk_tb(error.__traceback__))
    own = _own([*reversed(lines)])
    return at(deed, own.f_code, lines[own]) if own else deed


def described(error: BaseException) -> str:
    return raised_at(f"{type(error).__name__}: {str(error)[:200]}".removesuffix(": "), error)
