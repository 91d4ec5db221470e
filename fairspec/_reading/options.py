"""The options that settle what a table leaves open, and how messages refer to them."""

from dataclasses import dataclass

from fairspec._shared.options import one_of, true_or_false, whole_number
from fairspec._shared.text import printable
from impl.errors import InputError

CHOICES = {
    "layout": ("wide", "long"),
    "missing": ("error", "forbidden"),
    "decimal": ("point", "comma"),
    "durations": ("h:mm", "m:ss"),
    "totals": ("drop", "keep"),
    "repeated": ("error", "number"),
}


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
    skip_rows: int = 0
    sheet: str | int | None = None
    delimiter: str | None = None
    encoding: str | None = None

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


def settle(name: str, *values: str | bool) -> str:
    """An option as it is typed on the command line and in Python.

    >>> print(settle("row_names", True, False))
    --row-names or --no-row-names (in Python, read(..., row_names=True) or False)
    """
    flag = name.replace("_", "-")
    flags = [f"--{flag} {v}" if isinstance(v, str) else f"--{flag}" if v else f"--no-{flag}" for v in values]
    first, *others = (f'"{v}"' if isinstance(v, str) and v != "N" else v for v in values)
    python = " or ".join([f"read(..., {name}={first})", *map(str, others)])
    return f"{' or '.join(flags)} (in Python, {python})"


def shown(value: object) -> str:
    """A user's cell or name in a message: quoted, short, and unable to steer a terminal."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 120 else f"{value[:70]}…{value[-40:]}")
    try:
        text = printable(str(value)[:61])
    except (ValueError, RecursionError):  # Python refuses to print a very long integer or a very deep list.
        return f"a very large {type(value).__name__}"
    return text if len(text) <= 60 else f"{text[:60]}…"
