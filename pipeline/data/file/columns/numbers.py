"""Reading a column's cells as numbers, or finding that they are text."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pipeline.data.file.cells import (
    Cells,
    Floats,
    Mask,
    as_floats,
    contains,
    distinct,
    is_numeric,
    is_text,
    matches,
    without,
)
from pipeline.data.file.notation import (
    AMBIGUOUS,
    CURRENCY,
    GAP,
    MISSING_NUMBER,
    NUMBER,
    Notation,
    bare,
    number_pattern,
)
from pipeline.data.file.options import override
from pipeline.data.file.raw_table import RawColumn

LARGEST = 1e100  # far enough below the largest float that sums of squares are safe
FEW_LEVELS = 20

_AMOUNT = f"-?{CURRENCY}? ?(?:{NUMBER}) ?(?:%|{CURRENCY})?"
_MEASUREMENT = rf"[<>≤≥~$€£¥₹]? ?(?:{NUMBER}) ?(?:[^\d\s]{{1,8}}[23]?)?"  # 12 kg


def read_numbers(column: RawColumn, notation: Notation, rows: Mask) -> Floats | None:
    """The column with NaN for missing values, or None if it is not one of numbers.

    Only `rows` must hold valid numbers.
    """
    values = None
    if is_numeric(column.cells):
        values = as_floats(column.cells)
    elif is_text(column.cells):
        values = _from_text(column, notation, rows)
    if values is None:
        return None

    # Equal tables must have equal bytes: -0.0 becomes 0.0, and every NaN the same NaN.
    values = values if values.flags.writeable else values.copy()
    values += 0.0
    values[_are_missing(values, notation.missing)] = np.nan

    huge = (np.abs(values) > LARGEST) & rows
    if huge.any():
        option = override("missing", [*notation.missing, str(values[huge][0])])
        raise column.error(huge, "is too large.", f"Correct it, or set {option}.")
    return values


def _are_missing(values: Floats, codes: Sequence[str]) -> Mask:
    missing = np.isnan(values)
    for code in codes:
        try:
            number = float(code)
        except ValueError:
            continue
        missing |= values == number
        if abs(number) < 1e38:  # Parquet and npz may hold it in single precision
            missing |= values == float(np.float32(number))
    return missing


def _from_text(column: RawColumn, notation: Notation, rows: Mask) -> Floats | None:
    cells = without(column.cells, [*MISSING_NUMBER, *notation.missing])
    if not rows.all():
        cells = pc.if_else(pa.array(rows), cells, None)
    with suppress(pa.ArrowInvalid):
        return _plain_numbers(cells, notation.decimal)
    if notation.decimal:
        with suppress(pa.ArrowInvalid):
            return _grouped_numbers(cells, notation.decimal)
    return _any_numbers(column, cells, notation)


def _plain_numbers(cells: Cells, decimal: str | None) -> Floats:
    """The quick way for 1234.5. Anything else raises `ArrowInvalid`."""
    as_floats(cells[:20])  # a cast that fails goes through all its cells, and slowly
    if decimal != "." and contains(cells, r"\."):
        raise pa.ArrowInvalid("A point may part thousands.")
    return as_floats(cells)


def _grouped_numbers(cells: Cells, decimal: str) -> Floats:
    """The quick way for 1,234.5 or 1.234,5. Anything else raises `ArrowInvalid`."""
    every_line = rf"^(?:(?:{number_pattern(decimal)})(?:\n|$))*$"
    if not contains(cells, every_line):
        raise pa.ArrowInvalid("Some cell is not such a number.")
    return as_floats(_in_plain_notation(cells, decimal))


def _in_plain_notation(cells: Cells, decimal: str) -> Cells:
    if decimal == ".":
        return pc.replace_substring(cells, ",", "")
    return pc.replace_substring(pc.replace_substring(cells, ".", ""), ",", ".")


class _Spellings:
    """A column's different texts. Patterns are slow, so each is examined only once."""

    def __init__(self, cells: Cells) -> None:
        self.written, self._indices = distinct(cells)
        self.bare = bare(self.written)

    def rows_with(self, flags: Mask) -> Mask:
        """From a flag for each spelling to one for each row."""
        return np.append(flags, False)[self._indices]

    def for_rows(self, values: Floats) -> Floats:
        """From a value for each spelling to one for each row."""
        return np.append(values, np.nan)[self._indices]


def _any_numbers(column: RawColumn, cells: Cells, notation: Notation) -> Floats | None:
    """The slow way, which knows every notation and explains what it cannot read."""
    spellings = _Spellings(cells)
    if matches(spellings.written, "true|false").all():
        return spellings.for_rows(matches(spellings.written, "true").astype(float))
    if _are_labels(spellings, filled=len(cells) - cells.null_count):
        _refuse_units(column, spellings)
        return None
    _refuse_words(column, spellings, notation)
    _refuse_unclear_marks(column, spellings, notation)
    ungapped = pc.replace_substring_regex(spellings.bare, GAP, "")
    plain = _in_plain_notation(ungapped, notation.decimal or ".")
    return spellings.for_rows(as_floats(plain))


def _are_labels(spellings: _Spellings, filled: int) -> bool:
    """Whether most cells are words, and any numbers are few enough to be labels too."""
    amounts = matches(spellings.bare, _AMOUNT)
    mostly_words = 2 * spellings.rows_with(amounts).sum() < filled
    few_numbers = amounts.sum() <= max(5, (~amounts).sum())
    return bool(mostly_words and few_numbers)


def _refuse_units(column: RawColumn, spellings: _Spellings) -> None:
    measurements = matches(spellings.bare, _MEASUREMENT)
    if measurements.sum() > max(FEW_LEVELS, len(measurements) / 2):
        with_units = measurements & ~matches(spellings.bare, NUMBER)
        raise column.error(
            spellings.rows_with(with_units),
            "has a unit.",
            "Remove the units, or name the column in dataset.drop or "
            "dataset.categorical.",
        )


def _refuse_words(column: RawColumn, spellings: _Spellings, notation: Notation) -> None:
    words = spellings.rows_with(~matches(spellings.bare, NUMBER))
    if words.any():
        word = column.cells[int(words.argmax())].as_py()
        option = override("missing", [*notation.missing, word[:40]])
        raise column.error(
            words,
            "is not a number, unlike other cells there.",
            "Correct it or delete its row. "
            f"If it means no value, set {option}. "
            "Or name the column in dataset.categorical or dataset.drop.",
        )


def _refuse_unclear_marks(
    column: RawColumn, spellings: _Spellings, notation: Notation
) -> None:
    mark = notation.decimal or "."
    misfits = ~matches(spellings.bare, number_pattern(mark))
    if misfits.any():
        raise column.error(
            spellings.rows_with(misfits),
            f"does not fit the decimal mark {mark!r}.",
            "Use one mark throughout the file, or set dataset.decimal.",
        )
    if notation.decimal is not None:
        return
    unclear = matches(spellings.bare, f"{AMBIGUOUS}(?:e-2)?")
    if notation.comma_separated:
        unclear &= matches(spellings.bare, ".*,.*")
    if unclear.any():
        raise column.error(
            spellings.rows_with(unclear),
            "could have decimals or a thousands separator.",
            "Set dataset.decimal=point or dataset.decimal=comma.",
        )
