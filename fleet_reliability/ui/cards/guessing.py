"""The system and the kind of work, filled in from a job's description."""

import math
from contextlib import suppress
from functools import cache

import pandas as pd
import streamlit as st

from fleet_reliability.classifying.suggestions import SystemGuesser
from fleet_reliability.classifying.vocabulary import Vocabulary
from fleet_reliability.classifying.words import Texts
from fleet_reliability.errors import StorageError
from fleet_reliability.records.jobs import card_search, card_texts
from fleet_reliability.records.storage.database import Database
from fleet_reliability.ui import session
from fleet_reliability.ui.cards.draft import Draft


def fill_in(draft: Draft, job: int) -> None:
    """Never over what someone chose, or what the card already had."""
    if draft.versions:
        return
    description = draft.value(f"{job}.description") or ""
    offer(draft, f"{job}.kind", _kind(description), "corrective")
    if session.outage() or draft.value(f"{job}.part"):  # the part goes with the present system
        return
    with suppress(StorageError):
        offer(draft, f"{job}.system", _system(description), None)


def is_guess(draft: Draft, field: str) -> bool:
    return draft.memo.get(field) is not None and draft.memo[field] == draft.value(field)


def offer(draft: Draft, field: str, guess: str | None, empty: str | None) -> None:
    if draft.value(field, empty) == (draft.memo.get(field) or empty):
        draft.memo[field] = None if guess == empty else guess
        draft.put(field, guess)


def _kind(description: str) -> str:
    texts = Texts.distinct(pd.Series([description]))[0]
    return str(_vocabulary().read(texts)["kind"].iloc[0] or "corrective")


def _system(description: str) -> str | None:
    db = session.database()
    # It is learnt anew when the systems change, or the cards have grown by a few percent.
    grown = int(25 * math.log1p(card_texts.latest_id(db)))
    systems = tuple(card_search.list_names(db, "systems"))
    return _guesser(db, (str(db.engine.url), systems, grown))(description)


@cache
def _vocabulary() -> Vocabulary:
    return Vocabulary([])


@st.cache_resource(max_entries=4, show_spinner=False)
def _guesser(_db: Database, state: tuple[object, ...]) -> SystemGuesser:
    return SystemGuesser(_db)
