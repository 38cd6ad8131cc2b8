"""Kill a recorder at random moments, recover each run, and count what was lost.

    python benchmarks/acquisition_kills.py [KILLS]

The recorder reads a 1 kHz stream of serial numbers through the `lines` driver. One kill in four falls
while it is finishing its file. A kill spares what the system has cached, which a power cut would not, so
every second journal is also cut back to where it was last known to be synced.
"""

import multiprocessing
import os
import random
import socket
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import h5py
import numpy as np

from daq.journal import Scan
from daq.recovery import recover
from daq.rig import parse_rig
from daq.runfile import journal_path
from daq.session import Session
from daq.simulation import SimulatedFrame, practice_rig

RATE = 1000
RIG = """
[devices.counter]
driver = "lines"
port = "socket://127.0.0.1:{port}"
[channels.count]
device = "counter"
unit = "N"
"""
READY, SAFE, SYNCED_BYTES, STOP = range(4)


def record(port, path, shared):
    fsync = os.fsync

    def watched_fsync(handle):
        status = os.fstat(handle)
        fsync(handle)
        with suppress(OSError):
            if os.path.samestat(status, journal_path(path).stat()):
                shared[SYNCED_BYTES] = status.st_size

    os.fsync = watched_fsync
    with Session(parse_rig(RIG.format(port=port))) as session:
        session.start(path)
        time.sleep(0.1)
        shared[READY] = 1
        while not shared[STOP]:
            shared[SAFE] = session.safe
            time.sleep(0.001)


def kill_once(path, chance, longest, power_cut=True):
    """Readings sent, readings called safe, and the status and counts of the recovered file."""
    context = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    if sys.platform != "win32":
        context.set_forkserver_preload(["daq.session", "daq.simulation", "instruments.drivers.lines"])
    shared, sent = context.Array("q", 4, lock=False), 0
    with socket.create_server(("127.0.0.1", 0)) as server:
        process = context.Process(target=record, args=(server.getsockname()[1], path, shared))
        process.start()
        server.settimeout(60)
        with server.accept()[0] as client:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not shared[READY] and process.is_alive():
                time.sleep(0.005)
            start, seconds = time.perf_counter(), chance.uniform(0, longest)
            while (now := time.perf_counter() - start) < seconds:
                client.sendall(b"".join(b"%d\n" % number for number in range(sent, int(now * RATE))))
                sent = int(now * RATE)
                time.sleep(0.001)
            if chance.random() < 0.25:
                shared[STOP] = 1
                time.sleep(chance.uniform(0, 0.03))
            process.kill()
            process.join()
    if power_cut and journal_path(path).exists():
        os.truncate(journal_path(path), shared[SYNCED_BYTES])
    recover(path)
    with h5py.File(path) as run:
        count = run["channels/count"]
        return sent, shared[SAFE], run.attrs["status"], count["raw"][()][count["status"][()] == 0]


def cut_at_every_byte(folder):
    """Cut a real journal at each byte of its last two records. Gives the cuts, and how many went wrong."""
    path = folder / "cut.h5"
    with SimulatedFrame(practice_rig()) as frame, Session(frame.rig) as session:
        session.start(path)
        time.sleep(1)
        data = journal_path(path).read_bytes()
    journal_path(path).write_bytes(data)
    with journal_path(path).open("rb") as file:
        records = list(Scan(file))
    ends = np.cumsum([len(record.framed()) for record in records])
    sizes = [len(one.batch(5).samples) if one.holds_readings else 0 for one in records]
    wrong = 0
    for cut in range(ends[-3], ends[-1] + 1):
        journal_path(path).write_bytes(data[:cut])
        recover(path)
        with h5py.File(path) as run:
            kept = sum(len(channel["raw"]) for channel in run["channels"].values())
        wrong += kept != np.dot(sizes, ends <= cut)
    return ends[-1] - ends[-3] + 1, wrong


def main(kills):
    chance, lost, broken = random.Random(0), [], 0
    with tempfile.TemporaryDirectory() as folder:
        for number in range(kills):
            sent, safe, _, counts = kill_once(
                Path(folder) / f"{number}.h5", chance, longest=2.2, power_cut=number % 2
            )
            broken += len(counts) < safe or not np.array_equal(counts, np.arange(len(counts)))
            lost.append((sent - len(counts)) / RATE)
        cuts, wrong = cut_at_every_byte(Path(folder))
    print(f"{cuts} cuts of a journal's tail; {wrong} gave other than its whole records")
    print(f"{kills} kills; every file opened in h5py; {broken} lost a synced reading or held a wrong one")
    for name, seconds in (("killed", lost[0::2]), ("killed and cut back", lost[1::2])):
        print(f"lost at the end, {name}: median {np.median(seconds):.3f} s, worst {max(seconds):.3f} s")
    sys.exit(1 if broken or wrong or max(lost) > 0.5 else 0)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
