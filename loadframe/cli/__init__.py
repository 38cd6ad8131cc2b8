"""The command line. Only the chosen command is imported, and Click only then, so that it answers quickly."""

import importlib
import io
import sys

from userfiles.errors import InputError, nearest

#: Each command's module, and its line in the overview.
COMMANDS = {
    "gui": ("window", "Open the window, as plain `loadframe` does."),
    "demo": ("demonstrating", "Run a simulated test, and reduce fifteen real columns."),
    "ports": ("devices", "List this computer's serial ports."),
    "probe": ("devices", "Show what a rig's devices send, and explain silence."),
    "calibrate": ("devices", "Fit calibration points and report their residuals."),
    "simulate": ("devices", "Serve a rig's devices as simulations."),
    "record": ("recording", "Record a rig's channels into a run file."),
    "recover": ("recording", "Finish a run that was cut off."),
    "export": ("recording", "Write a run's readings as CSV."),
    "inspect": ("archives", "Show the tables, columns and units in a data file."),
    "init": ("archives", "Draft a study file for some data files."),
    "reduce": ("studies", "Reduce a study to results and reports."),
    "theory": ("theory", "Predict a study's specimens with every model that applies."),
}


def main() -> None:
    """Run a command. The exit status is 0 when done, 1 if some specimens failed, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe has a code page that cannot hold every specimen's name.
            stream.reconfigure(errors="backslashreplace")
    try:
        _run(sys.argv[1:] or ["gui"])
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    raise SystemExit(0)


def _run(arguments: list[str]) -> None:
    name = arguments[0]
    if name in {"--help", "-h"}:
        print(
            "Usage: loadframe COMMAND [ARGS]...\n\nRecord, reduce and report structural tests.\n\nCommands:"
        )
        print(*(f"  {command:<11}{line}" for command, (_, line) in COMMANDS.items()), sep="\n")
        print(
            "\nloadframe COMMAND --help lists a command's flags, and loadframe --version gives the version."
        )
    elif name == "--version":
        print(f"Loadframe {importlib.import_module('importlib.metadata').version('loadframe')}")
    elif name in COMMANDS:
        _run_command(name, arguments[1:])
    else:
        raise InputError(f'"{name}" is no command. {nearest(name, COMMANDS)}')


def _run_command(name: str, arguments: list[str]) -> None:
    import click

    command = getattr(importlib.import_module(f"loadframe.cli.{COMMANDS[name][0]}"), name)
    try:
        command.main(
            arguments, f"loadframe {name}", standalone_mode=False, help_option_names=["-h", "--help"]
        )
    except click.ClickException as error:
        error.show()
        raise SystemExit(2) from None
    except click.Abort:
        # Click's own status for Ctrl-C is 1, which here says that the other specimens were reported.
        raise SystemExit(130) from None
