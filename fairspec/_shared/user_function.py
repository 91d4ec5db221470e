"""A user's function, given in Python or as FILE.py:FUNCTION."""

import importlib.util
import inspect
import pickle
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Any, Self

from impl.errors import InputError

_MODULE = "fairspec_mechanism"
# What the last file imported from its own folder. Another folder may have a module of the same name.
_siblings: list[str] = []
_OURS = ("fairspec", "impl", "proofs")


def name_of(function: object) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def names_a_function(text: object) -> bool:
    """Whether this has the form FILE.py:FUNCTION, where the function may be `Class.method`."""
    file, _, function = text.rpartition(":") if isinstance(text, str) else ("", "", "")
    return bool(file) and all(map(str.isidentifier, function.split(".")))


def require_one_argument(function: Callable[..., Any], name: str) -> None:
    try:
        inspect.signature(function).bind([])
    except TypeError as error:
        raise InputError(f"{name} must take one argument, the costs as rows: {error}") from None
    except ValueError:
        pass  # Compiled functions need not have a signature.


@dataclass(frozen=True)
class UserFunction:
    """A function as a file to load or as a pickle, so that it can be sent to another process."""

    name: str
    file: Path | None = None
    pickled: bytes = b""

    @classmethod
    def of(cls, given: object, option: str, built_in: Iterable[str]) -> Self:
        """From a function or FILE.py:FUNCTION. An error names the option, and what else it takes."""
        if callable(given):
            import cloudpickle

            try:
                return cls(name_of(given), pickled=cloudpickle.dumps(given))
            except Exception as error:
                raise InputError(
                    f"cannot send {name_of(given)} to another process ({error}); "
                    "put it in a file and pass FILE.py:FUNCTION"
                ) from error
        if not names_a_function(given):
            names = ", ".join(built_in)
            raise InputError(
                f"{option} must be FILE.py:FUNCTION{names and ' or one of '}{names}, not {given!r:.200}"
            )
        file = str(given).rpartition(":")[0]
        if not Path(file).is_file():
            raise InputError(f"cannot read {file}: there is no such file")
        return cls(str(given), Path(file).resolve())

    @property
    def own_name(self) -> str:
        """Without its file."""
        return self.name.rpartition(":")[2]

    def function(self) -> Any:
        """Load it, as a function of the costs alone."""
        require_one_argument(function := self.unchecked(), self.name)
        return function

    def unchecked(self) -> Any:
        """Load it. This runs the user's file, and puts its folder on `sys.path`."""
        with _loading(self.name):
            if self.file is None:
                function = pickle.loads(self.pickled)
            else:
                function = function_in(_run_file(self.file), self.own_name)
        return function


@contextmanager
def _loading(name: str, file: Path | None = None) -> Iterator[None]:
    """Whatever goes wrong is bad input. The message names the last line of `file` that ran."""
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # Only `load_file` runs where the user's Ctrl-C arrives.
        if file and isinstance(error, KeyboardInterrupt):
            raise
        lines = [each.lineno for each in extract_tb(error.__traceback__) if each.filename == str(file)]
        place = f"{name}, line {lines[-1]}" if lines else name
        raise InputError(f"cannot load {place}: {type(error).__name__}: {error}") from error


def _run_file(file: Path, name: str = _MODULE) -> ModuleType:
    loader = SourceFileLoader(name, str(file))
    spec = importlib.util.spec_from_loader(name, loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    # A cached copy could be stale, and the user's folder is not ours to write in.
    sys.dont_write_bytecode = True
    exec(loader.source_to_code(file.read_bytes(), str(file)), vars(module))
    return module


def load_file(file: Path) -> ModuleType:
    """Run a file as Python would, with the modules beside it first, and as they are now."""
    for name in _siblings:
        sys.modules.pop(name, None)
    _siblings.clear()
    importlib.invalidate_caches()
    folder, known = str(file.parent), set(sys.modules)
    sys.path[:] = [folder, *sys.path, *[folder] * (folder not in sys.path)]
    try:
        with _loading(file.name, file):
            return _run_file(file, f"{_MODULE}_{zlib.crc32(bytes(file))}")
    finally:
        sys.path.remove(folder)
        _siblings.extend(name for name in sys.modules.keys() - known if _is_beside(file, name))


def _is_beside(file: Path, module: str) -> bool:
    package = file.with_name(module.partition(".")[0] or file.name)
    origin = Path(getattr(sys.modules[module], "__file__", None) or "")
    # We may be beside it ourselves, in a clone.
    return package.name not in _OURS and (origin == package.with_suffix(".py") or package in origin.parents)


def function_in(module: ModuleType, name: str) -> Any:
    function: object = module
    for part in name.split("."):
        function = getattr(function, part, None)
    if not callable(function):
        own = [
            n
            for n, each in vars(module).items()
            if inspect.isfunction(each) and each.__module__ == module.__name__
        ]
        file = Path(str(module.__file__)).name
        raise InputError(f"{file} has no function {name!r}; it defines {', '.join(own) or 'none'}")
    return function
