"""The nullities of a range of orders: the one place that picks the method, and why."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from .. import limits
from ..errors import LimitError, UndecidedError
from ..fields.arrays import Array
from ..fields.finite import FiniteField
from ..parallel import ordered_map, split
from ..progress import progress_bar
from .band import Band
from .certify import Certifier
from .compiled_walk import chosen_route, fastest_route, routes
from .echelon import echelon_nullities
from .period import factoring_work, least_period
from .reduction import exact_period
from .triangular import triangular_nullities, triangular_nullity

Result = TypeVar("Result")

# A piece is short enough for progress and for memory, and long enough to pay for its jumps.
_PIECE_SECONDS, _LONGEST_PIECE_SECONDS = 0.15, 5
_PIECE_ORDERS = 2**26
_STREAMED_ORDERS = 2**24  # Among all threads, since a stream's pieces wait for their turn.
_SLICE = 2**20
_JUMPS_REPAID = 40
_REMOTE_PIECES = 12
# Fewer orders than this are not worth a thread.
_BRIEF_RANGE = 2**16


@dataclass(frozen=True)
class Source:
    """`block(first, count)` gives values for any range, best `size` orders at a time."""

    block: Callable[[int, int], Array]
    size: int
    threaded: bool = False  # Whether `block` spends its time outside the GIL.

    def map(
        self,
        consume: Callable[[int, Array], Result],
        first: int,
        count: int,
        workers: int = 1,
        progress: bool = False,
    ) -> Iterator[Result]:
        """`consume(offset, block)` for consecutive blocks of a range, in order."""

        def run(piece: tuple[int, int]) -> tuple[int, Result]:
            return piece[1], consume(piece[0] - first, self.block(*piece))

        if self.threaded and count > _BRIEF_RANGE:
            pieces = ordered_map(run, split(first, count, self.size, workers), workers)
        else:
            pieces = map(run, split(first, count, self.size))
        return _with_progress(pieces, count, progress)

    def stream(
        self, first: int, count: int, dtype: type, workers: int, progress: bool
    ) -> Iterator[Array]:
        """A range as consecutive arrays, which are as from `collect`."""
        smaller = replace(self, size=min(self.size, max(_STREAMED_ORDERS // workers, _SLICE)))
        if dtype is bool:
            return smaller.map(lambda _, block: block == 0, first, count, workers, progress)
        blocks = smaller.map(lambda _, block: block, first, count, workers, progress)
        # The blocks wait as narrow integers, and only a slice at a time is widened.
        return (
            block[i : i + _SLICE].astype(dtype)
            for block in blocks
            for i in range(0, len(block), _SLICE)
        )

    def collect(
        self, first: int, count: int, dtype: type, workers: int = 1, progress: bool = False
    ) -> Array:
        """A range as one array. With `dtype=bool` it holds whether each value is zero."""
        out: Array = np.empty(count, dtype)

        def write(offset: int, block: Array) -> None:
            if dtype is bool:
                np.equal(block, 0, out=out[offset : offset + len(block)])
            else:
                out[offset : offset + len(block)] = block

        for _ in self.map(write, first, count, workers, progress):
            pass
        return out


def _with_progress(
    pieces: Iterator[tuple[int, Result]], count: int, wanted: bool
) -> Iterator[Result]:
    """The results of pieces that each tell their length. A range with no end is refused now."""
    way_out = "ask about single orders, or about a shorter range with start="
    limits.require("orders in the range", count, limits.WALKED_ORDERS, way_out)

    def results() -> Iterator[Result]:
        with progress_bar(wanted, count, "orders") as advance:
            for done, result in pieces:
                advance(done)
                yield result

    return results()


def require_room(count: int, dtype: type) -> None:
    """Refuse a sequence that is too long to hold."""
    way_out = "count or stream the orders instead, or take a shorter range with start="
    size = count * np.dtype(dtype).itemsize
    limits.require("bytes in the sequence", size, limits.SEQUENCE_BYTES, way_out)


def tiled(pattern: Array, count: int) -> Source:
    """The source that repeats `pattern` from order 0 on, for a range of `count` orders."""
    size, period = min(max(count, 1), _PIECE_ORDERS // 16), len(pattern)
    tiles = np.concatenate([np.tile(pattern, size // period + 1), pattern[:size]])
    return Source(lambda first, length: tiles[first % period :][:length], size, threaded=True)


def nullity_source(
    band: Band, count: int, method: str = "auto", exact: bool = True, workers: int = 1
) -> Source:
    """The way to get `count` nullities. Unless `exact`, they are right only as zero or not."""
    if band.is_triangular:
        return Source(partial(triangular_nullities, band), _PIECE_ORDERS // 32)
    if method == "echelon":
        return Source(partial(echelon_nullities, band), 1024)
    period = known_period(band, count)
    # Over an infinite field a period also brings far orders within reach of exact arithmetic.
    if period is not None and period < count and period <= limits.PATTERN_LENGTH:
        narrow = min(band.lower, band.upper) < 256
        source = _walking(band, period, exact)
        return tiled(source.collect(0, period, np.uint8 if narrow else np.uint16, workers), count)
    source = _walking(band, count, exact)
    if period is None:
        return source
    return Source(lambda first, n: source.block(first % period, n), source.size, source.threaded)


def _walking(band: Band, count: int, exact: bool) -> Source:
    if isinstance(band.field, FiniteField):
        route = chosen_route(band, count)
        repaid = min(_JUMPS_REPAID * route.jump_seconds(band), _LONGEST_PIECE_SECONDS)
        seconds = max(_PIECE_SECONDS, repaid)
        size = min(_PIECE_ORDERS, int(seconds / route.seconds_an_order) + 1)
        return Source(partial(route.nullities, band), size, route.name != "readable")
    stride, thinned = band.decimated()
    if stride > 1:
        return _spread(_walking(thinned, count // stride + 2, exact), stride)
    certifier = Certifier(band, band.degree if exact else 1)
    if certifier.image is None:
        return Source(certifier.nullities, _PIECE_ORDERS // 32)
    modular = _walking(certifier.image, count, exact)
    return Source(certifier.nullities, min(modular.size, _PIECE_ORDERS // 32), modular.threaded)


def _spread(thinned: Source, stride: int) -> Source:
    """M_n is the direct sum of `stride` matrices of the thinned band, as equal as can be."""

    def block(first: int, count: int) -> Array:
        base, skipped = divmod(first, stride)
        parts = thinned.block(base, (skipped + count - 1) // stride + 2).astype(np.uint16)
        longer = np.arange(stride, dtype=np.uint16)
        total = np.outer(parts[:-1], stride - longer) + np.outer(parts[1:], longer)
        return total.reshape(-1)[skipped : skipped + count]

    return Source(block, thinned.size, thinned.threaded)


def known_period(band: Band, count: int) -> int | None:
    """A period of a two-sided band, if one can be had for much less than `count` orders cost."""
    if not isinstance(band.field, FiniteField):
        return exact_period(band)[0]
    cost = 3e-4 + 100e-9 * factoring_work(band.field, band.degree) * (
        1 if band.field.degree == 1 else 8
    )
    bounded = min(count, 10**18)
    seconds = fastest_route(band, bounded).seconds(band, bounded)
    # A job too small for a kernel's load time is also spared that load by a period.
    if max(seconds, min(routes(band)[0].seconds(band, bounded), 0.01)) < 10 * cost:
        return None
    try:
        return least_period(band, thorough=seconds > 10 * limits.FACTORING_SECONDS)
    except (UndecidedError, LimitError):
        return None


def nullity_at(band: Band, n: int, exact: bool = True) -> int:
    """The nullity of M_n. Unless `exact`, it is right only as zero or not."""
    band = band.within(n)
    if band.is_triangular:
        return triangular_nullity(band, n)
    return int(nullity_source(band, 1, exact=exact).block(n, 1)[0])


def count_invertible(
    band: Band,
    first: int,
    count: int,
    workers: int = 1,
    progress: bool = False,
    executor: Executor | None = None,
) -> int:
    """How many of `count` orders from `first` on are invertible."""
    if band.is_triangular:
        return count if triangular_nullity(band, 1) == 0 else int(first == 0 < count)
    period = known_period(band, count) or count + 1
    whole, rest = divmod(count, period)
    walk = partial(_count_by_walking, band, workers=workers, progress=progress, executor=executor)
    if whole == 0:
        return walk(first, count)
    head = walk(first % period, rest)
    return (whole + 1) * head + whole * walk(first % period + rest, period - rest)


def _count_by_walking(
    band: Band, first: int, count: int, workers: int, progress: bool, executor: Executor | None
) -> int:
    source = nullity_source(band, count, exact=False, workers=workers)
    if executor is None:
        counts = source.map(
            lambda _, block: np.count_nonzero(block), first, count, workers, progress
        )
        return count - sum(map(int, counts))
    size = source.size * _REMOTE_PIECES
    pieces = ordered_map(partial(_count_piece, band), split(first, count, size), workers, executor)
    return sum(_with_progress(pieces, count, progress))


def _count_piece(band: Band, piece: tuple[int, int]) -> tuple[int, int]:
    return piece[1], count_invertible(band, *piece)
