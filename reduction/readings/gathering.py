"""Gathering a specimen's channels from its table."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from daq.units import Kind
from reduction.curves.corrections import moving_mean
from reduction.findings import Findings
from reduction.readings import columns, faults, gauges, spikes
from reduction.readings.alignment import MAIN, Aligned, align, rising
from reduction.readings.readings import Readings
from reduction.study import Specimen
from reduction.study.channels import Channel
from reduction.study.places import parse_place
from reduction.table import Array, Table
from userfiles.errors import InputError

#: A key pressed this many seconds after the last reading still marks it.
_LATE_MARK = 5.0


def gather(table: Table, specimen: Specimen, findings: Findings) -> Readings:
    """The specimen's readings, with the trimming, compliance and smoothing that it asks for."""
    aligned = align(table, specimen, findings)
    rows = _in_order(aligned, findings)
    if specimen.trim:
        rows = _trimmed(_conditioned(aligned, rows, specimen, Findings()), specimen, findings)
    return _corrected(_conditioned(aligned, rows, specimen, findings), specimen, findings)


def _in_order(aligned: Aligned, findings: Findings) -> NDArray[np.intp]:
    """The rows that hold a load, in the order they were taken, without lone spikes."""
    rows = np.flatnonzero(np.isfinite(aligned.load))
    if len(rows) < 2:
        raise InputError(
            f'load: "{aligned.load_name}" has fewer than two readings. For a bare peak, write peak_load.'
        )
    if not aligned.table.recorded:
        _warn_of_holes(aligned, findings)
    if len(spiking := spikes.in_load(aligned.load[rows])):
        findings.warn(
            "spike", spikes.message(aligned.load_name, len(spiking), aligned.where(rows[spiking[0]]))
        )
        rows = np.delete(rows, spiking)
    if aligned.time is not None and np.isfinite(elapsed := aligned.time[rows[-1]] - aligned.time[rows[0]]):
        backwards = bool(elapsed < 0 and (np.diff(aligned.time[rows]) < 0).mean() > 0.25)
    else:
        main = aligned.gauges.get("strain") or aligned.gauges.get("displacement") or {}
        backwards = faults.is_reversed(aligned.load[rows], next((each[rows] for each in main.values()), None))
    if backwards:
        rows = rows[::-1]
        findings.warn(
            "rows-reversed",
            "The rows run from the end of the test to its start, and were read in reverse. Check that "
            "the curve looks right.",
        )
    return rows


def _warn_of_holes(aligned: Aligned, findings: Findings) -> None:
    named = {aligned.load_name: aligned.load} | {
        n: v for each in aligned.gauges.values() for n, v in each.items()
    }
    for name, values in named.items():
        if (finite := np.isfinite(values)).all():
            continue
        known = np.flatnonzero(finite)
        if len(known) and (missing := known[-1] - known[0] + 1 - len(known)):
            first = known[int(np.argmax(np.diff(known) > 1))] + 1
            findings.warn(
                "gap",
                f'"{name}" has no number in {missing} row(s), the first at {aligned.where(first)}. The '
                "curve runs straight across; fill them in if the readings exist.",
            )


def _conditioned(
    aligned: Aligned, rows: NDArray[np.intp], specimen: Specimen, findings: Findings
) -> Readings:
    load = rising(aligned.load[rows], specimen.load or Channel())
    if load.max() <= 0 or np.ptp(load) == 0:
        raise InputError(f'load: "{aligned.load_name}" never rises. Check the column, its zero and its sign.')
    loading = gauges.Loading(load, lambda index: aligned.where(rows[min(index, len(rows) - 1)]), findings)
    channels = {}
    for key, (channel, kind) in columns.deformation_channels(specimen).items():
        main, each = key in MAIN, {}
        for name, recorded in aligned.gauges[key].items():
            values = recorded[rows]
            if key not in aligned.mended:
                values = gauges.mended(name, values, kind, loading, main=main)
            each[name] = gauges.zeroed(name, values, channel, kind, loading, main=main)
        if key.startswith("gauges."):
            # A beam's gauges are turned by where they sit, which is the flexure pipeline's knowledge.
            channel = channel.model_copy(update={"sign": channel.sign or 1})  # noqa: PLW2901
        alike = main and specimen.test != "eccentric"
        channels[key] = gauges.combined(each, channel, loading, alike=alike)
    time = None if aligned.time is None else aligned.time[rows]
    return Readings(
        aligned.table, rows, time, load, channels, aligned.units, _marks(aligned.table, rows, time)
    )


def _marks(table: Table, rows: NDArray[np.intp], time: Array | None) -> tuple[tuple[str, float], ...]:
    """A run's marks, or the words that a typed sheet has beside a few of its rows."""
    marks = []
    if time is not None:
        for event in table.events:
            if event.kind == "mark" and time[0] <= event.time <= time[-1] + _LATE_MARK:
                marks.append((event.text, float(np.interp(event.time, time, np.arange(len(time))))))
    for column in table.columns:
        if column.text and len(column.text) > rows.max():
            noted = [
                (column.text[row].strip(), float(index)) for index, row in enumerate(rows) if column.text[row]
            ]
            marks.extend(noted if len(noted) <= min(20, len(rows) // 2) else [])
    return tuple(sorted((mark for mark in marks if mark[0]), key=lambda mark: mark[1]))


def _trimmed(whole: Readings, specimen: Specimen, findings: Findings) -> NDArray[np.intp]:
    assert specimen.trim
    axis = whole.deformation
    gauge_length = specimen.strain_length
    if axis is not None and "strain" not in whole.channels and specimen.test not in {"flexure", "pullout"}:
        axis = axis / gauge_length if gauge_length else None
    bounds = [0.0, len(whole.rows) - 1.0]
    for side, (key, setting) in enumerate([("start", specimen.trim.start), ("end", specimen.trim.end)]):
        if setting is not None:
            place = parse_place(setting)
            position = whole.locate(place, axis)
            if key == "end" and place.by is Kind.FORCE:
                position = whole.falls_to(place.value)
            if position is None:
                raise InputError(f"trim.{key}: the record never gets to {setting}. Choose a place on it.")
            bounds[side] = round(position, 6)
    kept = whole.rows[math.ceil(bounds[0]) : math.floor(bounds[1]) + 1]
    if len(kept) < 2:
        raise InputError("trim: leaves fewer than two readings. Put its start before its end.")
    findings.corrections.append(
        f"Trimmed to readings {kept[0] + 1} to {kept[-1] + 1}, leaving out {len(whole.rows) - len(kept)}."
    )
    return kept


def _corrected(readings: Readings, specimen: Specimen, findings: Findings) -> Readings:
    load, channels = readings.load, dict(readings.channels)
    if specimen.compliance:
        if "displacement" not in channels:
            raise InputError(
                "compliance: is taken off a displacement, and none is named. Name one, or remove it."
            )
        displacement = channels["displacement"]
        counted_from = load[np.isfinite(displacement).argmax()]
        channels["displacement"] = displacement - specimen.compliance * (load - counted_from)
        findings.corrections.append(
            f"Frame compliance of {specimen.compliance * 1e3:.4g} mm/kN taken off the displacement."
        )
    if specimen.smooth:
        load = moving_mean(load, specimen.smooth)
        channels = {key: moving_mean(values, specimen.smooth) for key, values in channels.items()}
        findings.corrections.append(
            f"Smoothed by a moving mean of {specimen.smooth // 2 * 2 + 1} readings; the highest reading "
            f"was {readings.load.max() / 1e3:.5g} kN."
        )
    return replace(readings, load=load, channels=channels)
