"""Reducing a large study, beside pandas only reading its files. Whole processes, taken in turn.

Usage: python benchmarks/batch.py [SPECIMENS] [ROWS] [REPEATS]

It then does the same once with ten times the specimens, and once with ten times the rows.
"""

import contextlib
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

PEER = "import glob, pandas\nfor name in glob.glob('*.csv'): pandas.read_csv(name)"
HEADING = """section = { shape = "circle", diameter = "150 mm" }
gauge_length = "200 mm"
load = { column = "Load" }
displacement = { columns = ["Dial 1", "Dial 2"] }
concrete = { strength = "30 MPa" }
"""


def make_study(folder, specimens, rows):
    """Noisy cylinders in groups of ten, each with time, load and two dials."""
    random, share = np.random.default_rng(0), np.linspace(0, 3, rows)
    for number in range(specimens):
        load = random.normal(530, 15) * 3 * share / (2 + share**3) + random.normal(0, 0.2, rows)
        dials = [share * random.normal(0.4, 0.01) + random.normal(0, 5e-4, rows) for _ in range(2)]
        readings = np.column_stack([np.arange(rows) * 0.05, load, *dials])
        body = "%.2f,%.3f,%.4f,%.4f\n" * rows % tuple(readings.ravel())
        text = "Time (s),Load (kN),Dial 1 (mm),Dial 2 (mm)\n" + body
        (folder / f"G{number // 10}-{number % 10}.csv").write_text(text, encoding="utf-8")
    groups = (f'[[group]]\nname = "G{n}"\nfiles = "G{n}-?.csv"\n' for n in range(-(-specimens // 10)))
    (folder / "study.toml").write_text(HEADING + "".join(groups), encoding="utf-8")


def measure(arguments, folder):
    """Seconds, and the most megabytes held at once by the process and its workers."""
    began, most = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL)
    while True:
        try:
            if process.wait(0.25):
                sys.exit(f"{arguments} failed")
            return time.perf_counter() - began, most / 1e6
        except psutil.TimeoutExpired:
            with contextlib.suppress(psutil.NoSuchProcess):
                most = max(most, sum(each.memory_info().rss for each in [process, *process.children()]))


def compare(specimens, rows, repeats):
    with tempfile.TemporaryDirectory() as scratch:
        make_study(Path(scratch), specimens, rows)
        commands = (["-c", PEER], ["-m", "loadframe", "reduce", "study.toml", "--json"])
        runs = [[measure(command, scratch) for command in commands] for _ in range(repeats)]
    peer, ours = (statistics.median(run[side][0] for run in runs) for side in (0, 1))
    memory = max(run[1][1] for run in runs)
    print(f"{specimens} specimens of {rows} rows, median of {repeats}")
    print(f"  pandas reads them in {peer:.2f} s; Loadframe reduces in {ours:.2f} s: {ours / peer:.2f} times")
    print(f"  Loadframe's peak memory, workers included: {memory:.0f} MB", flush=True)
    return ours, memory


def main(specimens=1000, rows=5000, repeats=3):
    seconds, memory = compare(specimens, rows, repeats)
    for size in ((10 * specimens, rows), (specimens, 10 * rows)):
        longer, more = compare(*size, 1)
        print(f"  tenfold size: {longer / seconds:.1f} times the time, {more / memory:.1f} times the memory")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
