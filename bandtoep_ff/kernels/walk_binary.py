"""The walk over GF(2): polynomials are bits, and each vector lane holds one segment or one band."""

from typing import Any

from .jit import inline, kernel
from .simd import lanes_of, largest, load, scatter, spread, store, where


@inline
def _word_half_step(tested: Any, other: Any, gap: Any) -> Any:
    # No polynomial has a degree above l + r ≤ 63, so no bit is lost, and no gap passes 63.
    (light, heavy), (other_light, other_heavy) = tested, other
    pivot = (light & 1) != 0
    cancel = pivot & ((heavy & 1) != 0)
    swap = pivot & (gap == 0)
    heavy = where(cancel, heavy ^ light, heavy)
    other_heavy = where(cancel, other_heavy ^ (other_light << gap), other_heavy)
    light, heavy = where(pivot, light, light >> 1), where(pivot, heavy >> 1, heavy)
    return (
        (where(swap, heavy, light), where(swap, light, heavy)),
        (where(swap, other_heavy, other_light), where(swap, other_light, other_heavy)),
        where(pivot ^ swap, gap - 1, gap + 1),
    )


@inline
def _word_step(low: Any, high: Any, gap: Any) -> Any:
    low, high, gap = _word_half_step(low, high, gap)
    high, low, gap = _word_half_step(high, low, gap)
    return low, high, gap


@inline
def _load_rows(state: Any, start: int) -> Any:
    slot = state.size // 4
    low = load(state, start), load(state, start + slot)
    return low, (load(state, start + 2 * slot), load(state, start + 3 * slot))


@kernel
def walk_word(state: Any, gaps: Any, out: Any) -> None:
    """Write each lane's nullities to its row of `out`, eight to a word. Needs l + r ≤ 63."""
    low, high = _load_rows(state, 0)
    gap, words = load(gaps, 0), out.shape[1]
    for word in range(words):
        packed = spread(0, gap)
        for _ in range(8):
            packed = (packed >> 8) | (gap << 55)  # The gap is even, and twice the nullity.
            low, high, gap = _word_step(low, high, gap)
        scatter(out, word, words, packed)


@kernel
def count_words(state: Any, lengths: Any, doubled: Any, counts: Any) -> None:
    """For many bands at order 0, count the invertible orders below each one's length.

    Those below its entry of `doubled`, which is no more, count twice.
    """
    for start in range(0, lengths.size, lanes_of(state)):
        low, high = _load_rows(state, start)
        length, twice = load(lengths, start), load(doubled, start)
        gap = count = spread(0, length)
        for order in range(largest(length)):
            count = where((gap == 0) & (spread(order, length) < length), count + 1, count)
            count = where((gap == 0) & (spread(order, length) < twice), count + 1, count)
            low, high, gap = _word_step(low, high, gap)
        store(counts, start, count)


@inline
def _wide_half_step(state: Any, tested: int, other: int, gap: Any, widest: int, words: Any) -> Any:
    lanes, heavy = lanes_of(state), state.size // 4
    pivot = (load(state, tested) & 1) != 0
    cancel = pivot & ((load(state, tested + heavy) & 1) != 0)
    swap = pivot & (gap == 0)

    carry = spread(0, gap)
    for i in range(tested + (words[0] - 1) * lanes, tested - 1, -lanes):
        light_row, heavy_row = load(state, i), load(state, i + heavy)
        cleared = where(pivot, where(cancel, heavy_row ^ light_row, heavy_row), light_row)
        kept, new = where(pivot, light_row, heavy_row), (cleared >> 1) | carry
        carry = cleared << 63
        store(state, i, where(pivot ^ swap, kept, new))
        store(state, i + heavy, where(pivot ^ swap, new, kept))

    for i in range(other + (words[1] - 1) * lanes, other - 1, -lanes):
        light_row, heavy_row = load(state, i), load(state, i + heavy)
        top, below = light_row, load(state, i - lanes)
        for skip in range(1, widest // 64 + 1):
            top = where((gap >> 6) == skip, load(state, i - skip * lanes), top)
            below = where((gap >> 6) == skip, load(state, i - (skip + 1) * lanes), below)
        shifted = (top << (gap & 63)) | (below >> 1 >> ((gap & 63) ^ 63))
        heavy_row = where(cancel, heavy_row ^ shifted, heavy_row)
        store(state, i, where(swap, heavy_row, light_row))
        store(state, i + heavy, where(swap, light_row, heavy_row))
    return where(pivot ^ swap, gap - 1, gap + 1)


@kernel
def walk_words(state: Any, gaps: Any, lower: int, upper: int, out: Any) -> None:
    """As `walk_word` for any width, with four nullities to a word and `walk_lanes`' layout."""
    slot, words = state.size // 4, out.shape[1]
    low, high = slot // 2, 2 * slot + slot // 2
    gap = load(gaps, 0)
    for word in range(words):
        widest = largest(gap) + 8  # Each of the eight half steps adds at most 1.
        sizes = (lower + widest // 2 + 1) // 64 + 1, (upper + widest // 2 + 1) // 64 + 1
        packed = spread(0, gap)
        for _ in range(4):
            packed = (packed >> 16) | (gap << 47)
            gap = _wide_half_step(state, low, high, gap, widest, sizes)
            gap = _wide_half_step(state, high, low, gap, widest, (sizes[1], sizes[0]))
        scatter(out, word, words, packed)
