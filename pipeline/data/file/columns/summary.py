"""What the user is told of how the table was read, and of cells that may mislead."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pipeline.data.file.columns.column import Column
from pipeline.data.file.columns.features import LeftOut
from pipeline.data.file.columns.rows import RowFilter
from pipeline.data.file.columns.unfit import DATE_NAME
from pipeline.data.file.notation import Notation
from pipeline.data.file.options import override
from pipeline.data.file.raw_table import RawTable
from pipeline.runtime.console import listing

# Rows of nines, some round numbers, and the ends of the 16-bit integers.
_USUAL_MARK = re.compile(
    r"-?9{2,}(\.9+)?|-9\.9+|-[19]|-200|-10{2,}|-(7{2,}|8{2,})|-3276[78]|32767|65535"
)
# A spreadsheet counts days from 1900. These are in 1954 and 2064.
_FIRST_DAY = 20_000
_LAST_DAY = 60_000


def summarise(
    path: Path,
    raw: RawTable,
    notation: Notation,
    rows: RowFilter,
    targets: list[Column],
    features: list[Column],
    left_out: LeftOut,
) -> str:
    """One line for each treatment, so that a wide table takes no more than a narrow."""
    notes = list(raw.notes)
    if notation.decimal == ",":
        notes.append("decimal comma")
    lines = [
        f"Read {path.name}: {', '.join(notes)}",
        f"Rows: {rows.kept.sum():,} used, {rows.describe()}",
        f"Target: {listing([target.name for target in targets], 20)}",
    ]
    for treatment, names in _treatments(features).items():
        if names:
            lines.append(f"{treatment}: {listing(names, 20)}")
    for reason, names in left_out.items():
        lines.append(f"Left out, {reason}: {listing(names, 20)}")
    lines += hints(features + targets, notation.missing)
    return "\n".join(lines)


def _treatments(features: list[Column]) -> dict[str, list[str]]:
    numeric = []
    one_hot = []
    filled = []
    with_na = []
    for feature in features:
        if feature.levels:
            one_hot.append(f"{feature.name} ({len(feature.levels):,} levels)")
        else:
            numeric.append(feature.name)
        if feature.missing:
            filled.append(f"{feature.name} ({feature.missing:,})")
        if feature.has_na:
            with_na.append(feature.name)
    return {
        "Numeric": numeric,
        "One-hot": one_hot,
        "Missing cells, filled from the training rows": filled,
        "'NA' taken as missing (dataset.categorical makes it a level)": with_na,
    }


def hints(columns: Sequence[Column], codes: Sequence[str]) -> list[str]:
    """`codes` are the marks for a missing value that the user has named already."""
    numeric = [column for column in columns if not column.levels]
    lines = []
    twins = [pair for column in columns for pair in _twin_levels(column)]
    if twins:
        lines.append(
            f"Levels that look alike, but are kept apart: {listing(twins, 5)}. "
            "If they mean the same, spell them the same in the file."
        )
    days = [column.name for column in numeric if _holds_day_numbers(column)]
    if days:
        lines.append(
            f"Like a spreadsheet's dates, but used as numbers: {listing(days)}. "
            "To leave them out, add them to dataset.drop."
        )
    return lines + _missing_marks(numeric, codes)


def _twin_levels(column: Column) -> list[str]:
    """Those that differ only in letter case, in width, or by a full stop at the end."""
    spellings = defaultdict(list)
    for level in column.levels:
        plain = unicodedata.normalize("NFKC", level).casefold().rstrip(".")
        spellings[plain].append(repr(level))
    return [
        f"{' and '.join(twins)} in {column.name}"
        for twins in spellings.values()
        if len(twins) > 1
    ]


def _holds_day_numbers(column: Column) -> bool:
    lowest, highest = column.extremes
    in_range = lowest > _FIRST_DAY and highest < _LAST_DAY
    return in_range and bool(DATE_NAME.search(column.name))


def _missing_marks(columns: Sequence[Column], codes: Sequence[str]) -> list[str]:
    places = defaultdict(list)
    for column in columns:
        for extreme in column.extremes:
            mark = f"{extreme:.7g}"  # as many digits as single precision keeps
            if _USUAL_MARK.fullmatch(mark) and _stands_apart(extreme, column):
                count = np.count_nonzero(column.values == extreme)
                places[mark].append(f"{column.name} ({count:,})")
    if not places:
        return []
    lines = [
        f"{mark} looks like a mark for a missing value, but is used as a number: "
        f"{listing(names, 20)}"
        for mark, names in places.items()
    ]
    return [*lines, f"If so, set {override('missing', [*codes, *places])}"]


def _stands_apart(extreme: float, column: Column) -> bool:
    """Far from the other values, or well below zero where none of them is."""
    others = column.present[column.present != extreme]
    if abs(extreme) < 99:  # -1 and -9 are also ordinary numbers, as in -1, 0, 1
        is_repeated = len(column.present) - len(others) > 1
        if not is_repeated or len(np.unique(others)) < 5:
            return False
    lowest = others.min()
    highest = others.max()
    if extreme <= -9 and lowest >= 0:
        return True
    gap = max(lowest - extreme, extreme - highest)
    return bool(gap > (highest - lowest) / 2)
