"""The pages, grouped by who uses them."""

from pathlib import Path
from typing import Any

import streamlit as st

from fleet_reliability.locations import APP_ROOT

_SECTIONS = {
    "": [("overview", "Overview", "dashboard")],
    "For mechanics": [
        ("repair_card", "Repair card", "edit_note"),
        ("work_orders", "Work orders", "view_kanban"),
        ("vehicles", "Vehicles", "directions_bus"),
    ],
    "For managers": [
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
        ("settings", "Settings", "settings"),
    ],
}


def path(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"


def current_page() -> Any:
    sections = {
        section: [
            st.Page(path(name), title=title, icon=f":material/{icon}:", default=name == "overview")
            for name, title, icon in pages
        ]
        for section, pages in _SECTIONS.items()
    }
    return st.navigation(sections, expanded=True)


def link(name: str, label: str, **query: str) -> None:
    st.page_link(path(name), label=label, icon=":material/arrow_forward:", query_params=query)


def go(name: str, **query: str) -> None:
    st.switch_page(path(name), query_params=query)
