"""The pages, grouped by who uses them."""

from pathlib import Path
from typing import Any

import streamlit as st

from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr

_SECTIONS = {
    "": [("my_jobs", translatable("My jobs"), "checklist"), ("overview", "Overview", "dashboard")],
    "For mechanics": [
        ("repair_card", translatable("Repair card"), "edit_note"),
        ("work_orders", translatable("Work orders"), "view_kanban"),
        ("vehicles", translatable("Vehicles"), "directions_bus"),
        ("defect", translatable("Report a defect"), "report"),
    ],
    "For managers": [
        ("due", "What is due", "event"),
        ("costs", "Costs", "payments"),
        ("use", "Use", "local_gas_station"),
        ("reliability", "Reliability", "monitoring"),
        ("parts", "Parts", "build"),
        ("environments", "Environments", "location_city"),
        ("repair_quality", "Repair quality", "replay"),
        ("workshop", "Workshop", "garage"),
        ("planning", "Planning", "event_upcoming"),
        ("report", "Report", "description"),
    ],
    "For analysts": [
        ("recurrence", "Trends and indicators", "trending_up"),
        ("conditions", "Conditions", "speed"),
        ("life_table", "Life table", "science"),
    ],
    "Records": [
        ("import_file", "Import and export", "upload_file"),
        ("data_quality", "Data quality", "rule"),
        ("labels", "QR labels", "qr_code"),
        ("settings", "Settings", "settings"),
    ],
}
# The roles with a short menu, which begins with their start.
_MENUS = {
    "mechanic": ("my_jobs", "repair_card", "work_orders", "vehicles", "defect"),
    "driver": ("defect",),
}
_UNLISTED = ("my_jobs", "defect")


def path(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"


def current_page(actor: Actor | None) -> Any:
    """Every page keeps its address. A driver is given the form for a defect at all of them."""
    role = actor.role if actor else ""
    menu, sections = _MENUS.get(role), dict[str, list[Any]]()
    for section, pages in _SECTIONS.items():
        for name, title, icon in pages:
            listed = name in menu if menu else name not in _UNLISTED
            page = st.Page(
                path("defect" if role == "driver" else name),
                title=tr("Report a defect") if role == "driver" else tr(title),
                icon=f":material/{icon}:",
                url_path=name,
                default=name == (menu[0] if menu else "overview"),
                visibility="visible" if listed else "hidden",
            )
            sections.setdefault("" if menu else section, []).append(page)
    return st.navigation(sections, position="sidebar" if actor else "hidden", expanded=True)


def link(name: str, label: str, **query: str) -> None:
    st.page_link(path(name), label=label, icon=":material/arrow_forward:", query_params=query)


def go(name: str, **query: str) -> None:
    st.switch_page(path(name), query_params=query)
