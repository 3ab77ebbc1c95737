"""The walk with one segment in each vector lane, for narrow bands."""

from typing import Any

from .combine import combine, factors
from .jit import inline, kernel
from .simd import lanes_of, largest, load, scatter, spread, store, where, with_bits


@inline
def _half_step(
    field: Any, state: Any, tested: int, other: int, gap: Any, odd: int, reach: Any
) -> Any:
    lanes, heavy = lanes_of(state), state.size // 4
    light_row, heavy_row = load(state, tested), load(state, tested + heavy)
    a, b = factors(field, light_row, heavy_row)
    # Where a is 0, the combination is a multiple of the light row, and the heavy row is kept.
    pivot = light_row != 0
    stays_heavy = pivot & (gap != 0)
    widest = largest(gap)

    for i in range(tested, tested + (reach[0] + widest // 2 + 2) * lanes, lanes):
        kept = where(pivot, light_row, heavy_row)
        light_row, heavy_row = load(state, i + lanes), load(state, i + lanes + heavy)
        new = combine(field, a, heavy_row, b, light_row)
        store(state, i, where(stays_heavy, kept, new))
        store(state, i + heavy, where(stays_heavy, new, kept))

    # Downwards, because the shifted light row is read from the places below.
    for i in range(other + (reach[1] + widest // 2) * lanes, other - 1, -lanes):
        light_row, heavy_row = load(state, i), load(state, i + heavy)
        shifted = light_row
        for shift in range(2 - odd, widest + 1, 2):  # All gaps have the same parity.
            shifted = where(pivot & (gap == shift), load(state, i - shift * lanes), shifted)
        kept = where(pivot, light_row, heavy_row)
        new = combine(field, a, heavy_row, b, shifted)
        store(state, i, where(stays_heavy, kept, new))
        store(state, i + heavy, where(stays_heavy, new, kept))
    return where(stays_heavy, gap - 1, gap + 1)


@kernel
def walk_lanes(field: Any, state: Any, gaps: Any, lower: int, upper: int, out: Any) -> None:
    """Write each lane's nullities to its row of `out`, eight to a 64-bit word.

    `state` is laid out as for `walk_rows`, with a vector in place of each coefficient.
    """
    slot, words = state.size // 4, out.shape[1]
    low, high = slot // 2, 2 * slot + slot // 2
    gap = load(gaps, 0)
    for word in range(words):
        packed = spread(0, with_bits(gap, 64))
        for place in range(0, 64, 8):
            packed = packed | (with_bits(gap >> 1, 64) << place)
            gap = _half_step(field, state, low, high, gap, 0, (lower, upper))
            gap = _half_step(field, state, high, low, gap, 1, (upper, lower))
        scatter(out, word, words, packed)
