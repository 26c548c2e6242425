"""The fields of a job, and the cards that they make."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import card_choices, card_entry
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, phone, session
from fleet_reliability.ui.cards import guessing, parts, pickers, words
from fleet_reliability.ui.cards.draft import Draft

NUMBERS = {
    "labour_hours": (translatable("Hours"), typed.parse_hours),
    "quantity": (translatable("Quantity"), typed.parse_number),
    "parts_cost": (translatable("Parts cost"), typed.parse_money),
    "labour_cost": (translatable("Labour cost"), typed.parse_money),
    "cost": (translatable("Total cost"), typed.parse_money),
}
PLAIN = (
    "kind",
    "renewed",
    "road_call",
    "failure_mode",
    "cause",
    "remedy",
    "description",
    "invoice",
    "service_plans",
)
_NUMBER_WIDTH = 96
Remark = Callable[[str, str], None]


def pair() -> Any:
    """A row of fields that stays one row on a phone."""
    return st.container(horizontal=True, wrap=False)


def several(draft: Draft, remark: Remark | None = None) -> None:
    """A draft's jobs. `remark` may say something about a system and kind of work."""
    choices = session.read(card_choices.load)
    for place, job in enumerate(list(draft.jobs), 1):
        with st.container(gap="xsmall", key=f"job-{min(place, 2)}-{job}-{draft.token}"):
            system = _main_fields(draft, job, choices, remark, place)
            parts.several(draft, job, choices, system, draft.value(f"{job}.description") or "")
            with _more(draft, job):
                _details(draft, job, choices)
                if len(draft.jobs) > 1:
                    remove = {"on_click": _remove, "args": (draft, job)}
                    draft.button(tr("Remove this job"), f"remove-{job}", **remove)
    add = {"icon": ":material/add:", "on_click": _add, "args": (draft,), "type": "tertiary"}
    draft.button(tr("Add another job"), "add-job", **add)


def stored(draft: Draft) -> None:
    """The one job of a card that is being corrected."""
    choices = session.read(card_choices.load)
    parts.row(draft, 0, 0, choices, _main_fields(draft, 0, choices, None, 1))
    with _more(draft, 0, expanded=True):
        _details(draft, 0, choices)


def number_field(draft: Draft, job: int, name: str, **options: Any) -> None:
    hint = words.typed(1.5) if name == "labour_hours" else session.read(settings.load).currency
    options = {"placeholder": hint, "width": _NUMBER_WIDTH} | options
    draft.text(tr(NUMBERS[name][0]), f"{job}.{name}", **options)


def _main_fields(
    draft: Draft, job: int, choices: card_choices.Choices, remark: Remark | None, place: int
) -> str | None:
    label = tr("What was done") if place == 1 else tr("Job {place}: what was done", place=place)
    draft.lines(label, f"{job}.description", on_change=guessing.fill_in, args=(draft, job))
    with inputs.row():
        guessed = guessing.is_guess(draft, f"{job}.system")
        label = tr("System, from the description") if guessed else tr("System")
        system = pickers.system(draft, f"{job}.system", choices, label)
        number_field(draft, job, "labour_hours")
    with inputs.row():
        guessed = guessing.is_guess(draft, f"{job}.kind")
        label = tr("Kind of work, from the description") if guessed else tr("Kind of work")
        kind = pickers.kind(draft, f"{job}.kind", label)
        number_field(draft, job, "cost")
    with st.container(gap="xsmall"):
        if remark and system:
            remark(system, kind)
    return system


def _more(draft: Draft, job: int, expanded: bool = False) -> Any:
    label = tr("Cause, remedy and more")
    return st.expander(label, expanded, key=f"details-{job}-{draft.token}", type="compact")


def _details(draft: Draft, job: int, choices: card_choices.Choices) -> None:
    draft.tick(tr("Broke down on the road"), f"{job}.road_call")
    with inputs.row():
        draft.name_or_new(tr("How it failed"), f"{job}.failure_mode", choices.texts["failure_mode"])
        draft.name_or_new(tr("Remedy"), f"{job}.remedy", choices.texts["remedy"])
    chosen = session.read(settings.load)
    by_rate = chosen.currency
    if chosen.labour_rate is not None and not draft.versions:
        by_rate = tr("Hours × {rate}", rate=words.money(chosen.labour_rate, chosen.currency))
    with inputs.row():
        unknown = tr("Not known")
        causes = dict[str | None, str]([(None, unknown), *words.causes().items()])
        draft.choice(tr("Cause"), f"{job}.cause", causes, placeholder=unknown)
        number_field(draft, job, "labour_cost", placeholder=by_rate, width="stretch")
    with inputs.row():
        draft.text(tr("Invoice"), f"{job}.invoice")
        if draft.versions:  # a new card has these to choose from
            draft.text(tr("This work fulfils"), f"{job}.service_plans")
    draft.tick(
        tr("Renewed: as good as new now"),
        f"{job}.renewed",
        help=tr("A planned replacement ends the old one's life without a failure."),
    )


def cards(draft: Draft) -> list[dict[str, Any]]:
    """A card for each job, and one more for each further part. An empty job counts only alone."""
    made, choices = [], session.read(card_choices.load)
    for place, job in enumerate(draft.jobs, 1):
        try:
            if has_content(draft, job):
                made += _cards_of(draft, job, choices)
        except FleetError as refusal:
            if len(draft.jobs) == 1:
                raise
            raise FleetError(tr("Job {place}. {cause}", place=place, cause=refusal)) from None
    return made or _cards_of(draft, draft.jobs[0], choices)


def has_content(draft: Draft, job: int | None = None) -> bool:
    """Whether anything is entered for that job, or for any."""
    wanted = tuple(f"{each}." for each in (draft.jobs if job is None else [job]))
    return any(
        name.startswith(wanted) and value != "corrective" for name, value in draft.changes().items()
    )


def _cards_of(draft: Draft, job: int, choices: card_choices.Choices) -> list[dict[str, Any]]:
    system = draft.value(f"{job}.system")
    shared = {"system": system, "kind": "corrective", "mechanic": draft.value("mechanic")}
    shared |= {name: value for name in PLAIN if (value := draft.value(f"{job}.{name}"))}
    first, *others = parts.entered(draft, job, choices, system) or [{}]
    labour = {name: number(draft, job, name) for name in ("labour_hours", "labour_cost")}
    # The job's hours are all on its first card, so the others' are known: none.
    none_more = {"labour_hours": None if labour["labour_hours"] is None else 0.0}
    made = [shared | first | labour, *(shared | part | none_more for part in others)]
    return card_entry.with_total(made, number(draft, job, "cost"))


def number(draft: Draft, job: int, name: str) -> float | None:
    label, parse = NUMBERS[name]
    return draft.number(tr(label), f"{job}.{name}", parse)


def _add(draft: Draft) -> None:
    """Add a job under a number never used before, as a removed job's fields are remembered."""
    used = [int(job) for name in draft.changes() if (job := name.partition(".")[0]).isdigit()]
    draft.jobs.append(max([*draft.jobs, *used]) + 1)
    phone.focus(draft.key(f"{draft.jobs[-1]}.description"))


def _remove(draft: Draft, job: int) -> None:
    draft.jobs = [each for each in draft.jobs if each != job] or draft.jobs
