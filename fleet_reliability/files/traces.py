"""Driving traces as telematics units export them, brought to seconds and km/h."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import units
from fleet_reliability.files.cells import quoted
from fleet_reliability.files.headings import heading_key
from fleet_reliability.files.mapping import map_columns
from fleet_reliability.files.numbers import read_numbers
from fleet_reliability.files.opening import read_table
from fleet_reliability.files.options import Options, UnansweredError
from fleet_reliability.files.reader import describe_bad_rows, interpret
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field, FieldType
from fleet_reliability.records.importing.notes import Assumed
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.text.formats import integer

FIELDS = (
    Field("time", "number", required=True),
    Field("speed", "number", required=True),
    Field("load", "number"),
    Field("steering_angle", "number"),
    Field("roughness", "number"),
    Field("vehicle"),
)
SPEED_UNITS = {"km/h": 1.0, "mph": 1.609344, "m/s": 3.6}
TIME_UNITS = {"s": 1.0, "ms": 0.001, "min": 60.0, "h": 3600.0}

_HEADINGS = {
    "time": """timestamp, datetime, date and time, gps time, utc, time utc, timestamp utc, seconds,
        elapsed, elapsed time, time ms, timestamp ms, epoch, unix time, t, czas""",
    "speed": "vehicle speed, gps speed, velocity, speed mps, speed ms, v, prędkość",
    "load": "load pct, load percent, payload, obciążenie",
    "steering_angle": "steering, steer angle, kąt skrętu",
    "roughness": "road roughness, roughness cm/km, roughness m/km, iri, iri m/km, nierówność",
}
_ALIASES = {name: headings.split(",") for name, headings in _HEADINGS.items()}
# Units that only the whole heading gives away.
_IMPLIED_UNITS = {
    heading_key(heading): unit
    for unit, headings in {
        "ms": ("time ms", "timestamp ms"),
        "m/s": ("speed mps", "speed ms"),
        "m/km": ("roughness m/km", "iri", "iri m/km"),
    }.items()
    for heading in headings
}
# Beyond these, a value is a unit's code for "no signal".
_POSSIBLE = {
    "speed": (0, 500),
    "load": (0, 1_000),
    "steering_angle": (-1_500, 1_500),
    "roughness": (0, 10_000),
}
_CLOCK_ONLY = re.compile(r"\d+:\d\d:\d\d(?:[.,]\d+)?")
_NUMBER = re.compile(r"[-+]?[\d.,' ]+(?:[eE][-+]?\d+)? ?[a-z]*")
_FRACTION = r":\d\d:\d\d[.,](?P<digits>\d{1,9})"
_OFFSET = r":\d\d(?:[.,]\d+)? ?(?:UTC|GMT)?(?P<sign>[-+])(?P<hours>\d\d):?(?P<minutes>\d*)\s*$"
_EPOCH_IN_MS = 1e11
_DAYS = (32_874, 73_051)  # 1990 to 2100
_SHORTEST_STEP = 0.004  # in seconds, 250 samples a second; in days, one in six minutes
# The reader's remarks that do not hold here, where offsets and units are applied afterwards.
_NOT_OF_TRACES = (Assumed.TIME_ZONE, Assumed.HOURS)


@dataclass(frozen=True)
class TraceFile:
    """A frame of `seconds` and channels for each vehicle; the key is "" if the file names none."""

    traces: dict[str, pd.DataFrame]
    warnings: list[str]


def read_traces(
    source: Path | str | bytes,
    options: Options | None = None,
    *,
    speed_unit: str | None = None,
    time_unit: str | None = None,
    skip_bad_rows: bool = False,
) -> TraceFile:
    """Read a trace file. A stated unit beats the file's; an empty cell is a missing sample."""
    options = options or Options()
    table = read_table(source, FIELDS, options, _ALIASES)
    mapping = map_columns(table, FIELDS, options, _ALIASES)
    headings = mapping.columns
    if mapping.questions:
        raise UnansweredError(mapping.questions)
    if not {"time", "speed"} <= headings.keys():
        raise FleetError("A trace needs a column for its time and one for its speed.")
    table = _without_unit_row(table, headings["time"])
    time_type = _time_type(table.examples(headings["time"], 20))
    fields = [Field("time", time_type, required=True)]
    fields += [replace(field, required=False) for field in FIELDS[1:]]
    columns = {field.name: headings.get(field.name, "") for field in FIELDS}
    reading = interpret(table, fields, replace(options, columns=columns))
    if reading.questions:
        raise UnansweredError(reading.questions)
    warnings = [str(note) for note in reading.notes if note.code not in _NOT_OF_TRACES]
    if len(reading.bad_rows):
        if not skip_bad_rows:
            faults = describe_bad_rows(reading.bad_rows)
            raise FleetError(f"{faults}\nNothing was imported. Correct or skip the bad rows.")
        warnings.append(f"Skipped as unreadable: {_rows(reading.bad_rows['row'].tolist())}.")
    frame = reading.frame
    if frame.empty:
        raise FleetError("The file has no samples.")
    found = {name: _unit(table, heading) for name, heading in headings.items()}
    found |= {name: unit for name, unit in (("speed", speed_unit), ("time", time_unit)) if unit}
    samples = _channels(frame, found, warnings)
    if time_type == "number" and not found["time"] and _are_day_numbers(frame["time"]):
        warnings.append(str(Assumed.DAY_NUMBERS(field="time")))
        seconds = (frame["time"].to_numpy(float) * 86_400).round(3)
    else:
        seconds = _seconds(frame, table, headings["time"], time_type, found["time"])
    samples.insert(0, "seconds", seconds)
    vehicles = frame["vehicle"].fillna("") if "vehicle" in frame else None
    traces = {"": samples}
    if vehicles is not None and vehicles.nunique() > 1:
        traces = {str(name): rows for name, rows in samples.groupby(vehicles)}
    return TraceFile({name: _from_zero(rows, warnings) for name, rows in traces.items()}, warnings)


def _rows(rows: list[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {RowNumbers().names(rows)}"


def _without_unit_row(table: Table, time_heading: str) -> Table:
    """Take out a row of units that the reader missed, as it takes a lone `s` for a name."""
    if not len(table.rows):
        return table
    first = table.text(table.rows[:1]).iloc[0].fillna("").str.strip(" ()[]")
    if first[time_heading] not in TIME_UNITS:
        return table
    rest = np.arange(1, len(table.rows))
    columns = {heading: column.take(rest) for heading, column in table.columns.items()}
    return replace(table, columns=columns, rows=table.rows[rest], units=dict(first))


def _time_type(examples: list[str]) -> FieldType:
    def mostly(pattern: re.Pattern[str]) -> bool:
        return 2 * sum(bool(pattern.fullmatch(text)) for text in examples) >= len(examples)

    compact_dates = mostly(re.compile(r"20\d{12}"))
    if mostly(_NUMBER) and not compact_dates:
        return "number"
    return "hours" if mostly(_CLOCK_ONLY) else "moment"


def _are_day_numbers(times: pd.Series) -> bool:
    """46096.3333 may be a spreadsheet's date or seconds since midnight. The steps tell which."""
    steps = np.diff(np.unique(times))
    return bool(times.between(*_DAYS).all() and len(steps) and np.median(steps) < _SHORTEST_STEP)


def _unit(table: Table, heading: str) -> str:
    in_cells = read_numbers(pa.array(table.examples(heading, 1), pa.string()), "number").units
    in_row = table.units.get(heading, "")
    return (
        _IMPLIED_UNITS.get(heading_key(heading))
        or units.split_unit(heading, "number")[1]
        or units.unit_of(in_row, "number")
        or "".join(in_cells)
    )


def _factor(name: str, unit: str, known: dict[str, float]) -> float:
    if unit and unit not in known:
        raise FleetError(f"The {name} is in {quoted(unit)}. It must be in {', '.join(known)}.")
    return known.get(unit, 1.0)


def _channels(frame: pd.DataFrame, found: dict[str, str], warnings: list[str]) -> pd.DataFrame:
    samples = frame[[name for name in _POSSIBLE if name in frame]].astype(float)
    if not found["speed"]:
        warnings.append("The file gives no unit for the speed, so it was read as km/h.")
    samples["speed"] *= _factor("speed", found["speed"], SPEED_UNITS)
    if found.get("roughness") == "m/km":
        samples["roughness"] *= 100
    if found.get("load", "") not in ("", "%"):
        warnings.append(
            f"The load is in {found['load']} and was left out. Give it as % of the permitted load."
        )
        samples = samples.drop(columns="load")
    for name in list(samples):
        low, high = _POSSIBLE[str(name)]
        impossible = (samples[name] < low) | (samples[name] > high)
        if impossible.any():
            rows = _rows(samples.index[impossible].tolist())
            warnings.append(
                f"A {name} outside {integer(low)} to {integer(high)} is read as unknown: {rows}."
            )
            samples[name] = samples[name].mask(impossible)
    return samples


def _seconds(
    frame: pd.DataFrame, table: Table, heading: str, time_type: FieldType, unit: str
) -> np.ndarray:
    if time_type == "number":
        numbers = frame["time"].to_numpy(float)
        unit = unit or ("ms" if np.median(numbers) > _EPOCH_IN_MS else "s")
        return numbers * _factor("time", unit, TIME_UNITS)
    if time_type == "hours":
        # A clock without a date starts again at midnight.
        seconds = np.unwrap(np.rint(frame["time"].to_numpy(float) * 3600), period=86_400)
    else:
        seconds = frame["time"].to_numpy("datetime64[s]").astype(float)
    # The reader keeps whole seconds of the wall clock; a trace needs the rest of what is written.
    cells = table.columns[heading].cells.take(np.searchsorted(table.rows, frame.index))
    fraction = _parts(cells, _FRACTION)
    offset = _parts(cells, _OFFSET)
    shift = (_numbers(offset[1]) * 3600 + _numbers(offset[2]) * 60) * np.where(
        np.asarray(offset[0]) == "-", -1, 1
    )
    digits = np.asarray(pc.utf8_length(fraction[0]))
    return seconds + _numbers(fraction[0]) / 10.0**digits - shift


def _parts(cells: pa.Array, pattern: str) -> list[pa.Array]:
    return [part.fill_null("") for part in pc.extract_regex(cells, pattern).flatten()]


def _numbers(digits: pa.Array) -> np.ndarray:
    return np.asarray(pc.utf8_lpad(digits, 1, "0").cast("float64"))


def _from_zero(samples: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    with_speed = samples["seconds"][samples["speed"].notna()]
    if repeats := int(with_speed.duplicated().sum()):
        warnings.append(
            f"{integer(repeats)} samples repeat an earlier sample's time; the first counts."
        )
    return samples.assign(seconds=(samples["seconds"] - samples["seconds"].min()).round(6))
