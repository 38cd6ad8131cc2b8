"""Many cells as numbers at once. A JSON parser does the work: it rounds as float() does, in half the time."""

import math
import re
import struct
from contextlib import suppress
from functools import cache

import numpy as np
import orjson
from numpy.typing import NDArray

from reduction.readers.decimals import OTHER
from reduction.table import Array

# In a list, "," ends a cell, "." is the decimal mark, "~" a thousands mark, and "?" anything else.
# A thousands mark is beyond doubt where it parts groups of three, and a decimal mark follows.
_THOUSANDS = re.compile(
    rb"~(?=\d{3}(?:~\d{3})*\.)"
    rb"(?:(?<=[^\d~.][1-9]~)|(?<=[^\d~.][1-9]\d~)|(?<=[^\d~.][1-9]\d\d~)|(?<=~\d{3}~))"
)
# So few Python floats stay in the processor's cache, which saves a third of the time.
_BYTES_AT_ONCE = 16_000
_SPACE, _COMMA, _PLUS, _MINUS, _ZERO = b" ,+-0"


def read_numbers(data: bytes, separator: bytes, decimal: str | None) -> tuple[Array, bool]:
    """Cells that each end in a separator or a line end, and whether all are plain numbers or empty.

    Any cell that is not a plain number gives NaN.
    """
    listed = b"," + data.translate(_to_list(separator, decimal))
    if b"~" in listed:
        listed = _THOUSANDS.sub(b"", listed).replace(b"~", b"?")
    if not (plain := b"?" not in listed):
        listed = _without_words(listed)
    for read in (_as_json, _tidied):
        with suppress(ValueError):
            return read(listed), plain
    return np.fromiter(map(_one, listed.split(b",")[1:-1]), float), False


@cache
def _to_list(separator: bytes, decimal: str | None) -> bytes:
    table = bytearray(byte if byte in b"0123456789+-eE " else ord("?") for byte in range(256))
    table[ord("\t")] = table[ord('"')] = _SPACE
    if decimal:
        table[ord(decimal)], table[ord(OTHER[decimal])] = b".~"
    table[ord(separator)] = table[ord("\n")] = _COMMA
    return bytes(table)


def _without_words(listed: bytes) -> bytes:
    kept, start = [], 0
    while (at := listed.find(b"?", start)) >= 0:
        kept.append(listed[start : listed.rindex(b",", start, at) + 1])
        start = listed.index(b",", at)
    return b"".join([*kept, listed[start:]])


def _as_json(listed: bytes) -> Array:
    """The numbers between the first comma and the last."""
    packed, start, last = [], 0, listed.rindex(b",")
    while start < last:
        stop = listed.index(b",", min(start + _BYTES_AT_ONCE, last))
        if not (values := orjson.loads(b"[%b]" % listed[start + 1 : stop])):
            raise ValueError("One empty cell looks like an empty list.")
        packed.append(struct.Struct(f"{len(values)}d").pack(*values))
        start = stop
    return np.frombuffer(b"".join(packed))


def _tidied(listed: bytes) -> Array:
    """JSON has no empty cells, plus signs or leading zeros, so they are blanked first."""
    codes = np.frombuffer(listed, np.uint8)
    gaps = (codes == _COMMA) | (codes == _SPACE)
    count = np.count_nonzero(gaps[:-1] > gaps[1:])
    codes = np.frombuffer(bytearray(listed.translate(None, b" ") if _SPACE in listed else listed), np.uint8)
    commas = np.flatnonzero(codes == _COMMA)
    filled = np.diff(commas) > 1
    if count != np.count_nonzero(filled):
        raise ValueError("A cell has a space inside.")
    values = np.full(len(filled), np.nan)
    if count:
        _blank_signs_and_zeros(codes, commas[:-1][filled] + 1)
        codes[commas[1:][~filled]] = _SPACE
        values[filled] = _as_json(codes.tobytes())
    return values


def _blank_signs_and_zeros(codes: NDArray[np.uint8], starts: NDArray[np.intp]) -> None:
    """Blank each number's plus sign and leading zeros. A minus sign moves up to the digits."""
    first = codes.take(starts)
    if not _is_digit(codes[1:].take(plus := starts[first == _PLUS])).all():
        raise ValueError("A sign stands before no digit.")
    codes[plus] = _SPACE
    starts += (first == _PLUS) | (first == _MINUS)
    starts = starts[codes.take(starts) == _ZERO]
    while len(starts := starts[_is_digit(codes[1:].take(starts))]):
        negative = codes[starts - 1] == _MINUS
        codes[starts] = np.where(negative, _MINUS, _SPACE)
        codes[starts[negative] - 1] = _SPACE
        starts = starts[codes[1:].take(starts) == _ZERO] + 1


def _is_digit(codes: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (codes >= _ZERO) & (codes <= ord("9"))


def _one(cell: bytes) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan
