"""Refusals whose message is meant for the user."""


class FleetError(Exception):
    """The request was refused. The message names the cause and, where it can, the way out."""


class ConflictError(FleetError):
    """Someone else changed the record after it was read."""


class NotAllowedError(FleetError):
    """The acting user's role does not cover this write."""


class StorageError(FleetError):
    """The database is locked, full, unreachable or not one this release can open."""
