"""`impl` and `proofs` are common names, so a user's own module can be found in place of ours."""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec

# A module by which each of our packages is recognised without running it.
_MARKS = {"impl": "mechanisms", "proofs": "trusted"}


def require_own(package: str) -> None:
    """Stop with the name of the file or folder that hides this package, if there is one."""
    if package in sys.modules:
        module = sys.modules[package]
        file, folders = getattr(module, "__file__", None), list(getattr(module, "__path__", ()))
    elif spec := find_spec(package):
        file, folders = spec.origin, list(spec.submodule_search_locations or ())
    else:
        return
    if PathFinder.find_spec(_MARKS[package], folders):
        return
    message = (
        f"{folders[0] if folders else file or package!r} hides fairspec's own package `{package}`; "
        "rename it, or move it out of the folders in which Python looks for modules"
    )
    if not is_the_command():
        raise ImportError(message, name=package)
    print(f"error: {message}", file=sys.stderr)
    raise SystemExit(2)


def is_the_command() -> bool:
    """The command imports `fairspec` before any of its own code runs, so it cannot catch the error itself."""
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":
        return sys.orig_argv[-len(sys.argv)] in ("fairspec", "-mfairspec")
    is_main = program == os.path.join(os.path.dirname(__file__), "__main__.py")
    return is_main or os.path.basename(program) in ("fairspec", "fairspec.exe")
