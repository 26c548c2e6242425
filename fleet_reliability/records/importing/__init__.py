"""Stores a file's rows, all or nothing. The way in is `store`."""

from fleet_reliability.records.importing.run import ImportReport, Rejection, store

__all__ = ["ImportReport", "Rejection", "store"]
