"""Two spellings made one."""

from typing import cast

import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, merging, vehicles
from fleet_reliability.ui import session, show


def section() -> None:
    if not session.may(Permission.MANAGE):
        return
    show.subheader("Merge two spellings")
    kind = st.segmented_control(
        "What to merge", ["Vehicle", "System"], default="Vehicle", required=True, key="merge-kind"
    )
    db = session.database()
    if kind == "Vehicle":
        known, merge = vehicles.listing(db)["vehicle"].to_dict(), merging.merge_vehicles
    else:
        known, merge = catalogue.entries(db, "systems")["name"].to_dict(), merging.merge_systems
    with st.container(horizontal=True):
        keep, drop = (
            st.selectbox(
                label,
                known,
                None,
                known.__getitem__,
                key=f"merge-{kind}-{label}",
                placeholder="Choose",
            )
            for label in ("Right spelling", "Wrong spelling")
        )
    if keep is None or drop is None:
        return
    show.warning(
        f"All records of {known[drop]} will move to {known[keep]}, and later imports will read "
        "the old spelling as the kept one. This cannot be undone."
    )
    if st.button("Merge", type="primary"):
        merge(db, cast(int, keep), cast(int, drop))
        show.saved(f"Merged {known[drop]} into {known[keep]}.")
