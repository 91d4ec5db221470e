"""What the subcommands share: exit statuses and output."""

import json
from collections.abc import Mapping
from typing import Any

import click

HOLDS, REFUTED, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


def json_text(document: Mapping[str, Any]) -> str:
    """A document with one top-level key on each line."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
