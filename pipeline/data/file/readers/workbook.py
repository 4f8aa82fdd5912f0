"""Excel workbooks."""

import warnings
import zipfile
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from pipeline.data.file.cells import cells_from_values
from pipeline.data.file.limits import check_shape
from pipeline.data.file.options import FormatOptions
from pipeline.data.file.raw_table import RawTable
from pipeline.data.file.readers.header import find_outline
from pipeline.data.file.readers.records import SAMPLE_ROWS, TextRow
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError

_STRICT_NAMESPACE = b"purl.oclc.org/ooxml/spreadsheetml"


def read_workbook(path: Path, options: FormatOptions) -> RawTable:
    if _holds(path, "xl/workbook.xml", _STRICT_NAMESPACE):
        raise UserError(
            "it is a Strict Open XML spreadsheet. "
            "Save it as an ordinary Excel Workbook (.xlsx), or as CSV."
        )
    title, rows = _read_sheet(path, options.sheet)
    width = max(map(len, rows), default=0)
    check_shape(len(rows), width)
    for row in rows:
        row += [None] * (width - len(row))

    records = (_as_record(line, row) for line, row in enumerate(rows, 1))
    filled = (record for record in records if record.filled)
    head = list(islice(filled, SAMPLE_ROWS + options.header_line))
    outline = find_outline(head, options, "row")
    _fill_merged_cells(rows, _merged_ranges(path, title), outline.first_line)
    body = rows[outline.first_line - 1 :]
    return RawTable(
        outline.names,
        [cells_from_values(values) for values in zip(*body, strict=True)],
        locate=lambda row: f"row {outline.first_line + row}",
        notes=[f"sheet {title!r}", outline.note],
    )


def _read_sheet(path: Path, name: str | None) -> tuple[str, list[list[Any]]]:
    """The sheet's title, and its rows of values."""
    import openpyxl  # slow to import, and few runs need it

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, not about data
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs record too small a range
        sheet = _choose_sheet(book.worksheets, name)
        return sheet.title, [_without_margin(row) for row in sheet.values]


def _holds(path: Path, folder: str, text: bytes) -> bool:
    """Whether the text occurs in the workbook's files whose names start so."""
    with zipfile.ZipFile(path) as archive:
        members = [name for name in archive.namelist() if name.startswith(folder)]
        return any(text in archive.read(member) for member in members)


def _merged_ranges(path: Path, title: str) -> list[Any]:
    """openpyxl knows them only once it has loaded every cell, which is slow."""
    import openpyxl

    if not _holds(path, "xl/worksheets/", b"mergeCell "):
        return []
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(openpyxl.load_workbook(file)[title].merged_cells.ranges)


def _fill_merged_cells(
    rows: list[list[Any]], ranges: list[Any], first_line: int
) -> None:
    """A merged range holds its value in its first cell only.

    Text is not spread sideways, since that is how notes and totals are labelled.
    """
    for merged in ranges:
        inside = first_line <= merged.min_row <= len(rows)
        if not inside or merged.min_col > len(rows[0]):
            continue
        value = rows[merged.min_row - 1][merged.min_col - 1]
        last_column = min(merged.max_col, len(rows[0]))
        if isinstance(value, str):
            last_column = merged.min_col
        for row in rows[merged.min_row - 1 : merged.max_row]:
            for position in range(merged.min_col - 1, last_column):
                row[position] = value


def _choose_sheet(sheets: list[Any], name: str | None) -> Any:
    if name is None:
        chosen = [sheet for sheet in sheets if _shows_data(sheet)] or sheets[:1]
    else:
        wanted = name.strip().casefold()
        chosen = [sheet for sheet in sheets if sheet.title.strip().casefold() == wanted]
    if len(chosen) == 1:
        return chosen[0]
    problem = "several sheets hold data" if chosen else f"there is no sheet {name!r}"
    titles = [sheet.title for sheet in chosen or sheets]
    raise UserError(f"{problem}. Set dataset.sheet to one of {listing(titles)}.")


def _shows_data(sheet: Any) -> bool:
    return sheet.sheet_state == "visible" and any(map(any, sheet.values))


def _without_margin(row: Sequence[Any]) -> list[Any]:
    """Formatting alone can stretch a row over thousands of columns."""
    values = list(row)
    while values and values[-1] is None:
        values.pop()
    return values


def _as_record(line: int, row: Sequence[Any]) -> TextRow:
    return TextRow(line, ["" if value is None else str(value).strip() for value in row])
