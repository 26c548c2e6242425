"""The import fields of each record, and the typed frame that carries them.

Files, forms and the demo all hand `records` a frame with one column a field:

- text and choice: strings, missing where unknown;
- date and moment: `datetime64[s]`; a moment has a boolean `<field>_date_only` beside it;
- number, hours and money: floats;
- flag: nullable booleans.

The index is the row number that an error should name. A field that the source lacks has no column.
"""

from dataclasses import dataclass
from typing import Literal

RecordKind = Literal["vehicles", "cards", "readings", "conditions"]
FieldType = Literal["text", "choice", "date", "moment", "number", "hours", "money", "flag"]

UNITS = ("km", "mi", "h")
KINDS = ("corrective", "preventive", "overhaul", "modification", "accident")
CORRECTIVE, PREVENTIVE, OVERHAUL, MODIFICATION, ACCIDENT = range(len(KINDS))  # as codes
CAUSES = ("wear", "repair_error", "usage_error", "environment", "other_part", "other")
OPEN_STATUSES = ("open", "in_progress", "waiting_for_parts", "waiting_for_approval")
STATUSES = (*OPEN_STATUSES, "done", "cancelled")
PRIORITIES = ("low", "normal", "high", "urgent")
WHOLE_VEHICLE = "Whole vehicle"


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType = "text"
    required: bool = False
    choices: tuple[str, ...] = ()


FIELDS: dict[RecordKind, tuple[Field, ...]] = {
    "vehicles": (
        Field("vehicle", required=True),
        Field("registration"),
        Field("vin"),
        Field("model"),
        Field("environment"),
        Field("environment_since", "date"),
        Field("unit", "choice", choices=UNITS),
        Field("in_service_on", "date"),
        Field("observed_from", "date"),
        Field("observed_from_odometer", "number"),
        Field("retired_on", "date"),
    ),
    "cards": (
        Field("vehicle", required=True),
        Field("opened_at", "moment", required=True),
        Field("closed_at", "moment"),
        Field("work_order"),
        Field("status", "choice", choices=STATUSES),
        Field("odometer", "number"),
        Field("system"),
        Field("part"),
        Field("quantity", "number"),
        Field("kind", "choice", choices=KINDS),
        Field("renewed", "flag"),
        Field("failure_mode"),
        Field("cause", "choice", choices=CAUSES),
        Field("remedy"),
        Field("labour_hours", "hours"),
        Field("downtime_hours", "hours"),
        Field("labour_cost", "money"),
        Field("parts_cost", "money"),
        Field("cost", "money"),
        Field("workshop"),
        Field("environment"),
        Field("mechanic"),
        Field("description"),
        Field("bay"),
        Field("priority", "choice", choices=PRIORITIES),
        Field("odometer_doubtful", "flag"),
    ),
    "readings": (
        Field("vehicle", required=True),
        Field("read_on", "date", required=True),
        Field("odometer", "number", required=True),
        Field("fuel", "number"),
        Field("oil", "number"),
        # Set only on a meter change: the old meter's last value. `odometer` is the new meter's.
        Field("old_odometer", "number"),
    ),
    "conditions": (
        Field("environment", required=True),
        Field("variable", required=True),
        Field("value", "number", required=True),
        Field("unit"),
    ),
}
