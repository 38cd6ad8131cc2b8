import re

import numpy as np
import pytest
from pytest import approx

from tests.reduction.lab import CYLINDER, codes, concrete, message, sheet, specimen, study

STRAIN, STRESS = concrete()


@pytest.mark.parametrize(
    ("code", "columns"),
    [
        ("implausible-strain", sheet(STRAIN * 1000, STRESS)),
        ("implausible-strength", sheet(STRAIN, STRESS * 102)),
        ("implausible-strength", sheet(STRAIN, STRESS / 9.8)),
        ("modulus-low", sheet(STRAIN * 2.5, STRESS)),
        ("modulus-high", sheet(STRAIN / 3, STRESS)),
        ("clipped", sheet(STRAIN, np.minimum(STRESS, 28))),
        ("peak-at-last-reading", sheet(STRAIN[:80], STRESS[:80])),
        ("load-offset", sheet(STRAIN, STRESS - 2)),
        ("derived-column-differs", sheet(STRAIN, STRESS) | {"Stress (MPa)": STRESS * 1.05}),
        ("derived-column-differs", sheet(STRAIN, STRESS) | {"Strain (%)": STRAIN * 90}),
        ("gap", sheet(np.where(np.arange(301) == 20, np.nan, STRAIN), STRESS)),
    ],
)
def test_each_slip_raises_its_warning(tmp_path, code, columns):
    assert code in codes(specimen(tmp_path, CYLINDER, columns))


@pytest.mark.parametrize(
    "columns",
    [
        sheet(STRAIN, STRESS) | {"Stress (MPa)": STRESS.round(2), "Strain (%)": (STRAIN * 100).round(4)},
        sheet(STRAIN, (STRESS * 2).round() / 2),
    ],
    ids=["rounded derived columns", "coarse load"],
)
def test_what_only_looks_like_a_slip_raises_none(tmp_path, columns):
    assert not specimen(tmp_path, CYLINDER, columns).warnings


@pytest.mark.parametrize("clock", [True, False])
@pytest.mark.parametrize("points", [13, 301])
def test_two_tests_in_one_table_are_told_the_trim_that_parts_them(tmp_path, clock, points):
    strain, stress = concrete(points)
    columns = sheet(np.tile(strain, 2), np.r_[stress, 0.8 * stress])
    columns |= {"Time (s)": np.tile(np.arange(points), 2)} if clock else {}
    said = message(specimen(tmp_path, CYLINDER, columns), "two-tests")
    settings = re.findall(r'trim\.\w+ = "row:\d+"', said)
    parts = [specimen(tmp_path, CYLINDER + setting, columns) for setting in settings]
    assert [part.values["peak_stress_MPa"] for part in parts] == approx([30, 24])
    assert not any(part.warnings for part in parts)


def test_a_preload_a_load_cycle_and_a_damaged_time_are_not_two_tests(tmp_path):
    cycled = np.r_[0:60, 60:0:-1, 0:301]
    damaged = {"Time (s)": np.where(np.arange(len(cycled)) == 120, 0, np.arange(len(cycled)))}
    for rows, more in ((np.r_[0:25, 0:301], {}), (cycled, {}), (cycled, damaged)):
        assert "two-tests" not in codes(
            specimen(tmp_path, CYLINDER, sheet(STRAIN[rows], STRESS[rows]) | more)
        )


def test_microstrain_taken_for_strain_is_told_its_unit(tmp_path):
    keys = 'section.area = 10000\nstrain = { column = "G", unit = "1" }'
    result = specimen(tmp_path, keys, {"Load (kN)": STRESS * 10, "G": STRAIN * 1e6})
    assert 'strain.unit = "µm/m"' in message(result, "implausible-strain")


def test_a_peak_noted_from_the_machine_is_checked_against_the_curve(tmp_path):
    result = specimen(tmp_path, CYLINDER + 'peak_load = "330 kN"', sheet(STRAIN, STRESS))
    assert "330 kN" in message(result, "stated-result-differs")
    assert result.values["peak_load_kN"] == approx(300)


def test_a_sheets_own_area_and_stress_are_checked_row_by_row(tmp_path):
    (tmp_path / "set.csv").write_text(
        "name,d (mm),area (mm2),P (kN),stress (MPa),fy (MPa)\n"
        "A,150,17671,530,29.99,400\nB,150,17371,540,30.56,400\nC,150,17671,550,33.12,400\nD,150,17671,535,30.27,400\n"
    )
    text = (
        '[[group]]\nname = "G"\nsheet = { file = "set.csv", columns = { section.diameter = "d", peak_load '
        '= "P" } }'
    )
    a, b, c, d = study(tmp_path, text).specimens
    assert not a.warnings + d.warnings
    assert "area" in message(b, "stated-result-differs")
    assert "33.12" in message(c, "stated-result-differs")


def test_an_outlier_is_flagged_and_counted_until_it_is_excluded(tmp_path):
    text = """section.area = 10000
    [[group]]
    name = "G"
    specimens = [{ name = "A", peak_load = 3e5 }, { name = "B", peak_load = 3.1e5 },
        { name = "C", peak_load = 1.7e5%s }]"""
    (group,) = study(tmp_path, text % "").groups
    assert [codes(each) for each in group.specimens] == [set(), set(), {"outlier"}]
    assert group.mean["peak_stress_MPa"] == approx(26)
    (group,) = study(tmp_path, text % ', exclude = "honeycombed"').groups
    assert group.mean["peak_stress_MPa"] == approx(30.5)
    assert group.specimens[2].values["peak_stress_MPa"] == approx(17)
