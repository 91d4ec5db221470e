"""Which functions a module defines."""

import inspect
from types import ModuleType

from proofs.source.contracts import Code


def functions_in(module: ModuleType) -> list[Code]:
    return [
        each
        for each in vars(module).values()
        if inspect.isfunction(each) and each.__module__ == module.__name__
    ]
