"""Opening the files that laboratories have, judged by their content and never by their names.

Text and sheets go through one table finder: `delimited` or `workbook` gives rows of cells, `blocks` and
`joining` find the tables among them, `headings` names the columns, and `tables` reads the numbers.
A format that needs more has one small file, such as `lvm` or `tdms`.
"""

import hashlib
import stat
import threading
from collections.abc import Callable
from pathlib import Path

from reduction.readers.datafile import DataFile, Finding
from reduction.readers.encoding import to_utf8, with_doubt
from reduction.readers.limits import MOST_BYTES
from reduction.readers.options import ReadOptions
from reduction.readers.picking import pick_column, pick_table
from reduction.readers.results import Sheet, gather, stated_results
from reduction.readers.text import read_text
from userfiles.errors import InputError, nearest

__all__ = ["DataFile", "ReadOptions", "pick_column", "pick_table", "read_file", "stated_results"]

_WORTH_A_THREAD = 1_000_000
_HDF5 = b"\x89HDF\r\n\x1a\n"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_file(path: Path, options: ReadOptions | None = None) -> DataFile:
    """Every table in a file. Raises InputError, starting with the path, if there is none to read."""
    data = _load(path)
    digest = _digest(data)
    if data.startswith(_HDF5):
        from reduction.readers.runs import read_run_table

        found = Finding("format", "Loadframe run", "it starts as HDF5 files do")
        return DataFile(path, digest(), (read_run_table(path),), (found,))
    try:
        sheets, findings = _read(data, options or ReadOptions())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not (tables := gather(sheets)):
        raise InputError(
            f"{path}: holds no table of readings. If it should, say where they start, as in "
            "read = { header_line = 3, first_line = 5 }, or what parts them, "
            'as in read = { separator = ";" }.'
        )
    return DataFile(path, digest(), tables, tuple(findings))


def _digest(data: bytes) -> Callable[[], str]:
    """The SHA-256, which for a large file is worked out on another core while the file is read."""
    if len(data) < _WORTH_A_THREAD:
        return hashlib.sha256(data).hexdigest
    total = hashlib.sha256()
    (thread := threading.Thread(target=total.update, args=(data,), daemon=True)).start()

    def finished() -> str:
        thread.join()
        return total.hexdigest()

    return finished


def _read(data: bytes, options: ReadOptions) -> tuple[list[Sheet], list[Finding]]:
    if data.startswith(b"TDSm"):
        from reduction.readers.tdms import read_tdms

        return [Sheet("", read_tdms(data))], [Finding("format", "TDMS", "it starts as TDMS files do")]
    if data.startswith(_WORKBOOKS):
        from reduction.readers.workbook import read_workbook

        sheets, findings = read_workbook(data, options)
        return sheets, [Finding("format", "workbook", "it starts as xlsx, xls and ods files do"), *findings]
    text, encoding = to_utf8(data, options.encoding)
    tables, findings = read_text(text, options)
    tables = [with_doubt(table, encoding) for table in tables]
    return [Sheet("", tables)], [Finding("format", "text", "it is no binary format"), encoding, *findings]


def _load(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: is a folder or a device, not a file. Name a data file.")
        if status.st_size > MOST_BYTES:
            raise InputError(
                f"{path}: is {status.st_size / 1e6:,.0f} MB, over the limit of {MOST_BYTES // 10**6:,} MB. "
                "Export fewer channels, or a lower rate."
            )
        if not (data := path.read_bytes()):
            raise InputError(f"{path}: is empty. Export or copy it again.")
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: there is no such file. {_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot be read ({cause}). Close it in other programs and try again."
        ) from None
    return data


def _similar_file(path: Path) -> str:
    try:
        hint = nearest(path.name, [other.name for other in path.parent.iterdir()])
    except OSError:
        hint = ""
    return hint if hint.startswith("Did") else "Check its name and folder."
