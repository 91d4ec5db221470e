"""`python -m proofs.hints impl.mechanisms.cyclic [FUNCTION ...]`: the open conditions, helpers' too.

With `--needless`, it also names each hint that the automation can do without.
"""

import sys
import time
from importlib import import_module

from proofs.hints import finding
from proofs.trusted.logic import kernel
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.inventory import functions_in

# A low limit fails soon, and what passes it has room to spare under the default.
_RESOURCE_LIMIT, _SLOW_SECONDS = 3_000_000, 0.3


def _open_conditions(verifier: Verifier, function: Code) -> int:
    began, conditions, failures = time.process_time(), verifier.conditions(function), 0
    for condition in conditions:
        start = time.process_time()
        try:
            verifier.theorem(function, condition)
        except kernel.UnprovedError as error:
            failures += 1
            print(f"OPEN [{condition.label}] {error}\n  known: {[label for label, _ in condition.facts]}")
        else:
            if (seconds := time.process_time() - start) > _SLOW_SECONDS:
                print(f"slow [{condition.label}] {seconds:.1f} s")
    print(f"{function.__name__}: {len(conditions)} conditions, {time.process_time() - began:.1f} s")
    return failures


def _name_needless(verifier: Verifier, function: Code) -> None:
    hints = finding.help_for(function).hints
    for at, hint in enumerate([*hints]):
        del hints[at]
        try:
            for each in verifier.conditions(function):
                if hint.applies(each.label, each.state):
                    finding.prove(function, each)
            print(f"NEEDLESS in {function.__name__}: [{hint.place}] {hint.written.__name__}")
        except kernel.UnprovedError:
            pass
        hints.insert(at, hint)


def main(module: str, *names: str, needless: bool = False) -> int:
    kernel.resource_limit.set(_RESOURCE_LIMIT)
    verifier, own = Verifier(finding), functions_in(import_module(module))
    if missing := {*names} - {each.__name__ for each in own}:
        print(f"{module} has no function {', '.join(sorted(missing))}")
        return 2
    asked = [each for each in own if not names or each.__name__ in names]
    functions = dict.fromkeys(needed for each in asked for needed in verifier.needed(each))
    failures = sum(_open_conditions(verifier, function) for function in functions)
    for function in asked if needless else ():
        _name_needless(verifier, function)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(
        main(*(each for each in sys.argv[1:] if each != "--needless"), needless="--needless" in sys.argv)
    )
