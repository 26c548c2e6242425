"""One column on its way to a field. Each distinct cell is read once."""

import dataclasses
from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import keywords, units
from fleet_reliability.files.cells import (
    UNKNOWN_TEXT,
    UNKNOWN_VALUE,
    blank_out,
    matches,
    present,
    quoted,
    tidy,
    unguard,
)
from fleet_reliability.files.dates import NO_DATE
from fleet_reliability.files.grid import Column
from fleet_reliability.files.headings import split_unit
from fleet_reliability.files.options import ANY_OTHER_VALUE, Options
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field

NUMERIC = ("number", "hours", "money")
DATED = ("date", "moment")


@dataclasses.dataclass
class Cells:
    """A column as `distinct[codes]`, null where unknown. `faults` are by distinct cell."""

    field: Field
    heading: str
    distinct: pa.Array
    codes: np.ndarray
    # A workbook's real numbers, by row; their cells are null in `distinct`.
    numbers: np.ndarray | None = None
    unit: str = ""
    # `distinct` as the file has it, before the user's replacements.
    written: pa.Array | None = None
    faults: dict[int, str] = dataclasses.field(default_factory=dict)

    def text(self, position: int) -> str:
        return self.distinct[position].as_py()

    def first_row(self, marked: np.ndarray) -> int:
        """The position of the first row whose distinct cell is marked."""
        return int(marked[self.codes].argmax())

    def blame(self, marked: np.ndarray, complaint: str) -> None:
        positions = np.flatnonzero(marked & present(self.distinct))
        texts = self.distinct.take(positions).to_pylist()
        for position, text in zip(positions.tolist(), texts, strict=True):
            self.faults.setdefault(position, f"{quoted(text)} {complaint}")

    @property
    def faulty(self) -> np.ndarray:
        marked = np.zeros(len(self.distinct), dtype=bool)
        marked[list(self.faults)] = True
        return marked[self.codes]

    @property
    def blank(self) -> np.ndarray:
        unknown = ~present(self.distinct)[self.codes]
        return unknown if self.numbers is None else unknown & np.isnan(self.numbers)

    def strings(self, values: pa.Array) -> pd.api.extensions.ExtensionArray:
        return pd.array(values.take(self.codes), dtype="str")


def gather(table: Table, target: Field, heading: str | None, options: Options) -> Cells:
    """A column's cells, tidied, with the user's replacements and constant put in."""
    column = table.columns[heading] if heading else Column(pa.repeat("", len(table.rows)))
    replacements = options.values.get(target.name, {})
    cells, numbers = column.cells, None
    if target.type in NUMERIC and column.numbers is not None and not replacements:
        numbers = column.numbers
        cells = pc.if_else(np.isnan(numbers), cells, "")
    if target.type in NUMERIC and column.merged is not None and target.name != "odometer":
        # A cost merged down three rows was spent once.
        cells = pc.if_else(column.merged, "", cells)
        numbers = None if numbers is None else np.where(column.merged, np.nan, numbers)
    encoded = cells.dictionary_encode()
    written = tidy(encoded.dictionary, plain_digits=target.type != "text")
    distinct = written if table.verbatim else unguard(_without_unknown(written, target))
    if replacements:
        distinct = _replaced(written, distinct, target, replacements)
    if target.name in options.constants:
        constant = tidy(pa.array([options.constants[target.name]], pa.string()))
        distinct = pc.coalesce(distinct, constant[0])
    unit = split_unit(heading or "", target.type)[1]
    unit = unit or units.unit_of(table.units.get(heading or "", ""), target.type) or ""
    if "odometer" in target.name and not unit:
        unit = units.unit_of(heading or "", target.type) or options.odometer_unit or ""
    return Cells(
        target, heading or target.name, distinct, encoded.indices.to_numpy(), numbers, unit, written
    )


def _without_unknown(cells: pa.Array, target: Field) -> pa.Array:
    if target.type != "text":
        unknown = matches(cells, f"(?i)^(?:{UNKNOWN_VALUE})$")
        return blank_out(
            cells, unknown | matches(cells, NO_DATE) if target.type in DATED else unknown
        )
    unknown = matches(cells, f"(?i)^(?:{UNKNOWN_TEXT})$")
    if unknown.any():
        others = cells.filter(~unknown).drop_null()
        if len(others) and matches(others, "^[A-Z]{2}$").all():
            # Among IE, PN and HA, NA is one more code.
            unknown &= ~matches(cells, "^NA$")
    return blank_out(cells, unknown)


def _replaced(
    written: pa.Array, distinct: pa.Array, target: Field, replacements: Mapping[str, str]
) -> pa.Array:
    choices = keywords.choices_of(target)
    for value in replacements.values():
        if choices and value and not keywords.translate([value], target)[0]:
            raise FleetError(
                f"{quoted(value)} is not a value of {target.name}. Use {', '.join(choices)}."
            )
    old = tidy(pa.array(list(replacements), pa.string()), plain_digits=target.type != "text")
    new = tidy(pa.array(list(replacements.values()), pa.string()))
    found = pc.index_in(pc.utf8_lower(written), pc.utf8_lower(old))
    distinct = pc.if_else(found.is_valid(), new.take(found), distinct)
    if choices and ANY_OTHER_VALUE in replacements:
        meanings = keywords.translate(distinct.to_pylist(), target)
        unknown = present(distinct) & np.array([not each for each in meanings], dtype=bool)
        distinct = pc.if_else(unknown, new[list(replacements).index(ANY_OTHER_VALUE)], distinct)
    return distinct
