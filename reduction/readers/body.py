"""Reading the rows of a block in bulk."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import NDArray

from reduction.readers.blocks import Block
from reduction.readers.cells import CLOCK, NUMBER, QUANTITY, WORD, Cell, written
from reduction.readers.grid import Grid, Row
from reduction.readers.limits import check_cells
from reduction.readers.numbers import Numbers
from reduction.table import Array

# A chunk with one uneven line is read the slow way, so chunks are small; they also stay in the CPU's cache.
_CHUNK = 5000
_SAMPLED = 24

Indices = NDArray[np.int64]


class WrittenCells(Sequence[str]):
    """One column's cells as written, split from their lines only when asked for."""

    def __init__(self, grid: Grid, indices: Indices, column: int) -> None:
        self._grid, self._indices, self._column = grid, indices, column

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, row: int) -> str: ...
    @overload
    def __getitem__(self, row: slice) -> "WrittenCells": ...
    def __getitem__(self, row: int | slice) -> "str | WrittenCells":
        if isinstance(row, slice):
            return WrittenCells(self._grid, self._indices[row], self._column)
        cells = self._grid.cells(int(self._indices[row]))
        return written(cells[self._column]) if self._column < len(cells) else ""


@dataclass(frozen=True)
class Body:
    """A block's cells by column: Numbers, or the text of a column of words or times.

    A column of times has a string for each chunk, with a cell on each line: a million strings are slow.
    """

    indices: Indices
    columns: Sequence[Numbers | list[str]]
    clocks: frozenset[int]
    widths: Indices | None
    """How many cells each line had, if they differ."""


def sample(block: Block) -> Sequence[Row]:
    rows = block.rows
    return rows if len(rows) <= _SAMPLED else [*rows[:: len(rows) // _SAMPLED], rows[-1]]


def read_body(grid: Grid, block: Block, decimal: str | None) -> Body:
    indices = _indices(block.rows)
    model = _model(grid, block)
    width = len(model.cells)
    if any(len(row.cells) < width for row in block.rows):
        check_cells(len(indices), width, f"the table at line {indices[0] + 1}")
    letters = [
        "".join(each) for each in zip(*(row.kinds.ljust(width)[:width] for row in sample(block)), strict=True)
    ]
    clocks = frozenset(place for place, seen in enumerate(letters) if _mostly(CLOCK, seen))
    texts = clocks | {place for place, seen in enumerate(letters) if _mostly(WORD, seen)}
    columns: list[Numbers | list[str]] = [
        [] if place in texts else Numbers(np.empty(len(indices))) for place in range(width)
    ]
    widths, start = None, 0
    for part in _chunks(block.rows):
        chunk = grid.chunk(part, model, texts, decimal)
        for place, (column, cells) in enumerate(zip(columns, chunk.columns, strict=True)):
            if isinstance(column, Numbers):
                column.take(start, cells, decimal)
                for row, text in chunk.odd.get(place, {}).items():
                    column.set_aside(start + row, text)
            elif place not in clocks:
                column.extend(_as_text(cells))
            elif isinstance(cells, str):
                column.append(cells)
            else:
                column.append("\n".join([text.replace("\n", " ") for text in _as_text(cells)]))
        if chunk.widths:
            widths = np.full(len(indices), width) if widths is None else widths
            widths[start : start + len(chunk.widths)] = chunk.widths
        start += sum(row.count for row in part)
    return Body(indices, columns, clocks, widths)


def _as_text(cells: Array | str | Sequence[Cell]) -> list[str]:
    if isinstance(cells, str):
        cells = cells.split("\n")
    try:
        return list(map(str.strip, cells))  # type: ignore[arg-type]
    except TypeError:
        return list(map(written, cells))


def _mostly(letter: str, seen: str) -> bool:
    return seen.count(letter) > sum(map(seen.count, {NUMBER, QUANTITY, CLOCK, WORD} - {letter}))


def _model(grid: Grid, block: Block) -> Row:
    """A row as wide as the table. Spaces cannot mark an empty cell, so there it has the usual width."""
    if grid.separator != " ":
        return max(block.rows, key=lambda row: len(row.cells))
    counts: Counter[int] = Counter()
    for row in block.rows:
        counts[len(row.readings)] += row.count
    first = len(block.rows[0].readings)
    usual = max(first if counts[first] > 2 else 0, counts.most_common(1)[0][0])
    return max((row for row in block.rows if len(row.readings) == usual), key=lambda row: len(row.cells))


def _indices(rows: Sequence[Row]) -> Indices:
    counts = np.array([row.count for row in rows])
    skipped = np.array([row.stop for row in rows]) - counts.cumsum()
    return np.asarray(np.arange(counts.sum()) + np.repeat(skipped, counts))


def _chunks(rows: Sequence[Row]) -> Iterator[list[Row]]:
    chunk: list[Row] = []
    size = 0
    for row in rows:
        for start in range(row.index, row.stop, _CHUNK):
            chunk.append(Row(start, row.cells, row.kinds, min(_CHUNK, row.stop - start)))
            size += chunk[-1].count
            if size >= _CHUNK:
                yield chunk
                chunk, size = [], 0
    if chunk:
        yield chunk
