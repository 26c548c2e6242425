"""`serve`: the dashboard."""

import os

import click

from fleet_reliability import locations
from fleet_reliability.cli import context
from fleet_reliability.records.database import open_database


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501, or the next free one.")
@click.option("--demo", is_flag=True, help="Open on the synthetic demo fleet.")
def command(host: str, port: int | None, demo: bool) -> None:
    """Start the dashboard."""
    from streamlit.web import cli as streamlit_cli

    target = context.target()
    open_database(target).close()  # refuse a bad database here, not in the browser
    os.environ["FLEET_DB"] = target
    if demo:
        os.environ["FLEET_START_IN_DEMO"] = "1"
    arguments = ["run", str(locations.APP_ROOT / "app.py"), "--server.address", host]
    # Streamlit reads the other settings from the .streamlit folder beside app.py.
    arguments += ["--server.port", str(port)] if port else []
    streamlit_cli.main(arguments, "streamlit", standalone_mode=False)
