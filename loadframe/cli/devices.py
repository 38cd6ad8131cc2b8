"""Commands for setting up instruments."""

from pathlib import Path

import click

from loadframe.cli.terminal import positive, stop_requests
from userfiles.errors import InputError, nearest


@click.command()
def ports() -> None:
    """List this computer's serial ports."""
    from instruments.ports import list_ports

    found = list_ports()
    for port in found:
        usb = port.usb_id and f"USB {port.usb_id}"
        serial = port.serial_number and f'usb_serial = "{port.serial_number}"'
        print("  ".join(filter(None, (f"{port.name:<14}", port.description, usb, serial))))
    if not found:
        print("There is no serial port. Plug in the adapter; on Windows, install its driver too.")


@click.command()
@click.argument("rig", type=Path, help="The rig file.")
@click.option("--device", help="Only this device.")
@click.option(
    "--duration",
    type=float,
    callback=positive,
    default=3.0,
    show_default=True,
    help="Seconds to watch each port.",
)
@click.option("--save", type=Path, help="Save the bytes in this new capture file.")
@click.option("--replay", type=Path, help="Read this capture instead of the ports.")
def probe(rig: Path, device: str | None, duration: float, save: Path | None, replay: Path | None) -> None:
    """Show raw bytes beside decoded readings, and explain silence or garbage."""
    from daq.probe import Probe
    from daq.rig import load_rig
    from instruments.capture import load_capture, save_capture
    from instruments.link import PortError

    if save and save.exists():
        raise InputError(f"{save}: exists already. Choose another name for the capture.")
    loaded, captured = load_rig(rig), load_capture(replay) if replay else None
    lines = [[one for one in line if device in {None, one.name}] for line in loaded.lines()]
    port_of = {one.name: place for place, line in enumerate(loaded.lines()) for one in line}
    if not any(lines):
        raise InputError(f"{rig}: has no such device on a port. {nearest(device or '', port_of)}")
    if captured:
        _check_capture(f"{replay}", {one.device for one in captured}, set(port_of))
    transfers, errors = [], []
    for devices in filter(None, lines):
        print(f"{', '.join(one.name for one in devices)} on {replay or devices[0].settings.port}")
        watcher = Probe(loaded, devices, print)
        try:
            if captured is None:
                watcher.watch(duration)
            else:
                watcher.replay(
                    [one for one in captured if port_of.get(one.device) == port_of[devices[0].name]]
                )
            print(*watcher.verdict(), "", sep="\n")
        except PortError as error:
            errors.append(str(error))
        transfers += watcher.transfers
    if save and (transfers or not errors):
        save_capture(save, transfers)
        print(f"Saved {save}")
    if errors:
        raise InputError("\n".join(errors))


def _check_capture(file: str, captured: set[str], known: set[str]) -> None:
    for name in sorted(captured - known):
        text = f'{file}: holds bytes of "{name}", which is no device on a port of this rig.'
        if not captured & known:
            raise InputError(f"{text} Give the device that name in the rig file.")
        print(f"Warning: {text} They are left out.")


@click.command()
@click.argument("rig", type=Path, help="The rig file.")
@click.option("--out", type=Path, help="The rig to write. [default: RIG.simulated.toml]")
@click.option("--duration", type=float, callback=positive, help="Seconds to serve.")
@click.option(
    "--loading",
    type=float,
    callback=positive,
    default=60.0,
    show_default=True,
    help="Seconds that one test takes.",
)
@click.option(
    "--fault",
    multiple=True,
    metavar="DEVICE:FAULT[@FROM[-TO]]",
    help="overload, open, spike, silence, garbage, corrupt, late or unplug, between those seconds.",
)
@click.option("--pty", is_flag=True, help="Use pseudo-terminals, not loopback ports.")
def simulate(
    rig: Path, out: Path | None, duration: float | None, loading: float, fault: tuple[str, ...], pty: bool
) -> None:
    """Serve a rig's devices, crushing one simulated cylinder after another, until Ctrl-C."""
    import time

    from daq.faultplan import parse_faults
    from daq.rig import load_rig, save_rig
    from daq.simulation import SimulatedFrame

    loaded, out = load_rig(rig), out or rig.with_name(f"{rig.stem}.simulated.toml")
    plan = parse_faults(list(fault), [device.name for line in loaded.lines() for device in line])
    try:
        replaceable = not out.exists() or (load_rig(out).simulated and not out.samefile(rig))
    except InputError:
        replaceable = False
    if not replaceable:
        raise InputError(f"{out}: exists, and was not written by this command. Choose another with --out.")
    with stop_requests() as stop, SimulatedFrame(loaded, duration=loading, terminal=pty) as frame:
        save_rig(out, frame.rig.text)
        for line in frame.rig.lines():
            print(f"{', '.join(device.name for device in line)}: {line[0].settings.port}")
        print(f'Serving until Ctrl-C. In another terminal: loadframe record "{out}" --out run.h5', flush=True)
        frame.play()
        began = time.monotonic()
        while not stop.asked and (elapsed := time.monotonic() - began) < (duration or float("inf")):
            while plan and plan[0].time <= elapsed:
                change = plan.pop(0)
                frame.inject(change.device, change.fault)
            if frame.finished:
                frame.play()
            time.sleep(0.02)


@click.command()
@click.argument("rig", type=Path, required=False, help="The rig file.")
@click.argument("channel", required=False, help="The channel.")
@click.option(
    "--point",
    multiple=True,
    metavar="[READING=]VALUE",
    help='Such as "412=100 kN". With no reading, the device is read.',
)
@click.option("--degree", help="1, 2 or 3 for a fitted curve, or table.")
@click.option("--serial", help="The sensor's serial number.")
@click.option("--date", help="Of the calibration. [default: today]")
@click.option("--expires", help="[default: a year after its date]")
@click.option("--write", is_flag=True, help="Save the calibration in the rig file.")
def calibrate(
    rig: Path | None,
    channel: str | None,
    point: tuple[str, ...],
    degree: str | None,
    serial: str | None,
    date: str | None,
    expires: str | None,
    write: bool,
) -> None:
    """Fit calibration points, or those in the rig file, and report the residuals."""
    from loadframe.cli import calibrating

    if (rig is None) != (channel is None) or (write and rig is None):
        raise InputError("Name the rig file and its channel, like: loadframe calibrate rig.toml load")
    keys = {"degree": int(degree) if degree and degree.isdecimal() else degree}
    keys |= {"serial": serial, "date": date, "expires": expires}
    calibrating.run(rig, channel or "NAME", list(point), keys, write=write)
