"""What the subcommands share: exit statuses and output."""

import click

from fairspec._tables import json_text

__all__ = ["BAD_INPUT", "HOLDS", "INTERRUPTED", "REFUTED", "UNDECIDED", "json_option", "json_text"]

HOLDS, REFUTED, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
