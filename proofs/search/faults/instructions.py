"""What the watch on a function needs to know of its bytecode, in every version of Python."""

import dis
from collections import Counter, defaultdict
from functools import cache
from inspect import CO_OPTIMIZED
from itertools import pairwise, takewhile
from types import CodeType
from typing import NamedTuple

GLOBAL, ATTRIBUTE = ("LOAD_GLOBAL", "LOAD_NAME"), ("LOAD_ATTR", "LOAD_METHOD")
_CLASS = ("LOAD_ATTR", "__class__")
_DEFINING = ("MAKE_FUNCTION", "SET_FUNCTION_ATTRIBUTE", "IMPORT_NAME")
_MAKE_NO_SET = (
    *("LOAD_FAST", "LOAD_GLOBAL", "LOAD_DEREF", "LOAD_CONST", "LOAD_CLOSURE", "LOAD_SMALL_INT", "STORE_"),
    *("POP_", "JUMP_", "PUSH_NULL", "COPY", "SWAP", "KW_NAMES", "NOP", "TO_BOOL", "UNARY_", "COMPARE_OP"),
    *("BUILD_LIST", "BUILD_TUPLE", "LIST_APPEND", "MAKE_FUNCTION"),
)


class Operand(NamedTuple):
    """A value that can be looked up before an instruction runs: a variable, and attributes of it."""

    variable: str
    attributes: tuple[str, ...]
    is_global: bool


class Step(NamedTuple):
    """An instruction, what it `loads`, and the `line` that it is on.

    `operands` are those of an `is` that can be looked up, the owner of an attribute, or the one argument with
    which a global is called. It `is_only_searched` if its value is the right side of `in`. An `is` that
    `has_a_bool` has True or False on its right, and one that is always harmless is given as NOP.
    """

    instruction: dis.Instruction
    loads: tuple[Operand, ...]
    operands: tuple[Operand, ...]
    line: "list[Step]"
    last_import: str
    is_only_searched: bool
    may_make_a_set: bool
    has_a_bool: bool


class Reading(NamedTuple):
    """The `steps` by offset, the variables that an import binds, and whether it has `is True` or the like."""

    steps: dict[int, Step]
    imported: tuple[str, ...]
    tests_for_a_bool: bool


def _instructions(code: CodeType) -> list[dis.Instruction]:
    return [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]


def _variables(instruction: dis.Instruction) -> tuple[str, ...]:
    """From Python 3.13 on, one instruction may name two."""
    return instruction.argval if type(instruction.argval) is tuple else (instruction.argval,)


def _loads(instructions: list[dis.Instruction], at: int) -> tuple[Operand, ...]:
    kind = instructions[at].opname
    if kind not in (*GLOBAL, "LOAD_DEREF") and "LOAD_FAST" not in kind:
        return ()
    later = map(instructions.__getitem__, range(at + 1, len(instructions)))
    attributes = tuple(step.argval for step in takewhile(lambda step: step.opname in ATTRIBUTE, later))
    *others, last = _variables(instructions[at])[kind.startswith("STORE_") :]
    return *(Operand(name, (), False) for name in others), Operand(last, attributes, kind == "LOAD_GLOBAL")


def _compared(instructions: list[dis.Instruction], at: int, entries: set[int]) -> tuple[Operand, ...] | None:
    """Those operands of an `is` that can be looked up, or None if one is a constant that no cost can be."""
    found: list[Operand] = []
    count = 0
    while count < 2 and at not in entries:
        at -= 1
        if is_no_number(instructions[at]) or (instructions[at].opname, instructions[at].argval) == _CLASS:
            return None
        while instructions[at].opname in ATTRIBUTE and at not in entries:
            at -= 1
        if not (loads := _loads(instructions, at)[count - 2 :]) and instructions[at].opname != "LOAD_CONST":
            break
        found += loads
        count += len(loads) or 1
        if instructions[at].opname.startswith("STORE_"):
            break
    return tuple(found)


def _argument(instructions: list[dis.Instruction], at: int) -> tuple[Operand, ...]:
    if "NULL" not in instructions[at].argrepr or len(loads := _loads(instructions, at + 1)) != 1:
        return ()
    call = instructions[at + 2 + len(loads[0].attributes)]
    return loads if call.opname in ("PRECALL", "CALL") and call.arg == 1 else ()


@cache
def read(code: CodeType) -> Reading:
    found, lines = {}, defaultdict[object, list[Step]](list)
    instructions, module = _instructions(code), ""
    # An instruction with a long argument is announced, and jumped to, at its prefix.
    offsets, entries, at = defaultdict[int, list[int]](list), {0}, 0
    for each in dis.get_instructions(code):
        offsets[at].append(each.offset)
        entries |= {at} if each.is_jump_target else set()
        at += each.opname != "EXTENDED_ARG"
    for at, each in enumerate(instructions):
        module = each.argval if each.opname == "IMPORT_NAME" else module
        operands = _argument(instructions, at) if each.opname == "LOAD_GLOBAL" else ()
        if each.opname == "IS_OP":
            compared = _compared(instructions, at, entries)
            each, operands = (each._replace(opname="NOP"), ()) if compared is None else (each, compared)
        elif each.opname in ATTRIBUTE and at not in entries:
            operands = tuple(x._replace(attributes=()) for x in _loads(instructions, at - 1)[-1:])
        has_a_bool = each.opname == "IS_OP" and at not in entries and _is_a_bool(instructions[at - 1])
        is_searched = any(step.opname == "CONTAINS_OP" for step in instructions[at + 1 : at + 2])
        line, is_making = (
            lines[each.positions and each.positions.lineno],
            not each.opname.startswith(_MAKE_NO_SET),
        )
        line.append(
            Step(each, _loads(instructions, at), operands, line, module, is_searched, is_making, has_a_bool)
        )
        found.update(dict.fromkeys(offsets[at], line[-1]))
    pairs = list(pairwise(instructions)) if code.co_flags & CO_OPTIMIZED else []
    imports = (b for a, b in pairs if a.opname.startswith("IMPORT_") and b.opname.startswith("STORE_"))
    tests = any(b.opname == "IS_OP" and _is_a_bool(a) for a, b in pairs)
    tests |= any(read(each).tests_for_a_bool for each in code.co_consts if isinstance(each, CodeType))
    return Reading(found, tuple(_variables(step)[0] for step in imports), tests)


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


def _is_a_bool(step: dis.Instruction) -> bool:
    return step.argrepr in ("True", "False")


def is_no_number(step: dis.Instruction) -> bool:
    """Whether it loads a constant that no cost or truth can be. Python has several instructions for that."""
    is_constant = step.opname in ("LOAD_CONST", "LOAD_COMMON_CONSTANT")
    # What is shown is the same in every version, where `argval` may be a place in a table.
    return is_constant and not _is_a_bool(step) and not step.argrepr.lstrip("-")[:1].isdigit()
