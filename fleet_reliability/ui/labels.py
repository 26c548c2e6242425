"""Labels to stick in the vehicles. A phone that scans one opens that vehicle's card."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import jinja2
import segno
import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import downloads, session, show
from fleet_reliability.ui.cards import visit, words
from fleet_reliability.web import access


def section() -> None:
    fleet = vehicle_list.load(session.database())
    if fleet.empty:
        st.info("There are no vehicles yet. Add or import them first.")
        return
    st.text("A phone that scans a vehicle's label opens a new repair card for that vehicle.")
    own = (st.context.url or "http://localhost:8501/").rpartition("/")[0]
    address = st.text_input("The app's address, as a phone reaches it", own)
    names = visit.vehicle_labels()
    chosen = st.multiselect(
        "Vehicles", list(names), None, names.__getitem__, placeholder="All in service"
    )
    in_service = fleet[fleet["retired_on"].isna()]
    rows = fleet.loc[chosen] if chosen else in_service
    with show.refusals():
        address = checked(address)
        if access.is_loopback(urlsplit(address).hostname or ""):
            st.warning("A phone cannot reach this address. Share the app first, and give its name.")
        vehicles = list(zip(rows["name"], map(words.joined, rows["registration"]), strict=True))
        downloads.button(
            tr("Print {count:# label|# labels}", count=len(vehicles)),
            language.carried(partial(sheet, address, vehicles, session.in_demo())),
            "labels",
            "html",
            icon=":material/print:",
            type="primary",
            disabled=not vehicles,
        )
    st.caption("A label holds the vehicle's number, so print it again after a change of number.")


def checked(address: str) -> str:
    address = address.strip().rstrip("/")
    try:
        parts = urlsplit(address)
        sound = parts.scheme in ("http", "https") and parts.hostname and len(address) <= 200
    except ValueError:
        sound = False
    if not sound or set(address) & set("?# "):
        raise FleetError("Give the address like http://workshop-pc:8501, with nothing after it.")
    return address


def link(address: str, vehicle: str, in_demo: bool = False) -> str:
    query = {"vehicle": vehicle} | ({"demo": "1"} if in_demo else {})
    return f"{address}/repair_card?{urlencode(query)}"


def sheet(address: str, vehicles: Sequence[tuple[str, str]], in_demo: bool = False) -> str:
    """A page to print, from each vehicle's name and plate."""
    labels = [
        (name, plate, segno.make_qr(link(address, name, in_demo)).svg_inline(omitsize=True))
        for name, plate in vehicles
    ]
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Template(source, autoescape=True)
    return template.render(labels=labels, tr=tr, language=language.current(), synthetic=in_demo)
