"""The rows and columns of a file that are not in its table, in sentences."""

from collections.abc import Sequence

from fairspec._output.layout import shortened
from fairspec._shared.text import counted, some_names
from impl.model.instance import LeftOut

_NAME_CHARACTERS = 60


def left_out_sentences(left_out: Sequence[LeftOut], most: int = 5) -> list[str]:
    """One for the rows and one for the columns. Each gives `most` reasons, and as many names for each.

    >>> left_out_sentences([LeftOut("column", "ID", "it is an ID"), LeftOut("column", "Tag", "it is an ID")])
    ['2 columns of the table were left out: ID and Tag (it is an ID).']
    """
    by_kind: dict[str, dict[str, list[str]]] = {}
    for each in left_out:
        names = by_kind.setdefault(each.kind, {}).setdefault(each.reason, [])
        names.append(shortened(each.name, _NAME_CHARACTERS))
    sentences = []
    for kind, by_reason in by_kind.items():
        groups = list(by_reason.items())
        count, rest = (sum(len(names) for _, names in some) for some in (groups, groups[most:]))
        parts = [f"{some_names(names, most)} ({reason})" for reason, names in groups[:most]]
        listing = "; ".join(parts + [f"and {rest:,} more"] * bool(rest))
        verb = "was" if count == 1 else "were"
        sentences.append(f"{counted(count, kind)} of the table {verb} left out: {listing}.")
    return sentences
