"""The one shape of an answer, which pages, the command line, Python and the report all show."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import pandas as pd

from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import Layout, Message, Template, paragraph
from fleet_reliability.text.tables import Context, plain

_Result = TypeVar("_Result", bound="Result")
# Stands for a table that a result does not have, so that readers need not test for None.
ABSENT = pd.DataFrame()


def table(name: str = "") -> pd.DataFrame:
    """Declares a field as a published table, named as the field is unless `name` is given."""
    return field(default_factory=lambda: ABSENT, metadata={"table": name})


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """What was found, and notes on what was left out or assumed.

    A subclass adds its tables with `table()`, other results as its parts, and whatever else its
    charts and page need as plain fields.
    """

    context: Context = field(default_factory=Context)
    title: str = ""
    findings: Sequence[Message] = ()
    notes: Sequence[Message] = ()

    @property
    def summary(self) -> str:
        return paragraph(self.findings)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """By published name, with those of the parts. Of two with one name, the first counts."""
        found: dict[str, pd.DataFrame] = {}
        for name, rows in self._tables():
            found.setdefault(name, rows)
        return found

    def says(self, code: Template) -> bool:
        return any(each.code is code for each in (*self.findings, *self.notes))

    def name_of(self, rows: pd.DataFrame) -> str:
        """The published name of one of its tables."""
        return next((name for name, each in self._tables() if each is rows), "")

    def to_json(self) -> str:
        answer = {
            "summary": self.summary,
            "tables": {name: json_rows(rows) for name, rows in self.tables.items()},
            "notes": [str(note) for note in self.notes],
            "unit": self.context.unit or None,
        }
        return json.dumps(answer, allow_nan=False)

    def _tables(self) -> Iterator[tuple[str, pd.DataFrame]]:
        for each in fields(self):
            value = getattr(self, each.name)
            if "table" in each.metadata and value is not ABSENT:
                yield each.metadata["table"] or each.name, value
            for part in value if isinstance(value, tuple) else [value]:
                if isinstance(part, Result):
                    yield from part._tables()


def stacked(results: dict[str, _Result], column: str) -> _Result:
    """Results of one kind as one: their tables end to end, with each result's key in `column`."""
    first, tables = next(iter(results.values())), {}
    for name in (each.name for each in fields(first) if "table" in each.metadata):
        pieces = [
            pd.concat([pd.Series(key, rows.index, name=column), rows], axis=1)
            for key, result in results.items()
            if (rows := getattr(result, name)) is not ABSENT
        ]
        tables[name] = pd.concat(pieces, ignore_index=True) if pieces else ABSENT
    changes: dict[str, Any] = {"findings": (), **tables}
    return replace(first, **changes)


def findings_of(parts: Iterable[Result], between: Layout) -> list[Message]:
    """The parts' findings as one summary."""
    return [each for part in parts if part.findings for each in (between(), *part.findings)][1:]


def named(system: str | None) -> str | None:
    """A system for a sentence or a title, which say nothing of the whole vehicle."""
    return None if system == WHOLE_VEHICLE else system


def titled(title: str, system: str | None) -> str:
    return f"{title}: {system}" if named(system) else title


def json_rows(rows: pd.DataFrame) -> list[dict[str, Any]]:
    return [plain(row) for row in rows.to_dict("records")]
