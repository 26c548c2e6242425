"""`fleet-reliability`: the options and the error handling that all commands share."""

import os
import sys

import click

from fleet_reliability import _memory
from fleet_reliability.cli import terminal
from fleet_reliability.cli.lazy import LazyGroup
from fleet_reliability.errors import FleetError

_COMMANDS = {
    "serve": "serve:command",
    "demo": "demo:command",
    "import": "import_:command",
    "import-trace": "traces:command",
    "export": "export:command",
    "classify": "classify:command",
    "analyse": "analyse:command",
    "fit": "fit:command",
    "report": "report:command",
    "digest": "digest:command",
    "backup": "backups:backup",
    "restore": "backups:restore",
    "copy-to": "backups:copy_to",
    "settings": "settings:command",
    "user": "users:command",
}


@click.group("fleet-reliability", cls=LazyGroup, places=_COMMANDS)
@click.option(
    "--db",
    envvar="FLEET_DB",
    metavar="PATH_OR_URL",
    help="The database. Default: FLEET_DB, else fleet.db in your data folder.",
)
@click.version_option(package_name="fleet-reliability")
@click.pass_context
def cli(context: click.Context, db: str | None) -> None:
    """From a fleet's repair cards to what fails, where, and what comes next."""
    context.obj = db


def run(arguments: list[str] | None = None) -> int:
    """Run one command and return its exit code."""
    try:
        return int(cli.main(arguments, "fleet-reliability", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
    except FleetError as error:
        click.echo(str(error), err=True)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        click.echo(f"{place}{error.strerror or error}.", err=True)
    except click.Abort:
        click.echo("Stopped.", err=True)
    return 1


def main() -> None:
    # The arithmetic is many small steps, which BLAS threads only slow down.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _memory.share_between_threads()
    terminal.never_fail_to_print()
    sys.exit(run())
