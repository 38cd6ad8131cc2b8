import errno
import io
import random
import struct
import sys
import tempfile
import zlib
from contextlib import closing

import h5py
import numpy as np
import pytest

from benchmarks.acquisition_kills import kill_once
from daq import recorder as recording
from daq import runwriter, shielded
from daq.journal import SAMPLE, Batch, Content, Record, Scan
from daq.recorder import Recorder
from daq.recovery import find_cut_off, recover
from daq.runfile import CutOffError, Event, journal_path, read_run
from tests.daq.rigs import counting, header, until
from userfiles.errors import InputError

START = Record.of_json(Content.HEADER, header()).framed()
RECORDS = [Record.of_batch(counting(first, 1)).framed() for first in range(4)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.h5"


def counts(path):
    with h5py.File(path) as file:
        return list(file["channels/dial/raw"][()])


def test_a_killed_recorder_loses_nothing_that_was_synced(tmp_path):
    chance = random.Random(3)
    for number in range(3):
        sent, safe, status, kept = kill_once(tmp_path / f"{number}.h5", chance, longest=0.8)
        assert safe <= len(kept) <= sent
        assert status in {"recovered", "complete"}
        np.testing.assert_array_equal(kept, np.arange(len(kept)))


def test_a_journal_cut_at_every_byte_of_its_tail_gives_its_whole_records(tmp_path):
    tail = b"".join(RECORDS[2:])
    for size in range(len(tail) + 1):
        path, whole = tmp_path / f"{size}.h5", 2 + size // len(RECORDS[0])
        # After a power cut, the rest of the file may be there with anything in it.
        journal_path(path).write_bytes(
            b"".join([START, *RECORDS[:2], tail[:size], b"\xff" * 99 * (size % 2)])
        )
        with journal_path(path).open("rb") as file:
            assert [record.framed() for record in Scan(file)] == [START, *RECORDS[:whole]]
        if size % 15 == 0:  # The benchmark recovers every one.
            assert recover(path).damaged == 0
            assert counts(path) == list(range(whole))


def test_any_changed_byte_costs_only_its_own_record(path):
    for place in range(len(RECORDS[1])):
        hurt = bytearray(RECORDS[1])
        hurt[place] ^= 0x10
        journal_path(path).write_bytes(b"".join([START, RECORDS[0], hurt, *RECORDS[2:]]))
        with journal_path(path).open("rb") as file:
            assert [record.framed() for record in Scan(file)] == [START, RECORDS[0], *RECORDS[2:]]
    assert recover(path).damaged == len(hurt)
    assert "damaged" in read_run(path).events[0].text
    assert path.with_name("run.h5.journal.damaged").exists()


def test_a_cut_off_run_is_found_says_how_to_recover_and_recovers_once(path):
    path.write_bytes(b"\x89HDF half written")
    journal_path(path).write_bytes(START + RECORDS[0])
    assert find_cut_off(path.parent) == [path]
    with pytest.raises(CutOffError, match="loadframe recover"):
        read_run(path)
    with pytest.raises(InputError, match="cut off"):
        Recorder(path, header())
    assert recover(path).rebuilt
    assert not recover(path).rebuilt
    assert (read_run(path).status, read_run(path).specimen) == ("recovered", {"name": "A"})
    assert list(path.parent.iterdir()) == [path]


def test_a_run_being_recorded_is_left_alone(path):
    recorder = Recorder(path, header())
    assert find_cut_off(path.parent) == []
    with pytest.raises(InputError, match="still being recorded"):
        recover(path)
    recorder.write(counting(0, 3))
    assert counts(recorder.finish()) == [0, 1, 2]


def test_a_finished_run_is_never_overwritten(path):
    Recorder(path, header()).finish()
    before = path.read_bytes()
    with pytest.raises(InputError, match="never overwritten"):
        Recorder(path, header())
    journal_path(path).write_bytes(START + RECORDS[0])
    for out in (None, path):
        with pytest.raises(InputError, match="never overwritten"):
            recover(path, out)
    assert counts(recover(path, path.with_name("other.h5")).path) == [0]
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "data", [b"", START[:40], b"not a journal"], ids=["empty", "cut header", "other file"]
)
def test_a_journal_with_no_start_is_explained_and_kept(path, data):
    journal_path(path).write_bytes(data)
    with pytest.raises(InputError, match="no readable start"):
        recover(path)
    assert journal_path(path).read_bytes() == data


@pytest.fixture
def disk(monkeypatch, tmp_path):
    """Files in the folders of `full` take half of each write and then refuse the rest."""
    full = set()

    def write_all(file, data):
        real = getattr(file, "__self__", file)
        refused = any(folder == type(folder)(real.name).parent for folder in set(full))
        io.FileIO.write(real, memoryview(data)[: len(data) // 2 if refused else None])
        if refused:
            raise OSError(errno.ENOSPC, "No space left on device")

    for module in (recording, shielded):
        monkeypatch.setattr(module, "write_all", write_all)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return full


def filling(path, disk):
    recorder = Recorder(path, header())
    recorder.write(counting(0, 2))
    until(lambda: recorder.safe == 4)
    disk.add(path.parent)
    recorder.write(counting(2, 2))
    assert "No space" in until(lambda: recorder.trouble)
    assert (recorder.safe, recorder.recorded) == (4, 8)
    return recorder


def test_a_full_disk_is_reported_and_costs_nothing_once_space_is_freed(path, disk):
    recorder = filling(path, disk)
    disk.clear()
    until(lambda: recorder.safe == 8 and not recorder.trouble)
    assert counts(recorder.finish()) == [0, 1, 2, 3]


def test_a_disk_that_stays_full_sends_the_run_elsewhere(path, disk):
    with pytest.raises(InputError, match="whole run is saved as"):
        filling(path, disk).finish()
    assert counts(next((path.parent / "temporary").glob("run-*.h5"))) == [0, 1, 2, 3]


def test_with_no_room_anywhere_the_journal_keeps_what_was_synced(path, disk):
    recorder = filling(path, disk)
    disk.add(path.parent / "temporary")
    with pytest.raises(InputError, match="4 of 8 readings"):
        recorder.finish()
    disk.clear()
    assert counts(recover(path).path) == [0, 1]


def test_a_disk_that_is_full_from_the_start_is_refused_and_left_clean(path, disk):
    disk.add(path.parent)
    with pytest.raises(InputError, match="No space"):
        Recorder(path, header())
    assert not list(path.parent.glob("run*"))


@pytest.mark.skipif(sys.platform == "win32", reason="the test changes a file that is open")
def test_a_run_file_that_fails_its_check_is_rebuilt_from_the_journal(path):
    recorder = Recorder(path, header())
    path.unlink()
    path.write_bytes(b"somebody replaced it")
    recorder.write(counting(0, 3))
    assert counts(recorder.finish()) == [0, 1, 2]
    assert read_run(path).status == "complete"


def test_a_journal_that_a_scanner_holds_for_a_moment_is_still_removed(path, monkeypatch):
    refusals, unlink = [PermissionError()], type(path).unlink

    def held(file):
        if refusals:
            raise refusals.pop()
        unlink(file)

    monkeypatch.setattr(type(path), "unlink", held)
    assert read_run(Recorder(path, header()).finish()).status == "complete"


@pytest.mark.parametrize("total", [255, 256, 257, 1024, 70_000])
def test_readings_cross_the_edges_of_chunks(path, total):
    writer = runwriter.RunWriter(path, header())
    for first, count in ((0, 1), (1, 99), (100, total - 100)):
        writer.take(Record.of_batch(counting(first, count)))
        writer.flush()
    writer.finish("complete")
    assert counts(path) == list(range(total))


def test_a_failed_sync_of_the_run_file_is_not_forgotten(path, monkeypatch):
    failures = [OSError(errno.EIO, "Input/output error")]

    def fsync(handle):
        if failures:  # The system reports it only once.
            raise failures.pop()

    monkeypatch.setattr(shielded, "_MOST_UNSYNCED_BYTES", 1000)
    monkeypatch.setattr(shielded.os, "fsync", fsync)
    with closing(runwriter.RunWriter(path, header())) as writer:
        writer.take(Record.of_batch(counting(0, 3)))
        with pytest.raises(OSError, match="Input/output"):
            writer.finish("complete")


def test_a_backlog_is_written_whole_and_in_order(path, monkeypatch):
    monkeypatch.setattr(recording, "_MOST_BYTES_AT_ONCE", 20_000)
    recorder = Recorder(path, header())
    for first in range(2000):
        recorder.write(counting(first, 1))
    assert counts(recorder.finish()) == list(range(2000))
    assert recorder.safe == 4000


@pytest.mark.parametrize("seed", range(5))
def test_batches_that_share_a_record_keep_each_reading_in_its_channel_and_order(seed):
    chance, numbers = random.Random(seed), iter(range(10**6))
    for _ in range(40):
        devices = [chance.randint(1, 4) for _ in range(chance.randint(1, 4))]
        expected, batches = {place: [] for place in range(sum(devices))}, []
        for _ in range(chance.randint(1, 6)):
            sizes = [size for inputs in devices for size in [chance.randrange(4)] * inputs]
            sizes[chance.randrange(len(sizes))] += chance.randrange(2)
            parts = {
                place: [(n := next(numbers), -n, n / 2, n % 7) for _ in range(size)]
                for place, size in enumerate(sizes)
            }
            batches.append(Batch.of(len(sizes), {at: np.array(part, SAMPLE) for at, part in parts.items()}))
            for place, part in parts.items():
                expected[place] += part
        found = Record.of_batch(*batches).batch(len(expected)).parts()
        assert {at: part.tolist() for at, part in found.items()} == {at: p for at, p in expected.items() if p}


def test_a_record_carries_the_crc_that_zlib_gives():
    framed = Record.of_batch(counting(0, 5000)).framed()
    assert int.from_bytes(framed[9:13], "little") == zlib.crc32(framed[4:9] + framed[13:])


@pytest.mark.parametrize("freed", [True, False])
def test_readings_and_events_that_queue_behind_a_full_disk_all_arrive(path, disk, freed):
    recorder = filling(path, disk)
    for first in range(4, 300):
        recorder.write(counting(first, 1))
        if first % 100 == 0:
            recorder.note(Event(float(first), "mark", "crack"))
    if freed:
        disk.clear()
        saved = recorder.finish()
    else:
        with pytest.raises(InputError, match="whole run is saved as"):
            recorder.finish()
        saved = next((path.parent / "temporary").glob("run-*.h5"))
    assert counts(saved) == list(range(300))
    assert [event.time for event in read_run(saved).events] == [100, 200]


def test_format_1_records_that_share_times_open_for_ever(path):
    rests = [(1.0, 10.0, 0), (2.0, 20.0, 0), (3.0, 30.0, 0), (4.0, 40.0, 1)]
    payload = struct.pack("<2I2B2d", 2, 2, 0, 1, 0.25, 0.5) + b"".join(struct.pack("<ddB", *r) for r in rests)
    head = struct.pack("<BI", 5, len(payload))
    journal_path(path).write_bytes(
        START + b"LFJ1" + head + struct.pack("<I", zlib.crc32(head + payload)) + payload
    )
    with h5py.File(recover(path).path) as file:
        found = [[list(each[key]) for key in SAMPLE.names] for each in file["channels"].values()]
    assert found == [[[0.25, 0.5], [1, 2], [10, 20], [0, 0]], [[0.25, 0.5], [3, 4], [30, 40], [0, 1]]]


def test_writing_times_once_changes_no_bit():
    chance, kinds = np.random.default_rng(0), set()
    clocks = [[], [0.0], [-0.0], [1.0, 2.0], [1.0, 2.0], [1.0, np.nextafter(2, 3)], [1.0, 2.0, 3.0]]
    for _ in range(300):
        parts = {}
        for place, clock in enumerate(chance.integers(len(clocks), size=6)):
            parts[place] = np.frombuffer(chance.bytes(len(clocks[clock]) * SAMPLE.itemsize), SAMPLE).copy()
            parts[place]["time"] = clocks[clock]
        batch = Batch.of(6, parts)
        record = Record.of_batch(batch).compacted(6)
        assert [each.tobytes() for each in record.batch(6)] == [each.tobytes() for each in batch]
        kinds.add(record.content)
    assert kinds == {Content.READINGS, Content.READINGS_SHARING_TIMES}
