"""What a result says in words: of the table that it was made from, and of how it was made."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, fields
from typing import Any

from fairspec._checking.assertions import Assertion, Finding, NotChecked
from fairspec._shared.options import keyed, listed, true_or_false
from impl.errors import InputError
from impl.model.instance import Instance, LeftOut


def label_findings(instance: Instance, document: Mapping[str, Any]) -> Iterator[Finding]:
    for key, actual in (("machines", instance.machines), ("jobs", instance.jobs)):
        if key in document and (stored := names_in(document, key)) != actual:
            yield _other_names(key, stored, actual)
    if "left_out" in document:
        yield from _left_out(instance, document["left_out"])
    yield from _currency(instance, document)
    yield from (
        NotChecked(key)
        for key in ("table", "method", "guarantee")
        if _text(document.get(key, ""), f'"{key}"')
    )
    if [_text(note, 'each of the "notes"') for note in listed(document.get("notes", ()), '"notes"')]:
        yield NotChecked("notes")
    if "audited" in document:
        true_or_false(document["audited"], '"audited"')
        yield NotChecked("audited")


def names_in(document: Mapping[str, Any], key: str) -> tuple[str, ...]:
    return tuple(map(str, listed(document.get(key, ()), f'"{key}"')))


def _other_names(key: str, stored: tuple[str, ...], actual: tuple[str, ...]) -> Finding:
    if len(stored) != len(actual):
        return Assertion(key, False, f"the table has {len(actual)} {key}, not {len(stored)}")
    # A table without names is given these, and they say nothing against another copy's names.
    unnamed = tuple(f"{key[:-1]} {index}" for index in range(len(actual)))
    if unnamed in (stored, actual) and len({*stored, *actual}) == 2 * len(actual):
        return NotChecked(key)
    ours, theirs = next(pair for pair in zip(actual, stored, strict=True) if pair[0] != pair[1])
    return Assertion(key, False, f"the table has {ours!r:.60} where the result has {theirs!r:.60}")


def _left_out(instance: Instance, stored: object) -> Iterator[Finding]:
    keys, place = [field.name for field in fields(LeftOut)], 'an entry of "left_out"'
    entries = [keyed(entry, place, keys) for entry in listed(stored, '"left_out"')]
    said = [tuple(_text(entry.get(key), f'"{key}" in {place}') for key in keys) for entry in entries]
    if said != list(map(astuple, instance.left_out)):
        # It may be true of another file that holds the same table.
        yield NotChecked("left_out")
    elif said:
        yield Assertion("left_out", True, "the same is left out of this table")


def _currency(instance: Instance, document: Mapping[str, Any]) -> Iterator[Finding]:
    said = _text(document.get("currency", ""), '"currency"')
    if said in ("", instance.currency):
        return
    if "rate" in document or not instance.currency:
        yield NotChecked("currency")
    else:
        yield Assertion("currency", False, f"the table is in {instance.currency}, not {said!r:.60}")


def _text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {value!r:.60}")
    return value
