"""The `fairspec` command. A subcommand's module is imported only when it runs, to keep start-up short."""

import errno
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from typing import Any

import click

from fairspec._cli.statuses import FAILED, INTERRUPTED
from fairspec._cli.streams import guarded
from fairspec._installation import require_own
from fairspec._shared.text import printable
from fairspec._version import __version__
from impl.errors import InputError
from impl.runtime.interrupts import interrupts_deferred

_COMMANDS = ("solve", "check", "prove", "search", "generate")


def _complain(cause: object) -> None:
    click.echo("\n".join(map(printable, f"error: {cause}".split("\n"))), err=True)


@contextmanager
def _with_own_status() -> Iterator[None]:
    """Click and Python would exit with 1 on each of these, which here means "refuted"."""
    try:
        yield
    except (InputError, OSError, EOFError, MemoryError) as error:
        _complain("out of memory" if isinstance(error, MemoryError) else error)
        raise click.exceptions.Exit(FAILED) from None
    except KeyboardInterrupt:
        click.echo("interrupted", err=True)
        raise click.exceptions.Exit(INTERRUPTED) from None


class _Commands(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Run as a program."""
        (output, outlet), (errors, _) = guarded(sys.stdout), guarded(sys.stderr)
        with redirect_stdout(output), redirect_stderr(errors):
            try:
                return self.main(*args, **kwargs)
            except Exception as error:
                sys.excepthook(type(error), error, error.__traceback__)
                sys.exit(FAILED)
            finally:
                output.flush()
                if failure := outlet.failure:
                    # Whoever closed a pipe, as `head` does, wants to hear no more.
                    if failure.errno != errno.EPIPE:
                        _complain(f"cannot write to standard output: {failure.strerror}")
                    sys.exit(FAILED)

    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        with _with_own_status():
            return super().make_context(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        if cmd_name in ("prove", "search"):
            require_own("proofs")
        with interrupts_deferred():
            command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        with _with_own_status():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fairspec")
def main() -> None:
    """Fair scheduling with payments: solve a cost table, prove the theorems, search for counterexamples.

    Exit status: 0 done or holds, 1 refuted or a violation found, 2 bad input or another error,
    3 undecided within the limit.
    """
