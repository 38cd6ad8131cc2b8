"""Putting one run on disk: into the journal, which makes it safe, and into HDF5 beside it."""

import os
import queue
import tempfile
import threading
import time
from collections import deque
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from daq.journal import SAMPLE, Batch, Content, Record, write_all
from daq.recovery import rebuild, remove, sync_folder
from daq.runfile import Event, journal_path
from daq.runwriter import RunWriter
from instruments.link import clock
from instruments.locks import try_lock
from userfiles.errors import InputError

SYNC_SECONDS = 0.1
_HDF5_SECONDS = 2.0
# A backlog goes to disk in parts, so that HDF5 is written meanwhile.
_MOST_BYTES_AT_ONCE = 2**23
# Damage to one byte of the journal costs its whole record.
_MOST_BATCHES_IN_A_RECORD = 64


class Recorder:
    """Takes readings without ever waiting for the disk. Two threads of its own do the writing."""

    def __init__(self, path: Path, header: dict[str, Any]) -> None:
        self.path = path
        #: Readings taken, and those of them that are synced to disk.
        self.recorded = self.safe = 0
        #: Why the journal cannot be written just now. Readings wait in memory meanwhile.
        self.trouble: str | None = None
        self._header = header
        # Readings wait in `_taken`, and then as records in both `_unsynced` and `_for_hdf5`.
        self._taken: deque[Batch | Record] = deque()
        self._unsynced: deque[tuple[Record, int]] = deque()
        self._for_hdf5: queue.SimpleQueue[Record | None] = queue.SimpleQueue()
        self._stopping = threading.Event()
        self._hdf5_whole = False
        #: How many of the unsynced records are in the file already.
        self._written = 0
        self._reserve()
        self._threads = [threading.Thread(target=job, daemon=True) for job in (self._journal, self._hdf5)]
        for thread in self._threads:
            thread.start()

    def _reserve(self) -> None:
        check_free(self.path)
        path, journal, made = self.path, journal_path(self.path), []
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = journal.open("xb+", buffering=0)
            made.append(journal)
            while not try_lock(self._file):  # Somebody looking for cut-off runs has it for an instant.
                time.sleep(0.01)
            write_all(self._file, Record.of_json(Content.HEADER, self._header).framed())
            os.fsync(self._file.fileno())
            path.touch(exist_ok=False)
        except OSError as error:
            for file in made:
                self._file.close()
                file.unlink()
            check_free(path)  # Another recorder may have got there first.
            cause = error.strerror
            raise InputError(
                f"{path}: cannot be written ({cause}). Check the folder and its free space."
            ) from None
        sync_folder(path.parent)
        self._sound_until = self._file.tell()

    def begin(self, started_utc: str) -> None:
        """Say when time zero was."""
        self._taken.append(Record.of_json(Content.START, {"started_utc": started_utc}))

    def write(self, batch: Batch) -> None:
        """Record readings, which the caller must not change afterwards."""
        if count := len(batch.samples):
            self.recorded += count
            self._taken.append(batch)

    def note(self, event: Event) -> None:
        """Record an event."""
        self._taken.append(Record.of_json(Content.EVENT, asdict(event)))

    def finish(self) -> Path:
        """Verify the run file and remove the journal. An error says where the readings are."""
        self._stop_threads()
        try:
            if self._waiting or not self._hdf5_whole:
                self._rebuild()
        finally:
            self._file.close()
        remove(journal_path(self.path))
        return self.path

    def discard(self) -> None:
        """Remove the files of a run that never began."""
        self._stop_threads()
        self._file.close()
        remove(self.path)
        remove(journal_path(self.path))

    @property
    def _waiting(self) -> bool:
        return bool(self._taken or self._unsynced)

    def _stop_threads(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join()

    def _rebuild(self) -> None:
        """Write the run afresh from the journal and from memory: here, or else in the temporary folder."""
        while self._taken:
            self._pack()
        waiting = [record for record, _ in self._unsynced]
        with suppress(OSError):
            self._file.truncate(self._sound_until)
        with suppress(InputError):
            rebuild(self._file, self.path, waiting, "complete")
            self.safe = self.recorded
            return
        refuge = Path(tempfile.gettempdir()) / f"{self.path.stem}-{self._header['run_id'][:8]}.h5"
        try:
            rebuild(self._file, refuge, waiting, "complete")
        except InputError:
            raise InputError(
                f"{self.path}: cannot be written; the disk may be full. {self.safe} of {self.recorded} "
                f'readings are in its journal. Free some space, then run: loadframe recover "{self.path}"'
            ) from None
        raise InputError(
            f"{self.path}: cannot be written; the disk may be full. The whole run is saved as {refuge} "
            "instead. Copy it to a safe place now."
        )

    def _journal(self) -> None:
        due, stopping = clock(), False
        with ThreadPoolExecutor(1) as disk:
            while not stopping:
                due = max(due + SYNC_SECONDS, clock())
                stopping = self._stopping.wait(due - clock())
                try:
                    while self._sync(disk) or (stopping and self._waiting):
                        self.trouble = None
                    self.trouble = None
                except OSError as error:
                    # The same bytes will be written again in the same place.
                    self.trouble, self._written = error.strerror or str(error), 0
        self._for_hdf5.put(None)

    def _sync(self, disk: Executor) -> bool:
        """Put the oldest records on disk, and say whether a backlog remains."""
        backlog = self._write_new()
        if not (count := self._written):
            return False
        end = self._file.tell()
        syncing = disk.submit(os.fsync, self._file.fileno())
        if backlog:
            self._write_new()
        # A busy disk can take long to sync. What is written meanwhile survives all but a power cut.
        while not wait([syncing], SYNC_SECONDS / 2).done:
            self._write_new()
        syncing.result()
        self._sound_until, self._written = end, self._written - count
        for _ in range(count):
            self.safe += self._unsynced.popleft()[1]
        return backlog

    def _write_new(self) -> bool:
        """Write what waits, and say whether that was too much to finish at once."""
        if not self._written:
            self._file.seek(self._sound_until)
        size = 0
        while size < _MOST_BYTES_AT_ONCE and (self._written < len(self._unsynced) or self._taken):
            if self._written == len(self._unsynced):
                self._pack()
            record = self._unsynced[self._written][0].compacted(len(self._header["channels"]))
            write_all(self._file, record.head())
            write_all(self._file, record.payload)
            self._written += 1
            size += len(record.payload)
        return size >= _MOST_BYTES_AT_ONCE

    def _pack(self) -> None:
        """Make the next record. Readings that follow one another share it."""
        if isinstance(first := self._taken[0], Record):
            self._hand_on(first, 0)
            self._taken.popleft()
            return
        batches, readings = list[Batch](), 0
        for place in range(min(len(self._taken), _MOST_BATCHES_IN_A_RECORD)):
            if (
                isinstance(batch := self._taken[place], Record)
                or readings * SAMPLE.itemsize >= _MOST_BYTES_AT_ONCE
            ):
                break
            batches.append(batch)
            readings += len(batch.samples)
        self._hand_on(Record.of_batch(*batches), readings)
        for _ in batches:
            self._taken.popleft()

    def _hand_on(self, record: Record, readings: int) -> None:
        self._unsynced.append((record, readings))
        self._for_hdf5.put(record)

    def _hdf5(self) -> None:
        writer, ended = None, False
        try:
            writer, flushed = RunWriter(self.path, self._header), clock()
            while (record := self._for_hdf5.get()) is not None:
                writer.take(record)
                if clock() > flushed + _HDF5_SECONDS:
                    writer.flush()
                    flushed = clock()
            ended = True
            if not self._waiting:
                writer.finish("complete")
                self._hdf5_whole = True
        except Exception:  # Whatever it was, the journal has everything, and `finish` rebuilds from it.
            pass
        if not self._hdf5_whole:
            if writer:
                writer.close()
            with suppress(OSError):
                os.truncate(self.path, 0)  # The journal has more need of the space.
            while not ended:
                ended = self._for_hdf5.get() is None


def check_free(path: Path) -> None:
    """Refuse a name that is taken."""
    if os.path.lexists(path) and (path.is_dir() or not os.path.lexists(journal_path(path))):
        raise InputError(f"{path}: exists already, and a run is never overwritten. Choose another name.")
    with suppress(OSError), journal_path(path).open("rb") as journal:
        if not try_lock(journal):
            raise InputError(f"{path}: another recorder is writing this run. Choose another name.")
        raise InputError(
            f'{path}: is a run that was cut off. Choose another name, and run: loadframe recover "{path}"'
        )
