"""The fields of a job, and the cards that they make."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from fleet_reliability.classifying.suggestions import SystemGuesser
from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import card_search, card_texts
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.ui import session
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal

NUMBERS = {
    "labour_hours": ("Hours", typed.parse_hours),
    "quantity": ("Quantity", typed.parse_number),
    "parts_cost": ("Parts cost", typed.parse_money),
    "labour_cost": ("Labour cost", typed.parse_money),
    "cost": ("Total cost", typed.parse_money),
}
PLAIN = ("kind", "renewed", "failure_mode", "cause", "remedy", "description")
_HOURS_WIDTH = 110


def systems() -> list[str]:
    return [*card_search.list_names(session.database(), "systems"), WHOLE_VEHICLE]


def pair() -> Any:
    """A row of fields that stays one row on a phone."""
    return st.container(horizontal=True, wrap=False)


def several(draft: Draft, remark: Callable[[str, str], None] | None = None) -> None:
    """A draft's jobs. `remark` may say something about a system and kind of work."""
    for place, job in enumerate(list(draft.jobs), 1):
        with st.container(border=len(draft.jobs) > 1):
            if len(draft.jobs) > 1:
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(f"**Job {place}**", width="stretch")
                    remove = {"on_click": draft.jobs.pop, "args": (job, None), "type": "tertiary"}
                    draft.button("Remove", f"remove-{job}", icon=":material/close:", **remove)
            one(draft, job, remark, more_parts=True)
    draft.button(
        "Add another job",
        "add-job",
        icon=":material/add:",
        on_click=_add,
        args=(draft,),
        type="tertiary",
    )


def one(
    draft: Draft,
    job: int,
    remark: Callable[[str, str], None] | None = None,
    *,
    more_parts: bool = False,
) -> None:
    draft.lines("Description", f"{job}.description", on_change=_fill_in_system, args=(draft, job))
    with pair():
        system = draft.choice("System", f"{job}.system", systems(), placeholder="Choose")
        draft.text("Hours", f"{job}.labour_hours", placeholder="1.5 or 1:30", width=_HOURS_WIDTH)
    note, slot = st.empty(), st.empty()
    if system and system == draft.guessed.get(job):
        note.caption("The system is filled in from the description. Change it if it is wrong.")
    if remark and system:
        with slot:
            remark(system, draft.value(f"{job}.kind", "corrective"))
    with st.expander("Parts, cost and details", not more_parts, key=f"details-{job}-{draft.token}"):
        _details(draft, job, system, more_parts)


@st.cache_resource(max_entries=4, show_spinner="Reading the description…")
def _guesser(_db: Database, state: tuple[object, ...]) -> SystemGuesser:
    return SystemGuesser(_db)


def _fill_in_system(draft: Draft, job: int) -> None:
    """Never over a system that someone chose, or that the card already had."""
    db, name = session.database(), f"{job}.system"
    if draft.versions or draft.value(name) not in (None, draft.guessed.get(job)):
        return
    # It is learnt anew when the systems change, or the cards have grown by a few percent.
    grown = int(25 * math.log1p(card_texts.latest_id(db)))
    guess = _guesser(db, (str(db.engine.url), tuple(systems()), grown))(
        draft.value(f"{job}.description") or ""
    )
    # Another system would clear the part.
    if not draft.value(part_field(job, 0, draft.value(name))):
        draft.guessed[job] = guess
        draft.put(name, guess)


def _details(draft: Draft, job: int, system: str | None, more_parts: bool) -> None:
    db = session.database()
    chosen = settings.load(db)
    money = literal(f" ({chosen.currency})") if chosen.currency else ""
    draft.choice(
        "Kind of work", f"{job}.kind", list(words.KINDS), "corrective", format_func=words.KINDS.get
    )
    known = list(card_search.list_names(db, "parts", system))
    for part in range(draft.jobs[job]):
        draft.name_or_new(
            f"Part {part + 1}" if part else "Part", part_field(job, part, system), known
        )
        with pair():
            draft.text("Quantity", _field(job, part, "quantity"))
            draft.text(
                f"Parts cost{money}",
                _field(job, part, "parts_cost"),
                help="For the whole quantity.",
            )
    if more_parts:
        more = {"on_click": draft.jobs.update, "args": ({job: draft.jobs[job] + 1},)}
        draft.button(
            "Add another part", f"add-part-{job}", icon=":material/add:", type="tertiary", **more
        )
    rate = chosen.labour_rate
    by_rate = "" if rate is None else f"Hours × {formats.money(rate, chosen.currency)}"
    draft.text(
        f"Labour cost{money}", f"{job}.labour_cost", placeholder=by_rate if more_parts else ""
    )
    if draft.given.get(f"{job}.cost"):
        draft.text(f"Total cost{money}", f"{job}.cost", help="Counts instead of labour and parts.")
    draft.choice(
        "Cause",
        f"{job}.cause",
        [None, *words.CAUSES],
        format_func=lambda each: words.CAUSES.get(each, "Not known"),
        placeholder="Not known",
    )
    with pair():
        draft.text("How it failed", f"{job}.failure_mode")
        draft.text("Remedy", f"{job}.remedy")
    draft.tick(
        "Renewed: as good as new now",
        f"{job}.renewed",
        help="A planned replacement ends the old one's life without a failure.",
    )


def part_field(job: int, part: int, system: str | None) -> str:
    """A part field's key. It names the system, so that changing the system clears the part."""
    return f"{_field(job, part, 'part')}@{system}"


def cards(draft: Draft) -> list[dict[str, Any]]:
    """A card for each job, and one more for each further part. A job left empty makes none."""
    made = []
    for place, job in enumerate(draft.jobs, 1):
        try:
            if place == 1 or has_content(draft, job):
                made += _cards_of(draft, job)
        except FleetError as refusal:
            raise FleetError(
                f"Job {place}. {refusal}" if len(draft.jobs) > 1 else str(refusal)
            ) from None
    return made


def has_content(draft: Draft, job: int) -> bool:
    return any(
        name.startswith(f"{job}.") and value != "corrective"
        for name, value in draft.changes().items()
    )


def _cards_of(draft: Draft, job: int) -> list[dict[str, Any]]:
    system = draft.value(f"{job}.system")
    if not system:
        raise FleetError(f"Choose the system that was worked on, or '{WHOLE_VEHICLE}'.")
    shared = {"system": system, "kind": "corrective", "mechanic": draft.value("mechanic")}
    shared |= {name: value for name in PLAIN if (value := draft.value(f"{job}.{name}"))}
    parts = [
        {"part": draft.value(part_field(job, part, system))}
        | {
            name: number(draft, name, _field(job, part, name))
            for name in ("quantity", "parts_cost")
        }
        for part in range(draft.jobs[job])
    ]
    parts = [part for part in parts if any(value is not None for value in part.values())] or [{}]
    labour = {
        name: number(draft, name, f"{job}.{name}") for name in ("labour_hours", "labour_cost")
    }
    # The job's hours are all on its first card, so the others' are known: none.
    none_more = {"labour_hours": None if labour["labour_hours"] is None else 0.0}
    return [shared | parts[0] | labour, *(shared | part | none_more for part in parts[1:])]


def number(draft: Draft, name: str, field: str) -> float | None:
    label, parse = NUMBERS[name]
    return draft.number(label, field, parse)


def _field(job: int, part: int, name: str) -> str:
    return f"{job}.{name}" + (f"-{part}" if part else "")


def _add(draft: Draft) -> None:
    """Add a job under a number never used before, as a removed job's fields are remembered."""
    used = [int(job) for name in draft.changes() if (job := name.partition(".")[0]).isdigit()]
    draft.jobs[max([*draft.jobs, *used]) + 1] = 1
