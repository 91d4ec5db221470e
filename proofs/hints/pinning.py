"""Notes for a helper whose callers' proofs would also allow another result, such as a stricter check's."""

from collections.abc import Callable
from typing import Any

from proofs.trusted.verifier.notes import Notes
from proofs.trusted.verifier.values import changed, constant, same


def returns(expected: Callable[[Any], Any], **more: Any) -> Notes:
    def at_end(s: Any) -> Any:
        return {"it returns just what is meant": same(s.result, changed(expected(s), constant))}

    return Notes(at_end=at_end, **more)
