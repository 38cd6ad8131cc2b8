"""The quick way to read lines that are alike. What it refuses is read line by line, to the same result."""

import re

import numpy as np
from numpy.typing import NDArray

from reduction.readers.grid import Chunk
from reduction.readers.lines import stretches
from reduction.readers.numberlist import read_numbers
from reduction.table import Array

_LONGEST_WORDS = 200
_SPACE, _QUOTE, _LINE_END, _OWN_MARK = b' "\n\x1f'
_WELL_QUOTED = re.compile(r'(?:"[^"\n]*+"\n|[^"\n]*+\n)*+')

Places = NDArray[np.intp]


def read_lines(
    data: bytes, separator: str, rows: int, width: int, texts: frozenset[int], decimal: str | None
) -> Chunk:
    """Lines of `width` cells as columns: text with a cell to a line for those in `texts`, else numbers.

    Raises ValueError unless the lines can be cut into cells with no doubt.
    """
    data, mark = _with_one_byte_after_cells(data + b"\n", separator, rows, width)
    numeric = [place for place in range(width) if place not in texts]
    rest, bounds = data, None
    others: dict[int, Array | str] = {}
    if texts:
        codes = np.frombuffer(data, np.uint8).copy()
        starts, ends = bounds = _bounds(data, mark, rows, width)
        others = {place: _take_out(codes, starts[:, place], ends[:, place]) for place in texts}
        rest = codes.tobytes()
    elif data.endswith(mark + b"\n") and (shorter := _without_last_marks(data, mark)):
        rest, others = shorter, {numeric.pop(): np.full(rows, np.nan)}
    numbers, plain = read_numbers(rest, mark, decimal) if numeric else (np.empty(0), True)
    by_column = dict(zip(numeric, numbers.reshape(rows, len(numeric)).T, strict=True))
    odd = {}
    if not plain:
        starts, ends = bounds or _bounds(data, mark, rows, width)
        odd = {at: _odd_cells(data, starts[:, at], ends[:, at], values) for at, values in by_column.items()}
    return Chunk([others[place] if place in others else by_column[place] for place in range(width)], odd=odd)


def _with_one_byte_after_cells(data: bytes, separator: str, rows: int, width: int) -> tuple[bytes, bytes]:
    if separator == " ":
        return _parted_at_spaces(data, rows, width), bytes([_OWN_MARK])
    mark = separator.encode("ascii")
    if _QUOTE in data:
        codes = np.frombuffer(data, np.uint8)
        marks = codes == ord(mark)
        if np.count_nonzero(marks) != rows * (width - 1):
            spans = np.diff(np.flatnonzero(codes == _QUOTE), prepend=0, append=len(codes))
            unquoted = np.repeat(np.arange(len(spans)) % 2 == 0, spans)
            codes = codes - (marks & unquoted).view(np.uint8) * np.uint8((ord(mark) - _OWN_MARK) % 256)
            data, mark = codes.tobytes(), bytes([_OWN_MARK])
            _bounds(data, mark, rows, width)
    return data, mark


def _parted_at_spaces(data: bytes, rows: int, width: int) -> bytes:
    if b":" in data or _OWN_MARK in data:
        raise ValueError("A date and its time are one cell.")
    codes = np.frombuffer(data.replace(b"\t", b" "), np.uint8).copy()
    line_ends = np.flatnonzero(codes == _LINE_END)
    codes[line_ends] = _SPACE
    gaps = codes == _SPACE
    ends = (np.flatnonzero(gaps[1:] > gaps[:-1]) + 1).reshape(rows, width)
    if (ends[:, -1] > line_ends).any() or (ends[1:, 0] <= line_ends[:-1]).any():
        raise ValueError("The lines differ in width.")
    codes[ends] = _OWN_MARK
    codes[ends[:, -1]] = _LINE_END
    return codes[: ends[-1, -1] + 1].tobytes()


def _without_last_marks(data: bytes, mark: bytes) -> bytes | None:
    """Many programs end every line with a separator. Left in, its empty cell would slow the rest."""
    codes = np.frombuffer(data, np.uint8).copy()
    last = np.flatnonzero(codes == _LINE_END) - 1
    if (codes[last] != ord(mark)).any():
        return None
    codes[last] = _SPACE
    return codes.tobytes()


def _bounds(data: bytes, mark: bytes, rows: int, width: int) -> tuple[Places, Places]:
    """Where each cell starts and ends, by row and column."""
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((codes == ord(mark)) | (codes == _LINE_END)).reshape(rows, width)
    if (codes[ends[:, -1]] != _LINE_END).any():
        raise ValueError("The lines differ in width.")
    return np.concatenate([[0], ends.ravel()[:-1] + 1]).reshape(rows, width), ends


def _take_out(codes: NDArray[np.uint8], starts: Places, ends: Places) -> str:
    """The text of one column, which is blanked in `codes` with the separator after it."""
    sizes = ends - starts + 1
    if (longest := sizes.max()) > _LONGEST_WORDS:
        raise ValueError("A cell is too long.")
    codes[ends] = _LINE_END
    cells = np.zeros(len(starts), f"S{longest}")
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        rows = sizes == size
        cells[rows] = stretches(codes, size)[starts[rows]]
        stretches(codes, size)[starts[rows]] = b" " * size
    return _unquoted(cells.tobytes().replace(b"\0", b""))


def _odd_cells(data: bytes, starts: Places, ends: Places, values: Array) -> dict[int, str]:
    """By row, the cells of one column that gave no number but are not empty."""
    rows = np.flatnonzero(np.isnan(values) & (ends > starts))
    spans = zip(starts[rows].tolist(), ends[rows].tolist(), strict=True)
    cells = _unquoted(b"".join([data[start:end].strip() + b"\n" for start, end in spans])).split("\n")
    return dict(zip(rows.tolist(), cells, strict=False))


def _unquoted(lines: bytes) -> str:
    text = lines.decode("utf-8", "replace")
    if text.startswith('"') and text.endswith('"\n', 1):
        bare = text[1:-2].replace('"\n"', "\n")
        if '"' not in bare and len(text) - len(bare) == 2 * text.count("\n") + 1:
            return bare
    if '"' in text and not _WELL_QUOTED.fullmatch(text):
        raise ValueError("A quote is open, or stands inside a cell.")
    return text.replace('"', "")[:-1]
