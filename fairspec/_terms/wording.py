"""A team's terms in words."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from fairspec._shared.text import amount_text, counted, short_text
from impl.instance import Instance
from impl.team import Team

_NAMES_SHOWN = 8


def some_names(names: Sequence[str]) -> str:
    """
    >>> some_names(["Ada", "Ben", "Cleo"]), some_names("abcdefghijk")
    ('Ada, Ben and Cleo', 'a, b, c, d, e, f, g and 4 more')
    """
    if len(names) > _NAMES_SHOWN:
        names = [*names[: _NAMES_SHOWN - 1], f"{len(names) - _NAMES_SHOWN + 1:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def terms_sentences(
    instance: Instance, team: Team, show: Callable[[Fraction], str] = amount_text
) -> list[str]:
    """A sentence for each term that was given. `show` writes an amount in the table's unit."""
    machines, job = instance.machines, instance.job_word or "job"

    def by_value(
        names: Sequence[str], values: Sequence[object], default: object, text: Callable[..., str]
    ) -> str:
        groups: dict[object, list[str]] = {}
        for name, value in zip(names, values, strict=False):
            if value != default:
                groups.setdefault(value, []).append(name)
        parts = [
            f"{text(value)} for {'all' if len(group) == len(names) > 1 else some_names(group)}"
            for value, group in groups.items()
        ]
        rest = len(parts) - _NAMES_SHOWN
        return "; ".join(parts[:_NAMES_SHOWN]) + (f"; and {rest:,} more" if rest > 0 else "")

    sentences = {
        "Portions": by_value(machines, team.portions, 1, short_text),
        "Already busy": by_value(machines, team.busy, 0, show),
        "At least": by_value(machines, team.min_jobs, 0, lambda limit: counted(limit, job)),
        "At most": by_value(machines, team.max_jobs, None, lambda limit: counted(limit, job)),
        "Copies": by_value(list(dict.fromkeys(instance.copy_of)), team.copies, 1, str),
    }
    pins = [
        f"{name} to {machines[pin]}"
        for name, pin in zip(instance.jobs, team.pinned, strict=False)
        if pin is not None
    ]
    sentences["Pinned"] = some_names(pins) if pins else ""
    return [f"{title}: {text}." for title, text in sentences.items() if text]
