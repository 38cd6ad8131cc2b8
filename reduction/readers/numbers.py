"""Reading a column of numbers, and refusing the cells that could be misread."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from daq.units import recognise
from reduction.readers import decimals
from reduction.readers.cells import (
    ABSENT,
    CLOCK,
    NAN_WORDS,
    WORD,
    Cell,
    kind,
    means_no_reading,
    number_and_unit,
)
from reduction.readers.options import ReadOptions
from reduction.table import Array

_PLAIN = {
    None: re.compile(r"[0-9eE+\-\n ]*"),
    ".": re.compile(r"[0-9.eE+\-\n ]*"),
    ",": re.compile(r"[0-9,eE+\-\n ]*"),
}
_SMALLEST_BATCH = 16
_LEAP = 100


@dataclass
class Numbers:
    """A column being read: its plain numbers, and by row the cells that need a closer look."""

    values: Array
    odd: dict[int, str] = field(default_factory=dict)
    unit: str | None = None
    """A unit typed beside the numbers."""
    fault: tuple[int, str] | None = None
    """The first row that cannot be trusted, and why."""
    failed: list[int] = field(default_factory=list)
    """Rows with an overload, an error or a word in place of a reading."""
    mixed: bool = False

    def take(self, start: int, cells: Array | Sequence[Cell], decimal: str | None) -> None:
        """Add consecutive cells, halving the batch until the odd ones are found."""
        if isinstance(cells, np.ndarray):
            self.values[start : start + len(cells)] = cells
            return
        if (plain := _all_plain(cells, decimal)) is not None:
            self.values[start : start + len(cells)] = plain
        elif len(cells) > _SMALLEST_BATCH:
            self.take(start, cells[: len(cells) // 2], decimal)
            self.take(start + len(cells) // 2, cells[len(cells) // 2 :], decimal)
        else:
            for row, cell in enumerate(cells, start):
                plain = _all_plain([cell], decimal)
                self.values[row] = math.nan if plain is None else plain[0]
                if plain is None:
                    self.set_aside(row, str(cell))

    def set_aside(self, row: int, cell: str) -> None:
        """Keep a cell that is no plain number for a closer look."""
        if (text := cell.strip()) and text not in NAN_WORDS:
            self.odd[row] = text

    def refuse(self, row: int, cause: str) -> None:
        self.values[row] = math.nan
        if self.fault is None or row < self.fault[0]:
            self.fault = (row, cause)


def _all_plain(cells: Sequence[Cell], decimal: str | None) -> list[float] | None:
    if set(map(type, cells)) != {str}:
        if any(isinstance(cell, str) and cell for cell in cells):
            return None
        return [math.nan if cell == "" else float(cell) for cell in cells]
    text = "\n".join(cells)  # type: ignore[arg-type]
    if _PLAIN[decimal].fullmatch(text) and text.count("\n") == len(cells) - 1:
        with suppress(ValueError):
            return [float(cell) if cell else math.nan for cell in text.replace(",", ".").split("\n")]
    return None


def settle(column: Numbers, cells: Sequence[str], decimal: str | None, options: ReadOptions) -> None:
    """Read the odd cells. `decimal` is the table's mark, or None if nothing shows it."""
    for row in np.flatnonzero(np.isinf(column.values)).tolist():
        column.values[row] = math.nan
        column.failed.append(row)
    numbers = _written_numbers(column, options)
    shown = {decimals.shown_mark(number) for number in numbers.values()}
    if decimal and decimals.OTHER[decimal] in shown and not options.decimal:
        decimal = _own_mark(column, numbers, cells, decimal)
    for row, number in numbers.items():
        mark = (decimals.shown_mark(number) if column.mixed else None) or decimal
        if mark is None and decimals.is_ambiguous(number):
            column.refuse(row, _either_way(number))
        elif (found := decimals.value(number, mark or ".")) is None or not math.isfinite(found):
            column.refuse(row, _ruined(mark))
        else:
            column.values[row] = found
    if decimal and numbers and not options.decimal:
        _refuse_leaps(column, numbers, decimal)
    for text in options.missing:
        column.values[column.values == decimals.rough_number(text)] = math.nan


def _written_numbers(column: Numbers, options: ReadOptions) -> dict[int, str]:
    numbers = {}
    for row, cell in column.odd.items():
        letter = kind(cell)
        if cell in options.missing or (letter == ABSENT and means_no_reading(cell)):
            continue
        if letter == ABSENT or (letter == WORD and not re.search(r"\d", cell)):
            column.failed.append(row)
        elif letter == CLOCK or not (parts := number_and_unit(cell)):
            column.refuse(row, _ruined(None))
        else:
            numbers[row], unit = parts
            column.unit = column.unit or unit or None
            if unit and recognise(unit) != recognise(column.unit or ""):
                column.refuse(row, f"is not in {column.unit}, the column's unit. Correct it")
                del numbers[row]
    return numbers


def _own_mark(column: Numbers, numbers: dict[int, str], cells: Sequence[str], decimal: str) -> str:
    """The mark of a column that disagrees with its table. Its plain numbers must then be read again."""
    for row in np.flatnonzero(np.isfinite(column.values)).tolist():
        if decimal in cells[row] and (parts := number_and_unit(cells[row])):
            numbers[row] = parts[0]
    if decimal not in map(decimals.shown_mark, numbers.values()):
        return decimals.OTHER[decimal]
    column.mixed = True
    for row, number in list(numbers.items()):
        if re.search("[.,]", number) and not decimals.shown_mark(number):
            column.refuse(row, "is in a column that mixes decimal points and commas. Correct it")
            del numbers[row]
    return decimal


def _refuse_leaps(column: Numbers, numbers: dict[int, str], decimal: str) -> None:
    """A spreadsheet in another locale turns 2.110828 into 2.110.828, which looks like a valid number."""
    grouped = [
        row for row, text in numbers.items() if decimals.OTHER[decimal] in text and decimal not in text
    ]
    rest = np.abs(np.delete(column.values, grouped))
    rest = rest[np.isfinite(rest)]
    if grouped and (rest % 1).any() and np.abs(column.values[grouped]).min() > _LEAP * rest.max():
        column.refuse(
            min(grouped),
            "is far larger than its neighbours, as if a spreadsheet had taken its decimal mark for a "
            f'thousands mark. If it is right, set read = {{ decimal = "{decimal}" }}. If not, correct it',
        )


def _either_way(number: str) -> str:
    mark = "," if "," in number else "."
    return (
        f"could mean {number.replace(',', '.')} or {number.replace(mark, '')}, and no other number shows "
        f'which. Set read = {{ decimal = "{mark}" }} for the first or "{decimals.OTHER[mark]}" for the '
        "second"
    )


def _ruined(decimal: str | None) -> str:
    if not decimal:
        return "is not a number. Correct it"
    return (
        f"is not a number with a decimal {decimals.NAMES[decimal]}; a spreadsheet may have ruined it. "
        f'If the mark is wrong, set read = {{ decimal = "{decimals.OTHER[decimal]}" }}. '
        "If not, export it again"
    )
