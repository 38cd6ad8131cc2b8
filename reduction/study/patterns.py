"""Listing a group's specimens by a file pattern."""

import fnmatch
import glob
import os
import re
from collections.abc import Iterator
from pathlib import Path

from reduction.study.defaults import Keys
from userfiles.errors import InputError

_WILD = re.compile(r"[*?[]")


class Folder:
    """A study's folder. It lists each folder once, since a thousand groups may have their files in one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._listed: dict[str, tuple[str, dict[str, str]]] = {}

    def glob(self, pattern: str) -> list[str]:
        """What glob.glob finds from here."""
        parent, last = os.path.split(pattern)
        if _WILD.search(parent) or not _WILD.search(last) or last == "**":
            # Path.glob refuses absolute patterns.
            return glob.glob(pattern, root_dir=self.path, recursive=True)  # noqa: PTH207
        literal = max(re.split(r"[*?]|\[.*\]", last), key=len)
        names = fnmatch.filter(self._containing(parent, literal), last)
        shown = (name for name in names if last.startswith(".") or not name.startswith("."))
        return [os.path.join(parent, name) for name in shown]  # noqa: PTH118

    def _containing(self, parent: str, literal: str) -> Iterator[str]:
        if parent not in self._listed:
            try:
                names = {os.path.normcase(path.name): path.name for path in (self.path / parent).iterdir()}
            except (OSError, ValueError):
                names = {}
            self._listed[parent] = ("".join(f"{name}/" for name in names), names)
        (text, names), literal, end = self._listed[parent], os.path.normcase(literal), -1
        while 0 <= (at := text.find(literal, end + 1)) < len(text):
            end = text.index("/", at)
            yield names[text[text.rfind("/", 0, at) + 1 : end]]


def by_pattern(setting: object, folder: Folder, where: str) -> list[Keys]:
    """A specimen for each file that matches, named by its stem, with A2 before A10."""
    patterns = setting if isinstance(setting, list) else [setting]
    matched: dict[str, None] = {}
    for pattern in patterns:
        if not isinstance(pattern, str):
            raise InputError(f'{where}: should be a pattern, such as "KP1-*.tsv", or a list of them.')
        found = folder.glob(pattern.replace("\\", "/"))
        files = [
            name for name in found if (folder.path / name).is_file() and not Path(name).name.startswith("~$")
        ]
        if not files:
            raise InputError(
                f'{where}: no file matches "{pattern}". It is looked for from the study\'s folder.'
            )
        matched.update(dict.fromkeys(sorted(files, key=natural_order)))
    stems = [Path(name).stem for name in matched]
    # Some machines give every export the same name, each in a folder of its own.
    names = stems if len(set(stems)) == len(stems) else [Path(name).as_posix() for name in matched]
    return [{"name": name, "file": file} for name, file in zip(names, matched, strict=True)]


def natural_order(name: str) -> str:
    """A key that sorts A2 before A10."""
    return re.sub(r"\d+", lambda digits: digits.group().zfill(12), name.casefold())
