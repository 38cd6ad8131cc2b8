"""A text as lines. It stays one run of UTF-8 bytes, since a million strings cost more than reading them."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

_BLOCK = 1 << 20


def places(data: bytes, byte: bytes) -> NDArray[np.intp]:
    """Where a byte occurs."""
    codes = np.frombuffer(data, np.uint8)
    starts = range(0, max(len(data), 1), _BLOCK)
    return np.concatenate([np.flatnonzero(codes[at : at + _BLOCK] == ord(byte)) + at for at in starts])


def stretches(data: bytes | NDArray[np.uint8], size: int) -> NDArray[np.bytes_]:
    """A view whose item n is the `size` bytes from byte n on. Numpy copies and compares such items whole."""
    return np.ndarray(len(data) - size + 1, f"S{size}", data, strides=(1,))


def _bounds(data: bytes) -> NDArray[np.intp]:
    """Line n runs from bounds[n] up to the line end before bounds[n + 1]."""
    return np.concatenate([[0], places(data, b"\n") + 1, [len(data) + 1]])


class Lines:
    """The lines of a text, counted from 0."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._bounds = _bounds(data)

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __getitem__(self, index: int) -> str:
        return self.raw(range(index, index + 1)).decode("utf-8", "replace")

    def raw(self, span: range) -> bytes:
        """Consecutive lines, with line ends between them."""
        return self._data[self._bounds.item(span.start) : self._bounds.item(span.stop) - 1]

    def runs(self, ignored: bytes, blanks: Iterable[bytes]) -> Iterator[range]:
        """Stretches of lines that differ only in `ignored` bytes and `blanks`.

        A line with no such byte stands alone.
        """
        outline = self._data.translate(None, ignored) + b"\n"
        bounds = _bounds(outline)[:-1]
        alone = [*np.flatnonzero(np.diff(bounds) == np.diff(self._bounds)).tolist(), len(self)]
        whole = len(outline)
        for word in blanks:
            outline = outline.replace(word, b"") if word[0] in outline else outline
        if len(outline) < whole:
            bounds = _bounds(outline)[:-1]
        start = 0
        for limit in alone:
            while start < limit:
                line = outline[bounds[start] : bounds[start + 1]]
                stop, step = start + 1, 1
                while step:
                    if stop + step <= limit and outline.startswith(line * step, bounds.item(stop)):
                        stop, step = stop + step, min(2 * step, 1 + _BLOCK // len(line))
                    else:
                        step //= 2
                yield range(start, stop)
                start = stop
            if limit < len(self) and self._bounds[limit + 1] - self._bounds[limit] > 1:
                yield range(limit, limit + 1)
            start = limit + 1
