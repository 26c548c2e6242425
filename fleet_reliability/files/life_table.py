"""A life table's columns, and the headings they go by."""

from fleet_reliability.files.headings import heading_key
from fleet_reliability.files.reader import Reading
from fleet_reliability.records.fields import Field

FIELDS = (
    Field("time", "number", required=True),
    Field("failed", "flag", required=True),
    Field("count", "number"),
    Field("entry", "number"),
    Field("group"),
    Field("working_at", "number"),
    Field("mode"),
)
_UNITS = {"hours": "hours", "days": "days", "cycles": "cycles", "km": "km", "miles": "mi"}
# "Censored" is missing on purpose: its 1 means the opposite.
ALIASES = {
    "time": ("life", "lifetime", "age", "duration", "time to failure", "distance", *_UNITS, "czas"),
    "failed": ("failure", "event", "status", "state", "uszkodzony"),
    "count": ("quantity", "qty", "frequency", "liczba"),
    "entry": ("entry age", "entry time"),
    "group": ("design", "batch", "variant", "supplier", "system", "grupa", "partia"),
    "working_at": ("last working", "last seen working", "last inspection", "last good"),
    "mode": ("failure mode", "mode of failure", "rodzaj uszkodzenia"),
}


def unit_of(reading: Reading) -> str:
    """The unit that the time column's heading names, or ""."""
    heading = heading_key(reading.columns.get("time", ""))
    return next((unit for word, unit in _UNITS.items() if heading.endswith(word)), "")
