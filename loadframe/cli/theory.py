"""The command that works out a study's theory."""

from pathlib import Path

import click


@click.command()
@click.argument("study", type=Path, help="The study file. Its groups need no specimens.")
@click.option("--json", is_flag=True, help="Print everything as one JSON document.")
@click.option("--group", metavar="NAME", help="Only this group.")
@click.option(
    "--model", multiple=True, metavar="NAME", help="This model in place of the study's. May be repeated."
)
@click.option("--steps", is_flag=True, help="Show the working, line by line.")
@click.option("--sweep", metavar="KEY=A,B,...", help="Vary one input, as in jacket.plies=1,2,3.")
@click.option("--fit", is_flag=True, help="Fit Popovics and Mander to the measured curve.")
@click.option("--specimen", metavar="NAME", help="Only this specimen, in place of its group's mean.")
@click.option(
    "--export",
    type=Path,
    metavar="FILE",
    help="Write a material for OpenSees (.tcl) or Abaqus (.inp): the curve of --model, "
    "the Popovics curve of --fit, or else the measured one.",
)
def theory(
    study: Path,
    json: bool,
    group: str | None,
    model: tuple[str, ...],
    steps: bool,
    sweep: str | None,
    fit: bool,
    specimen: str | None,
    export: Path | None,
) -> None:
    """Predict a study's specimens with every model that applies."""
    from loadframe.cli import predicting, predicting_text
    from reduction.study import load_study
    from userfiles.errors import InputError

    if export and (sweep or json or (fit and model)):
        raise InputError(
            "--export writes one curve. Leave out --sweep and --json, and give --fit or --model, not both."
        )
    loaded = load_study(study)
    measured = fit or bool(export and not model)
    subjects = predicting.subjects(
        loaded, group=group, specimen=specimen, models=list(model) or None, measured=measured
    )
    if fit:
        subjects = predicting.fitted(subjects)
    if sweep is not None:
        subjects = predicting.swept(subjects, sweep)
    if export:
        predicting.export(subjects, export, of_model=bool(model))
        print(f"Wrote {export}")
    else:
        print(predicting.as_json(subjects) if json else predicting_text.text(subjects, steps=steps))
