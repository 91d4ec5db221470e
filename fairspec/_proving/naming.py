"""The claims that a call of `prove` names: ours, and a user's functions."""

import inspect
import linecache
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from fairspec._shared.options import listed
from fairspec._shared.user_function import function_in, load_file, name_of, names_a_function
from impl.errors import InputError
from proofs.claims import load
from proofs.claims.claim import Claim
from proofs.hints import finding
from proofs.own_claims import claims_of
from proofs.symbolic.subjects import clauses_of
from proofs.trusted.judging import Judgement, judge
from proofs.trusted.statements import CLAIMS, Wording, wording_of
from proofs.trusted.verifier.functions import Verifier

Function = Callable[..., Any]


# Our claims share it, so that each function is verified once.
_OURS = Verifier(finding)


class Named(NamedTuple):
    """A claim, by its name in the report. One of ours is loaded only when it is needed."""

    name: str
    own: tuple[Wording, Claim] | None = None
    verifier: Verifier | None = None

    def load(self) -> tuple[Wording, Claim]:
        return self.own or (wording_of(self.name), load(self.name))

    def judge(self, progress: Callable[[str], None]) -> Judgement:
        wording, claim = self.load()
        return judge(wording, self.verifier or _OURS, claim.prove, progress)


def _with_contracts(holder: ModuleType | type, module: ModuleType) -> Iterator[tuple[str, Function]]:
    """Methods too, and functions behind other decorators, so that none passes for proved unseen."""
    for name, value in vars(holder).items():
        if inspect.isclass(value) and value.__module__ == module.__name__ and holder is module:
            yield from ((f"{name}.{inner}", each) for inner, each in _with_contracts(value, module))
        elif (function := _contracted(value)) and inspect.unwrap(function).__globals__ is vars(module):
            yield name, function


def _contracted(value: Any) -> Function | None:
    """The function, if it has a contract."""
    function = value.__func__ if isinstance(value, staticmethod | classmethod) else value
    return function if inspect.isfunction(inspect.unwrap(function)) and clauses_of(function) else None


def _require_contract(function: object, name: str) -> Function:
    if found := _contracted(function):
        return found
    raise InputError(
        f"{name} has no contract, so there is nothing to prove; "
        "give it @ensure or @promises from fairspec.contracts"
    )


def _functions(given: object, module_of: Callable[[Path], ModuleType]) -> list[tuple[str, Function]]:
    if callable(given):
        return [(name_of(given), _require_contract(given, name_of(given)))]
    text = os.fspath(given) if isinstance(given, os.PathLike) else given
    file, _, name = str(text).rpartition(":") if names_a_function(text) else (text, "", "")
    if not (isinstance(file, str) and (name or file.endswith(".py"))):
        raise InputError(
            f"a claim must be one of {', '.join(CLAIMS)}, or your own FILE.py or FILE.py:FUNCTION, "
            f"not {given!r:.200}"
        )
    if not os.path.isfile(file):
        raise InputError(f"cannot read {file}: there is no such file")
    module = module_of(Path(file).resolve())
    if name:
        return [(f"{file}:{name}", _require_contract(function_in(module, name), f"{file}:{name}"))]
    if found := [(f"{file}:{name}", function) for name, function in _with_contracts(module, module)]:
        return found
    raise InputError(
        f"{file} defines no function with a contract, so there is nothing to prove; "
        "give one @ensure or @promises from fairspec.contracts"
    )


def named_claims(claims: Sequence[Any]) -> list[Named]:
    """In the order given, each once. A user's files are run."""
    linecache.checkcache()  # A file may have been edited since its lines were last quoted.
    module_of, names = cache(load_file), dict[Any, str]()
    for each in claims:
        is_one = isinstance(each, str | os.PathLike) or callable(each)
        for given in [each] if is_one else listed(each, "the claims"):
            if isinstance(given, str) and given in CLAIMS:
                names[given] = given
                continue
            # Standard output is the report's.
            with redirect_stdout(sys.stderr):
                for name, function in _functions(given, module_of):
                    names.setdefault(function, name)
    functions = [each for each in names if callable(each)]
    # A verifier of their own, since a notebook may have rebound a helper since the last one read it.
    verifier = Verifier(finding)
    own = dict(zip(functions, claims_of(functions, verifier), strict=True))
    return [
        Named(name, (Wording({}, (key,)), own[key]), verifier) if key in own else Named(name)
        for key, name in names.items()
    ]
