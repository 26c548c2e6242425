"""The due list as an iCalendar file."""

import hashlib
from datetime import UTC, date, datetime, timedelta

import pandas as pd
from icalendar import Calendar, Event

from fleet_reliability._frames import each_row


def to_ics(due: pd.DataFrame, today: date, *, synthetic: bool = False) -> bytes:
    """An all-day event for each row with a date. What is overdue stands on today, to be seen."""
    calendar = Calendar()
    calendar.add("prodid", "-//Fleet Reliability//What is due//EN")
    calendar.add("version", "2.0")
    for row in each_row(due.dropna(subset="due_on") if len(due) else due):
        day, event = row.due_on.date(), Event()
        # The same on every export, so that a calendar moves the event and does not add another.
        identity = hashlib.sha256(f"{row.vehicle}\0{row.plan}".encode()).hexdigest()[:32]
        event.add("uid", f"{identity}@fleet-reliability")
        event.add("dtstamp", datetime.now(UTC))
        event.add("dtstart", max(day, today))
        event.add("dtend", max(day, today) + timedelta(1))
        late = f" (overdue since {day})" * (day < today)
        event.add("summary", f"{row.vehicle}: {row.plan}{late}{' (synthetic)' * synthetic}")
        if row.due_by == "distance":
            event.add("description", "The day is estimated from the vehicle's recent use.")
        calendar.add_component(event)
    return bytes(calendar.to_ical())
