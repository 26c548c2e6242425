"""Between a page's list and one of its records, with the record kept in the URL."""

import streamlit as st

_SCROLL_UP = "document.querySelector('[data-testid=stMain]').scrollTo(0, 0);"
# Streamlit keeps the URL when the menu's current page is pressed, so press the way back as well.
_MENU_LEADS_BACK = """
window.backToList ??= (click) => {
  if (click.target.closest?.('[data-testid=stSidebarNavLink][aria-current=page]'))
    document.querySelector('[class*=st-key-view-][class*=-None] button')?.click();
};
document.addEventListener('click', window.backToList);
"""


def link(label: str, parameter: str, record_id: int | None) -> None:
    """A button to a record, or back with None. A page link would keep the old URL."""

    def follow() -> None:
        if record_id is None:
            st.query_params.pop(parameter, None)
        else:
            st.query_params[parameter] = str(record_id)

    st.button(
        label,
        key=f"view-{parameter}-{record_id}",
        icon=f":material/arrow_{'back' if record_id is None else 'forward'}:",
        type="tertiary",
        on_click=follow,
    )


def scroll_up(record_id: int) -> None:
    """Scroll to the top, once for each record: on a phone, its button was far down the page."""
    script = f"<script>{_MENU_LEADS_BACK}{_SCROLL_UP} // {int(record_id)}</script>"
    st.html(script, unsafe_allow_javascript=True)
