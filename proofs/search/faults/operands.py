"""The values that an instruction is about to use. Python shows no stack, so they are found by their names."""

from enum import EnumType
from inspect import getattr_static
from numbers import Number
from types import FrameType
from typing import Any

from impl.model.unknown import Unknown, UnknownTruth
from proofs.search.faults.instructions import Operand, Step
from proofs.search.faults.origins import is_passed_over

UNBOUND = object()


class Token:
    """It passes for an ordinary value, but not with `type` or `is`."""

    __slots__ = ()

    @staticmethod
    def unmask() -> None:
        """The function may have told the difference."""
        raise NotImplementedError


def variable(frame: FrameType, operand: Operand) -> Any:
    name = operand.variable
    if not operand.is_global and name in (own := frame.f_locals):
        return own[name]
    return frame.f_globals[name] if name in frame.f_globals else frame.f_builtins.get(name, UNBOUND)


def looked_up(frame: FrameType, operand: Operand) -> Any:
    """Its value, unless finding that would run code."""
    value = variable(frame, operand)
    for name in operand.attributes:
        if issubclass(type(value), EnumType) and name in value.__members__:
            value = value[name]
        elif hasattr(type(value := getattr_static(value, name, UNBOUND)), "__get__"):
            return UNBOUND
    return value


def identified(frame: FrameType, step: Step) -> list[Any]:
    """What `type` or `is` is applied to, as far as that can be looked up. Any token in it is unmasked."""
    values = [looked_up(frame, each) for each in step.operands]
    for kind in map(type, values):
        if issubclass(kind, Token):
            kind.unmask()
    return values


def may_be_a_number(value: Any) -> bool:
    return value is UNBOUND or issubclass(type(value), Number | Unknown | UnknownTruth)


def named_on_the_line(frame: FrameType, step: Step) -> list[Any]:
    """But for the functions that are called there, and a comprehension's own iterator."""
    operands = (operand for each in step.line if not is_called(each) for operand in each.loads)
    values = (variable(frame, each) for each in operands if each.variable.isidentifier())
    return [value for value in values if value is not UNBOUND]


def has_a_users_owner(frame: FrameType, step: Step) -> bool:
    """Whether the attribute is surely taken of something of the user's own."""
    owners = (looked_up(frame, each) for each in step.operands)
    return any(x is not UNBOUND and not is_passed_over(type(x).__module__) for x in owners)


def is_called(step: Step) -> bool:
    return "NULL" in step.instruction.argrepr


def names_a_type(step: Step) -> bool:
    """Whether `str` is here an annotation, a base class or the subject of `isinstance`."""
    kinds = [each.instruction.opname for each in step.line]
    is_called = any(kind.startswith("CALL") for kind in kinds) and "LOAD_BUILD_CLASS" not in kinds
    is_tested = any(x.variable == "isinstance" for each in step.line for x in each.loads)
    return is_tested if step.instruction.opname == "LOAD_GLOBAL" else not is_called
