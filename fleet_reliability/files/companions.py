"""Columns that say more about another: its time of day, its date in parts, or its unit.

They are mapped like fields, under names such as `opened_at_time` and `odometer_unit`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fleet_reliability.files import headings, units, vocabulary, words
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field

Role = Literal["time", "day", "month", "year", "unit", "currency"]
DATE_PARTS: tuple[Role, ...] = ("day", "month", "year")
# Words that tell the columns of one date, or of one number, from those of another.
_ENDS = frozenset({"open", "close", "report", "create", "failure", "other"})
_SUBJECTS = {
    "odometer": {"meter", "hour_meter", "km_meter", "distance", "reading"},
    "last_done_odometer": set(),
    "due_odometer": set(),
    "labour_hours": {"labour", "work", "man_hours"},
    "downtime_hours": {"downtime", "failure"},
}
_PLAIN = frozenset(
    {"filler", "at", "date", "work", "service", "order", "number", "name", "reading"}
)


@dataclass(frozen=True)
class Companion(Field):
    of: str = ""  # the field that it completes; a currency completes every amount
    role: Role = "unit"


def for_fields(fields: Sequence[Field]) -> list[Companion]:
    found = []
    for field in fields:
        roles: list[Role] = ["time"] if field.type == "moment" else []
        if field.type == "moment" or (field.type == "date" and field.required):
            roles += DATE_PARTS
        if field.name in _SUBJECTS:
            roles.append("unit")
        found += [Companion(f"{field.name}_{role}", of=field.name, role=role) for role in roles]
    if any(field.type == "money" for field in fields):
        found.append(Companion("currency", role="currency"))
    return found


def date_parts(table: Table, field: Field, free: Sequence[str], taken: str = "") -> dict[str, str]:
    """The columns of a date that is written in parts. `taken` is a column that lacks the year."""
    wanted = {"close"} if field.name == "closed_at" else _ENDS - {"close", "other"}
    found: dict[str, str] = {}
    for role in DATE_PARTS:
        for heading in free:
            said, contents = words.of(heading), table.contents(heading)
            ends = {each for word in said if "filler" not in word for each in word & _ENDS}
            named = any(role in word for word in said) and all(
                word & {role, *_PLAIN, *_ENDS} for word in said
            )
            if not named or not ends <= wanted or (not ends and not field.required):
                continue
            if role == "year":
                share = contents.whole_numbers(1900, 2100) + contents.whole_numbers(0, 99)
            else:
                # Days that cannot be read make bad rows; only weekdays' names are passed over.
                share = contents.months if role == "month" else 2 * contents.matching(r"\d")
            if share > 0.6:
                found.setdefault(role, heading)
    if taken:
        # "Date" may hold only the day of the month, or the day and the month.
        only_days = table.contents(taken).whole_numbers(1, 31) > 0.6
        found = {role: found[role] for role in DATE_PARTS[2 - only_days :] if role in found}
        found["day"] = taken
        if only_days and "month" not in found:
            return {}
    if "year" not in found or not (taken or "month" in found):
        return {}
    return {f"{field.name}_{role}": heading for role, heading in found.items()}


def find(
    table: Table, companion: Companion, columns: Mapping[str, str], free: Sequence[str]
) -> str | None:
    """The free column that is this time, unit or currency of the `columns` mapped so far."""
    listed = vocabulary.entries(vocabulary.load("headings")["companions"].get(companion.name, ""))
    for heading in free:
        if headings.heading_key(heading) in listed:
            return heading
    if companion.role == "unit" and not _SUBJECTS[companion.of]:
        return companion.name if companion.name in free else None  # as an export writes it
    if companion.role == "currency":
        return _currency(table, columns, free)
    names = (companion.of, *(f"{companion.of}_{role}" for role in DATE_PARTS))
    own = max(
        (columns[name] for name in names if name in columns), key=table.headings.index, default=""
    )
    if companion.role == "time":
        return _time(table, companion, own, free, paired="closed_at_time" in columns)
    return _unit(table, companion, own, free) if companion.role == "unit" and own else None


def _time(
    table: Table, companion: Companion, own: str, free: Sequence[str], *, paired: bool
) -> str | None:
    closing = companion.of == "closed_at"
    own_ends = words.meanings(own) & _ENDS
    found = []
    for heading in free:
        said = words.meanings(heading)
        ends = said & _ENDS
        lasting = said & {"labour", "man_hours", "duration", "total", "min"}
        # "Time down" is a moment, and "Down time" a length of it.
        lasting |= {"downtime"} & words.of(heading)[0] if said else set()
        if lasting or not (ends or "time" in said) or "other" in ends - own_ends:
            continue
        contents = table.contents(heading)
        if not (contents.written_clocks or ("time" in said and contents.clocks > 0.9)):
            continue
        beside = bool(own) and table.headings.index(heading) == table.headings.index(own) + 1
        if closing:
            fits = "close" in ends or (beside and not ends)
        elif "close" in ends:
            fits = False
        elif ends:
            fits = bool(ends & own_ends) or not own_ends or beside
        else:
            # "Repair time", and a bare "Time" of a few hours, may be how long the job took.
            clear = beside or contents.written_clocks
            fits = clear and "work" not in said and (contents.daytime_clocks or (beside and paired))
        if fits:
            found.append((ends != own_ends, not beside, heading))
    return min(found, key=lambda each: each[:2])[2] if found else None


def _unit(table: Table, companion: Companion, own: str, free: Sequence[str]) -> str | None:
    meter = companion.of == "odometer"
    others = {"quantity", "part", "fuel", "volume", "price", "cost"}.union(
        *(subject for name, subject in _SUBJECTS.items() if name != companion.of)
    )
    found = []
    for heading in free:
        contents, said = table.contents(heading), words.meanings(heading)
        kind = "number" if meter else "hours"
        named = [units.in_cell(text, kind, meter=meter) for text in contents.texts]
        about = bool(said & _SUBJECTS[companion.of])
        if said & others and not about:
            continue
        step = table.headings.index(heading) - table.headings.index(own)
        distances = any(unit and unit != "h" for unit in named) and meter
        titled = "unit" in said and about
        enough = any(named) and (titled or contents.share([n is not None for n in named]) > 0.8)
        if enough and (about or distances or step == 1 or (step == -1 and "unit" in said)):
            found.append((not about, abs(step), heading))
    return min(found)[2] if found else None


def _currency(table: Table, columns: Mapping[str, str], free: Sequence[str]) -> str | None:
    amounts = [heading for name, heading in columns.items() if name.endswith("cost")]
    if not amounts:
        return None
    found = []
    for heading in free:
        contents, titled = table.contents(heading), "currency" in words.meanings(heading)
        # One or two letters, such as R and FT, are more often codes of something else.
        clear = contents.matching(r"^(?:\pL{3,}|.*[^A-Za-z].*)$") > 0.5
        known = clear and contents.share(contents.units("money")) > 0.6
        if known or (titled and contents.texts and contents.matching(r"\d") < 0.5):
            place = table.headings.index(heading)
            distance = min(abs(place - table.headings.index(each) - 0.5) for each in amounts)
            found.append((distance, heading))
    return min(found)[1] if found else None
