"""NumPy's npz files. A vector is a column, and a matrix `X` is `X_0`, `X_1`, ..."""

from pathlib import Path

import numpy as np
import pyarrow as pa

from pipeline.data.file.cells import Cells
from pipeline.data.file.limits import check_shape
from pipeline.data.file.raw_table import RawTable, locate_by_index
from pipeline.data.file.readers.parquet import simplified
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError


def read_npz(path: Path) -> RawTable:
    with np.load(path, allow_pickle=False) as archive:
        arrays = {name: _read_array(archive, name) for name in archive.files}
    rows = _rows_of_largest(arrays)
    names: list[str] = []
    columns: list[Cells] = []
    groups = {}
    left_out = []
    for name, array in arrays.items():
        if array.ndim not in (1, 2) or len(array) != rows:
            left_out.append(name)
            continue
        check_shape(rows, len(columns) + array.size // max(1, rows))
        parts = _columns_of(name, array)
        groups[name] = list(parts)
        names += parts
        columns += map(_as_cells, parts.values())
    notes = ["npz"]
    if left_out:
        notes.append(f"arrays without {rows:,} rows left out ({listing(left_out)})")
    return RawTable(names, columns, locate_by_index, notes, groups=groups)


def _read_array(archive: np.lib.npyio.NpzFile, name: str) -> np.ndarray:
    try:
        return archive[name]
    except ValueError:
        raise UserError(
            f"array {name!r} is damaged or holds Python objects, which are unsafe to "
            "load. Save it again with .astype(float) or .astype(str)."
        ) from None


def _rows_of_largest(arrays: dict[str, np.ndarray]) -> int:
    name = max(arrays, key=lambda name: arrays[name].size)
    largest = arrays[name]
    if largest.ndim not in (1, 2):
        raise UserError(
            f"array {name!r} has shape {largest.shape}. Save it as (rows, columns)."
        )
    return len(largest)


def _columns_of(name: str, array: np.ndarray) -> dict[str, np.ndarray]:
    if array.dtype.names:
        return {field: array[field] for field in array.dtype.names}
    if array.size == len(array):
        return {name: array.ravel()}
    return {f"{name}_{index}": values for index, values in enumerate(array.T)}


def _as_cells(values: np.ndarray) -> Cells:
    in_native_order = values.astype(values.dtype.newbyteorder("="))
    return simplified(pa.chunked_array([pa.array(in_native_order)]))
