"""`export`: stored records, or the lives made from them, as CSV, Excel or JSON."""

from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli import context
from fleet_reliability.cli.filters import filter_options, selected_history
from fleet_reliability.errors import FleetError
from fleet_reliability.files.export import to_csv, to_json, write_table
from fleet_reliability.records import exporting
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.text import formats


@click.command("export")
@click.argument("kind", type=click.Choice([*FIELDS, "lives"]))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A .csv, .xlsx or .json file. Default: standard output.",
)
@click.option("--json", "as_json", is_flag=True, help="A JSON list of rows instead of CSV.")
@click.option("--system", help="Lives of this system, or `all`. Default: the whole vehicle.")
@filter_options
def command(kind: Any, out: Path | None, as_json: bool, **filters: Any) -> None:
    """Write records with their import fields, or lives for `fit` and other tools.

    The system and the filters apply to lives only.
    """
    if out and out.resolve() == Path(context.target()).expanduser().resolve():
        raise FleetError("--out would overwrite the database. Name another file.")
    if kind == "lives":
        from fleet_reliability.analysis.common.lives_table import lives_table

        system = filters.pop("system")
        rows = lives_table(selected_history(filters), system)
    elif any(filters.values()):
        raise FleetError(f"Filters apply to lives only; {kind} are exported whole.")
    else:
        rows = exporting.rows(context.database(), kind)
    records = kind != "lives"
    if out is None:
        # The byte-order mark is for spreadsheets; in a pipe it would spoil the first heading.
        content = to_json(rows) if as_json else to_csv(rows, records=records)
        click.echo(content.removeprefix("\ufeff".encode()), nl=False)
        return
    write_table(
        rows,
        out,
        kind.capitalize(),
        as_json=as_json and out.suffix.lower() != ".csv",
        records=records,
    )
    if as_json:
        click.echo(to_json(rows), nl=False)
    else:
        click.echo(f"Wrote {formats.integer(len(rows))} rows to {click.format_filename(out)}.")
