"""Rows of cells, whether they come from lines of text or from a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol

from reduction.readers.cells import ABSENT, CLOCK, NUMBER, QUANTITY, WORD, Cell, kind, written
from reduction.table import Array

EDGE = 3
"""Lines at each end of a run that stay rows of their own, since headings and totals may be numbers too."""


@dataclass(frozen=True)
class Row:
    """One line that is not empty, or the first of `count` lines that are alike. `index` counts from 0."""

    index: int
    cells: Sequence[Cell]
    kinds: str
    """One letter from `cells.kind` for each cell."""
    count: int = 1

    @classmethod
    def of(cls, index: int, cells: Sequence[Cell], count: int = 1) -> "Row":
        return cls(index, cells, "".join(map(kind, cells)), count)

    @property
    def stop(self) -> int:
        return self.index + self.count

    @property
    def readings(self) -> frozenset[int]:
        """The columns with a number, a date or a time."""
        return _places(self.kinds, NUMBER + QUANTITY + CLOCK)

    @property
    def numbers(self) -> frozenset[int]:
        return _places(self.kinds, NUMBER + QUANTITY)

    @property
    def words(self) -> frozenset[int]:
        return _places(self.kinds, WORD)

    @property
    def filled(self) -> frozenset[int]:
        return _places(self.kinds, NUMBER + QUANTITY + CLOCK + WORD + ABSENT)

    @property
    def labelled(self) -> bool:
        """Whether words come before any reading, as in a list of specimens or a line of a preamble."""
        return self.kinds.lstrip(" -")[:1] == WORD

    @property
    def texts(self) -> list[str]:
        return [written(cell) for cell in self.cells]

    def text(self, column: int) -> str:
        return written(self.cells[column]) if 0 <= column < len(self.cells) else ""


@lru_cache(maxsize=4096)
def _places(kinds: str, wanted: str) -> frozenset[int]:
    return frozenset(place for place, letter in enumerate(kinds) if letter in wanted)


@dataclass(frozen=True)
class Chunk:
    """Consecutive rows of a table, by column. A column of numbers may be an array already."""

    columns: Sequence[Array | str | Sequence[Cell]]
    """A single string holds a cell on each line."""
    widths: Sequence[int] = field(default=())
    """How many cells each line had, where they were not all as wide as the table."""
    odd: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    """By column and row, the text of the cells that are NaN in an array though they are not empty."""


class Grid(Protocol):
    """What the table finder needs from a text or a sheet."""

    name: str
    separator: str | None
    """None for a sheet."""

    def rows(self) -> Iterator[Row]: ...

    def cells(self, index: int) -> Sequence[Cell]: ...

    def is_unfinished(self, row: Row) -> bool:
        """Whether the file stops in this row, with no line end."""

    def aligned(self, row: Row, reading: Row) -> Row:
        """`row` with its cells over the columns of `reading`."""

    def chunk(self, rows: Sequence[Row], model: Row, texts: frozenset[int], decimal: str | None) -> Chunk:
        """The cells of `rows`, as wide as `model`. Columns in `texts` hold words or times."""


def by_column(rows: Sequence[Sequence[Cell]], width: int) -> Chunk:
    """Rows as columns, padded or cut to `width`."""
    widths = list(map(len, rows))
    if widths.count(width) == len(rows):
        return Chunk(list(zip(*rows, strict=True)))
    padding = [""] * width
    return Chunk(list(zip(*([*row, *padding][:width] for row in rows), strict=True)), widths)
