"""The options with which every command that reads a file answers the reader's questions."""

from typing import Any

import click

from fleet_reliability.cli.options import together
from fleet_reliability.errors import FleetError
from fleet_reliability.files.options import DECIMAL_MARKS, Options

file_options = together(
    click.option(
        "--map",
        "columns",
        multiple=True,
        metavar="FIELD=COLUMN",
        help="Read a field from this column. FIELD= leaves the field out.",
    ),
    click.option(
        "--set",
        "constants",
        multiple=True,
        metavar="FIELD=VALUE",
        help="One value for every row; with --map, for its empty cells.",
    ),
    click.option(
        "--value",
        "values",
        multiple=True,
        metavar="FIELD:TEXT=VALUE",
        help="Read TEXT as VALUE. The TEXT * is any other unknown word.",
    ),
    click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="For numbers like 43.291."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, or * for every sheet."),
    click.option(
        "--encoding", metavar="NAME", help="Such as cp1250. Default: found from the file."
    ),
)


def read_options(given: dict[str, Any]) -> Options:
    """Take the values of `file_options` out of a command's options."""
    for name in ("columns", "constants", "values"):
        # Under an ASCII locale, Python hands over accented arguments as escaped bytes.
        given[name] = [
            text.encode(errors="surrogateescape").decode(errors="replace") for text in given[name]
        ]
    values: dict[str, dict[str, str]] = {}
    for text in given.pop("values"):
        name, colon, rest = text.partition(":")
        word, equals, value = rest.rpartition("=")
        if not (colon and equals):
            raise FleetError(f"--value takes FIELD:TEXT=VALUE, like kind:PM01=corrective: {text}")
        values.setdefault(name.strip(), {})[word.strip()] = value.strip()
    columns = pairs(given.pop("columns"), "--map takes FIELD=COLUMN, like vehicle=Asset")
    constants = pairs(given.pop("constants"), "--set takes FIELD=VALUE, like unit=mi")
    formats = {name: given.pop(name) for name in ("decimal", "sheet", "encoding")}
    return Options(columns, constants, values, **formats)


def pairs(texts: list[str], usage: str) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise FleetError(f"{usage}: {text}")
    return {name.strip(): value.strip() for name, value in (text.split("=", 1) for text in texts)}
