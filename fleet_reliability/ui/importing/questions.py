"""What the file leaves open, and the formats that the user can overrule."""

from functools import partial

import streamlit as st

from fleet_reliability.files import keyword_columns
from fleet_reliability.files.columns import unit_above
from fleet_reliability.files.options import EVERY_SHEET, Question
from fleet_reliability.files.reader import Reading
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.records.fleet.settings import fleet_unit
from fleet_reliability.text.formats import count, integer
from fleet_reliability.ui import session, show
from fleet_reliability.ui.importing.draft import Draft, field_label
from fleet_reliability.ui.text import literal

_MOST_WORDS_SHOWN = 24
_EMPTY_MEANS = {
    "kind": "not stated (counts as corrective)",
    "status": "not stated (counts as done)",
}
_FOUND = "Found from the file"
_FORMATS = {
    "date_order": ("Dates", {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}),
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "totals": (
        "An amount on every line of an order",
        {"order": "Is the order's total", "line": "Is each line's own"},
    ),
    "encoding": (
        "Letters",
        {
            "utf-8": "UTF-8",
            "cp1250": "Central European (cp1250)",
            "iso8859-2": "Central European (ISO 8859-2)",
            "cp1252": "Western (cp1252)",
            "cp1251": "Cyrillic (cp1251)",
            "cp1257": "Baltic (cp1257)",
            "cp1254": "Turkish (cp1254)",
            "cp1253": "Greek (cp1253)",
            "cp1255": "Hebrew (cp1255)",
            "cp1256": "Arabic (cp1256)",
            "cp874": "Thai (cp874)",
            "cp932": "Japanese (cp932)",
            "cp949": "Korean (cp949)",
            "gb18030": "Chinese (GB 18030)",
            "big5": "Traditional Chinese (Big5)",
        },
    ),
}
_METERS = {"km": "Kilometres", "mi": "Miles", "h": "Engine hours"}
_METERS |= {"thousand km": "Thousands of kilometres", "thousand mi": "Thousands of miles"}
_SPANS = {"h": "Hours", "min": "Minutes", "s": "Seconds", "days": "Days"}
_UNITS = {
    "odometer": ("The odometers are in", _METERS),
    "labour_hours": ("Labour is in", _SPANS),
    "downtime_hours": ("Downtime is in", _SPANS),
}


def ask(draft: Draft) -> None:
    if not draft.asked:
        return
    show.subheader("Questions about this file")
    words: dict[str, list[Question]] = {}
    for question in draft.asked.values():
        if question.topic == "value":
            words.setdefault(question.field, []).append(question)
        elif question.topic == "column":
            _column(draft, question)
        else:
            _choice(draft, question, getattr(draft.options, question.topic))
    for name, questions in words.items():
        _words(draft, name, questions)


def formats(draft: Draft) -> None:
    sheets = draft.table.sheets if draft.table else ()
    with st.expander("Formats" + " and sheet" * (len(sheets) > 1)), st.container(horizontal=True):
        for option, (label, choices) in _FORMATS.items():
            if {"encoding": not sheets, "totals": draft.kind == "cards"}.get(option, True):
                _option(draft, option, label, {"": _FOUND, **choices})
        if draft.table and len(sheets) > 1:
            on_choice = partial(_set_option, draft, "sheet")
            names = {name: name for name in sheets} | {EVERY_SHEET: "Every sheet"}
            options = {"format_func": names.get, "width": 260}
            draft.select("sheet", "Sheet", list(names), draft.table.sheet, on_choice, **options)


def units(draft: Draft, reading: Reading) -> None:
    """The unit of each column that has one, as the file names it or as it is assumed."""
    with st.container(horizontal=True):
        for name, (label, choices) in _UNITS.items():
            if name in reading.columns and f"{name}_unit" not in reading.columns:
                draft.select(
                    f"unit-{name}",
                    label,
                    ["", *choices],
                    draft.options.units.get(name, ""),
                    partial(_set_unit, draft, name),
                    format_func={"": _unstated(draft, reading, name), **choices}.get,
                    width=300,
                )


def _unstated(draft: Draft, reading: Reading, name: str) -> str:
    (target,) = (each for each in FIELDS[draft.kind] if each.name == name)
    heading = reading.columns[name]
    unit = unit_above(heading, reading.table.units.get(heading, ""), target)
    label = _UNITS[name][1].get(f"{'thousand ' * (unit.times == 1000)}{unit.name}")
    if label:
        return f"{label}, as the file says"
    if name == "odometer":
        return f"Each vehicle's own unit, else {fleet_unit(session.database())}"
    return "Hours, unless a cell names its unit"


def _set_unit(draft: Draft, name: str, unit: str) -> None:
    stated = {**draft.options.units, name: unit}
    draft.change(units={each: text for each, text in stated.items() if text})


def _option(draft: Draft, option: str, label: str, choices: dict[str, str]) -> None:
    current, on_choice = getattr(draft.options, option) or "", partial(_set_option, draft, option)
    draft.select(
        option, label, list(choices), current, on_choice, format_func=choices.get, width=300
    )


def _set_option(draft: Draft, option: str, value: str) -> None:
    draft.change(**{option: value or None})


def _choice(draft: Draft, question: Question, current: str | None) -> None:
    draft.select(
        f"{question.topic}-{question.field}-{question.value}",
        literal(question.text),
        list(question.choices),
        current,
        partial(draft.answer, question),
        format_func=question.choices.get,
        placeholder="Choose",
    )


def _column(draft: Draft, question: Question) -> None:
    name = question.field
    _choice(draft, question, draft.options.columns.get(name))
    if any(each.name == name and each.required for each in FIELDS[draft.kind]):
        constant(draft, name, f"Or one {field_label(name).lower()} for every row")


def constant(draft: Draft, name: str, label: str) -> None:
    key = f"import-{draft.token}-constant-{label}"
    st.session_state[key] = draft.options.constants.get(name, "")

    def typed() -> None:
        constants = {**draft.options.constants, name: st.session_state[key].strip()}
        draft.change(constants={each: text for each, text in constants.items() if text})

    st.text_input(label, key=key, on_change=typed, width=400)


def _words(draft: Draft, name: str, questions: list[Question]) -> None:
    answers = draft.options.values.get(name, {})
    labels = {**questions[0].choices, "": _EMPTY_MEANS.get(name, "not stated")}
    waiting = [each for each in questions if each.value not in answers]
    st.text(f"Which {field_label(name).lower()} does each of these words mean?")
    with st.container(horizontal=True):
        for each in [*questions[:_MOST_WORDS_SHOWN], *_next_few(questions, waiting)]:
            draft.select(
                f"word-{name}-{each.value}",
                literal(f"{each.value} ({count(each.rows, 'row')})"),
                list(labels),
                answers.get(each.value),
                partial(draft.answer, each),
                format_func=labels.get,
                placeholder="Choose",
                width=208,
            )

    def answer_the_rest(answer: str) -> None:
        for each in waiting:
            draft.answer(each, answer)

    usual = [each for each in waiting if each.guess]

    def take_the_guess() -> None:
        for each in usual:
            draft.answer(each, each.guess)

    if usual:
        st.text(str(keyword_columns.usual_kinds([each.value for each in usual], option=False)))
        st.button("Use this guess", key=f"import-{draft.token}-guess", on_click=take_the_guess)
    if len(waiting) > 1:
        label = f"Or all {integer(len(waiting))} unanswered words at once"
        options = {"format_func": labels.get, "placeholder": "Choose", "width": 300}
        draft.select(f"rest-{name}", label, list(labels), None, answer_the_rest, **options)


def _next_few(questions: list[Question], waiting: list[Question]) -> list[Question]:
    return [each for each in questions[_MOST_WORDS_SHOWN:] if each in waiting][:6]
