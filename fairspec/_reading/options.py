"""The options that settle what a table leaves open, and how messages refer to them."""

import json
import shlex
from dataclasses import dataclass, field
from fractions import Fraction

from fairspec._shared.options import one_of, true_or_false, whole_number
from fairspec._shared.text import printable
from impl.errors import InputError

CHOICES = {
    "layout": ("wide", "long"),
    "missing": ("error", "forbidden", "zero"),
    "decimal": ("point", "comma"),
    "durations": ("h:mm", "m:ss"),
    "totals": ("drop", "keep"),
    "repeated": ("error", "number", "mean"),
}
# The keywords of `solve` that a row or column can supply, and what each has an entry for.
TERMS = {
    "portions": "machine",
    "busy": "machine",
    "min_jobs": "machine",
    "max_jobs": "machine",
    "pinned": "job",
    "copies": "job",
}
_FLAGS = {"portions_from": "--portion-from", "pinned_from": "--pin-from"}


@dataclass(frozen=True)
class Options:
    """The keywords of `read`. None leaves the decision to the evidence in the table."""

    jobs_in_rows: bool | None = None
    header: bool | None = None
    row_names: bool | None = None
    layout: str | None = None
    missing: str = "error"
    decimal: str | None = None
    durations: str | None = None
    totals: str | None = None
    repeated: str = "error"
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    skip_rows: int = 0
    sheet: str | int | None = None
    delimiter: str | None = None
    encoding: str | None = None
    machines_from: str | None = None
    jobs_from: str | None = None
    costs_from: tuple[str, ...] = ()
    # The row or column that holds each of the `TERMS`.
    terms: dict[str, str] = field(default_factory=dict)
    # Each machine's speed, where the table has only a size for each job.
    speeds: dict[str, Fraction] = field(default_factory=dict)
    # What one reading gathers: the names in `ignore` that were found, and what the user is to be told.
    found: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for name in ("jobs_in_rows", "header", "row_names"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, true_or_false(value, name))
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) is not None:
                one_of(value, choices, name)
        whole_number(self.skip_rows, "skip_rows", 0)
        for name in ("delimiter", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be text, not {shown(value)}")


def flag_of(name: str) -> str:
    return _FLAGS.get(name) or f"--{name.replace('_', '-')}"


def settle(name: str, *values: str | int) -> str:
    """An option as it is typed on the command line and in Python. N and NAME stand for the user's choice.

    >>> print(settle("row_names", True, False))
    --row-names or --no-row-names (in Python, read(..., row_names=True) or False)
    >>> print(settle("ignore", "Task ID"))
    --ignore 'Task ID' (in Python, read(..., ignore="Task ID"))
    """
    flag = flag_of(name)
    negation = "--machines-in-rows" if name == "jobs_in_rows" else f"--no-{flag[2:]}"
    values = tuple(v if len(str(v)) <= 120 and str(v).isprintable() else "NAME" for v in values)
    flags = [flag if v is True else negation if v is False else f"{flag} {_typed(str(v))}" for v in values]
    first, *others = (
        json.dumps(v, ensure_ascii=False) if isinstance(v, str) and v != "N" else v for v in values
    )
    python = " or ".join([f"read(..., {name}={first})", *map(str, others)])
    return f"{' or '.join(flags)} (in Python, {python})"


def _typed(value: str) -> str:
    return value if value.isalnum() else shlex.quote(value)


def shown(value: object) -> str:
    """A user's cell or name in a message: quoted, short, and unable to steer a terminal."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 120 else f"{value[:70]}…{value[-40:]}")
    try:
        text = printable(str(value)[:61])
    except (ValueError, RecursionError):  # Python refuses to print a very long integer or a very deep list.
        return f"a very large {type(value).__name__}"
    return text if len(text) <= 60 else f"{text[:60]}…"


def listing(names: list[str], most: int = 20) -> str:
    return ", ".join(map(shown, names[:most])) + ", …" * (len(names) > most)
