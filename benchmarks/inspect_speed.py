"""`loadframe inspect` beside pandas that is told the dialect, each as a whole process, in one run.

    python benchmarks/inspect_speed.py [--rows 1000000] [--repeats 5] [--no-scaling]

Times are the best of the repeats, taken turn about. Memory is the largest resident size, sampled.
Both run from compiled bytecode, as they do once installed.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import timeit
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from reduction.readers import read_file

NAMES = ["Time", "Load", "Stroke", "LVDT 1", "LVDT 2", "Strain"]
UNITS = ["s", "kN", "mm", "mm", "mm", "µm/m"]
ONE_LINE = ",".join(f"{name} ({unit})" for name, unit in zip(NAMES, UNITS, strict=True)) + "\n"
TWO_LINES = f"{','.join(NAMES)}\n{','.join(UNITS)}\n"
GERMAN = f"Probe;A1\nBreite [mm];150\n\n{TWO_LINES}".replace(",", ";").replace("\n", "\r\n")


def rounded(frame):
    return frame.round(4)


def stamped(frame):
    clock = pd.Timestamp("2024-05-01") + pd.to_timedelta(frame.index * 10, "ms")
    return pd.concat([clock.to_series(frame.index), rounded(frame).iloc[:, 1:]], axis=1)


def as_toa5(frame):
    frame = stamped(frame)
    frame[0] = frame[0].astype(str).str.rstrip("0").str.rstrip(".")
    return frame


def with_holes(frame):
    frame = rounded(frame)
    frame.loc[50::500, 3] = np.nan
    return frame


def with_status(frame):
    frame = rounded(frame)
    frame[5] = "OK"
    return frame


# Each dialect: what stands above the readings, their cells, how pandas writes them, and what pandas is told.
DIALECTS = {
    "plain CSV": (ONE_LINE, rounded, {}, {}),
    "German export": (
        GERMAN,
        rounded,
        {"sep": ";", "decimal": ",", "lineterminator": "\r\n", "encoding": "cp1252"},
        {"sep": ";", "decimal": ",", "encoding": "cp1252", "skiprows": [0, 1, 2, 4]},
    ),
    "quoted": (TWO_LINES, rounded, {"quoting": 1}, {"skiprows": [1]}),
    "timestamped": (TWO_LINES, stamped, {}, {"skiprows": [1], "parse_dates": [0]}),
    "UTF-16": (ONE_LINE, rounded, {"encoding": "utf-16"}, {"encoding": "utf-16"}),
    "17 digits": (ONE_LINE, lambda frame: frame, {}, {}),
    "exponents": (ONE_LINE, rounded, {"float_format": "%+.7E"}, {}),
    "leading zeros": (ONE_LINE, rounded, {"float_format": "%010.4f"}, {}),
    "spaces": (ONE_LINE.replace(" ", "").replace(",", " "), rounded, {"sep": " "}, {"sep": r"\s+"}),
    "thousands marks": (ONE_LINE, rounded, {"float_format": "{:,.4f}".format}, {"thousands": ","}),
    "a column of words": (ONE_LINE.replace("Strain (µm/m)", "Status"), with_status, {}, {}),
    "empty cells": (ONE_LINE, with_holes, {}, {}),
    "NAN cells": (ONE_LINE, with_holes, {"na_rep": "NAN"}, {"na_values": ["NAN"]}),
    "TOA5 times": (
        TWO_LINES,
        as_toa5,
        {"quoting": 2},
        {"skiprows": [1], "parse_dates": [0], "date_format": "ISO8601"},
    ),
}


def write(path: Path, dialect: str, rows: int) -> float:
    """Write a noisy test, repeated in cycles of up to 50,000 rows, and return its peak load."""
    heading, cells, how, _ = DIALECTS[dialect]
    noise = np.random.default_rng(1)
    step = np.arange(min(rows, 50_000))
    share = step / len(step)
    shapes = [900 * np.sin(2.5 * share), 6 * share, 2 * share, 2.1 * share, -3500 * share]
    noisy = [shape + noise.normal(0, 0.01, len(step)) for shape in shapes]
    frame = cells(pd.DataFrame(np.column_stack([step / 100, *noisy])))
    lines = frame.to_csv(header=False, index=False, **how).splitlines(keepends=True)
    cycles, rest = divmod(rows, len(lines))
    with path.open("w", encoding=how.get("encoding", "utf-8"), newline="") as file:
        file.writelines([heading, *["".join(lines)] * cycles, *lines[:rest]])
    return frame[1].max()


def measure(*arguments: str) -> tuple[float, float, float, str]:
    """Processor seconds, clock seconds, megabytes and output of one Python process."""
    start, most, busy = time.perf_counter(), 0, 0.0
    with psutil.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                most, busy = max(most, process.memory_info().rss), sum(process.cpu_times()[:2])
            time.sleep(0.005)
        return busy, time.perf_counter() - start, most / 1e6, process.stdout.read()


def compare(folder: Path, dialect: str, rows: int, repeats: int) -> None:
    path = folder / "test.csv"
    peak = write(path, dialect, rows)
    peer = f"import pandas; pandas.read_csv({str(path)!r}, **{DIALECTS[dialect][3]})"
    commands = [("-m", "loadframe", "inspect", str(path), "--json"), ("-c", peer)]
    runs = [[measure(*command) for command in commands] for _ in range(repeats)]
    ours, theirs = ([min(figure) for figure in zip(*each, strict=True)] for each in zip(*runs, strict=True))
    (table,) = json.loads(ours[3])["tables"]
    assert (table["rows"], table["columns"][1]["max"]) == (rows, peak)
    print(f"{dialect}, {rows:,} rows, {path.stat().st_size / 1e6:.0f} MB")
    for name, (busy, clock, memory, _) in (("inspect", ours), ("pandas", theirs)):
        print(f"  {name:8} {clock:6.2f} s  {busy:6.2f} s of processor  {memory:5.0f} MB")
    print(f"  ratio    {ours[1] / theirs[1]:6.2f}    {ours[0] / theirs[0]:6.2f}", flush=True)


def compare_small(folder: Path, dialect: str) -> None:
    path = folder / "small.csv"
    write(path, dialect, 5000)
    readers = (lambda: read_file(path), lambda: pd.read_csv(path, **DIALECTS[dialect][3]))
    # Batches of twenty, since Windows counts processor time in steps of 16 ms.
    rounds = [
        [timeit.timeit(reader, number=20, timer=time.process_time) for reader in readers] for _ in range(4)
    ]
    best = [min(each) / 20 for each in zip(*rounds, strict=True)]
    print(
        f"{dialect:14} 5,000 rows in one process   read_file {best[0] * 1e3:.1f} ms   "
        f"pandas {best[1] * 1e3:.1f} ms   ratio {best[0] / best[1]:.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--no-scaling", action="store_true", help="leave out the file ten times the size")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "bytecode"))
        write(Path(folder, "warm.csv"), "timestamped", 100)
        measure("-m", "loadframe", "inspect", str(Path(folder, "warm.csv")), "--json")
        measure("-c", "import pandas")
        compare_small(Path(folder), "plain CSV")
        for dialect in DIALECTS:
            compare(Path(folder), dialect, arguments.rows, arguments.repeats)
        if not arguments.no_scaling:
            compare(Path(folder), "plain CSV", 10 * arguments.rows, 2)


if __name__ == "__main__":
    main()
