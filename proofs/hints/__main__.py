"""`python -m proofs.hints impl.mechanisms.cyclic [FUNCTION ...]`: the open conditions, helpers' too."""

import sys
import time
from importlib import import_module

from proofs.trusted.logic import kernel
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.inventory import functions_in

# A low limit fails soon, and what passes it has room to spare under the default.
_RESOURCE_LIMIT, _SLOW_SECONDS = 3_000_000, 0.5


def main(module: str, *names: str) -> int:
    kernel.resource_limit.set(_RESOURCE_LIMIT)
    verifier, failures, own = Verifier(), 0, functions_in(import_module(module))
    if missing := {*names} - {each.__name__ for each in own}:
        print(f"{module} has no function {', '.join(sorted(missing))}")
        return 2
    asked = [each for each in own if not names or each.__name__ in names]
    for function in dict.fromkeys(needed for each in asked for needed in verifier.needed(each)):
        began, conditions = time.process_time(), verifier.conditions(function)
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
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
