"""Running the command in this process."""

from click.testing import CliRunner

from fairspec._cli import main


def run(*arguments, **options):
    """The command's outcome. An exception that would have been a traceback fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)
