"""Many cells as numbers at once. A JSON parser does the work: it rounds as float() does, in half the time."""

import math
import struct
from contextlib import suppress
from functools import cache

import numpy as np
import orjson
from numpy.typing import NDArray

from reduction.readers.cells import NAN_WORDS
from reduction.readers.decimals import OTHER
from reduction.table import Array

# In a list, "," ends a cell, "." is the decimal mark, "~" a thousands mark, and "?" anything else.
_SPACE, _COMMA, _PLUS, _MINUS, _ZERO, _POINT, _THOUSANDS = b" ,+-0.~"
# Stands for a word such as NAN while all other letters become "?".
_NO_NUMBER = b"\x1e"
# So few Python floats stay in the processor's cache, which saves a third of the time.
_BYTES_AT_ONCE = 16_000
# Each leading zero costs a pass over all the cells, so a number with more is left to float().
_MOST_ZEROS = 32


def read_numbers(data: bytes, separator: bytes, decimal: str | None) -> tuple[Array, bool]:
    """Cells that each end in a separator or a line end, and whether all are plain numbers, empty or NaN.

    Any cell that is not a plain number gives NaN.
    """
    # Plain CSV is JSON but for its line ends. Any JSON value other than a number starts with one of these.
    if (separator, decimal) == (b",", ".") and not any(byte in data for byte in b'"[{tfn'):
        with suppress(ValueError):
            return _as_json(b"," + data.replace(b"\n", b",")), True
    data = data.replace(_NO_NUMBER, b"?")
    for word in map(str.encode, NAN_WORDS):
        if word[0] in data:
            data = data.replace(word, _NO_NUMBER)
    listed = b"," + data.translate(_to_list(separator, decimal)).replace(_NO_NUMBER, b"null")
    if b"~" in listed:
        listed = _without_thousands_marks(listed)
    if not (plain := b"?" not in listed):
        listed = _without_words(listed)
    if b"+" in listed:
        listed = _without_plus_signs(listed)
    with suppress(ValueError):
        return _as_json(listed), plain
    if len(unpadded := _without_leading_zeros(listed)) < len(listed):
        with suppress(ValueError):
            return _as_json(unpadded), plain
    with suppress(ValueError):
        return _with_empty_cells(unpadded), plain
    return np.fromiter(map(_one, listed.split(b",")[1:-1]), float), False


@cache
def _to_list(separator: bytes, decimal: str | None) -> bytes:
    table = bytearray(byte if byte in b"0123456789+-eE " + _NO_NUMBER else ord("?") for byte in range(256))
    table[ord("\t")] = table[ord('"')] = _SPACE
    if decimal:
        table[ord(decimal)], table[ord(OTHER[decimal])] = b".~"
    table[ord(separator)] = table[ord("\n")] = _COMMA
    return bytes(table)


def _without_thousands_marks(listed: bytes) -> bytes:
    """Those beyond doubt, which part groups of three before a decimal mark. Any other becomes "?"."""
    codes = np.frombuffer(listed, np.uint8).copy()
    marks = np.flatnonzero(codes == _THOUSANDS)
    near = {step: codes.take(marks + step, mode="clip") for step in range(-4, 5)}
    digit = {step: _is_digit(found) for step, found in near.items()}
    after_group = digit[-1] & digit[-2] & digit[-3] & (near[-4] == _THOUSANDS)
    digits = np.ones(len(marks), bool)
    for size in (1, 2, 3):
        digits &= digit[-size]
        opens = ~digit[-size - 1] & (near[-size - 1] != _THOUSANDS) & (near[-size - 1] != _POINT)
        after_group |= digits & opens & (near[-size] != _ZERO)
    before_group = digit[1] & digit[2] & digit[3] & ((near[4] == _THOUSANDS) | (near[4] == _POINT))
    codes[marks[~(after_group & before_group)]] = ord("?")
    return codes.tobytes().replace(b"~", b"")


def _without_words(listed: bytes) -> bytes:
    kept, start = [], 0
    while (at := listed.find(b"?", start)) >= 0:
        kept.append(listed[start : listed.rindex(b",", start, at) + 1])
        start = listed.index(b",", at)
    return b"".join([*kept, listed[start:]])


def _without_plus_signs(listed: bytes) -> bytes:
    """JSON allows one only in an exponent."""
    codes = np.frombuffer(listed, np.uint8).copy()
    before, signs, after = codes[:-2], codes[1:-1], codes[2:]
    leading = (signs == _PLUS) & ((before == _COMMA) | (before == _SPACE)) & _is_digit(after)
    signs -= leading.view(np.uint8) * np.uint8(_PLUS - _SPACE)
    return codes.tobytes()


def _without_leading_zeros(listed: bytes) -> bytes:
    codes = np.frombuffer(listed, np.uint8)
    spare = (codes[1:-1] == _ZERO) & _is_digit(codes[2:])
    # A space, a sign and a comma all come before the point in ASCII.
    leading = spare & (codes[:-2] < _POINT)
    if not (latest := leading).any():
        return listed
    for shift in range(1, _MOST_ZEROS):
        if not (latest := latest[:-1] & spare[shift:]).any():
            break
        leading[shift:] |= latest
    marked = codes.copy()
    marked[1:-1] *= ~leading
    return marked.tobytes().translate(None, b"\0")


def _as_json(listed: bytes) -> Array:
    """The numbers between the first comma and the last."""
    packed, start, last = [], 0, listed.rindex(b",")
    while start < last:
        stop = listed.index(b",", min(start + _BYTES_AT_ONCE, last))
        if not (values := orjson.loads(b"[%b]" % listed[start + 1 : stop])):
            raise ValueError("One empty cell looks like an empty list.")
        try:
            packed.append(struct.Struct(f"{len(values)}d").pack(*values))
        except struct.error:  # Numpy is slower, but takes null for NaN.
            packed.append(np.array(values, float).tobytes())
        start = stop
    return np.frombuffer(b"".join(packed))


def _with_empty_cells(listed: bytes) -> Array:
    """JSON has none, so their commas are blanked and their places kept."""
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
        codes[commas[1:][~filled]] = _SPACE
        values[filled] = _as_json(codes.tobytes())
    return values


def _is_digit(codes: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (codes >= _ZERO) & (codes <= ord("9"))


def _one(cell: bytes) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan
