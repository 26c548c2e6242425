"""Stores a file's rows, all or nothing. The way in is `store`, or `check` and `store_checked`."""

from fleet_reliability.records.importing.run import (
    Checked,
    ImportReport,
    Rejection,
    check,
    store,
    store_checked,
)

__all__ = ["Checked", "ImportReport", "Rejection", "check", "store", "store_checked"]
