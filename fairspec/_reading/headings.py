"""The words by which a table says what its rows and columns hold."""

import re

_KINDS = {
    "job": "job task test chore item good",
    "machine": "machine agent person people worker staff employee member participant",
    "cost": "cost value time duration second minute hour price utility runtime",
    "label": "name id index no nr number label who",
}
_KIND_OF = {word + s: kind for kind, words in _KINDS.items() for word in words.split() for s in ("", "s")}
_TOTAL = re.compile(
    r"(?:(?:grand|sub|row|column)[ _-]?|\w+ )?totals?(?:[ _:(].*)?"
    r"|(?:sums?|summe|gesamt|totaa?l|totale|somme|suma|average|mean|σ|∑) ?(?::|\(.*\))?",
    re.IGNORECASE,
)


def heading(cell: object) -> str | None:
    r"""What the cells under this one are: "job", "machine", "cost", or "label" for names of either kind.

    >>> [heading(cell) for cell in ("Task ID", r"machine \ job", "Time (s)", "name", "job 1")]
    ['job', 'machine', 'cost', 'label', None]
    """
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    if cell.strip() in ("#", "Unnamed: 0"):
        return "label"
    spaced = re.sub(r"\(.*\)|\[.*\]|(?<=[a-z])(?=[A-Z][a-zD])", " ", cell)
    kinds = [_KIND_OF.get(word) for word in re.findall(r"[^\W_]+", spaced.lower())]
    if not kinds or None in kinds:
        return _KIND_OF.get(cell.strip().lower())
    return "cost" if "cost" in kinds else next((kind for kind in kinds if kind != "label"), "label")


def heads_names(cell: object) -> bool:
    return heading(cell) in ("job", "machine", "label")


def says_total(name: str) -> bool:
    return _TOTAL.fullmatch(name) is not None
