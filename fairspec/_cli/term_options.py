"""The flags that give a team's terms, shared by `solve` and `check`."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import click

from fairspec._schedules.names import NameIndex
from fairspec._shared.options import TERM_FLAGS
from fairspec._terms import InOrder
from fairspec._terms.values import like_a_cost
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.team import TERMS

_HELP = {
    "portions": ("NAME=X", "NAME works this part of full time, such as 1/2."),
    "busy": ("NAME=X", "NAME already has this much to do."),
    "min_jobs": ("[NAME=]N", "The fewest jobs for NAME, or for everyone."),
    "max_jobs": ("[NAME=]N", "The most jobs for NAME, or for everyone."),
    "pinned": ("JOB=NAME", "This job goes to NAME."),
    "copies": ("JOB=N", "This job occurs N times."),
}


def term_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which receives them as `terms`, for `as_keywords`."""

    @functools.wraps(command)
    def with_terms(*args: Any, **options: Any) -> Any:
        terms = {name: options.pop(name) for name in TERMS}
        return command(*args, terms=terms, **options)

    distinct = click.option(TERM_FLAGS["distinct"], is_flag=True, help="Nobody takes two copies of one job.")
    decorated: Callable[..., Any] = distinct(with_terms)
    for name, (shape, text) in reversed(_HELP.items()):
        decorated = click.option(TERM_FLAGS[name], name, multiple=True, metavar=shape, help=text)(decorated)
    return decorated


def as_keywords(
    terms: Mapping[str, Sequence[str]], instance: Instance, table: Mapping[str, Any]
) -> dict[str, Any]:
    """The keywords of `solve` and `check`. A value for one name always overrules that for all."""
    keywords: dict[str, Any] = {"distinct": True} if terms["distinct"] else {}
    for name in _HELP:
        texts = terms[name]
        pairs = [_pin(text, instance) if name == "pinned" else _pair(text) for text in texts]
        if name == "busy":
            # Not even a bare number is taken as it is: among durations, 2 would be seconds.
            form = table["decimal"], table["durations"]
            pairs = [(key, like_a_cost(instance, text, "--busy", *form)) for key, text in pairs]
        if len({value for key, value in pairs if key is None}) > 1:
            raise InputError(f"{TERM_FLAGS[name]} is given twice for everyone")
        if pairs:
            keywords[name] = InOrder(tuple(pairs))
    return keywords


def _pair(text: str) -> tuple[str | None, object]:
    name, sign, value = text.rpartition("=")
    return name if sign else None, value


def _pin(text: str, instance: Instance) -> tuple[str | None, object]:
    """Either name may hold an equals sign of its own."""
    splits = [(text[:at], text[at + 1 :]) for at, character in enumerate(text) if character == "="]
    if not splits:
        raise InputError(f"--pin takes JOB=NAME, not {text!r:.60}")
    machines = NameIndex(instance.machines, "machine", "--pin")
    job, machine = next((split for split in splits if machines.named(split[1]) is not None), splits[0])
    if machines.named(machine) is None and machines.named(job) is not None:
        raise InputError(f"--pin takes JOB=NAME, with the job first, not {text!r:.60}")
    return job, machine
