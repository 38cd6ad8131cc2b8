"""loadframe inspect and loadframe init."""

import json
import math
import re
import shutil
import tomllib

import pytest

from reduction.study import load_study

CURVE = "".join(
    f"{load};{dial}\n" for load, dial in [(0, 0), (100, "0,1"), (200, "0,25"), (300, "0,5"), (240, "0,8")]
)
HEADING = "Kraft [kN];Weg [mm]\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def write(folder, name, text):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")
    return name


def reduced(cli):
    outcome = cli("reduce", "study.toml", "--json")
    assert outcome.status == 0, outcome.err
    return {group["name"]: group for group in json.loads(outcome.out)["groups"]}


def test_inspect_gives_numbers_in_the_files_own_units(cli, configs):
    outcome = cli("inspect", configs / "columns/KP2-A-as-printed.tsv", "--json")
    (table,) = json.loads(outcome.out)["tables"]
    assert (outcome.status, table["rows"]) == (0, 32)
    assert table["columns"][0].items() >= {"name": "P", "unit": "ton", "min": 0, "max": 73.7}.items()
    assert table["rows_left_out"] == {"column numbers": 1, "footer": 3}


def test_init_offers_each_specimens_sizes_that_have_no_unit(cli, folder):
    for name, size in (("a1.dat", "98,6"), ("a2.dat", "100")):
        write(folder, name, f"Höhe:;300\nDurchm.:;{size}\n\n{HEADING}{CURVE}")
    assert cli("init", "a1.dat", "a2.dat").status == 0
    text = (folder / "study.toml").read_text(encoding="utf-8")
    assert re.findall(r'# TO DO: add section = { diameter = "(.*?)" }', text) == ["98.6 mm", "100 mm"]
    assert '# length = "300 mm"' in text
    assert not {"length", "section"} & set(tomllib.loads(text))


def test_init_takes_a_pattern_that_the_shell_did_not_expand(cli, folder):
    for name in ("a-1.csv", "a-2.csv", "a-3.txt", "b[1].csv", "b1.csv"):
        write(folder, name, HEADING + CURVE)
    assert cli("init", "a-*.csv", "b[1].csv").status == 0
    assert {
        each.file.name for group in load_study(folder / "study.toml").groups for each in group.specimens
    } == {"a-1.csv", "a-2.csv", "b[1].csv"}


def test_a_ruined_setting_beside_a_sound_curve_is_no_failure(cli, folder):
    settings = "Name;Width [mm]\nA;1,2,3\n\n"
    outcome = cli("inspect", write(folder, "a.csv", settings + HEADING + CURVE + "200;0,9\n100;1\n"))
    assert (outcome.status, "refused" in outcome.out) == (0, True)


def test_inspect_says_what_it_found_and_why(cli, folder):
    name = write(folder, "a.txt", f"Note: \x1b[2J\nSollwert [kN];{HEADING}" + CURVE.replace("\n", ";1\n"))
    out = cli("inspect", name).out
    for expected in (
        "semicolon",
        '"0,1" can be read no other way',
        "set point",
        'named "kraft"',
        "names on line 2",
    ):
        assert expected in out
    assert "\x1b" not in out


def test_inspect_prints_null_for_an_empty_column(cli, folder):
    out = cli("inspect", write(folder, "a.csv", "Load,Spare\n1,\n2,NaN\n"), "--json").out
    assert "NaN" not in out
    assert json.loads(out)["tables"][0]["columns"][1]["max"] is None


def test_inspect_refuses_an_ambiguous_number_until_told(cli, folder):
    name = write(folder, "a.csv", "Load;Dial\n0;0\n1,234;5\n")
    refused = cli("inspect", name, "--json")
    assert refused.status == 2
    assert re.search(r"a\.csv: line 3.*decimal", refused.err)
    assert json.loads(refused.out)["tables"][0]["columns"][0]["max"] is None
    assert (
        json.loads(cli("inspect", name, "--json", "--decimal", ",").out)["tables"][0]["columns"][0]["max"]
        == 1.234
    )
    assert cli("inspect", name, "--decimal", "x").status == 2


def test_init_groups_replicates_and_marks_what_is_missing(cli, folder, configs):
    for path in configs.glob("columns/KP[12]-?.tsv"):
        shutil.copy(path, folder)
    assert cli("init", *sorted(folder.glob("*.tsv"))).status == 0
    study = folder / "study.toml"
    assert {group.name: len(group.specimens) for group in load_study(study).groups} == {"KP1": 3, "KP2": 3}
    text = study.read_text(encoding="utf-8")
    assert '# TO DO:\n# section = { width = "150 mm", depth = "150 mm" }' in text
    assert 'unit = "0.01 mm"' in text
    study.write_text(text.replace("# section", "section").replace('"P" }', '"P", unit = "10 kN" }'), "utf-8")
    assert reduced(cli)["KP1"]["mean"]["peak_stress_MPa"] == pytest.approx(23.778, rel=1e-4)


def test_init_fills_in_what_the_files_know(cli, folder):
    for name, diameter in (("C-1.csv", "100"), ("C-2.csv", "101,5")):
        write(folder, f"data/{name}", f"Durchmesser [mm];{diameter}\nHöhe;20;cm\n\n{HEADING}{CURVE}")
    cli("init", "data")
    assert "TO DO:" not in (folder / "study.toml").read_text(encoding="utf-8")
    second = reduced(cli)["C"]["specimens"][1]
    assert second["peak_stress_MPa"] == pytest.approx(300e3 / (math.pi * 101.5**2 / 4))
    assert second["strain_at_peak"] == pytest.approx(0.5 / 200)


def test_init_lists_the_rows_of_a_sheet(cli, folder):
    rows = "A1,0,15,400\nA2,0,15,420\nB1,2,10,200\nB2,2,10,220\n"
    cli("init", write(folder, "mix.csv", f"benda uji,serat (%),diameter (cm),beban (kN)\n{rows}"))
    groups = reduced(cli)
    assert list(groups) == ["mix 0", "mix 2"]
    assert groups["mix 2"]["mean"]["peak_stress_MPa"] == pytest.approx(210e3 / (math.pi * 50**2))


def test_init_finds_each_specimen_of_a_file_and_keeps_odd_names_as_text(cli, folder):
    write(folder, "a/x [1].csv", f"Specimen: \\n'B'-1\n{HEADING}{CURVE}Specimen: \\n'B'-2\n{HEADING}{CURVE}")
    for name in ("b/same.csv", "c/same.csv"):
        write(folder, name, HEADING + CURVE)
    cli("init", "a", "b", "c")
    names = [each["name"] for group in reduced(cli).values() for each in group["specimens"]]
    assert names == ["\\n'B'-1", "\\n'B'-2", "b same", "c same"]


def test_init_never_guesses_a_unit(cli, folder):
    cli("init", write(folder, "balok.csv", "Beban;Lendutan\n" + CURVE))
    text = (folder / "study.toml").read_text(encoding="utf-8")
    assert tomllib.loads(text)["test"] == "flexure"
    assert "TO DO: add what one count means" in text
    assert "# span = " in text
    assert "has no unit" in cli("reduce", "study.toml").err


def test_init_leaves_out_a_bad_file_and_records_its_settings(cli, folder):
    names = [write(folder, "good.csv", HEADING + CURVE), write(folder, "bad.csv", "nothing here\n")]
    outcome = cli("init", *names, "--decimal", ",")
    assert (outcome.status, "bad.csv" in outcome.err) == (1, True)
    (group,) = load_study(folder / "study.toml").groups
    assert group.specimens[0].read.decimal == ","
    assert cli("init", "bad.csv", "--out", "other.toml").status == 2
    assert not (folder / "other.toml").exists()


def test_init_adds_to_a_study_but_never_replaces_one(cli, folder):
    mine = (
        '# mine\nsection = { diameter = "100 mm" }\nload = { column = "P", unit = "10 kN" }\n'
        'displacement = "Dial"\n[[group]]\nname = "A"\nspecimens = [{ name = "old", peak_load = "1 kN" }]\n'
    )
    write(folder, "study.toml", mine)
    names = [write(folder, name, HEADING + CURVE) for name in ("A-1.csv", "A-2.csv")]
    names.append(write(folder, "typed.csv", "P (ton);Dial (mm)\n" + CURVE))
    assert cli("init", *names).status == 2
    assert cli("init", *names, "--add").status == 0
    assert (folder / "study.toml").read_text(encoding="utf-8").startswith(mine)
    peaks = {name: group["mean"]["peak_load_kN"] for name, group in reduced(cli).items()}
    assert peaks == pytest.approx({"A": 1, "A (2)": 300, "typed": 3000})
    assert "in the study already" in cli("init", "typed.csv", "--add").err
