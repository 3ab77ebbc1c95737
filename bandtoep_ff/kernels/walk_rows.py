"""The walk with vectors along the rows: one segment at a time, for wide bands."""

from typing import Any

from .combine import combine, factors
from .jit import inline, kernel
from .simd import lanes_of, load, spread, store


@inline
def _half_step(field: Any, state: Any, tested: int, other: int, rows: Any, reach: Any) -> Any:
    light, heavy, gap = rows
    like = load(state, 0)
    first = state[tested + light]
    a, b = factors(field, spread(first, like), spread(state[tested + heavy], like))
    # Where a is 0, the combination is a multiple of the light row, and replaces that.
    target, shift = (heavy, gap) if first else (light, 0)
    # A tested part has a degree of at most reach + gap // 2 + 1, and the other part one less.
    for i in range(0, reach[0] + gap // 2 + 2, lanes_of(state)):
        x, y = load(state, tested + heavy + i + 1), load(state, tested + light + i + 1)
        store(state, tested + target + i, combine(field, a, x, b, y))
    for i in range(0, reach[1] + gap // 2 + 1, lanes_of(state)):
        x, y = load(state, other + heavy + i), load(state, other + light + i - shift)
        store(state, other + target + i, combine(field, a, x, b, y))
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
