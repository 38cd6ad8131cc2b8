"""Commands that look at data files: inspect and init."""

import atexit
import gc
import glob
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from userfiles.errors import InputError

if TYPE_CHECKING:
    from reduction.readers import ReadOptions


_TESTS = ("compression", "eccentric", "flexure", "modulus", "splitting", "tension", "pullout")

# Each flag is a key of the study file's `read` table.
_READ_FLAGS = (
    click.option("--encoding", help="Such as utf-8, cp1252 or shift-jis."),
    click.option("--separator", help="One character, or tab or space."),
    click.option("--decimal", help='The decimal mark: "." or ",".'),
    click.option("--header-line", type=int, help="The line of column names; 0 for none."),
    click.option("--unit-line", type=int, help="The line of units; 0 for none."),
    click.option("--first-line", type=int, help="The first line of readings."),
    click.option("--last-line", type=int, help="The last line of readings."),
    click.option("--skip-lines", type=int, multiple=True, help="A line to leave out; may be repeated."),
    click.option("--missing", multiple=True, help="A cell that means no reading; may be repeated."),
    click.option("--day-first/--month-first", default=None, help="The order in 01/02/2024."),
    click.option(
        "--side-by-side/--no-side-by-side",
        default=None,
        help="Whether repeated columns are separate specimens.",
    ),
)


def _with_read_flags(command: Callable[..., None]) -> Callable[..., None]:
    for flag in reversed(_READ_FLAGS):
        command = flag(command)
    return command


@click.command()
@click.argument("file", type=Path, help="A machine's export, a typed sheet or a run.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
@_with_read_flags
def inspect(file: Path, as_json: bool, **flags: Any) -> None:
    """Show the tables, columns and units in a data file, and why it was read that way."""
    from reduction.readers import describing, read_file

    # Nothing here needs tidying at exit, where searching every module for garbage takes a tenth of the run.
    atexit.register(gc.freeze)
    data_file = read_file(file, _options(flags))
    print(json.dumps(describing.as_data(data_file), indent=1) if as_json else describing.as_text(data_file))
    if faults := describing.faults(data_file):
        lines = [f"{file}: {fault}" for fault in faults[:5]]
        raise InputError(
            "\n".join([*lines, "Here each `read` key is a flag, such as --decimal or --skip-lines."])
        )


@click.command()
@click.argument("files", type=Path, nargs=-1, required=True, help="Data files, or folders of them.")
@click.option("--out", type=Path, default="study.toml", show_default=True, help="The study file to write.")
@click.option("--add", is_flag=True, help="Add groups to a study that exists.")
@click.option("--test", type=click.Choice(_TESTS), help="The kind of test; guessed if not given.")
@_with_read_flags
def init(files: tuple[Path, ...], out: Path, add: bool, test: Any, **flags: Any) -> None:
    """Write a commented study file for some data files, marking what is left for you to supply."""
    from reduction.drafting import draft_study
    from reduction.study.editing import save_study
    from userfiles.tomlfile import read_text

    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: a study's name ends in .toml. Give one such as --out study.toml.")
    if out.exists() and not add:
        raise InputError(f"{out}: exists already. Give --add to add these files to it, or another --out.")
    draft = draft_study(
        [path for given in files for path in _expanded(given)],
        out,
        existing=read_text(out) if add else "",
        options=_options(flags),
        test=test,
        progress=_show_progress if sys.stderr.isatty() else None,
    )
    save_study(draft.text, out)
    print(f"Wrote {out}, with {len(draft.groups)} new group(s): {', '.join(draft.groups[:12])}.")
    print(f'Open it and settle each TO DO and CHECK. Then run: loadframe reduce "{out}"')
    for failure in draft.failures:
        print(f"Left out: {failure}", file=sys.stderr)
    if draft.failures:
        raise SystemExit(1)


def _expanded(given: Path) -> list[Path]:
    """Windows shells hand over a pattern such as *.csv as it was typed."""
    found = [] if given.exists() else glob.glob(str(given))  # noqa: PTH207
    return sorted(map(Path, found)) or [given]


def _show_progress(done: int, total: int) -> None:
    print(f"\rRead {done} of {total} files", end="\n" if done == total else "", file=sys.stderr)


def _options(flags: dict[str, Any]) -> "ReadOptions":
    from reduction.readers import ReadOptions

    try:
        return ReadOptions(**flags)
    except ValueError as error:
        raise InputError(str(error)) from None
