"""A team's terms in words."""

from collections import Counter
from collections.abc import Callable, Sequence

from fairspec._output.words import TableWords
from fairspec._shared.text import NAMES_SHOWN, counted, repeated, short_text, some_names
from fairspec._shared.units import Units


def terms_sentences(words: TableWords, most: int | None = NAMES_SHOWN) -> list[str]:
    """A sentence for each term that was given. No list is longer than `most`."""
    instance, team, job, machines = words.instance, words.team, words.job, words.instance.machines

    def by_value(
        names: Sequence[str], values: Sequence[object], default: object, text: Callable[..., str]
    ) -> str:
        groups: dict[object, list[str]] = {}
        for name, value in zip(names, values, strict=False):
            if value != default:
                groups.setdefault(value, []).append(name)
        parts = [
            f"{text(value)} for {'each' if len(group) == len(names) > 1 else some_names(group, most)}"
            for value, group in list(groups.items())[:most]
        ]
        rest = len(groups) - len(parts)
        return "; ".join(parts) + f"; and {rest:,} more" * bool(rest)

    pinned = Counter(zip(instance.copy_of or instance.jobs, team.pinned, strict=False))
    pins = [f"{repeated(name, n)} to {machines[pin]}" for (name, pin), n in pinned.items() if pin is not None]
    portions = by_value(machines, team.portions, 1, short_text)
    sentences = {
        "Portions": portions + "; 1 for the rest" * (1 in team.portions),
        "Has already" if words.goods else "Already busy": by_value(
            machines, team.busy, 0, Units(instance).amount
        ),
        "At least": by_value(machines, team.min_jobs, 0, lambda limit: counted(limit, job)),
        "At most": by_value(machines, team.max_jobs, None, lambda limit: counted(limit, job)),
        "Copies": _copies(words) + "; nobody takes two of the same" * team.distinct,
        "Skipped": some_names(instance.skipped or [""], most),
        "Pinned": some_names(pins or [""], most),
    }
    return [f"{title}: {text}." for title, text in sentences.items() if text]


def _copies(words: TableWords) -> str:
    """Never a long list. The commonest number is said once, for all that have it."""
    counts = Counter(words.instance.copy_of)
    usual, often = Counter(counts.values()).most_common(1)[0] if counts else (1, 0)
    usual = usual if often > NAMES_SHOWN or often == len(counts) > 1 else 1
    listed = some_names(
        [repeated(name, n) if n > 1 else f"{name} once" for name, n in counts.items() if n != usual] or [""]
    )
    rest = f"{usual:,} of each {'other ' * bool(listed)}{words.job}" * (usual > 1)
    return "; ".join(filter(None, [listed, rest]))
