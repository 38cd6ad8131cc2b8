import glob
import itertools
from pathlib import Path

from reduction.study import load_study
from reduction.study.patterns import Folder


def test_patterns_match_what_the_standard_library_matches(tmp_path):
    names = ["A1.csv", "A10.csv", "BA1.csv", "A1A1.csv", ".A1.csv", "[A]1.csv", "A]1.txt", "ä 1.csv", "a1"]
    for folder, name in itertools.product(["", "runs", "runs/old"], names):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / name).touch()
    folders = ["", "./", "runs/", "r*/", "**/", "none/", "A1.csv/", f"{glob.escape(str(tmp_path))}/runs/../"]
    ends = [
        "*",
        "**",
        "A1.csv",
        "A?.csv",
        "*A1*",
        ".*",
        "[AB]*",
        "[!A]*v",
        "[[]A]*",
        "A[]]1.*",
        "[A*",
        "ä*",
        "*.",
        "",
    ]
    listed = Folder(tmp_path)
    for pattern in map("".join, itertools.product(folders, ends)):
        expected = glob.glob(pattern, root_dir=tmp_path, recursive=True)  # noqa: PTH207
        assert sorted(listed.glob(pattern)) == sorted(expected), pattern


def test_a_folder_is_listed_once_for_all_groups_and_again_at_the_next_load(tmp_path, monkeypatch):
    listed, iterdir = [], Path.iterdir
    monkeypatch.setattr(Path, "iterdir", lambda path: listed.append(path) or iterdir(path))
    study = tmp_path / "study.toml"
    study.write_text(
        "".join(f'[[group]]\nname = "{n}"\nfiles = "{n}-*.csv"\n' for n in "ABC"), encoding="utf-8"
    )
    for count in (1, 2):
        for name in "ABC":
            (tmp_path / f"{name}-{count}.csv").touch()
        assert [len(group.specimens) for group in load_study(study).groups] == [count] * 3
        assert listed == [tmp_path] * count
