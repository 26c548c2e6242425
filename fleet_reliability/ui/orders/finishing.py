"""An order's jobs, with fields for what they still lack: system, hours, cost and parts."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import card_choices, card_entry, card_search, completing
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, navigation, session
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import jobs, parts, pickers, saving, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal


def draft_of(order_id: int) -> Draft:
    draft = drafts.current(f"finish-{order_id}", {})
    if not session.read_if_up(card_entry.submitted, draft.token):
        return draft
    st.session_state.setdefault("confirmation", tr("The changes are saved."))
    return draft.replace(Draft(draft.name, {}))


def listing(cards: pd.DataFrame, draft: Draft | None, order_id: int) -> None:
    """With a draft, each job asks for what it lacks."""
    if draft:
        saving.notice(draft)
    for job in completing.jobs(cards):
        with st.container(border=True, gap="xsmall"):
            for card in each_row(job):
                _line(card)
            first = next(iter(each_row(job)))
            if words.known(first.description):
                st.text(words.shortened(first.description, 600))
            if draft:
                _fields(draft, first)
    for card in each_row(cards[cards["voided"]]):
        _line(card)
    if draft:
        saving.foot(draft, tr("Save hours, parts and cost"), lambda _: save(draft, order_id, True))


def save(draft: Draft, order_id: int, required: bool = False) -> None:
    db, entries = session.database(), {}
    choices = card_choices.load(db)
    for job in completing.jobs(card_search.of_order(db, order_id)):
        card_id = int(job.index[0])
        if jobs.has_content(draft, card_id):
            system = words.known(job["system"].iloc[0]) or draft.value(f"{card_id}.system")
            entries[card_id] = completing.Entry(
                None if system == WHOLE_VEHICLE else system,
                jobs.number(draft, card_id, "labour_hours"),
                jobs.number(draft, card_id, "cost"),
                parts.entered(draft, card_id, choices, system),
            )
    if entries or required:
        completing.complete(db, order_id, entries, token=draft.token)


def _line(card: Any) -> None:
    cost = card.parts_cost if pd.isna(card.cost) else card.cost
    title = words.joined(
        words.kinds()[card.kind],
        words.named(card.system),
        words.named(card.part),
        card.position,
        words.hours(words.known(card.labour_hours) or None),
        words.money(words.known(cost) or None, session.read(settings.load).currency),
    )
    label = tr("Void: {card}", card=title) if card.voided else title
    navigation.link("repair_card", literal(label), card=str(card.Index))


def _fields(draft: Draft, card: Any) -> None:
    job, choices = int(card.Index), session.read(card_choices.load)
    system = words.known(card.system) or pickers.system(draft, f"{job}.system", choices)
    with inputs.row():
        for name in ("labour_hours", "cost"):
            # What was typed stays in view, even if someone else has filled the field since.
            if pd.isna(getattr(card, name)) or draft.value(f"{job}.{name}"):
                jobs.number_field(draft, job, name, width="stretch")
    parts.several(draft, job, choices, system, words.known(card.description) or "")
