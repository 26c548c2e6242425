"""How large a file may be. Every limit is well above a million cards."""

from fleet_reliability.errors import FleetError
from fleet_reliability.text.formats import integer

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 1_000 * MEGABYTE
MAX_WORKBOOK_BYTES = 2_000 * MEGABYTE
MAX_ROWS = 5_000_000
MAX_COLUMNS = 500
MAX_CELL_LENGTH = 32_767
# A sheet is held as a full rectangle, so one stray cell far from the table can exhaust memory.
MAX_SHEET_CELLS = 50_000_000
MAX_EMPTY_CELLS = 10_000_000


def check_size(size: int, limit: int, what: str = "The file") -> None:
    if size > limit:
        raise FleetError(
            f"{what} is over the limit of {integer(limit // MEGABYTE)} MB. Split it into smaller "
            "files."
        )


def check_shape(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise FleetError(
            f"The file has {integer(columns)} columns; the limit is {MAX_COLUMNS}. "
            "Remove the columns that are not needed."
        )
    if rows > MAX_ROWS:
        raise FleetError(
            f"The file is over the limit of {integer(MAX_ROWS)} rows. Split it into smaller files."
        )
