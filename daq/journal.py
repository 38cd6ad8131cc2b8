"""The journal: checksummed records, only ever appended, from which a run can always be rebuilt.

A record is the four bytes LFJ1, a byte for its kind, the payload's length and a CRC-32 of kind, length and
payload (each four bytes, low byte first), then the payload.
"""

import json
import mmap
import os
import struct
from collections.abc import Generator, Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from zlib_ng.zlib_ng import crc32

#: One reading, as it is kept in memory and in the journal.
SAMPLE = np.dtype([("time", "<f8"), ("raw", "<f8"), ("value", "<f8"), ("status", "u1")])
Samples = NDArray[np.void]

_AFTER_TIME = np.dtype(f"V{SAMPLE.itemsize - SAMPLE['time'].itemsize}")
_MARK = b"LFJ1"
_HEAD = struct.Struct("<4sBII")


class Batch(NamedTuple):
    """Readings of several channels in one array: `counts[0]` of the rig's first channel, then the next's."""

    counts: NDArray[np.uint32]
    samples: Samples

    @classmethod
    def of(cls, channels: int, parts: Mapping[int, Samples]) -> "Batch":
        """The batch for a rig of so many channels, from the readings of those that have any."""
        counts = np.zeros(channels, "<u4")
        counts[list(parts)] = [len(samples) for samples in parts.values()]
        return cls(counts, np.frombuffer(b"".join(parts[place].tobytes() for place in sorted(parts)), SAMPLE))

    def parts(self) -> dict[int, Samples]:
        """The readings of each channel that has any, by its place in the rig."""
        sizes = enumerate(zip(self.counts.tolist(), self.counts.cumsum().tolist(), strict=True))
        return {place: self.samples[end - count : end] for place, (count, end) in sizes if count}

    def since(self, origin: float) -> "Batch":
        """The readings from `origin` on, with their times counted from it."""
        kept = self.samples["time"] >= origin
        owners = np.repeat(np.arange(len(self.counts)), self.counts)[kept]
        samples = self.samples[kept]
        samples["time"] -= origin
        return Batch(np.bincount(owners, minlength=len(self.counts)).astype("<u4"), samples)


class Content(IntEnum):
    """What a record holds. All but readings are JSON."""

    HEADER = 1
    READINGS = 2
    EVENT = 3
    START = 4
    READINGS_SHARING_TIMES = 5


class Record(NamedTuple):
    """One entry of the journal."""

    content: int
    payload: bytes | memoryview

    @classmethod
    def of_json(cls, content: Content, data: object) -> "Record":
        """A record that holds `data` as JSON."""
        return cls(content, json.dumps(data).encode())

    @classmethod
    def of_batch(cls, *batches: Batch) -> "Record":
        """Each channel's count in four bytes, then the readings. Successive batches become one."""
        counts = np.array([batch.counts for batch in batches], np.int64)
        totals = counts.sum(axis=0).astype("<u4")
        payload = np.empty(totals.nbytes + int(counts.sum()) * SAMPLE.itemsize, np.uint8)
        payload[: totals.nbytes] = totals.view(np.uint8)
        _interleave(batches, counts, payload[totals.nbytes :])
        return cls(Content.READINGS, payload.data)

    @property
    def holds_readings(self) -> bool:
        return self.content in (Content.READINGS, Content.READINGS_SHARING_TIMES)

    def json(self) -> Any:
        """What of_json was given."""
        return json.loads(bytes(self.payload))

    def batch(self, channels: int) -> Batch:
        """What of_batch was given."""
        counts = np.frombuffer(self.payload, "<u4", channels)
        if self.content == Content.READINGS:
            return Batch(counts, np.frombuffer(self.payload, SAMPLE, offset=counts.nbytes))
        batch = Batch(counts, np.empty(int(counts.sum()), SAMPLE))
        times, at = np.empty(0), counts.nbytes + channels
        for place, samples in batch.parts().items():
            if not self.payload[counts.nbytes + place]:
                times = np.frombuffer(self.payload, "<f8", len(samples), at)
                at += times.nbytes
            samples["time"] = times
        _after_time(batch.samples)[:] = np.frombuffer(self.payload, _AFTER_TIME, offset=at)
        return batch

    def compacted(self, channels: int) -> "Record":
        """The same record with a device's times written once, which spares the disk up to a third."""
        if self.content != Content.READINGS:
            return self
        batch, shares, own = self.batch(channels), bytearray(channels), list[bytes]()
        for place, samples in batch.parts().items():
            if own[-1:] == [times := samples["time"].tobytes()]:
                shares[place] = 1
            else:
                own.append(times)
        if not any(shares):
            return self
        start = np.frombuffer(b"".join([batch.counts.tobytes(), shares, *own]), np.uint8)
        payload = np.empty(len(start) + len(batch.samples) * _AFTER_TIME.itemsize, np.uint8)
        payload[: len(start)] = start
        payload[len(start) :].view(_AFTER_TIME)[:] = _after_time(batch.samples)
        return Record(Content.READINGS_SHARING_TIMES, payload.data)

    def head(self) -> bytes:
        """What is written before the payload."""
        return _HEAD.pack(_MARK, self.content, len(self.payload), _crc(self.content, self.payload))

    def framed(self) -> bytes:
        """The record as it is written."""
        return self.head() + self.payload


def _after_time(samples: Samples) -> NDArray[np.void]:
    """A view of each reading's other fields as one item."""
    return samples.view([("time", SAMPLE["time"]), ("rest", _AFTER_TIME)])["rest"]


def _interleave(batches: Sequence[Batch], counts: NDArray[np.int64], out: NDArray[np.uint8]) -> None:
    """Fill `out` with the first channel's readings from every batch, then the next channel's.

    Neighbouring channels of one device have equal counts, so they are copied together, as rows of a matrix.
    """
    edges = [0, *np.flatnonzero(np.diff(counts).any(axis=0)) + 1, counts.shape[1]]
    bounds = (np.pad(counts.cumsum(axis=1), ((0, 0), (1, 0))) * SAMPLE.itemsize).T
    sources = [batch.samples.view(np.uint8) for batch in batches]
    for first, last in pairwise(edges):
        spans = zip(sources, bounds[first].tolist(), bounds[last].tolist(), strict=True)
        if parts := [data[start:end].reshape(last - first, -1) for data, start, end in spans if end > start]:
            target = out[bounds[first].sum() : bounds[last].sum()]
            np.concatenate(parts, axis=1, out=target.reshape(last - first, -1))


def _crc(content: int, payload: bytes | memoryview) -> int:
    return crc32(payload, crc32(struct.pack("<BI", content, len(payload))))


def write_all(file: IO[bytes], data: bytes | memoryview) -> None:
    """An unbuffered file may take only a part at a time."""
    view = memoryview(data).cast("B")
    while view:
        view = view[file.write(view) :]


class Scan:
    """The sound records of a journal. `damaged` counts bytes skipped before a later sound record."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.damaged = 0

    def __iter__(self) -> Generator[Record, None, None]:
        if not os.fstat(self._file.fileno()).st_size:
            return
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            start = sound_until = 0
            while 0 <= start <= len(data) - _HEAD.size:
                mark, content, size, crc = _HEAD.unpack_from(data, start)
                end = start + _HEAD.size + size
                payload = data[end - size : end] if mark == _MARK and end <= len(data) else None
                if payload is not None and _crc(content, payload) == crc:
                    self.damaged += start - sound_until
                    yield Record(content, payload)
                    start = sound_until = end
                else:
                    start = data.find(_MARK, start + 1)
