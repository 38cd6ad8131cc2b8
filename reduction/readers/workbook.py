"""Workbooks: xlsx, xls and ods."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import groupby

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from reduction.readers import lvm, preamble
from reduction.readers.cells import Cell
from reduction.readers.datafile import Finding
from reduction.readers.finder import find_tables
from reduction.readers.grid import EDGE, Chunk, Row, by_column
from reduction.readers.limits import MOST_UNPACKED_BYTES, check_cells
from reduction.readers.options import ReadOptions
from reduction.readers.results import Sheet
from reduction.readers.text import read_text
from userfiles.errors import InputError

_ODS_PARTS = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?>")


class SheetGrid:
    """The rows of one sheet."""

    def __init__(self, name: str, rows: Sequence[Sequence[Cell]]) -> None:
        self.name = name
        self.separator: str | None = None
        self._rows = rows

    def cells(self, index: int) -> Sequence[Cell]:
        return self._rows[index]

    def is_unfinished(self, row: Row) -> bool:
        return False

    def aligned(self, row: Row, reading: Row) -> Row:
        return row

    def rows(self) -> Iterator[Row]:
        for _, run in groupby((Row.of(*each) for each in enumerate(self._rows)), key=lambda row: row.kinds):
            rows = list(run)
            if len(rows) > 3 * EDGE and not rows[0].words:
                rows[EDGE:-EDGE] = [Row.of(rows[EDGE].index, rows[EDGE].cells, len(rows) - 2 * EDGE)]
            yield from (row for row in rows if row.filled)

    def chunk(self, rows: Sequence[Row], model: Row, texts: frozenset[int], decimal: str | None) -> Chunk:
        cells = [line for row in rows for line in self._rows[row.index : row.stop]]
        return by_column(cells, len(model.cells))


def read_workbook(data: bytes, options: ReadOptions) -> tuple[list[Sheet], list[Finding]]:
    """The tables of every sheet."""
    sheets, findings = [], []
    for name, rows in _sheets(data):
        if rows and len(rows[0]) == 1 and all(isinstance(row[0], str) for row in rows):
            # A text file that was pasted or opened without being split into columns.
            tables, found = read_text("\n".join(str(row[0]) for row in rows).encode(), options, name)
            fields = {}
        else:
            grid = SheetGrid(name, rows)
            filled = list(grid.rows())
            tables, found = lvm.read_lvm(grid, filled, options)
            if not tables:
                tables, found = find_tables(grid, filled, options)
            fields = {} if tables else preamble.fields(filled)
        sheets.append(Sheet(name, tables, fields))
        findings += found
    return sheets, list({finding.what: finding for finding in findings}.values())


def _sheets(data: bytes) -> Iterator[tuple[str, list[list[Cell]]]]:
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            sheets = [
                (sheet.name, workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False))
                for sheet in workbook.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
            ]
    except BaseException as error:
        damaged = (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)
        # Calamine's Rust code panics on some damaged files, and a panic is not an Exception.
        if not isinstance(error, damaged) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"is not a workbook that can be opened ({error}). If it is damaged or has a password, "
            "save it again as xlsx or CSV; if it is a zip archive, unpack it."
        ) from None
    for name, rows in sheets:
        yield name, [[cell if isinstance(cell, str | float) else _cell(cell) for cell in row] for row in rows]


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return float(value) if type(value) is int else str(value)


def _check_size(data: bytes) -> None:
    """A sheet is laid out in memory as a full rectangle, so one far cell in a small file could fill it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"unpacks to {size / 1e6:,.0f} MB, over the limit of {MOST_UNPACKED_BYTES // 10**6} MB. "
                "Save the sheet of readings as CSV."
            )
        for name in archive.namelist():
            if name == "content.xml":
                check_cells(*_ods_extent(archive.read(name)), "a sheet")
            elif name.lower().endswith(".xml") and "worksheets" in name.lower():
                check_cells(*_xlsx_extent(archive.read(name)), "a sheet")


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    # Cells that only carry a format close at once, and are not laid out.
    places = re.findall(rb""" r=["']([A-Z]{1,7})(\d{1,12})["'][^>/]*>""", xml)
    columns = 0
    for letter in max({letters for letters, _ in places}, key=lambda each: (len(each), each), default=b""):
        columns = columns * 26 + letter - ord("A") + 1
    return max((int(row) for _, row in places), default=0), columns


def _ods_extent(xml: bytes) -> tuple[int, int]:
    rows = columns = row = column = 0
    for part, attributes in _ODS_PARTS.findall(xml):
        repeat = re.search(rb'repeated="(\d{1,12})', attributes)
        count = int(repeat[1]) if repeat else 1
        if part == b"table":
            row = 0
        elif part == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in attributes:
                rows, columns = max(rows, row), max(columns, column)
    return rows, columns
