"""What becomes of each column that is not a target: numbers, levels, or nothing."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pipeline.data.file import limits
from pipeline.data.file.cells import (
    Cells,
    Floats,
    Mask,
    distinct,
    is_empty,
    is_numeric,
    is_text,
    tidy,
)
from pipeline.data.file.columns import unfit
from pipeline.data.file.columns.column import Column, one_hot
from pipeline.data.file.columns.numbers import read_numbers
from pipeline.data.file.columns.rows import RowFilter
from pipeline.data.file.columns.selection import Roles
from pipeline.data.file.notation import MISSING_TEXT, Notation
from pipeline.data.file.options import override
from pipeline.data.file.raw_table import CellError, RawColumn, RawTable
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError

LeftOut: TypeAlias = dict[str, list[str]]  # the columns' names, by the reason


def read_features(
    raw: RawTable, roles: Roles, notation: Notation, rows: RowFilter, fill: bool
) -> tuple[list[Column], LeftOut]:
    """The features in the rows that remain. Without `fill`, those are complete rows."""
    features, left_out = _sort_columns(raw, roles, notation, rows.kept)

    if not fill:
        for feature in features:
            incomplete = np.isnan(feature.values)
            rows.drop(incomplete, "with a missing feature", "Set dataset.fill=true.")

    # In place, so that each full column is freed as its shorter copy is made.
    for index, feature in enumerate(features):
        features[index] = feature.within(rows.kept)
        if features[index].is_constant:
            left_out["constant"].append(feature.name)
    return [feature for feature in features if not feature.is_constant], left_out


def _sort_columns(
    raw: RawTable, roles: Roles, notation: Notation, rows: Mask
) -> tuple[list[Column], LeftOut]:
    features = []
    left_out: LeftOut = defaultdict(list)
    for position, name in enumerate(raw.names):
        if position in roles.targets:
            continue
        found = _feature_or_reason(raw, position, roles, notation, rows)
        if isinstance(found, str):
            left_out[found].append(name)
        elif found.within(rows).is_constant:
            left_out["constant"].append(name)
        else:
            features.append(found)
    return features, left_out


def _feature_or_reason(
    raw: RawTable, position: int, roles: Roles, notation: Notation, rows: Mask
) -> Column | str:
    """The column as a feature, or the reason to leave it out."""
    column = raw.column(position)
    if position in roles.dropped:
        return "as asked"
    if is_empty(column.cells):
        return "empty"
    dated = unfit.holds_dates(column, notation)
    if not (dated or is_numeric(column.cells) or is_text(column.cells)):
        return "neither numbers nor text"

    # What the user has asked for is not second-guessed.
    if position in roles.categorical:
        return read_categories(column, notation, rows)
    if position in roles.chosen:
        if dated and column.declared != "levels":
            raise UserError(
                f"column {column.name!r} holds dates. "
                "Turn them into numbers, or name it in dataset.categorical."
            )
        return _read(column, notation, rows)

    if position == 0 and raw.header and not raw.header[0]:
        return "saved index"
    if dated:
        return unfit.DATE_OR_TIME
    if unfit.holds_text_ids(column, rows):
        return unfit.IDENTIFIER
    feature = _read(column, notation, rows)
    return unfit.why_unfit(feature, rows) or feature


def _read(column: RawColumn, notation: Notation, rows: Mask) -> Column:
    if column.declared == "levels":
        return read_categories(column, notation, rows)
    values = read_numbers(column, notation, rows)
    if values is None:
        return read_words(column, notation)
    return Column(column.name, column.position, values)


def read_words(column: RawColumn, notation: Notation) -> Column:
    """A column that turned out to be text, in which NA and its kin are missing."""
    return _levels(column, column.cells, [*MISSING_TEXT, *notation.missing])


def read_categories(column: RawColumn, notation: Notation, rows: Mask) -> Column:
    """A column that the user or the file calls categorical, whatever it holds.

    Numeric codes are ordered by value, whether or not the file stores them as text.
    """
    cells = column.cells.cast(pa.string())
    try:
        numbers = read_numbers(column, notation, rows)
    except CellError:  # a mixture of numbers and words is just what this is for
        numbers = None
    if numbers is None:
        return _levels(column, cells, notation.missing)

    cells = pc.if_else(pa.array(np.isnan(numbers)), None, cells)
    by_spelling = _levels(column, cells, notation.missing)
    present = ~np.isnan(by_spelling.values)
    indices = by_spelling.values[present].astype(int)
    level_numbers = np.empty(len(by_spelling.levels))
    level_numbers[indices] = numbers[present]
    order = np.argsort(level_numbers, kind="stable")
    values = np.full(len(cells), np.nan)
    values[present] = np.argsort(order)[indices]
    levels = tuple(by_spelling.levels[index] for index in order)
    return Column(column.name, column.position, values, levels)


def _levels(column: RawColumn, cells: Cells, missing: Sequence[str]) -> Column:
    """The levels are in sorted order."""
    written, indices = distinct(cells)
    spellings = [tidy(text) for text in written.to_pylist()]
    levels = tuple(sorted(set(spellings) - {"", *missing}))
    ranks = {level: rank for rank, level in enumerate(levels)}
    spelling_ranks = [ranks.get(spelling, np.nan) for spelling in spellings]
    values = np.array([*spelling_ranks, np.nan])[indices]
    has_na = "NA" in spellings and "NA" not in ranks
    return Column(column.name, column.position, values, levels, has_na)


def input_matrix(features: list[Column], left_out: LeftOut, roles: Roles) -> Floats:
    """(rows, features), with a column for each level of a categorical feature."""
    if not features:
        raise _no_features(left_out)
    rows = len(features[0].values)
    width = sum(feature.width for feature in features)
    _check_size(rows, width, features, roles)
    blocks = []
    for feature in features:
        if feature.levels:
            blocks.append(one_hot(feature.values, len(feature.levels)))
        else:
            blocks.append(feature.values)
    return np.column_stack(blocks)


def _check_size(rows: int, width: int, features: list[Column], roles: Roles) -> None:
    widest = max(features, key=lambda feature: feature.width)
    remedy = "Choose fewer in dataset.features."
    if widest.levels:
        remedy = f"Add {widest.name!r}, with {widest.width:,} levels, to dataset.drop."
    limits.check_shape(rows, width, remedy)
    asked_for = widest.position in roles.categorical | roles.chosen
    if rows * len(widest.levels) > limits.MAX_ONE_HOT_CELLS and not asked_for:
        named = [each.name for each in features if each.position in roles.categorical]
        raise UserError(
            f"one text column would become {rows:,} rows of {widest.width:,} columns, "
            f"which need {limits.BYTES_PER_CELL * rows * widest.width / 1e9:.1f} GB. "
            f"{remedy} To encode it all the same, set "
            f"{override('categorical', [*named, widest.name])}."
        )
    limits.check_room(rows, width, remedy)


def _no_features(left_out: LeftOut) -> UserError:
    reasons = [f"{reason}: {listing(names)}" for reason, names in left_out.items()]
    explanation = "; ".join(reasons) or "all columns are targets"
    return UserError(
        f"no features are left ({explanation}). Name some in dataset.features."
    )
