"""The Python interface for notebooks. The package's `__init__` makes its names public."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from fleet_reliability.analysis.common.lives_table import lives_table
from fleet_reliability.analysis.history import Axis, History, Selection, load_history
from fleet_reliability.analysis.reliability import life_table
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.look import Look, Size
from fleet_reliability.errors import FleetError
from fleet_reliability.files import importer
from fleet_reliability.files.options import Options
from fleet_reliability.records import exporting
from fleet_reliability.records.fields import FIELDS, RecordKind
from fleet_reliability.records.storage.database import Database, open_database
from fleet_reliability.reports import analyses, document
from fleet_reliability.reports.folder import write_folder


class Answer:
    """What `analyse` prints as JSON, with its plots. Made by `Fleet.analyse` and `fit_lives`."""

    def __init__(self, _analysis: str, _result: Result) -> None:
        self._analysis, self._result = _analysis, _result
        self.summary: str = _result.summary
        self.tables: dict[str, pd.DataFrame] = {
            name: table.copy() for name, table in _result.tables.items()
        }
        self.notes: list[str] = [str(note) for note in _result.notes]
        self.unit: str = _result.context.unit

    def figures(self) -> dict[str, go.Figure]:
        """The plots by name, each with its title and filters."""
        return {chart.name: images.standalone(chart) for chart in self._charts}

    def save(
        self,
        folder: str | Path,
        formats: Sequence[Literal["png", "svg", "pdf", "html"]] = ("html",),
        *,
        size: str | None = None,
        dpi: int | None = None,
        title: bool = True,
        print_theme: bool = False,
    ) -> None:
        """Write every table and plot into a folder. All formats but HTML need Chrome.

        `size` is as `--plot-size`: "1600x900" in pixels, or "85x60mm".
        """
        look = Look(Size.parse(size) if size else None, print_theme, dpi, title)
        write_folder(self._result, self._charts, Path(folder), formats, look)

    @cached_property
    def _charts(self) -> list[Chart]:
        return analyses.find(self._analysis).charts(self._result)

    def __repr__(self) -> str:
        return f"{self.summary}\nTables: {', '.join(self.tables)}"


@dataclass(frozen=True)
class Imported:
    added: int
    updated: int
    unchanged: int
    rejected: dict[int, str]  # the reason, by the file's row number
    warnings: list[str]


class Fleet:
    """A fleet's database, seen through some filters. Made by `open_fleet`."""

    def __init__(self, _db: Database, _selection: Selection) -> None:
        self._db, self._selection = _db, _selection

    def select(
        self,
        *,
        since: date | str | None = None,
        as_of: date | str | None = None,
        environment: str | Sequence[str] | None = None,
        model: str | Sequence[str] | None = None,
        axis: Axis | None = None,
        vehicle_class: str | Sequence[str] | None = None,
    ) -> "Fleet":
        """The same database with these filters, and no others. Both dates are included.

        An environment, a model or a class is one name or a list of them.
        """
        days = _day(since), _day(as_of)
        return Fleet(self._db, Selection(*days, environment, model, axis, vehicle_class))

    def analyse(self, name: str, **options: Any) -> Answer:
        """An analysis of the command line, with any of its options: `--lead-days` is `lead_days`.

        A repeatable option takes one value or a list, and one of NAME=VALUE pairs a mapping.
        """
        entry = analyses.find(name)
        return Answer(name, entry.analysis(self._history(), entry.read(options)))

    def lives(self, system: str | None = None) -> pd.DataFrame:
        """As `export lives`: one row a life of a system, or of the whole vehicle."""
        return lives_table(self._history(), system)

    def records(self, kind: RecordKind) -> pd.DataFrame:
        """All records of a kind, whatever the filters, with the import fields as columns."""
        return exporting.rows(self._db, _known(kind))[[field.name for field in FIELDS[kind]]]

    def report(self, path: str | Path, *, diagnostics: bool = False) -> None:
        """Write the report as an .html or .pdf file, with or without its appendix."""
        document.write(self._history(), Path(path), diagnostics=diagnostics)

    def import_file(
        self,
        kind: RecordKind,
        path: str | Path,
        *,
        columns: Mapping[str, str] | None = None,
        constants: Mapping[str, str] | None = None,
        values: Mapping[str, Mapping[str, str]] | None = None,
        date_order: Literal["dmy", "mdy", "ymd"] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        sheet: str | None = None,
        skip_bad_rows: bool = False,
        units: Mapping[str, str] | None = None,
        totals: Literal["order", "line"] | None = None,
    ) -> Imported:
        """As `import`; `columns`, `constants`, `values` and `units` are its --map, --set, --value
        and --unit."""
        path = Path(path)
        options = Options(columns or {}, constants or {}, values or {}, date_order, decimal, sheet)
        options = replace(options, units=units or {}, totals=totals)
        reading = importer.read(importer.open_table(path, _known(kind), options), kind, options)
        checked = importer.check(kind, reading, self._db, skip_unknown_words=skip_bad_rows)
        if not skip_bad_rows:
            checked.refuse_bad_rows()
        done = importer.store(
            self._db,
            checked,
            reading.table.headings,
            options,
            source=path.name,
            currency=reading.currency,
        )
        rejected = {each.row: each.reason for each in done.rejected}
        if checked.numbers.sheets:
            rejected = {
                row: f"Row {checked.numbers.name(row)}, {why}" for row, why in rejected.items()
            }
        notes = reading.notes + importer.currency_notes(self._db, reading.currency) + done.notes
        return Imported(done.added, done.updated, done.unchanged, rejected, list(map(str, notes)))

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def _history(self) -> History:
        return load_history(self._db, self._selection)


def open_fleet(database: str | Path | None = None) -> Fleet:
    """Open a file or a postgresql:// URL, by default the app's own. A new one is created."""
    return Fleet(open_database(database), Selection())


def fit_lives(
    time: ArrayLike,
    failed: ArrayLike,
    *,
    count: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    working_at: ArrayLike | None = None,
    mode: ArrayLike | None = None,
    unit: str = "",
    **options: Any,
) -> Answer:
    """As `fit`, on arrays: `failed` is false where a life was still running at `time`.

    A failure with a `working_at` was last seen working at that age, or at 0 if never.
    """
    asked = FitOptions.read(options, "The fit")
    columns = {
        "time": time,
        "failed": failed,
        "count": count,
        "entry": entry,
        "working_at": working_at,
    }
    try:
        rows = pd.DataFrame(
            {name: np.asarray(each, float) for name, each in columns.items() if each is not None}
        )
        if mode is not None:
            rows["mode"] = pd.array(np.asarray(mode, object), dtype="str")
    except (TypeError, ValueError) as error:
        raise FleetError(
            f"The lives must be arrays of numbers, all of one length: {error}"
        ) from None
    if not rows["failed"].isin([0, 1]).all():
        raise FleetError("Each value of failed must be true or false, or 1 or 0.")
    rows = rows.astype({"failed": bool}).set_axis(rows.index + 1)
    table = life_table.LifeTable.of(rows, unit, families=asked.family, confidence=asked.confidence)
    return Answer("reliability", life_table.analyse(table, asked))


def _day(day: date | str | None) -> date | None:
    try:
        return None if day is None else date.fromisoformat(str(day)[:10])
    except ValueError:
        raise FleetError(f"Give a date as YYYY-MM-DD, not '{day}'.") from None


def _known(kind: RecordKind) -> RecordKind:
    if kind not in FIELDS:
        raise FleetError(f"The kinds of record are {', '.join(FIELDS)}, not '{kind}'.")
    return kind
