"""One vehicle's story: what is due, its spend, how it compares with its like, and its repairs."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis import vehicle_record
from fleet_reliability.analysis.history import History, load_history
from fleet_reliability.analysis.vehicle_record import Story
from fleet_reliability.analysis.vehicle_standing import Standing, standing
from fleet_reliability.charts import theme
from fleet_reliability.charts import vehicle as charts
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.text import formats
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import Message, paragraph, tr
from fleet_reliability.ui import filters, grid, navigation, session, show
from fleet_reliability.ui.cards import plans, words
from fleet_reliability.ui.text import literal
from fleet_reliability.ui.vehicles.roster import Vehicle

_LATEST = 5


def section(vehicle: Vehicle) -> None:
    story = filters.whole_history().remember(vehicle_record.story, vehicle["id"])
    if show.on_phone() or not session.may(Permission.MANAGE):
        # At the vehicle, what was done to it comes first, and a chart is a large download.
        _latest(vehicle, story)
        _standing(vehicle, story)
        if len(story.cards) + len(story.odometer) and st.toggle(
            tr("Charts and the table of cards")
        ):
            _in_full(story)
    else:
        _standing(vehicle, story)
        _latest(vehicle, story)
        _in_full(story)


def _standing(vehicle: Vehicle, story: Story) -> None:
    show.summary(paragraph(map(_with_names, story.findings)))
    history = load_history(session.database())
    if history.is_empty:
        show.figures(_due(plans.due_on(int(vehicle["id"]))))
    else:
        found = history.remember(standing, vehicle["id"])
        show.figures(
            [*_due(found.due), *_spend(history, found), *_compared(history, found, vehicle)]
        )


def _with_names(finding: Message) -> Message:
    systems = map(words.named, finding.values.get("systems", ()))
    return finding.code(**{**finding.values, "systems": systems})


def _due(due: pd.DataFrame) -> list[show.Figure]:
    if due.empty:
        return []
    first, *later = each_row(due)
    then = "".join(f". {each.plan}: {plans.when(each).lower()}" for each in later[:2])
    return [show.Figure(tr("Next due"), plans.when(first), note=f"{first.plan}{then}")]


def _spend(history: History, found: Standing) -> list[show.Figure]:
    if pd.isna(found.cost):
        return []
    total, recent = (
        formats.amount(each, history.settings.currency)
        for each in (found.cost, found.last_12_months)
    )
    return [show.Figure(tr("Spend"), total, note=tr("Last 12 months: {amount}", amount=recent))]


def _compared(history: History, found: Standing, vehicle: Vehicle) -> list[show.Figure]:
    one = translated(formats.unit_word(history.unit, singular=True), "unit")
    others = tr(
        "{count} other {model:?#|without a model}",
        count=found.like.vehicles,
        model=vehicle["model"],
    )
    figures = []
    for label, name, unit in (
        (tr("A failure every"), "mtbf", history.unit),
        (tr("Cost per {unit}", unit=one), "cost_per_unit", history.settings.currency),
    ):
        own, like = getattr(found.own, name), getattr(found.like, name)
        if own > 0:
            note = f"{others}: {_amount(like, unit)}" if like > 0 else None
            figures.append(show.Figure(label, _amount(own, unit), note=note))
    return figures


def _amount(value: float, unit: str) -> str:
    return formats.with_unit(formats.about(value, 2), translated(formats.unit_word(unit), "unit"))


def _latest(vehicle: Vehicle, story: Story) -> None:
    cards = story.cards.sort_values("opened_at", ascending=False, kind="stable")
    if cards.empty:
        return
    with st.container(gap="xsmall", key="latest-cards"):
        for card in each_row(cards.head(_LATEST)):
            kind = None if card.kind == "corrective" else words.kinds()[card.kind]
            status = None if card.status == "done" else words.plain(card.status)
            title = words.joined(
                card.opened_at.date(),
                words.named(card.system),
                words.named(card.part),
                kind,
                status,
            )
            with st.container(gap=None):
                navigation.link("repair_card", literal(title), card=str(card.Index))
                if words.known(card.description):
                    st.text(words.shortened(card.description, 300))
        if len(cards) > _LATEST:
            navigation.link("repair_card", tr("Older cards"), find="1", vehicle=vehicle["vehicle"])


def _in_full(story: Story) -> None:
    names = {
        name: story.cards[name].map(words.named, na_action="ignore") for name in ("system", "part")
    }
    story = replace(story, cards=story.cards.assign(**names))
    show.chart(charts.timeline(story, words.kinds()))
    cards = story.cards
    if len(cards):
        cards = cards.assign(
            opened_at=cards["opened_at"].dt.floor("D"),  # many cards have no time of day
            kind=cards["kind"].map(words.kinds()),
            status=cards["status"].map(words.plain),
        )
        opens = theme.opens(None, pd.DataFrame({"card": cards.index}))
        show.frame(cards, "cards", story.context, grid.known_columns(cards), opens=opens)
    show.chart(charts.odometer(story))
