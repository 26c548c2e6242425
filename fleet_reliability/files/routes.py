"""A table of routes, their sections and how often they are run."""

from pathlib import Path

import pandas as pd

from fleet_reliability.files.options import Options
from fleet_reliability.files.reader import read_whole
from fleet_reliability.records.fields import Field

FIELDS = (
    Field("route", required=True),
    Field("section", required=True),
    Field("length", "number", required=True),
    Field("runs", "number", required=True),
)
_ALIASES = {
    "route": ["route no", "route id", "line", "trasa", "linia"],
    "section": ["section id", "road section", "segment", "odcinek"],
    "length": ["section length", "distance", "długość"],
    "runs": ["trips", "journeys", "runs a day", "runs per day", "kursy", "liczba kursów"],
}


def read_routes(source: Path | str | bytes, options: Options | None = None) -> pd.DataFrame:
    """`attrs["notes"]` says what was assumed in reading it."""
    reading = read_whole(source, FIELDS, options, _ALIASES)
    rows = reading.frame[[field.name for field in FIELDS]]
    rows.attrs["notes"] = tuple(reading.notes)
    return rows
