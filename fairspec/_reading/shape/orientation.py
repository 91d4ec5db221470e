"""Which of a table's two sets of names are the machines, and which the jobs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from fairspec._reading.options import TERMS, Options, flag_of, listing, offer, settle, shown
from fairspec._reading.shape.headings import heading, leaning, unit_in
from fairspec._reading.shape.table import Table
from impl.errors import InputError

_SAMPLE = 30
_FOR_MACHINES: dict[str | None, int] = {"machine": 1, "job": -1}
_PROPER = re.compile(r"[^\W\d_]+(?:[-'’., ]+[^\W\d_]+){0,3}\.?")
_CHORES = "cook|wash|clean|mop|iron|shop|dust|weed|sweep|vacuum|dishes|laundry|bins|trash|bathroom"
_CHORE = re.compile(f"(?:{_CHORES})(?:p?ing)?", re.IGNORECASE)
_WORK = re.compile(
    r"(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b.*|\w{4,}ing|.*(?:\d[-/.:]\d|::|/|\?).*"
    rf"|(?:{_CHORES})\b.*",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"[\W_]*\d+$|[\W_]+[A-Za-z]$")
# The letters of the literature, as in M1 and J1.
_LETTERS = {"m": "machine", "j": "job"}


class Side(NamedTuple):
    """The machines or the jobs, before it is known which."""

    title: str
    names: Sequence[str] | None


def judge(first: Side, second: Side) -> Literal["machines", "jobs", "unsaid", "doubted", "open"]:
    """What the first side is.

    Only a heading transposes a table. Without one, the look of the names can confirm the documented order.
    It is "unsaid" if nothing speaks for or against that order, "doubted" if the look of the names speaks
    against it, and "open" if words do, or may.
    """
    if (kind := heading(first.title)) in _FOR_MACHINES and kind != heading(second.title):
        return "jobs" if kind == "job" else "machines"
    word = _FOR_MACHINES.get(leaning(first.title), 0) - _FOR_MACHINES.get(leaning(second.title), 0)
    ours, theirs = _look(first.names), _look(second.names)
    # Names such as task 1 or worker 1 say what they are.
    says_transposed, says_upright = max(-ours, theirs) == 2, max(ours, -theirs) == 2
    if word < 0:
        # Shift above Early and Late, beside cook and wash, heads the machines after all. So may Shift boss.
        is_qualified = leaning(first.title) and not leaning(first.title.partition(" (")[0].rpartition(" ")[2])
        is_doubted = says_upright or (ours > 0 and (theirs < 0 or is_qualified))
        return "open" if word == -1 and is_doubted else "jobs"
    if says_transposed and word < 2:
        return "open"
    if word or says_upright:
        return "machines"
    # A word that is not understood may mean "task", so only words that are understood can outweigh it.
    if leaning(first.title) is None and (first.title[1:] or not first.title.isascii()) and second.names:
        chores = [name for name in second.names[:_SAMPLE] if _CHORE.fullmatch(name)]
        return "machines" if ours > 0 and chores[1:] else "open"
    if ours > 0 and _are_work(second.names):
        return "machines"
    # Jobs are often numbered, and tend to outnumber people.
    count, other_count = len(first.names or ()), len(second.names or ())
    if theirs > 0 and (
        ours < 0 or len(_stems(first.names)) == 1 < count or (count > other_count and not first.title)
    ):
        return "doubted"
    if first.names is None or second.names is None:
        return "unsaid" if theirs > 0 or (ours < 0 and count > 2) else "machines"
    is_named = leaning(first.title) == "label" and ours >= theirs and count <= other_count
    return "machines" if is_named else "unsaid"


def _look(names: Sequence[str] | None) -> int:
    """How much names look like machines: 2 for worker 1, 1 for Ada, -1 for dishes and -2 for task 1."""
    if len(stems := _stems(names)) == 1 and (stem := stems.pop()) != (names or [""])[0]:
        return 2 * _FOR_MACHINES.get(leaning(stem) or _LETTERS.get(stem.lower()), 0) or -_are_work(names)
    sample = (names or ())[:_SAMPLE]
    if sample and all("@" in name for name in sample):
        return 2
    if _are_work(names):
        return -1
    proper = (_PROPER.fullmatch(name[:100]) and name[0].isupper() and not name.isupper() for name in sample)
    return int(3 * sum(map(bool, proper)) > 2 * len(sample))


def look_like_people(names: Sequence[str]) -> bool:
    return _look(names) == 1


def _stems(names: Sequence[str] | None) -> set[str]:
    return {_NUMBERED.sub("", name[:100]) for name in (names or ())[:_SAMPLE]}


def _are_work(names: Sequence[str] | None) -> bool:
    def is_work(name: str) -> bool:
        last = name.replace("_", "").rpartition(" ")[2]
        is_small = last.isalpha() and last.islower() and leaning(last) != "machine"
        return bool(is_small or _WORK.fullmatch(name) or unit_in(name).kind)

    sample = [name[:100] for name in (names or ())[:_SAMPLE]]
    return 3 * sum(map(is_work, sample)) > len(sample)


def oriented(table: Table, options: Options) -> Table:
    """The table with its jobs where an option, a listed term or a heading puts them."""
    said = options.jobs_in_rows if table.may_transpose else table.jobs_in_rows
    if options.speeds and said is None:
        said = table.cells.shape[1] == 1
    for term in table.terms:
        transposed = (TERMS[term.keyword] == "job") == (term.axis == 0)
        flag = flag_of(f"{term.keyword}_from")
        if said not in (None, transposed):
            raise InputError(
                f"{term.place} has an entry for each {('machine', 'job')[term.axis != said]}, "
                f"but {flag} needs one for each {TERMS[term.keyword]}"
            )
        if said is None and heading(table.titles[0]) == ("machine" if transposed else "job"):
            options.account.ask(
                f"the rows are headed {shown(table.titles[0])}, but {flag} makes them "
                f"{('machines', 'jobs')[transposed]}; if they are, "
                f"say so with {settle('jobs_in_rows', transposed)}"
            )
        said = transposed
    return replace(table, jobs_in_rows=_judged(table, options) if said is None else said)


def _judged(table: Table, options: Options) -> bool:
    verdict = judge(*map(Side, table.titles, table.names))
    height, width = table.cells.shape
    is_list = table.numbers and (table.from_spreadsheet or table.titles[0] or not table.names[1])
    if is_list and width == 1 < height and (verdict != "machines" or not table.names[1]):
        options.account.ask(
            "there is only one column of numbers; if it holds the size of each job, give the number of "
            f"machines with {settle('machines', 'N')}; if it is one machine, or one job, say what the rows "
            f"are with {settle('jobs_in_rows', True, False)}"
        )
        return True
    rows, columns = (f" ({listing(list(names[:4]), 3)})" if names else "" for names in table.names)
    if verdict == "open" or (verdict == "doubted" and table.from_spreadsheet):
        options.account.ask(
            f"the table does not say whether the people, or machines, are its rows{rows} or its "
            f"columns{columns}; say what the rows are with {settle('jobs_in_rows', False, True)}"
        )
    elif verdict == "doubted" or (verdict == "unsaid" and options.account.source):
        options.account.warnings.append(
            f"took the rows{rows} for the people, or machines, and the columns{columns} for what they "
            f"share; if it is the other way round, use {offer({'jobs_in_rows': True})}, or else confirm "
            f"it with {offer({'jobs_in_rows': False})}"
        )
    return verdict == "jobs"
