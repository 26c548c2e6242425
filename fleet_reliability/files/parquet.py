"""A Parquet file as a grid of text, its real numbers kept beside it. Its names are row 1."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits
from fleet_reliability.files.grid import Column, Grid
from fleet_reliability.files.workbook import as_text


def is_parquet(content: bytes) -> bool:
    # A text file could begin with these letters too, but would have no control characters.
    return content.startswith(b"PAR1") and (content.endswith(b"PAR1") or content[4:5] < b" ")


def read_parquet(content: bytes) -> Grid:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        limits.check_shape(about.num_rows, about.num_columns)
        size = sum(about.row_group(each).total_byte_size for each in range(about.num_row_groups))
        limits.check_size(size, limits.MAX_FILE_BYTES, "Unpacked, the file")
        table = file.read()
        return Grid(list(map(_column, table.column_names, table.columns)))
    except (pa.ArrowException, OSError, ValueError) as error:
        raise FleetError("The Parquet file is damaged or cut short. Export it again.") from error


def _column(name: str, chunks: pa.ChunkedArray) -> Column:
    values, numbers = chunks.combine_chunks(), None
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    kind = values.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        # Through text, so that 0.1 in single precision does not become 0.10000000149.
        texts = values.cast(pa.string())
        floats = texts.cast(pa.float64()).to_numpy(zero_copy_only=False)
        numbers = np.r_[np.nan, np.where(np.isfinite(floats), floats, np.nan)]
        if pa.types.is_floating(kind) and (np.abs(floats) >= 1e10).any():
            texts = _one_by_one(values)  # Arrow would write a long order number as 4.5e+10
    elif pa.types.is_duration(kind) or pa.types.is_nested(kind):
        texts = _one_by_one(values)
    elif pa.types.is_binary(kind) or pa.types.is_large_binary(kind):
        decoded = [each and each.decode(errors="replace") for each in values.to_pylist()]
        texts = pa.array([each or "" for each in decoded], pa.string())
    else:
        texts = values.cast(pa.string())
    return Column(pa.concat_arrays([pa.array([name]), pc.fill_null(texts, "")]), numbers)


def _one_by_one(values: pa.Array) -> pa.Array:
    texts = ["" if each is None else as_text(each) for each in values.to_pylist()]
    return pa.array(texts, pa.string())
