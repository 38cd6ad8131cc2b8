"""Turning journal records into the HDF5 run file, while recording and when recovering."""

import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from zlib_ng.zlib_ng import crc32

from daq.journal import SAMPLE, Batch, Content, Record, Samples
from daq.runfile import FORMAT
from daq.shielded import ShieldedFile
from instruments.reading import Status

_COLUMNS = ("time", "raw", "value", "status")
_MOST_READINGS, _MOST_BATCHES = 250_000, 10_000
_INDEX_BYTES = 2**20
_MEANINGS = ", ".join(f"{status.value} {status.label}" for status in Status)


class _Columns:
    """The four datasets of a channel, with a checksum of what was written to each.

    Readings go to the file a whole chunk at a time, which spares the library most of its work.
    """

    def __init__(self, group: Any, units: dict[str, str]) -> None:
        self._group, self._units = group, units
        self._datasets: dict[str, Any] = {}
        self._chunks: dict[str, NDArray[Any]] = {}
        self._size = self._filled = 0
        self.sums = dict.fromkeys(_COLUMNS, 0)
        self.length = 0

    def append(self, samples: Samples) -> None:
        if not self._datasets:
            # The first readings show how fast the channel is. A slow one would waste large chunks.
            self._create(min(max(32 * len(samples), 256), 2**14))
        while len(samples):
            part = samples[: self._size - self._filled]
            for key, chunk in self._chunks.items():
                chunk[self._filled : self._filled + len(part)] = part[key]
            samples = samples[len(part) :]
            self._filled += len(part)
            self.length += len(part)
            if self._filled == self._size:
                self._write_chunks()

    def close(self) -> None:
        """Write the last chunk, which is seldom full."""
        self.append(np.empty(0, SAMPLE))
        if self._filled:
            self._write_chunks()

    def _create(self, size: int) -> None:
        self._size = size
        for key in _COLUMNS:
            self._chunks[key] = np.zeros(size, SAMPLE[key])
            self._datasets[key] = self._group.create_dataset(
                key, (0,), SAMPLE[key], maxshape=(None,), chunks=(size,)
            )
        for key, units in self._units.items():
            self._datasets[key].attrs["units"] = _storable(units)
        self._datasets["status"].attrs["meanings"] = _MEANINGS

    def _write_chunks(self) -> None:
        for key, chunk in self._chunks.items():
            self.sums[key] = crc32(chunk[: self._filled].data, self.sums[key])
            self._datasets[key].id.set_extent((self.length,))
            self._datasets[key].id.write_direct_chunk((self.length - self._filled,), chunk.data)
        self._filled = 0

    def correct(self, time: float, value: float) -> None:
        """Put a retyped value in place. `raw` keeps what was typed first."""
        for key, right in (("value", value), ("status", Status.OK)):
            for place in np.flatnonzero(self._datasets["time"][()] == time):
                self._datasets[key][place] = right
            self.sums[key] = _sum(self._datasets[key].id)


class RunWriter:
    """Writes one run file. Any method may raise OSError, after which only `close` is of use."""

    def __init__(self, path: Path, header: dict[str, Any]) -> None:
        self._path = path
        self._pending: list[Batch] = []
        self._pending_readings = 0
        self._events: list[dict[str, Any]] = []
        #: The time of the last reading written.
        self.seconds = 0.0
        self._disk = ShieldedFile(path, "w+")
        # Readings are only appended, so a chunk cache would do nothing but hold memory.
        file = self._file = h5py.File(self._disk, "w", rdcc_nbytes=0)
        _limit_index_cache(file)
        file.attrs.update(format=FORMAT, status="recording", simulated=header["simulated"])
        file.attrs.update({key: header[key] for key in ("started_utc", "run_id", "software")})
        file["rig"] = _storable(header["rig"])
        file["specimen"] = _storable(json.dumps(header["specimen"], ensure_ascii=False))
        groups, self._channels = file.create_group("channels", track_order=True), {}
        for channel in header["channels"]:
            group = groups.create_group(channel["name"])
            group.attrs.update({key: _storable(text) for key, text in channel["attributes"].items() if text})
            units = {"time": "s", "raw": channel["raw_units"], "value": channel["units"]}
            self._channels[channel["name"]] = _Columns(group, units)

    @property
    def readings(self) -> int:
        """How many have been written."""
        return sum(columns.length for columns in self._channels.values())

    def take(self, record: Record) -> None:
        """Add a record. Readings wait in memory until there are many, or until `flush`."""
        if record.holds_readings:
            self._pending.append(record.batch(len(self._channels)))
            self._pending_readings += len(self._pending[-1].samples)
            if self._pending_readings > _MOST_READINGS or len(self._pending) > _MOST_BATCHES:
                self.flush()
        elif record.content == Content.EVENT:
            self._events.append(record.json())
        elif record.content == Content.START:
            self._file.attrs.update(record.json())

    def flush(self) -> None:
        """Write the readings that wait."""
        batches, self._pending, self._pending_readings = self._pending, [], 0
        if not batches:
            return
        whole = Record.of_batch(*batches).batch(len(self._channels)) if len(batches) > 1 else batches[0]
        channels = list(self._channels.values())
        for place, samples in whole.parts().items():
            channels[place].append(samples)
            self.seconds = max(self.seconds, float(samples["time"][-1]))
            self._check()

    def finish(self, status: str) -> None:
        """Close the file, put it on disk, and prove by reading it back that it holds every record."""
        self.flush()
        for columns in self._channels.values():
            columns.close()
            self._check()
        for event in self._events:
            if event["kind"] == "correction" and event["source"] in self._channels:
                self._channels[event["source"]].correct(event["time"], event["value"])
        self._write_events()
        self._file.attrs["status"] = status
        self._file.close()
        self._check()
        self._disk.start_sync()
        with h5py.File(self._path, "r", locking=False, rdcc_nbytes=0) as file:
            for name, columns in self._channels.items():
                group = file["channels"][name].id
                if columns.sums != {key: _sum(h5py.h5d.open(group, key.encode())) for key in _COLUMNS}:
                    raise OSError(0, "the file does not read back as it was written")
        self._disk.close()
        self._check()

    def close(self) -> None:
        """Close the file, whatever state it is in."""
        try:
            self._file.close()
        except (OSError, RuntimeError, ValueError):
            pass
        finally:
            self._disk.close()

    def _check(self) -> None:
        if self._disk.failure:
            raise self._disk.failure

    def _write_events(self) -> None:
        group, events = (
            self._file.create_group("events"),
            sorted(self._events, key=lambda event: event["time"]),
        )
        for key in ("time", "value"):
            group[key] = np.array([event[key] for event in events], float)
        for key in ("kind", "source", "text"):
            group[key] = np.array([_storable(event[key]) for event in events], h5py.string_dtype())


def _limit_index_cache(file: Any) -> None:
    """HDF5 would keep ever more of the chunks' index in memory, where it is ten times its size on disk."""
    cache = file.id.get_mdc_config()
    cache.set_initial_size = True
    cache.initial_size = cache.min_size = cache.max_size = _INDEX_BYTES
    file.id.set_mdc_config(cache)


def _sum(dataset: h5py.h5d.DatasetID) -> int:
    """The checksum of what a dataset holds. Slicing it would take twice as long."""
    (length,), space, total = dataset.shape, dataset.get_space(), 0
    buffer = np.empty(2**16, dataset.dtype)
    for start in range(0, length, len(buffer)):
        part = buffer[: length - start]
        space.select_hyperslab((start,), part.shape)
        dataset.read(h5py.h5s.create_simple(part.shape), space, part)
        total = crc32(part.data, total)
    return total


def _storable(text: str) -> str:
    """HDF5 text can hold neither a zero byte nor half a surrogate pair."""
    return text.replace("\0", "\ufffd").encode("utf-8", "replace").decode()
