"""The demo command."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from userfiles.errors import InputError

if TYPE_CHECKING:
    from reduction.results import StudyResult


@click.command()
@click.option("--headless", is_flag=True, help="Open no window.")
@click.option(
    "--out",
    type=Path,
    default="loadframe-demo",
    show_default=True,
    help="The folder for the run and the reports.",
)
def demo(headless: bool, out: Path) -> None:
    """Run a simulated test, and reduce fifteen real columns."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    from loadframe import demo as steps
    from loadframe.cli.reducing import summary

    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{out}: cannot be made ({error.strerror}). Choose another folder with --out."
        ) from None
    # In a process of its own, so that drawing figures never holds up the recording or the window.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as elsewhere:
        columns = elsewhere.submit(steps.report_columns, out / "columns")
        elsewhere.shutdown(wait=False)  # The worker then ends by itself, even if this process is killed.
        if headless or not _has_screen():
            print("Running headless: recording a column on the simulated frame...", flush=True)
            study: Path | None = steps.study_of(steps.record(out))
        else:
            study = _in_window(out)
        if study:
            print(f"\n{summary(steps.report(study, out))}")
            print(f"\nThe simulated run and its report.html are in {out}.", flush=True)
        _print_means(columns.result())
    print(f"\nTheir report, tables and figures are in {out / 'columns'}.")


def _has_screen() -> bool:
    from gui.display import check_display

    try:
        check_display()
    except InputError as error:
        print(error)
        return False
    if os.environ.get("QT_QPA_PLATFORM", "").startswith(("offscreen", "minimal")):
        print("QT_QPA_PLATFORM is set to draw on no display.")
        return False
    return True


def _in_window(out: Path) -> Path | None:
    """The study that the window's run joined, unless it was closed before that."""
    from gui.application import run
    from loadframe import examples

    earlier = set(out.glob("demo*.toml"))
    run(examples.folder(), demo=True, documents=out)
    return min(set(out.glob("demo*.toml")) - earlier, default=None)


def _print_means(result: "StudyResult") -> None:
    from loadframe.cli.plaintext import aligned
    from reduction.quantities import label, shown, unit

    keys = ("peak_stress_MPa", "strain_at_peak", "ultimate_strain", "ductility")
    rows = [["Group", *(f"{label(key)} {unit(key)}".strip() for key in keys)]]
    rows += [[group.name, *(shown(key, group.mean[key]) for key in keys)] for group in result.groups]
    print(f"\n{result.study.title}: means of fifteen real columns\n", *aligned(rows), sep="\n")
