"""Systems and kinds from the cards' text: store what is sure, and decide the rest by groups."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.history import History
from fleet_reliability.classifying import suggestions
from fleet_reliability.classifying.messages import Finding
from fleet_reliability.classifying.review import Review, review
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.jobs import card_texts
from fleet_reliability.text import formats
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.data_quality.messages import UNDO_HINT
from fleet_reliability.ui.text import literal

TITLE = "Read systems and kinds from the descriptions"
_PRECISIONS = (0.8, 0.9, 0.95, 0.98)


def section(history: History) -> None:
    if not session.may(Permission.MANAGE):
        return
    panel = st.expander(TITLE, "classify" in st.query_params, key="classify", on_change="rerun")
    if not panel.open:
        return
    with panel, show.refusals(), st.spinner("Reading the descriptions…"):
        if history.systems:
            _suggestions(history)
        else:
            _first_systems(history)


def _starter(history: History) -> str:
    return suggestions.best_starter(history.db)


def _suggested(history: History) -> suggestions.Suggestions:
    return suggestions.suggest(history.db)


def _reviewed(history: History, precision: float, containing: str) -> Review:
    return review(history.remember(_suggested), precision, containing)


def _first_systems(history: History) -> None:
    starters, best = catalogue.STARTERS, history.remember(_starter)
    st.text("There are no systems yet. Start from a list; you can edit it in Settings.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        starter = st.selectbox(
            "Sort of vehicle",
            list(starters),
            list(starters).index(best),
            starters.__getitem__,
            width=240,
        )
        if st.button("Use these systems", type="primary"):
            added = catalogue.install_starter(session.database(), str(starter))
            show.saved(f"Added {formats.count(added, 'system')}, with their usual parts.")


def _suggestions(history: History) -> None:
    answer, sure = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    precision = sure.selectbox(
        "How many should be right",
        _PRECISIONS,
        _PRECISIONS.index(suggestions.PRECISION),
        formats.percent,
        width=200,
        help="A higher share codes fewer cards.",
    )
    containing = st.session_state.get("classify-containing", "")
    found = history.remember(_reviewed, float(precision or suggestions.PRECISION), containing)
    with answer:
        show.summary(found, key="classify")
    if len(found.sure):
        if sure.button(f"Store on {formats.count(len(found.sure), 'card')}", type="primary"):
            stored = card_texts.store(session.database(), found.sure, confirmed=False)
            show.saved(Finding.STORED(count=stored))
    elif history.named_share:
        with sure:
            navigation.link("reliability", "See what fails")
    _new_systems(found)
    if len(found.groups) or containing:
        _groups(history, found, containing)


def _new_systems(found: Review) -> None:
    if found.new_systems.empty:
        return
    st.caption("Often written, and fitting no system. Add one as a system:")
    with st.container(horizontal=True, gap="xsmall"):
        for name, cards in found.new_systems.to_numpy():
            if st.button(literal(f"{name} ({formats.integer(cards)})"), icon=":material/add:"):
                catalogue.save_entry(session.database(), "systems", None, {"name": name})
                show.saved(f"Added the system {name}.")


def _groups(history: History, found: Review, containing: str) -> None:
    st.text_input("Only descriptions with", key="classify-containing", width=240)
    groups = found.groups.assign(kind=found.groups["kind"].map(words.KINDS))
    st.caption(
        "Like descriptions, the most useful first. Tick a row to decide it; that teaches the rest."
    )
    key = f"-{history.revision[0]}"
    row = show.frame(groups, "description_groups", key=key, selectable=True)
    if row is None and not (containing and len(groups)):
        return
    cards = found.members.index if row is None else found.members.index[found.members == row]
    systems, kinds = in_order(history.systems), list(words.KINDS)
    system, kind = (None, None) if row is None else found.groups.loc[row, ["system", "kind"]]
    with (
        st.form(f"decide{key}-{row}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        place = systems.index(system) if system in systems else None
        system = st.selectbox("System", systems, place, accept_new_options=True, placeholder="None")
        same = kind in (None, "corrective")  # or it would overwrite kinds that were entered
        kind = st.selectbox(
            "Kind of work",
            kinds,
            None if same else kinds.index(str(kind)),
            words.KINDS.__getitem__,
            placeholder="As it is",
        )
        pressed = st.form_submit_button(f"Confirm {formats.count(len(cards), 'card')}")
    if pressed and not (system or kind):
        show.warning("Choose a system or a kind of work.")
    elif pressed:
        suggested = history.remember(_suggested).cards.loc[cards]
        part = suggested["part"].where((suggested["system"] == system) & (suggested["part"] != ""))
        codes = pd.DataFrame({"system": system, "part": part, "kind": kind}, cards, dtype="str")
        stored = card_texts.store(session.database(), codes, confirmed=True)
        show.saved(f"Confirmed {formats.count(stored, 'card')}. {UNDO_HINT}")
