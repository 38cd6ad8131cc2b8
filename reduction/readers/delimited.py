"""Text with separators between its cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from reduction.readers import bulk, spaced
from reduction.readers.cells import NAN_WORDS, Cell
from reduction.readers.grid import EDGE, Chunk, Row, by_column
from reduction.readers.limits import check_columns
from reduction.readers.lines import Lines
from reduction.readers.roles import role_by_name

_IN_READINGS = b"0123456789+-.,eE:/ "
_MOST_LINES_IN_A_CELL = 8


def split(line: str, separator: str) -> list[str]:
    """The cells of one line."""
    if separator == " ":
        return spaced.split(line)
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


class TextGrid:
    """The lines of a text as rows of cells."""

    def __init__(self, lines: Lines, separator: str, name: str = "") -> None:
        self.name = name
        self.separator: str | None = separator
        self._mark = separator
        self._lines = lines
        self._joined: dict[int, str] = {}

    def _line(self, index: int) -> str:
        return self._joined[index] if index in self._joined else self._lines[index]

    def cells(self, index: int) -> Sequence[Cell]:
        line = self._line(index)
        if len(line) > 4000:
            count = len(line.split()) if self._mark == " " else line.count(self._mark) + 1
            check_columns(count, f"line {index + 1}")
        return split(line, self._mark)

    def is_unfinished(self, row: Row) -> bool:
        return row.stop == len(self._lines)

    def aligned(self, row: Row, reading: Row) -> Row:
        line = self._line(row.index)
        if self._mark == " ":
            return Row.of(row.index, spaced.headings(line, self._line(reading.index)))
        if row.readings or len(row.cells) >= len(reading.cells):
            return row
        # A heading typed over a logger's output may be parted differently from it.
        names = [text for text in row.texts if text]
        if len(names) == 1:
            model = " ".join("0" for _ in reading.filled)
            cuts = [*(line.split(mark) for mark in "\t;,"), spaced.headings(line, model)]
            names = next((cut for cut in cuts if sum(bool(role_by_name(name)) for name in cut) > 1), [])
        elif self._mark != "\t" or row.filled <= reading.filled:
            return row
        if len(names) != len(reading.filled):
            return row
        placed = dict(zip(sorted(reading.filled), names, strict=True))
        return Row.of(row.index, [placed.get(column, "") for column in range(len(reading.cells))])

    def rows(self) -> Iterator[Row]:
        ignored = _IN_READINGS if self._mark == " " else _IN_READINGS.replace(self._mark.encode(), b"")
        for run in self._lines.runs(ignored, map(str.encode, NAN_WORDS)):
            middle = run[EDGE:-EDGE] if len(run) > 3 * EDGE else run[:0]
            for index in chain(run[: EDGE + 1], run[-EDGE:]) if middle else run:
                if self._line(index).count('"') % 2:
                    self._close_quote(index)
                count = len(middle) if middle and index == middle.start else 1
                row = Row.of(index, self.cells(index), count)
                if row.readings or (row.filled and count == 1):
                    yield row
                elif count > 1:
                    yield from (each for at in middle if (each := Row.of(at, self.cells(at))).filled)

    def _close_quote(self, index: int) -> None:
        """Join a quoted cell that runs over several lines, leaving the later lines empty."""
        if not re.search(rf'(^|{re.escape(self._mark)})"([^"]|"")*+$', self._line(index)):
            return
        for last in range(index + 1, min(index + _MOST_LINES_IN_A_CELL, len(self._lines))):
            line = self._line(last)
            if '"' in line and not re.match(rf'([^"]|"")*+"($|{re.escape(self._mark)})', line):
                return
            if line.count('"') % 2:
                span = range(index, last + 1)
                self._joined |= dict.fromkeys(span, "") | {index: " ".join(map(self._line, span))}
                return

    def chunk(self, rows: Sequence[Row], model: Row, texts: frozenset[int], decimal: str | None) -> Chunk:
        width = len(model.cells)
        even = all(len(row.cells) == width and row.index not in self._joined for row in rows)
        # Between spaces, words and dates are not one cell each.
        if even and not (self._mark == " " and texts):
            data = b"\n".join([self._lines.raw(range(row.index, row.stop)) for row in rows])
            with suppress(ValueError):
                count = sum(row.count for row in rows)
                return bulk.read_lines(data, self._mark, count, width, texts, decimal)
        lines = [self._line(index) for row in rows for index in range(row.index, row.stop)]
        if self._mark == " ":
            return by_column([spaced.readings(line, self._line(model.index)) for line in lines], width)
        return by_column([split(line, self._mark) for line in lines], width)
