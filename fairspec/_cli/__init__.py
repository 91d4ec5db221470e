"""The `fairspec` command. A subcommand's module is imported only when it runs, to keep start-up short."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from fairspec._cli.common import BAD_INPUT, INTERRUPTED
from fairspec._installation import require_own
from fairspec._shared.text import printable
from fairspec._version import __version__
from impl.errors import InputError

_COMMANDS = ("solve", "check", "prove", "search", "generate")


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        # Names and signs such as ≈ must not crash a console whose encoding lacks them.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        if cmd_name in ("prove", "search"):
            require_own("proofs")
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo("\n".join(map(printable, f"error: {error}".split("\n"))), err=True)
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            # Click would exit with 1, which here means "refuted".
            click.echo("interrupted", err=True)
            ctx.exit(INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fairspec")
def main() -> None:
    """Fair scheduling with payments: solve a cost table, prove the theorems, search for counterexamples.

    Exit status: 0 done or holds, 1 refuted or a violation found, 2 bad input, 3 undecided within the limit.
    """
