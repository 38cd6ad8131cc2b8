"""Commands that make and rescue runs."""

from pathlib import Path
from typing import Any

import click

from loadframe.cli.terminal import positive, stop_requests
from userfiles.errors import InputError

# The console shows only the present, so little history is kept and memory stays flat.
_HISTORY = 20_000


@click.command()
@click.argument("rig", type=Path, help="The rig file.")
@click.option("--out", type=Path, required=True, help="The new run file, such as run.h5.")
@click.option("--duration", type=float, callback=positive, help="Stop after this many seconds.")
@click.option("--study", type=Path, help="The study that describes the specimen.")
@click.option("--specimen", help="The specimen's name.")
@click.option("--zero", multiple=True, metavar="CHANNEL", help="Zero it first.")
@click.option("--simulate", is_flag=True, help="Read simulated devices instead.")
def record(
    rig: Path,
    out: Path,
    duration: float | None,
    study: Path | None,
    specimen: str | None,
    zero: tuple[str, ...],
    simulate: bool,
) -> None:
    """Record a rig's channels until Ctrl-C."""
    from contextlib import ExitStack

    from daq.recorder import check_free
    from daq.rig import load_rig
    from daq.session import Session
    from daq.simulation import SimulatedFrame
    from daq.timeline import LEAD_IN
    from loadframe.cli.console import Console, say

    loaded, described = load_rig(rig), _described(study, specimen)
    check_free(out)
    with stop_requests() as stop, ExitStack() as stack:
        frame = stack.enter_context(SimulatedFrame(loaded, duration=duration or 60)) if simulate else None
        session = stack.enter_context(Session(frame.rig if frame else loaded, keep=_HISTORY))
        if zero:
            session.settle(zero)
            session.zero(zero)
        session.start(out, described, lead_in=LEAD_IN)
        if frame:
            frame.play()
        say(f"Recording {'SIMULATED devices ' if session.simulated else ''}into {out}. Ctrl-C stops.")
        Console(session, stop).run(duration)
        empty = [name for name in loaded.channels if not session.live.has_value(name)]
        saved = session.stop()
    if not saved:
        print("The load never reached start_above, so nothing was recorded.")
        return
    if empty:
        say(f'Warning: no good reading from {", ".join(empty)}. See why with: loadframe probe "{rig}"')
    print(f"Saved {saved}: {session.recorded} readings in {session.elapsed:.1f} s.")


def _described(study: Path | None, specimen: str | None) -> dict[str, Any]:
    if not study:
        return {"name": specimen} if specimen else {}
    if not specimen:
        raise InputError(f"{study}: say which of its specimens this is, with --specimen NAME.")
    from reduction.study import load_study

    return load_study(study).specimen(specimen).model_dump(mode="json", exclude_none=True)


@click.command()
@click.argument("run", type=Path, help="The run file.")
@click.option("--out", type=Path, help="Write it here instead, and keep the journal.")
def recover(run: Path, out: Path | None) -> None:
    """Finish a run that was cut off."""
    from daq import recovery

    done = recovery.recover(run, out)
    size = f"{done.readings} readings in {done.seconds:.1f} s"
    print(f"Recovered {done.path}: {size}." if done.rebuilt else f"{done.path} is finished already: {size}.")
    if done.damaged:
        print(
            f"Warning: {done.damaged} bytes inside the journal were damaged, and their readings are missing."
        )


@click.command()
@click.argument("run", type=Path, help="The run file.")
@click.option("--out", type=Path, help="The CSV file. [default: RUN.csv]")
@click.option("--rows", is_flag=True, help="Only the typed and captured rows.")
@click.option("--decimal-comma", is_flag=True, help="Write 1,5;2,5.")
def export(run: Path, out: Path | None, rows: bool, decimal_comma: bool) -> None:
    """Write a run's readings as CSV, with units."""
    from daq.export import export_csv
    from daq.runfile import read_run

    loaded, target = read_run(run), out or run.with_suffix(".csv")
    if not out and target.exists():
        raise InputError(f"{target}: exists already. To replace it, name it with --out.")
    export_csv(loaded, target, rows=rows, decimal_comma=decimal_comma)
    print(f"Saved {target}{' (a simulated run)' if loaded.simulated else ''}")
