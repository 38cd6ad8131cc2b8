"""The command that opens the window."""

from pathlib import Path
from typing import Literal

import click

from userfiles.errors import InputError


@click.command()
@click.argument("file", type=Path, required=False, help="A study, a rig or a run.")
@click.option("--screenshot", type=Path, metavar="PNG", help="Save a picture of the window, and exit.")
@click.option("--view", type=click.Choice(["start", "test", "analyse", "theory"]), help="The page to show.")
@click.option("--select", help="The study's group or specimen to show.")
@click.option("--language", type=click.Choice(["en", "id"]), help="English or Bahasa Indonesia.")
@click.option("--theme", type=click.Choice(["light", "dark"]), help="The colours.")
def gui(
    file: Path | None,
    screenshot: Path | None,
    view: str | None,
    select: str | None,
    language: Literal["en", "id"] | None,
    theme: Literal["light", "dark"] | None,
) -> None:
    """Open the window."""
    from gui.display import check_display, prepare_screenshot
    from loadframe import examples

    if screenshot and screenshot.suffix.lower() != ".png":
        raise InputError(f"{screenshot}: a screenshot is a PNG picture. Give a name that ends in .png.")
    (prepare_screenshot if screenshot else check_display)()

    from gui.application import Opening, run, save_screenshot

    opening = Opening(view, select, language, theme)
    if screenshot:
        save_screenshot(examples.folder(), file, screenshot, opening)
    else:
        raise SystemExit(run(examples.folder(), file, opening=opening))
