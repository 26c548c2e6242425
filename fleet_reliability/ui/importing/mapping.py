"""Which field each column goes to, and what each of its keywords means."""

from functools import partial

import streamlit as st

from fleet_reliability.files import importer, keywords
from fleet_reliability.files.cells import quoted
from fleet_reliability.files.reader import Reading
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.records.importing.notes import Assumed
from fleet_reliability.ui import show
from fleet_reliability.ui.importing import questions
from fleet_reliability.ui.importing.draft import Draft, field_label
from fleet_reliability.ui.text import literal

_MOST_WORDS_SHOWN = 30
_DECISIVE = ("kind", "status")
_UNKNOWN_WORDS = (Assumed.UNKNOWN_KINDS, Assumed.UNKNOWN_STATUSES)


def columns(draft: Draft, reading: Reading) -> None:
    table = reading.table
    show.subheader("Columns")
    source = (
        "as in your last file with these headings"
        if draft.remembered
        else "by their headings and values"
    )
    show.caption(f"Matched {source}. Change any that is wrong.")
    choices = ["", *(each.name for each in importer.fields_of(draft.kind))]
    with st.container(horizontal=True):
        for heading in table.headings:
            held = [name for name, each in reading.columns.items() if each == heading]
            with st.container(width=208, gap="xxsmall"):
                draft.select(
                    f"column-{heading}",
                    literal(heading),
                    choices,
                    held[0] if held else "",
                    partial(_assign, draft, heading, held),
                    format_func=lambda name: field_label(name) if name else "– not imported –",
                )
                show.caption(", ".join(map(_short, table.examples(heading, 2))) or "(empty)")
                _guess(draft, reading, heading, held)
    questions.units(draft, reading)
    _meanings(draft, reading)
    _constants(draft)


def _guess(draft: Draft, reading: Reading, heading: str, held: list[str]) -> None:
    """Mark a column that was read by a guess, or offer the field that it may hold."""
    if reading.mapping.guessed & set(held):
        st.badge("A guess: check it", icon=":material/help:", color="orange")
    for name, offered in reading.mapping.offered.items():
        if offered == heading:
            st.button(
                f"Is it {field_label(name).lower()}? Use it",
                icon=":material/help:",
                type="tertiary",
                key=f"import-{draft.token}-offer-{name}",
                on_click=partial(_assign, draft, heading, held, name),
            )


def _short(example: str) -> str:
    return quoted(example if len(example) < 14 else f"{example[:12]}…")


def _assign(draft: Draft, heading: str, held: list[str], name: str) -> None:
    chosen = {**draft.options.columns, **dict.fromkeys(held, "")}
    draft.change(columns=chosen | ({name: heading} if name else {}))


def _meanings(draft: Draft, reading: Reading) -> None:
    words = [
        (target, text, meaning)
        for target in FIELDS[draft.kind]
        for text, meaning in reading.values.get(target.name, {}).items()
        if text != meaning
    ]
    if not words:
        return
    # Words that were not understood come first, and in view if they decide how rows count.
    words.sort(key=lambda word: (bool(word[2]), word[0].name not in _DECISIVE))
    unknown = any(note.code in _UNKNOWN_WORDS for note in reading.notes)
    with st.expander("How words are read", expanded=unknown), st.container(horizontal=True):
        for target, text, meaning in words[:_MOST_WORDS_SHOWN]:
            draft.select(
                f"meaning-{target.name}-{text}",
                literal(f"{field_label(target.name)}: {text}"),
                ["", *keywords.choices_of(target)],
                meaning,
                partial(_mean, draft, target.name, text),
                format_func=lambda choice: keywords.label(choice) or "not stated",
                width=208,
            )


def _mean(draft: Draft, name: str, text: str, meaning: str) -> None:
    values = draft.options.values
    draft.change(values={**values, name: {**values.get(name, {}), text: meaning}})


def _constants(draft: Draft) -> None:
    with st.expander("The same value for every row"):
        names = st.multiselect(
            "Fields that the file lacks, such as its workshop",
            [each.name for each in FIELDS[draft.kind]],
            format_func=field_label,
            key=f"import-{draft.token}-constants",
        )
        for name in dict.fromkeys([*names, *draft.options.constants]):
            questions.constant(draft, name, f"{field_label(name)} of every row")
