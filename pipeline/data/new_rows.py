"""Rows that a user brings to a trained model, encoded as its table's rows were."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray

from pipeline.data.encoding import SeriesByPosition, encode, prepared_features
from pipeline.data.file.cells import tidy
from pipeline.data.file.columns.selection import SPELLINGS
from pipeline.data.preparation import Schema
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError


def readings(rows: Any, schema: Schema) -> list[NDArray[np.float64]]:
    """The features of `rows`: (rows, features), with NaN where a value is missing.

    The first reading is the one to use. There is a second where an array of numbers
    is as wide as both the features and the raw rows.
    """
    frame = as_frame(rows)
    if has_names(frame, schema):
        return [encode(columns_by_name(frame, schema), schema)]
    width = frame.shape[1]
    layout = layouts(schema).get(width)
    numeric = all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    if numeric and width == schema.features:
        found = [prepared_features(frame, schema)]
        if layout and not schema.is_plain(layout):
            with suppress(UserError):
                columns = columns_by_order(frame, layout)
                found.append(encode(columns, schema, strict=True))
        return found
    if layout is None:
        raise UserError(_wrong_width(width, schema))
    return [encode(columns_by_order(frame, layout), schema)]


def _wrong_width(width: int, schema: Schema) -> str:
    widths = sorted({schema.features, *layouts(schema)})
    return (
        f"The rows have {width} columns without names, and the model has "
        f"{schema.features} features.\nGive {' or '.join(map(str, widths))} columns, "
        "or a DataFrame with the table's column names."
    )


def as_frame(rows: Any) -> pd.DataFrame:
    """Rows in any usual form. A single row needs no list around it."""
    if isinstance(rows, torch.Tensor):
        rows = rows.detach().cpu().double().numpy()
    if hasattr(rows, "toarray"):  # sparse, as scikit-learn reads LIBSVM files
        rows = rows.toarray()
    try:
        frame = _frame(rows)
    except (ValueError, TypeError) as error:
        raise UserError(
            f"The rows do not form a table ({error}).\nGive a DataFrame, a list of "
            "dicts, a dict of columns, or an array of shape (rows, columns)."
        ) from None
    return frame.infer_objects()


def _frame(rows: Any) -> pd.DataFrame:
    if isinstance(rows, pd.DataFrame):
        return rows
    if isinstance(rows, str | Path):
        raise TypeError("read a file first, as with pandas.read_csv")
    if isinstance(rows, pd.Series):
        return rows.to_frame().T
    if isinstance(rows, Mapping):
        if all(np.ndim(value) == 0 for value in rows.values()):
            return pd.DataFrame([dict(rows)])
        return pd.DataFrame(_with_matrices_split(rows))
    if len(rows) and np.isscalar(rows[0]) and not isinstance(rows[0], np.void):
        return pd.DataFrame([list(rows)])
    return pd.DataFrame(rows)


def _with_matrices_split(arrays: Mapping[Any, Any]) -> dict[Any, Any]:
    """As in an npz file, a matrix `X` is the columns `X_0`, `X_1` and so on."""
    columns = {}
    for name, values in arrays.items():
        if np.ndim(values) != 2:
            columns[name] = values
        elif np.shape(values)[1] == 1:
            columns[name] = np.ravel(values)
        else:
            for index, column in enumerate(np.transpose(values)):
                columns[f"{name}_{index}"] = column
    return columns


def has_names(frame: pd.DataFrame, schema: Schema) -> bool:
    """Whether the columns are known by their labels, and not by their order."""
    labels = list(frame.columns)
    needed = {schema.columns[position] for position in schema.used_positions}
    if needed <= set(map(str, labels)):
        return True
    return schema.named and labels != list(range(len(labels)))


def layouts(schema: Schema) -> dict[int, list[int]]:
    """For each width that unnamed raw rows may have, the positions of their columns."""
    everything = list(range(len(schema.columns)))
    targets = set(schema.target_positions)
    without_targets = [position for position in everything if position not in targets]
    choices = (schema.used_positions, without_targets, everything)
    return {len(positions): positions for positions in choices}


def columns_by_order(frame: pd.DataFrame, positions: Sequence[int]) -> SeriesByPosition:
    return {position: frame.iloc[:, index] for index, position in enumerate(positions)}


def columns_by_name(frame: pd.DataFrame, schema: Schema) -> SeriesByPosition:
    """The columns that the features need. Names match as they do in the options."""
    if any(name is not None and name not in frame for name in frame.index.names):
        frame = frame.reset_index()
    labels = [tidy(str(label)) for label in frame.columns]
    names = [tidy(name) for name in schema.columns]
    places: dict[int, int] = {}
    for spell in SPELLINGS:
        _pair(list(map(spell, names)), list(map(spell, labels)), places)
    _pair(_as_pandas_names(names), labels, places)
    if not any(isinstance(label, str) for label in frame.columns):
        _pair([str(position) for position in range(len(names))], labels, places)
    absent = [names[each] for each in schema.used_positions if each not in places]
    if absent:
        raise UserError(
            f"The rows have no column {listing(list(map(repr, absent)))}. They have "
            f"{listing(labels) or 'none'}.\nAdd what is absent. A cell may be None, "
            "and is then filled from the training rows."
        )
    return {each: frame.iloc[:, places[each]] for each in schema.used_positions}


def _pair(names: list[str], labels: list[str], places: dict[int, int]) -> None:
    """Give each name that has no place yet the first free label that equals it."""
    taken = set(places.values())
    free = defaultdict(list)
    for place, label in enumerate(labels):
        if place not in taken:
            free[label].append(place)
    for position, name in enumerate(names):
        if position not in places and free[name]:
            places[position] = free[name].pop(0)


def _as_pandas_names(names: list[str]) -> list[str]:
    """pandas reads a second `x` as `x.1`, and an unnamed column as `Unnamed: 3`."""
    seen: dict[str, int] = defaultdict(int)
    renamed = []
    for position, name in enumerate(names):
        if name == f"column {position}":
            renamed.append(f"Unnamed: {position}")
        else:
            renamed.append(f"{name}.{seen[name]}" if seen[name] else name)
        seen[name] += 1
    return renamed
