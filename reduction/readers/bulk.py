"""The quick way to read lines that are alike. What it refuses is read line by line, to the same result."""

import re
import struct
from functools import cache

import numpy as np
import orjson
from numpy.lib.stride_tricks import sliding_window_view

from reduction.table import Array

_LONGEST_WORDS = 200


def read_lines(
    data: bytes, separator: str, rows: int, width: int, loose: frozenset[int], decimal: str | None
) -> list[Array | str]:
    """Lines of `width` cells as columns: text with a cell to a line for those in `loose`, else numbers.

    Raises ValueError unless there are plain numbers wherever they are expected.
    """
    data, mark = _with_one_byte_between_cells(data, separator, width, decimal)
    texts: dict[int, str] = {}
    if loose:
        codes = np.frombuffer(data, np.uint8).copy()
        ends = np.flatnonzero((codes == ord(mark)) | (codes == ord("\n"))).reshape(rows, width)
        starts = np.concatenate([[0], ends.ravel()[:-1] + 1]).reshape(rows, width)
        texts = {place: _take_out(codes, starts[:, place], ends[:, place]) for place in loose}
        data = codes.tobytes()
    if len(loose) == width:
        return [texts[place] for place in range(width)]
    listed = data.translate(_to_list(mark, decimal)).rstrip()[:-1]
    numbers = iter(_numbers(listed).reshape(rows, width - len(loose)).T)
    return [texts[place] if place in loose else next(numbers) for place in range(width)]


def _with_one_byte_between_cells(
    data: bytes, separator: str, width: int, decimal: str | None
) -> tuple[bytes, bytes]:
    if separator == " ":
        lines = [line.split() for line in data.split(b"\n")]
        if set(map(len, lines)) != {width}:
            raise ValueError("The lines differ in width.")
        return b"\n".join(map(b"\t".join, lines)) + b"\n", b"\t"
    if separator == decimal:
        return data.replace(b'","', b'"\t"') + b"\n", b"\t"
    return data + b"\n", separator.encode("ascii")


def _take_out(codes: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> str:
    """The text of one column, which is blanked in `codes` with the separator after it."""
    lengths = ends - starts
    if (longest := lengths.max()) > _LONGEST_WORDS:
        raise ValueError("A cell is too long.")
    cells = np.zeros((len(starts), longest + 1), np.uint8)
    for length in np.flatnonzero(np.bincount(lengths)).tolist():
        rows = np.flatnonzero(lengths == length)
        windows = sliding_window_view(codes, length + 1, writeable=True)
        cells[rows, :length] = windows[starts[rows], :-1]
        windows[starts[rows]] = ord(" ")
    cells[:, -1] = ord("\n")
    text: str = cells.tobytes().replace(b"\0", b"").decode("utf-8", "replace")
    if '"' in text and not re.fullmatch(r'(?:"[^"\n]*"\n|[^"\n]*\n)*+', text):
        raise ValueError("A quote is open, or stands inside a cell.")
    return text.replace('"', "")[:-1]


@cache
def _to_list(separator: bytes, decimal: str | None) -> bytes:
    """A table that turns cells into a list of numbers, and a thousands mark or a letter into an error."""
    table = bytearray(byte if byte in b"0123456789+-eE " else ord("?") for byte in range(256))
    table[ord("\t")] = table[ord('"')] = ord(" ")
    if decimal:
        table[ord(decimal)] = ord(".")
    table[ord(separator)] = table[ord("\n")] = ord(",")
    return bytes(table)


def _numbers(listed: bytes) -> Array:
    # The JSON parser rounds as exactly as float(), and is twice as quick; but it does not take "+1" or ".5".
    try:
        values = orjson.loads(b"[%b]" % listed)
        return np.frombuffer(struct.pack(f"{len(values)}d", *values))
    except (ValueError, struct.error):
        return np.fromiter(map(float, listed.split(b",")), float)
