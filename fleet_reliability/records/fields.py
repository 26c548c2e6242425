"""The one table of record fields. The schema, rules, matching, exports and templates read it.

Files, forms and the demo all hand `records` a frame with one column a field:

- text and choice: strings, missing where unknown;
- date and moment: `datetime64[s]`; a moment has a boolean `<field>_date_only` beside it;
- number, hours and money: floats;
- flag: nullable booleans.

The index is the row number that an error should name. A field that the source lacks has no column.
"""

from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Literal

RecordKind = Literal["vehicles", "cards", "readings", "conditions", "parts", "reminders"]
FieldType = Literal["text", "choice", "date", "moment", "number", "hours", "money", "flag"]
DATED = ("date", "moment")

UNITS = ("km", "mi", "h")
KINDS = ("corrective", "preventive", "overhaul", "modification", "accident")
CORRECTIVE, PREVENTIVE, OVERHAUL, MODIFICATION, ACCIDENT = range(len(KINDS))  # as codes
CAUSES = ("wear", "repair_error", "usage_error", "environment", "other_part", "other")
OPEN_STATUSES = ("open", "in_progress", "waiting_for_parts", "waiting_for_approval")
STATUSES = (*OPEN_STATUSES, "done", "cancelled")
PRIORITIES = ("low", "normal", "high", "urgent")
MOST_FITTED = 200
MOST_MONTHS = 240  # between two dates of a reminder
WHOLE_VEHICLE = "Whole vehicle"
INFERABLE = ("system", "part", "kind")  # each has a flag, `<name>_inferred`
# What those are read from. The description is last, as the last word may be cut off.
WRITTEN = ("part", "failure_mode", "remedy", "description")
# The end of a description in which an import kept cells that it could not read: [Total: warranty]
KEPT_TEXT = r"(?: ?\[[^\[\]]+: [^\[\]]*\])+$"


class Stored(Enum):
    ON_RECORD = auto()  # a column of the record's own table
    ON_ORDER = auto()  # a column of the card's work order, which its visit's cards share
    APART = auto()  # by code of its own, as a vehicle's name and its moves are


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType = "text"
    required: bool = False
    choices: tuple[str, ...] = ()
    _: KW_ONLY
    meaning: str = ""  # for the templates and the manual
    stored: Stored = Stored.ON_RECORD
    stored_as: str = ""  # its column, if that has another name
    listed: bool = False  # a name from one of the fleet's lists, stored as its id
    default: str | None = None  # of a choice
    signed: bool = False  # a number that may have any sign and size
    credit: bool = False  # money that may be negative

    @property
    def column(self) -> str:
        return f"{self.name}_id" if self.listed else self.stored_as or self.name

    @property
    def columns(self) -> tuple[str, ...]:
        return (
            (self.column, f"{self.column}_date_only") if self.type == "moment" else (self.column,)
        )


# A new field goes at the end of its kind: see `importing.source_hashes` for why the order matters.
FIELDS: dict[RecordKind, tuple[Field, ...]] = {
    "vehicles": (
        Field(
            "vehicle",
            required=True,
            stored=Stored.APART,
            meaning="The name or number that the fleet uses for the vehicle",
        ),
        Field("registration", meaning="Number plate"),
        Field("vin", meaning="Vehicle identification number"),
        Field("model", meaning="Make and model"),
        Field(
            "environment",
            stored=Stored.APART,
            meaning="The depot, city or duty that the vehicle runs in",
        ),
        Field(
            "environment_since",
            "date",
            stored=Stored.APART,
            meaning="When it moved there; if empty, the latest environment is corrected",
        ),
        Field(
            "unit",
            "choice",
            choices=UNITS,
            meaning="What its meter counts; the fleet's unit if empty",
        ),
        Field("in_service_on", "date", meaning="When the vehicle was new"),
        Field("observed_from", "date", meaning="From when all its repairs are recorded"),
        Field(
            "observed_from_odometer", "number", meaning="The odometer on that day; 0 if it was new"
        ),
        Field("retired_on", "date", meaning="When it left the fleet"),
        Field("class", meaning="The sort of vehicle, such as Van or Articulated bus"),
        Field("year", "number", meaning="The model year"),
        Field("purchase_price", "money", meaning="What it cost when new"),
        Field("resale_value", "money", meaning="What it would fetch at the end of its life"),
    ),
    "cards": (
        Field(
            "vehicle",
            required=True,
            stored=Stored.ON_ORDER,
            listed=True,
            meaning="The fleet's name or number for it, or a known registration",
        ),
        Field(
            "opened_at",
            "moment",
            required=True,
            stored=Stored.ON_ORDER,
            meaning="When the vehicle came in",
        ),
        Field("closed_at", "moment", stored=Stored.ON_ORDER, meaning="When it was ready again"),
        Field(
            "work_order",
            stored=Stored.ON_ORDER,
            stored_as="reference",
            meaning="The visit's number; a vehicle's rows that share one are one visit",
        ),
        Field(
            "status",
            "choice",
            choices=STATUSES,
            stored=Stored.ON_ORDER,
            default="done",
            meaning="Where the work stands; done if empty",
        ),
        Field(
            "odometer",
            "number",
            stored=Stored.ON_ORDER,
            meaning="The meter, in the vehicle's own unit; 0 is read as unknown",
        ),
        Field("system", listed=True, meaning="What was worked on, such as Brakes"),
        Field("part", listed=True, meaning="The part within that system"),
        Field("quantity", "number", meaning="How many of the part"),
        Field(
            "kind",
            "choice",
            choices=KINDS,
            default="corrective",
            meaning="Why the work was done; corrective, the only failure, if empty",
        ),
        Field("renewed", "flag", meaning="Whether the work left the system as good as new"),
        Field("failure_mode", meaning="How it failed, such as Leak"),
        Field("cause", "choice", choices=CAUSES, meaning="Why it failed"),
        Field("remedy", meaning="What was done, such as Replaced"),
        Field("labour_hours", "hours", meaning="Hours worked on this job"),
        Field(
            "downtime_hours",
            "hours",
            stored=Stored.ON_ORDER,
            meaning="Hours out of service for the whole visit",
        ),
        Field("labour_cost", "money", credit=True, meaning="Cost of labour"),
        Field("parts_cost", "money", credit=True, meaning="Cost of parts"),
        Field("cost", "money", credit=True, meaning="Total cost; negative for a credit"),
        Field("workshop", stored=Stored.ON_ORDER, listed=True, meaning="Where the work was done"),
        Field(
            "environment",
            stored=Stored.APART,
            listed=True,
            meaning="The depot or duty at the time; a change between cards is a transfer",
        ),
        Field("mechanic", listed=True, meaning="Who did it"),
        Field("description", meaning="Free text"),
        Field("bay", stored=Stored.ON_ORDER, meaning="The bay in the workshop"),
        Field(
            "priority",
            "choice",
            choices=PRIORITIES,
            stored=Stored.ON_ORDER,
            meaning="How urgent the work is",
        ),
        Field(
            "odometer_doubtful",
            "flag",
            stored=Stored.ON_ORDER,
            meaning="Whether the odometer is known to be unreliable",
        ),
        Field("system_inferred", "flag", meaning="Whether the system was only read from the text"),
        Field("part_inferred", "flag", meaning="The same for the part"),
        Field(
            "kind_inferred",
            "flag",
            meaning="Whether the kind is the default, or read from the text",
        ),
        Field("position", meaning="Which of several like parts, such as FL for the front left"),
        Field("road_call", "flag", meaning="Whether the vehicle broke down on the road"),
        Field("invoice", meaning="The invoice's number"),
        Field(
            "service_plans",
            meaning="The plans or reminders that it fulfils, parted by ;. If empty, its text tells",
        ),
    ),
    "readings": (
        Field(
            "vehicle",
            required=True,
            listed=True,
            meaning="The name or number that the fleet uses for the vehicle",
        ),
        Field("read_on", "date", required=True, meaning="The day of the reading"),
        Field("odometer", "number", required=True, meaning="The meter, in the vehicle's own unit"),
        Field("fuel", "number", meaning="Fuel used since the reading before"),
        Field("oil", "number", meaning="Oil used since the reading before"),
        Field(
            "old_odometer",
            "number",
            meaning="Only when the meter was changed: the old meter's last value",
        ),
    ),
    "conditions": (
        Field(
            "environment",
            required=True,
            listed=True,
            meaning="The depot, city or duty that was measured",
        ),
        Field("variable", required=True, meaning="What was measured, such as mean speed"),
        Field("value", "number", required=True, signed=True, meaning="The measured value"),
        Field("unit", meaning="What the number is measured in"),
    ),
    "parts": (
        Field("part", required=True, meaning="The part's name"),
        Field("code", meaning="Its number, which a card may give in place of name and system"),
        Field("system", meaning="The system that it belongs to"),
        Field("system_code", meaning="That system's code"),
        Field("fitted", "number", meaning="How many of it a vehicle has"),
    ),
    "reminders": (
        Field(
            "vehicle",
            required=True,
            listed=True,
            meaning="The name or number that the fleet uses for the vehicle",
        ),
        Field("reminder", required=True, meaning="A service plan's name, or another such as Tax"),
        Field("last_done_on", "date", meaning="When it was last done"),
        Field("last_done_odometer", "number", meaning="The meter then"),
        Field("due_on", "date", meaning="When it is next due"),
        Field("due_odometer", "number", meaning="The meter at which it is next due"),
        Field("every_months", "number", meaning="How often it comes back, such as 12"),
    ),
}

# What a file of cards or readings may say about its vehicles as well.
VEHICLE_DETAILS = tuple(
    field for field in FIELDS["vehicles"] if field.name in ("model", "class", "year")
)


def stored_fields(kind: RecordKind, where: Stored = Stored.ON_RECORD) -> list[Field]:
    return [field for field in FIELDS[kind] if field.stored is where]


def columns(kind: RecordKind, where: Stored = Stored.ON_RECORD) -> list[str]:
    """The columns of the table that holds these fields."""
    return [column for field in stored_fields(kind, where) for column in field.columns]


def defaults(kind: RecordKind, where: Stored = Stored.ON_RECORD) -> dict[str, str | bool]:
    """What is stored for an empty cell, by column. A flag that is not given is false."""
    return {
        field.column: field.default or False
        for field in stored_fields(kind, where)
        if field.default or field.type == "flag"
    }
