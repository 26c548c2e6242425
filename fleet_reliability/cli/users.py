"""`user`: the accounts."""

import json
import sys

import click

from fleet_reliability.cli import context
from fleet_reliability.cli.options import json_option
from fleet_reliability.records.accounts import users
from fleet_reliability.records.storage.schema import ROLES

_stdin_option = click.option(
    "--password-stdin", is_flag=True, help="Read the password from the first line of input."
)


@click.group("user")
def command() -> None:
    """Manage who may sign in."""


@command.command()
@click.argument("name")
@click.option(
    "--role", type=click.Choice(ROLES), help="Default: manager for the first, then mechanic."
)
@click.option("--language", metavar="CODE", help="Such as en or pl. Default: the fleet's.")
@_stdin_option
def add(name: str, role: str | None, language: str | None, password_stdin: bool) -> None:
    """Add an account. From the first one on, everyone must sign in."""
    password = _password(password_stdin)
    db = context.database()
    first = not users.exist(db)
    role = role or ("manager" if first else "mechanic")
    users.add(db, name, role, password, language)
    click.echo(f"Added {name.strip()} as {role}." + " From now on everyone must sign in." * first)


@command.command("list")
@json_option
def list_(as_json: bool) -> None:
    """List the accounts and their roles."""
    roles = users.roles(context.database())
    if as_json:
        click.echo(json.dumps([{"name": name, "role": role} for name, role in roles.items()]))
        return
    lines = [f"{role:<9} {name}" for name, role in roles.items()]
    click.echo("\n".join(lines) or "There are no accounts, so the app serves this computer only.")


@command.command("reset-password")
@click.argument("name")
@_stdin_option
def reset_password(name: str, password_stdin: bool) -> None:
    """Set a new password, sign the user out everywhere, and lift a lock."""
    db = context.database()
    users.id_of(db, name)  # before asking for anything
    users.reset_password(db, name, _password(password_stdin))
    click.echo(f"{name} has a new password, and is signed out everywhere.")


@command.command("set-role")
@click.argument("name")
@click.argument("role", type=click.Choice(ROLES))
def set_role(name: str, role: str) -> None:
    """Change an account's role."""
    users.set_role(context.database(), name, role)
    click.echo(f"The role of {name} is now {role}.")


@command.command("set-language")
@click.argument("name")
@click.argument("code", required=False)
def set_language(name: str, code: str | None) -> None:
    """Change an account's language, such as to pl. Without a code it is the fleet's."""
    users.set_language(context.database(), name, code or None)
    click.echo(f"The language of {name} is now {code or 'that of the fleet'}.")


@command.command()
@click.argument("name")
def remove(name: str) -> None:
    """Remove an account. The audit trail keeps its name."""
    db = context.database()
    users.remove(db, name)
    click.echo(f"Removed {name}.")
    if not users.exist(db):
        click.echo("No account is left: the app serves this computer only, without sign-in.")


def _password(from_stdin: bool) -> str:
    """Ask for a password. As an option it would show in the shell's history and in `ps`."""
    if from_stdin or not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
