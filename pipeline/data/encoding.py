"""From raw columns to features, by a table's schema."""

import math
import warnings
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from pipeline.data.file.cells import Floats, cells_from_values, tidy, trimmed
from pipeline.data.file.columns.column import one_hot
from pipeline.data.file.columns.numbers import read_numbers
from pipeline.data.file.notation import MISSING_TEXT, Notation, decimal_shown
from pipeline.data.file.raw_table import CellError, RawColumn, locate_by_index
from pipeline.data.preparation import Schema, Source
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError

SeriesByPosition: TypeAlias = dict[int, pd.Series]  # that in the table's file


def encode(columns: SeriesByPosition, schema: Schema, strict: bool = False) -> Floats:
    """(rows, features). With `strict`, an unseen level is an error, not a warning."""
    blocks = []
    for source in schema.sources:
        series = columns[source.position]
        if source.levels:
            indices = _level_indices(series, source, schema, strict)
            blocks.append(one_hot(indices, len(source.levels)))
            continue
        values = _numbers(series, source.position, schema) / source.divisor
        if source.per is not None:
            values /= _denominator(columns[source.per], source.per, schema)
        blocks.append(values[:, None])
    return np.hstack(blocks)


def prepared_features(frame: pd.DataFrame, schema: Schema) -> Floats:
    """Numbers that are features already. Only the codes for a missing value apply."""
    features = frame.to_numpy(float, copy=True, na_value=np.nan)
    index = 0
    for source in schema.sources:
        if not source.levels:
            features[:, index] = _numbers(frame.iloc[:, index], source.position, schema)
        index += source.width
    return features


def _numbers(series: pd.Series, position: int, schema: Schema) -> Floats:
    decimal = schema.decimal
    if pd.api.types.is_numeric_dtype(series):
        cells = pa.chunked_array([series.to_numpy(float, copy=True, na_value=np.nan)])
    else:
        cells = trimmed(cells_from_values(_python_values(series)))
    if decimal is None and cells.type == pa.string():  # training saw no fractions
        decimal = decimal_shown(cells, np.zeros(len(cells), dtype=int))
    column = RawColumn(schema.columns[position], position, cells, locate_by_index)
    notation = Notation(schema.missing, decimal, schema.comma_separated)
    try:
        values = read_numbers(column, notation, np.ones(len(series), dtype=bool))
    except CellError as error:
        raise UserError(
            f"In {error.problem}\nGive a number, or None for no value."
        ) from None
    if values is None:
        raise UserError(
            f"Column {column.name!r} held numbers in training, and here holds "
            f"{series.dropna().iloc[0]!r}.\nGive a number, or None for no value."
        )
    return values


def _denominator(series: pd.Series, position: int, schema: Schema) -> Floats:
    values = _numbers(series, position, schema)
    if (values == 0).any():
        raise UserError(
            f"In row {np.argmax(values == 0)} (from 0), {schema.columns[position]!r} "
            "is 0, and features are divided by it.\nCorrect it, or give None."
        )
    return values


def _python_values(series: pd.Series) -> list[Any]:
    """The cells as Python's own types, with None for every kind of empty cell."""
    cells = series.astype(object).where(series.notna(), None)
    return [cell.item() if isinstance(cell, np.generic) else cell for cell in cells]


def _level_indices(
    series: pd.Series, source: Source, schema: Schema, strict: bool
) -> Floats:
    """(rows,). NaN for a missing or unseen level. A baseline comes after the rest."""
    levels = list(source.levels)
    if source.baseline is not None:
        levels.append(source.baseline)
    lookup: dict[str | float, float] = {}
    for word in ("", *MISSING_TEXT, *schema.missing):
        lookup[word] = lookup[_meaning(word)] = np.nan
    for index, level in reversed(list(enumerate(levels))):
        lookup[level] = lookup[_meaning(level)] = index

    codes, values = pd.factorize(series)  # the code of an empty cell is -1
    indices = []
    unseen = []
    for value in values:
        text = tidy(str(value))
        found = lookup.get(text, lookup.get(_meaning(text)))
        indices.append(np.nan if found is None else found)
        if found is None:
            unseen.append(repr(text))
    if unseen:
        message = (
            f"Column {schema.columns[source.position]!r} holds {listing(unseen)}, "
            "which training did not see, so it is treated as missing. "
            f"The levels are {listing(levels)}."
        )
        if strict:
            raise UserError(message)
        warnings.warn(message, stacklevel=5)
    return np.array([*indices, np.nan])[codes]


def _meaning(text: str) -> str | float:
    """A code's number, so that 2.0 finds the level "2", and True finds "true"."""
    truths = {"true": 1.0, "false": 0.0}
    try:
        number = float(truths.get(text.lower(), text))
    except ValueError:
        return text
    return number if math.isfinite(number) else text
