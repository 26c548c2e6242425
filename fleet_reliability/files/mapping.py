"""Fields to columns: what the user said first, then what the headings say."""

import difflib
from collections.abc import Sequence

from fleet_reliability.errors import FleetError
from fleet_reliability.files import keywords
from fleet_reliability.files.cells import quoted
from fleet_reliability.files.headings import Aliases, Headings, heading_key
from fleet_reliability.files.options import Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field


def map_columns(
    table: Table, fields: Sequence[Field], options: Options, aliases: Aliases | None = None
) -> tuple[dict[str, str], list[Question]]:
    """The heading for each field that has one, and a question for each that needs one."""
    _check_field_names(fields, options)
    known = Headings(fields, aliases)
    columns = {name: _heading(table, text) for name, text in options.columns.items() if text}
    open_fields = [
        field
        for field in fields
        if field.name not in options.columns and field.name not in options.constants
    ]
    questions = []
    # A field's own name is matched first, so that no other field's synonym takes its column.
    for own_name in (True, False):
        for field in list(open_fields):
            free = [heading for heading in table.headings if heading not in columns.values()]
            keys = known.sure[field.name][:1] if own_name else known.sure[field.name]
            found = known.best(field.name, keys, free)
            if not own_name:
                found = found or known.best(field.name, known.doubtful[field.name], free)
                doubtful = not known.best(field.name, keys, found)
                found = [each for each in found if _could_hold(table, each, field, doubtful)]
            if len(found) > 1:
                text = f"{' and '.join(map(quoted, found))} could each be {field.name}. Which is?"
                questions.append(Question("column", text, {h: h for h in found}, field.name))
            elif found:
                columns[field.name] = found[0]
            if found:
                open_fields.remove(field)
    for field in open_fields:
        if field.required and not _use_stand_in(table, field, fields, known, columns):
            listed = ", ".join(map(quoted, table.headings[:30]))
            text = f"No column was recognised as {field.name}. The file has {listed}."
            questions.append(Question("column", text, {h: h for h in table.headings}, field.name))
    for field in fields:
        unmapped = options.columns.get(field.name) == "" and field.name not in options.constants
        if field.required and unmapped:
            text = f"Every row needs {field.name}."
            questions.append(Question("column", text, {h: h for h in table.headings}, field.name))
    return {field.name: columns[field.name] for field in fields if field.name in columns}, questions


def _check_field_names(fields: Sequence[Field], options: Options) -> None:
    names = [field.name for field in fields]
    for name in (*options.columns, *options.constants, *options.values):
        if name not in names:
            close = difflib.get_close_matches(name.lower(), names, n=1)
            hint = f"Did you mean {close[0]}?" if close else f"The fields are {', '.join(names)}."
            raise FleetError(f"There is no field {quoted(name)}. {hint}")


def _heading(table: Table, text: str) -> str:
    if text in table.columns:
        return text
    for heading in table.headings:
        if heading_key(heading) == heading_key(text):
            return heading
    listed = ", ".join(map(quoted, table.headings[:30]))
    raise FleetError(f"The file has no column {quoted(text)}. It has {listed}.")


def _could_hold(table: Table, heading: str, field: Field, doubtful: bool) -> bool:
    """Whether a column known only by a synonym has the right sort of values."""
    examples = table.examples(heading, 20)
    if field.type in ("date", "moment"):
        # "Completed" may hold yes or no, and "Start time" a time without its day.
        dated = [sum(map(str.isdigit, text)) >= 4 and ":" not in text[:3] for text in examples]
        return any(dated) or not examples
    if doubtful:
        meanings = keywords.translate(examples, field)
        return any(meanings)
    return True


def _use_stand_in(
    table: Table, field: Field, fields: Sequence[Field], known: Headings, columns: dict[str, str]
) -> bool:
    for stand_in in known.stand_ins[field.name]:
        for heading in known.best(field.name, [stand_in], table.headings)[:1]:
            holder = next((each for each in fields if columns.get(each.name) == heading), None)
            if holder is not None and holder.type == "choice":
                # "Unit" holds either km and mi, or the vehicles' numbers.
                if any(keywords.translate(table.examples(heading, 20), holder)):
                    continue
                del columns[holder.name]
            columns[field.name] = heading
            return True
    return False
