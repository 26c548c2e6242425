"""Empty files with the right headings, and what each field means."""

import pandas as pd

from fleet_reliability.files.export import to_csv, to_xlsx
from fleet_reliability.records.fields import FIELDS, Field, RecordKind

_MEANINGS = {
    "vehicle": "The name or number that the fleet uses for the vehicle",
    "registration": "Number plate",
    "vin": "Vehicle identification number",
    "model": "Make and model",
    "environment": "The depot, city or duty that the vehicle runs in",
    "environment_since": "When the vehicle moved to that environment",
    "unit": "What the number is measured in",
    "in_service_on": "When the vehicle was new",
    "observed_from": "From when all its repairs are recorded",
    "observed_from_odometer": "The odometer on that day; 0 if it was new",
    "retired_on": "When it left the fleet",
    "opened_at": "When the vehicle came in",
    "closed_at": "When it was ready again",
    "work_order": "The visit's number; rows that share one are one visit",
    "status": "Where the work stands; done if empty",
    "odometer": "The meter, in the vehicle's own unit",
    "system": "What was worked on, such as Brakes",
    "part": "The part within that system",
    "quantity": "How many of the part",
    "kind": "Why the work was done; corrective, a failure, if empty",
    "renewed": "Whether the work left the system as good as new",
    "failure_mode": "How it failed, such as Leak",
    "cause": "Why it failed",
    "remedy": "What was done, such as Replaced",
    "labour_hours": "Hours worked on this job",
    "downtime_hours": "Hours out of service for the whole visit",
    "labour_cost": "Cost of labour",
    "parts_cost": "Cost of parts",
    "cost": "Total cost; negative for a credit",
    "workshop": "Where the work was done",
    "mechanic": "Who did it",
    "description": "Free text",
    "bay": "The bay in the workshop",
    "priority": "How urgent the work is",
    "odometer_doubtful": "Whether the odometer is known to be unreliable",
    "read_on": "The day of the reading",
    "fuel": "Fuel used since the reading before",
    "oil": "Oil used since the reading before",
    "old_odometer": "Only when the meter was changed: the old meter's last value",
    "variable": "What was measured, such as mean speed",
    "value": "The measured value",
}
_FORMS = {
    "text": "text",
    "date": "2024-05-31",
    "moment": "2024-05-31 or 2024-05-31 14:30",
    "number": "a number",
    "hours": "1.5 or 1:30",
    "money": "1204.50",
    "flag": "yes or no",
}


def meaning(field: Field) -> str:
    return _MEANINGS.get(field.name, "")


def field_guide(kind: RecordKind) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Field": field.name,
            "Needed": "yes" if field.required else "",
            "Holds": meaning(field),
            "Written as": ", ".join(field.choices) or _FORMS[field.type],
        }
        for field in FIELDS[kind]
    )


def csv_template(kind: RecordKind) -> bytes:
    return to_csv(_empty(kind))


def xlsx_template(kind: RecordKind) -> bytes:
    """Headings only, so that no example is imported by mistake. A second sheet explains them."""
    return to_xlsx({kind.capitalize(): _empty(kind), "Guide": field_guide(kind)}, verbatim=False)


def _empty(kind: RecordKind) -> pd.DataFrame:
    # Text columns are formatted as text, so a spreadsheet keeps 00175 and 2500/12 as typed.
    return pd.DataFrame(
        {
            field.name: pd.Series(dtype="str" if field.type == "text" else float)
            for field in FIELDS[kind]
        }
    )
