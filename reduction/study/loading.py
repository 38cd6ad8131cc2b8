"""Turning a study file into groups of fully described specimens."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from reduction.study import companions
from reduction.study.defaults import Keys, inherit, typical
from reduction.study.listing import Listing, from_sheet, with_stated
from reduction.study.model import Group, Heading, Study
from reduction.study.patterns import Folder, by_pattern
from reduction.study.specimen import Specimen
from userfiles import tomlfile
from userfiles.errors import InputError, nearest
from userfiles.tomlfile import SettingsError

_LISTS = ("specimens", "files", "sheet")
_SHARED = [key for key in Specimen.model_fields if key != "name"]


def load_study(path: str | os.PathLike[str]) -> Study:
    """Read a study file. Raises InputError, naming the key and the remedy, if it is not valid."""
    return parse_study(tomlfile.read_text(Path(path)), Path(path))


def parse_study(text: str, path: Path) -> Study:
    """The study that `text` would be if it were saved at `path`."""
    data, where = tomlfile.parse(text, str(path)), str(path)
    if "devices" in data and "group" not in data:
        raise InputError(f"{where}: is a rig file, not a study. `loadframe init FILES` writes a study.")
    _known_keys(data, [*Heading.model_fields, "group", *_SHARED], where)
    heading = tomlfile.validate(
        Heading, {key: data[key] for key in Heading.model_fields if key in data}, where
    )
    defaults = _defaults({}, data, where)
    groups: list[Group] = []
    sources: dict[Path, str] = {}
    folder = Folder(path.parent)
    for number, entry in enumerate(_tables(data.get("group", []), f"{where}: group", "[[group]]")):
        groups.extend(_groups(entry, number, defaults, path, folder, sources))
    _distinct((group.name for group in groups), f"{where}: two groups")
    study = Study(path, heading, tuple(groups), sources)
    _check_names(study)
    return study


def _groups(
    entry: Keys, number: int, top: Keys, path: Path, folder: Folder, sources: dict[Path, str]
) -> Iterator[Group]:
    name = _name(entry, f"{path}: group {number + 1}")
    where = f'{path}: group "{name}"'
    _known_keys(entry, ["name", *_LISTS, *_SHARED], where)
    defaults = _defaults(top, entry, where)
    listing = _listing(entry, name, folder, where)
    sources.update(listing.sources)
    for group_name, listed in listing.groups.items():
        described = [_specimen(inherit(defaults, own), path.parent, where) for own in listed]
        specimens = with_stated([specimen for specimen, _ in described], listing.derived.get(group_name, []))
        _distinct((specimen.name for specimen in specimens), f"{where}: two specimens")
        if specimens:
            borrowed: dict[str | None, tuple[companions.Borrowed, ...]] = {
                specimen.name: taken for specimen, taken in described if taken
            }
            yield Group(group_name, typical(group_name, specimens), tuple(specimens), number, borrowed)
        else:
            keys, taken = companions.take_out({**defaults, "name": name})
            yield Group(
                name, tomlfile.validate(Specimen, keys, where), (), number, {None: taken} if taken else {}
            )


def _listing(entry: Keys, name: str, folder: Folder, where: str) -> Listing:
    """The specimens' own keys. An entry in `specimens` adds to its namesake from a pattern or sheet."""
    if "files" in entry and "sheet" in entry:
        raise InputError(f"{where}: has both files and sheet. Keep one, or make two groups.")
    if "sheet" in entry:
        listing = from_sheet(entry["sheet"], name, folder.path, f"{where}: sheet")
    else:
        listing = Listing({name: by_pattern(entry.get("files", []), folder, f"{where}: files")})
    found = {
        own["name"]: (listed, index) for listed in listing.groups.values() for index, own in enumerate(listed)
    }
    written = _tables(entry.get("specimens", []), f"{where}: specimens", '[{ name = "A", file = "A.csv" }]')
    for number, keys in enumerate(written, start=1):
        stem = (
            {"name": Path(keys["file"].replace("\\", "/")).stem} if isinstance(keys.get("file"), str) else {}
        )
        own = keys | {"name": _name(stem | keys, f"{where}, specimen {number}")}
        if own["name"] in found:
            listed, index = found[own["name"]]
            # A `false` has to outlive this merge, to drop the group's key as well.
            listed[index] = inherit(listed[index], own) | {k: v for k, v in own.items() if v is False}
        elif name in listing.groups:
            listing.groups[name].append(own)
        else:
            raise InputError(
                f'{where}: the sheet has no specimen "{own["name"]}". {nearest(own["name"], found)}'
            )
    return listing


def _specimen(keys: Keys, folder: Path, group: str) -> tuple[Specimen, tuple[companions.Borrowed, ...]]:
    keys, borrowed = companions.take_out(keys)
    where = f'{group}, specimen "{keys["name"]}"'
    if isinstance(keys.get("file"), str):
        # Studies travel between Windows and Linux with their data.
        keys["file"] = folder / keys["file"].replace("\\", "/")
    return tomlfile.validate(Specimen, keys, where), borrowed


def _defaults(inherited: Keys, table: Keys, where: str) -> Keys:
    defaults = inherit(inherited, {key: value for key, value in table.items() if key in _SHARED})
    tomlfile.validate_part(Specimen, companions.take_out(defaults)[0], where)
    return defaults


def _check_names(study: Study) -> None:
    names = [group.name for group in study.groups]
    if (reference := study.heading.reference) is not None and reference not in names:
        raise _refusal(
            str(study.path), "reference", f'there is no group "{reference}". {nearest(reference, names)}'
        )
    for group in study.groups:
        for borrowed in {each for taken in group.borrowed.values() for each in taken}:
            where = f'{study.path}: group "{group.name}"'
            if borrowed.group not in names:
                cause = f'there is no group "{borrowed.group}". {nearest(borrowed.group, names)}'
                raise _refusal(where, borrowed.key, cause)
            if study.group(borrowed.group).borrowed:
                cause = (
                    f'"{borrowed.group}" itself borrows from a group. Set this key in the groups that need '
                    "it."
                )
                raise _refusal(where, borrowed.key, cause)


def _known_keys(table: Keys, known: list[str], where: str) -> None:
    for key in table:
        if key in known:
            continue
        if key in Heading.model_fields:
            raise _refusal(where, key, "belongs to the whole study. Move it above the first [[group]].")
        if key in (*_LISTS, "name"):
            raise _refusal(where, key, "belongs to a group. Move it below a [[group]] line.")
        raise _refusal(where, key, f"unknown key. {nearest(key, known)}")


def _tables(value: object, where: str, example: str) -> list[Keys]:
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise InputError(f"{where}: should be a list of tables. Write {example}.")
    return value


def _name(table: Keys, where: str) -> str:
    name = table.get("name")
    if isinstance(name, bool) or not isinstance(name, str | int) or not str(name).strip():
        _known_keys(table, ["name", *_LISTS, *_SHARED], where)
        raise _refusal(where, "name", 'is missing. Add one, such as name = "A".')
    return str(name)


def _distinct(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise SettingsError(
                f'{what} are named "{name}". Rename one.',
                {"name": f'"{name}" is taken. Choose another name.'},
            )


def _refusal(where: str, key: str, cause: str) -> SettingsError:
    return SettingsError(f"{where}: {key}: {cause}", {key: cause})
