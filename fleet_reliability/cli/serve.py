"""`serve`: the dashboard."""

import os
import socket
from contextlib import closing

import click

from fleet_reliability import locations

_EVERY_ADDRESS = ("0.0.0.0", "::", "")


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501, or the next free one.")
@click.option(
    "--allow-host",
    "names",
    multiple=True,
    metavar="NAME",
    help="A host name that browsers may use, besides this computer's own. Repeatable.",
)
@click.option("--demo", is_flag=True, help="Open on the synthetic demo fleet.")
def command(host: str, port: int | None, names: tuple[str, ...], demo: bool) -> None:
    """Start the dashboard."""
    from streamlit.web import cli as streamlit_cli

    from fleet_reliability.cli import context
    from fleet_reliability.records.accounts import users
    from fleet_reliability.records.storage import daily_backups
    from fleet_reliability.records.storage.database import open_database
    from fleet_reliability.web import access

    target = context.target()
    daily_backups.number_kept()
    with closing(open_database(target, thorough=True)) as db:  # refuse it here, not in the browser
        if (names or not access.is_loopback(host)) and not users.exist(db):
            click.echo(access.NO_ACCOUNTS, err=True)
    os.environ["FLEET_DB"] = target
    os.environ["FLEET_HOSTS"] = ",".join([os.environ.get("FLEET_HOSTS", ""), host, *names])
    if demo:
        os.environ["FLEET_START_IN_DEMO"] = "1"
    # Streamlit reads the other settings from the .streamlit folder beside app.py.
    arguments = ["run", str(locations.APP_ROOT / "app.py"), "--server.address", host]
    # Given no address to print, Streamlit would ask an outside service for one.
    arguments += ["--browser.serverAddress", "localhost" if host in _EVERY_ADDRESS else host]
    arguments += ["--server.port", str(port)] if port else []
    if host in _EVERY_ADDRESS:
        click.echo(f"Others can use {socket.gethostname()}, or its IP address, for 'localhost'.")
    streamlit_cli.main(arguments, "streamlit", standalone_mode=False)
