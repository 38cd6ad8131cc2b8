"""Warnings about one specimen's numbers: the slips of unit, gauge and arithmetic that look like results."""

import math
from collections.abc import Mapping

import numpy as np

from daq.units import Kind, recognise
from reduction.findings import Findings
from reduction.readings import Readings
from reduction.study import Specimen
from reduction.table import Array, Column

#: Someone else's figure disagrees with ours beyond this share, which is above their rounding.
_TOLERANCE = 0.01


def concrete_strain(specimen: Specimen, readings: Readings, at_peak: float, findings: Findings) -> None:
    confined = specimen.hoops or specimen.jacket or specimen.tube
    if not 0.0004 <= at_peak <= (0.08 if confined else 0.02):
        wrong_strain_unit(specimen, readings, at_peak, 0.004, findings)


def wrong_strain_unit(
    specimen: Specimen, readings: Readings, at_peak: float, usual: float, findings: Findings
) -> None:
    """Name the power of ten that would make the strain at peak a usual one."""
    key = "strain" if "strain" in readings.channels else "displacement"
    factor = 10.0 ** round(math.log10(usual / at_peak))
    count = readings.units[key] * factor
    if readings.table.recorded:
        setting = f"{key}.scale = {factor:g}"
    elif key == "strain":
        name = {"1e-06": "µm/m", "0.001": "mm/m", "0.01": "%", "1": "mm/mm"}.get(f"{count:g}", f"{count:g}")
        setting = f'strain.unit = "{name}"'
    else:
        setting = f'displacement.unit = "{count:g} mm"'.replace('"1 mm"', '"mm"')
    times = f"{1 / factor:g} times" if factor < 1 else f"1/{factor:g} of"
    findings.warn(
        "implausible-strain",
        f"The strain at peak is {at_peak:.2g}, about {times} the usual. If the gauges were read in "
        f"divisions or another unit, set {setting}; otherwise check the gauge length.",
    )


def concrete_strength(specimen: Specimen, peak: float, findings: Findings) -> None:
    strength = specimen.concrete.strength if specimen.concrete else None
    low, high = (0.3 * strength, 6 * strength) if strength else (4, 250)
    if specimen.tube:
        high = 700
    if specimen.test == "eccentric":
        low /= 5
    if not low <= peak <= high:
        findings.warn(
            "implausible-strength",
            f"A peak stress of {peak:.3g} MPa is outside the {low:.3g} to {high:.3g} MPa expected of this "
            "specimen. Check the unit of the load (kg, kN or ton) and of the section.",
        )


def concrete_modulus(specimen: Specimen, peak: float | None, findings: Findings) -> None:
    """Against the code's 4700 √fc, unless the strain is already in doubt."""
    measured = findings.values.get("modulus_MPa")
    if not measured or any(notice.code.startswith("implausible") for notice in findings.warnings):
        return
    strength = (specimen.concrete and specimen.concrete.strength) or peak
    expected = 4700 * math.sqrt(strength or 25)
    if measured < (0.65 if strength else 0.4) * expected:
        findings.warn(
            "modulus-low",
            f"The modulus, {measured:.0f} MPa, is {measured / expected:.0%} of the code's {expected:.0f} "
            "MPa. The gauges probably include platen travel and seating, so every strain reads high. "
            "Gauge the specimen itself, or set compliance or toe.",
        )
    elif measured > (2.2 if strength else 3) * expected and not specimen.tube:
        findings.warn(
            "modulus-high",
            f"The modulus, {measured:.0f} MPa, is {measured / expected:.0%} of the code's {expected:.0f} "
            "MPa. Check the gauge length, the unit, and that no gauge was stuck.",
        )


def load_record(specimen: Specimen, readings: Readings, findings: Findings) -> None:
    """Whether the highest reading can be the specimen's peak."""
    load, peak = readings.load, readings.peak
    if (
        load[0] < -0.02 * load[peak]
        and specimen.test != "tension"
        and not (specimen.load and specimen.load.zero is not None)
    ):
        findings.warn(
            "load-offset",
            f"The load starts at {load[0] / 1e3:.3g} kN, so it was probably not zeroed. If so, set "
            'load.zero = "first".',
        )
    if specimen.test == "modulus":
        return
    if (second := _second_test(readings)) is not None:
        last, first = readings.rows[second - 1 : second + 1] + 1
        findings.warn(
            "two-tests",
            f"The record starts again at row {first}, as if a second test followed the first, yet all is "
            f'reduced as one. If they are two, set trim.end = "row:{last}" for the first and '
            f'trim.start = "row:{first}" for the second.',
        )
    if _clipped(readings):
        findings.warn(
            "clipped",
            f"The load stays at exactly {load[peak] / 1e3:.5g} kN, as a signal does at the end of its "
            "range, so the true peak may be higher. Check the instrument's range.",
        )
    elif _out_of_line(readings):
        findings.warn(
            "spike",
            f"The highest load, {load[peak] / 1e3:.5g} kN, is far out of line with the readings beside it. "
            "It is still taken as the peak; check the typing, or place points.peak.",
        )
    elif peak == 0:
        findings.warn(
            "peak-at-first-reading",
            "The load is highest at the first reading, so loading was not recorded. Check the load's "
            "column, zero and sign.",
        )
    elif load[peak:].min() >= 0.99 * load[peak] and (
        peak >= 0.98 * (len(load) - 1) or (load[peak:] == load[peak]).all()
    ):
        findings.warn(
            "peak-at-last-reading",
            "The load is highest at the end of the record. Unless the specimen broke there, its peak is "
            "higher; record past failure.",
        )


def _second_test(readings: Readings) -> int | None:
    """Where the clock, or else the deformation, leaps back to its start with no load, between two loadings.

    Without a clock only loadings of like size count, since a sheet may leave out a preload's unloading.
    """
    along, likeness = (readings.deformation, 0.6) if readings.time is None else (readings.time, 0.3)
    if along is None or readings.table.recorded:
        return None
    load, travel = readings.load, along - along[np.isfinite(along).argmax()]
    at = np.flatnonzero((travel[:-1] > 0) & (travel[1:] < 0.05 * travel[:-1])) + 1
    if not len(at := at[(at >= 3) & (at < len(load) - 1)]):
        return None
    lesser = np.minimum(np.maximum.accumulate(load)[at - 1], np.maximum.accumulate(load[::-1])[::-1][at])
    between_loadings = (load[at] <= 0.2 * load.max()) & (lesser > likeness * load.max())
    from_the_end = travel[at - 1] > 0.8 * np.fmax.accumulate(travel)[at - 1]
    # One damaged cell comes straight back.
    stays = travel[at + 1] < 0.7 * travel[at - 1]
    return next(map(int, at[between_loadings & from_the_end & stays]), None)


def _out_of_line(readings: Readings) -> bool:
    """In a record too sparse to show spikes: a specimen does not stiffen into its peak and then carry on."""
    load, peak = readings.load, readings.peak
    deformation = readings.deformation
    if deformation is None or not 1 < peak < len(load) - 1:
        return False
    before, top, after = load[peak - 1 : peak + 2]
    if max(before, after) > 0.85 * top or after < 0.8 * before:
        return False
    travel, step = deformation[peak - 1] - deformation[0], deformation[peak] - deformation[peak - 1]
    return bool((top - before) * travel > 1.5 * (before - load[0]) * step)


def _clipped(readings: Readings) -> bool:
    """A rounded peak spreads its readings over several levels; a clipped one piles them on the top level."""
    load = readings.load
    top = np.flatnonzero(load == load.max())
    if len(top) < 5:
        return False
    _, counts = np.unique(load[load > 0.9 * load.max()], return_counts=True)
    if len(top) <= 3 * counts[-3:-1].sum():
        return False
    deformation = readings.deformation
    # Where nothing moves either, the operator was only holding the load.
    return deformation is None or bool(deformation[top[-1]] > 1.03 * deformation[top[0]])


def stated_results(
    specimen: Specimen, readings: Readings | None, machine: Mapping[str, float], findings: Findings
) -> None:
    """Ours against the machine's own results, and against figures typed in the study or its sheet."""
    load = (findings.values.get("peak_load_kN") or 0) * 1e3
    area = (
        specimen.section.gross_area
        if specimen.section and specimen.test in {"compression", "tension"}
        else None
    )
    stated, stress = specimen.stated, load / area if area else None
    for what, unit, theirs, ours in (
        ("peak load", "kN", machine.get("peak_load", 0) / 1e3, load / 1e3),
        ("peak load", "kN", (specimen.peak_load or 0) / 1e3 if readings else None, load / 1e3),
        ("peak stress", "MPa", machine.get("peak_stress"), stress),
        ("peak stress", "MPa", stated and stated.peak_stress, stress),
        ("area", "mm²", stated and stated.area, specimen.section and specimen.section.gross_area),
    ):
        if theirs and ours and abs(ours / theirs - 1) > _TOLERANCE:
            findings.warn(
                "stated-result-differs",
                f"The {what} is stated as {theirs:.5g} {unit}, but the readings and dimensions give "
                f"{ours:.5g} {unit}. Check which is right; ours is reported.",
            )


def derived_columns(specimen: Specimen, readings: Readings, findings: Findings) -> None:
    """Ours against the stress and strain columns that a sheet worked out for itself."""
    if (
        readings.table.recorded
        or specimen.test not in {"compression", "tension", "modulus"}
        or specimen.smooth
    ):
        return
    ours: dict[Kind, Array] = {}
    if specimen.section:
        ours[Kind.STRESS] = readings.load / specimen.section.gross_area
    if (
        specimen.gauge_length
        and "displacement" in readings.channels
        and not (specimen.strain or specimen.compliance)
    ):
        ours[Kind.STRAIN] = readings.channels["displacement"] / specimen.gauge_length
    for kind, values in ours.items():
        errors = {
            c.name: _difference(c, kind, readings, values) for c in readings.table.columns if c.role == kind
        }
        derived = {name: error for name, error in errors.items() if error is not None}
        # A sheet has a strain for each dial as well as their mean, so one that agrees is enough.
        if derived and min(derived.values()) > _TOLERANCE:
            name = min(derived, key=lambda name: derived[name])
            findings.warn(
                "derived-column-differs",
                f'The column "{name}" differs from ours by up to {derived[name]:.1%} of its peak. Check '
                "the unit, area or gauge length behind each; ours is reported.",
            )


def _difference(column: Column, kind: Kind, readings: Readings, ours: Array) -> float | None:
    """The largest difference as a share of the peak, if the column is worked out from the same readings."""
    unit = recognise(column.unit or ("1" if kind is Kind.STRAIN else ""), kind)
    if not unit or column.fault or len(column.values) <= readings.rows.max():
        return None
    theirs = column.values[readings.rows] * unit.factor
    known = np.isfinite(theirs) & np.isfinite(ours)
    theirs, ours = theirs[known], ours[known]
    if len(ours) < 4 or not np.ptp(theirs) or not np.ptp(ours):
        return None
    # A gauge of its own never follows the dials this closely.
    likeness = float(np.corrcoef(theirs, ours)[0, 1])
    if abs(likeness) < (0.9 if kind is Kind.STRESS else 0.9995):
        return None
    difference = math.copysign(1, likeness) * theirs - ours
    return float(np.abs(difference - np.median(difference[:3])).max() / np.abs(ours).max())
