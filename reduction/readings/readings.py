"""One specimen's readings, and finding a named place among them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from daq.units import Kind
from reduction.curves.geometry import reaches
from reduction.study.places import Place
from reduction.table import Array, Table


@dataclass(frozen=True, eq=False)
class Readings:
    """Arrays of one length, in the order taken. Only the channels can hold NaN."""

    table: Table
    rows: NDArray[np.intp]
    """Where each reading is in the table's load column, from 0."""
    time: Array | None
    load: Array
    channels: Mapping[str, Array]
    """By the study's key, such as "displacement"; each of a beam's gauges is "gauges.N", from 1."""
    units: Mapping[str, float]
    """What one count of the file was taken to mean, for each key."""
    marks: tuple[tuple[str, float], ...]
    """The text of each mark, with its position among the readings."""

    @property
    def peak(self) -> int:
        return int(self.load.argmax())

    @property
    def deformation(self) -> Array | None:
        """The strain where gauges give it, or else the displacement."""
        return self.channels.get("strain", self.channels.get("displacement"))

    def mark(self, *names: str) -> float | None:
        """The position of the first mark with one of these names, whatever its case and spacing."""
        wanted = {_folded(name) for name in names}
        return next((position for text, position in self.marks if _folded(text) in wanted), None)

    def falls_to(self, load: float) -> float | None:
        """The position where the load first falls to `load` after its peak."""
        return reaches(-self.load, -load, self.peak)

    def locate(self, place: Place, axis: Array | None) -> float | None:
        """The position of a place, or None if the record never gets there. `axis` is the curve's own."""
        if place.by == "event":
            return self.mark(place.name)
        if place.by == "row":
            nearest = int(np.abs(self.rows + 1 - place.value).argmin())
            return float(nearest) if 1 <= place.value <= self.table.rows else None
        along: dict[str, Array | None] = {
            Kind.TIME: self.time,
            Kind.FORCE: self.load,
            Kind.LENGTH: self.channels.get("displacement"),
        }
        values = along.get(place.by, axis)
        # A value typed from a table of results must find the reading it was rounded from.
        return None if values is None else reaches(values, place.value * (1 - 1e-12))


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name).strip().casefold()
