"""The walk's one operation, `a x - b y`, on vectors over each kind of word-size field.

Rows may be scaled freely, so a whole row of results may carry a non-zero factor. Zero is always 0.
"""

from typing import Any, NamedTuple

from numba.extending import overload

from .jit import inline
from .simd import gather, spread, where, with_bits


class SmallPrime(NamedTuple):
    """An odd prime up to 181, in 16-bit lanes, with its inverse mod 2^16."""

    p: int
    inverse: int


class LargePrime(NamedTuple):
    """An odd prime below 2^31, in 32-bit lanes, with its inverse mod 2^64 as a signed word."""

    p: int
    inverse: int


class Bits(NamedTuple):
    """GF(2^m) for m ≤ 16, in 16-bit lanes, with the low 16 bits of its modulus.

    `top` is 2^(m-1). `nibbles` has the length m / 4, rounded up, which Numba compiles in.
    `inverses` has each element's inverse, and 1 for 0.
    """

    modulus: int
    top: int
    nibbles: tuple[int, ...]
    inverses: Any


class Logarithms(NamedTuple):
    """A field of `units + 1` ≤ 2^16 elements, in 16-bit lanes. It stores g^e as e in 1 … units.

    `one_plus` adds 1 to a stored element, and `minus` is -1.
    """

    units: int
    minus: int
    one_plus: Any


def _small_prime(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # t = a x + (p - b) y < 2 p² < 2^16. With m = t / p mod 2^16, the low half of m p is t, so its
    # high half is below p and is -t / 2^16 mod p (Plantard's reduction).
    m = a * field.inverse * x + (b * -field.inverse + 1) * y
    return with_bits((with_bits(m, 32) * (field.p & 0xFFFF)) >> 16, 16)


def _large_prime(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # As above with 64 bits. Rounding m up to a multiple of 2^32 adds at most 2^32 p < 2^63 to m p,
    # and t < 2 p² < 2^63, so nothing carries into the high half.
    m = with_bits(a, 64) * field.inverse * with_bits(x, 64)
    m = m + (with_bits(b, 64) * -field.inverse + 1) * with_bits(y, 64)
    return with_bits(((((m >> 32) + 1) & 0xFFFFFFFF) * (field.p & 0xFFFFFFFF)) >> 32, 32)


@inline
def _four_bits(field: Any, y: Any, first: int, running: Any) -> Any:
    total, b = running
    for i in range(4):
        total = where((y & (first << i)) != 0, total ^ b, total)
        b = where((b & field.top) != 0, (b << 1) ^ field.modulus, b << 1)
    return total, b


@inline
def _add_product(field: Any, total: Any, b: Any, y: Any) -> Any:
    # Shift and add. With no loop left, LLVM computes the multiples of b once for a row.
    running = _four_bits(field, y, 1, (total, b))
    if len(field.nibbles) > 1:
        running = _four_bits(field, y, 1 << 4, running)
    if len(field.nibbles) > 2:
        running = _four_bits(field, y, 1 << 8, running)
    if len(field.nibbles) > 3:
        running = _four_bits(field, y, 1 << 12, running)
    return running[0]


def _bits(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    return _add_product(field, where(a == 0, 0, x), b, y)  # `factors` has divided by a.


def _divided(field: Any, a: Any, b: Any) -> Any:
    # Products are dear here, and this halves them.
    return a, _add_product(field, spread(0, b), b, gather(field.inverses, a))


def _unchanged(field: Any, a: Any, b: Any) -> Any:
    return a, b


@inline
def _times(units: int, a: Any, x: Any) -> Any:
    # a + x reduced to 1 … units. Compared this way round, no sum past 2^16 is ever used.
    room = spread(units, a) - a
    return where(room < x, x - room, x + a)


@inline
def _over(units: int, x: Any, a: Any) -> Any:
    return where(a < x, x - a, x - a + units)


def _logarithms(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # x + c y with c = -b / a, or c y if a is 0, by u + v = u (1 + v / u).
    units = field.units
    c = _over(units, _times(units, spread(field.minus, b), b), a)
    u = where(a == 0, 0, x)
    v = where((b == 0) | (y == 0), 0, _times(units, c, y))
    factor = gather(field.one_plus, _over(units, v, u))
    return where((u == 0) | (v == 0), u | v, where(factor == 0, 0, _times(units, factor, u)))


def factors(field: Any, a: Any, b: Any) -> Any:
    """a and b as `combine` takes them, once for a whole row."""
    raise TypeError("factors() can be called only from compiled code")


def combine(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    """`a x - b y` times a non-zero factor."""
    raise TypeError("combine() can be called only from compiled code")


_INLINED = {"forceinline": True, "_nrt": False}


@overload(factors, jit_options=_INLINED)
def _factors_for(field: Any, a: Any, b: Any) -> Any:
    return _divided if field.instance_class is Bits else _unchanged


@overload(combine, jit_options=_INLINED)
def _combine_for(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    forms = {
        SmallPrime: _small_prime,
        LargePrime: _large_prime,
        Bits: _bits,
        Logarithms: _logarithms,
    }
    return forms[field.instance_class]
