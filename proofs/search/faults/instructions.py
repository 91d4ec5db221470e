"""What the watch on a function needs to know of its bytecode, in every version of Python."""

import dis
from collections import Counter, defaultdict
from functools import cache
from inspect import CO_OPTIMIZED
from itertools import chain, pairwise, takewhile
from types import CodeType
from typing import NamedTuple

IDENTITY = "asks for the type or the identity of a value"
GLOBAL, ATTRIBUTE = ("LOAD_GLOBAL", "LOAD_NAME"), ("LOAD_ATTR", "LOAD_METHOD")
_COMPREHENSIONS = ("<listcomp>", "<setcomp>", "<dictcomp>")
_DEFINING = ("MAKE_FUNCTION", "SET_FUNCTION_ATTRIBUTE", "IMPORT_NAME")


class LoadingInstruction(NamedTuple):
    """An instruction, the variables that it loads, and the attributes that are then taken of the last.

    It `is_only_searched` if its value is the right side of `in`.
    """

    instruction: dis.Instruction
    variables: tuple[str, ...]
    attributes: tuple[str, ...]
    line: "list[LoadingInstruction]"
    last_import: str
    is_only_searched: bool


def _instructions(code: CodeType) -> list[dis.Instruction]:
    return [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]


def _variables(instruction: dis.Instruction) -> tuple[str, ...]:
    """From Python 3.13 on, one instruction may name two."""
    return instruction.argval if type(instruction.argval) is tuple else (instruction.argval,)


@cache
def steps(code: CodeType) -> dict[int, LoadingInstruction]:
    """By offset. An instruction with a long argument is announced at that of its prefix."""
    found, lines = {}, defaultdict[object, list[LoadingInstruction]](list)
    instructions, first, module = _instructions(code), 0, ""
    offsets = [each.offset for each in dis.get_instructions(code)]
    for at, each in enumerate(instructions):
        module = each.argval if each.opname == "IMPORT_NAME" else module
        loads = each.opname in (*GLOBAL, "LOAD_DEREF") or "LOAD_FAST" in each.opname
        later = map(instructions.__getitem__, range(at + 1, len(instructions)))
        attributes = tuple(step.argval for step in takewhile(lambda step: step.opname in ATTRIBUTE, later))
        line = lines[each.positions and each.positions.lineno]
        is_searched = any(step.opname == "CONTAINS_OP" for step in instructions[at + 1 : at + 2])
        line.append(
            LoadingInstruction(each, _variables(each) if loads else (), attributes, line, module, is_searched)
        )
        last = offsets.index(each.offset, first) + 1
        found.update(dict.fromkeys(offsets[first:last], line[-1]))
        first = last
    return found


@cache
def imported_locally(code: CodeType) -> tuple[str, ...]:
    """The variables of a function that an import binds."""
    pairs = pairwise(_instructions(code)) if code.co_flags & CO_OPTIMIZED else ()
    return tuple(
        _variables(step)[0]
        for before, step in pairs
        if before.opname.startswith("IMPORT_") and step.opname.startswith("STORE_")
    )


@cache
def computed_names(code: CodeType) -> tuple[str, ...]:
    """The global names that this code may bind, but for those with just one unconditional def or import."""
    stores, computed = Counter[str](), []
    for before, step in pairwise(_instructions(code)):
        if step.opname == "STORE_NAME" and code.co_name == "<module>":
            stores[step.argval] += 1
            defines = before.opname in _DEFINING or (before.opname, before.argval) == (
                "IMPORT_FROM",
                step.argval,
            )
            if not defines or step.is_jump_target or not step.positions or step.positions.col_offset != 0:
                computed.append(step.argval)
        elif step.opname in ("STORE_GLOBAL", "STORE_ATTR"):
            computed.append(step.argval)
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in computed_names(each))
    return *computed, *(name for name, count in stores.items() if count > 1), *inner


def is_no_number(step: dis.Instruction) -> bool:
    """Whether it loads a constant that no cost can be. Python has several instructions for that."""
    is_constant = step.opname in ("LOAD_CONST", "LOAD_COMMON_CONSTANT")
    # What is shown is the same in every version, where `argval` may be a place in a table.
    return is_constant and not step.argrepr.lstrip("-")[:1].isdigit()


@cache
def tests_for_a_bool(code: CodeType) -> bool:
    """Whether it has `is True` or `is False`, as `case True` does too."""
    pairs = pairwise(_instructions(code))
    return any(step.opname == "IS_OP" and before.argrepr in ("True", "False") for before, step in pairs)


@cache
def tells_numbers_apart(code: CodeType) -> str | None:
    """How the code might tell an unknown number from the known one that it stands for."""
    for before, step in pairwise(dis.get_instructions(code)):
        if step.opname == "IS_OP" and (step.is_jump_target or not is_no_number(before)):
            return "compares with `is`, which can tell equal numbers apart"
    # From Python 3.12 on, these are part of the function itself.
    inner = (
        each for each in code.co_consts if isinstance(each, CodeType) and each.co_name in _COMPREHENSIONS
    )
    signs = chain([IDENTITY] * ("type" in code.co_names), map(tells_numbers_apart, inner))
    return next(filter(None, signs), None)
