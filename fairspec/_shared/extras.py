"""Optional dependencies, and how to get one that is missing."""

from importlib import import_module
from types import ModuleType

from impl.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f'{purpose} needs the {extra} extra; in a clone of fairspec, run: pip install ".[{extra}]"'
        ) from error
