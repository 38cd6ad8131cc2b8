"""The command that reduces a study."""

import sys
from pathlib import Path
from typing import Literal

import click


@click.command()
@click.argument("study", type=Path, help="The study file.")
@click.option("--out", type=Path, help="A folder for results.json, tables, figures and reports.")
@click.option("--json", is_flag=True, help="Print the results as one JSON document.")
@click.option(
    "--language",
    type=click.Choice(["en", "id"]),
    default="en",
    show_default=True,
    help="The language of the reports.",
)
def reduce(study: Path, out: Path | None, json: bool, language: Literal["en", "id"]) -> None:
    """Reduce a study's specimens to curves and results, beside their theory."""
    from loadframe.cli.reducing import reduced, reported, summary
    from reduction.document import results_json
    from reduction.study import load_study

    result = reduced(load_study(study))
    print(results_json(result) if json else summary(result), flush=True)
    if out:
        print(reported(result, out, language), file=sys.stderr if json else sys.stdout)
    failed = [specimen for specimen in result.failed if not specimen.settings.exclude]
    for specimen in failed:
        print(f"Error: {specimen.name}: {specimen.error}", file=sys.stderr)
    if failed:
        raise SystemExit(1 if len(failed) < len(result.specimens) else 2)
