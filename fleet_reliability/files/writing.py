"""Files on disk that are whole or not there."""

from pathlib import Path

from fleet_reliability.errors import FleetError


def write_file(path: Path, content: bytes) -> None:
    """Write a file whole or not at all. One already there survives a failed write."""
    if path.exists() and not path.is_file():
        path.write_bytes(content)  # a pipe or a device must not be replaced
        return
    partial = path.with_name(f".{path.name}.part")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise FleetError(f"Cannot write {path}: {error.strerror}.") from error
