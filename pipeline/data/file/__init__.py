"""The steps from a user's own file to a `Table`.

readers/   one module for each format. Each gives a `RawTable` of uninterpreted cells
columns/   what those cells mean: numbers, levels, targets, and what to leave out
"""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictInt, validate_call

from pipeline.data.file.columns.column import Column
from pipeline.data.file.columns.features import (
    input_matrix,
    read_features,
)
from pipeline.data.file.columns.rows import (
    finish_targets,
    observations,
    read_targets,
    target_matrix,
)
from pipeline.data.file.columns.selection import assign_roles
from pipeline.data.file.columns.summary import summarise
from pipeline.data.file.notation import Notation, table_notation
from pipeline.data.file.options import ColumnOptions, FormatOptions, Keys, as_list
from pipeline.data.file.raw_table import RawTable
from pipeline.data.file.readers import read_raw_table
from pipeline.data.preparation import Schema, Source
from pipeline.data.table import Table
from pipeline.runtime.errors import UserError


@validate_call
def load(
    path: Path,
    target: Keys,
    features: Keys | None = None,
    drop: Keys | None = None,
    categorical: Keys | None = None,
    missing: Keys | None = None,
    fill: bool = True,
    standardise: bool = True,
    test: Literal["random", "tail"] = "random",
    header: StrictBool | Annotated[StrictInt, Field(ge=1)] | None = None,
    delimiter: Literal["comma", "semicolon", "tab", "pipe", "space"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Table:
    """Read delimited text, xlsx, Parquet, npz, ARFF or LIBSVM.

    docs/data.md explains the options.
    """
    sheet_as_text = None if sheet is None else str(sheet)
    missing_codes = tuple(str(code).strip() for code in as_list(missing))
    has_categorical = bool(as_list(categorical))
    format_options = FormatOptions(
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet_as_text,
        missing=missing_codes,
        keep_spelling=has_categorical,
    )
    column_options = ColumnOptions(target, features, drop, categorical, fill)
    try:
        return _load(path, format_options, column_options, test, standardise)
    except UserError as error:
        raise UserError(f"{path}: {error}") from error.__cause__
    except MemoryError:
        raise UserError(
            f"{path}: it does not fit in the free memory. Save fewer rows or columns."
        ) from None


def _load(
    path: Path,
    format_options: FormatOptions,
    column_options: ColumnOptions,
    test: Literal["random", "tail"],
    standardise: bool,
) -> Table:
    raw = read_raw_table(path, format_options)
    notation = table_notation(raw, format_options)
    roles = assign_roles(raw, column_options)
    rows = observations(raw)
    targets = read_targets(raw, roles, notation, rows)
    features, left_out = read_features(raw, roles, notation, rows, column_options.fill)
    targets = finish_targets(targets, rows)
    raw.free_cells()  # a third of the peak memory, before the matrix is built
    inputs = input_matrix(features, left_out, roles)
    schema = _schema(raw, notation, features, targets)

    return Table(
        inputs,
        target_matrix(targets),
        test=test,
        standardise=standardise,
        one_hot=schema.one_hot,
        names=schema.feature_names + schema.target_names,
        reading=summarise(path, raw, notation, rows, targets, features, left_out),
        schema=schema,
    )


def _schema(
    raw: RawTable, notation: Notation, features: list[Column], targets: list[Column]
) -> Schema:
    sources = [Source(feature.position, feature.levels) for feature in features]
    return Schema(
        columns=tuple(raw.names),
        sources=tuple(sources),
        target_positions=tuple(target.position for target in targets),
        target_names=tuple(target.name for target in targets),
        missing=notation.missing,
        decimal=notation.decimal,
        comma_separated=notation.comma_separated,
    )
