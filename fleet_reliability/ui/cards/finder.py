"""Finding a card."""

from contextlib import suppress
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.jobs.card_search import Search
from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable, translated
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import jobs, views, visit, words
from fleet_reliability.ui.text import literal

TAB = translatable("Find a card")
_PAGE = 20
_LISTS = ("system", "environment", "workshop", "mechanic")
_COSTS = {"least_cost": translatable("Cost from"), "most_cost": translatable("Cost up to")}
_LARGEST_COST = 1e12


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"find-{name}", "persist_state": "session"}


def follow_link() -> None:
    """Open the finder on what a link such as `?find=1&system=Brakes` names, and on nothing else."""
    asked = st.query_params.to_dict()
    if "find" not in asked:
        return
    asked.setdefault("system", asked.get("of", ""))  # see `filters.of_system`
    db = session.database()
    known = {name: card_search.list_names(db, f"{name}s") for name in _LISTS}
    chosen: dict[str, Any] = {
        name: asked.get(name) for name in _LISTS if asked.get(name) in known[name]
    }
    vehicles = vehicle_list.load(db)["name"]
    chosen["vehicle"] = next(iter(vehicles.index[vehicles == asked.get("vehicle")]), None)
    chosen["kind"] = asked.get("kind") if asked.get("kind") in words.KINDS else None
    with suppress(ValueError):
        chosen["since"] = date.fromisoformat(asked.get("since", ""))
    for name in (*_LISTS, "vehicle", "kind", "since", "until", *_COSTS):
        st.session_state[f"find-{name}"] = chosen.get(name)
    st.session_state.update(
        {"find-words": asked.get("words", ""), "find-voided": False, "cards-tab": tr(TAB)}
    )
    for name in ("find", "words", "of", *chosen):
        st.query_params.pop(name, None)


def search() -> None:
    db, labels = session.database(), visit.vehicle_labels()
    ids: dict[str, Any] = {}

    def pick(name: str) -> None:
        known = card_search.list_names(db, f"{name}s")
        shown = {each: words.named(each) if name == "system" else each for each in known}
        chosen = st.selectbox(
            translated(name.capitalize()),
            list(known),
            None,
            shown.__getitem__,
            placeholder=tr("Any"),
            **_kept(name),
        )
        ids[f"{name}_id"] = known.get(chosen or "")

    with jobs.pair():
        ids["vehicle_id"] = st.selectbox(
            tr("Vehicle"),
            list(labels),
            None,
            labels.__getitem__,
            placeholder=tr("Any"),
            **_kept("vehicle"),
        )
        pick("system")
    text = st.text_input(
        tr("Words"),
        type="search",
        placeholder=tr("Work order, part or description"),
        **_kept("words"),
    )
    in_use = any(
        st.session_state.get(f"find-{name}") for name in (*_LISTS[1:], "kind", "since", *_COSTS)
    )
    with st.expander(tr("More filters"), expanded=in_use):
        with jobs.pair():
            pick("environment")
            pick("workshop")
        with jobs.pair():
            pick("mechanic")
            kind = st.selectbox(
                tr("Kind"),
                list(words.KINDS),
                None,
                words.kinds().__getitem__,
                placeholder=tr("Any"),
                **_kept("kind"),
            )
        with jobs.pair():
            since = inputs.day(tr("From"), None, **_kept("since"))
            until = inputs.day(tr("To"), None, **_kept("until"))
        with jobs.pair():
            for name, label in _COSTS.items():
                ids[name] = st.number_input(
                    tr(label),
                    -_LARGEST_COST,
                    _LARGEST_COST,
                    None,
                    100.0,
                    "%g",
                    placeholder=tr("Any"),
                    **_kept(name),
                )
        voided = st.toggle(tr("Show the void cards instead"), **_kept("voided"))
    wanted = Search(since=since, until=until, words=text, voided=voided, kind=kind, **ids)
    earlier, most = st.session_state.get("find-length", (wanted, _PAGE))
    most = most if earlier == wanted else _PAGE
    with st.spinner(tr("Searching…")):
        found = card_search.find(db, wanted, most + 1)
    if found.empty:
        st.info(tr("No card matches.") if wanted != Search() else tr("There are no cards yet."))
    for card in each_row(found.head(most)):
        _line(card)
    if len(found) > most:
        longer = {"find-length": (wanted, most + 2 * _PAGE)}
        st.button(tr("Show older cards"), on_click=st.session_state.update, args=(longer,))


def _cost(card: Any) -> str | None:
    cost = pd.Series([card.labour_cost, card.parts_cost], dtype=float).sum(min_count=1)
    cost = cost if pd.isna(card.cost) else card.cost
    return None if pd.isna(cost) else tr("cost {amount}", amount=formats.number(cost))


def _line(card: Any) -> None:
    hours = words.hours(card.labour_hours)
    title = words.joined(card.opened_at.date(), card.vehicle, words.named(card.system))
    kind = None if card.kind == "corrective" else words.kinds()[card.kind]
    status = None if card.status == "done" else words.plain(card.status)
    details = (
        card.work_order,
        status,
        kind,
        hours,
        _cost(card),
        words.named(card.part),
        card.description,
    )
    with st.container(gap=None):
        views.link(literal(title), "card", card.Index)
        show.caption(words.shortened(words.joined(*details), 120))
