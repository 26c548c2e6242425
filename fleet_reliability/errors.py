"""Refusals whose message is meant for the user."""


class FleetError(Exception):
    """The request was refused. The message names the cause and, where it can, the way out."""


class ConflictError(FleetError):
    """Someone else changed the record after it was read."""


class NotAllowedError(FleetError):
    """The acting user's role does not cover this write."""


class StorageError(FleetError):
    """The database is locked, full, unreachable or not one this release can open."""


def require_private_name(owner: object, name: str) -> None:
    """For what a library does not promise to keep. Its version is capped for that reason."""
    if not hasattr(owner, name):
        library = getattr(owner, "__module__", getattr(owner, "__name__", "")).partition(".")[0]
        raise FleetError(
            f"This version of {library} has no {name}, which Fleet Reliability relies on. "
            "Install the app again, to get a version that it supports."
        )
