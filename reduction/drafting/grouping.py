"""Telling replicates by their names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from reduction.drafting.entry import Entry
from reduction.study.patterns import natural_order

# The mark of a replicate: KP1-A, KP1A, B2-3, cube 4, beam (2).
_REPLICATE = re.compile(r"(.*?[^\W_])[-_ .]*(?:\(\d+\)|(?<!\d)\d+|(?<![^\W\d_])[A-Za-z]|(?<=[-_ ])[IV]{2,3})")


def group(entries: Sequence[Entry], taken: Iterable[str]) -> dict[str, list[Entry]]:
    """Specimens by group, under names that are not `taken`."""
    _rename_namesakes(entries)
    families = [_family(entry) for entry in entries]
    sizes = Counter(families)
    by_family: dict[str, list[Entry]] = {}
    for entry, family in sorted(
        zip(entries, families, strict=True), key=lambda pair: natural_order(pair[0].name)
    ):
        by_family.setdefault(family if sizes[family] > 1 else f"{entry.name}\n", []).append(entry)
    used, groups = set(taken), {}
    for family, members in by_family.items():
        name = base = family.strip() or "specimens"
        number = 1
        while name in used:
            name = f"{base} ({(number := number + 1)})"
        used.add(name)
        groups[name] = members
    return groups


def _family(entry: Entry) -> str:
    if "sheet" in entry.keys:
        return f"{entry.name}\n"
    # Some machines end every file's name the same way, after the specimen's number.
    name = re.sub(r"(?<=\d)[-_ ][A-Za-z]{4,}$", "", entry.name)
    match = _REPLICATE.fullmatch(name)
    if match:
        return match[1]
    return entry.path.stem if "table" in entry.keys else entry.path.parent.name if len(name) <= 2 else name


def _rename_namesakes(entries: Sequence[Entry]) -> None:
    """Tell like names apart by their file, their folder, or in the end a number."""
    for step in range(4):
        counts = Counter(entry.name for entry in entries)
        for number, entry in enumerate(entries, start=1):
            if counts[entry.name] == 1:
                continue
            entry.name = [
                entry.name if entry.name.startswith(entry.path.stem) else f"{entry.path.stem} {entry.name}",
                f"{entry.path.parent.name} {entry.name}",
                f"{entry.name}{entry.path.suffix}",
                f"{entry.name} {number}",
            ][step]
