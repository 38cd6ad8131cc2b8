"""What one cell holds: nothing, a number, a date or time, or words."""

import re
import unicodedata
from functools import lru_cache

from daq.units import recognise
from reduction.readers.clock import is_clock

Cell = str | float
"""A workbook's numbers stay numbers; everything else is text."""

EMPTY, NUMBER, QUANTITY, CLOCK, ABSENT, WORD = " ", "n", "q", "c", "-", "w"

# Loose on purpose: a ruined number must count as a number here, so that it is refused and not skipped.
_NUMBER = re.compile(
    r"(?P<number>(?:[+-] *)?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[.,]?\d+(?:[.,]\d+)*\.?)(?:[eE][+-]?\d+)?)"
    r"(?P<unit> *[^\d\s.,].*)?",
    re.ASCII,
)
_SIMPLE = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?")
_NO_READING = re.compile(r"[-–—_*.?/ ]+|[+-]?nan|#?n[/.]?a\.?|null|none|nil|n\.d\.", re.IGNORECASE)
_FAILED_READING = re.compile(
    r"[+-]?(inf|infinity|∞|\+*over|overload|overflow|o\.?l|open|burnout|err|error|1[.,]#\w+)|#[A-Z/0]+[!?]|[#+]+",
    re.IGNORECASE,
)
_LONGEST = 400
#: As good as an empty cell. A logger writes one of these on every line for a channel that is dead.
NAN_WORDS = ("NAN", "NaN", "nan")


def plain(text: str) -> str:
    """Text with full-width digits, typographic signs and odd spaces made ordinary."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("²", "^2").replace("³", "^3"))
        text = text.replace("−", "-").replace("–", "-").replace("’", "'")
    # A leading apostrophe is how a spreadsheet keeps a number as text.
    return text.strip().removeprefix("'")


@lru_cache(maxsize=65536)
def kind(cell: Cell) -> str:
    """EMPTY, NUMBER, QUANTITY (a number and its unit), CLOCK, ABSENT (a sign for no reading) or WORD."""
    if not isinstance(cell, str):
        return NUMBER
    if _SIMPLE.fullmatch(cell):
        return NUMBER
    text = plain(cell)
    if not text or len(text) > _LONGEST:
        return WORD if text else EMPTY
    match = _NUMBER.fullmatch(text)
    if match and not match["unit"] and text.count(".") != 2:
        return NUMBER
    if is_clock(text):
        return CLOCK
    if parts := number_and_unit(text):
        return QUANTITY if parts[1] else NUMBER
    return ABSENT if is_absent(text) else WORD


def is_absent(cell: str) -> bool:
    """Whether this is any sign for a missing reading, an overload or an error."""
    return means_no_reading(cell) or bool(_FAILED_READING.fullmatch(plain(cell)))


def number_and_unit(cell: str) -> tuple[str, str] | None:
    """The number as written and the unit typed after it, if that is all the cell holds."""
    if _SIMPLE.fullmatch(cell):
        return cell, ""
    match = _NUMBER.fullmatch(plain(cell)[:_LONGEST])
    if not match:
        return None
    unit = match["unit"] or ""
    # 2D and 3N are specimens, where 2 d and 3 N are quantities.
    if unit and (not recognise(unit) or re.fullmatch("[A-Za-z]| *[-x*].*", unit)):
        return None
    return re.sub(r"^([+-]) +", r"\1", match["number"]), unit.strip()


def means_no_reading(cell: str) -> bool:
    """Whether this is a usual sign for an empty cell, as opposed to an overload or an error."""
    return bool(_NO_READING.fullmatch(plain(cell)))


def written(cell: Cell) -> str:
    """The cell as a person sees it."""
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"
