"""The walk with vectors along the rows: one segment at a time, for wide bands."""

from typing import Any

from .combine import combine, factors
from .jit import inline, kernel
from .simd import lanes_of, load, spread, store


@inline
def _combine_rows(
    field: Any, state: Any, a: Any, x: int, b: Any, y: int, target: int, count: int
) -> None:
    lanes = lanes_of(state)
    for i in range(0, count, lanes):
        store(state, target + i, combine(field, a, load(state, x + i), b, load(state, y + i)))


@inline
def _half_step(field: Any, state: Any, tested: int, other: int, rows: Any, reach: Any) -> Any:
    light, heavy, gap = rows
    like = load(state, 0)
    first = state[tested + light]
    a, b = factors(field, spread(first, like), spread(state[tested + heavy], like))
    # Where a is 0, the combination is a multiple of the light row, and replaces that.
    target, shift = (heavy, gap) if first else (light, 0)
    # A tested part has a degree of at most reach + gap // 2 + 1, and the other part one less.
    count = reach[0] + gap // 2 + 2
    _combine_rows(
        field, state, a, tested + heavy + 1, b, tested + light + 1, tested + target, count
    )
    count = reach[1] + gap // 2 + 1
    _combine_rows(field, state, a, other + heavy, b, other + light - shift, other + target, count)
    if not first:
        return light, heavy, gap + 1
    return (light, heavy, gap - 1) if gap else (heavy, light, 1)


@kernel
def walk_rows(field: Any, state: Any, gap: int, lower: int, upper: int, out: Any) -> None:
    """Write the nullities of consecutive orders, from that of `state` on, to `out`.

    `state` holds four slots: the light and the heavy row's low part, then their high parts. Each
    polynomial starts in the middle of its slot, and the rest is zero, so that shifts need no test.
    """
    slot = state.size // 4
    low, high = slot // 2, 2 * slot + slot // 2
    rows = 0, slot, gap
    for order in range(out.size):
        out[order] = rows[2] // 2
        rows = _half_step(field, state, low, high, rows, (lower, upper))
        rows = _half_step(field, state, high, low, rows, (upper, lower))
