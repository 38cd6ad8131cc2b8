"""Listing a group's specimens from the rows of a sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field

from daq.units import Kind, UnitError, parse_unit, recognise
from daq.units.fields import kind_of
from reduction.readers import ReadOptions, pick_column, pick_table, read_file
from reduction.study.channels import Channel, NameOrNumber
from reduction.study.defaults import Keys
from reduction.study.specimen import Specimen, Stated
from reduction.table import Array, Column, Table
from userfiles import tomlfile
from userfiles.errors import InputError, nearest

_TEXT_KEYS = {"file", "note", "exclude"}


class Sheet(tomlfile.Settings):
    """A table with one specimen to a row. `columns` maps a specimen's keys to the sheet's columns."""

    file: str
    table: NameOrNumber | None = None
    read: ReadOptions | None = None
    name: NameOrNumber = 1
    group_by: NameOrNumber | None = None
    columns: dict[str, Any] = Field(default_factory=dict)


@dataclass(frozen=True)
class Derived:
    """An area or stress column that no key uses, and that may be the sheet's own arithmetic."""

    kind: Kind
    by_name: dict[str, float]


@dataclass(frozen=True)
class Listing:
    groups: dict[str, list[Keys]]
    sources: dict[Path, str] = field(default_factory=dict)
    derived: dict[str, list[Derived]] = field(default_factory=dict)


def from_sheet(setting: object, group: str, folder: Path, where: str) -> Listing:
    """A specimen for each row, in one group or in one for each value of `group_by`."""
    sheet = tomlfile.validate(Sheet, setting, where)
    channels = {
        key: tomlfile.validate(Channel, value, f"{where}: {key}") for key, value in _flat(sheet.columns)
    }
    data_file = read_file(folder / sheet.file.replace("\\", "/"), sheet.read)
    table = pick_table(data_file, sheet.table)
    try:
        name_column = pick_column(table, sheet.name)
        names = [name or f"row {row + 1}" for row, name in enumerate(_cells(name_column))]
        rows: list[Keys] = [{"name": name} for name in names]
        for key, channel in channels.items():
            for row, value in zip(rows, _values(table, key, channel), strict=True):
                _place(row, key, value)
        labels = [group] * len(rows)
        if sheet.group_by is not None:
            column = pick_column(table, sheet.group_by)
            labels = (
                names if column is name_column else [f"{group} {cell}".strip() for cell in _labels(column)]
            )
    except InputError as error:
        raise InputError(f"{where}: {data_file.path}: {error}") from None
    groups: dict[str, list[Keys]] = {}
    for label, row in zip(labels, rows, strict=True):
        groups.setdefault(label, []).append(row)
    used = [pick_column(table, name) for channel in channels.values() for name in channel.names]
    derived = _derived([column for column in table.columns if column not in used], names)
    return Listing(groups, {data_file.path: data_file.sha256}, dict.fromkeys(groups, derived))


def _flat(columns: Keys, prefix: str = "") -> list[tuple[str, object]]:
    """The same pairs whether TOML was given "section.diameter" or section.diameter."""
    pairs: list[tuple[str, object]] = []
    for key, value in columns.items():
        nested = isinstance(value, dict) and not {"column", "columns"} & value.keys()
        pairs.extend(_flat(value, f"{prefix}{key}.") if nested else [(prefix + key, value)])
    return pairs


def _cells(column: Column) -> list[str]:
    cells = column.text or column.cells or [f"{value:g}" for value in column.values]
    return [cell.strip() for cell in cells]


def _labels(column: Column) -> list[str]:
    """The same label however a number was typed; an empty cell, as under a merged one, repeats the last."""
    labels = _cells(column) if column.text else ["" if math.isnan(v) else f"{v:.12g}" for v in column.values]
    for row in range(1, len(labels)):
        labels[row] = labels[row] or labels[row - 1]
    return labels


def _values(table: Table, key: str, channel: Channel) -> list[object]:
    """The key's value in each row, or None where the cell is empty."""
    if key.split(".", maxsplit=1)[0] not in Specimen.model_fields:
        raise InputError(f"{key}: unknown key. {nearest(key, Specimen.model_fields)}")
    if not channel.names:
        raise InputError(f'{key}: names no column. Write {key} = "NAME".')
    columns = [pick_column(table, name) for name in channel.names]
    kind = kind_of(Specimen, key)
    if key in _TEXT_KEYS or (columns[0].text and not kind):
        return [cell or None for cell in _cells(columns[0])]
    numbers = np.mean([_numbers(column, key, channel, kind) for column in columns], axis=0) * channel.scale
    return [None if math.isnan(v) else int(v) if v.is_integer() and not kind else float(v) for v in numbers]


def _numbers(column: Column, key: str, channel: Channel, kind: Kind | None) -> Array:
    if column.text and any(column.text):
        word = next(cell for cell in column.text if cell)
        raise InputError(f'{key}: "{column.name}" holds words, such as "{word}". Name a column of numbers.')
    for cell in column.cells:
        # Taken for an empty cell, a spreadsheet's error would let the group's default stand in unseen.
        if cell.strip().startswith("#"):
            raise InputError(
                f'{key}: "{column.name}" holds the error {cell.strip()}. Mend or empty that cell.'
            )
    unit = channel.unit or column.unit
    if kind is None or (kind is Kind.STRAIN and not unit):
        return column.values
    if not unit:
        raise InputError(
            f'{key}: "{column.name}" has no unit. Write {key} = {{ column = "{column.name}", unit = ... }}.'
        )
    try:
        return column.values * parse_unit(unit, kind).factor
    except UnitError as error:
        raise InputError(f"{key}: {error}") from None


def _place(row: Keys, key: str, value: object) -> None:
    if value is not None:
        *tables, last = key.split(".")
        for name in tables:
            if not isinstance(row := row.setdefault(name, {}), dict):
                raise InputError(f"{key}: {name} is given as a column too. Keep one of them.")
        row[last] = value


def _derived(columns: Sequence[Column], names: list[str]) -> list[Derived]:
    derived = []
    for column in columns:
        unit = recognise(column.unit) if column.unit else None
        if unit and unit.kind in (Kind.AREA, Kind.STRESS) and not column.fault:
            pairs = zip(names, column.values * unit.factor, strict=True)
            derived.append(Derived(unit.kind, {name: float(value) for name, value in pairs if value > 0}))
    return derived


def with_stated(specimens: list[Specimen], derived: list[Derived]) -> list[Specimen]:
    """Mark as `stated` each unused column that mostly equals our area or stress, so that its slips show."""
    for column in derived:
        key = "area" if column.kind is Kind.AREA else "peak_stress"
        ratios = [
            (each.section.gross_area if key == "area" else each.peak_load / each.section.gross_area) / theirs
            for each in specimens
            if each.section and each.peak_load and (theirs := column.by_name.get(each.name))
        ]
        # 3 % takes in a sheet that rounds gravity to 10.
        if 2 * sum(abs(ratio - 1) < 0.03 for ratio in ratios) >= len(ratios) > 0:
            specimens = [_stating(each, key, column.by_name.get(each.name)) for each in specimens]
    return specimens


def _stating(specimen: Specimen, key: str, value: float | None) -> Specimen:
    stated = specimen.stated or Stated()
    if value is None or getattr(stated, key):
        return specimen
    return specimen.model_copy(update={"stated": stated.model_copy(update={key: value})})
