"""What a click on a chart or a table does: list its cards, open a record or narrow the view."""

from contextlib import suppress
from datetime import date

import streamlit as st
from streamlit.errors import StreamlitAPIException

from fleet_reliability.analysis.behind import Behind
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import navigation

OWN_DATES = "Choose dates"  # among the filters' periods
PARAMETER = "cards"  # the list is in the URL, so the browser's Back closes it
# Streamlit follows a link in two steps, the new query on the old page and then the new page. Back
# would stop at the first, so the second takes its place in the browser's history. It also takes a
# step for each filter that one click sets.
_ONE_STEP_A_LINK = """<script>if (!window.pushedAt) {
  window.pushedAt = 1;
  const push = history.pushState;
  let acted = true;
  for (const kind of ['pointerdown', 'keydown', 'popstate'])
    addEventListener(kind, () => { acted = true; }, true);
  history.pushState = function (state, title, address) {
    const to = new URL(address, location.href), soon = Date.now() - window.pushedAt < 2000;
    const moves = to.pathname !== location.pathname;
    window.pushedAt = moves ? 1 : Date.now();
    const sameClick = soon && (moves ? to.search === location.search : !acted);
    acted = false;
    const step = sameClick ? history.replaceState : push;
    step.call(history, state, title, address);
  };
}</script>"""
# `st.switch_page` takes more steps still, so a click presses a link.
_PRESS_THE_LINK = """<script>(function press(tries) {
  const link = document.querySelector('.st-key-followed-link a');
  if (link) link.click(); else if (tries) setTimeout(press, 50, tries - 1);
})(200);</script>"""


def key(name: str) -> str:
    """A widget's key, new after each click on it, so that the same mark can be clicked again."""
    clicks = st.session_state.get(f"clicks-{name}")
    return f"{name}-{clicks}" if clicks else name


def take(name: str, address: str) -> None:
    """For the callback of the widget with that `key`."""
    st.session_state[f"clicks-{name}"] = st.session_state.get(f"clicks-{name}", 0) + 1
    wanted = Behind.at(address)
    if wanted.measure:
        st.query_params[PARAMETER] = address
    elif wanted.is_record:
        st.session_state["clicked-record"] = address
    elif wanted.since and wanted.until:
        since, as_of = map(date.fromisoformat, (wanted.since, wanted.until))
        st.session_state.update(period=OWN_DATES, since=since, as_of=as_of)
        with suppress(StreamlitAPIException):  # fields that are on the page write it themselves
            st.query_params.update(since=wanted.since, as_of=wanted.until)
    elif address:
        st.session_state["system"] = wanted.system


def keep_back_working() -> None:
    """For the main script. It also follows a click that was made on the page."""
    with st.container(key="unseen"):
        st.html(_ONE_STEP_A_LINK, unsafe_allow_javascript=True)
        follow()


def follow() -> None:
    """Go to the record that was clicked."""
    slot = st.empty()  # always there, so that what follows keeps its place
    wanted = Behind.at(st.session_state.pop("clicked-record", ""))
    for page, name in (("repair_card", "card"), ("work_orders", "order"), ("vehicles", "vehicle")):
        if record := getattr(wanted, name):
            with slot.container(key="followed-link"):
                navigation.link(page, tr("Opening…"), **{name: record})
                st.html(_PRESS_THE_LINK, unsafe_allow_javascript=True)
            return
