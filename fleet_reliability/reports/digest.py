"""What is due, the defects that wait, and the top actions, as a few lines of plain text."""

from dataclasses import dataclass
from datetime import date, timedelta
from email.message import EmailMessage

import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.actions import answer as actions
from fleet_reliability.analysis.actions.results import Kind, Overdue
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.messages import Finding
from fleet_reliability.analysis.forecast.options import LONGEST_DUE_DAYS, Options, View
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.analysis.history import History, load_history
from fleet_reliability.records.fleet import digest_log
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.database import Database
from fleet_reliability.reports import calendar, mail
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph

USUAL_DAYS = 30
_MOST_LINES, _TOP_ACTIONS = 30, 5


@dataclass(frozen=True, eq=False)
class Digest:
    subject: str
    text: str
    tables: dict[str, pd.DataFrame]


def make(history: History, days: int = USUAL_DAYS) -> Digest:
    plan, ranked = (
        forecast.analyse(history, Options(view=View.SERVICES, days=days)),
        actions.analyse(history),
    )
    due = plan.due[plan.due["status"] != ServiceStatus.UNKNOWN] if len(plan.due) else plan.due
    waiting = work_requests.waiting(history.db)
    reported = waiting[waiting["booked_on"].isna()][["vehicle", "description", "reported_at"]]
    top = [
        paragraph(filter(None, [action.finding, stake, action.advice]))
        for action, stake in zip(ranked.listed, ranked.stakes, strict=True)
        if (action.subject.kind, action.subject.topic) != (Kind.OVERDUE, Overdue.SERVICES)
    ]
    sections = {
        paragraph(each for each in plan.findings if each.code is not Finding.COMPLIANCE): [
            f"{row.vehicle}: {row.plan}, {row.status}"
            + (f" ({formats.day(row.due_on)})" if pd.notna(row.due_on) else "")
            for row in each_row(due)
        ],
    }
    if len(reported):
        sections["Reported, and not yet booked:"] = [
            f"{row.vehicle}: {row.description[:200]} ({formats.day(row.reported_at)})"
            for row in each_row(reported)
        ]
    sections["What to do:" if top else "Nothing else stands out."] = top[:_TOP_ACTIONS]
    overdue = int((due["status"] == ServiceStatus.OVERDUE).sum()) if len(due) else 0
    title = "Fleet digest" + " (synthetic data)" * history.settings.synthetic
    return Digest(
        f"{title}: {formats.integer(overdue)} overdue, {formats.integer(len(reported))} reported",
        "\n\n".join([title, *(_section(*each) for each in sections.items())]) + "\n",
        {"due": plan.due, "reported": reported, "actions": ranked.actions.head(_TOP_ACTIONS)},
    )


def calendar_file(history: History) -> bytes:
    """The next date of every service and reminder."""
    due = forecast.analyse(history, Options(view=View.SERVICES, days=LONGEST_DUE_DAYS)).due
    return calendar.to_ics(due, _today(), synthetic=history.settings.synthetic)


def send(digest: Digest) -> list[str]:
    message = EmailMessage()
    message["Subject"] = digest.subject
    message.set_content(digest.text, cte="quoted-printable")
    return mail.send(message)


def send_if_due(db: Database) -> None:
    """Once a week, from Monday on, whichever of several servers is first."""
    monday = _today() - timedelta(_today().weekday())
    if digest_log.last_week(db) == monday or not digest_log.claim(db, monday):
        return
    try:
        send(make(load_history(db)))
    except Exception as error:
        if not isinstance(error, mail.PartlySentError):
            digest_log.claim(db, None)
        raise


def _section(heading: str, lines: list[str]) -> str:
    shown = [f"- {' '.join(line.split())}" for line in lines[:_MOST_LINES]]
    more = len(lines) - _MOST_LINES
    return "\n".join([heading, *shown, *[f"… and {formats.integer(more)} more."] * (more > 0)])


def _today() -> date:
    return encoding.moment_of(encoding.now()).date()
