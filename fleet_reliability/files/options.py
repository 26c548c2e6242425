"""What a user can tell the reader, and what the reader may have to ask."""

import difflib
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from fleet_reliability.errors import FleetError
from fleet_reliability.files.cells import quoted
from fleet_reliability.records.fields import Field
from fleet_reliability.text.formats import integer

Topic = Literal["sheet", "column", "date_order", "decimal", "value"]

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")
TOTALS = ("order", "line")
ANY_OTHER_VALUE = EVERY_SHEET = "*"


@dataclass(frozen=True)
class Question:
    """Something the file does not settle. `choices` maps each answer to its label."""

    topic: Topic
    text: str
    choices: Mapping[str, str]
    field: str = ""
    value: str = ""
    rows: int = 0
    guess: str = ""  # a likely answer, which is only ever offered

    @property
    def option(self) -> str:
        """The answer as the command line takes it."""
        if self.topic == "value":
            return f"--value {shlex.quote(f'{self.field}:{self.value}')}={'|'.join(self.choices)}"
        if self.topic == "column":
            return f"--map {self.field}=COLUMN or --set {self.field}=VALUE"
        if self.topic == "sheet":
            return "--sheet NAME or --sheet '*'"
        return " or ".join(f"--{self.topic.replace('_', '-')} {name}" for name in self.choices)


class UnansweredError(FleetError):
    """The file cannot be read until `questions` are answered."""

    def __init__(self, questions: list[Question], offer: str = "") -> None:
        self.questions = questions
        lines = [f"{question.text} Give {question.option}." for question in questions[:12]]
        if len(questions) > len(lines):
            lines.append(f"There are {integer(len(questions) - len(lines))} more such questions.")
        if offer:
            lines.append(offer)
        super().__init__("\n".join(lines))


@dataclass(frozen=True)
class Options:
    """`columns` maps a field to its heading ("" for none), `constants` to one value for all rows,
    and `values` to replacements for its cells ("" for unknown). `units` states the unit of
    a field's numbers, and `totals` whether an amount on each line of an order is its total."""

    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    date_order: str | None = None
    decimal: str | None = None
    odometer_unit: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    totals: str | None = None

    def check_field_names(self, fields: Sequence[Field]) -> None:
        names = [each.name for each in fields]
        for name in (*self.columns, *self.constants, *self.values, *self.units):
            if name not in names:
                close = difflib.get_close_matches(name.lower(), names, n=1)
                hint = (
                    f"Did you mean {close[0]}?" if close else f"The fields are {', '.join(names)}."
                )
                raise FleetError(f"There is no field {quoted(name)}. {hint}")

    def answered(self, question: Question, answer: str) -> "Options":
        if question.topic == "column":
            return replace(self, columns={**self.columns, question.field: answer})
        if question.topic == "value":
            known = {**self.values.get(question.field, {}), question.value: answer}
            return replace(self, values={**self.values, question.field: known})
        change: dict[str, Any] = {question.topic: answer}
        return replace(self, **change)
