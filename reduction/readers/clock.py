"""Columns of dates and clock times, as seconds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reduction.readers.lines import places, stretches
from reduction.table import Array

DAY = 86400.0
_MONTH_NAMES = (
    "jan,ene feb,fev mar,mrz apr,abr,avr may,mai,mei jun jul aug,agu,ago sep oct,okt nov dec,des,dez,dic"
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split(), start=1) for name in names.split(",")}
_CLOCK = re.compile(
    rf"(?:(?P<first>\d{{1,4}})(?P<mark>[-./]|[ ](?=[a-z])|年)(?P<second>\d\d?|(?:{'|'.join(_MONTHS)})[a-z]*)"
    r"(?:(?P=mark)|月)(?P<third>\d{1,4})日?(?:$|[-T_,]? *(?=\d+:|(?<= )\d\d?\.\d\d\.\d\d)))?"
    # Indonesian Windows writes 10.30.05, which can be told from a date only after one.
    r"(?:(?P<hours>\d{1,4})(?P<colon>(?(first)[:.]|:))(?P<minutes>\d\d?)(?:(?P=colon)(?P<seconds>\d\d?))?"
    r"(?:[.,:](?P<fraction>\d{1,20}))?"
    r" ?(?P<half>[ap]m)? ?(?:Z|UTC|(?P<sign>[+-])(?P<zone>\d\d):?(?P<zone_minutes>\d\d))?)?",
    re.IGNORECASE | re.ASCII,
)
_NO_CLOCK = "is not a date or a time"
_CHUNKS_AT_ONCE = 2
_TO_SHAPE = bytes.maketrans(b"123456789", b"000000000")
# In UTF-8, the bytes that go on with a character.
_AFTER_FIRST_BYTE = range(0x80, 0xC0)
_FIELDS = ("first", "second", "third", "hours", "minutes", "seconds", "fraction", "zone", "zone_minutes")


class ClockError(ValueError):
    """A column of times that cannot be read for certain. `row` counts from 0."""

    def __init__(self, row: int, cause: str) -> None:
        super().__init__(cause)
        self.row = row


@dataclass(frozen=True)
class Clock:
    """A column's dates as days and its times of day as seconds. Either is None if it is not written."""

    days: Array | None
    seconds: Array | None
    period: float = DAY
    """When the times start again from zero: an hour, if a spreadsheet has cut them to minutes and seconds."""

    def elapsed(self) -> Array:
        """Seconds from the first row."""
        total = np.zeros(1)
        if self.days is not None:
            total = (self.days - self.days[np.isfinite(self.days).argmax()]) * DAY
        if self.seconds is not None:
            total = total + self.seconds
        known = np.isfinite(total)
        if self.days is None and np.nanmax(total) < self.period:
            steps = np.diff(total[known], prepend=total[known][0])
            total[known] += self.period * np.cumsum(steps < -self.period / 2)
        total -= total[known.argmax()]
        return total.round(9, out=total)


def is_clock(text: str) -> bool:
    return bool(text and _CLOCK.fullmatch(text))


def read_clock(chunks: Sequence[str], count: int, heading: str, day_first: bool | None) -> Clock:
    """The `count` cells in `chunks`, which have one on each line.

    Cells of one shape have their digits in the same places, so each shape is read at once.
    """
    fields: dict[str, np.ndarray] = {name: np.full(count, np.nan, np.float32) for name in _FIELDS[:3]}
    fields["time"] = np.full(count, np.nan)
    matches, period = [], DAY
    for shape, rows, digits in _by_shape(chunks):
        if not (match := _CLOCK.fullmatch(shape)):
            raise ClockError(int(rows[0]), _NO_CLOCK)
        if shape:
            part = {name: _field(match, name, digits) for name in _FIELDS}
            part["time"], period = _time_of_day(match, part, heading, int(rows[0]))
            for name, values in fields.items():
                values[rows] = part[name]
            matches.append(match)
    dated = next((match for match in matches if match["first"]), None)
    timed = any(match["hours"] for match in matches)
    days = _days(dated, fields, day_first) if dated else None
    return Clock(days, fields["time"] if timed else None, period)


def _by_shape(chunks: Sequence[str]) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """A shape, some rows that have it, and their characters as a matrix."""
    start = 0
    for at in range(0, len(chunks), _CHUNKS_AT_ONCE):
        text = "\n".join([*chunks[at : at + _CHUNKS_AT_ONCE], ""]).encode("utf-8", "replace")
        shapes, ends = text.translate(_TO_SHAPE), places(text, b"\n") + 1
        sizes, left = np.diff(ends, prepend=0), np.ones(len(ends), bool)
        while left[first := left.argmax()]:
            size = int(sizes[first])
            shape = shapes[ends[first] - size : ends[first]]
            rows = np.flatnonzero(left & (sizes == size))
            if (alike := stretches(shapes, size)[ends[rows] - size]).tobytes() != shape * len(rows):
                rows = rows[alike == shape]
            left[rows] = False
            digits = stretches(text, size)[ends[rows] - size].view(np.uint8).reshape(-1, size)
            if not shape.isascii():
                digits = digits[:, [byte not in _AFTER_FIRST_BYTE for byte in shape]]
            yield shape.decode()[:-1], start + rows, digits
        start += len(ends)


def _field(match: re.Match[str], name: str, digits: np.ndarray) -> Array:
    if not (shape := match[name]):
        return np.full(len(digits), np.nan if name in _FIELDS[:3] else 0.0)
    if shape.isalpha():
        return np.full(len(digits), float(_MONTHS[shape[:3].lower()]))
    value = np.zeros(len(digits), np.uint16 if len(shape) <= 4 else float)
    for place in range(*match.span(name)):
        value *= 10
        value += digits[:, place] - ord("0")
    return value / 10.0 ** (len(shape) if name == "fraction" else 0)


def _time_of_day(match: re.Match[str], part: dict[str, Array], heading: str, row: int) -> tuple[Array, float]:
    hours, minutes = part["hours"], part["minutes"]
    if match["hours"] and not (match["seconds"] or match["first"] or match["half"]):
        if match["fraction"] or re.search(r"(mm?|min|menit):(s|de?t)", heading, re.IGNORECASE):
            return hours * 60 + minutes + part["fraction"], 3600.0
        if not re.search(r"h:m|jam|pukul|clock|uhr|heure|hora|時刻", heading, re.IGNORECASE):
            raise ClockError(row, "could be hours and minutes, or minutes and seconds")
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].lower() == "pm" else 0)
    zone = (part["zone"] * 3600 + part["zone_minutes"] * 60) * (-1 if match["sign"] == "-" else 1)
    return hours * 3600 + minutes * 60 + part["seconds"] + part["fraction"] - zone, DAY


def _days(match: re.Match[str], fields: dict[str, Array], day_first: bool | None) -> Array:
    a, b, c = fields["first"], fields["second"], fields["third"]
    if len(match["first"]) > 2:
        orders = [(a, b, c)]
    elif day_first is not None or match["second"].isalpha():
        orders = [(c, a, b) if day_first is False and not match["second"].isalpha() else (c, b, a)]
    else:
        orders = [(c, b, a)] if match["mark"] == "." else [(c, b, a), (c, a, b)]
        orders += [(a, b, c)] if len(match["third"]) <= 2 else []
    known = np.isfinite(a)
    readings = [days for order in orders if (days := _calendar(*order)) is not None]
    if not readings:
        raise ClockError(int(known.argmax()), "starts a column with dates that are not in the calendar")
    if len(readings) == 1:
        return readings[0]
    steps = [np.diff(days[known] * DAY + fields["time"][known]) for days in readings]
    if all(np.array_equal(step, steps[0]) for step in steps):
        return readings[0]
    # A test that runs through midnight moves on by a moment in the right order, and a month in the wrong.
    unbroken = [days for days, step in zip(readings, steps, strict=True) if np.abs(step).max() < DAY / 2]
    if len(unbroken) != 1:
        raise ClockError(
            int(known.argmax()),
            "could have the day or the month first (read = { day_first = true } or false settles it)",
        )
    return unbroken[0]


def _calendar(year: Array, month: Array, day: Array) -> Array | None:
    """Days from 1970, worked out only where the date changes; None if one is not in the calendar."""
    changed = (year[1:] != year[:-1]) | (month[1:] != month[:-1]) | (day[1:] != day[:-1])
    starts = np.flatnonzero(np.concatenate([[True], changed]))
    repeats = np.diff(starts, append=len(year))
    known = np.isfinite(year[starts])
    year, month, day = (field[starts[known]].astype(int) for field in (year, month, day))
    if not ((month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)).all():
        return None
    months = (np.where(year < 100, year + 2000, year) - 1970) * 12 + month - 1
    days = np.full(len(known), np.nan)
    days[known] = months.astype("datetime64[M]").astype("datetime64[D]").astype(int) + day - 1
    return np.repeat(days, repeats)
